//! How the sync stands. All of it is in the database, so a second process can read it.

use jiff::Timestamp;
use serde::Serialize;
use tillwright_store::{Db, Select};

use crate::control::{Chosen, pulled_objects};
use crate::health::{Health, is_filled};
use crate::pace::Pace;
use crate::pull::Cursor;
use crate::{Connection, Link, Result};

/// Cheap enough to read for every screen.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    pub connection: Connection,
    /// What stopped the last round.
    pub problem: Option<String>,
    /// Until it ends the till may hold a product without its tax, and must not sell.
    pub in_first_sync: bool,
    /// Rows of the outbox, the parked ones included.
    pub unsent: u32,
    pub unsent_sales: u32,
    pub parked: u32,
    pub last_sync: Option<Timestamp>,
    /// How much of the org's daily allowance is spent, by every integration.
    pub api_usage_percent: Option<u32>,
    /// Between polls while the till trades. Zero until the first has ended.
    pub poll_seconds: u32,
    /// How long a sale may wait for others to share its call.
    pub gather_seconds: u32,
}

impl Status {
    pub fn read(db: &Db) -> Result<Self> {
        let (health, counts) = (Health::read(db)?, db.outbox_counts()?);
        let (link, pace) = (Link::read(db)?, Pace::read(db)?);
        Ok(Self {
            in_first_sync: link.is_some() && !is_filled(db)?,
            connection: match link {
                None => Connection::Standalone,
                Some(link) if link.is_connected => health.connection,
                Some(_) => Connection::Disconnected,
            },
            problem: health.problem,
            unsent: counts.unsent,
            unsent_sales: counts.sales,
            parked: counts.parked,
            last_sync: health.last_sync,
            api_usage_percent: health.usage,
            poll_seconds: pace.poll_seconds,
            gather_seconds: pace.gather_seconds(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ObjectState {
    Waiting,
    Syncing,
    Paused,
    Synced,
    Failed,
}

/// One object that the till pulls.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ObjectStatus {
    pub name: String,
    pub label: String,
    pub state: ObjectState,
    /// How many records the till holds.
    pub count: usize,
    /// Of a pull that runs to several pages: the rows done, and of how many if that is known.
    pub done: Option<u64>,
    pub total: Option<u64>,
    pub last_sync: Option<Timestamp>,
    pub problem: Option<String>,
}

impl ObjectStatus {
    /// Counts every object's records, so it is for the screens that show them.
    pub fn all(db: &Db) -> Result<Vec<Self>> {
        let (paused, reloading) = (
            Chosen::paused(db)?,
            Chosen::to_reload(db)?.unwrap_or_default(),
        );
        let statuses = pulled_objects(db)?.into_iter().map(|(name, label)| {
            let cursor = Cursor::stored(db, &name)?;
            let state = match &cursor {
                _ if paused.has(&name) => ObjectState::Paused,
                _ if reloading.has(&name) => ObjectState::Waiting,
                Cursor { error: Some(_), .. } => ObjectState::Failed,
                Cursor { pass: Some(_), .. } => ObjectState::Syncing,
                Cursor { since: None, .. } => ObjectState::Waiting,
                _ => ObjectState::Synced,
            };
            Ok(Self {
                count: db.count(&Select::from(name.as_str()))?,
                done: cursor.pass.as_ref().map(|pass| pass.done),
                total: cursor
                    .pass
                    .and_then(|pass| pass.total)
                    .filter(|total| *total > 0),
                last_sync: cursor.synced_at,
                problem: cursor.error,
                name,
                label,
                state,
            })
        });
        statuses.collect()
    }
}
