//! What the org has not been told yet. A row holds the changes of one action.

use jiff::Timestamp;
use rusqlite::{Row, params};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::fields::StockMovement;
use crate::{Db, Fields, Record, Result, Tx, object};

const COLUMNS: &str = "id, created_at, label, changes, parked, attempt";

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
    /// The change that makes `record`.
    pub fn creating(record: &Record) -> Self {
        Self {
            fields: record.fields.clone(),
            ..Self::new(ChangeKind::Create, record)
        }
    }

    /// The changed fields as a record, for its accessors.
    pub fn to_record(&self) -> Record {
        let mut record = Record::new(&self.object, &self.sc_id);
        record.sfid.clone_from(&self.sfid);
        record.fields.clone_from(&self.fields);
        record
    }

    pub fn creates(&self, object: &str) -> bool {
        self.kind == ChangeKind::Create && self.object == object
    }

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
    /// The sender's note of a try whose outcome is not known.
    pub attempt: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OutboxCounts {
    /// Every row, the parked ones included.
    pub unsent: u32,
    pub parked: u32,
    /// The rows that are sales or refunds.
    pub sales: u32,
}

fn from_row(row: &Row) -> Result<OutboxItem> {
    Ok(OutboxItem {
        id: row.get(0)?,
        created_at: row.get(1)?,
        label: row.get(2)?,
        changes: serde_json::from_str(&row.get::<_, String>(3)?)?,
        parked: row.get(4)?,
        attempt: row.get(5)?,
    })
}

fn is_sale(changes: &[Change]) -> bool {
    let sells =
        |change: &Change| change.creates(object::ORDER) || change.creates(object::ORDER_ITEM);
    changes.iter().any(sells)
}

impl Db<'_> {
    /// Up to `limit` rows that follow the one numbered `after`, oldest first.
    pub fn outbox(&self, after: i64, limit: u32) -> Result<Vec<OutboxItem>> {
        let sql = format!("SELECT {COLUMNS} FROM outbox WHERE id > ?1 ORDER BY id LIMIT ?2");
        self.rows(&sql, params![after, limit], from_row)
    }

    /// As [`Db::outbox`], but only the parked rows.
    pub fn parked(&self, after: i64, limit: u32) -> Result<Vec<OutboxItem>> {
        let sql = format!(
            "SELECT {COLUMNS} FROM outbox WHERE parked IS NOT NULL AND id > ?1 ORDER BY id LIMIT ?2"
        );
        self.rows(&sql, params![after, limit], from_row)
    }

    pub fn newest_outbox_row(&self) -> Result<Option<i64>> {
        self.value("SELECT id FROM outbox ORDER BY id DESC LIMIT 1", [])
    }

    pub fn outbox_counts(&self) -> Result<OutboxCounts> {
        let sql = "SELECT unsent, parked, sales FROM outbox_counts";
        let mut counts = self.rows(sql, [], |row| {
            Ok(OutboxCounts {
                unsent: row.get(0)?,
                parked: row.get(1)?,
                sales: row.get(2)?,
            })
        })?;
        Ok(counts.pop().unwrap_or_default())
    }

    /// The updates and deletes of a record that are still to be sent.
    pub fn unsent_edits(&self, object: &str, sc_id: &str) -> Result<Vec<Change>> {
        let sql = format!(
            "SELECT {COLUMNS} FROM outbox WHERE id IN \
             (SELECT row FROM outbox_records WHERE record = ?1 AND moved IS NULL)"
        );
        let rows = self.rows(&sql, [sc_id], from_row)?;
        let changes = rows.into_iter().flat_map(|row| row.changes);
        Ok(changes
            .filter(|change| change.kind != ChangeKind::Create)
            .filter(|change| change.sc_id == sc_id && change.object == object)
            .collect())
    }

    /// Whether a row that moves stock was sent, and it is not known if the org saved it.
    pub fn has_stock_in_doubt(&self) -> Result<bool> {
        let sql = "SELECT id FROM outbox WHERE attempt IS NOT NULL AND parked IS NULL AND EXISTS \
                   (SELECT 1 FROM outbox_records WHERE row = id AND moved IS NOT NULL) LIMIT 1";
        Ok(self.value::<i64>(sql, [])?.is_some())
    }

    /// The sum of a stock level's movements that are still to be sent.
    pub fn unsent_stock(&self, level: &Record) -> Result<Decimal> {
        let sql = "SELECT moved FROM outbox_records WHERE record IN (?1, ?2) AND moved IS NOT NULL";
        let moves = self.rows(sql, params![level.sc_id, level.sfid], |row| {
            Ok(row.get::<_, String>(0)?.parse().unwrap_or_default())
        })?;
        Ok(moves
            .into_iter()
            .fold(Decimal::ZERO, Decimal::saturating_add))
    }
}

