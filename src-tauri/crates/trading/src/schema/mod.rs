//! Which fields an object has, and of what type.
//!
//! The till knows StoreConnect's fields by itself, and learns others from the org's description,
//! from Custom Data Mappings, and last from the records that it holds.

pub mod secrets;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::LazyLock;

use tillwright_refusal::Result;
use tillwright_store::fields::{self, DataMapping, EVERY_OBJECT, FieldType};
use tillwright_store::{Db, Record, Select, Test, Tx, is_api_name, object};

type Types = BTreeMap<String, FieldType>;

/// The till's own fields are left out: a template meets them only on a record that holds them.
static BUILT_IN: LazyLock<HashMap<&str, Types>> = LazyLock::new(|| {
    let mut objects = HashMap::<_, Types>::new();
    for field in fields::all().filter(|field| field.is_listed && !field.name.starts_with("tw_")) {
        for object in field
            .objects
            .iter()
            .filter(|object| !object.starts_with("tw_"))
        {
            let types = objects.entry(*object).or_default();
            types.insert(field.name.into(), field.kind);
        }
    }
    objects
});

#[derive(Clone, Debug)]
pub struct Field {
    /// As records hold it.
    pub name: String,
    pub kind: FieldType,
}

/// Remembers what it has looked up, so it lasts no longer than one view of the till.
pub struct Schema<'a> {
    db: &'a Db<'a>,
    declared: RefCell<HashMap<String, Rc<Types>>>,
    sampled: RefCell<HashMap<(String, String), Option<FieldType>>>,
}

/// Whether a store added this field, rather than Salesforce, StoreConnect or the till.
pub fn is_custom(field: &str) -> bool {
    field.ends_with("__c") && !field.starts_with("s_c__")
}

/// The API names that a template or a layout may mean by `stem`, the likeliest first.
pub fn spellings(stem: &str) -> impl Iterator<Item = String> {
    let names = [
        stem.to_owned(),
        format!("s_c__{stem}__c"),
        stem.replace('_', ""),
        format!("{stem}__c"),
    ];
    names.into_iter()
}

/// The reference fields that may lie behind a relationship of this name.
pub fn references(name: &str) -> impl Iterator<Item = String> {
    let names = match name.strip_suffix("__r") {
        Some(stem) => vec![format!("{stem}__c")],
        None => vec![
            format!("{name}id"),
            format!("{name}2id"),
            format!("s_c__{name}_id__c"),
            format!("{name}_id"),
        ],
    };
    names.into_iter()
}

impl<'a> Schema<'a> {
    pub fn new(db: &'a Db<'a>) -> Self {
        Self {
            db,
            declared: RefCell::default(),
            sampled: RefCell::default(),
        }
    }

    /// A custom object counts even before its first record.
    pub fn has_object(&self, object: &str) -> Result<bool> {
        Ok(is_api_name(object)
            && (object.ends_with("__c")
                || object.starts_with("tw_")
                || self.declared(object)?.len() > BUILT_IN[EVERY_OBJECT].len()
                || self.db.first(&Select::from(object))?.is_some()))
    }

    /// The field of this API name, in any case and with or without `data.`. A secret is no field.
    pub fn field(&self, object: &str, name: &str) -> Result<Option<Field>> {
        self.first_of(object, &[bare(name)])
    }

    /// As [`Self::field`], but as a layout may spell it: `created_date`, `slug` or `data.on_sale`.
    pub fn field_like(&self, object: &str, name: &str) -> Result<Option<Field>> {
        self.first_of(object, &spellings(&bare(name)).collect::<Vec<_>>())
    }

    fn first_of(&self, object: &str, names: &[String]) -> Result<Option<Field>> {
        let names = || {
            let names = names.iter().cloned();
            names.filter(|name| is_api_name(name) && !secrets::is_hidden(name))
        };
        let declared = self.declared(object)?;
        if let Some((kind, name)) = names().find_map(|name| Some((*declared.get(&name)?, name))) {
            return Ok(Some(Field { name, kind }));
        }
        for name in names() {
            if let Some(kind) = self.sample(object, &name)? {
                return Ok(Some(Field { name, kind }));
            }
        }
        // The till's own fields exist before any record holds them.
        let own = names().find(|name| name.starts_with("tw_") || object.starts_with("tw_"));
        Ok(own.map(|name| Field {
            name,
            kind: FieldType::Unknown,
        }))
    }

    /// The fields that are known without reading a record.
    pub fn declared(&self, object: &str) -> Result<Rc<Types>> {
        if let Some(types) = self.declared.borrow().get(object) {
            return Ok(types.clone());
        }
        let in_org: BTreeMap<String, String> =
            (self.db.meta(&format!("schema:{object}"))?).unwrap_or_default();
        let described = |name: &str| in_org.get(name).map(|kind| FieldType::named(kind));

        let mut types = Types::new();
        let mappings =
            Select::from(object::DATA_MAPPING).equal(DataMapping::OBJECT_API_NAME, object);
        for mapping in self.db.all(&mappings)? {
            let name = bare(mapping.value(DataMapping::FIELD_API_NAME));
            let mapped = mapping.get(DataMapping::DATA_TYPE).map(FieldType::named);
            let kind = described(&name).or(mapped).unwrap_or(FieldType::Unknown);
            types.insert(name, kind);
        }
        // Without a mapping, the org's custom fields do not reach the till.
        let standard = in_org.iter().filter(|(name, _)| !is_custom(name));
        types.extend(standard.map(|(name, kind)| (name.clone(), FieldType::named(kind))));
        for known in [object, EVERY_OBJECT] {
            types.extend(BUILT_IN.get(known).cloned().unwrap_or_default());
        }
        types.retain(|name, _| is_api_name(name) && !secrets::is_hidden(name));

        let types = Rc::new(types);
        let mut declared = self.declared.borrow_mut();
        Ok(declared.entry(object.into()).or_insert(types).clone())
    }

    /// The type of the first value that a record holds in this field.
    fn sample(&self, object: &str, field: &str) -> Result<Option<FieldType>> {
        let key = (object.to_owned(), field.to_owned());
        if let Some(kind) = self.sampled.borrow().get(&key) {
            return Ok(*kind);
        }
        let holding = Select::from(object).filter(field, Test::Not(Box::new(Test::Blank)));
        let record = self.db.first(&holding)?;
        let kind = match record.as_ref().and_then(|record| record.fields.get(field)) {
            Some(value) => Some(FieldType::of_value(value)),
            None => (once_held(self.db, object)?.contains(field)).then_some(FieldType::Unknown),
        };
        self.sampled.borrow_mut().insert(key, kind);
        Ok(kind)
    }
}

/// Keeps a record's fields known, so that a query still works once the last one is gone.
pub(crate) fn remember_fields(tx: &Tx, record: &Record) -> Result<()> {
    let mut names = once_held(tx, &record.object)?;
    let known = names.len();
    names.extend(record.fields.keys().cloned());
    if names.len() > known {
        tx.set_meta(&once_held_key(&record.object), &names)?;
    }
    Ok(())
}

fn once_held(db: &Db, object: &str) -> Result<BTreeSet<String>> {
    Ok(db.meta(&once_held_key(object))?.unwrap_or_default())
}

fn once_held_key(object: &str) -> String {
    format!("fields:{object}")
}

/// A field's name in lower case, without `data.`.
pub fn bare(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let stem = ["data.", "custom_data."]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix));
    stem.unwrap_or(&name).to_owned()
}
