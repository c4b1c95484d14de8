//! Opening the shift, moving cash, and closing with a count.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Message, Result, message, refuse};
use tillwright_store::fields::{CashMovement, Shift, ShiftTotal};
use tillwright_store::{Fields, Record, object};

use super::report::Report;
use super::{denominations, tally};
use crate::{Cart, Clerk, Shop, editing, shift, tenders};

pub fn open(clerk: &mut Clerk, float: Decimal) -> Result<Record> {
    if shift::current(clerk.tx)?.is_some() {
        refuse!(
            ShiftOpen,
            "A shift is open already. Close it before opening another."
        );
    }

    let shift = (clerk.new_record(object::SHIFT))
        .having(Shift::REGISTER_ID, &clerk.shop.register)
        .having(Shift::USER_ID, clerk.user_id.as_ref())
        .having(Shift::STARTED_AT, clerk.now)
        .having(Shift::START_BALANCE, float)
        .having(Shift::BUSINESS_DAY, clerk.shop.date_of(clerk.now));
    clerk.save(&shift)?;
    shift::set_current(clerk.tx, Some(&shift))?;
    clerk.journal(
        "shift_open",
        json!({"shift": shift.sc_id, "float": float}),
        &[],
    )?;
    Ok(shift)
}

/// `kind` is what the journal calls it. Cash that leaves is negative.
pub fn move_cash(clerk: &mut Clerk, kind: &str, amount: Decimal, reason: &str) -> Result<()> {
    if amount.is_zero() {
        refuse!(InvalidParam, "Enter an amount above zero.");
    }
    let movement = (clerk.new_record(object::CASH_MOVEMENT))
        .having(CashMovement::SHIFT_ID, &shift::require_open(clerk.tx)?)
        .having(CashMovement::USER_ID, clerk.user_id.as_ref())
        .having(CashMovement::AMOUNT, amount)
        .having(CashMovement::REASON, reason);
    clerk.tx.put(&movement)?;

    clerk.journal(
        kind,
        json!({"amount": amount, "reason": reason}),
        &[movement],
    )
}

/// What a manager is asked to approve.
pub fn taking_out(shop: &Shop, amount: Decimal) -> Message {
    let amount = shop.money(amount);
    message!("Take %{amount} out of the drawer")
}

/// Whether taking `amount` out would leave less than nothing, by the shift's records.
pub fn holds_less_than(clerk: &Clerk, amount: Decimal) -> Result<bool> {
    let report = Report::of(clerk.tx, clerk.shop, &shift::require_open(clerk.tx)?)?;
    Ok(report.expected_cash() < amount)
}

/// What was found in the drawer.
#[derive(Serialize, Deserialize)]
pub struct Count {
    /// By method. One that is left out counts as expected, but cash is needed, here or in `pieces`.
    pub methods: BTreeMap<String, Decimal>,
    /// Notes and coins, by [`denominations::key`].
    pub pieces: BTreeMap<String, Decimal>,
    pub deposit_reference: Option<String>,
    pub notes: Option<String>,
    /// The store's own fields of the shift.
    pub fields: Fields,
}

impl Count {
    fn pieces(&self, shop: &Shop) -> Result<Vec<(Decimal, u32)>> {
        let counts = self.pieces.iter();
        denominations::count(shop, counts.map(|(key, count)| (key.as_str(), *count)))
    }

    /// What was counted by method, or why the shift cannot close on it. It reads no takings.
    pub fn check(&self, clerk: &Clerk) -> Result<BTreeMap<String, Decimal>> {
        Cart::current(clerk.tx)?.refuse_if_part_paid("closing the shift")?;
        let mut counted = self.methods.clone();
        counted.insert(tenders::CASH.into(), self.cash(clerk.shop)?);
        let is_unknown = |method: &&String| !tenders::known().any(|known| known == *method);
        if let Some(method) = counted.keys().find(is_unknown) {
            refuse!(
                InvalidParam,
                "“%{name}” is not a way to pay, so it cannot be counted.",
                name = excerpt(method)
            );
        }
        Ok(counted)
    }

