//! Reading and writing single records, with their code and search entries kept in step.

use std::ops::RangeInclusive;

use rusqlite::params;

use crate::fields::{Field, Reference};
use crate::stored::{COLUMNS, Stored, from_row};
use crate::{Change, ChangeKind, Db, Error, Record, Result, Select, Tx, is_api_name, object};

/// Few, so that each stays prepared.
const STATEMENT_SIZES: [usize; 3] = [512, 16, 1];

fn check_names(record: &Record) -> Result<()> {
    let mut names = std::iter::once(&record.object).chain(record.fields.keys());
    match names.find(|name| !is_api_name(name)) {
        Some(name) => Err(Error::InvalidName(name.clone())),
        None => Ok(()),
    }
}

impl Db<'_> {
    /// The record of `object` whose sc_id or Salesforce Id is `id`.
    pub fn get(&self, object: &str, id: &str) -> Result<Option<Record>> {
        Ok(self
            .with_id(id)?
            .into_iter()
            .find(|record| record.object == object))
    }

    /// As [`Self::get`], where there may be no id.
    pub fn get_optional(&self, object: &str, id: Option<&str>) -> Result<Option<Record>> {
        id.map_or(Ok(None), |id| self.get(object, id))
    }

    /// The record of any object whose sc_id or Salesforce Id is `id`.
    pub fn get_any(&self, id: &str) -> Result<Option<Record>> {
        Ok(self.with_id(id)?.into_iter().next())
    }

    /// The record of `object` that `field` refers to. A dangling reference is `None`.
    pub fn parent(&self, record: &Record, field: &str, object: &str) -> Result<Option<Record>> {
        self.get_optional(object, record.text(field))
    }

    /// The records of `object` whose `field` refers to `parent`, oldest first.
    pub fn children(&self, parent: &Record, object: &str, field: &str) -> Result<Vec<Record>> {
        self.all(&Select::from(object).referring_to(field, parent))
    }

    /// The record that `field` refers to. A dangling reference is `None`.
    pub fn follow(&self, record: &Record, field: &Field<Reference>) -> Result<Option<Record>> {
        match (record.get(field), field.0.target) {
            (Some(id), None) => self.get_any(id),
            (Some(id), Some(object)) => self.get(object, id),
            (None, _) => Ok(None),
        }
    }

    /// The records whose `field` refers to `parent`, object by object and oldest first.
    pub fn referring(&self, parent: &Record, field: &Field<Reference>) -> Result<Vec<Record>> {
        let mut children = Vec::new();
        for object in field.0.objects {
            children.append(&mut self.children(parent, object, field)?);
        }
        Ok(children)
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
        let Some(Stored { row, record: old }) = self.stored(&record.object, &record.sc_id)? else {
            self.insert_all(std::slice::from_ref(record))?;
            return Ok(Some(Change::creating(record)));
        };
        check_names(record)?;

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

    /// Creates records that are known to be new, at a fraction of the cost of a [`Self::put`] each:
    /// a statement opens every index of the table, however few rows it adds.
    pub fn insert_all(&self, records: &[Record]) -> Result<()> {
        let (mut rest, mut rows) = (records, Vec::with_capacity(records.len()));
        for size in STATEMENT_SIZES {
            let batches = rest.chunks_exact(size);
            rest = batches.remainder();
            for batch in batches {
                rows.extend(self.insert_together(batch)?);
            }
        }
        // Afterwards, since each statement above makes the search index write out what it holds.
        let mut inserted = rows.into_iter().zip(records);
        inserted.try_for_each(|(row, record)| self.reindex(row, None, Some(record)))
    }

    /// Returns the rows that the records were given.
    fn insert_together(&self, records: &[Record]) -> Result<RangeInclusive<i64>> {
        let more = ", (?, ?, ?, ?)".repeat(records.len() - 1);
        let mut statement = self.sql.prepare_cached(&format!(
            "INSERT INTO records (object, sc_id, sfid, fields) VALUES (?, ?, ?, ?){more}"
        ))?;
        for (record, first) in records.iter().zip((1..).step_by(4)) {
            check_names(record)?;
            statement.raw_bind_parameter(first, &record.object)?;
            statement.raw_bind_parameter(first + 1, &record.sc_id)?;
            statement.raw_bind_parameter(first + 2, &record.sfid)?;
            statement.raw_bind_parameter(first + 3, serde_json::to_string(&record.fields)?)?;
        }
        let count = statement.raw_execute()? as i64;
        let last = self.sql.last_insert_rowid();
        Ok(last - count + 1..=last)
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
