//! What of a sale can still come back, and what it is worth.

use std::collections::BTreeSet;

use rust_decimal::Decimal;
use tillwright_pricing::{Charged, Currency, Portion, Returnable, saturating_sum};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{OrderItem, Voucher};
use tillwright_store::{Db, Record, object};

use crate::cart::Refund;
use crate::{
    Cart, Clerk, Line, Quote, Role, Sale, Shop, customers, fulfillments, orders, vouchers,
};

/// The lines of completed sales that took some of `item` back.
pub fn refunds_of(db: &Db, item: &Record) -> Result<Vec<Record>> {
    let mut linked = db.referring(item, OrderItem::LINKED_ORDER_ITEM_ID)?;
    linked.retain(is_refund);
    Ok(linked)
}

pub fn is_refund(line: &Record) -> bool {
    line.value(OrderItem::QUANTITY) < Decimal::ZERO
        || line.value(OrderItem::TOTAL_PRICE) < Decimal::ZERO
}

/// How many of `item` have come back in completed sales.
pub(crate) fn quantity_returned(db: &Db, item: &Record) -> Result<Decimal> {
    let refunds = refunds_of(db, item)?;
    let quantities = refunds.iter().map(|line| line.value(OrderItem::QUANTITY));
    Ok(saturating_sum(quantities).abs())
}

/// All that has come back of `item`, in completed sales and in `in_cart`.
fn returned(db: &Db, item: &Record, in_cart: &[Line], currency: Currency) -> Result<Returnable> {
    let mut quantity = Decimal::ZERO;
    let mut charges = Vec::new();
    for line in refunds_of(db, item)? {
        quantity = quantity.saturating_add(line.value(OrderItem::QUANTITY).abs());
        charges.push(orders::charged(&line, currency));
    }
    for line in in_cart {
        if let Some(refund) = line
            .refund()
            .filter(|refund| refund.order_item == item.sc_id)
        {
            quantity = quantity.saturating_add(line.quantity);
            charges.push(refund.charged.clone());
        }
    }
    Ok(Returnable {
        quantity,
        charged: Charged::sum(&charges, currency)?.negated(),
    })
}

/// How many of `item` can be returned beyond those in `in_cart`.
pub fn remaining(db: &Db, shop: &Shop, item: &Record, in_cart: &[Line]) -> Result<Decimal> {
    let shipment = db.follow(item, OrderItem::SHIPMENT_ID)?;
    let can_come_back = match orders::adjustment(item) {
        None => !shipment.as_ref().is_some_and(fulfillments::is_open),
        // A delivery's charge, once the delivery is called off.
        Some(_) => shipment.as_ref().is_some_and(fulfillments::is_cancelled),
    };
    if !can_come_back {
        return Ok(Decimal::ZERO);
    }
    let before = quantity_returned(db, item)?;
    let mut left = item.value(OrderItem::QUANTITY).saturating_sub(before);
    if orders::is_voucher(db, item)? {
        left = left.min(vouchers::untouched(db, item)?.len().into());
    }
    let pending = returned(db, item, in_cart, shop.currency)?.quantity - before;
    Ok(left.saturating_sub(pending).max(Decimal::ZERO).normalize())
}

/// What `quantity` more of `item` gives back, as negative amounts.
pub fn worth(
    db: &Db,
    shop: &Shop,
    item: &Record,
    in_cart: &[Line],
    quantity: Decimal,
    portion: Portion,
) -> Result<Charged> {
    let sold = Returnable {
        quantity: item.value(OrderItem::QUANTITY),
        charged: orders::charged(item, shop.currency),
    };
    let already = returned(db, item, in_cart, shop.currency)?;
    Ok(tillwright_pricing::refund(
        &sold,
        &already,
        quantity,
        portion,
        shop.currency,
    )?)
}

/// Reads `50%` or an amount. Nothing means all that was paid.
pub fn read_portion(shop: &Shop, text: &str) -> Result<Portion> {
    Ok(match text.strip_suffix('%') {
        Some(percent) => Portion::Percent(shop.read_number(percent.trim())?),
        None if text.is_empty() => Portion::Full,
        None => Portion::Amount(shop.read_amount(text)?),
    })
}

