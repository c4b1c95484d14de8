//! A till that was copied, or put back to an earlier state, starts a new series of receipt numbers.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tillwright_refusal::Result;
use tillwright_store::{Store, create_private_folder, private_file};
use tillwright_trading::sale::receipt_numbers;

const HOME: &str = "device:home";

/// Outside the database, so that they are not put back with it.
fn marks(store: &Store) -> PathBuf {
    store.folder().join("receipts")
}

/// Notes how far the series has got. It follows the commit, so a kill never leaves it ahead.
pub fn mark_position(store: &Store) {
    if let Ok(Some((series, count))) = store.read(receipt_numbers::position) {
        let path = marks(store).join(series);
        let file = private_file().create(true).open(path);
        if let Err(error) = file.and_then(|mut file| file.write_all(count.to_string().as_bytes())) {
            tracing::warn!(cause = ?error.kind(), "the receipt count was not marked");
        }
    }
}

/// Ends the series unless this is the very folder, at the very count, that it was left at.
pub(super) fn end_series_of_a_copy(store: &Store) -> Result<()> {
    let marks = marks(store);
    create_private_folder(&marks)?;
    let path = marks.join("home");
    let home = home_stamp(&path).map_err(|source| tillwright_store::Error::Io { path, source })?;
    let is_original = store.read(|db| -> Result<bool> {
        let is_behind = receipt_numbers::position(db)?.is_some_and(|(series, count)| {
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
        receipt_numbers::end_series(tx)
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
