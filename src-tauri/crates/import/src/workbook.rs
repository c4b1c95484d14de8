//! The rows of an XLSX workbook.

use std::fs::File;
use std::io::{self, BufReader, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use crate::encoding::check_size;
use crate::limits::{MAX_COLUMNS, MAX_WORKBOOK_BYTES};
use crate::row::{CellType, Row};
use crate::{Error, Result};

/// A spreadsheet keeps fifteen digits, so a number this large has lost its last ones.
const INEXACT_FROM: f64 = 1e15;

pub(crate) struct Workbook {
    book: Xlsx<BufReader<File>>,
    /// What the rows read so far take. A shared string can be repeated far beyond the file's size.
    bytes: u64,
}

impl Workbook {
    pub fn open(file: File) -> Result<Self> {
        check_unpacked_size(&file)?;
        let book = Xlsx::new(BufReader::new(file)).map_err(damaged)?;
        Ok(Self { book, bytes: 0 })
    }

    pub fn visible_sheets(&self) -> Vec<String> {
        (self.book.sheets_metadata().iter())
            .filter(|s| s.typ == SheetType::WorkSheet && s.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    /// The first `most` rows of a sheet that are not blank.
    pub fn rows(&mut self, sheet: &str, most: usize) -> Result<Vec<Row>> {
        let mut cells = self.book.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut rows: Vec<Row> = Vec::new();
        let mut row = Row::default();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells
                .styles()
                .get(style)
                .and_then(|s| s.number_format.as_ref());
            let (text, cell_type) = show(cell.get_value(), format.map_or("", |f| &f.format_code));
            if text.trim().is_empty() {
                continue;
            }
            let (index, column) = cell.get_position();
            let (number, column) = (index.saturating_add(1), column as usize);
            if number != row.number {
                let full = std::mem::replace(&mut row, Row::new(number));
                self.bytes += full.bytes();
                rows.extend(Some(full).filter(|row| !row.is_blank()));
                if rows.len() == most {
                    return Ok(rows);
                }
            }
            if column >= MAX_COLUMNS {
                return Err(Error::TooManyColumns(number));
            }
            if column < row.width() {
                return Err(damaged(format!(
                    "the cells of row {number} are out of order"
                )));
            }
            while row.width() < column {
                row.push("", CellType::Text);
            }
            row.push(&text, cell_type);
            check_size(self.bytes + row.bytes(), MAX_WORKBOOK_BYTES)?;
        }
        rows.extend(Some(row).filter(|row| !row.is_blank()));
        Ok(rows)
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::Workbook(cause.to_string())
}

/// Unpacks into nothing, since the sizes that an archive declares need not be true.
fn check_unpacked_size(file: &File) -> Result<()> {
    let mut archive = zip::ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    let mut bytes = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        bytes +=
            io::copy(&mut part.take(MAX_WORKBOOK_BYTES + 1), &mut io::sink()).map_err(damaged)?;
        check_size(bytes, MAX_WORKBOOK_BYTES)?;
    }
    Ok(())
}

fn show(value: &DataRef<'_>, format: &str) -> (String, CellType) {
    let text = match value {
        DataRef::Int(number) => return (show_number(*number as f64, format), CellType::Number),
        DataRef::Float(number) => return (show_number(*number, format), CellType::Number),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            return ("(a date)".into(), CellType::Date);
        }
        DataRef::String(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    };
    (text, CellType::Text)
}

/// A number to the digits that a spreadsheet shows, with the `%` or leading zeros of its format.
fn show_number(number: f64, format: &str) -> String {
    if number.abs() >= INEXACT_FROM {
        return format!("{number:E}").replace('E', "E+");
    }
    if format.ends_with('%') {
        return show_number(number * 100.0, "") + "%";
    }
    let shown: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    let pads = format.len() <= 30 && format.bytes().all(|byte| byte == b'0');
    let width = if pads { format.len() } else { 0 };
    format!("{shown:0width$}")
}
