//! Small named values that belong to this till alone: counters, cursors, device settings.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Db, Result, Tx};

const RESOURCES_REVISION: &str = "resources_revision";

impl Db<'_> {
    /// Changes whenever a resource does, so that what was made of one can be kept until then.
    pub fn resources_revision(&self) -> Result<Option<String>> {
        self.meta(RESOURCES_REVISION)
    }

    pub fn meta<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        let json: Option<String> = self.value("SELECT value FROM meta WHERE key = ?1", [key])?;
        Ok(json.as_deref().map(serde_json::from_str).transpose()?)
    }
}

impl Tx<'_> {
    pub fn set_meta(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let json = serde_json::to_string(value)?;
        self.run("INSERT OR REPLACE INTO meta VALUES (?1, ?2)", [key, &json])
            .map(drop)
    }

    /// Random, since a count would come round again after a rollback or a restore.
    pub(crate) fn revise_resources(&self) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO meta VALUES (?1, json_quote(hex(randomblob(12))))";
        self.run(sql, [RESOURCES_REVISION]).map(drop)
    }

    pub fn remove_meta(&self, key: &str) -> Result<()> {
        self.run("DELETE FROM meta WHERE key = ?1", [key]).map(drop)
    }

    /// Counts from 1. The count commits with whatever it numbers, so it has no gap or repeat.
    pub fn next_number(&self, counter: &str) -> Result<u64> {
        let number = self.meta::<u64>(counter)?.unwrap_or(0).saturating_add(1);
        self.set_meta(counter, &number)?;
        Ok(number)
    }
}
