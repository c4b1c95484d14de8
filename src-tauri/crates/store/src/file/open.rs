//! The file's life: pragmas, migrations, and the backup that comes before them.

use std::path::Path;
use std::time::Duration;

use jiff::Timestamp;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};
use rusqlite_migration::{M, Migrations};

use super::{copy, damage};
use crate::{Backups, Error, Occasion, Result, folder, functions, indexes, search};

pub const DATABASE_FILE: &str = "till.db";
const BUSY_TIMEOUT: Duration = Duration::from_secs(5);
const CACHED_STATEMENTS: usize = 200;
const WRITER_CACHE_KIB: i64 = 16 << 10;
/// After a large import, the log shrinks back to this.
const KEPT_LOG_BYTES: i64 = 64 << 20;

const MIGRATIONS: &[M<'static>] = &[
    M::up(include_str!("../../../../../migrations/0001_records.sql")),
    M::up(include_str!("../../../../../migrations/0002_sync.sql")),
    M::up(include_str!("../../../../../migrations/0003_jobs.sql")),
];

/// The format that this version writes.
pub const FORMAT: usize = MIGRATIONS.len();

pub(crate) fn writing() -> OpenFlags {
    OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI
}

pub(crate) fn writer(path: &Path) -> Result<Connection> {
    damage::check_log_is_not_orphaned(path)?;
    // SQLite would make it readable by all, and gives its log the same mode.
    let is_made_now = folder::private_file().create_new(true).open(path).is_ok();
    let mut connection = connect(path, writing())?;
    if !is_made_now && format_of(&connection)? == 0 {
        damage::check_is_new(folder::of(path))?;
    }
    damage::check_at_opening(&connection, folder::of(path))?;
    connection.pragma_update(None, "journal_mode", "WAL")?;
    connection.pragma_update(None, "synchronous", "FULL")?;
    // macOS's fsync stops at the drive's cache.
    connection.pragma_update(None, "fullfsync", true)?;
    connection.pragma_update(None, "journal_size_limit", KEPT_LOG_BYTES)?;
    connection.pragma_update(None, "cache_size", -WRITER_CACHE_KIB)?;
    // What undoes a single statement would otherwise go through a file outside the till's folder.
    connection.pragma_update(None, "temp_store", "MEMORY")?;
    if (1..FORMAT).contains(&format_of(&connection)?) {
        let backups = Backups::of_till(folder::of(path));
        backups.add_with(Occasion::Upgrade, Timestamp::now(), |backup| {
            copy::checked(&connection, backup)
        })?;
    }
    bring_up_to_date(&mut connection)?;
    search::open_vocabulary(&connection)?;
    Ok(connection)
}

pub(crate) fn bring_up_to_date(connection: &mut Connection) -> Result<()> {
    Migrations::from_slice(MIGRATIONS)
        .to_latest(connection)
        .map_err(|error| match error {
            rusqlite_migration::Error::RusqliteError { err, .. } => err.into(),
            other => Error::Migration(other.to_string()),
        })?;
    indexes::create_standard(connection)
}

fn format_of(connection: &Connection) -> Result<usize> {
    let found: u32 = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
    Ok(found as usize)
}

pub(crate) fn reader(path: &Path) -> Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    connect(path, flags)
}

/// A reader that can search.
pub(crate) fn searcher(path: &Path) -> Result<Connection> {
    let connection = reader(path)?;
    search::open_vocabulary(&connection)?;
    Ok(connection)
}

pub(crate) fn connect(path: &Path, flags: OpenFlags) -> Result<Connection> {
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
    // Or SQLite plans a statement again at each binding, in case the value suits a partial index.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;

    let (found, known) = (format_of(&connection)?, FORMAT);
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
