use std::path::PathBuf;

use rusqlite::ErrorCode;
use tillwright_refusal::{Code, Message, Refusal, Refuses, message};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
pub enum Error {
    NoTill(PathBuf),
    InUse(PathBuf),
    TooNew {
        path: PathBuf,
        found: usize,
        known: usize,
    },
    DiskFull,
    ReadOnly,
    DiskFailed,
    NoRoom {
        folder: PathBuf,
        megabytes: u64,
    },
    Busy,
    WouldOverwrite(PathBuf),
    NotABackup {
        path: PathBuf,
        cause: String,
    },
    Migration(String),
    Damaged(String),
    Sealed(String),
    InvalidName(String),
    InvalidPin,
    Hashing(String),
    Io {
        path: PathBuf,
        source: std::io::Error,
    },
    Sqlite(rusqlite::Error),
}

impl Error {
    pub fn message(&self) -> Message {
        match self {
            Self::NoTill(folder) => message!(
                "There is no till in %{folder}. Set one up first.",
                folder = folder.display()
            ),
            Self::InUse(folder) => message!(
                "The till in %{folder} is already open in another window or command. Close that first.",
                folder = folder.display()
            ),
            Self::TooNew { path, found, known } => message!(
                "%{path} was written by a newer Tillwright (format %{found}; this one reads up to %{known}). \
         Install the newer version to open it.",
                path = path.display()
            ),
            Self::DiskFull => {
                message!("The disk is full, so nothing was saved. Free some space and try again.")
            }
            Self::ReadOnly => {
                message!("The till's folder cannot be written to, so nothing was saved.")
            }
            Self::DiskFailed => message!(
                "The disk would not take this, so it was not saved. Check that the disk has room and can \
         be written to, then try again."
            ),
            Self::NoRoom { folder, megabytes } => message!(
                "A copy of the till needs %{megabytes} MB free in %{folder}. Free some space there.",
                folder = folder.display()
            ),
            Self::Busy => {
                message!("Another program is using the till's database. Close it and try again.")
            }
            Self::WouldOverwrite(path) => message!(
                "%{path} is there already and is no backup. Choose another name.",
                path = path.display()
            ),
            Self::NotABackup { path, cause } => message!(
                "%{path} cannot be restored: %{cause}. The till is as it was.",
                path = path.display()
            ),
            Self::Migration(cause) => {
                message!("The till's database could not be upgraded, and is as it was: %{cause}")
            }
            Self::Damaged(cause) => message!("The till's database is damaged: %{cause}"),
            Self::Sealed(object) => {
                message!("This %{object} is part of a completed sale or shift and cannot change.")
            }
            Self::InvalidName(name) => {
                message!("\"%{name}\" is not an API name: use letters, digits and underscores.")
            }
            Self::InvalidPin => message!("A PIN is 4 to 12 digits."),
            Self::Hashing(cause) => message!("The PIN could not be protected: %{cause}"),
            Self::Io { path, source } => {
                message!("%{path}: %{source}", path = path.display())
            }
            Self::Sqlite(cause) => message!("The till's database failed: %{cause}"),
        }
    }

    pub(crate) fn io(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        |source| Self::Io {
            path: path.into(),
            source,
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::DiskFull,
            Some(ErrorCode::ReadOnly) => Self::ReadOnly,
            Some(ErrorCode::SystemIoFailure) => Self::DiskFailed,
            Some(ErrorCode::DatabaseBusy) => Self::Busy,
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                Self::Damaged(error.to_string())
            }
            _ => Self::Sqlite(error),
        }
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(format!("a stored value cannot be read ({error})"))
    }
}

impl Refuses for Error {
    fn into_refusal(self) -> Refusal {
        let code = match self {
            Self::NoTill(_) => Code::NotSetUp,
            Self::DiskFull | Self::NoRoom { .. } => Code::DiskFull,
            Self::Damaged(_) => Code::Damaged,
            Self::InUse(_) => Code::InUse,
            Self::NotABackup { .. } => Code::InvalidFile,
            Self::Sealed(_) => Code::Forbidden,
            Self::InvalidName(_) | Self::InvalidPin => Code::InvalidParam,
            _ => Code::Storage,
        };
        code.refusal(self.message())
    }
}
