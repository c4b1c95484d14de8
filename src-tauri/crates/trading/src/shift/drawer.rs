//! Opening the shift, moving cash, and closing with a count.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{CashMovement, Shift, ShiftTotal};
use tillwright_store::{Fields, Record, object};

use super::report::Report;
use super::{denominations, tally};
use crate::{Cart, Clerk, editing, shift, tenders};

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

/// What was found in the drawer.
pub struct Count<'a> {
    /// By method. One that is left out counts as expected, but cash is needed, here or in `pieces`.
    pub methods: Vec<(&'a str, Decimal)>,
    /// Notes and coins, by [`denominations::key`].
    pub pieces: Vec<(&'a str, Decimal)>,
    pub deposit_reference: Option<&'a str>,
    pub notes: Option<&'a str>,
    /// The store's own fields of the shift.
    pub fields: Fields,
}

pub struct Closed {
    pub shift: Record,
    pub report: Report,
    /// Counted less expected, by method.
    pub variance: Value,
}

pub fn close(clerk: &mut Clerk, mut shift: Record, count: &Count) -> Result<Closed> {
    editing::set_fields(clerk, &mut shift, &count.fields)?;
    Cart::current(clerk.tx)?.refuse_if_part_paid("closing the shift")?;
    let mut report = Report::of(clerk.tx, clerk.shop, &shift)?;
    let pieces = denominations::count(clerk.shop, count.pieces.iter().copied())?;
    let counted = read_count(count, counted_cash(clerk, count, &pieces)?, &mut report)?;
    let pieces: Vec<_> = (pieces.into_iter().filter(|(_, count)| *count > 0))
        .map(|(value, count)| json!({"value": value, "count": count}))
        .collect();

    let number = clerk.tx.next_number("z_reports")?;
    let shift = shift
        .having(Shift::ENDED_AT, clerk.now)
        .having(Shift::END_BALANCE, counted.get(tenders::CASH).copied())
        .having(Shift::NOTES, count.notes)
        .having(Shift::BANK_DEPOSIT_REFERENCE, count.deposit_reference)
        .having(Shift::CLOSED_BY_ID, clerk.user_id.as_ref())
        .having(
            Shift::PIECES,
            (!pieces.is_empty()).then(|| Value::from(pieces)),
        )
        .having(Shift::Z_NUMBER, number);
    let mut sealed: Vec<Record> = vec![shift.clone()];
    let mut variance = Vec::new();
    for (method, amount) in counted {
        let expected = report.expected.get(&method).copied().unwrap_or_default();
        let total = clerk
            .new_record(object::SHIFT_TOTAL)
            .having(ShiftTotal::REGISTER_SHIFT_ID, &shift);
        sealed.push(
            total
                .having(ShiftTotal::METHOD, &method)
                .having(ShiftTotal::AMOUNT, amount)
                .having(ShiftTotal::EXPECTED, expected),
        );
        variance.push((method, amount - expected));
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

fn counted_cash(clerk: &Clerk, count: &Count, pieces: &[(Decimal, u32)]) -> Result<Decimal> {
    let by_pieces = (!pieces.is_empty()).then(|| denominations::total(pieces));
    let typed = count
        .methods
        .iter()
        .find(|(method, _)| *method == tenders::CASH);
    match (typed.map(|(_, amount)| *amount), by_pieces) {
        (Some(typed), _) if typed < Decimal::ZERO => {
            refuse!(InvalidParam, "The cash in the drawer cannot be negative.")
        }
        (Some(typed), Some(sum)) if typed != sum => refuse!(
            InvalidParam,
            "The notes and coins come to %{counted}, not %{typed}.",
            counted = clerk.shop.money(sum),
            typed = clerk.shop.money(typed)
        ),
        (Some(cash), _) | (_, Some(cash)) => Ok(cash),
        (None, None) => refuse!(InvalidParam, "Count the cash in the drawer first."),
    }
}

/// The count for every method that was taken or counted.
fn read_count(
    count: &Count,
    cash: Decimal,
    report: &mut Report,
) -> Result<BTreeMap<String, Decimal>> {
    let mut counted = report.expected.clone();
    counted.insert(tenders::CASH.into(), cash);
    for &(method, amount) in &count.methods {
        if !tenders::known().any(|known| known == method) {
            refuse!(
                InvalidParam,
                "“%{name}” is not a way to pay, so it cannot be counted.",
                name = excerpt(method)
            );
        }
        counted.insert(method.into(), amount);
        report.expected.entry(method.into()).or_default();
    }
    Ok(counted)
}
