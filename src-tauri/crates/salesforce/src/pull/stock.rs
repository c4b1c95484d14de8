//! The org's stock, as this till should see it: what is on the shelf.

mod claims;
mod receipts;
mod requests;

use rust_decimal::Decimal;
use tillwright_store::fields::{OutletStockLocation, StockLevel};
use tillwright_store::{Db, Record, Select, Tx, object};

pub(super) use self::claims::{doubt, leave_out_sold, note_stir};
pub(crate) use self::receipts::{before_receipt, read_again, refused};
pub(crate) use self::requests::request_line;
pub(super) use self::requests::restore_requests;
use super::Reach;
use crate::Result;
use crate::plan::{Entity, Plan};
use crate::rescue::PULL_FIRST_KEY;
use crate::round::Round;

fn remainder_key(level: &Record) -> String {
    format!("sync:stock_remainder:{}", level.sc_id)
}

/// What this till has moved, and the org cannot be told until it makes a whole unit.
pub(crate) fn remainder(db: &Db, level: &Record) -> Result<Decimal> {
    Ok(db.meta(&remainder_key(level))?.unwrap_or_default())
}

pub(crate) fn set_remainder(tx: &Tx, level: &Record, remainder: Decimal) -> Result<()> {
    let key = remainder_key(level);
    if remainder.is_zero() {
        return Ok(tx.remove_meta(&key)?);
    }
    Ok(tx.set_meta(&key, &remainder)?)
}

/// The stock locations of this till's outlet.
pub(crate) fn own_locations(db: &Db) -> Result<Vec<Record>> {
    let Some(outlet) = super::own_outlet(db)? else {
        return Ok(Vec::new());
    };
    let links = Select::from(object::OUTLET_STOCK_LOCATION)
        .referring_to(OutletStockLocation::OUTLET_ID, &outlet);
    let mut locations = Vec::new();
    for link in db.all(&links)? {
        locations.extend(db.follow(&link, OutletStockLocation::STOCK_LOCATION_ID)?);
    }
    Ok(locations)
}

pub(crate) fn level_at(
    db: &Db,
    product: &Record,
    location: Option<&Record>,
) -> Result<Option<Record>> {
    let mut levels = db.referring(product, StockLevel::PRODUCT_ID)?.into_iter();
    Ok(levels.find(|level| {
        location.is_some_and(|location| level.refers_to(StockLevel::STOCK_LOCATION_ID, location))
    }))
}

/// Levels wait while the org may or may not have counted a movement that the till holds unsent.
pub(super) fn must_wait(db: &Db, entity: &Entity) -> Result<bool> {
    Ok(entity.local == object::STOCK_LEVEL
        && db.has_stock_in_doubt()?
        && db.meta(PULL_FIRST_KEY)? != Some(true))
}

/// What a pull still has to ask once its polls are done.
pub(super) fn follow_up(round: &Round, plan: &Plan, reach: Reach) -> Result<()> {
    receipts::after_receipts(round, plan)?;
    claims::ask_web_claims(round, plan, reach)
}

pub(super) fn add_unsent_stock(db: &Db, level: &mut Record) -> Result<()> {
    let unsent = (db.unsent_stock(level)?).saturating_add(remainder(db, level)?);
    if !unsent.is_zero() {
        for count in [StockLevel::COUNT_ON_HAND, StockLevel::AVAILABLE_TO_SELL] {
            level.assign(count, level.value(count).saturating_add(unsent));
        }
    }
    Ok(())
}
