//! A store's own files, such as `locales/es.json`: Theme Template records, keyed by path.

use tillwright_store::{Db, Record, Select, object};

use crate::Result;

pub(crate) const KEY: &str = "s_c__key__c";
pub(crate) const CONTENT: &str = "s_c__content__c";

pub(crate) fn record(db: &Db, key: &str) -> Result<Option<Record>> {
    Ok(db.first(&Select::from(object::RESOURCE).equal(KEY, key))?)
}

/// The text of the store's resource with this key.
pub fn text(db: &Db, key: &str) -> Result<Option<String>> {
    Ok(record(db, key)?.map(|record| record.text(CONTENT).unwrap_or_default().into()))
}
