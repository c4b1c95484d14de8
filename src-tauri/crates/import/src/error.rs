use std::io;
use std::path::PathBuf;

use serde::Serialize;
use tillwright_refusal::{Code, Message, Refusal, Refuses, message};

use crate::limits::{MAX_COLUMNS, MAX_ROW_BYTES, MAX_ROWS, MEGABYTE};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a whole file was refused.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub enum Error {
    Open {
        path: PathBuf,
        cause: io::Error,
    },
    #[error(transparent)]
    Io(#[from] io::Error),
    Empty,
    Changed,
    Unsupported(&'static str),
    Workbook(String),
    UnknownEncoding(String),
    Undecodable {
        line: usize,
        encoding: &'static str,
    },
    TooLarge {
        limit: u64,
    },
    TooManyRows,
    TooManyColumns(u32),
    RowTooLong(u32),
    UnclosedQuote(u32),
    UnknownField(String),
    UnknownColumn(String),
    MissingColumn {
        wanted: &'static str,
        row: u32,
        found: String,
    },
    WrongKind {
        found: crate::Kind,
        wanted: crate::Kind,
    },
}

impl Error {
    pub fn message(&self) -> Message {
        match self {
            Self::Open { path, cause } => {
                message!("Cannot open %{path}: %{cause}", path = path.display())
            }
            Self::Io(error) => error.to_string().into(),
            Self::Empty => message!("The file is empty."),
            Self::Changed => message!("The file changed after it was opened. Open it again."),
            Self::Unsupported(label) => {
                message!("The file is %{label}. Save it as CSV or XLSX and try again.")
            }
            Self::Workbook(cause) => message!(
                "The file cannot be read as an XLSX workbook (%{cause}). Save it again as CSV or XLSX."
            ),
            Self::UnknownEncoding(text) => message!(
                "“%{text}” is not a known encoding. Use a name such as utf-8, windows-1252 or shift_jis."
            ),
            Self::Undecodable { line, encoding } => {
                message!("Line %{line} is not valid %{encoding} text. Save the file as UTF-8.")
            }
            Self::TooLarge { limit } => message!(
                "The file holds more than %{most} MB. Split it into smaller files.",
                most = limit / MEGABYTE
            ),
            Self::TooManyRows => message!(
                "The file has more than %{most} rows. Split it into smaller files.",
                most = MAX_ROWS
            ),
            Self::TooManyColumns(row) => message!(
                "Row %{row} has more than %{most} columns.",
                most = MAX_COLUMNS
            ),
            Self::RowTooLong(row) => message!(
                "Row %{row} is longer than %{limit} MB. Look there for a quotation mark that is never closed.",
                limit = MAX_ROW_BYTES / MEGABYTE
            ),
            Self::UnclosedQuote(number) => {
                message!("Row %{number} opens a quotation mark (\") that is never closed.")
            }
            Self::UnknownField(text) => {
                message!("“%{text}” is not a field that a column can fill.")
            }
            Self::UnknownColumn(text) => message!("The file has no column headed “%{text}”."),
            Self::MissingColumn { wanted, row, found } => message!(
                "The file has no %{label} column. Its header, in row %{row}, has %{found}.",
                label = wanted
            ),
            Self::WrongKind { found, wanted } => {
                message!("The file holds %{found}, not %{wanted}.")
            }
        }
    }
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
        Code::InvalidFile.refusal(self.message())
    }
}