/// Works out each refund line from the sales as they stand now, and refuses one that is stale.
pub(crate) fn reprice(db: &Db, shop: &Shop, cart: &mut Cart) -> Result<()> {
    for place in 0..cart.lines.len() {
        let (earlier, rest) = cart.lines.split_at_mut(place);
        let Line {
            role: Role::Refund(refund),
            quantity,
            name,
            ..
        } = &mut rest[0]
        else {
            continue;
        };
        let gone = || {
            refusal!(
                NotReturnable,
                "The sale of %{name} is no longer on this till."
            )
        };
        let item = db
            .get(object::ORDER_ITEM, &refund.order_item)?
            .ok_or_else(gone)?;
        let left = remaining(db, shop, &item, earlier)?;
        if *quantity > left {
            refuse!(
                NotReturnable,
                "Only %{count} of %{name} can still be returned.",
                count = left
            );
        }
        let spent_here = (cart.payments.iter()).filter_map(|payment| payment.voucher.as_ref());
        for id in spent_here {
            let voucher = db.get(object::VOUCHER, id)?;
            if voucher.is_some_and(|voucher| voucher.refers_to(Voucher::ORDER_ITEM_ID, &item)) {
                refuse!(
                    NotReturnable,
                    "%{name} has paid towards this sale. Take that payment back first."
                );
            }
        }
        refund.charged = worth(db, shop, &item, earlier, *quantity, refund.portion)?;
    }
    cart.write_off(db, shop)
}

/// What the sales behind a cart's refunds would have left once those are paid, cash rounding
/// counted. Negative where the refunds as priced would give back more than was taken.
pub(crate) fn rounding_slack(db: &Db, cart: &Cart) -> Result<Decimal> {
    let mut slack = Decimal::ZERO;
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
            for refund in refunds_of(db, &item)? {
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

/// An order line, how many of it come back if not all, and how much of its price does.
pub type Wanted<'a> = (&'a Record, Option<Decimal>, Portion);

/// Puts a refund line in the cart for each that is wanted, and returns their ids.
/// The sale must have arrived whole, which only the sync can tell.
pub fn add_to_cart(
    clerk: &mut Clerk,
    sale: &Sale,
    wanted: Vec<Wanted>,
    restock: bool,
) -> Result<Vec<String>> {
    let mut cart = Cart::current(clerk.tx)?;
    let first_new = cart.lines.len();
    for (item, quantity, portion) in wanted {
        let left = remaining(clerk.tx, clerk.shop, item, &cart.lines)?;
        let quantity = quantity.unwrap_or(left);
        if left.is_zero() || quantity.is_zero() {
            continue;
        }

        let (order, order_item) = (sale.order.sc_id.clone(), item.sc_id.clone());
        let refund = Refund {
            order,
            order_item,
            portion,
            charged: Charged::default(),
            restock,
            of_charge: orders::adjustment(item).is_some(),
        };
        cart.lines.push(refund_line(clerk, item, quantity, refund)?);
    }
    if cart.lines.len() == first_new {
        refuse!(
            NotReturnable,
            "Nothing there can be returned: it has come back already, or has not been handed over."
        );
    }
    reprice(clerk.tx, clerk.shop, &mut cart)?;
    let added: Vec<_> = cart.lines[first_new..]
        .iter()
        .map(|line| line.sc_id.clone())
        .collect();

    let buyer = customers::buyer(clerk.tx, clerk.shop, &sale.order)?;
    let contact = cart.contact.clone().or(buyer.map(|buyer| buyer.sc_id));
    cart.change_contact(clerk, contact).map(|()| added)
}

fn refund_line(clerk: &Clerk, item: &Record, quantity: Decimal, refund: Refund) -> Result<Line> {
    let sold = orders::Goods::of(clerk.tx, item)?;
    let quote = Quote {
        entry: item.get(OrderItem::PRICE_BOOK_ENTRY_ID).map(str::to_owned),
        original_price: item.value(OrderItem::LIST_PRICE),
        tax_inclusive: item.value(OrderItem::TAX_INCLUSIVE),
        ..Quote::default()
    };
    let mut line = Line {
        sc_id: clerk.new_id(),
        role: Role::Refund(refund),
        product: item.get(OrderItem::PRODUCT_ID).map(str::to_owned),
        code: sold.code,
        name: sold.name,
        unit: sold.unit,
        unit_price: sold.unit_price,
        is_voucher: orders::is_voucher(clerk.tx, item)?,
        pack_weight: item.get(OrderItem::PACK_WEIGHT),
        quote,
        ..Line::default()
    };
    line.set_quantity(quantity)?;
    Ok(line)
}
