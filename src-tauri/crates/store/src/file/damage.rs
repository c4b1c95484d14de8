//! Noticing a damaged database, and setting it aside.
//!
//! Reading every page would make a large till slow to open. So opening reads a little of each
//! table, and reads everything only after an action, a backup or `verify` has met damage.

use std::fs;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use crate::{Backups, DATABASE_FILE, Db, Error, Result, Store, Tx, folder};

const SUSPECT_FILE: &str = "till.suspect";
const DAMAGE_KEY: &str = "damage";

/// Why a till that had been set up is empty.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Damage {
    pub cause: String,
    /// The folder that the damaged database was moved to.
    pub set_aside: PathBuf,
}

impl Damage {
    /// Until the till is restored or set up again.
    pub fn load(db: &Db) -> Result<Option<Self>> {
        match db.identity()? {
            Some(_) => Ok(None),
            None => db.meta(DAMAGE_KEY),
        }
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        tx.set_meta(DAMAGE_KEY, self)
    }
}

/// Reads every page and index.
pub(crate) fn check(connection: &Connection) -> Result<()> {
    let finding: String =
        connection.query_row("PRAGMA integrity_check(1)", [], |row| row.get(0))?;
    match finding.lines().last() {
        Some("ok") => Ok(()),
        last => Err(Error::Damaged(last.unwrap_or_default().into())),
    }
}

/// SQLite takes an empty file for a new database, and would drop a log beside it.
pub(crate) fn check_log_is_not_orphaned(path: &Path) -> Result<()> {
    let length = |path: &Path| fs::metadata(path).map(|file| file.len()).ok();
    if length(path) == Some(0) && length(&folder::with_suffix(path, "-wal")) > Some(0) {
        return Err(emptied());
    }
    Ok(())
}

/// For a file that holds no tables. Beside backups, that is no new till.
pub(crate) fn check_is_new(folder: &Path) -> Result<()> {
    if Backups::of_till(folder).list().is_empty() {
        Ok(())
    } else {
        Err(emptied())
    }
}

fn emptied() -> Error {
    Error::Damaged("the file is empty".into())
}

pub(crate) fn check_at_opening(connection: &Connection, folder: &Path) -> Result<()> {
    let suspect = folder.join(SUSPECT_FILE);
    if suspect.exists() {
        check(connection)?;
        return fs::remove_file(&suspect).map_err(Error::io(suspect));
    }
    let db = Db { sql: connection };
    let sql = "SELECT name, wr FROM pragma_table_list \
               WHERE schema = 'main' AND type IN ('table', 'shadow')";
    let tables: Vec<(String, bool)> = db.rows(sql, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
    for (table, without_rowid) in tables {
        // The newest rows are where a write that went wrong would be.
        let order = if without_rowid {
            ""
        } else {
            "ORDER BY rowid DESC"
        };
        let sql = format!("SELECT * FROM \"{table}\" {order} LIMIT 1");
        connection.prepare(&sql)?.exists([])?;
    }
    Ok(())
}

impl Store {
    /// Has the next opening check the whole file.
    pub fn suspect_damage(&self) {
        // If this cannot be written, the same damage raises the same suspicion again.
        let path = self.folder().join(SUSPECT_FILE);
        _ = folder::private_file().create(true).open(path);
    }

    pub fn is_suspect(folder: &Path) -> bool {
        folder.join(SUSPECT_FILE).exists()
    }

    /// Moves the database of a closed till, with its log, into a new folder, which it returns.
    pub fn set_damaged_aside(folder: &Path, now: Timestamp) -> Result<PathBuf> {
        let _lock = folder::lock(folder)?;
        let aside = folder::create_aside(folder, "damaged", now)?;
        // The database goes last: SQLite deletes a log that it finds without one.
        for suffix in ["-wal", "-shm", ""] {
            let name = format!("{DATABASE_FILE}{suffix}");
            let path = folder.join(&name);
            if path.exists() {
                fs::rename(&path, aside.join(name)).map_err(Error::io(path))?;
            }
        }
        folder::sync(&aside)?;
        folder::sync(folder)?;
        Ok(aside)
    }
}
