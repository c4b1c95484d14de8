//! The cash rounding of a balance, for an order that takes no more lines.

use rust_decimal::Decimal;
use tillwright_store::fields::{Order, OrderItem, Payment};
use tillwright_store::{Change, Db, FieldValue, Record, object};
use tillwright_trading::orders::CASH_ROUNDING;
use tillwright_trading::tenders::CASH;

use crate::Result;
use crate::lines::derived_key;

/// Moves the rounding, and as much of the cash, to an order of its own, so that both orders are
/// paid exactly. Returns whether `changes` had such a line.
///
/// That order has no shift, since the till's own records count its cent already.
pub(super) fn set_apart(db: &Db, changes: &mut Vec<Change>) -> Result<bool> {
    let is_rounding = |change: &Change| {
        change.creates(object::ORDER_ITEM)
            && change.to_record().get(OrderItem::ADJUSTMENT) == Some(CASH_ROUNDING)
    };
    let is_cash = |change: &Change| {
        change.creates(object::PAYMENT) && change.to_record().get(Payment::METHOD) == Some(CASH)
    };
    let places = (changes.iter().position(is_rounding)).zip(changes.iter().rposition(is_cash));
    let is_balance = !changes.iter().any(|change| change.creates(object::ORDER));
    let Some((line_place, cash_place)) = places.filter(|_| is_balance) else {
        return Ok(false);
    };
    let (line, cash) = (
        changes[line_place].to_record(),
        changes[cash_place].to_record(),
    );
    let Some(original) = db.follow(&line, OrderItem::ORDER_ID)? else {
        return Ok(false);
    };
    let rounding: Decimal = line.value(OrderItem::TOTAL_PRICE);
    let new = |object, prefix| Record::new(object, derived_key(prefix, &line.sc_id));
    let receipt = original
        .get(Order::ORDER_REFERENCE_NUMBER)
        .or(original.get(Order::ORDER_NUMBER));
    let paid_at = cash.get(Payment::PAID_AT);
    let mut order = new(object::ORDER, "two-")
        .having(Order::STATUS, "Draft")
        .having(Order::CHECKOUT_STEP, "pos-complete")
        .having(Order::SUBMITTED_DATE, paid_at)
        .with(
            Order::EFFECTIVE_DATE,
            cash.text(Payment::PAID_AT).and_then(|at| at.get(..10)),
        )
        .having(
            Order::ORDER_REFERENCE_NUMBER,
            receipt.map(|receipt| format!("{receipt}-R")),
        );
    for field in [
        Order::ACCOUNT_ID,
        Order::CONTACT_ID,
        Order::STORE_ID,
        Order::PRICE_BOOK_ID,
    ] {
        order.assign(field, original.get(field));
    }
    let own_line = new(object::ORDER_ITEM, "twl-")
        .having(OrderItem::ORDER_ID, &order)
        .having(OrderItem::ADJUSTMENT, CASH_ROUNDING)
        .having(OrderItem::DESCRIPTION, line.get(OrderItem::DESCRIPTION))
        .having(OrderItem::QUANTITY, Decimal::ONE)
        .having(OrderItem::TOTAL_PRICE, rounding);
    let payment = new(object::PAYMENT, "twp-")
        .having(Payment::ORDER_ID, &order)
        .having(Payment::METHOD, cash.get(Payment::METHOD))
        .having(Payment::STATUS, cash.get(Payment::STATUS))
        .having(Payment::PAID_AT, paid_at)
        .having(Payment::AMOUNT, rounding);
    let rest = cash.value(Payment::AMOUNT).saturating_sub(rounding);
    (changes[cash_place].fields).insert(Payment::AMOUNT.name().into(), rest.into_json());
    changes.remove(line_place);
    changes.extend([order, own_line, payment].iter().map(Change::creating));
    Ok(true)
}
