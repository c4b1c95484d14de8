//! Saving the unsent work of a till that was damaged or replaced.

use std::collections::HashSet;
use std::path::Path;

use tillwright_store::{Db, OutboxItem, Store, Tx};

use crate::{Error, Link, Result};

/// Set while the outbox may name products, prices or stock levels that the till has yet to fetch.
pub(crate) const PULL_FIRST_KEY: &str = "sync:pull_first";

/// Has the next round fetch before it sends, for a till whose outbox is newer than its records.
pub fn pull_first(tx: &Tx) -> Result<()> {
    Ok(tx.set_meta(PULL_FIRST_KEY, &true)?)
}

/// Counts of outbox rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rescued {
    pub kept: u32,
    /// They are for another org than this till's, or damage hides them.
    pub left: u32,
}

/// Queues what the till in `folder` had yet to send, if it was for this till's org. A row that
/// was sent after all does no harm, since the org refuses a second copy by its key.
pub fn rescue_unsent(tx: &Tx, folder: &Path) -> Result<Rescued> {
    let own = Link::read(tx)?;
    let read = |db: &Db| {
        let Some(link) = Link::read(db)? else {
            return Ok((0, Vec::new()));
        };
        let is_ours = own.is_some_and(|own| own.org_id == link.org_id);
        let unsent = db.outbox_counts().unwrap_or_default().unsent;
        Ok::<_, Error>((unsent, if is_ours { rows(db) } else { Vec::new() }))
    };
    let other = Store::open_read_only(folder).ok();
    let (unsent, found) = (other.and_then(|other| other.read(read).ok())).unwrap_or_default();

    let content = |row: &OutboxItem| serde_json::json!([row.created_at, row.changes]).to_string();
    let queued: HashSet<_> = rows(tx).iter().map(content).collect();
    for row in found.iter().filter(|row| !queued.contains(&content(row))) {
        tx.requeue(row)?;
        pull_first(tx)?;
    }
    let kept = found.len().try_into().unwrap_or(u32::MAX);
    Ok(Rescued {
        kept,
        left: unsent.saturating_sub(kept),
    })
}

/// One at a time, so that damage costs only the rows from there on.
fn rows(db: &Db) -> Vec<OutboxItem> {
    let after = |id| db.outbox(id, 1).ok()?.pop();
    std::iter::successors(after(0), |row| after(row.id)).collect()
}
