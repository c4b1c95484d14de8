//! What the rounds so far have left in the database about how they went.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use tillwright_store::{Db, Tx};

use crate::{Error, Result};

const HEALTH_KEY: &str = "sync:health";
/// Set once the first sync has ended.
pub(crate) const FILLED_KEY: &str = "sync:filled";

pub(crate) fn is_filled(db: &Db) -> Result<bool> {
    Ok(db.meta(FILLED_KEY)?.unwrap_or(false))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Connection {
    /// The till has never had an org.
    Standalone,
    Disconnected,
    #[default]
    Online,
    Offline,
    SignedOut,
    /// The org answers, but something that an admin must mend stops the sync.
    Failing,
}

/// How the last round went.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Health {
    pub connection: Connection,
    pub problem: Option<String>,
    pub last_sync: Option<Timestamp>,
    pub usage: Option<u32>,
}

impl Health {
    pub fn read(db: &Db) -> Result<Self> {
        Ok(db.meta(HEALTH_KEY)?.unwrap_or_default())
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        Ok(tx.set_meta(HEALTH_KEY, self)?)
    }

    pub fn note(&mut self, error: Option<&Error>) {
        self.problem = error.map(ToString::to_string);
        self.connection = match error {
            None => Connection::Online,
            Some(Error::SignedOut(_)) => Connection::SignedOut,
            Some(error) if error.is_transient() => Connection::Offline,
            Some(_) => Connection::Failing,
        };
    }
}
