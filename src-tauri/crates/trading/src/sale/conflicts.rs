//! Money that two tills each gave or took while they were apart. Both records stand, and each till
//! that had a hand in it tells its manager.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tillwright_pricing::saturating_sum;
use tillwright_store::fields::{
    Field, Number, OrderItem, Payment, Reference, Voucher, VoucherPayment,
};
use tillwright_store::{Db, Record, Result, Tx, object};

use crate::{orders, vouchers};

const KEY: &str = "sync:conflicts";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    VoucherOverspent,
    RefundedTwice,
    PaidTwice,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    /// The sc_id of the voucher, order line or order.
    pub id: String,
    pub kind: Kind,
    /// The voucher's code, the goods, or the order's receipt number.
    pub subject: String,
    /// How much too much, as a decimal string.
    pub excess: String,
    /// The sales or refunds that add up to too much.
    orders: Vec<String>,
}

pub fn all(db: &Db) -> Result<Vec<Conflict>> {
    Ok(db.meta(KEY)?.unwrap_or_default())
}

/// Takes the notice about this record away, and returns it.
pub fn remove(tx: &Tx, id: &str) -> Result<Option<Conflict>> {
    let mut conflicts = all(tx)?;
    let removed = conflicts
        .extract_if(.., |conflict| conflict.id == id)
        .next();
    if removed.is_some() {
        tx.set_meta(KEY, &conflicts)?;
    }
    Ok(removed)
}

/// Checks what a record from the org bears on. A payment and its link can come in either order.
pub fn look_at(tx: &Tx, arrived: &Record) -> Result<()> {
    let check = |record, field, find: fn(&Db, &Record) -> Result<Option<Conflict>>| {
        let Some(subject) = tx.follow(record, field)? else {
            return Ok(());
        };
        remove(tx, &subject.sc_id)?;
        let Some(conflict) = find(tx, &subject)? else {
            return Ok(());
        };
        tx.set_meta(KEY, &[vec![conflict], all(tx)?].concat())
    };
    match arrived.object.as_str() {
        object::VOUCHER_PAYMENT => check(arrived, VoucherPayment::VOUCHER_ID, overspent),
        object::PAYMENT => {
            if let Some(link) = tx.referring(arrived, VoucherPayment::PAYMENT_ID)?.first() {
                look_at(tx, link)?;
            }
            check(arrived, Payment::ORDER_ID, overpaid)
        }
        // A rounding line that trails its payment shows that nothing was overpaid after all.
        object::ORDER_ITEM if orders::adjustment(arrived) == Some(orders::CASH_ROUNDING) => {
            check(arrived, OrderItem::ORDER_ID, overpaid)
        }
        object::ORDER_ITEM => check(arrived, OrderItem::LINKED_ORDER_ITEM_ID, overreturned),
        _ => Ok(()),
    }
}

fn sum(records: &[Record], amount: impl Fn(&Record) -> Decimal) -> Decimal {
    saturating_sum(records.iter().map(amount))
}

/// Only the till that made a record seals it.
fn any_made_here(records: &[Record]) -> bool {
    records.iter().any(Record::is_sealed)
}

fn orders(records: &[Record], field: &Field<Reference>) -> Vec<String> {
    records
        .iter()
        .filter_map(|record| record.get(field))
        .map(str::to_owned)
        .collect()
}

impl Conflict {
    /// With its orders' receipt numbers, which arrive after what shows the conflict.
    pub fn shown(&self, db: &Db) -> Result<Value> {
        let mut receipts = Vec::new();
        for id in &self.orders {
            receipts.extend(
                db.get(object::ORDER, id)?
                    .map(|order| orders::receipt_number(&order).to_owned()),
            );
        }
        receipts.dedup();
        let Self {
            id,
            kind,
            subject,
            excess,
            ..
        } = self;
        Ok(
            json!({"id": id, "kind": kind, "subject": subject, "excess": excess, "receipts": receipts}),
        )
    }

    fn new(
        kind: Kind,
        record: &Record,
        subject: &str,
        excess: Decimal,
        orders: Vec<String>,
    ) -> Self {
        Self {
            id: record.sc_id.clone(),
            kind,
            subject: subject.into(),
            excess: excess.to_string(),
            orders,
        }
    }
}

fn overspent(db: &Db, voucher: &Record) -> Result<Option<Conflict>> {
    let payments = vouchers::payments(db, voucher)?;
    let excess =
        orders::all_received(&payments).saturating_sub(voucher.value(Voucher::OPENING_BALANCE));
    if excess <= Decimal::ZERO || !any_made_here(&payments) {
        return Ok(None);
    }
    let code = voucher.value(Voucher::CODE);
    let orders = orders(&payments, Payment::ORDER_ID);
    Ok(Some(Conflict::new(
        Kind::VoucherOverspent,
        voucher,
        code,
        excess,
        orders,
    )))
}

fn overreturned(db: &Db, item: &Record) -> Result<Option<Conflict>> {
    let refunds = orders::refunds_of(db, item)?;
    let beyond = |field: &Field<Number>| {
        sum(&refunds, |line| line.value(field).abs()).saturating_sub(item.value(field))
    };
    if beyond(OrderItem::QUANTITY) <= Decimal::ZERO || !any_made_here(&refunds) {
        return Ok(None);
    }
    let (goods, excess) = (
        item.value(OrderItem::DESCRIPTION),
        beyond(OrderItem::TOTAL_PRICE).max(Decimal::ZERO),
    );
    let orders = orders(&refunds, OrderItem::ORDER_ID);
    Ok(Some(Conflict::new(
        Kind::RefundedTwice,
        item,
        goods,
        excess,
        orders,
    )))
}

fn overpaid(db: &Db, order: &Record) -> Result<Option<Conflict>> {
    let payments = db.referring(order, Payment::ORDER_ID)?;
    if !any_made_here(&payments) {
        return Ok(None);
    }
    let lines = db.referring(order, OrderItem::ORDER_ID)?;
    let excess = orders::all_received(&payments)
        .saturating_sub(sum(&lines, |line| line.value(OrderItem::TOTAL_PRICE)));
    let conflict = || {
        Conflict::new(
            Kind::PaidTwice,
            order,
            orders::receipt_number(order),
            excess,
            Vec::new(),
        )
    };
    Ok((excess > Decimal::ZERO).then(conflict))
}
