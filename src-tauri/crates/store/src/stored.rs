//! A record as a row of the `records` table.

use rusqlite::Row;

use crate::{Error, Record, Result};

pub(crate) const COLUMNS: &str = "records.id, object, sc_id, sfid, sealed_by, fields";

/// A record with the row that holds it.
pub(crate) struct Stored {
    pub row: i64,
    pub record: Record,
}

pub(crate) fn from_row(row: &Row) -> Result<Stored> {
    let fields = row
        .get_ref(5)?
        .as_str()
        .map_err(|error| Error::Damaged(error.to_string()))?;
    let record = Record {
        object: row.get(1)?,
        sc_id: row.get(2)?,
        sfid: row.get(3)?,
        sealed: row.get::<_, Option<i64>>(4)?.is_some(),
        fields: serde_json::from_str(fields)?,
    };
    Ok(Stored {
        row: row.get(0)?,
        record,
    })
}
