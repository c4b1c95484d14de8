//! What the org has not been told yet. A row holds the changes of one action.

use jiff::Timestamp;
use rusqlite::params;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Db, Fields, Record, Result, Tx};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ChangeKind {
    Create,
    Update,
    Delete,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub kind: ChangeKind,
    pub object: String,
    pub sc_id: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sfid: Option<String>,
    /// The fields that changed; null for one that was cleared.
    pub fields: Fields,
    /// What those fields held before.
    #[serde(default, skip_serializing_if = "Fields::is_empty")]
    pub before: Fields,
}

impl Change {
    pub(crate) fn new(kind: ChangeKind, record: &Record) -> Self {
        Self {
            kind,
            object: record.object.clone(),
            sc_id: record.sc_id.clone(),
            sfid: record.sfid.clone(),
            fields: Fields::new(),
            before: Fields::new(),
        }
    }

    pub(crate) fn between(old: &Record, new: &Record) -> Option<Self> {
        let mut change = Self::new(ChangeKind::Update, old);
        for field in old.fields.keys().chain(new.fields.keys()) {
            let (before, after) = (old.fields.get(field), new.fields.get(field));
            if before != after {
                change
                    .before
                    .insert(field.clone(), before.cloned().unwrap_or(Value::Null));
                change
                    .fields
                    .insert(field.clone(), after.cloned().unwrap_or(Value::Null));
            }
        }
        (!change.fields.is_empty()).then_some(change)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct OutboxItem {
    pub id: i64,
    pub created_at: String,
    /// What a person calls it, such as "Sale K7M2QX-000041".
    pub label: String,
    /// Parents come before their children.
    pub changes: Vec<Change>,
    /// Why the org refused it.
    pub parked: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OutboxCounts {
    /// Every row, the parked ones included.
    pub unsent: u32,
    pub parked: u32,
}

impl Db<'_> {
    /// Up to `limit` rows that follow the one numbered `after`, oldest first.
    pub fn outbox(&self, after: i64, limit: u32) -> Result<Vec<OutboxItem>> {
        let sql = "SELECT id, created_at, label, changes, parked FROM outbox \
                   WHERE id > ?1 ORDER BY id LIMIT ?2";
        self.rows(sql, params![after, limit], |row| {
            Ok(OutboxItem {
                id: row.get(0)?,
                created_at: row.get(1)?,
                label: row.get(2)?,
                changes: serde_json::from_str(&row.get::<_, String>(3)?)?,
                parked: row.get(4)?,
            })
        })
    }

    pub fn outbox_counts(&self) -> Result<OutboxCounts> {
        let mut counts = self.rows("SELECT count(*), count(parked) FROM outbox", [], |row| {
            Ok(OutboxCounts {
                unsent: row.get(0)?,
                parked: row.get(1)?,
            })
        })?;
        Ok(counts.pop().unwrap_or_default())
    }
}

impl Tx<'_> {
    pub fn enqueue(&self, label: &str, changes: &[Change], now: Timestamp) -> Result<()> {
        self.run(
            "INSERT INTO outbox (created_at, label, changes) VALUES (?1, ?2, ?3)",
            params![format!("{now:.0}"), label, serde_json::to_string(changes)?],
        )
        .map(drop)
    }
}
