//! The till's folder: who may read it, the one-writer lock, and the room that is left.

use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use crate::{Db, Error, Result};

const LOCK_FILE: &str = "till.lock";
pub(crate) const SET_ASIDE: &str = "set-aside";

/// Makes a folder, and any above it, that only its owner can enter.
pub fn create_private_folder(folder: &Path) -> Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder
        .recursive(true)
        .create(folder)
        .map_err(Error::io(folder))
}

/// Options for writing a file that only its owner can read.
pub fn private_file() -> OpenOptions {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true);
    options
}

/// Makes the folder, for its owner alone, and takes a lock that ends with the process.
pub(crate) fn lock(folder: &Path) -> Result<File> {
    create_private_folder(folder)?;
    #[cfg(unix)]
    shut_others_out(folder);
    let path = folder.join(LOCK_FILE);
    let lock = private_file().create(true).open(&path);
    let lock = lock.map_err(Error::io(&path))?;
    match lock.try_lock() {
        Ok(()) => Ok(lock),
        Err(TryLockError::WouldBlock) => Err(Error::InUse(folder.into())),
        Err(TryLockError::Error(source)) => Err(Error::Io { path, source }),
    }
}

#[cfg(unix)]
fn shut_others_out(folder: &Path) {
    use std::os::unix::fs::PermissionsExt;
    // A sticky folder, such as /tmp, is everyone's. There the files' own modes have to do.
    const STICKY: u32 = 0o1000;
    let mode = fs::metadata(folder).map_or(0, |found| found.permissions().mode());
    if mode & 0o077 != 0 && mode & STICKY == 0 {
        // Some file systems have no modes, and the till must open on those too.
        _ = fs::set_permissions(folder, fs::Permissions::from_mode(mode & 0o700));
    }
}

pub(crate) fn is_a_tills(folder: &Path) -> bool {
    folder.join(LOCK_FILE).exists()
}

/// The folder that holds `file`.
pub(crate) fn of(file: &Path) -> &Path {
    let parent = file.parent().filter(|path| !path.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

pub(crate) fn with_suffix(file: &Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Makes the names in `folder` outlast a power cut.
pub(crate) fn sync(folder: &Path) -> Result<()> {
    if cfg!(unix) {
        let synced = File::open(folder).and_then(|folder| folder.sync_all());
        synced.map_err(Error::io(folder))?;
    }
    Ok(())
}

/// A new folder in `set-aside`, where nothing is ever deleted.
pub(crate) fn create_aside(folder: &Path, why: &str, now: Timestamp) -> Result<PathBuf> {
    let day = now.strftime("%Y-%m-%d");
    let unused = (1..u32::MAX)
        .map(|count| folder.join(format!("{SET_ASIDE}/{day}-{why}-{count}")))
        .find(|aside| !aside.exists())
        .unwrap_or_default();
    create_private_folder(&unused)?;
    Ok(unused)
}

pub(crate) fn free_bytes(folder: &Path) -> Option<u64> {
    fs4::available_space(folder).ok()
}

impl Db<'_> {
    pub fn folder(&self) -> &Path {
        of(Path::new(self.sql.path().unwrap_or_default()))
    }

    /// The room left on the till's disk, where the system tells.
    pub fn free_bytes(&self) -> Option<u64> {
        free_bytes(self.folder())
    }
}
