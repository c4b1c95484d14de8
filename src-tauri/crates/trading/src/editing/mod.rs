//! Changing records of any object field by field, as a form or `record:save` does.

mod rights;
mod update;
mod values;

use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, message, refuse};
use tillwright_store::fields::{DataMapping, FieldType};
use tillwright_store::{Db, Fields, Record, Select, is_api_name, object};

pub use rights::admit_object;
pub use update::check_update;
pub use values::{read as read_value, read_flag};

use crate::schema::{self, secrets};
use crate::{Clerk, Schema, customers};

/// As many as an object can have in Salesforce.
const MAX_FIELDS: usize = 800;

/// Gives `record` these values, each read as its field's type. Names are API names in any case.
pub(crate) fn set_fields(clerk: &Clerk, record: &mut Record, given: &Fields) -> Result<()> {
    let types = Schema::new(clerk.tx).declared(&record.object)?;
    for (name, value) in given {
        let field = schema::bare(name);
        if !is_api_name(&field) {
            refuse!(
                InvalidParam,
                "“%{name}” is not the name of a field.",
                name = excerpt(name)
            );
        }
        rights::admit_field(&field)?;
        let kind = types.get(&field).copied().unwrap_or(FieldType::Unknown);
        let before = record.fields.get(&field).cloned();
        record.set(&field, values::read(clerk.shop, &field, kind, value)?);
        if record.fields.get(&field) != before.as_ref() {
            refuse_if_read_only(clerk, &record.object, &field)?;
        }
    }
    if record.fields.len() > MAX_FIELDS {
        refuse!(
            LimitReached,
            "A record has at most %{most} fields.",
            most = MAX_FIELDS
        );
    }
    Ok(())
}

/// Whether a form may offer to change this field.
pub fn is_writable(db: &Db, object: &str, field: &str) -> Result<bool> {
    Ok(is_api_name(field)
        && rights::admit_field(field).is_ok()
        && !is_read_only(db, object, field)?)
}

fn is_read_only(db: &Db, object: &str, field: &str) -> Result<bool> {
    let read_only = Select::from(object::DATA_MAPPING)
        .equal(DataMapping::OBJECT_API_NAME, object)
        .equal(DataMapping::FIELD_API_NAME, field)
        .equal(DataMapping::ACCESS_LEVEL, "read");
    Ok(schema::is_custom(field) && db.first(&read_only)?.is_some())
}

/// The org would never hear of such a change, and the next sync would undo it.
fn refuse_if_read_only(clerk: &Clerk, object: &str, field: &str) -> Result<()> {
    if is_read_only(clerk.tx, object, field)? {
        refuse!(
            Forbidden,
            "“%{field}” is read-only. Set its Custom Data Mapping to read_write."
        );
    }
    Ok(())
}

/// Saves `given` into `old`, which may be new, as far as the user's rights go.
pub fn save(clerk: &mut Clerk, old: &Record, given: &Fields) -> Result<()> {
    admit_object(&old.object)?;
    let mut record = old.clone();
    set_fields(clerk, &mut record, given)?;
    if secrets::is_secret_variable(old) && !secrets::is_secret_variable(&record) {
        refuse!(
            Forbidden,
            "That key would let templates read the variable's secret."
        );
    }
    approve(clerk, old, Some(&record))?;
    schema::remember_fields(clerk.tx, old)?;
    schema::remember_fields(clerk.tx, &record)?;
    if record.object == object::CONTACT {
        return customers::save(clerk, &mut record);
    }
    clerk.label = Some(format!("Saved {}", title(&record)));
    clerk.save(&record)
}

pub fn delete(clerk: &mut Clerk, record: &Record) -> Result<()> {
    admit_object(&record.object)?;
    rights::admit_deletion(clerk.shop, record)?;
    approve(clerk, record, None)?;
    schema::remember_fields(clerk.tx, record)?;
    clerk.label = Some(format!("Deleted {}", title(record)));
    clerk.delete(record)
}

/// A change that takes a manager goes in the journal: without its values, which may be secret.
fn approve(clerk: &mut Clerk, old: &Record, new: Option<&Record>) -> Result<()> {
    if !rights::needs_manager(old, new) {
        return Ok(());
    }
    let title = title(new.unwrap_or(old));
    let (what, kind) = match new {
        Some(_) => (message!("Changing %{name}", name = title), "record_saved"),
        None => (message!("Deleting %{name}", name = title), "record_deleted"),
    };
    clerk.require_approval(what)?;
    let details = json!({"object": old.object, "sc_id": old.sc_id, "name": title});
    clerk.journal(kind, details, &[])
}

fn title(record: &Record) -> String {
    match record.display_name() {
        "" => "a record".into(),
        name => format!("“{}”", excerpt(name)),
    }
}
