//! Starting a till afresh, with what it held set aside as a till of its own.

use std::path::PathBuf;

use jiff::Timestamp;

use super::copy::Draft;
use super::open;
use crate::{DATABASE_FILE, Result, Tx, folder};

const EMPTIED: &str = "
    DELETE FROM records; DELETE FROM codes; DELETE FROM journal; DELETE FROM outbox;
    DELETE FROM replies; DELETE FROM pins; DELETE FROM jobs; DELETE FROM originals;
    DELETE FROM sqlite_sequence WHERE name = 'journal';
    DELETE FROM meta WHERE key NOT LIKE 'device%';
    INSERT INTO search (search) VALUES ('delete-all');";

impl Tx<'_> {
    /// Copies the till to a new folder, which it returns, and empties it of all but its `device`
    /// settings. Call it first in a transaction, whose lock keeps a sale from falling in between.
    pub fn set_aside(&self, now: Timestamp) -> Result<PathBuf> {
        let aside = folder::create_aside(self.folder(), "former", now)?;
        let _lock = folder::lock(&aside)?;
        let (source, copy) = (self.folder().join(DATABASE_FILE), aside.join(DATABASE_FILE));
        Draft::of(&open::reader(&source)?, &copy)?.keep_as(&copy)?;
        self.sql.execute_batch(EMPTIED)?;
        Ok(aside)
    }
}
