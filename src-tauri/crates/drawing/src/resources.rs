//! A store's own files, such as `locales/es.json`: Theme Template records, keyed by path.

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Resource};
use tillwright_store::{Comparison, Db, Record, Select, Test, object};

pub fn record(db: &Db, key: &str) -> Result<Option<Record>> {
    Ok(db.first(&Select::from(object::RESOURCE).equal(Resource::KEY, key))?)
}

/// The text of the store's resource with this key.
pub fn text(db: &Db, key: &str) -> Result<Option<String>> {
    Ok(record(db, key)?.map(|record| record.value(Common::CONTENT).into()))
}

pub(crate) fn snippet(db: &Db, name: &str) -> Result<Option<String>> {
    text(db, &format!("snippets/{name}.liquid"))
}

/// Whether any section or snippet holds this word.
pub fn liquid_mentions(db: &Db, word: &str) -> Result<bool> {
    // A range, unlike a pattern, is answered from the index, and so passes over large files.
    let select = Select::from(object::RESOURCE)
        .compare(Resource::KEY, Comparison::AtLeast, "sections/")
        .compare(Resource::KEY, Comparison::Less, "snippets0")
        .filter(Common::CONTENT, Test::Like(format!("%{word}%")));
    Ok(db.first(&select)?.is_some())
}
