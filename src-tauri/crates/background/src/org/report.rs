//! How the sync stands, for templates and `tillctl status`. None of it is secret.

use serde_json::{Value, json};
use tillwright_refusal::Result;
use tillwright_salesforce::{Link, ObjectState, ObjectStatus, Overwritten, Status};
use tillwright_store::{Db, OutboxItem};
use tillwright_trading::sale::conflicts;

const MOST_ROWS_LISTED: u32 = 50;

/// Cheap enough for the status bar.
pub fn brief(db: &Db) -> Result<Value> {
    let status = Status::read(db)?;
    let to_review = conflicts::all(db)?.len() + status.parked as usize;
    let mut brief = json!(status);
    brief["to_review"] = to_review.into();
    Ok(brief)
}

/// Counts every object's records, so it is for the screens that show them.
pub fn full(db: &Db) -> Result<Value> {
    let row = |item: &OutboxItem| json!({"row": item.id, "label": item.label, "at": item.created_at, "reason": item.parked});
    let mut waiting = db.outbox(0, MOST_ROWS_LISTED)?;
    waiting.retain(|item| item.parked.is_none());
    let objects = ObjectStatus::all(db)?;
    let mut full = brief(db)?;
    full["url"] = Link::read(db)?.map(|link| link.url).into();
    full["paused"] = objects
        .iter()
        .any(|object| object.state == ObjectState::Paused)
        .into();
    full["percent"] = percent(&objects).into();
    full["objects"] = json!(objects);
    full["waiting_changes"] = waiting.iter().map(row).collect();
    full["parked_changes"] = db.parked(0, MOST_ROWS_LISTED)?.iter().map(row).collect();
    full["conflicts"] = conflicts::all(db)?
        .iter()
        .map(|conflict| conflict.shown(db))
        .collect::<Result<_, _>>()?;
    full["overwritten"] = json!(Overwritten::all(db)?);
    Ok(full)
}

/// How far a first or full sync has come. An object whose size is not yet known counts as one page.
fn percent(objects: &[ObjectStatus]) -> u64 {
    const PAGE: u64 = 2000;
    let (mut done, mut total) = (0u64, 0u64);
    for object in objects {
        let size = object.total.unwrap_or(object.count as u64).max(PAGE);
        total = total.saturating_add(size);
        done = done.saturating_add(match object.state {
            ObjectState::Synced | ObjectState::Failed => size,
            _ => object.done.unwrap_or(0).min(size),
        });
    }
    done.saturating_mul(100).checked_div(total).unwrap_or(0)
}
