//! Copying a database so that the copy is whole under its name, or not there at all.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};

use super::{damage, open};
use crate::{DATABASE_FILE, Db, Error, Result, Store, folder};

pub(crate) const DRAFT_SUFFIX: &str = ".part";
/// A copy must leave the till's own disk room to sell.
const RESERVE_BYTES: u64 = 64 << 20;

/// A file that is being written. Unless it is kept, it is removed.
pub(crate) struct Draft(PathBuf);

impl Draft {
    pub fn new(path: &Path) -> Result<Self> {
        let draft = Self(folder::with_suffix(path, DRAFT_SUFFIX));
        draft.remove();
        let created = folder::private_file().create_new(true).open(&draft.0);
        created.map_err(Error::io(folder::of(path)))?;
        Ok(draft)
    }

    /// A copy of `source` as it stands, in one file that needs no log beside it.
    pub fn of(source: &Connection, path: &Path) -> Result<Self> {
        let sql = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        let bytes: i64 = source.query_row(sql, [], |row| row.get(0))?;
        let needed = bytes.unsigned_abs() + RESERVE_BYTES;
        if folder::free_bytes(folder::of(path)).is_some_and(|free| free < needed) {
            return Err(Error::NoRoom {
                folder: folder::of(path).into(),
                megabytes: needed >> 20,
            });
        }
        let draft = Self::new(path)?;
        let mut copy = Connection::open_with_flags(&draft.0, open::writing())?;
        pages(source, &mut copy)?;
        copy.pragma_update(None, "journal_mode", "DELETE")?;
        Ok(draft)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn keep_as(self, path: &Path) -> Result<()> {
        let file = File::options().write(true).open(&self.0);
        file.and_then(|file| file.sync_all())
            .and_then(|()| fs::rename(&self.0, path))
            .map_err(Error::io(path))?;
        folder::sync(folder::of(path))
    }

    fn remove(&self) {
        for suffix in ["", "-journal", "-wal", "-shm"] {
            _ = fs::remove_file(folder::with_suffix(&self.0, suffix));
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        self.remove();
    }
}

/// Replaces all of `target` in one transaction, from one snapshot of `source`.
pub(crate) fn pages(source: &Connection, target: &mut Connection) -> Result<()> {
    match Backup::new(source, target)?.step(-1)? {
        StepResult::Done => Ok(()),
        _ => Err(Error::Busy),
    }
}

/// Copies `source` to `path`, unless the copy shows that it is damaged.
pub(crate) fn checked(source: &Connection, path: &Path) -> Result<()> {
    let draft = Draft::of(source, path)?;
    damage::check(&open::reader(draft.path())?)?;
    draft.keep_as(path)
}

/// Only an earlier backup or an empty file gives way to a backup.
fn may_replace(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.starts_with("till.") && folder::is_a_tills(folder::of(path)) {
        return false;
    }
    let Ok(found) = fs::symlink_metadata(path) else {
        return true;
    };
    let is_set_aside = fs::canonicalize(path)
        .is_ok_and(|path| folder::of(folder::of(&path)).ends_with(folder::SET_ASIDE));
    let holds_a_till = || open::reader(path).is_ok_and(|sql| Db { sql: &sql }.identity().is_ok());
    found.is_file() && !is_set_aside && (found.len() == 0 || holds_a_till())
}

impl Store {
    /// Writes the till as it stands to one file, and checks it. Sales go on meanwhile.
    pub fn back_up_to(&self, path: &Path) -> Result<()> {
        if !may_replace(path) {
            return Err(Error::WouldOverwrite(path.into()));
        }
        open::reader(&self.folder().join(DATABASE_FILE))
            .and_then(|source| checked(&source, path))
            .inspect_err(|error| {
                if matches!(error, Error::Damaged(_)) {
                    self.suspect_damage();
                }
            })
    }
}
