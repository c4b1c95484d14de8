use std::path::PathBuf;

use rusqlite::ErrorCode;
use tillwright_refusal::{Code, Refusal, Refuses};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("There is no till in {0}. Set one up first.")]
    NoTill(PathBuf),
    #[error("The till in {0} is already open in another window or command. Close that first.")]
    InUse(PathBuf),
    #[error(
        "{path} was written by a newer Tillwright (format {found}; this one reads up to {known}). \
         Install the newer version to open it."
    )]
    TooNew {
        path: PathBuf,
        found: usize,
        known: usize,
    },
    #[error("The disk is full, so nothing was saved. Free some space and try again.")]
    DiskFull,
    #[error("The till's folder cannot be written to, so nothing was saved.")]
    ReadOnly,
    #[error(
        "The disk would not take this, so it was not saved. Check that the disk has room and can \
         be written to, then try again."
    )]
    DiskFailed,
    #[error("A copy of the till needs {megabytes} MB free in {folder}. Free some space there.")]
    NoRoom { folder: PathBuf, megabytes: u64 },
    #[error("Another program is using the till's database. Close it and try again.")]
    Busy,
    #[error("{0} is there already and is no backup. Choose another name.")]
    WouldOverwrite(PathBuf),
    #[error("{path} cannot be restored: {cause}. The till is as it was.")]
    NotABackup { path: PathBuf, cause: String },
    #[error("The till's database could not be upgraded, and is as it was: {0}")]
    Migration(String),
    #[error("The till's database is damaged: {0}")]
    Damaged(String),
    #[error("This {0} is part of a completed sale or shift and cannot change.")]
    Sealed(String),
    #[error("\"{0}\" is not an API name: use letters, digits and underscores.")]
    InvalidName(String),
    #[error("A PIN is 4 to 12 digits.")]
    InvalidPin,
    #[error("The PIN could not be protected: {0}")]
    Hashing(String),
    #[error("{path}: {source}")]
    Io {
        path: PathBuf,
        source: std::io::Error,
    },
    #[error("The till's database failed: {0}")]
    Sqlite(rusqlite::Error),
}

impl Error {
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
        code.refusal(self.to_string())
    }
}
