//! Receipt numbers: a random series for this till and a count within it, unique without asking
//! anyone. A till that was copied, or put back to an earlier state, starts a new series.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tillwright_store::{Db, Store, Tx, create_private_folder, private_file};

use crate::dispatch::Ctx;
use crate::{Result, Terminal};

const SERIES: &str = "receipt_series";
const SERIES_LENGTH: usize = 6;
const HOME: &str = "device:home";

fn counter(series: &str) -> String {
    format!("receipts:{series}")
}

/// Outside the database, so that they are not put back with it.
fn marks(store: &Store) -> PathBuf {
    store.folder().join("receipts")
}

pub(crate) fn next_number(ctx: &Ctx) -> Result<String> {
    let series = match ctx.tx.meta::<String>(SERIES)? {
        Some(series) => series,
        None => ctx.services.random_code(SERIES_LENGTH),
    };
    ctx.tx.set_meta(SERIES, &series)?;
    let count = ctx.tx.next_number(&counter(&series))?;
    Ok(format!("{series}-{count:06}"))
}

/// The series in use, and how far it has counted.
fn position(db: &Db) -> Result<Option<(String, u64)>> {
    let series = db.meta::<String>(SERIES)?;
    // It names a file, and a restored database can hold anything.
    let Some(series) = series.filter(|series| series.chars().all(char::is_alphanumeric)) else {
        return Ok(None);
    };
    let count = db.meta(&counter(&series))?.unwrap_or(0);
    Ok(Some((series, count)))
}

/// Notes how far the series has got. It follows the commit, so a kill never leaves it ahead.
pub(crate) fn mark_position(terminal: &mut Terminal) {
    if let Ok(Some((series, count))) = terminal.store.read(position) {
        let path = marks(&terminal.store).join(series);
        let file = private_file().create(true).open(path);
        if let Err(error) = file.and_then(|mut file| file.write_all(count.to_string().as_bytes())) {
            tracing::warn!(cause = ?error.kind(), "the receipt count was not marked");
        }
    }
}

pub(super) fn end_series(tx: &Tx) -> Result<()> {
    Ok(tx.remove_meta(SERIES)?)
}

/// Ends the series unless this is the very folder, at the very count, that it was left at.
pub(super) fn end_series_of_a_copy(store: &Store) -> Result<()> {
    let marks = marks(store);
    create_private_folder(&marks)?;
    let path = marks.join("home");
    let home = home_stamp(&path).map_err(|source| tillwright_store::Error::Io { path, source })?;
    let is_original = store.read(|db| -> Result<bool> {
        let is_behind = position(db)?.is_some_and(|(series, count)| {
            let marked = fs::read_to_string(marks.join(series)).unwrap_or_default();
            marked.parse().is_ok_and(|marked: u64| marked > count)
        });
        Ok(!is_behind && db.meta::<String>(HOME)?.as_ref() == Some(&home))
    })?;
    if is_original {
        return Ok(());
    }
    store.write(|tx| {
        tx.set_meta(HOME, &home)?;
        end_series(tx)
    })
}

/// Something about a file that the till never touches again, and that no copy can keep.
fn home_stamp(path: &Path) -> io::Result<String> {
    if !path.exists() {
        private_file().create(true).open(path)?.sync_all()?;
    }
    let file = fs::metadata(path)?;
    #[cfg(unix)]
    let stamp = {
        use std::os::unix::fs::MetadataExt;
        format!("{}.{}", file.ctime(), file.ctime_nsec())
    };
    #[cfg(not(unix))]
    let stamp = format!("{:?} {:?}", file.created().ok(), fs::canonicalize(path)?);
    Ok(stamp)
}
