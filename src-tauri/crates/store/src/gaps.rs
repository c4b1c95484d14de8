//! What the till asked its org for and cannot read. Nothing may be assumed about it: an object
//! with a gap is not empty, and a field with one is not blank.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Db, Result, Tx};

const KEY: &str = "sync:gaps";

/// Each gap's cause is an English sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gaps {
    objects: BTreeMap<String, String>,
    fields: BTreeMap<String, BTreeMap<String, String>>,
}

impl Gaps {
    /// `None` for a till with no org, and for one that last synced under release 6a3b1cc.
    pub fn read(db: &Db) -> Result<Option<Self>> {
        db.meta(KEY)
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        tx.set_meta(KEY, self)
    }

    /// Why the till's records of `object` may not be all that the org has.
    pub fn in_object(&self, object: &str) -> Option<&str> {
        self.objects.get(object).map(String::as_str)
    }

    /// Why `field` cannot be trusted on the records of `object`, if either has a gap.
    pub fn in_field(&self, object: &str, field: &str) -> Option<&str> {
        let own = || Some(self.fields.get(object)?.get(field)?.as_str());
        self.in_object(object).or_else(own)
    }

    /// The cause of the first gap among these fields, each given with its object.
    pub fn first_among(db: &Db, needed: &[(&str, &str)]) -> Result<Option<String>> {
        let gaps = Self::read(db)?.unwrap_or_default();
        let cause = (needed.iter()).find_map(|(object, field)| gaps.in_field(object, field));
        Ok(cause.map(str::to_owned))
    }

    pub fn add_object(&mut self, object: &str, cause: String) {
        self.objects.insert(object.into(), cause);
    }

    pub fn add_field(&mut self, object: &str, field: &str, cause: String) {
        let fields = self.fields.entry(object.into()).or_default();
        fields.insert(field.into(), cause);
    }
}
