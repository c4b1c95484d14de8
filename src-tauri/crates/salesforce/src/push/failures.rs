//! How often each row has failed alone while the org was taking writes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tillwright_refusal::message;
use tillwright_store::{Db, OutboxItem, Tx};

use crate::error::ROW_LOCK;
use crate::{Error, Result};

const KEY: &str = "sync:failing_rows";
const MOST_TRIES: u32 = 3;
/// Someone else's transaction may hold a lock for minutes.
const MOST_TRIES_AT_A_LOCK: u32 = 6;
/// Some hours of retries. Every other row may be waiting for those that fail.
const MOST_TRIES_WITH_NOTHING_SAVED: u32 = 40;

/// By row. On disk, since each `tillctl sync` is a process of its own.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Failures(BTreeMap<i64, Failure>);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Failure {
    count: u32,
    cause: String,
    /// Whether the org has saved another row since this one first failed.
    was_overtaken: bool,
}

impl Failures {
    pub fn read(db: &Db) -> Result<Self> {
        let mut waiting = BTreeMap::new();
        for (row, failure) in db.meta::<Self>(KEY)?.unwrap_or_default().0 {
            let next = db.outbox(row.saturating_sub(1), 1)?.pop();
            if next.is_some_and(|item| item.id == row) {
                waiting.insert(row, failure);
            }
        }
        Ok(Self(waiting))
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        if tx.meta::<Self>(KEY)?.unwrap_or_default() != *self {
            tx.set_meta(KEY, self)?;
        }
        Ok(())
    }

    pub fn count(&self, item: &OutboxItem) -> u32 {
        self.0.get(&item.id).map_or(0, |failure| failure.count)
    }

    pub fn add(&mut self, item: &OutboxItem, error: &Error) {
        let failure = self.0.entry(item.id).or_default();
        failure.count = failure.count.saturating_add(1);
        failure.cause = match error {
            Error::Busy(cause) | Error::Offline(cause) => cause.clone(),
            other => other.to_string(),
        };
    }

    pub fn forget(&mut self, item: &OutboxItem) {
        self.0.remove(&item.id);
    }

    pub fn note_saved_row(&mut self) {
        (self.0.values_mut()).for_each(|failure| failure.was_overtaken = true);
    }

    /// Why the row is to be parked, once it has failed often enough. Several rows that fail while
    /// none is saved are an outage of writes, which a read cannot show.
    pub fn reason(&self, item: &OutboxItem) -> Option<String> {
        let Failure {
            count,
            cause,
            was_overtaken,
        } = self.0.get(&item.id)?;
        let most = if cause.contains(ROW_LOCK) {
            MOST_TRIES_AT_A_LOCK
        } else {
            MOST_TRIES
        };
        let mut unexplained = self.0.values().filter(|it| !it.was_overtaken);
        let is_to_blame = *was_overtaken
            || *count >= MOST_TRIES_WITH_NOTHING_SAVED
            || unexplained.nth(1).is_none();
        let reason = message!("This alone has failed %{count} times: %{cause}");
        (*count >= most && is_to_blame).then(|| reason.to_string())
    }
}
