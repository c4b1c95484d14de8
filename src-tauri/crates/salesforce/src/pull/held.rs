//! The orders on a till: their parts, and which of them the polls keep up to date.

use jiff::SignedDuration;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_store::fields::{Field, Order, OrderItem, Payment, Reference, Scoping, Shipment};
use tillwright_store::{Db, Record, Select, Test, object};

use crate::Result;
use crate::plan::Plan;
use crate::round::Round;

/// Each part of an order, with the field that names the order.
pub(super) const PARTS: [(&str, &Field<Reference>); 3] = [
    (object::ORDER_ITEM, OrderItem::ORDER_ID),
    (object::PAYMENT, Payment::ORDER_ID),
    (object::SHIPMENT, Shipment::ORDER_ID),
];
/// How long an order that was fetched stays on the till.
pub(super) const KEPT_FOR: SignedDuration = SignedDuration::from_hours(7 * 24);
/// How long polls fetch it again, which is as long as money may move on it.
pub(super) const WATCHED_FOR: SignedDuration = Order::FETCH_LIFE;

/// Whether the till holds its outlet's orders, and not those of an admin's scope.
pub(super) fn is_by_outlet(plan: &Plan) -> bool {
    (plan.entity(object::ORDER)).is_some_and(|order| !order.recent.is_empty())
}

pub(super) fn order_field(part: &str) -> Option<&'static str> {
    let found = PARTS.iter().find(|(local, _)| *local == part);
    found.map(|(_, field)| field.name())
}

pub(crate) fn own_outlet(db: &Db) -> Result<Option<Record>> {
    let outlet = db.identity()?.map(|own| own.outlet);
    Ok(db.get_optional(object::OUTLET, outlet.as_deref())?)
}

/// Whether polls bring each payment and refund of it. A till's sale with no shift is every outlet's.
pub(super) fn is_followed(order: &Record, outlet: Option<&Record>) -> bool {
    match order.get(Order::REGISTER_SHIFT_ID) {
        Some(_) => outlet.is_some_and(|outlet| order.refers_to(Scoping::OUTLET_ID, outlet)),
        None => order.get(Order::CHECKOUT_STEP) == Some("pos-complete"),
    }
}

/// The day this many days before the org's today.
pub(super) fn days_back(round: &Round, days: u32) -> Option<Date> {
    let today = jiff::tz::Offset::UTC
        .to_datetime(round.api.seen().date?)
        .date();
    Some(today.saturating_sub(SignedDuration::from_hours(i64::from(days) * 24)))
}

/// The lines, payments and shipments of an order, which need not be held itself.
pub(super) fn parts(db: &Db, order: &str) -> Result<Vec<Record>> {
    let ids = match db.get(object::ORDER, order)? {
        Some(held) => held.ids().map(Value::from).collect(),
        None => vec![order.into()],
    };
    let mut parts = Vec::new();
    for (local, field) in PARTS {
        parts.extend(db.all(&Select::from(local).filter(field, Test::OneOf(ids.clone())))?);
    }
    Ok(parts)
}

pub(super) fn of<'a>(parts: &'a [Record], local: &'a str) -> impl Iterator<Item = &'a Record> {
    parts.iter().filter(move |part| part.object == local)
}

/// The lines that are linked to any of these.
pub(super) fn refunds(db: &Db, parts: &[Record]) -> Result<Vec<Record>> {
    let mut refunds = Vec::new();
    for line in of(parts, object::ORDER_ITEM) {
        refunds.extend(db.referring(line, OrderItem::LINKED_ORDER_ITEM_ID)?);
    }
    Ok(refunds)
}

pub(super) fn lines_total(parts: &[Record]) -> Decimal {
    let totals = of(parts, object::ORDER_ITEM).map(|line| line.value(OrderItem::TOTAL_PRICE));
    totals.fold(Decimal::ZERO, Decimal::saturating_add)
}

/// The order that a record is, or is a part of.
pub(super) fn order_of(db: &Db, local: &str, id: &str) -> Result<Option<Record>> {
    let record = db.get(local, id)?;
    match (record, order_field(local)) {
        (Some(part), Some(field)) => Ok(db.parent(&part, field, object::ORDER)?),
        (record, _) => Ok(record),
    }
}
