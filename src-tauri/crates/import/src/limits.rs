//! The most that a file may hold. Past one of these, a file or row is refused by name.

pub(crate) const MEGABYTE: u64 = 1 << 20;

/// A CSV or TSV file.
pub const MAX_FILE_BYTES: u64 = 512 * MEGABYTE;
/// An XLSX workbook once unpacked. Unlike a text file, its rows are held in memory.
pub const MAX_WORKBOOK_BYTES: u64 = 128 * MEGABYTE;
/// A file given to [`read_text`](crate::read_text).
pub const MAX_TEXT_BYTES: u64 = 64 * MEGABYTE;
pub const MAX_ROW_BYTES: u64 = MEGABYTE;
/// Rows that are not blank.
pub const MAX_ROWS: usize = 2_000_000;
pub const MAX_COLUMNS: usize = 1000;
/// A name, code or other one-line value, as in Salesforce.
pub const MAX_VALUE_CHARS: usize = 255;
pub const MAX_DESCRIPTION_CHARS: usize = 32_000;
/// The header is among this many rows at the top, not counting blank ones.
pub const MAX_HEADER_ROW: usize = 50;