impl Tx<'_> {
    pub fn enqueue(&self, label: &str, changes: &[Change], now: Timestamp) -> Result<()> {
        let (now, json) = (format!("{now:.0}"), serde_json::to_string(changes)?);
        self.run(
            "INSERT INTO outbox (created_at, label, changes, is_sale) VALUES (?1, ?2, ?3, ?4)",
            params![now, label, json, is_sale(changes)],
        )?;
        self.note_records(self.sql.last_insert_rowid(), changes)
    }

    /// Adds a row of another till's outbox as it stood there.
    pub fn requeue(&self, item: &OutboxItem) -> Result<()> {
        let (json, is_sale) = (
            serde_json::to_string(&item.changes)?,
            is_sale(&item.changes),
        );
        self.run(
            "INSERT INTO outbox (created_at, label, changes, is_sale, parked, attempt) \
             VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            params![
                item.created_at,
                item.label,
                json,
                is_sale,
                item.parked,
                item.attempt
            ],
        )?;
        self.note_records(self.sql.last_insert_rowid(), &item.changes)
    }

    /// Leaves `changes` as all that the row has yet to send. With none, the row goes.
    pub fn rewrite_outbox(&self, row: i64, changes: &[Change]) -> Result<()> {
        if changes.is_empty() {
            return self
                .run("DELETE FROM outbox WHERE id = ?1", [row])
                .map(drop);
        }
        self.run(
            "UPDATE outbox SET changes = ?2, is_sale = ?3, attempt = NULL WHERE id = ?1",
            params![row, serde_json::to_string(changes)?, is_sale(changes)],
        )?;
        self.run("DELETE FROM outbox_records WHERE row = ?1", [row])?;
        self.note_records(row, changes)
    }

    pub fn set_attempt(&self, row: i64, attempt: Option<&str>) -> Result<()> {
        self.run(
            "UPDATE outbox SET attempt = ?2 WHERE id = ?1",
            params![row, attempt],
        )
        .map(drop)
    }

    /// Parks a row for `reason`, or with `None` lets it wait its turn again.
    pub fn set_parked(&self, row: i64, reason: Option<&str>) -> Result<()> {
        let sql = "UPDATE outbox SET parked = ?2, attempt = iif(?2 IS NULL, attempt, NULL) \
                   WHERE id = ?1";
        self.run(sql, params![row, reason]).map(drop)
    }

    /// Parks a row with its attempt, so that the org is asked about that before the next try.
    pub fn park_in_doubt(&self, row: i64, reason: &str) -> Result<()> {
        let sql = "UPDATE outbox SET parked = ?2 WHERE id = ?1";
        self.run(sql, params![row, reason]).map(drop)
    }

    fn note_records(&self, row: i64, changes: &[Change]) -> Result<()> {
        let sql = "INSERT INTO outbox_records VALUES (?1, ?2, ?3)";
        for change in changes {
            if change.creates(object::STOCK_MOVEMENT) {
                let movement = change.to_record();
                let level = movement.value(StockMovement::STOCK_LEVEL_ID);
                self.run(
                    sql,
                    params![
                        level,
                        row,
                        movement.value(StockMovement::QUANTITY).to_string()
                    ],
                )?;
            } else if change.kind != ChangeKind::Create {
                self.run(sql, params![change.sc_id, row, None::<&str>])?;
            }
        }
        Ok(())
    }
}
