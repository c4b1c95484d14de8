//! One of the org's credits with its ledger, read so that the package's habits do not matter.

use jiff::SignedDuration;
use rust_decimal::Decimal;
use tillwright_pricing::saturating_sum;
use tillwright_store::fields::{AccountCredit, Common, CreditLedger};
use tillwright_store::{Db, Record, Result};

use super::keys::is_from_a_till;

pub(super) const CREDIT: &str = "Credit";
pub(super) const DEBIT: &str = "Debit";

pub(super) struct Ledger {
    pub credit: Record,
    pub rows: Vec<Record>,
}

pub(super) fn is_debit(row: &Record) -> bool {
    row.value(CreditLedger::ENTRY_TYPE)
        .eq_ignore_ascii_case(DEBIT)
}

/// What a row adds to its credit. A debit takes away whichever sign it is written with.
fn effect(row: &Record) -> Option<Decimal> {
    let amount = row.get(CreditLedger::AMOUNT)?;
    let is_credit = row
        .value(CreditLedger::ENTRY_TYPE)
        .eq_ignore_ascii_case(CREDIT);
    (is_debit(row).then(|| -amount.abs())).or(is_credit.then_some(amount))
}

pub(super) fn sum<'r>(rows: impl IntoIterator<Item = &'r Record>) -> Decimal {
    saturating_sum(rows.into_iter().filter_map(effect))
}

impl Ledger {
    pub fn of(db: &Db, credit: Record) -> Result<Self> {
        let rows = db.referring(&credit, CreditLedger::CREDIT_ID)?;
        Ok(Self { credit, rows })
    }

    /// What the rows are added to: the opening balance, unless one of them stands for it.
    pub fn start(&self) -> Decimal {
        let opening = self.credit.value(AccountCredit::OPENING_BALANCE);
        let repeats = |row: &&Record| {
            effect(row) == Some(opening) && row.get(CreditLedger::PAYMENT_ID).is_none()
        };
        let Some(row) = self.rows.iter().find(repeats) else {
            return opening;
        };
        // It is a top-up if the roll-up counts both, and no debit could make it only seem to.
        let made = |record: &Record| record.value(Common::CREATED_DATE);
        let is_later = made(row).duration_since(made(&self.credit)) > SignedDuration::from_mins(1);
        let spent = -sum(self.rows.iter().filter(|row| is_debit(row)));
        let counts_both = self.roll_up() == Some(opening.saturating_add(sum(&self.rows)));
        match counts_both && (is_later || spent.saturating_add(spent) < opening) {
            true => opening,
            false => Decimal::ZERO,
        }
    }

    fn roll_up(&self) -> Option<Decimal> {
        self.credit.get(AccountCredit::CURRENT_BALANCE)
    }

    /// Whether the org's balance is `excess` above the rows', with or without the opening balance.
    fn is_above_by(&self, excess: Decimal) -> bool {
        let rows = sum(&self.rows).saturating_add(excess);
        self.roll_up()
            .is_none_or(|roll_up| roll_up == rows.saturating_add(self.start()) || roll_up == rows)
    }

    pub fn agrees_with_org(&self) -> bool {
        self.is_above_by(Decimal::ZERO)
    }

    pub fn debits_from_tills(&self) -> impl Iterator<Item = &Record> {
        (self.rows.iter()).filter(|row| is_debit(row) && is_from_a_till(row))
    }

    /// Whether the org has added the tills' negative debits, because it wants positive ones.
    pub fn has_added_debits(&self, is_roll_up_fresh: bool) -> bool {
        let negative = |row: &&Record| row.value(CreditLedger::AMOUNT) < Decimal::ZERO;
        let added = -sum(self.debits_from_tills().filter(negative));
        !self.agrees_with_org()
            && self.is_above_by(added.saturating_add(added))
            && (is_roll_up_fresh || !self.may_lag())
    }

    /// Whether the roll-up is what it was before some of the rows.
    fn may_lag(&self) -> bool {
        let start = self.start();
        let after = |count| start.saturating_add(sum(&self.rows[..count]));
        (0..self.rows.len()).any(|count| self.roll_up() == Some(after(count)))
    }

    /// Whether every row can be read, and together they explain the org's balance.
    pub fn adds_up(&self) -> bool {
        self.credit.get(AccountCredit::OPENING_BALANCE).is_some()
            && self.rows.iter().all(|row| effect(row).is_some())
            && (self.agrees_with_org() || self.has_added_debits(true))
    }
}
