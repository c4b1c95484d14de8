//! What is wanted, set against what the org has: the objects and fields that really sync.

mod narrow;
mod places;

use std::collections::BTreeMap;
use std::sync::Arc;

use tillwright_store::fields::{Register, User};
use tillwright_store::{Db, SC_ID_FIELD, is_api_name, object};

pub(crate) use self::narrow::SALE_OBJECTS;
pub(crate) use self::places::{COMPLETED, SCOPING, note_shared_products};
use crate::mapping::{Mapped, Mapping};
use crate::names::{Names, lacks_field, lacks_object};
use crate::rest::soql;
use crate::schema::{Described, Field, RecordType, Schema};
use crate::wanted::Wanted;
use crate::{Result, types};

pub(crate) const STAMP: &str = "SystemModstamp";
pub(crate) const DELETED: &str = "IsDeleted";
pub(crate) const RECORD_TYPE: &str = "recordtypeid";
pub(crate) const PIN: &str = User::PIN.name();

pub(crate) struct Plan {
    pub mapping: Arc<Mapping>,
    pub entities: Vec<Entity>,
}

pub(crate) struct Entity {
    pub local: String,
    pub label: String,
    pub mapped: Mapped,
    /// Its name in the org.
    pub name: String,
    /// The field that holds a record's sc_id, where the org has one.
    pub key: Option<Field>,
    pub columns: Vec<Column>,
    /// Further ones, which a pull leaves out.
    pub sent_columns: Vec<Column>,
    /// What new records become, where the object has record types.
    pub record_type: Option<RecordType>,
    pub has_bin: bool,
    pub scope: Option<String>,
    /// See [`Self::scope_from`]. Empty unless the till holds only its outlet's sales.
    pub recent: Vec<String>,
    /// Why it cannot sync at all.
    pub trouble: Option<String>,
    /// The mapped fields that the org lacks or has with another type, and why.
    pub unreadable: BTreeMap<String, String>,
    /// The lookups that were found by what they point at.
    pub found: Vec<String>,
}

pub(crate) struct Column {
    pub local: String,
    pub field: Field,
    pub required: bool,
    /// Whether the mapping lets the till write it; the org may still not.
    pub writable: bool,
    /// The org's picklist value for a local one.
    pub values: BTreeMap<String, String>,
}

/// The outlet's pairing secret stays in the org, whatever names it.
pub(crate) fn is_secret(field: &str) -> bool {
    field.eq_ignore_ascii_case(Register::REGISTER_CODE.name())
}

impl Plan {
    pub fn new(db: &Db, mapping: Arc<Mapping>, wanted: &[Wanted], schema: &Schema) -> Result<Self> {
        let mut places = Vec::new();
        if let Some(own) = db.identity()? {
            for (name, object, id) in [
                ("store", object::STORE, own.store),
                ("outlet", object::OUTLET, own.outlet),
                ("register", object::REGISTER, own.register),
            ] {
                let sfid = db.get(object, &id)?.and_then(|record| record.sfid);
                places.push((name, soql::quote(&sfid.unwrap_or(id))));
            }
        }
        let names = Names {
            all: wanted,
            schema,
        };
        let key = &mapping.settings.key;
        let entities = (wanted.iter()).map(|wanted| Entity::new(wanted, names, key, &places));
        let mut entities: Vec<_> = entities.collect();
        narrow::narrow(db, &mapping, (names, &places), &mut entities)?;
        Ok(Self { mapping, entities })
    }

    pub fn entity(&self, local: &str) -> Option<&Entity> {
        self.entities.iter().find(|entity| entity.local == local)
    }

    /// The local name of the object that a reference field points at.
    pub fn target(&self, column: &Column) -> Option<String> {
        let name = column.field.target.as_ref()?;
        let entity = self.entities.iter().find(|entity| entity.name == *name);
        Some(entity.map_or_else(|| name.to_ascii_lowercase(), |entity| entity.local.clone()))
    }
}

fn bracketed(filled: String) -> Option<String> {
    // Brackets only where needed: SOQL wants a semi-join at the top level.
    let has_or = filled
        .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .any(|word| word.eq_ignore_ascii_case("or"));
    (!filled.is_empty()).then(|| {
        if has_or {
            format!("({filled})")
        } else {
            filled
        }
    })
}

