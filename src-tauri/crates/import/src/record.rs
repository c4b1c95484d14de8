//! A row seen through the file's columns.

use std::borrow::Cow;

use tillwright_pricing::excerpt;

use crate::Field;
use crate::cell::{self, is_digits, is_exponent_form, narrow, one_line, unguard};
use crate::columns::Columns;
use crate::error::Checked;
use crate::limits::{MAX_DESCRIPTION_CHARS, MAX_VALUE_CHARS};
use crate::row::{CellType, Row};
use crate::warnings::Topic;

const SPREADSHEET_ERRORS: [&str; 8] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!",
];

pub(crate) struct Record<'a> {
    row: &'a Row,
    columns: &'a Columns,
    /// Reported only if the row is accepted.
    pub warnings: Vec<(Topic, String)>,
}

impl<'a> Record<'a> {
    pub fn new(row: &'a Row, columns: &'a Columns) -> Self {
        Self {
            row,
            columns,
            warnings: Vec::new(),
        }
    }

    pub fn number(&self) -> u32 {
        self.row.number
    }

    pub fn warn(&mut self, topic: Topic, message: String) {
        self.warnings.push((topic, message));
    }

    pub fn has(&self, field: Field) -> bool {
        self.columns.position(field).is_some()
    }

    pub fn raw(&self, field: Field) -> &'a str {
        let position = self.columns.position(field);
        position.map_or("", |index| self.row.cell(index))
    }

    pub fn cell_type(&self, field: Field) -> CellType {
        let position = self.columns.position(field);
        position.map_or(CellType::Text, |index| self.row.cell_type(index))
    }

    /// Refuses a row of a text file whose values have slid into the wrong columns.
    pub fn check_width(&self) -> Checked<()> {
        let (width, expected) = (self.row.width(), self.columns.all.len());
        if width <= expected {
            return Ok(());
        }
        let overflows = self.row.cells().skip(expected).any(|cell| !cell.is_empty());
        let splits_price = self.columns.position(Field::Price).is_some_and(|price| {
            let next = self.row.cell(price + 1);
            is_digits(self.row.cell(price)) && cell::is_plain_number(next) && next.len() <= 6
        });
        if overflows || splits_price {
            return Err(format!(
                "It has {width} cells, but the header has {expected}. Put quotation marks around \
                 any value that holds the separator."
            ));
        }
        Ok(())
    }

    /// The cell on one line, or `None` if it is blank.
    fn line(&self, field: Field) -> Checked<Option<Cow<'a, str>>> {
        let raw = self.raw(field);
        if raw.is_empty() {
            return Ok(None);
        }
        let text = one_line(raw);
        let fault = if text.is_empty() {
            return Ok(None);
        } else if self.cell_type(field) == CellType::Date {
            "was turned into a date by the spreadsheet. Format the column as text and enter it again"
                .into()
        } else if SPREADSHEET_ERRORS.contains(&text.as_ref()) {
            format!("is the spreadsheet error {text}")
        } else if text.contains(char::REPLACEMENT_CHARACTER) {
            format!(
                "“{}” has a character in another encoding. Type it again",
                excerpt(&text)
            )
        } else {
            return fits(field, unguard(&text), MAX_VALUE_CHARS).map(|()| Some(text));
        };
        Err(format!("The {} {fault}.", field.label()))
    }

    pub fn text(&self, field: Field) -> Checked<Option<String>> {
        Ok(self.line(field)?.map(|text| unguard(&text).to_owned()))
    }

    /// A number or a word such as `yes`, without a spreadsheet's apostrophe.
    pub fn keyword(&self, field: Field) -> Checked<Option<String>> {
        Ok(self
            .line(field)?
            .map(|text| narrow(text).trim_start_matches('\'').to_owned()))
    }

    /// A code, barcode or phone number: text that a spreadsheet may have mistaken for a number.
    pub fn identifier(&self, field: Field) -> Checked<Option<String>> {
        let Some(text) = self.line(field)? else {
            return Ok(None);
        };
        let as_formula = || text.strip_prefix("=\"")?.strip_suffix('"');
        if let Some(guarded) = text.strip_prefix('\'').or_else(as_formula) {
            return Ok(Some(guarded.trim().to_owned()).filter(|text| !text.is_empty()));
        }
        if is_rounded_identifier(&text) {
            return Err(format!(
                "The {} “{text}” was put in scientific notation by a spreadsheet, and has lost \
                 digits. Format the column as text and enter it again.",
                field.label()
            ));
        }
        Ok(Some(text.into_owned()))
    }

    pub fn description(&self, is_html: bool) -> Checked<Option<String>> {
        let raw = unguard(self.raw(Field::Description));
        if raw.is_empty() {
            return Ok(None);
        }
        let text = if is_html {
            cell::lines(&crate::html::to_text(raw))
        } else {
            cell::lines(raw)
        };
        fits(Field::Description, &text, MAX_DESCRIPTION_CHARS)?;
        Ok(Some(text).filter(|text| !text.is_empty()))
    }
}

/// `4.00638E+12` is a number that was a code, while `12E10` may well be a code.
pub(crate) fn is_rounded_identifier(text: &str) -> bool {
    is_exponent_form(text) && text.contains(['+', '.', ','])
}

pub(crate) fn fits(field: Field, text: &str, most: usize) -> Checked<()> {
    if text.len() > most && text.chars().count() > most {
        return Err(format!(
            "The {} is longer than {most} characters.",
            field.label()
        ));
    }
    Ok(())
}
