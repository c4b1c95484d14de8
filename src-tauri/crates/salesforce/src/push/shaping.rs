//! Puts a row's changes into the shape that this org takes.

use tillwright_store::{Change, Db};

use super::{balances, sale};
use crate::Result;
use crate::plan::Plan;

/// It happens as the row is sent, so that rows which an earlier release queued get it too.
pub(super) fn shape(
    db: &Db,
    plan: &Plan,
    changes: &mut Vec<Change>,
    negative_quantities: bool,
) -> Result<()> {
    balances::recast(db, plan, changes)?;
    sale::recast(db, plan, changes, negative_quantities)
}
