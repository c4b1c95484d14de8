//! Starting a till afresh, with what it held set aside as a till of its own.

use std::path::Path;

use crate::copy::Draft;
use crate::{DATABASE_FILE, Error, Result, Tx, folder, open};

const EMPTIED: &str = "
    DELETE FROM records; DELETE FROM codes; DELETE FROM journal; DELETE FROM outbox;
    DELETE FROM replies; DELETE FROM pins; DELETE FROM jobs; DELETE FROM originals;
    DELETE FROM sqlite_sequence WHERE name = 'journal';
    DELETE FROM meta WHERE key NOT LIKE 'device:%';
    INSERT INTO search (search) VALUES ('delete-all');";

impl Tx<'_> {
    /// Copies the till in `from` to the new folder `to`, then empties it of all but its `device:`
    /// settings. Call it first in a transaction, whose lock keeps a sale from falling in between.
    pub fn set_aside(&self, from: &Path, to: &Path) -> Result<()> {
        let _lock = folder::lock(to)?;
        let copy = to.join(DATABASE_FILE);
        if copy.exists() {
            return Err(Error::io(copy)(std::io::ErrorKind::AlreadyExists.into()));
        }
        Draft::of(&open::reader(&from.join(DATABASE_FILE))?, &copy)?.keep_as(&copy)?;
        Ok(self.sql.execute_batch(EMPTIED)?)
    }
}
