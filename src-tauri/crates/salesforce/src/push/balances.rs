//! Recasts vouchers and account credit into the records that the package keeps them by.

use tillwright_store::{Change, Db};

use crate::Result;
use crate::plan::Plan;

pub(super) fn recast(_db: &Db, _plan: &Plan, _changes: &mut Vec<Change>) -> Result<()> {
    Ok(())
}
