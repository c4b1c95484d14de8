//! Saving and deleting records of any object.

use serde_json::Value;
use tillwright_drawing::kinds;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Fields, Record, SC_ID_FIELD, is_api_name};
use tillwright_trading::{Schema, editing};

use super::{Action, Args, Ctx, Kind, Param};

/// Other names for `record_sc_id`, which a form that posts a record's fields may use.
const ID_NAMES: [&str; 5] = [SC_ID_FIELD, "sc_id", "id", "sfid", "record_id"];
const MAX_ID_LENGTH: usize = 36;

const OBJECT: Param = Param::optional(
    "object_name",
    Kind::Text,
    "The object's API name; needed unless the action starts from the record",
);

pub(super) const ACTIONS: &[Action] = &[
    Action::new("record:save", "Create or change a record", save)
        .params(&[
            OBJECT,
            Param::optional(
                "record_sc_id",
                Kind::Id,
                "The record to change or create, also as `s_c__sc_id__c`; without it, a new one",
            ),
        ])
        .extra_params("Each is the value of the field of that name; an empty one clears it")
        .context(&["record_sc_id", "record_id", "object_name"]),
    Action::new("record:delete", "Delete a record", delete)
        .params(&[
            OBJECT,
            Param::required("record_sc_id", Kind::Id, "The record"),
        ])
        .context(&["record_sc_id", "object_name"]),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (ids, fields): (Fields, Fields) = (args.extra.clone().into_iter())
        .partition(|(name, _)| ID_NAMES.contains(&name.to_lowercase().as_str()));
    let ids = ids.values().map(|id| match id {
        Value::Number(digits) => digits.as_str(),
        other => other.as_str().unwrap_or_default().trim(),
    });
    let id = (args.text("record_sc_id").into_iter().chain(ids)).find(|id| !id.is_empty());

    let record = match (object(ctx, args)?, id) {
        (Some(object), None) => ctx.new_record(&object),
        (Some(object), Some(id)) => existing_or_new(ctx, &object, id)?,
        (None, id) => of_any_object(ctx, id.or(ctx.record))?,
    };
    editing::save(ctx, &record, &fields)?;
    ctx.pass("record_id", &*record.sc_id);
    pass(ctx, record);
    Ok(())
}

fn delete(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let id = args.require("record_sc_id")?;
    let record = match object(ctx, args)? {
        Some(object) => ctx.find(&object, id, "record")?,
        None => of_any_object(ctx, Some(id))?,
    };
    editing::delete(ctx, &record)?;
    pass(ctx, record);
    Ok(())
}

fn pass(ctx: &mut Ctx, record: Record) {
    ctx.pass("record_sc_id", record.sc_id);
    ctx.pass("object_name", record.object);
}

fn object(ctx: &Ctx, args: &Args) -> Result<Option<String>> {
    let Some(given) = args.text("object_name") else {
        return Ok(None);
    };
    let object = kinds::object_name(given);
    editing::admit_object(&object)?;
    if !is_api_name(&object) || !Schema::new(ctx.tx).has_object(&object)? {
        refuse!(
            InvalidParam,
            "There is no object “%{name}”. A custom object's name ends in __c.",
            name = excerpt(given)
        );
    }
    Ok(Some(object))
}

/// The record that the action started from, which alone may go without its object's name.
fn of_any_object(ctx: &Ctx, id: Option<&str>) -> Result<Record> {
    let Some(id) = id.filter(|id| ctx.record == Some(id)) else {
        refuse!(InvalidParam, "“object_name” is needed.");
    };
    ctx.scene().record(id)
}

fn existing_or_new(ctx: &Ctx, object: &str, id: &str) -> Result<Record> {
    if let Some(record) = ctx.tx.get(object, id)? {
        return Ok(record);
    }
    // An id is looked up across all objects, so a second record with it could pass for the first.
    if ctx.tx.get_any(id)?.is_some() {
        refuse!(
            InvalidParam,
            "“%{id}” is the id of a record of another object.",
            id = excerpt(id)
        );
    }
    if id.len() > MAX_ID_LENGTH {
        refuse!(
            InvalidParam,
            "An id has at most %{most} characters.",
            most = MAX_ID_LENGTH
        );
    }
    let mut record = ctx.new_record(object);
    record.sc_id = id.into();
    Ok(record)
}
