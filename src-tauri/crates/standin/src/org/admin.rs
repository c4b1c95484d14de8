//! What an admin does to an org: records, schema and rules. None of it counts as an API call.
//!
//! Records are JSON under their API names. A record, and the parent in a reference field, is
//! named by its Id or its `s_c__sC_Id__c`.

use std::sync::Arc;
use std::time::Duration;

use serde_json::Value as Json;

use super::data::db::Record;
use super::data::input::parse_id;
use super::data::notation;
use super::data::render::ADMIN_VERSION;
use super::data::schema::{Flag, Permission, Schema};
use super::data::txn::{Rule, Txn};
use super::error::{OrgError, Result};
use super::{Breakage, Org, clock, soql};

impl Org {
    /// Returns the new record's Id. A custom price brings its standard price with it.
    pub fn insert(&self, object: &str, fields: Json) -> Result<String> {
        self.as_admin(|txn| Ok(txn.insert(txn.object(object)?, &fields)?.to_string()))
    }

    /// Inserts `[{"attributes": {"type": …}, …}]` in order, all or none.
    pub fn load(&self, records: &Json) -> Result<()> {
        self.as_admin(|txn| txn.load_records(records))
    }

    pub fn update(&self, object: &str, name: &str, fields: Json) -> Result<()> {
        self.as_admin(|txn| {
            let old = live_record(txn, object, name)?;
            txn.update(&old, txn.changes(old.object, &fields)?)
                .map(drop)
        })
    }

    /// Moves a record to the recycle bin, unless its object skips the bin.
    pub fn delete(&self, object: &str, name: &str) -> Result<()> {
        self.as_admin(|txn| txn.delete(live_record(txn, object, name)?, false))
    }

    /// Leaves no trace but in `getDeleted`.
    pub fn hard_delete(&self, object: &str, name: &str) -> Result<()> {
        self.as_admin(|txn| txn.delete(live_record(txn, object, name)?, true))
    }

    /// Takes the Id, since a key in the bin need not be unique.
    pub fn undelete(&self, object: &str, id: &str) -> Result<()> {
        self.as_admin(|txn| txn.undelete(txn.object(object)?, parse_id(id)?))
    }

    /// Stamps the admin's writes within `work` as if their transaction began this long ago.
    pub fn commit_late<T>(&self, by: Duration, work: impl FnOnce() -> T) -> T {
        self.state().admin_lag = clock::seconds(by);
        let outcome = work();
        self.state().admin_lag = 0;
        outcome
    }

    /// A live record with all its fields.
    pub fn get(&self, object: &str, name: &str) -> Result<Json> {
        self.as_admin(|txn| {
            let record = live_record(txn, object, name)?;
            Ok(txn.render_whole(record.object, &record.row))
        })
    }

    /// Every live record with all its fields, oldest first.
    pub fn records(&self, object: &str) -> Result<Vec<Json>> {
        self.as_admin(|txn| {
            let records = txn.all(txn.object(object)?);
            Ok(records
                .iter()
                .map(|record| txn.render_whole(record.object, &record.row))
                .collect())
        })
    }

    /// Every row of a query; for `COUNT()`, an Id for each.
    pub fn query(&self, text: &str) -> Result<Vec<Json>> {
        self.as_admin(|txn| {
            let soql::Selection { shape, ids } = soql::run(txn, text, false)?;
            let Some(shape) = shape else {
                return Ok(ids.iter().map(|id| id.to_string().into()).collect());
            };
            let object = &txn.schema.objects[shape.object()];
            let rows = ids.iter().filter_map(|id| txn.db.row(object, *id));
            Ok(rows
                .map(|row| txn.render(&shape, row, ADMIN_VERSION))
                .collect())
        })
    }

    /// Such as `add_object("Visit__c keyless", &["Guest__c: lookup(Contact) required"])`.
    pub fn add_object(&self, object: &str, fields: &[&str]) -> Result<()> {
        self.change_schema(|schema| {
            let place = notation::add_object(schema, object)?;
            fields
                .iter()
                .try_for_each(|field| notation::add_fields(schema, place, field))
        })
    }

