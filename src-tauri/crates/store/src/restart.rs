//! Starting a till afresh, with what it held set aside as a till of its own.

use std::path::Path;

use rusqlite::MAIN_DB;

use crate::{DATABASE_FILE, Error, Result, Tx, open};

const EMPTIED: &str = "
    DELETE FROM records; DELETE FROM codes; DELETE FROM journal; DELETE FROM outbox;
    DELETE FROM replies; DELETE FROM pins;
    DELETE FROM sqlite_sequence WHERE name = 'journal';
    DELETE FROM meta WHERE key NOT LIKE 'device:%';
    INSERT INTO search (search) VALUES ('delete-all');";

impl Tx<'_> {
    /// Copies the till in `from` to the new folder `to`, then empties it of all but its `device:`
    /// settings. Call it first in a transaction, whose lock keeps a sale from falling in between.
    pub fn set_aside(&self, from: &Path, to: &Path) -> Result<()> {
        let _lock = open::lock_folder(to)?;
        let copy = to.join(DATABASE_FILE);
        if copy.exists() {
            return Err(Error::io(copy)(std::io::ErrorKind::AlreadyExists.into()));
        }
        open::reader(&from.join(DATABASE_FILE))?.backup(MAIN_DB, &copy, None::<fn(_)>)?;
        Ok(self.sql.execute_batch(EMPTIED)?)
    }
}
