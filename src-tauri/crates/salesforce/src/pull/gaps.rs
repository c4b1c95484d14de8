//! Tells the rules of trade what the org did not give.

use tillwright_store::fields::StockLevel;
use tillwright_store::{Db, Gaps, object};

use super::finishing::CUSTOMERS;
use super::{Cursor, stock};
use crate::Result;
use crate::mapping::Direction;
use crate::plan::{Entity, Plan};
use crate::round::Round;

/// The first note waits for the end of a pull, so that half a sync never passes for the whole.
pub(super) fn note(round: &Round, plan: &Plan, has_pull_ended: bool) -> Result<()> {
    let old = round.store.read(Gaps::read)?;
    if old.is_none() && !has_pull_ended {
        return Ok(());
    }
    let mut gaps = Gaps::default();
    round.store.read(|db| {
        let mut synced = (plan.entities.iter()).filter(|it| it.mapped.direction != Direction::Off);
        synced.try_for_each(|entity| add(db, plan, entity, old.as_ref(), &mut gaps))
    })?;
    if old.as_ref() != Some(&gaps) {
        round.store.write(|tx| gaps.save(tx))?;
    }
    Ok(())
}

fn add(db: &Db, plan: &Plan, entity: &Entity, old: Option<&Gaps>, gaps: &mut Gaps) -> Result<()> {
    let local = entity.local.as_str();
    if let Some(trouble) = &entity.trouble {
        gaps.add_object(local, trouble.clone());
        return Ok(());
    }
    let cursor = Cursor::of(db, entity)?;
    if entity.mapped.direction.pulls() && cursor.since.is_none() {
        // A full sync opens no gap, and closes none until it has ended.
        match old.filter(|old| old.in_object(local).is_none() && cursor.has_ever_ended()) {
            Some(old) => {
                for column in &entity.columns {
                    if old.in_field(local, &column.local).is_some() {
                        gaps.add_field(local, &column.local, unfetched(entity, &cursor));
                    }
                }
            }
            // A customer who has come is whole, and one who has not cannot be chosen.
            None if CUSTOMERS.contains(&local) && cursor.error.is_none() => {}
            None => gaps.add_object(local, unfetched(entity, &cursor)),
        }
    }
    if local == object::STOCK_LEVEL
        && let Some(cause) = stock::doubt(db, plan)?
    {
        gaps.add_field(local, StockLevel::COUNT_ON_HAND, cause);
    }
    for (field, cause) in &entity.unreadable {
        gaps.add_field(local, field, cause.clone());
    }
    Ok(())
}

fn unfetched(entity: &Entity, cursor: &Cursor) -> String {
    match &cursor.error {
        Some(error) => format!("{} could not be fetched: {error}", entity.name),
        None => format!("{} has not been fetched yet.", entity.name),
    }
}
