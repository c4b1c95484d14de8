//! What every record has: its ids, fields and parents, and the ways between a record and its drop.

use std::collections::BTreeSet;

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, time_of_day};
use tillwright_store::{Record, SC_ID_FIELD};
use tillwright_template::{Data, Entity};
use tillwright_trading::schema::{self, secrets};

use super::{Held, field, held_as, of_record};
use crate::{Scene, kinds};

pub(super) fn plain(record: Record) -> Data {
    held_as(kinds::PLAIN, record)
}

/// The record that a drop stands for. An empty cart has none.
pub(super) fn behind(scene: &Scene, entity: &Entity) -> Result<Option<Record>> {
    Ok(match entity.payload.downcast_ref::<Held>() {
        Some(held) => Some(held.record.clone()),
        None => (scene.db.get(&entity.object, &entity.id)?).map(secrets::withhold),
    })
}

pub(super) fn cast(scene: &Scene, entity: &Entity, drop_name: &str) -> Result<Data> {
    let wanted = match kinds::named(drop_name) {
        Some(kind) => kind.object,
        // An object that has no drop of its own goes by its name, as `ProductCategory` does.
        None if letters(&entity.object) == letters(drop_name) => &entity.object,
        None => refuse!(
            Template,
            "there is no drop named '%{drop_name}'",
            drop_name = excerpt(drop_name)
        ),
    };
    if wanted != entity.object {
        refuse!(
            Template,
            "a %{object} record is no %{drop_name}",
            object = entity.object
        );
    }
    behind(scene, entity)?.map_or(Ok(entity.clone().into()), |stored| of_record(scene, stored))
}

fn letters(name: &str) -> String {
    let stem = name.trim_start_matches("s_c__").trim_end_matches("__c");
    stem.replace('_', "").to_lowercase()
}

/// A field by its full name or its stem, in any case, or else the record that one refers to.
pub(super) fn attribute(scene: &Scene, kind: &str, record: &Record, name: &str) -> Result<Data> {
    let name = name.to_lowercase();
    Ok(match name.as_str() {
        "id" if kind == kinds::PLAIN => Data::Nil,
        "id" | "sc_id" | SC_ID_FIELD => record.sc_id.as_str().into(),
        "sfid" => sfid(record),
        "created_at" => field(record, Common::CREATED_DATE),
        "updated_at" => field(record, Common::LAST_MODIFIED_DATE),
        "data" => held_as(kinds::DATA, record.clone()),
        "custom_data" => Data::map(custom_fields(record).map(|name| (name, value(record, name)))),
        _ => match name.strip_suffix('?') {
            Some(stem) => spelt(record, stem).map(|name| record.flag(&name)).into(),
            None => match spelt(record, &name) {
                Some(name) => value(record, &name),
                None => related(scene, record, &name)?,
            },
        },
    })
}

/// Whether [`attribute`] can find this name on some record of `object`.
pub(super) fn has(scene: &Scene, object: &str, name: &str) -> Result<bool> {
    let name = name.trim_end_matches('?').to_lowercase();
    let common = [
        "id",
        "sc_id",
        "created_at",
        "updated_at",
        "data",
        "custom_data",
    ];
    let declared = scene.schema.declared(object)?;
    let is_declared = |field: String| declared.contains_key(&field);
    if common.contains(&name.as_str()) || schema::references(&name).any(is_declared) {
        return Ok(true);
    }
    let field = name.strip_suffix("__r").unwrap_or(&name);
    Ok(scene.schema.field_like(object, field)?.is_some())
}

/// A till with no org has no Salesforce Ids, and every parameter takes either id.
pub(super) fn sfid(record: &Record) -> Data {
    record.sfid.as_deref().unwrap_or(&record.sc_id).into()
}

fn spelt(record: &Record, stem: &str) -> Option<String> {
    schema::spellings(stem).find(|name| record.fields.contains_key(name))
}

fn value(record: &Record, name: &str) -> Data {
    let text = record.text(name).filter(|text| text.ends_with(".000Z"));
    match text
        .filter(|text| !text.contains('T'))
        .and_then(time_of_day)
    {
        Some(time) => time.to_string().into(),
        None => field(record, name),
    }
}

/// `account` for `accountid`, `store` for `s_c__store_id__c`, and `depot__r` for `depot__c`.
fn related(scene: &Scene, record: &Record, name: &str) -> Result<Data> {
    let id = schema::references(name).find_map(|field| record.text(&field));
    let parent = id.map_or(Ok(None), |id| scene.db.get_any(id))?;
    parent.map_or(Ok(Data::Nil), |parent| of_record(scene, parent))
}

fn custom_fields(record: &Record) -> impl Iterator<Item = &str> {
    let names = record.fields.keys().map(String::as_str);
    names.filter(|name| schema::is_custom(name))
}

/// The fields that the record's object has, even those that are empty on this one.
pub(super) fn field_names(scene: &Scene, kind: &str, record: &Record) -> Result<Vec<String>> {
    let declared = scene.schema.declared(&record.object)?;
    let names: BTreeSet<_> = declared.keys().chain(record.fields.keys()).collect();
    let shown = names
        .into_iter()
        .filter(|name| kind != kinds::DATA || schema::is_custom(name));
    Ok(shown.cloned().collect())
}
