use std::io;
use std::path::PathBuf;

use serde::Serialize;
use tillwright_refusal::{Code, Refusal, Refuses};

use crate::limits::{MAX_COLUMNS, MAX_ROW_BYTES, MAX_ROWS, MEGABYTE};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a whole file was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("Cannot open {}: {cause}", path.display())]
    Open { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("The file is empty.")]
    Empty,
    #[error("The file changed after it was opened. Open it again.")]
    Changed,
    #[error("The file is {0}. Save it as CSV or XLSX and try again.")]
    Unsupported(&'static str),
    #[error("The file cannot be read as an XLSX workbook ({0}). Save it again as CSV or XLSX.")]
    Workbook(String),
    #[error("“{0}” is not a known encoding. Use a name such as utf-8, windows-1252 or shift_jis.")]
    UnknownEncoding(String),
    #[error("Line {line} is not valid {encoding} text. Save the file as UTF-8.")]
    Undecodable { line: usize, encoding: &'static str },
    #[error("The file holds more than {} MB. Split it into smaller files.", limit / MEGABYTE)]
    TooLarge { limit: u64 },
    #[error("The file has more than {MAX_ROWS} rows. Split it into smaller files.")]
    TooManyRows,
    #[error("Row {0} has more than {MAX_COLUMNS} columns.")]
    TooManyColumns(u32),
    #[error(
        "Row {0} is longer than {limit} MB. Look there for a quotation mark that is never closed.",
        limit = MAX_ROW_BYTES / MEGABYTE
    )]
    RowTooLong(u32),
    #[error("Row {0} opens a quotation mark (\") that is never closed.")]
    UnclosedQuote(u32),
    #[error("“{0}” is not a field that a column can fill.")]
    UnknownField(String),
    #[error("The file has no column headed “{0}”.")]
    UnknownColumn(String),
    #[error("The file has no {wanted} column. Its header, in row {row}, has {found}.")]
    MissingColumn {
        wanted: &'static str,
        row: u32,
        found: String,
    },
    #[error("The file holds {found}, not {wanted}.")]
    WrongKind {
        found: crate::Kind,
        wanted: crate::Kind,
    },
}

/// A row that was left out. The rest of the file is still good.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, thiserror::Error)]
#[error("Row {row}: {reason}")]
pub struct Rejected {
    /// As a spreadsheet numbers it.
    pub row: u32,
    pub reason: String,
}

/// A value from a row, or the reason to reject the row.
pub(crate) type Checked<T> = std::result::Result<T, String>;

impl Refuses for Error {
    fn into_refusal(self) -> Refusal {
        Code::InvalidFile.refusal(self.to_string())
    }
}
