//! Keeps the vouchers that tills have sold in step with their sales: usable once paid for, and
//! only as many as were sold.

use jiff::Timestamp;
use rust_decimal::prelude::ToPrimitive;
use tillwright_refusal::Result;
use tillwright_store::fields::{Order, OrderItem, Payment, Voucher};
use tillwright_store::{Db, Record, Tx};

use super::state::{ACTIVE, CANCELLED, PENDING, stored_status};
use super::unpaid_on;
use crate::{Sale, Shop, orders};

/// Whether it was sold on a lay-by or link that has not covered it yet.
pub fn awaits_payment(db: &Db, voucher: &Record) -> Result<bool> {
    let line = db.follow(voucher, Voucher::ORDER_ITEM_ID)?;
    match line.map_or(Ok(None), |line| db.follow(&line, OrderItem::ORDER_ID))? {
        Some(order) => Ok(!unpaid_on(db, &Sale::load(db, &Shop::load(db)?, order)?)?.is_zero()),
        None => Ok(false),
    }
}

/// When the order's payments first covered its vouchers, if they have.
fn covered_at(db: &Db, order: &Record) -> Result<Option<Timestamp>> {
    let shop = Shop::load(db)?;
    orders::need_payments(db, &shop, order)?;
    let mut sale = Sale::load(db, &shop, order.clone())?;
    let time = |payment: &Record| payment.get(Payment::PAID_AT);
    (sale.payments).sort_by_key(|payment| time(payment).unwrap_or(Timestamp::MAX));
    let mut covered_at = None;
    while unpaid_on(db, &sale)?.is_zero() {
        let last = sale.payments.iter().filter_map(time).max();
        covered_at = Some(last.unwrap_or(order.value(Order::SUBMITTED_DATE)));
        if sale.payments.pop().is_none() {
            break;
        }
    }
    Ok(covered_at)
}

/// The order's vouchers that were waiting only for its payment, made active and not yet saved.
pub(crate) fn now_paid_for(db: &Db, order: &Record) -> tillwright_store::Result<Vec<Record>> {
    let mut waiting = Vec::new();
    for line in db.referring(order, OrderItem::ORDER_ID)? {
        // One that the package issued may be waiting for its activation code.
        if line.is_sealed() || line.value(OrderItem::IS_VOUCHER) {
            waiting.extend(db.referring(&line, Voucher::ORDER_ITEM_ID)?);
        }
    }
    waiting.retain(|voucher| stored_status(voucher) == PENDING);
    if waiting.is_empty() {
        return Ok(waiting);
    }
    // A sale that cannot be added up is not known to be paid.
    let Ok(Some(paid_at)) = covered_at(db, order) else {
        return Ok(Vec::new());
    };
    // One that has been active since then was put on hold.
    let is_on_hold = |it: &Record| {
        (it.get(Voucher::ACTIVATED_AT)).is_some_and(|at| at.as_second() >= paid_at.as_second())
    };
    waiting.retain(|voucher| !is_on_hold(voucher));
    let activated =
        |it: Record| (it.having(Voucher::STATUS, ACTIVE)).having(Voucher::ACTIVATED_AT, paid_at);
    Ok(waiting.into_iter().map(activated).collect())
}

/// For a payment or a voucher that has come from the org.
pub(crate) fn activate_if_paid(tx: &Tx, order: &Record) -> tillwright_store::Result<()> {
    send(tx, order, &now_paid_for(tx, order)?)
}

/// Cancels, once, each voucher that the package has added to a line which this till sold and issued
/// its own for. Returns them.
pub(crate) fn cancel_second_copies(
    tx: &Tx,
    order: &Record,
    line: &Record,
) -> tillwright_store::Result<Vec<Record>> {
    if !line.is_sealed() || !orders::is_voucher(tx, line).unwrap_or(false) {
        return Ok(Vec::new());
    }
    let mut own = tx.referring(line, Voucher::ORDER_ITEM_ID)?;
    let sold = line
        .value(OrderItem::QUANTITY)
        .to_usize()
        .unwrap_or_default();
    let added = own.split_off(sold.min(own.len()));
    // Until the org has named the till's own, one that looks added may be it.
    if own.iter().any(|voucher| voucher.sfid.is_none()) {
        return Ok(Vec::new());
    }
    let is_new = |it: &Record| !it.value(Voucher::IS_SECOND_COPY) && stored_status(it) != CANCELLED;
    let cancelled =
        |it: Record| (it.having(Voucher::STATUS, CANCELLED)).having(Voucher::IS_SECOND_COPY, true);
    let copies: Vec<_> = added.into_iter().filter(is_new).map(cancelled).collect();
    send(tx, order, &copies)?;
    Ok(copies)
}

fn send(tx: &Tx, order: &Record, vouchers: &[Record]) -> tillwright_store::Result<()> {
    let mut changes = Vec::new();
    for voucher in vouchers {
        changes.extend(tx.put(voucher)?);
    }
    if changes.is_empty() {
        return Ok(());
    }
    let label = format!("Change to {}", orders::receipt_number(order));
    tx.enqueue(&label, &changes, order.value(Order::SUBMITTED_DATE))
}
