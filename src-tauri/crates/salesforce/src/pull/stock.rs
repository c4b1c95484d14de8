//! The org's stock counts, as this till should see them.

use tillwright_store::fields::StockLevel;
use tillwright_store::{Db, Record};

use crate::Result;

pub(super) fn add_unsent_stock(db: &Db, level: &mut Record) -> Result<()> {
    let unsent = db.unsent_stock(level)?;
    if !unsent.is_zero() {
        for count in [
            StockLevel::COUNT_ON_HAND.name(),
            StockLevel::AVAILABLE_TO_SELL.name(),
        ] {
            level.set(count, level.amount(count).saturating_add(unsent));
        }
    }
    Ok(())
}
