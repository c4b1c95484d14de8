//! The rows of a CSV or TSV file.
//!
//! This drives `csv_core` field by field, because the `csv` reader cannot count blank lines, see a
//! quotation mark after a space, bound a row or report a quotation mark that is never closed.

use std::io::{BufRead, BufReader, Chain, Read};

use csv_core::ReadFieldResult;

use crate::limits::{MAX_COLUMNS, MAX_ROW_BYTES};
use crate::row::{CellType, Row};
use crate::{Error, Result};

pub(crate) struct Delimited<R> {
    input: BufReader<Chain<R, &'static [u8]>>,
    parser: csv_core::Reader,
    field: Vec<u8>,
    number: u32,
    /// Whether the last line ended in a carriage return, so that a line feed now is part of it.
    after_return: bool,
}

impl<R: Read> Delimited<R> {
    /// `input` is UTF-8.
    pub fn new(input: R, delimiter: u8) -> Self {
        Self {
            // With a line end added, only an open quotation mark can run into the end of the input.
            input: BufReader::with_capacity(64 * 1024, input.chain(&b"\n"[..])),
            parser: csv_core::ReaderBuilder::new().delimiter(delimiter).build(),
            field: vec![0; MAX_ROW_BYTES as usize],
            number: 0,
            after_return: false,
        }
    }

    fn read_row(&mut self) -> Result<Option<Row>> {
        if !self.skip_blank_lines()? {
            return Ok(None);
        }
        self.number += 1;
        let mut row = Row::roomy(self.number);
        let mut room = self.field.len();
        loop {
            let (length, ends_row) = self.read_field(room)?;
            room -= length;
            row.push(
                &String::from_utf8_lossy(&self.field[..length]),
                CellType::Text,
            );
            if row.width() > MAX_COLUMNS {
                return Err(Error::TooManyColumns(self.number));
            }
            if ends_row {
                return Ok(Some(row));
            }
        }
    }

    /// Whether a row follows.
    fn skip_blank_lines(&mut self) -> Result<bool> {
        while let Some(byte) = self.skip_spaces()? {
            match byte {
                b'\n' if self.after_return => {}
                b'\n' | b'\r' => self.number += 1,
                _ => return Ok(true),
            }
            self.after_return = byte == b'\r';
            self.input.consume(1);
        }
        Ok(false)
    }

    /// The next byte that is not a space, left unread.
    fn skip_spaces(&mut self) -> Result<Option<u8>> {
        loop {
            match self.input.fill_buf()?.first() {
                Some(b' ') => self.input.consume(1),
                next => return Ok(next.copied()),
            }
        }
    }

    /// Reads a field into `self.field`, and gives its length and whether it ends the row.
    fn read_field(&mut self, room: usize) -> Result<(usize, bool)> {
        self.skip_spaces()?;
        let mut length = 0;
        let mut quotes_read = 0;
        loop {
            let input = self.input.fill_buf()?;
            if input.is_empty() {
                return Err(Error::UnclosedQuote(self.number));
            }
            let (result, read, written) =
                self.parser.read_field(input, &mut self.field[length..room]);
            length += written;
            quotes_read += quotes(&input[..read]);
            self.after_return = input[..read].ends_with(b"\r");
            self.input.consume(read);
            match result {
                ReadFieldResult::Field { record_end } => {
                    // A stray quotation mark runs on to the one that opens some later cell.
                    let field = &self.field[..length];
                    let spans_lines = quotes_read > 0 && field.iter().any(|b| b"\r\n".contains(b));
                    if spans_lines && quotes_read != 2 + 2 * quotes(field) {
                        return Err(Error::UnclosedQuote(self.number));
                    }
                    return Ok((length, record_end));
                }
                ReadFieldResult::OutputFull => return Err(Error::RowTooLong(self.number)),
                ReadFieldResult::InputEmpty | ReadFieldResult::End => {}
            }
        }
    }
}

fn quotes(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte == b'"').count()
}

impl<R: Read> Iterator for Delimited<R> {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_row().transpose()
    }
}
