//! The file's life: its folder, the one-writer lock, pragmas and migrations.

use std::fs::{DirBuilder, File, TryLockError};
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags};
use rusqlite_migration::{M, Migrations};

use crate::{Error, Result, functions, indexes};

pub const DATABASE_FILE: &str = "till.db";
const LOCK_FILE: &str = "till.lock";
const BUSY_TIMEOUT: Duration = Duration::from_secs(5);
const CACHED_STATEMENTS: usize = 200;

const MIGRATIONS: &[M<'static>] = &[
    M::up(include_str!("../../../../migrations/0001_records.sql")),
    M::up(include_str!("../../../../migrations/0002_sync.sql")),
];

/// Makes the folder, for its owner alone, and takes a lock that ends with the process.
pub(crate) fn lock_folder(folder: &Path) -> Result<File> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder
        .recursive(true)
        .create(folder)
        .map_err(Error::io(folder))?;

    let path = folder.join(LOCK_FILE);
    let lock = File::create(&path).map_err(Error::io(&path))?;
    match lock.try_lock() {
        Ok(()) => Ok(lock),
        Err(TryLockError::WouldBlock) => Err(Error::InUse(folder.into())),
        Err(TryLockError::Error(source)) => Err(Error::Io { path, source }),
    }
}

pub(crate) fn writer(path: &Path) -> Result<Connection> {
    let mut connection = connect(path, OpenFlags::default())?;
    connection.pragma_update(None, "journal_mode", "WAL")?;
    connection.pragma_update(None, "synchronous", "FULL")?;
    // macOS's fsync stops at the drive's cache.
    connection.pragma_update(None, "fullfsync", true)?;
    Migrations::from_slice(MIGRATIONS)
        .to_latest(&mut connection)
        .map_err(|error| match error {
            rusqlite_migration::Error::RusqliteError { err, .. } => err.into(),
            other => Error::Damaged(other.to_string()),
        })?;
    indexes::create_standard(&mut connection)?;
    Ok(connection)
}

pub(crate) fn reader(path: &Path) -> Result<Connection> {
    connect(
        path,
        OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX,
    )
}

fn connect(path: &Path, flags: OpenFlags) -> Result<Connection> {
    let connection = Connection::open_with_flags(path, flags - OpenFlags::SQLITE_OPEN_URI)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);

    let found: u32 = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
    let (found, known) = (found as usize, MIGRATIONS.len());
    if found > known {
        return Err(Error::TooNew {
            path: path.into(),
            found,
            known,
        });
    }

    functions::register(&connection)?;
    Ok(connection)
}
