//! Values that someone else set and this till's edits replaced, kept for a manager to see.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use tillwright_store::{Db, Tx};

use crate::Result;

const KEY: &str = "sync:overwritten";
const MOST_KEPT: usize = 500;

/// Its texts are labels and names, ready to show.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Overwritten {
    pub at: Timestamp,
    pub object: String,
    pub record: String,
    pub field: String,
    pub lost: String,
    pub kept: String,
}

impl Overwritten {
    /// The latest 500, newest first.
    pub fn all(db: &Db) -> Result<Vec<Self>> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    pub fn clear(tx: &Tx) -> Result<()> {
        Ok(tx.remove_meta(KEY)?)
    }
}

pub(crate) fn record(tx: &Tx, note: &Overwritten) -> Result<()> {
    let mut notes = Overwritten::all(tx)?;
    // An edit that is sent again is noted again.
    notes.retain(|old| {
        *old != Overwritten {
            at: old.at,
            ..note.clone()
        }
    });
    notes.insert(0, note.clone());
    notes.truncate(MOST_KEPT);
    Ok(tx.set_meta(KEY, &notes)?)
}
