//! Puts a row's changes into the shape that this org takes.

use tillwright_store::fields::Order;
use tillwright_store::{Change, ChangeKind, Db, object};

use super::{addresses, balances, items, people, sale, shifts, stock};
use crate::Result;
use crate::plan::{Plan, RECORD_TYPE};

/// The meta key that is set on a trial's till.
pub(crate) const MARKS_TESTS_KEY: &str = "sync:marks_tests";

/// It happens as the row is sent, so that rows which an earlier release queued get it too.
pub(super) fn shape(
    db: &Db,
    plan: &Plan,
    changes: &mut Vec<Change>,
    negative_quantities: bool,
) -> Result<()> {
    shifts::restore_link(db, changes)?;
    balances::recast(db, plan, changes)?;
    items::add(db, plan, changes)?;
    sale::recast(db, plan, changes, negative_quantities)?;
    stock::recast(db, plan, changes)?;
    people::recast(plan, changes);
    addresses::recast(db, plan, changes)?;
    changes
        .iter_mut()
        .for_each(|change| override_defaults(plan, change));
    if db.meta(MARKS_TESTS_KEY)? == Some(true) {
        for order in changes
            .iter_mut()
            .filter(|change| change.creates(object::ORDER))
        {
            order
                .fields
                .insert(Order::TEST_ORDER.name().into(), true.into());
        }
    }
    Ok(())
}

/// Sets what the org would fill in otherwise on a new record.
fn override_defaults(plan: &Plan, change: &mut Change) {
    if change.creates(object::ORDER) {
        // The customer has the till's receipt, and the web shop's emails would come late.
        let sends = change.fields.entry(Order::SEND_CONFIRMATION.name());
        sends.or_insert(false.into());
    }
    let entity = plan
        .entity(&change.object)
        .filter(|it| it.mapped.record_type.is_some());
    if let Some(kind) = entity.and_then(|entity| entity.record_type.as_ref())
        && change.kind == ChangeKind::Create
    {
        change
            .fields
            .insert(RECORD_TYPE.into(), kind.id.as_str().into());
    }
}
