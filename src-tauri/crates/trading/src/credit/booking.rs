//! The org's records for a till's movement of credit.

use rust_decimal::Decimal;
use tillwright_store::fields::{AccountCredit, CreditLedger};
use tillwright_store::{Db, Record, Result, Select, object};

use super::book::{Book, draw};
use super::keys;
use super::ledger::{CREDIT, DEBIT, Ledger};

const DEBITS_LEARNT_FROM: usize = 20;

/// Whether this new credit has still to be [`booked`].
pub fn is_movement(credit: &Record) -> bool {
    !keys::is_from_a_till(credit)
}

/// Whether the org writes debits without a minus sign, going by the latest in a ledger that adds up.
pub fn has_positive_debits(db: &Db) -> Result<bool> {
    let debits = Select::from(object::ACCOUNT_CREDIT_LEDGER).equal(CreditLedger::ENTRY_TYPE, DEBIT);
    for row in db.page(&debits.newest_first(), 0, DEBITS_LEARNT_FROM)? {
        let amount = row.value(CreditLedger::AMOUNT);
        if let Some(credit) = db.follow(&row, CreditLedger::CREDIT_ID)?
            && !amount.is_zero()
            && Ledger::of(db, credit)?.agrees_with_org()
        {
            return Ok(amount > Decimal::ZERO);
        }
    }
    Ok(false)
}

/// Spending becomes debits under the account's credits. A refund becomes an empty credit with one
/// row, which comes to the same whether or not the org's roll-up counts opening balances.
pub fn booked(db: &Db, movement: &Record, positive_debits: bool) -> Result<Vec<Record>> {
    let amount = movement.value(AccountCredit::OPENING_BALANCE);
    let (is_spent, mut parts, mut records) = (amount < Decimal::ZERO, Vec::new(), Vec::new());
    if is_spent && let Some(account) = db.follow(movement, AccountCredit::ACCOUNT_ID)? {
        let (mut pots, _) = Book::of(db, &account)?.pots(Some(&movement.sc_id));
        parts = draw(&mut pots, movement, -amount);
    }
    if parts.is_empty() {
        let mut credit = (movement.clone()).having(AccountCredit::OPENING_BALANCE, Decimal::ZERO);
        credit.sc_id = keys::of_credit(movement);
        parts.push((credit.sc_id.clone(), amount.abs()));
        records.push(credit);
    }
    let row = |(number, (credit, part)): (usize, (String, Decimal))| {
        Record::new(
            object::ACCOUNT_CREDIT_LEDGER,
            keys::of_row(movement, number),
        )
        .having(CreditLedger::CREDIT_ID, credit)
        .having(
            CreditLedger::ENTRY_TYPE,
            if is_spent { DEBIT } else { CREDIT },
        )
        .having(
            CreditLedger::AMOUNT,
            if is_spent && !positive_debits {
                -part
            } else {
                part
            },
        )
        .having(
            CreditLedger::PAYMENT_ID,
            movement.get(AccountCredit::PAYMENT_ID),
        )
        .having(
            CreditLedger::CONTACT_ID,
            movement.get(AccountCredit::CONTACT_ID),
        )
    };
    records.extend(parts.into_iter().enumerate().map(row));
    Ok(records)
}
