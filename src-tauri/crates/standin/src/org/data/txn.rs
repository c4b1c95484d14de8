//! One caller's view of the records, and the path that every create and update takes.

use serde_json::Value as Json;

use super::db::{Db, Record, Savepoint, is_live};
use super::id::Id;
use super::schema::{CREATED, Field, Flag, ID, KEY, MODIFIED, Object, Permission, STAMP, Schema};
use super::value::Value;
use crate::org::clock::Seconds;
use crate::org::error::{OrgError, Result};
use crate::org::settings::Settings;

/// The fields that a write names, with their new values.
pub type Changes<'a> = Vec<(&'a Field, Value)>;

/// An admin's validation rule, or a fault that certain records always provoke.
pub struct Rule {
    pub object: usize,
    pub error: OrgError,
    pub rejects: Box<dyn Fn(&Json) -> bool + Send>,
}

pub struct Txn<'a> {
    pub db: &'a mut Db,
    pub schema: &'a Schema,
    pub settings: &'a Settings,
    pub rules: &'a [Rule],
    pub now: Seconds,
    /// What writes are stamped with: behind `now` in a late commit.
    pub stamp: Seconds,
    /// An admin is not bound by permissions or rules, and may name a parent by its key.
    pub admin: bool,
    /// The next write finds its row locked.
    pub row_locked: bool,
    pub allow_duplicates: bool,
}

impl<'a> Txn<'a> {
    pub fn new(db: &'a mut Db, schema: &'a Schema, settings: &'a Settings, now: Seconds) -> Self {
        db.commit();
        let (admin, row_locked, allow_duplicates) = (true, false, false);
        Self {
            db,
            schema,
            settings,
            rules: &[],
            now,
            stamp: now,
            admin,
            row_locked,
            allow_duplicates,
        }
    }

    pub fn sees(&self, permission: Permission) -> bool {
        self.admin || permission != Permission::Hidden
    }

