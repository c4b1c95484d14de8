//! The append-only journal. Each entry's hash covers the one before, and the records it seals.

use std::ops::Range;

use jiff::Timestamp;
use rusqlite::params;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::{Db, Record, Result, Tx};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JournalEntry {
    pub at: Timestamp,
    /// What happened, such as `sale` or `shift_close`.
    pub kind: String,
    /// The sc_id of the user who asked, and of the manager who approved.
    pub user: Option<String>,
    pub approver: Option<String>,
    pub details: Value,
}

/// What is left empty matches every entry.
#[derive(Clone, Copy, Debug, Default)]
pub struct JournalSearch<'a> {
    pub kinds: &'a [&'a str],
    /// The sc_id of whoever asked or approved.
    pub person: Option<&'a str>,
    pub before: Option<Timestamp>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Body {
    pub entry: JournalEntry,
    pub seals: Vec<Seal>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Seal {
    pub object: String,
    pub sc_id: String,
    pub digest: String,
}

fn sha256_hex(parts: &[&str]) -> String {
    let digest = parts
        .iter()
        .fold(Sha256::new(), |hasher, part| hasher.chain_update(part));
    digest
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

pub(crate) fn chain_hash(previous: &str, body: &str) -> String {
    sha256_hex(&[previous, body])
}

/// A digest of every field that may not change.
pub(crate) fn digest(record: &Record) -> Result<String> {
    let mut fields: Vec<_> = record
        .fields
        .iter()
        .filter(|(name, _)| !Record::is_open_field(name))
        .collect();
    fields.sort_by_key(|(name, _)| *name);
    Ok(sha256_hex(&[&serde_json::to_string(&fields)?]))
}

/// Without its `Z`, a whole second sorts before its own fractions.
fn as_bound(time: Timestamp) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%S").to_string()
}

fn read_entry(row: &rusqlite::Row) -> Result<JournalEntry> {
    Ok(serde_json::from_str::<Body>(&row.get::<_, String>(0)?)?.entry)
}

impl Db<'_> {
    /// Up to `limit` entries, newest first.
    pub fn journal(&self, limit: u32) -> Result<Vec<JournalEntry>> {
        self.search_journal(&JournalSearch::default(), limit)
    }

    /// Up to `limit` entries that match, newest first.
    pub fn search_journal(&self, search: &JournalSearch, limit: u32) -> Result<Vec<JournalEntry>> {
        let kinds = serde_json::to_string(search.kinds)?;
        self.rows(
            "SELECT body FROM journal \
             WHERE (?1 = '[]' OR body ->> '$.entry.kind' IN (SELECT value FROM json_each(?1))) \
             AND (?2 IS NULL OR ?2 IN (body ->> '$.entry.user', body ->> '$.entry.approver')) \
             AND (?3 IS NULL OR body ->> '$.entry.at' < ?3) \
             ORDER BY seq DESC LIMIT ?4",
            params![kinds, search.person, search.before.map(as_bound), limit],
            read_entry,
        )
    }

    /// Every entry of one kind within these whole seconds.
    pub fn journal_of_kind(
        &self,
        kind: &str,
        times: Range<Timestamp>,
    ) -> Result<Vec<JournalEntry>> {
        let (start, end) = (as_bound(times.start), as_bound(times.end));
        self.rows(
            "SELECT body FROM journal WHERE json_valid(body) AND body ->> '$.entry.kind' = ?1 \
             AND body ->> '$.entry.at' >= ?2 AND body ->> '$.entry.at' < ?3",
            [kind, &start, &end],
            read_entry,
        )
    }
}

impl Tx<'_> {
    /// Appends an entry and seals `records`, which have been saved as they are to stay.
    pub fn append_journal(&self, entry: JournalEntry, records: &[Record]) -> Result<()> {
        let seal = |record: &Record| {
            let (object, sc_id) = (record.object.clone(), record.sc_id.clone());
            Ok(Seal {
                object,
                sc_id,
                digest: digest(record)?,
            })
        };
        let seals = records.iter().map(seal).collect::<Result<_>>()?;
        let body = serde_json::to_string(&Body { entry, seals })?;
        let previous: Option<String> =
            self.value("SELECT hash FROM journal ORDER BY seq DESC LIMIT 1", [])?;
        let hash = chain_hash(previous.as_deref().unwrap_or_default(), &body);
        self.run(
            "INSERT INTO journal (body, hash) VALUES (?1, ?2)",
            [&body, &hash],
        )?;

        let seq = self.sql.last_insert_rowid();
        for record in records {
            let sql = "UPDATE records SET sealed_by = ?1 WHERE sc_id = ?2 AND object = ?3";
            self.run(sql, params![seq, record.sc_id, record.object])?;
        }
        Ok(())
    }
}
