//! Money that two tills each gave or took while they were apart. Both records stand, and each till
//! that had a hand in it tells its manager.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tillwright_pricing::saturating_sum;
use tillwright_store::fields::{
    AccountCredit, CreditLedger, Field, Number, OrderItem, Payment, Reference, Voucher,
    VoucherPayment,
};
use tillwright_store::{Db, Record, Result, Tx, object};

use crate::{credit, orders, vouchers};

const KEY: &str = "sync:conflicts";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    VoucherOverspent,
    VoucherIssuedTwice,
    CreditOverspent,
    RefundedTwice,
    PaidTwice,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    /// The sc_id of the voucher, account, order line or order.
    pub id: String,
    pub kind: Kind,
    /// The voucher's code, the account's name, the goods, or the order's receipt number.
    pub subject: String,
    /// How much too much, as a decimal string.
    pub excess: String,
    /// The sales or refunds that add up to too much.
    orders: Vec<String>,
    /// The receipt numbers of those that the till does not hold.
    #[serde(default)]
    receipts: Vec<String>,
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

/// Replaces the notice about `subject`.
fn note(tx: &Tx, subject: &Record, conflict: Option<Conflict>) -> Result<()> {
    remove(tx, &subject.sc_id)?;
    conflict.map_or(Ok(()), |conflict| {
        tx.set_meta(KEY, &[vec![conflict], all(tx)?].concat())
    })
}

/// Checks what a record from the org bears on. A payment and its link can come in either order.
pub fn look_at(tx: &Tx, arrived: &Record) -> Result<()> {
    let check = |record, field, find: fn(&Db, &Record) -> Result<Option<Conflict>>| {
        let subject = tx.follow(record, field)?;
        subject.map_or(Ok(()), |subject| note(tx, &subject, find(tx, &subject)?))
    };
    match arrived.object.as_str() {
        object::VOUCHER => look_at_voucher(tx, arrived),
        object::VOUCHER_PAYMENT => check(arrived, VoucherPayment::VOUCHER_ID, overspent),
        object::ACCOUNT_CREDIT => look_at_credit(tx, arrived, arrived),
        object::ACCOUNT_CREDIT_LEDGER => {
            let credit = tx.follow(arrived, CreditLedger::CREDIT_ID)?;
            credit.map_or(Ok(()), |credit| look_at_credit(tx, &credit, arrived))
        }
        object::PAYMENT => {
            if let Some(link) = tx.referring(arrived, VoucherPayment::PAYMENT_ID)?.first() {
                vouchers::copy_to_link(tx, arrived, link)?;
                look_at(tx, link)?;
            }
            // After a lost reply, its rows may have come before the till knew its Id.
            if let Some(row) = tx.referring(arrived, CreditLedger::PAYMENT_ID)?.first() {
                look_at(tx, row)?;
            }
            if let Some(order) = tx.follow(arrived, Payment::ORDER_ID)? {
                vouchers::activate_if_paid(tx, &order)?;
            }
            check(arrived, Payment::ORDER_ID, overpaid)
        }
        // A rounding line that trails its payment shows that nothing was overpaid after all.
        object::ORDER_ITEM if orders::adjustment(arrived) == Some(orders::CASH_ROUNDING) => {
            check(arrived, OrderItem::ORDER_ID, overpaid)
        }
        object::ORDER_ITEM => {
            let Some(sold) = tx.follow(arrived, OrderItem::LINKED_ORDER_ITEM_ID)? else {
                return Ok(());
            };
            for voucher in tx.referring(&sold, Voucher::ORDER_ITEM_ID)? {
                look_at_refunded(tx, &voucher)?;
            }
            note(tx, &sold, overreturned(tx, &sold)?)
        }
        _ => Ok(()),
    }
}

fn look_at_voucher(tx: &Tx, voucher: &Record) -> Result<()> {
    if let Some(line) = tx.follow(voucher, Voucher::ORDER_ITEM_ID)?
        && let Some(order) = tx.follow(&line, OrderItem::ORDER_ID)?
    {
        for copy in vouchers::cancel_second_copies(tx, &order, &line)? {
            let (code, value) = (
                copy.value(Voucher::CODE),
                copy.value(Voucher::OPENING_BALANCE),
            );
            let sale = vec![order.sc_id.clone()];
            let conflict = Conflict::new(Kind::VoucherIssuedTwice, &copy, code, value, sale);
            note(tx, &copy, Some(conflict))?;
        }
        vouchers::activate_if_paid(tx, &order)?;
    }
    look_at_refunded(tx, voucher)
}

/// A voucher's cancelling and its refund can come in either order, and after it was spent.
fn look_at_refunded(tx: &Tx, voucher: &Record) -> Result<()> {
    if vouchers::refunds(tx, voucher)?.is_empty() {
        return Ok(());
    }
    overspent(tx, voucher)?.map_or(Ok(()), |conflict| note(tx, voucher, Some(conflict)))
}

fn look_at_credit(tx: &Tx, credit: &Record, arrived: &Record) -> Result<()> {
    let Some(account) = tx.follow(credit, AccountCredit::ACCOUNT_ID)? else {
        return Ok(());
    };
    let conflict = credit::look_at(tx, &account, arrived)?.map(|overspent| {
        let (name, excess) = (account.name(), overspent.excess);
        Conflict::new(Kind::CreditOverspent, &account, name, excess, Vec::new()).paid_through(
            tx,
            &overspent.debits,
            CreditLedger::PAYMENT_ID,
        )
    });
    note(tx, &account, conflict.transpose()?)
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
        receipts.extend(self.receipts.iter().cloned());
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
            receipts: Vec::new(),
        }
    }

    /// Adds the sales whose payments these links or ledger rows name.
    fn paid_through<'r>(
        mut self,
        db: &Db,
        links: impl IntoIterator<Item = &'r Record>,
        payment: &Field<Reference>,
    ) -> Result<Self> {
        for link in links {
            let payment = db.follow(link, payment)?;
            match link.get(VoucherPayment::RECEIPT) {
                Some(receipt) => self.receipts.push(receipt.into()),
                None => self
                    .orders
                    .extend(orders(payment.as_slice(), Payment::ORDER_ID)),
            }
        }
        Ok(self)
    }
}

fn overspent(db: &Db, voucher: &Record) -> Result<Option<Conflict>> {
    let spendings = vouchers::spendings(db, voucher)?;
    let refunds = vouchers::refunds(db, voucher)?;
    let worth = match refunds.is_empty() {
        true => voucher.get(Voucher::OPENING_BALANCE),
        false => Some(Decimal::ZERO),
    };
    let excess =
        (vouchers::total(&spendings).zip(worth)).map(|(spent, it)| spent.saturating_sub(it));
    let links = || spendings.iter().map(|spending| &spending.link);
    let had_a_hand = links().chain(&refunds).any(Record::is_sealed);
    let Some(excess) = excess.filter(|it| *it > Decimal::ZERO && had_a_hand) else {
        return Ok(None);
    };
    let code = voucher.value(Voucher::CODE);
    let refunds = orders(&refunds, OrderItem::ORDER_ID);
    let conflict = Conflict::new(Kind::VoucherOverspent, voucher, code, excess, refunds);
    conflict
        .paid_through(db, links(), VoucherPayment::PAYMENT_ID)
        .map(Some)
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
