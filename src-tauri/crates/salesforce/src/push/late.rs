//! A row that was parked in doubt may land after all. Levels are fetched while it is parked, so
//! they would then count its stock twice: as the org's, and as unsent.

use tillwright_store::fields::StockMovement;
use tillwright_store::{Db, OutboxItem, Record};

use super::lookup::Arrivals;
use super::nodes::is_movement;
use super::parcel::Attempt;
use crate::Result;
use crate::pull::stock::read_again;
use crate::round::Round;

const MOST_ROWS: u32 = 200;

/// Frees those that have landed, for a push to settle and a pull to count. Returns whether any had.
pub(crate) fn free_late_arrivals(round: &mut Round) -> Result<bool> {
    let doubts = round.store.read(parked_in_doubt)?;
    if doubts.is_empty() {
        return Ok(false);
    }
    let plan = round.plan()?;
    let arrivals = Arrivals::ask(round, &plan, doubts.iter().map(|doubt| &doubt.attempt))?;
    let landed = doubts.iter().filter(|it| arrivals.prove(&it.attempt));
    let mut has_any_landed = false;
    round.in_slices(landed, |tx, doubt| {
        has_any_landed = true;
        read_again(tx, &doubt.levels)?;
        Ok(tx.set_parked(doubt.row, None)?)
    })?;
    Ok(has_any_landed)
}

struct Doubt {
    row: i64,
    attempt: Attempt,
    levels: Vec<Record>,
}

fn parked_in_doubt(db: &Db) -> Result<Vec<Doubt>> {
    let mut doubts = Vec::new();
    for item in db.parked(0, MOST_ROWS)? {
        if let Some(attempt) = Attempt::of(&item) {
            let (row, levels) = (item.id, levels_moved(db, &item)?);
            doubts.push(Doubt {
                row,
                attempt,
                levels,
            });
        }
    }
    doubts.retain(|doubt| !doubt.levels.is_empty());
    Ok(doubts)
}

fn levels_moved(db: &Db, item: &OutboxItem) -> Result<Vec<Record>> {
    let mut levels = Vec::new();
    for movement in item.changes.iter().filter(|change| is_movement(change)) {
        levels.extend(db.follow(&movement.to_record(), StockMovement::STOCK_LEVEL_ID)?);
    }
    Ok(levels)
}
