//! Bringing a backup back. What it replaces is set aside, as a till of its own.

use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rusqlite::types::Value;
use rusqlite::{Connection, params_from_iter};

use super::copy::{self, Draft};
use super::{damage, open};
use crate::{DATABASE_FILE, Db, Error, Result, Store, Tx, folder};

/// A checked copy of a backup in the present format. The backup itself is only read.
pub struct Restoration {
    // Declared first, so that it closes before its file is removed.
    connection: Connection,
    _draft: Draft,
}

impl Restoration {
    /// Readies `backup` to replace the till in `folder`.
    pub fn prepare(backup: &Path, folder: &Path) -> Result<Self> {
        let unusable = |cause: &str| Error::NotABackup {
            path: backup.into(),
            cause: cause.into(),
        };
        if !backup.is_file() {
            return Err(unusable("there is no such file"));
        }
        let prepare = || {
            let source = open::reader(backup)?;
            if !matches!(Db { sql: &source }.identity(), Ok(Some(_))) {
                damage::check(&source)?;
                return Err(unusable("it holds no till"));
            }
            let draft = Draft::of(&source, &folder.join("restoring.db"))?;
            let mut connection = open::connect(draft.path(), open::writing())?;
            damage::check(&connection)?;
            open::bring_up_to_date(&mut connection)?;
            Ok(Self {
                connection,
                _draft: draft,
            })
        };
        prepare().map_err(|error| match error {
            Error::Damaged(cause) => unusable(&format!("it is damaged or no backup ({cause})")),
            other => other,
        })
    }

    /// Changes the copy, so that the change and the restore take effect as one.
    pub fn write<T, E: From<Error>>(
        &mut self,
        work: impl FnOnce(&Tx) -> Result<T, E>,
    ) -> Result<T, E> {
        let transaction = self.connection.transaction().map_err(Error::from)?;
        let value = work(&Tx(Db { sql: &transaction }))?;
        transaction.commit().map_err(Error::from)?;
        Ok(value)
    }

    /// Takes over the outbox of the till in `later`, if that went on from this backup, so that
    /// what has been sent since is not sent again, and what has not still is. Says whether it did.
    pub fn take_outbox_of(&mut self, later: &Path) -> Result<bool> {
        let mut source = open::reader(&later.join(DATABASE_FILE))?;
        let snapshot = source.transaction()?;
        let later = Db { sql: &snapshot };
        self.write(|tx| {
            if !goes_on_from(&later, tx)? {
                return Ok(false);
            }
            tx.run("DELETE FROM outbox", [])?;
            for table in ["outbox", "outbox_records"] {
                later.rows(&format!("SELECT * FROM {table}"), [], |row| {
                    let columns = 0..row.as_ref().column_count();
                    let values = columns.map(|column| row.get::<_, Value>(column));
                    let values = values.collect::<Result<Vec<_>, _>>()?;
                    let places = vec!["?"; values.len()].join(",");
                    let sql = format!("INSERT INTO {table} VALUES ({places})");
                    tx.run(&sql, params_from_iter(values))
                })?;
            }
            learn_salesforce_ids(&later, tx)?;
            Ok(true)
        })
    }
}

fn goes_on_from(later: &Db, backup: &Db) -> Result<bool> {
    let format = |db: &Db| db.value::<i64>("PRAGMA user_version", []);
    let head = backup.value::<i64>("SELECT seq FROM journal ORDER BY seq DESC LIMIT 1", [])?;
    let hash = |db: &Db| db.value::<String>("SELECT hash FROM journal WHERE seq = ?1", [head]);
    Ok(format(later)? == format(backup)?
        && later.identity()? == backup.identity()?
        && hash(later)? == hash(backup)?)
}

fn learn_salesforce_ids(later: &Db, tx: &Tx) -> Result<()> {
    let sql = "SELECT object, sc_id FROM records WHERE sfid IS NULL";
    let unnamed: Vec<(String, String)> = tx.rows(sql, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
    for (object, sc_id) in unnamed {
        // A record that damage has hidden is still known to the org by its key.
        let stored = later.stored(&object, &sc_id).ok().flatten();
        if let Some(sfid) = stored.and_then(|stored| stored.record.sfid) {
            tx.set_sfid(&object, &sc_id, &sfid)?;
        }
    }
    Ok(())
}

impl Store {
    /// Replaces the till in one transaction. Returns the folder that holds what it was, if it
    /// was set up. Nothing else may be working on the till.
    pub fn restore(&self, restoration: &Restoration, now: Timestamp) -> Result<Option<PathBuf>> {
        let mut connection = self.writer()?;
        let is_empty = matches!(Db { sql: &connection }.identity(), Ok(None));
        let aside = (!is_empty).then(|| folder::create_aside(self.folder(), "replaced", now));
        let aside = aside.transpose()?;
        if let Some(aside) = &aside {
            let path = aside.join(DATABASE_FILE);
            Draft::of(&connection, &path)?.keep_as(&path)?;
        }
        copy::pages(&restoration.connection, &mut connection)?;
        Ok(aside)
    }
}
