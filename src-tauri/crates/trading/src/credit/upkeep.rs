//! What follows when a credit or a row of its ledger comes from the org.

use rust_decimal::Decimal;
use tillwright_store::fields::{AccountCredit, Common, CreditLedger};
use tillwright_store::{Change, ChangeKind, Record, Result, Tx, object};

use super::book::Book;
use super::ledger::is_debit;

/// More credit spent than an account had, with this till's help.
pub(crate) struct Overspent {
    pub excess: Decimal,
    pub debits: Vec<Record>,
}

pub(crate) fn look_at(tx: &Tx, account: &Record, arrived: &Record) -> Result<Option<Overspent>> {
    let book = Book::of(tx, account)?;
    let mut has_spent = false;
    for (movement, shown) in &book.movements {
        let whole = movement.value(AccountCredit::OPENING_BALANCE);
        has_spent |= whole < Decimal::ZERO;
        if *shown == whole && !whole.is_zero() {
            tx.delete(movement)?;
        }
    }
    let mut corrections = Vec::new();
    for ledger in &book.ledgers {
        let is_added = ledger.has_added_debits(ledger.credit.sc_id == arrived.sc_id);
        for row in &ledger.rows {
            let payment = tx.follow(row, CreditLedger::PAYMENT_ID)?;
            if !payment.is_some_and(|payment| payment.is_sealed()) {
                continue;
            }
            has_spent |= is_debit(row);
            if tx.unsent_edits(&row.object, &row.sc_id)?.is_empty() {
                let is_added = is_added && ledger.debits_from_tills().any(|it| it == row);
                corrections.extend(correction(row, book.is_double(row), is_added));
            }
        }
    }
    let latest = book
        .rows()
        .filter_map(|row| row.get(Common::CREATED_DATE))
        .max();
    let latest = latest.unwrap_or_default();
    if !corrections.is_empty() {
        tx.enqueue(
            &format!("Change to {}", account.name()),
            &corrections,
            latest,
        )?;
    }
    let excess = -book.balance(latest);
    Ok((has_spent && excess > Decimal::ZERO).then(|| Overspent {
        excess,
        debits: book.rows().filter(|row| is_debit(row)).cloned().collect(),
    }))
}

/// The till's copy of the row stays as it is, in step with the roll-up, until the org's comes back.
fn correction(row: &Record, is_double: bool, is_added: bool) -> Option<Change> {
    let mut bare = Record::new(object::ACCOUNT_CREDIT_LEDGER, &row.sc_id);
    bare.sfid.clone_from(&row.sfid);
    let amount = row.value(CreditLedger::AMOUNT);
    let (kind, record, before) = if is_double {
        (ChangeKind::Delete, bare, row.fields.clone())
    } else if is_added && amount < Decimal::ZERO {
        let before = bare.clone().having(CreditLedger::AMOUNT, amount).fields;
        (
            ChangeKind::Update,
            bare.having(CreditLedger::AMOUNT, -amount),
            before,
        )
    } else {
        return None;
    };
    Some(Change {
        kind,
        before,
        ..Change::creating(&record)
    })
}
