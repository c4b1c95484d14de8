//! Account credit. A till notes a movement as a credit of its own, negative for spending. With an
//! org, it is sent as rows of the ledger, and counts only until those have come back.

mod book;
mod booking;
mod keys;
mod ledger;
mod upkeep;

use std::collections::BTreeMap;

use jiff::Timestamp;
use rust_decimal::Decimal;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{AccountCredit, Contact, CreditLedger};
use tillwright_store::{Db, Gaps, Record, object};

use self::book::Book;
pub use self::booking::{booked, has_positive_debits, is_movement};
pub(crate) use self::upkeep::look_at;
use crate::customers;

const NEEDED: [(&str, &str); 5] = [
    (
        object::ACCOUNT_CREDIT,
        AccountCredit::OPENING_BALANCE.name(),
    ),
    (
        object::ACCOUNT_CREDIT,
        AccountCredit::CURRENT_BALANCE.name(),
    ),
    (object::ACCOUNT_CREDIT, AccountCredit::EXPIRES_AT.name()),
    (object::ACCOUNT_CREDIT_LEDGER, CreditLedger::AMOUNT.name()),
    (
        object::ACCOUNT_CREDIT_LEDGER,
        CreditLedger::ENTRY_TYPE.name(),
    ),
];

fn refuse_gaps(db: &Db, needed: &[(&str, &str)]) -> Result<()> {
    if let Some(cause) = Gaps::first_among(db, needed)? {
        refuse!(
            TenderRefused,
            "The till cannot tell what credit a customer has. %{cause}"
        );
    }
    Ok(())
}

/// Refuses where the org has no ledger that a refund could go in.
pub(crate) fn require_ledger(db: &Db) -> Result<()> {
    refuse_gaps(db, &NEEDED)
}

/// What an account has to spend. Refused where it cannot be told.
pub fn balance(db: &Db, account: &Record, now: Timestamp) -> Result<Decimal> {
    require_ledger(db)?;
    let book = Book::of(db, account)?;
    if !book.is_sure(now) {
        refuse!(
            TenderRefused,
            "The credit of %{name} does not add up to its ledger. Sync, and if that does not help, correct it in Salesforce.",
            name = account.name()
        );
    }
    Ok(book.balance(now))
}

/// The org decides who may spend an account's credit, once it knows of them.
pub(crate) fn require_allowed(db: &Db, contact: &Record) -> Result<()> {
    let allowed = Contact::CAN_USE_ACCOUNT_CREDIT;
    refuse_gaps(db, &[(object::CONTACT, allowed.name())])?;
    if contact.sfid.is_some() && contact.get(allowed) == Some(false) {
        refuse!(
            TenderRefused,
            "%{name} may not use account credit. Tick Can Use Account Credit on their contact in Salesforce.",
            name = customers::full_name(contact)
        );
    }
    Ok(())
}

/// Every account that has credit or has had some.
pub(crate) fn accounts(db: &Db) -> Result<Vec<Record>> {
    let mut accounts = BTreeMap::new();
    for credit in db.stream(object::ACCOUNT_CREDIT) {
        let account = db.follow(&credit?, AccountCredit::ACCOUNT_ID)?;
        accounts.extend(account.map(|account| (account.sc_id.clone(), account)));
    }
    Ok(accounts.into_values().collect())
}

/// What is wrong with the org's record of an account's credit, just after a pull.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flaw {
    DoesNotAddUp,
    DebitsAdded,
    BookedTwice,
    NotBooked,
}

pub(crate) fn flaws(db: &Db, account: &Record, now: Timestamp) -> Result<Vec<Flaw>> {
    let book = Book::of(db, account)?;
    let mut is_unbooked = false;
    for (movement, _) in &book.movements {
        let payment = db.get_optional(object::PAYMENT, movement.get(AccountCredit::PAYMENT_ID))?;
        is_unbooked |= payment.is_some_and(|payment| payment.sfid.is_some());
    }
    let flaws = [
        (!book.is_sure(now)).then_some(Flaw::DoesNotAddUp),
        (book.ledgers.iter().any(|it| it.has_added_debits(true))).then_some(Flaw::DebitsAdded),
        (book.rows().any(|row| book.is_double(row))).then_some(Flaw::BookedTwice),
        is_unbooked.then_some(Flaw::NotBooked),
    ];
    Ok(flaws.into_iter().flatten().collect())
}
