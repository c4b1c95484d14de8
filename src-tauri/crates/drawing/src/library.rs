//! Finding a layout, group, item or view: among the store's records first, then the built-in ones.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::Common;
use tillwright_store::{Db, Fields, Record, SC_ID_FIELD, Select};

static FOLDERS: [Dir; 2] = [
    include_dir!("$CARGO_MANIFEST_DIR/../../../ui/layouts"),
    include_dir!("$CARGO_MANIFEST_DIR/../../../ui/menus"),
];

/// The files are in the shape that `tillctl import` takes, so a store can start from a copy.
static BUILT_IN: LazyLock<Vec<Record>> = LazyLock::new(|| {
    let files = FOLDERS.iter().flat_map(Dir::files);
    files
        .flat_map(|file| {
            serde_json::from_slice::<Vec<Fields>>(file.contents()).unwrap_or_else(|error| {
                tracing::error!("{} cannot be read: {error}", file.path().display());
                Vec::new()
            })
        })
        .filter_map(record_of)
        .collect()
});

fn record_of(given: Fields) -> Option<Record> {
    let lower = |(name, value): (String, _)| (name.to_ascii_lowercase(), value);
    let mut fields: Fields = given.into_iter().map(lower).collect();
    let (attributes, sc_id) = (fields.remove("attributes")?, fields.remove(SC_ID_FIELD)?);
    let mut record = Record::new(attributes["type"].as_str()?, sc_id.as_str()?);
    record.fields = fields;
    Some(record)
}

fn built_in(object: &str) -> impl Iterator<Item = &'static Record> {
    BUILT_IN
        .iter()
        .filter(move |record| record.object == object)
}

/// The store's record of the first of these identifiers, or else of its dash-case form.
pub fn own(db: &Db, object: &str, identifiers: &[&str]) -> Result<Option<Record>> {
    let as_written = identifiers.iter().map(|&identifier| identifier.to_owned());
    let mut spellings: Vec<_> = as_written.collect();
    for identifier in identifiers {
        let others = [identifier.replace('_', "-"), identifier.replace('-', "_")];
        spellings.extend(others.into_iter().filter(|other| other != identifier));
    }
    for spelling in spellings {
        if let Some(record) = db.first(&Select::from(object).equal(Common::IDENTIFIER, spelling))? {
            return Ok(Some(record));
        }
    }
    Ok(None)
}

/// What to tell whoever keeps the store's records, if this one's identifier is in dash-case.
pub(crate) fn deprecation(record: &Record) -> Option<String> {
    let old = record
        .get(Common::IDENTIFIER)
        .filter(|old| old.contains('-'))?;
    let new = old.replace('-', "_");
    Some(format!(
        "Using deprecated identifier '{old}'. Please use '{new}' instead."
    ))
}

/// Where records are looked for. Without the store's, nothing that a store wrote can break a page.
#[derive(Clone, Copy)]
pub struct Library<'a>(Option<&'a Db<'a>>);

impl<'a> Library<'a> {
    pub const BUILT_IN: Self = Self(None);

    pub fn of(db: &'a Db<'a>) -> Self {
        Self(Some(db))
    }

    pub fn get(self, object: &str, id: &str) -> Result<Option<Record>> {
        let own = self.0.map_or(Ok(None), |db| db.get(object, id))?;
        Ok(own.or_else(|| built_in(object).find(|record| record.sc_id == id).cloned()))
    }

    /// By identifier, or else by id.
    pub fn named(self, object: &str, names: &[&str]) -> Result<Option<Record>> {
        let own = self.0.map_or(Ok(None), |db| own(db, object, names))?;
        let is_named = |record: &&Record| {
            record
                .get(Common::IDENTIFIER)
                .is_some_and(|its| names.contains(&its))
        };
        match own.or_else(|| built_in(object).find(is_named).cloned()) {
            None => names.first().map_or(Ok(None), |id| self.get(object, id)),
            found => Ok(found),
        }
    }

    /// The records that refer to `parent` in any of `fields`, by position. A store's join the built-in ones.
    pub(crate) fn children(
        self,
        parent: &Record,
        object: &str,
        fields: &[&str],
    ) -> Result<Vec<Record>> {
        let is_child = |record: &Record| fields.iter().any(|field| record.refers_to(field, parent));
        let mut children = Vec::new();
        for record in built_in(object).filter(|record| is_child(record)) {
            children.extend(self.get(object, &record.sc_id)?.filter(is_child));
        }
        for (db, field) in self
            .0
            .iter()
            .flat_map(|db| fields.iter().map(move |field| (db, field)))
        {
            for child in db.children(parent, object, field)? {
                if children
                    .iter()
                    .all(|other: &Record| other.sc_id != child.sc_id)
                {
                    children.push(child);
                }
            }
        }
        children.sort_by_key(|child| child.get(Common::POSITION).unwrap_or(Decimal::MAX));
        Ok(children)
    }
}
