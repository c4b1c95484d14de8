//! The handle on a till's file.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::{FairMutex, FairMutexGuard, Mutex};
use rusqlite::{Connection, TransactionBehavior};

use super::checkpoints::Checkpoints;
use super::open;
use crate::{DATABASE_FILE, Db, Error, Result, Tx, folder};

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
