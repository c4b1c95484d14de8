//! When cash is rounded: on the payment that settles a sale, and on the refund that mirrors it.

use std::collections::BTreeSet;

use rust_decimal::Decimal;
use tillwright_pricing::{CashRounding, RoundingRule, Tender, TenderKind, saturating_sum};
use tillwright_refusal::Result;
use tillwright_store::fields::OrderItem;
use tillwright_store::{Db, object};

use crate::{Cart, PricedCart, Shop, orders, tenders};

/// What `amount` by `method` does to the cart; by default, all that is due.
pub fn tender(
    db: &Db,
    shop: &Shop,
    priced: &PricedCart,
    method: &str,
    amount: Option<Decimal>,
) -> Result<Tender> {
    let PricedCart { cart, totals, due } = priced;
    // A deposit or an instalment settles nothing, and could be rounded away again and again.
    let is_last = totals.pay_now == totals.total && cart.paid_by(tenders::PAY_BY_LINK).is_none();
    let is_cash = method == tenders::CASH;
    let rounding = shop.cash_rounding().filter(|_| is_cash && is_last);
    let kind = |rounding| match is_cash {
        true => TenderKind::Cash(rounding),
        false => TenderKind::Exact,
    };
    if *due >= Decimal::ZERO {
        let cash = rounding.map_or(Ok(*due), |rounding| rounding.apply(*due))?;
        let is_borne = cash >= *due || due - cash <= bearable(db, shop, priced, cash)?;
        return Ok(tillwright_pricing::tender(
            *due,
            amount,
            kind(rounding.filter(|_| is_borne)),
        )?);
    }

    // Rounding, on the sale or on its refunds, must not hand back more than was ever paid.
    let slack = slack(db, cart)?;
    let most = (-due + slack).max(Decimal::ZERO);
    // With less than a coin left of the sale, its cash goes back as it came, first or last.
    if rounding.is_some_and(|rounding| slack.abs() < rounding.unit) {
        let given = cart.paid_by(tenders::CASH).unwrap_or_default();
        let cash = priced.refund_routes(db)?.cash_paid + given;
        if cash > Decimal::ZERO && cash <= most && cash == amount.map_or(most, |typed| typed.abs())
        {
            return Ok(Tender {
                amount: -cash,
                tendered: -cash,
                change: Decimal::ZERO,
                rounding: Decimal::ZERO - slack,
                settles: cash == most,
            });
        }
    }
    let owed = most.min(-due);
    let rounds_past = rounding.map(|rounding| rounding.apply(owed)).transpose()? > Some(most);
    let down = rounding.map(|rounding| CashRounding {
        rule: RoundingRule::Down,
        ..rounding
    });
    let mut tender = tillwright_pricing::tender(
        -owed,
        amount,
        kind(if rounds_past { down } else { rounding }),
    )?;
    if tender.settles {
        tender.rounding = tender.amount - due;
    }
    Ok(tender)
}

/// The most that rounding may take off. What the goods cannot bear comes off vouchers, each of
/// which could buy a larger one, so that part must be slight beside the cash that comes in.
fn bearable(db: &Db, shop: &Shop, priced: &PricedCart, cash: Decimal) -> Result<Decimal> {
    let lines = priced.totals.lines.iter();
    let sold: Decimal = lines
        .map(|line| line.charged.total.max(Decimal::ZERO))
        .sum();
    Ok(sold - priced.owed_for_vouchers(db, shop)? + cash / Decimal::ONE_HUNDRED)
}

/// What the sales behind a cart's refunds would have left once those are paid, cash rounding
/// counted. Negative where the refunds as priced would give back more than was taken.
fn slack(db: &Db, cart: &Cart) -> Result<Decimal> {
    let mut slack = cart.rounding();
    let mut later_orders = BTreeSet::new();
    let items_of = |id: &str| match db.get(object::ORDER, id)? {
        Some(order) => db.referring(&order, OrderItem::ORDER_ID),
        None => Ok(Vec::new()),
    };
    for (order, refunded) in cart.refunded_by_order() {
        slack -= refunded;
        for item in items_of(&order)? {
            // An exchange's own refund lines paid for its goods, so they take nothing away.
            if item.get(OrderItem::LINKED_ORDER_ITEM_ID).is_none() {
                slack = slack.saturating_add(item.value(OrderItem::TOTAL_PRICE));
            }
            for refund in orders::refunds_of(db, &item)? {
                slack = slack.saturating_add(refund.value(OrderItem::TOTAL_PRICE));
                later_orders.extend(refund.get(OrderItem::ORDER_ID).map(str::to_owned));
            }
        }
    }
    for order in later_orders {
        let items = items_of(&order)?;
        // An exchange that was paid for answers for its own rounding.
        let net = saturating_sum(items.iter().map(|item| item.value(OrderItem::TOTAL_PRICE)));
        let rounding = items.iter().filter(|item| {
            net <= Decimal::ZERO && orders::adjustment(item) == Some(orders::CASH_ROUNDING)
        });
        slack = rounding
            .map(|item| item.value(OrderItem::TOTAL_PRICE))
            .fold(slack, Decimal::saturating_add);
    }
    Ok(slack)
}