    /// Such as `add_field("Product2", "Shelf__c: text(40)")`.
    pub fn add_field(&self, object: &str, field: &str) -> Result<()> {
        let place = self.as_admin(|txn| Ok(txn.object(object)?.place))?;
        self.change_schema(|schema| notation::add_fields(schema, place, field))
    }

    /// Hides a field and adds another in its place, such as `replace_field("Product2", "Family",
    /// "Range__c: text")`. The values go along where the two are of one type.
    pub fn replace_field(&self, object: &str, old: &str, new: &str) -> Result<()> {
        let (object, old) = self.as_admin(|txn| {
            let object = txn.object(object)?;
            Ok((object.place, txn.field(object, old)?.place))
        })?;
        self.change_schema(|schema| {
            let field = &mut schema.objects[object].fields[old];
            (field.name, field.permission) = (format!("Replaced_{old}__c"), Permission::Hidden);
            field.flags.retain(|flag| *flag != Flag::Required);
            notation::add_fields(schema, object, new)
        })?;
        self.as_admin(|txn| {
            let object = &txn.schema.objects[object];
            let new = object.fields.len() - 1;
            if object.fields[old].kind == object.fields[new].kind {
                for mut record in txn.all(object) {
                    record.row[new] = record.row[old].clone();
                    txn.store_unstamped(record);
                }
            }
            Ok(())
        })
    }

    /// Sets what the API's user may do with `Object` or `Object.Field`.
    pub fn permit(&self, name: &str, permission: Permission) -> Result<()> {
        let (object, field) = self.as_admin(|txn| {
            let mut names = name.splitn(2, '.');
            let object = txn.object(names.next().unwrap_or_default())?;
            let field = names
                .next()
                .map(|field| txn.field(object, field))
                .transpose()?;
            Ok((object.place, field.map(|field| field.place)))
        })?;
        self.change_schema(|schema| {
            let object = &mut schema.objects[object];
            match field {
                Some(field) => object.fields[field].permission = permission,
                None => object.permission = permission,
            }
            Ok(())
        })
    }

    /// A validation rule: the API refuses to save a record for which `rejects` holds.
    /// `rejects` runs inside the org and must not call it.
    pub fn add_rule(
        &self,
        object: &str,
        message: &str,
        rejects: impl Fn(&Json) -> bool + Send + 'static,
    ) -> Result<()> {
        let error = OrgError::new("FIELD_CUSTOM_VALIDATION_EXCEPTION", message);
        self.push_rule(object, error, Box::new(rejects))
    }

    /// As [`Self::add_rule`], but such a record breaks something and is not told why.
    pub fn break_on(
        &self,
        object: &str,
        breakage: Breakage,
        provokes: impl Fn(&Json) -> bool + Send + 'static,
    ) -> Result<()> {
        self.push_rule(object, breakage.error(), Box::new(provokes))
    }

    fn push_rule(
        &self,
        object: &str,
        error: OrgError,
        rejects: Box<dyn Fn(&Json) -> bool + Send>,
    ) -> Result<()> {
        let object = self.as_admin(|txn| Ok(txn.object(object)?.place))?;
        self.state().rules.push(Rule {
            object,
            error,
            rejects,
        });
        Ok(())
    }

    pub fn clear_rules(&self) {
        self.state().rules.clear();
    }

    pub(super) fn as_admin<T>(&self, work: impl FnOnce(&mut Txn) -> Result<T>) -> Result<T> {
        self.state().as_admin().atomically(work)
    }

    pub(super) fn change_schema(
        &self,
        change: impl FnOnce(&mut Schema) -> Result<()>,
    ) -> Result<()> {
        let mut state = self.state();
        let mut schema = Schema::clone(&state.schema);
        change(&mut schema)?;
        schema.changed_at = state.clock.now();
        state.db.fit(&schema);
        state.schema = Arc::new(schema);
        Ok(())
    }
}

fn live_record<'a>(txn: &Txn<'a>, object: &str, name: &str) -> Result<Record<'a>> {
    let object = txn.object(object)?;
    let unknown = || OrgError::new("NOT_FOUND", format!("No {} is named {name}", object.name));
    txn.load(object, txn.named(object, name).ok_or_else(unknown)?)
}
