//! Records by their Salesforce Ids.

use jiff::SignedDuration;

use crate::fields::Order;
use crate::object::ORDER;
use crate::stored::{COLUMNS, from_row};
use crate::{Db, Record, Result, Tx};

impl Order {
    /// How long after [`Self::FETCHED_AT`] money may move on an order.
    pub const FETCH_LIFE: SignedDuration = SignedDuration::from_mins(15);
}

impl Db<'_> {
    /// The Salesforce Ids of the records of `object` that have one.
    pub fn sfids(&self, object: &str) -> Result<Vec<String>> {
        let sql = "SELECT sfid FROM records WHERE object = ?1 AND sfid IS NOT NULL";
        self.rows(sql, [object], |row| Ok(row.get(0)?))
    }

    /// The same in the org's order, each with whether its record is sealed.
    pub fn sfids_in_order(&self, object: &str) -> Result<Vec<(String, bool)>> {
        let sql = "SELECT sfid, sealed_by IS NOT NULL FROM records \
            WHERE object = ?1 AND sfid IS NOT NULL ORDER BY +sfid";
        self.rows(sql, [object], |row| Ok((row.get(0)?, row.get(1)?)))
    }

    /// The next orders that came from the org and not from this till, each after its row number.
    pub fn others_orders(&self, after_row: i64, limit: u32) -> Result<Vec<(i64, Record)>> {
        let sql = format!(
            "SELECT {COLUMNS} FROM records INDEXED BY others_orders WHERE object = '{ORDER}' \
             AND sealed_by IS NULL AND sfid IS NOT NULL AND id > ?1 ORDER BY id LIMIT ?2"
        );
        let read = |row: &rusqlite::Row| from_row(row).map(|it| (it.row, it.record));
        self.rows(&sql, (after_row, limit), read)
    }
}

impl Tx<'_> {
    /// Notes the Id that the org gave a record, sealed or not.
    pub fn set_sfid(&self, object: &str, sc_id: &str, sfid: &str) -> Result<()> {
        let sql = "UPDATE records SET sfid = ?3 WHERE sc_id = ?2 AND object = ?1";
        self.run(sql, [object, sc_id, sfid]).map(drop)
    }
}
