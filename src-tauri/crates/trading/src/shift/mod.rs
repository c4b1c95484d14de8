//! The register's shift, and what its drawer should hold.

pub mod denominations;
pub mod drawer;
mod report;
pub mod sight;
pub mod statement;
pub mod tally;

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_refusal::{Result, refusal};
use tillwright_store::fields::{Common, Order, Payment, Shift};
use tillwright_store::{Comparison, Db, Direction, Record, Select, Tx, object};

pub use report::{RateTotal, Report};

use crate::{Clerk, Shop, Staff, tenders};

/// Unless this is `false`, a cashier counts the drawer without knowing what it should hold.
pub(crate) const BLIND_COUNT_VARIABLE: &str = "pos.settings.shift.blind_count";
const OPEN_SHIFT: &str = "open_shift";

pub fn current(db: &Db) -> Result<Option<Record>> {
    let id = db.meta::<String>(OPEN_SHIFT)?;
    Ok(db.get_optional(object::SHIFT, id.as_deref())?)
}

fn set_current(tx: &Tx, shift: Option<&Record>) -> Result<()> {
    Ok(match shift {
        Some(shift) => tx.set_meta(OPEN_SHIFT, &shift.sc_id),
        None => tx.remove_meta(OPEN_SHIFT),
    }?)
}

pub fn require_open(db: &Db) -> Result<Record> {
    current(db)?
        .ok_or_else(|| refusal!(NoShift, "No shift is open. Open one with its float first."))
}

pub fn is_closed(shift: &Record) -> bool {
    shift.text(Shift::ENDED_AT).is_some()
}

/// This till's closed shifts, latest first.
pub fn closed() -> Select {
    Select::from(object::SHIFT)
        .compare(Shift::Z_NUMBER, Comparison::AtLeast, 1_i64)
        .order_by(Shift::Z_NUMBER, Direction::Descending)
}

fn is_blind(shop: &Shop) -> bool {
    shop.switch(BLIND_COUNT_VARIABLE).unwrap_or(true)
}

/// Whether the shift's amounts must be kept from `user` until a manager approves.
pub fn is_hidden_from(shop: &Shop, shift: &Record, user: Option<Staff>) -> bool {
    !is_closed(shift) && is_blind(shop) && user.is_none_or(|member| !member.is_manager)
}

pub fn orders(shift: &Record) -> Select {
    Select::from(object::ORDER).referring_to(Order::REGISTER_SHIFT_ID, shift)
}

fn moves_money(method: &str) -> bool {
    ![tenders::BALANCE_TRANSFER, tenders::PAY_BY_LINK].contains(&method)
}

/// The payments in which money moved at this till, each with its method.
pub(crate) fn takings(db: &Db, shift: &Record) -> Result<Vec<(String, Record)>> {
    let taken = |payment: Record| {
        let method = payment.value(Payment::METHOD);
        moves_money(method)
            .then(|| method.to_owned())
            .zip(Some(payment))
    };
    let payments = db.children(shift, object::PAYMENT, Common::SHIFT_ID)?;
    Ok(payments.into_iter().filter_map(taken).collect())
}

/// Amounts as replies and the journal have them.
pub fn by_method(shop: &Shop, amounts: impl IntoIterator<Item = (String, Decimal)>) -> Value {
    amounts
        .into_iter()
        .map(|(method, amount)| (method, shop.currency.round(amount).to_string()))
        .collect()
}

/// Passes unless counts are blind, and then for a manager or with one's approval.
pub fn approve_showing_takings(clerk: &mut Clerk) -> Result<()> {
    match is_blind(clerk.shop) {
        true => clerk.require_approval("See what the drawer should hold"),
        false => Ok(()),
    }
}
