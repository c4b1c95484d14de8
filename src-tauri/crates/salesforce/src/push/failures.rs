//! How often each row has failed alone while the org was taking writes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tillwright_refusal::message;
use tillwright_store::{Db, OutboxItem, Tx};

use crate::error::ROW_LOCK;
use crate::{Error, Result};

const KEY: &str = "sync:failures";
const MOST_TRIES: u32 = 3;
/// Someone else's transaction may hold a lock for minutes.
const MOST_TRIES_AT_A_LOCK: u32 = 6;

/// On disk, since each `tillctl sync` is a process of its own.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Failures(BTreeMap<String, Failure>);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Failure {
    count: u32,
    cause: String,
}

/// A row's number comes round again once the outbox has been empty.
fn key(item: &OutboxItem) -> String {
    format!("{} {}", item.id, item.created_at)
}

impl Failures {
    pub fn read(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        Ok(tx.set_meta(KEY, self)?)
    }

    pub fn count(&self, item: &OutboxItem) -> u32 {
        self.0.get(&key(item)).map_or(0, |failure| failure.count)
    }

    pub fn add(&mut self, item: &OutboxItem, error: &Error) {
        let failure = self.0.entry(key(item)).or_default();
        failure.count = failure.count.saturating_add(1);
        failure.cause = match error {
            Error::Busy(cause) | Error::Offline(cause) => cause.clone(),
            other => other.to_string(),
        };
    }

    pub fn forget(&mut self, item: &OutboxItem) {
        self.0.remove(&key(item));
    }

    /// Why the row is to be parked, once it has failed often enough.
    pub fn reason(&self, item: &OutboxItem) -> Option<String> {
        let Failure { count, cause } = self.0.get(&key(item))?;
        let most = if cause.contains(ROW_LOCK) {
            MOST_TRIES_AT_A_LOCK
        } else {
            MOST_TRIES
        };
        let reason = message!("This alone has failed %{count} times: %{cause}");
        (*count >= most).then(|| reason.to_string())
    }
}
