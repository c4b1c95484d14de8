//! The objects and fields that the till wants: the mapping's, and those that the org's own
//! layouts and Custom Data Mappings name.

use std::collections::BTreeMap;

use tillwright_store::fields::{Common, DataMapping, PosLayout};
use tillwright_store::{Db, Record, Select, is_api_name, object};

use crate::Result;
use crate::control::canonical_name;
use crate::mapping::{Direction, Mapped, Mapping};

/// The objects whose records add to what is wanted.
pub(crate) const SHAPING: [&str; 4] = [
    object::DATA_MAPPING,
    object::LAYOUT,
    object::LAYOUT_FIELD,
    object::LAYOUT_FILTER,
];

pub(crate) struct Wanted {
    pub local: String,
    pub mapped: Mapped,
    /// Further fields, each with whether the till may write it.
    pub extras: BTreeMap<String, bool>,
    /// The lookups that were found by what they point at.
    pub found: Vec<String>,
}

impl Wanted {
    pub fn all(db: &Db, mapping: &Mapping) -> Result<Vec<Self>> {
        let objects = mapping.objects.iter().cloned();
        let mut all: Vec<_> = objects
            .map(|(local, mapped)| Self::new(local, mapped))
            .collect();
        for data_mapping in db.all(&Select::from(object::DATA_MAPPING))? {
            add_data_mapping(&mut all, &data_mapping);
        }
        for layout in db.all(&Select::from(object::LAYOUT))? {
            let object = canonical_name(layout.value(PosLayout::OBJECT_NAME));
            if let Some(wanted) = all.iter_mut().find(|wanted| wanted.local == object) {
                wanted.add_layout(db, &layout)?;
            }
        }
        Ok(all)
    }

    fn new(local: String, mapped: Mapped) -> Self {
        Self {
            local,
            mapped,
            extras: BTreeMap::new(),
            found: Vec::new(),
        }
    }

    pub fn org_name(&self) -> String {
        self.mapped.org_name(&self.local).to_ascii_lowercase()
    }

    /// Takes every word of the layout's fields, filter and sort; the org says which are fields.
    fn add_layout(&mut self, db: &Db, layout: &Record) -> Result<()> {
        let mut parts = db.children(layout, object::LAYOUT_FIELD, Common::POS_LAYOUT_ID)?;
        parts.extend(db.children(layout, object::LAYOUT_FILTER, Common::POS_LAYOUT_ID)?);
        let named = parts.iter().map(|part| part.get(Common::FIELD_NAME));
        let texts = named.chain([layout.get(PosLayout::FILTER), layout.get(PosLayout::SORT)]);
        let is_gap = |letter: char| !letter.is_ascii_alphanumeric() && letter != '_';
        for word in texts.flatten().flat_map(|text| text.split(is_gap)) {
            let field = word.to_ascii_lowercase();
            // Saving a custom field takes a `read_write` mapping.
            let is_standard = !field.ends_with("__c");
            self.extras.entry(field).or_insert(is_standard);
        }
        Ok(())
    }
}

fn add_data_mapping(all: &mut Vec<Wanted>, data_mapping: &Record) {
    let lower = |field| {
        data_mapping
            .text(field)
            .unwrap_or_default()
            .trim()
            .to_ascii_lowercase()
    };
    let (object, field) = (
        lower(DataMapping::OBJECT_API_NAME),
        lower(DataMapping::FIELD_API_NAME),
    );
    if !is_api_name(&object) {
        return;
    }
    if !all
        .iter()
        .any(|wanted| wanted.org_name() == object || wanted.local == object)
    {
        let mapped = Mapped {
            direction: Direction::Both,
            ..Mapped::default()
        };
        let mut wanted = Wanted::new(object.clone(), mapped);
        wanted.extras.insert(Common::NAME.name().into(), true);
        all.push(wanted);
    }
    if let Some(wanted) = all.iter_mut().find(|wanted| wanted.org_name() == object) {
        *wanted.extras.entry(field).or_default() |=
            lower(DataMapping::ACCESS_LEVEL) == "read_write";
    }
}