impl Entity {
    fn new(wanted: &Wanted, names: Names, key: &str, places: &[(&str, String)]) -> Self {
        let (mapped, described) = (&wanted.mapped, names.described(wanted));
        let missing = Described::default();
        let org = described.unwrap_or(&missing);
        let name = described.map_or(mapped.org_name(&wanted.local), |org| &org.name);
        let lacking = (mapped.required.iter())
            .map(|field| mapped.org_field(field))
            .chain([STAMP])
            .find(|field| !field.is_empty() && org.field(field).is_none());
        let scope = names.fill(mapped.scope.as_deref().unwrap_or_default().trim(), places);
        let record_type = org.record_type(mapped.record_type.as_deref());
        let typed = mapped.record_type.as_ref().map(|_| RECORD_TYPE.to_owned());
        let sent = mapped.send_only.iter().chain(&typed).filter_map(|local| {
            Some(Column::new(
                mapped,
                local,
                org.field(mapped.org_field(local))?,
                true,
            ))
        });
        let trouble = match (described, lacking) {
            (None, _) => Some(lacks_object(name)),
            (_, Some(field)) => Some(lacks_field(name, field)),
            _ => scope.clone().err().or(record_type.clone().err()),
        };
        let mut entity = Self {
            label: (mapped.label.clone())
                .or_else(|| described.map(|org| org.label.clone()))
                .unwrap_or_else(|| name.into()),
            name: name.into(),
            key: org.field(key).cloned(),
            columns: columns(wanted, org, key),
            sent_columns: sent.collect(),
            record_type: record_type.ok().flatten().cloned(),
            has_bin: org.field(DELETED).is_some(),
            scope: scope.ok().and_then(bracketed),
            recent: Vec::new(),
            trouble,
            unreadable: types::unreadable(wanted, org, names),
            found: wanted.found.clone(),
            local: wanted.local.clone(),
            mapped: mapped.clone(),
        };
        entity.add_parents_fields(names);
        entity
    }

    fn add_parents_fields(&mut self, names: Names) {
        for (local, path) in &self.mapped.through {
            match names.field(&self.local, path) {
                _ if path.is_empty() => {}
                Ok(field) => self
                    .columns
                    .push(Column::new(&self.mapped, local, &field, false)),
                Err(cause) => drop(self.unreadable.insert(local.clone(), cause)),
            }
        }
    }

    pub fn column(&self, local: &str) -> Option<&Column> {
        let mut all = self.sent_columns.iter().chain(&self.columns);
        all.find(|column| column.local == local)
    }

    /// The field by which the org refuses a second copy of a record that the till creates.
    pub fn unique_key(&self) -> Option<&str> {
        let key = self.key.as_ref().filter(|key| key.unique && key.createable);
        key.map(|key| key.name.as_str())
    }

    /// The fields that a pull selects.
    pub fn selection(&self) -> String {
        let mut names = vec!["Id", STAMP];
        names.extend(self.has_bin.then_some(DELETED));
        for field in self
            .key
            .iter()
            .chain(self.columns.iter().map(|column| &column.field))
        {
            if !names.contains(&field.name.as_str()) {
                names.push(&field.name);
            }
        }
        names.join(",")
    }
}

impl Column {
    fn new(mapped: &Mapped, local: &String, field: &Field, writable: bool) -> Self {
        let own = mapped.picklists.get(local).into_iter().flatten();
        let spelt = own.filter_map(|own| Some((own.clone(), field.choice(own)?.value.clone())));
        let given = mapped.values.get(local).cloned().unwrap_or_default();
        Self {
            local: local.clone(),
            field: field.clone(),
            required: mapped.required.contains(local),
            writable,
            values: spelt
                .chain(given)
                .filter(|(own, theirs)| own != theirs)
                .collect(),
        }
    }

    /// The values that the till would write and the org does not list.
    pub fn unlisted<'m>(&'m self, mapped: &'m Mapped) -> Vec<&'m str> {
        let own = mapped.picklists.get(&self.local).into_iter().flatten();
        let sent = own.map(|own| self.values.get(own).unwrap_or(own).as_str());
        sent.filter(|value| !self.field.choices.is_empty() && self.field.choice(value).is_none())
            .collect()
    }
}

fn columns(wanted: &Wanted, org: &Described, key: &str) -> Vec<Column> {
    let mapped = &wanted.mapped;
    let listed = mapped.fields().into_iter();
    let listed = listed.map(|local| {
        (
            local,
            mapped.org_field(local),
            !mapped.read_only.contains(local),
        )
    });
    let extras = wanted
        .extras
        .iter()
        .filter(|(name, _)| !mapped.rename.contains_key(*name));
    let extras = extras.map(|(name, writable)| (name, name.as_str(), *writable));
    let mut columns: Vec<Column> = Vec::new();
    for (local, name, writable) in listed.chain(extras) {
        let is_own = ["id", "isdeleted", SC_ID_FIELD, key]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name));
        let usable = |field: &&Field| {
            let is_taken = columns.iter().any(|column| column.field.name == field.name);
            is_api_name(local) && !is_own && !is_taken && !is_secret(name) && field.kind != "base64"
        };
        if let Some(field) = org.field(name).filter(usable) {
            columns.push(Column::new(mapped, local, field, writable));
        }
    }
    columns
}
