//! Recasts vouchers and account credit into the records that the package keeps them by.

mod credit;
mod vouchers;

use tillwright_store::{Change, Db, Record, object};

use crate::Result;
use crate::plan::Plan;

pub(super) fn recast(db: &Db, plan: &Plan, changes: &mut Vec<Change>) -> Result<()> {
    let order = changes.iter().find(|change| change.creates(object::ORDER));
    let order: Option<Record> = order.map(Change::to_record);
    vouchers::recast(db, plan, order.as_ref(), changes)?;
    credit::recast(db, plan, changes)
}