    fn cash(&self, shop: &Shop) -> Result<Decimal> {
        let pieces = self.pieces(shop)?;
        let by_pieces = (!pieces.is_empty()).then(|| denominations::total(&pieces));
        match (self.methods.get(tenders::CASH).copied(), by_pieces) {
            (Some(typed), _) if typed < Decimal::ZERO => {
                refuse!(InvalidParam, "The cash in the drawer cannot be negative.")
            }
            (Some(typed), Some(sum)) if typed != sum => refuse!(
                InvalidParam,
                "The notes and coins come to %{counted}, not %{typed}.",
                counted = shop.money(sum),
                typed = shop.money(typed)
            ),
            (Some(cash), _) | (_, Some(cash)) => Ok(cash),
            (None, None) => refuse!(InvalidParam, "Count the cash in the drawer first."),
        }
    }
}

pub struct Closed {
    pub shift: Record,
    pub report: Report,
    /// Counted less expected, by method.
    pub variance: Value,
}

pub fn close(clerk: &mut Clerk, mut shift: Record, count: &Count) -> Result<Closed> {
    editing::set_fields(clerk, &mut shift, &count.fields)?;
    let mut counted = count.check(clerk)?;
    let mut report = Report::of(clerk.tx, clerk.shop, &shift)?;
    for method in counted.keys() {
        report.tenders.entry(method.clone()).or_default();
    }
    let expected = report.expected();
    for (method, amount) in &expected {
        counted.entry(method.clone()).or_insert(*amount);
    }
    let pieces = count.pieces(clerk.shop)?.into_iter();
    let pieces: Vec<_> = (pieces.filter(|(_, count)| *count > 0))
        .map(|(value, count)| json!({"value": value, "count": count}))
        .collect();

    let number = clerk.tx.next_number("z_reports")?;
    let shift = shift
        .having(Shift::ENDED_AT, clerk.now)
        .having(Shift::END_BALANCE, counted.get(tenders::CASH).copied())
        .having(Shift::NOTES, count.notes.as_ref())
        .having(
            Shift::BANK_DEPOSIT_REFERENCE,
            count.deposit_reference.as_ref(),
        )
        .having(Shift::CLOSED_BY_ID, clerk.user_id.as_ref())
        .having(
            Shift::PIECES,
            (!pieces.is_empty()).then(|| Value::from(pieces)),
        )
        .having(Shift::REPORT, serde_json::to_value(&report)?)
        .having(Shift::Z_NUMBER, number);
    let mut sealed: Vec<Record> = vec![shift.clone()];
    let mut variance = Vec::new();
    for (method, amount) in counted {
        let expected = expected.get(&method).copied().unwrap_or_default();
        let total = clerk
            .new_record(object::SHIFT_TOTAL)
            .having(ShiftTotal::REGISTER_SHIFT_ID, &shift);
        sealed.push(
            total
                .having(ShiftTotal::METHOD, &method)
                .having(ShiftTotal::AMOUNT, amount)
                .having(ShiftTotal::EXPECTED, expected),
        );
        variance.push((method, amount.saturating_sub(expected)));
    }
    sealed.iter().try_for_each(|record| clerk.save(record))?;
    for tally in tally::of_shift(clerk.tx, clerk.shop, &shift)? {
        clerk.tx.put(&tally)?;
        sealed.push(tally);
    }
    shift::set_current(clerk.tx, None)?;

    let variance = shift::by_method(clerk.shop, variance);
    clerk.journal(
        "shift_close",
        json!({"shift": shift.sc_id, "z_number": number, "variance": variance}),
        &sealed,
    )?;
    clerk.label = Some(format!("Close of shift {number}"));
    Ok(Closed {
        shift,
        report,
        variance,
    })
}
