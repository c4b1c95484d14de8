//! Sends a till's movements of credit as rows of the ledger.

use rust_decimal::Decimal;
use tillwright_store::fields::{AccountCredit, Order, Payment};
use tillwright_store::{Change, Db, Record, object};
use tillwright_trading::{credit, tenders};

use crate::Result;
use crate::mapping::Direction;
use crate::plan::Plan;

pub(super) fn recast(db: &Db, plan: &Plan, changes: &mut Vec<Change>) -> Result<()> {
    let ledger = plan.entity(object::ACCOUNT_CREDIT_LEDGER);
    if ledger.is_none_or(|ledger| ledger.mapped.direction == Direction::Off) {
        return Ok(());
    }
    let settings = &plan.mapping.settings;
    for change in std::mem::take(changes) {
        let new = change
            .creates(object::ACCOUNT_CREDIT)
            .then(|| change.to_record());
        let Some(mut movement) = new.filter(credit::is_movement) else {
            changes.push(change);
            continue;
        };
        let is_spent = movement.value(AccountCredit::OPENING_BALANCE) < Decimal::ZERO;
        if movement.get(AccountCredit::PAYMENT_ID).is_none() {
            // The package's rows could not be matched to it, so it sends its own whatever is set.
            name_payment(db, &mut movement, changes)?;
        } else if is_spent && !settings.send_credit_debits {
            continue;
        }
        // The customer may have been deleted since.
        let contact = db.follow(&movement, AccountCredit::CONTACT_ID)?;
        movement.assign(AccountCredit::CONTACT_ID, contact.as_ref());
        let positive =
            (settings.positive_debits).map_or_else(|| credit::has_positive_debits(db), Ok)?;
        changes.extend(
            credit::booked(db, &movement, positive)?
                .iter()
                .map(Change::creating),
        );
    }
    Ok(())
}

/// An earlier release put a movement just after its payment, and did not name it.
fn name_payment(db: &Db, movement: &mut Record, earlier: &[Change]) -> Result<()> {
    let payment = (earlier
        .last()
        .filter(|change| change.creates(object::PAYMENT)))
    .map(Change::to_record)
    .filter(|payment| payment.value(Payment::METHOD) == tenders::ACCOUNT_CREDIT);
    if let Some(payment) = payment {
        let order = db.follow(&payment, Payment::ORDER_ID)?;
        let contact = order.as_ref().and_then(|it| it.get(Order::CONTACT_ID));
        movement.assign(AccountCredit::PAYMENT_ID, &payment);
        movement.assign(AccountCredit::CONTACT_ID, contact);
    }
    Ok(())
}
