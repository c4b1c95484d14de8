//! Records by their Salesforce Ids.

use crate::{Db, Result, Tx};

impl Db<'_> {
    /// The Salesforce Ids of the records of `object` that have one.
    pub fn sfids(&self, object: &str) -> Result<Vec<String>> {
        let sql = "SELECT sfid FROM records WHERE object = ?1 AND sfid IS NOT NULL";
        self.rows(sql, [object], |row| Ok(row.get(0)?))
    }
}

impl Tx<'_> {
    /// Notes the Id that the org gave a record, sealed or not.
    pub fn set_sfid(&self, object: &str, sc_id: &str, sfid: &str) -> Result<()> {
        let sql = "UPDATE records SET sfid = ?3 WHERE sc_id = ?2 AND object = ?1";
        self.run(sql, [object, sc_id, sfid]).map(drop)
    }
}
