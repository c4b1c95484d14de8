//! The handle on a till's file, and the two ways in: a snapshot to read, a transaction to write.

use std::fs::File;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::{FairMutex, FairMutexGuard, Mutex};
use rusqlite::{Connection, TransactionBehavior};

use crate::checkpoints::Checkpoints;
use crate::{DATABASE_FILE, Error, Result, folder, open};

/// An open till. Clones share it, so sync and printing work beside the cashier.
#[derive(Clone)]
pub struct Store(Arc<Shared>);

struct Shared {
    folder: PathBuf,
    // Declared before the writer, which must close last to fold the log into the file.
    idle_readers: Mutex<Vec<Connection>>,
    writer: Option<Writer>,
}

struct Writer {
    checkpoints: Checkpoints,
    // Fair, so that a busy sync cannot keep a scan waiting.
    connection: Arc<FairMutex<Connection>>,
    _folder_lock: File,
}

/// A consistent view of the till.
pub struct Db<'a> {
    pub(crate) sql: &'a Connection,
}

/// A transaction. It reads as a [`Db`] that shows its own changes.
pub struct Tx<'a>(pub(crate) Db<'a>);

impl Store {
    /// Opens the till in `folder` as its only writer, making or migrating the file as needed.
    pub fn open(folder: &Path) -> Result<Self> {
        let _folder_lock = folder::lock(folder)?;
        let connection = Arc::new(FairMutex::new(open::writer(&folder.join(DATABASE_FILE))?));
        Ok(Self::new(
            folder,
            Some(Writer {
                checkpoints: Checkpoints::start(connection.clone()),
                connection,
                _folder_lock,
            }),
        ))
    }

    /// Opens an existing till to read, beside whichever process is writing to it.
    pub fn open_read_only(folder: &Path) -> Result<Self> {
        if !Self::exists(folder) {
            return Err(Error::NoTill(folder.into()));
        }
        Ok(Self::new(folder, None))
    }

    pub fn exists(folder: &Path) -> bool {
        folder.join(DATABASE_FILE).is_file()
    }

    fn new(folder: &Path, writer: Option<Writer>) -> Self {
        Self(Arc::new(Shared {
            folder: folder.into(),
            idle_readers: Mutex::default(),
            writer,
        }))
    }

    pub fn folder(&self) -> &Path {
        &self.0.folder
    }

    /// Runs `work` on a snapshot. It never waits for a writer.
    pub fn read<T, E: From<Error>>(&self, work: impl FnOnce(&Db) -> Result<T, E>) -> Result<T, E> {
        let idle = self.0.idle_readers.lock().pop();
        let mut connection = match idle {
            Some(connection) => connection,
            None => open::searcher(&self.0.folder.join(DATABASE_FILE))?,
        };
        let snapshot = connection.transaction().map_err(Error::from)?;
        let outcome = work(&Db { sql: &snapshot });
        drop(snapshot);
        self.0.idle_readers.lock().push(connection);
        outcome
    }

    /// Runs `work` in one transaction: on disk when this returns `Ok`, undone on an error or panic.
    pub fn write<T, E: From<Error>>(&self, work: impl FnOnce(&Tx) -> Result<T, E>) -> Result<T, E> {
        let mut connection = self.writer()?;
        let transaction = connection
            .transaction_with_behavior(TransactionBehavior::Immediate)
            .map_err(Error::from)?;
        let value = work(&Tx(Db { sql: &transaction }))?;
        transaction.commit().map_err(Error::from)?;
        if let Some(writer) = &self.0.writer {
            writer.checkpoints.note_commit();
        }
        Ok(value)
    }

    pub(crate) fn writer(&self) -> Result<FairMutexGuard<'_, Connection>> {
        let writer = self.0.writer.as_ref().ok_or(Error::ReadOnly)?;
        Ok(writer.connection.lock())
    }
}

impl Tx<'_> {
    /// Runs `work` so that its failure undoes its own changes and leaves the rest standing.
    pub fn attempt<T, E>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<Result<T, E>> {
        self.run("SAVEPOINT attempt", [])?;
        let outcome = work();
        if outcome.is_err() {
            // When the disk fails, SQLite undoes everything, and nothing is left to commit.
            if self.sql.is_autocommit() {
                return Err(Error::DiskFailed);
            }
            self.run("ROLLBACK TO attempt", [])?;
        }
        self.run("RELEASE attempt", [])?;
        Ok(outcome)
    }

    pub(crate) fn run(&self, sql: &str, values: impl rusqlite::Params) -> Result<usize> {
        Ok(self.sql.prepare_cached(sql)?.execute(values)?)
    }
}

impl Db<'_> {
    /// The first column of the first row, if there is one.
    pub(crate) fn value<T: rusqlite::types::FromSql>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
    ) -> Result<Option<T>> {
        Ok(self
            .rows(sql, values, |row| Ok(row.get(0)?))?
            .into_iter()
            .next())
    }

    pub(crate) fn rows<T>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.sql
            .prepare_cached(sql)?
            .query_and_then(values, read)?
            .collect()
    }
}

impl<'a> Deref for Tx<'a> {
    type Target = Db<'a>;

    fn deref(&self) -> &Db<'a> {
        &self.0
    }
}
