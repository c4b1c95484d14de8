//! Vouchers and credit whose records in the org do not give a balance.

use jiff::Timestamp;
use tillwright_refusal::Result;
use tillwright_store::fields::Voucher;
use tillwright_store::{Db, object};

use super::Doubt;
use crate::credit::{self, Flaw};
use crate::vouchers;

pub(super) fn all(db: &Db, now: Timestamp) -> Result<Vec<Doubt>> {
    let doubt = |subject, (problem, effect): (&str, &str)| Doubt {
        is_error: true,
        subject,
        problem: problem.into(),
        effect: effect.into(),
    };
    let mut doubts = Vec::new();
    for (subject, readable) in [
        ("Every voucher", vouchers::require_records(db)),
        ("All account credit", credit::require_ledger(db)),
    ] {
        if let Err(cause) = readable {
            let problem = format!("is in doubt: {}", cause.to_string().trim_end_matches('.'));
            doubts.push(doubt(subject.to_owned(), (&problem, "It is refused")));
        }
    }
    for voucher in db.stream(object::VOUCHER) {
        let voucher = voucher?;
        let spent = vouchers::total(&vouchers::spendings(db, &voucher)?);
        if voucher.get(Voucher::OPENING_BALANCE).and(spent).is_none() {
            // Never its code, which would spend it.
            let subject = format!("The voucher {}", voucher.sfid.unwrap_or(voucher.sc_id));
            doubts.push(doubt(
                subject,
                ("or one of its payments has no amount", "It is refused"),
            ));
        }
    }
    for account in credit::accounts(db)? {
        let id = account.sfid.as_ref().unwrap_or(&account.sc_id);
        for flaw in credit::flaws(db, &account, now)? {
            doubts.push(doubt(
                format!("The credit of the account {id}"),
                words(flaw),
            ));
        }
    }
    Ok(doubts)
}

fn words(flaw: Flaw) -> (&'static str, &'static str) {
    match flaw {
        Flaw::DoesNotAddUp => (
            "has a current balance that its ledger does not explain",
            "It is refused",
        ),
        Flaw::DebitsAdded => (
            "went up by what a till spent",
            "That till corrects its rows when it syncs. Set positive_debits = true",
        ),
        Flaw::BookedTwice => (
            "has a payment that both a till and the package booked",
            "That till deletes its rows when it syncs. Set send_credit_debits = false",
        ),
        Flaw::NotBooked => (
            "has no ledger row for a payment that this till sent",
            "It can be spent again elsewhere. Add the row, and set send_credit_debits = true",
        ),
    }
}
