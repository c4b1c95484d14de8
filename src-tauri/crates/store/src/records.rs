//! Reading and writing single records, with their code and search entries kept in step.

use rusqlite::{Row, params};

use crate::{Change, ChangeKind, Db, Error, Record, Result, Select, Tx, is_api_name, object};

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

impl Db<'_> {
    /// The record of `object` whose sc_id or Salesforce Id is `id`.
    pub fn get(&self, object: &str, id: &str) -> Result<Option<Record>> {
        Ok(self
            .with_id(id)?
            .into_iter()
            .find(|record| record.object == object))
    }

    /// The record of any object whose sc_id or Salesforce Id is `id`.
    pub fn get_any(&self, id: &str) -> Result<Option<Record>> {
        Ok(self.with_id(id)?.into_iter().next())
    }

    /// The record of `object` that `field` refers to. A dangling reference is `None`.
    pub fn parent(&self, record: &Record, field: &str, object: &str) -> Result<Option<Record>> {
        record
            .text(field)
            .map_or(Ok(None), |id| self.get(object, id))
    }

    /// The records of `object` whose `field` refers to `parent`, oldest first.
    pub fn children(&self, parent: &Record, object: &str, field: &str) -> Result<Vec<Record>> {
        self.all(&Select::from(object).referring_to(field, parent))
    }

    fn with_id(&self, id: &str) -> Result<Vec<Record>> {
        // A 15-character Salesforce Id is the start of the 18-character one that we hold.
        let last_sfid = if id.len() == 15 {
            format!("{id}~")
        } else {
            id.into()
        };
        let sql = format!(
            "SELECT {COLUMNS} FROM records WHERE sc_id = ?1 UNION ALL \
             SELECT {COLUMNS} FROM records WHERE sfid BETWEEN ?1 AND ?2"
        );
        self.rows(
            &sql,
            params![id, last_sfid],
            |row| Ok(from_row(row)?.record),
        )
    }

    pub(crate) fn stored(&self, object: &str, sc_id: &str) -> Result<Option<Stored>> {
        let sql = format!("SELECT {COLUMNS} FROM records WHERE sc_id = ?1 AND object = ?2");
        Ok(self.rows(&sql, [sc_id, object], from_row)?.pop())
    }
}

impl Tx<'_> {
    /// Creates or replaces a record, and returns how its fields changed, for the outbox.
    /// A known Salesforce Id is kept when `record` has none.
    pub fn put(&self, record: &Record) -> Result<Option<Change>> {
        let mut names = std::iter::once(&record.object).chain(record.fields.keys());
        if let Some(name) = names.find(|name| !is_api_name(name)) {
            return Err(Error::InvalidName(name.clone()));
        }
        let Some(Stored { row, record: old }) = self.stored(&record.object, &record.sc_id)? else {
            return self.insert(record).map(Some);
        };

        let change = Change::between(&old, record);
        let mut changed = change.iter().flat_map(|change| change.fields.keys());
        if old.sealed && changed.any(|field| !Record::is_open_field(field)) {
            return Err(Error::Sealed(old.object));
        }
        if change.is_some() || (record.sfid.is_some() && record.sfid != old.sfid) {
            self.run(
                "UPDATE records SET sfid = coalesce(?2, sfid), fields = ?3 WHERE id = ?1",
                params![row, record.sfid, serde_json::to_string(&record.fields)?],
            )?;
            self.reindex(row, Some(&old), Some(record))?;
        }
        Ok(change)
    }

    fn insert(&self, record: &Record) -> Result<Change> {
        let fields = serde_json::to_string(&record.fields)?;
        self.run(
            "INSERT INTO records (object, sc_id, sfid, fields) VALUES (?1, ?2, ?3, ?4)",
            params![record.object, record.sc_id, record.sfid, fields],
        )?;
        self.reindex(self.sql.last_insert_rowid(), None, Some(record))?;
        Ok(Change::creating(record))
    }

    /// Removes a record, and returns the change for the outbox if it was there.
    pub fn delete(&self, record: &Record) -> Result<Option<Change>> {
        let Some(Stored { row, record: old }) = self.stored(&record.object, &record.sc_id)? else {
            return Ok(None);
        };
        if old.sealed {
            return Err(Error::Sealed(old.object));
        }
        self.run("DELETE FROM records WHERE id = ?1", [row])?;
        self.reindex(row, Some(&old), None)?;
        let change = Change::new(ChangeKind::Delete, &old);
        Ok(Some(Change {
            before: old.fields,
            ..change
        }))
    }

    fn reindex(&self, row: i64, old: Option<&Record>, new: Option<&Record>) -> Result<()> {
        if old
            .or(new)
            .is_some_and(|record| record.object == object::RESOURCE)
        {
            self.revise_resources()?;
        }
        self.reindex_codes(row, old, new)?;
        self.reindex_search(row, old, new)
    }
}
