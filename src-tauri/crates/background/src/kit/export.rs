//! The till's layouts, menus, views, templates and resources as the files of a kit.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use tillwright_refusal::Result;
use tillwright_store::fields::{ActionItem, Common, Resource};
use tillwright_store::{Db, Record, SC_ID_FIELD, Select, object};

use super::folder::Kit;
use super::part::{self, INDEX, Part, RECORDS, TEXTS};

const PARENTS: [&str; 3] = [
    ActionItem::PARENT_POS_ACTION_GROUP_ID.name(),
    ActionItem::PARENT_ACTION_GROUP_ID.name(),
    Common::POS_LAYOUT_ID.name(),
];
/// They differ from one sync to the next, and would only clutter a diff.
const STAMPS: [&str; 3] = [
    Common::CREATED_DATE.name(),
    Common::LAST_MODIFIED_DATE.name(),
    Common::SYSTEM_MODSTAMP.name(),
];

impl Kit {
    pub fn of_till(db: &Db) -> Result<Self> {
        let mut kit = Self::default();
        add_resources(db, &mut kit)?;
        add_texts(db, &mut kit)?;
        add_records(db, &mut kit)?;
        Ok(kit)
    }
}

fn fields_of(record: &Record) -> Value {
    let mut fields = record.fields.clone();
    fields.retain(|field, _| !STAMPS.contains(&field.as_str()));
    fields.insert(SC_ID_FIELD.into(), record.sc_id.as_str().into());
    // Other records may refer to this one by it.
    fields.extend(record.sfid.as_deref().map(|id| ("id".into(), id.into())));
    fields.into()
}

fn pretty(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

/// A path of its own for a record of this name, whatever the name holds.
fn free_path(kit: &Kit, folder: &str, name: &str, ending: &str) -> String {
    let plain: String = (name.chars().take(40))
        .map(|letter| {
            if letter.is_alphanumeric() {
                letter
            } else {
                '_'
            }
        })
        .collect();
    let numbered = (2..).map(|number| format!("{plain}_{number}"));
    let names = [name.to_owned(), plain.clone()].into_iter().chain(numbered);
    let mut paths = names.map(|name| format!("{folder}/{name}{ending}"));
    let is_free = |path: &String| {
        kit.files
            .keys()
            .all(|its| its.to_lowercase() != path.to_lowercase())
    };
    paths
        .find(|path| part::is_portable(path) && is_free(path))
        .unwrap_or_default()
}

fn add_resources(db: &Db, kit: &mut Kit) -> Result<()> {
    for record in db.all(&Select::from(object::RESOURCE))? {
        let key = record.value(Resource::KEY);
        // Any other key is a storefront's, which a till has no use for.
        if let Ok(Part::Resource) = Part::at(key) {
            let content = record.value(Common::CONTENT);
            kit.files
                .entry(key.into())
                .or_insert_with(|| content.into());
        }
    }
    Ok(())
}

fn add_texts(db: &Db, kit: &mut Kit) -> Result<()> {
    let mut index = BTreeMap::new();
    for texts in &TEXTS {
        for mut record in db.all(&Select::from(texts.object))? {
            let name = record.text(texts.named_by).unwrap_or(&record.sc_id);
            let path = free_path(kit, texts.folder, name, texts.ending);
            let text = record.text(texts.content).unwrap_or_default();
            kit.files.insert(path.clone(), text.into());
            record.fields.remove(texts.content);
            index.insert(path, fields_of(&record));
        }
    }
    if !index.is_empty() {
        kit.files.insert(INDEX.into(), pretty(&index)?);
    }
    Ok(())
}

/// A file for each layout and group with what belongs to it, and one for all that is left.
fn add_records(db: &Db, kit: &mut Kit) -> Result<()> {
    for (folder, objects) in RECORDS {
        let mut left = Vec::new();
        for object in objects {
            left.extend(db.all(&Select::from(*object))?);
        }
        let mut add = |name: &str, records: Vec<Record>| -> Result<()> {
            let item = |record: &Record| {
                let mut item = fields_of(record);
                item["attributes"] = json!({"type": record.object});
                item
            };
            let items: Vec<_> = records.iter().map(item).collect();
            let path = free_path(kit, folder, name, ".json");
            kit.files.insert(path, pretty(&items)?);
            Ok(())
        };
        let heads_a_file = |record: &mut Record| objects.len() > 1 && record.object == objects[0];
        for head in Vec::from_iter(left.extract_if(.., heads_a_file)) {
            let belongs =
                |record: &mut Record| PARENTS.iter().any(|field| record.refers_to(field, &head));
            let records = [head.clone()]
                .into_iter()
                .chain(left.extract_if(.., belongs));
            let name = head.get(Common::IDENTIFIER).or(head.get(Common::NAME));
            add(name.unwrap_or(&head.sc_id), records.collect())?;
        }
        if !left.is_empty() {
            add(if objects.len() > 1 { "others" } else { folder }, left)?;
        }
    }
    Ok(())
}