    pub fn object(&self, name: &str) -> Result<&'a Object> {
        self.schema
            .object(name)
            .filter(|object| self.sees(object.permission))
            .ok_or_else(|| {
                OrgError::new(
                    "INVALID_TYPE",
                    format!("sObject type '{name}' is not supported."),
                )
            })
    }

    pub fn field(&self, object: &'a Object, name: &str) -> Result<&'a Field> {
        object
            .field(name)
            .filter(|field| self.sees(field.permission))
            .ok_or_else(|| {
                let message = format!("No such column '{name}' on sobject of type {}", object.name);
                OrgError::unreadable("INVALID_FIELD", message)
            })
    }

    /// The reference field with this relationship name, and the object it points at.
    pub fn relationship(&self, object: &'a Object, name: &str) -> Option<(&'a Field, &'a Object)> {
        let mut fields = object
            .fields
            .iter()
            .filter(|field| self.sees(field.permission));
        let field = fields.find(|f| {
            f.relationship()
                .is_some_and(|r| r.eq_ignore_ascii_case(name))
        })?;
        Some((
            field,
            self.schema
                .target(field)
                .filter(|target| self.sees(target.permission))?,
        ))
    }

    pub fn load(&self, object: &'a Object, id: Id) -> Result<Record<'a>> {
        let record = self
            .db
            .row(object, id)
            .and_then(|row| Record::copy(object, row));
        let record = record.ok_or_else(OrgError::not_found)?;
        if is_live(&record.row) {
            Ok(record)
        } else {
            Err(deleted().status(404))
        }
    }

    /// The live records whose Id or indexed field has this value.
    pub fn find(&self, object: &'a Object, field: &Field, value: &Value) -> Vec<Record<'a>> {
        let rows = self
            .db
            .matching(object, field.place, value)
            .filter(|row| is_live(row));
        rows.filter_map(|row| Record::copy(object, row)).collect()
    }

    /// Every live record, oldest first.
    pub fn all(&self, object: &'a Object) -> Vec<Record<'a>> {
        let rows = self.db.rows_from(object, 0).filter(|row| is_live(row));
        rows.filter_map(|row| Record::copy(object, row)).collect()
    }

    pub fn find_by(&self, object: &str, field: &str, value: &Value) -> Vec<Record<'a>> {
        let object = self.schema.object(object);
        let found = object.and_then(|object| Some(self.find(object, object.field(field)?, value)));
        found.unwrap_or_default()
    }

    /// The Id of the record that an admin names by key or by Id.
    pub fn named(&self, object: &'a Object, name: &str) -> Option<Id> {
        let by_key = self.find_by(&object.name, KEY, &name.into());
        by_key
            .first()
            .map(|record| record.id)
            .or_else(|| Id::parse(name))
    }

    pub fn roll_back(&mut self, to: Savepoint) {
        self.db.roll_back(self.schema, to);
    }

    pub fn atomically<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.db.savepoint();
        work(self).inspect_err(|_| self.roll_back(start))
    }

    pub fn create(&mut self, object: &'a Object, changes: Changes<'a>) -> Result<Id> {
        self.begin_write(object)?;
        self.check_access(&changes, |field, _| field.is_createable())?;
        self.save(None, self.blank(object), changes)
    }

    pub fn update(&mut self, old: &Record<'a>, changes: Changes<'a>) -> Result<Id> {
        self.begin_write(old.object)?;
        let lenient = !self.settings.refuse_unchanged_create_only;
        self.check_access(&changes, |field, value| {
            field.is_updateable()
                || (lenient && field.is_createable() && old.row[field.place] == *value)
        })?;
        self.save(Some(old), old.clone(), changes)
    }

    /// Returns the record's Id and whether it is new.
    pub fn upsert(
        &mut self,
        object: &'a Object,
        (field, key): (&'a Field, Value),
        mut changes: Changes<'a>,
    ) -> Result<(Id, bool)> {
        match self.find(object, field, &key).as_slice() {
            [] if field.place == ID => Err(OrgError::not_found()),
            [] => {
                let binned = self.db.matching(object, field.place, &key).next().is_some();
                if binned && !self.settings.upsert_ignores_bin {
                    return Err(deleted());
                }
                changes.push((field, key));
                Ok((self.create(object, changes)?, true))
            }
            [old] => Ok((self.update(old, changes)?, false)),
            _ => Err(ambiguous(field)),
        }
    }

    /// A record that is not stored yet. Store it before asking for another of its object.
    pub fn blank(&self, object: &'a Object) -> Record<'a> {
        let mut record = Record {
            object,
            id: self.db.next_id(object),
            row: object.blank_row(),
        };
        record.row[ID] = record.id.into();
        record.row[CREATED] = Value::Time(self.stamp);
        record
    }

    /// Stamps and stores a record, with no checks.
    pub fn store(&mut self, mut record: Record<'a>) {
        let stamp = Value::Time(self.stamp).max(record.row[STAMP].clone());
        record.row[MODIFIED] = stamp.clone();
        record.row[STAMP] = stamp;
        self.store_unstamped(record);
    }

    pub fn store_unstamped(&mut self, record: Record<'a>) {
        self.db.put(record.object, record.id, Some(record.row));
    }

    pub(super) fn begin_write(&mut self, object: &Object) -> Result<()> {
        if !self.admin && object.permission != Permission::Edit {
            let message = format!("insufficient access rights on {}", object.name);
            return Err(OrgError::new("INSUFFICIENT_ACCESS_OR_READONLY", message));
        }
        if !self.admin && self.settings.in_maintenance {
            let code = "INSERT_UPDATE_DELETE_NOT_ALLOWED_DURING_MAINTENANCE";
            return Err(OrgError::new(
                code,
                "Updates can't be made during maintenance",
            ));
        }
        if std::mem::take(&mut self.row_locked) {
            let message = "unable to obtain exclusive access to this record";
            return Err(
                OrgError::new("UNABLE_TO_LOCK_ROW", message).status(self.settings.row_lock_status)
            );
        }
        Ok(())
    }

    fn check_access(&self, changes: &Changes, may: impl Fn(&Field, &Value) -> bool) -> Result<()> {
        let refused = changes
            .iter()
            .filter(|(field, value)| field.place <= STAMP || !(self.admin || may(field, value)));
        let refused = refused.map(|(field, _)| *field);
        refuse_fields(
            "INVALID_FIELD_FOR_INSERT_UPDATE",
            "Unable to create/update fields",
            refused,
        )
    }

    fn save(
        &mut self,
        old: Option<&Record<'a>>,
        mut new: Record<'a>,
        changes: Changes,
    ) -> Result<Id> {
        for (field, value) in changes {
            new.row[field.place] = value;
        }
        if old.is_none() {
            self.apply_record_type(&mut new)?;
        }
        let required = new
            .object
            .fields
            .iter()
            .filter(|field| field.is(Flag::Required));
        let missing = required.filter(|field| new.row[field.place].is_null());
        refuse_fields(
            "REQUIRED_FIELD_MISSING",
            "Required fields are missing",
            missing,
        )?;
        self.check_unique(&new)?;
        self.atomically(|txn| {
            txn.run_triggers(old, &mut new)?;
            txn.check_rules(&new)?;
            let id = new.id;
            txn.store(new);
            Ok(id)
        })
    }

    pub(super) fn check_unique(&self, new: &Record<'a>) -> Result<()> {
        for field in new
            .object
            .fields
            .iter()
            .filter(|field| field.is(Flag::Unique))
        {
            let holders = self.find(new.object, field, &new.row[field.place]);
            if let Some(other) = holders.iter().find(|other| other.id != new.id) {
                let message = format!(
                    "duplicate value found: {} duplicates value on record with id: {}",
                    field.name, other.id
                );
                return Err(OrgError::new("DUPLICATE_VALUE", message));
            }
        }
        Ok(())
    }

    fn check_rules(&self, new: &Record<'a>) -> Result<()> {
        let mut rules = self
            .rules
            .iter()
            .filter(|rule| rule.object == new.object.place);
        match rules.find(|rule| (rule.rejects)(&self.render_whole(new.object, &new.row))) {
            Some(rule) => Err(rule.error.clone()),
            None => Ok(()),
        }
    }
}

pub fn deleted() -> OrgError {
    OrgError::new("ENTITY_IS_DELETED", "entity is deleted")
}

pub fn ambiguous(field: &Field) -> OrgError {
    let message = format!(
        "{}: more than one record found for external id field",
        field.name
    );
    OrgError::new("DUPLICATE_EXTERNAL_ID", message).on(&field.name)
}

/// An error that names the fields, unless there are none.
fn refuse_fields<'f>(
    code: &'static str,
    problem: &str,
    fields: impl Iterator<Item = &'f Field>,
) -> Result<()> {
    let fields: Vec<_> = fields.map(|field| field.name.clone()).collect();
    if fields.is_empty() {
        return Ok(());
    }
    let error = OrgError::new(code, format!("{problem}: [{}]", fields.join(", ")));
    Err(OrgError { fields, ..error })
}
