//! Works out what kind of file this is and where its table starts, and reads its rows on demand.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::columns::Header;
use crate::delimited::Delimited;
use crate::limits::{MAX_FILE_BYTES, MAX_HEADER_ROW, MAX_ROWS};
use crate::row::Row;
use crate::workbook::Workbook;
use crate::{Error, Options, Result, encoding};

const DELIMITERS: [u8; 4] = *b",;\t|";

pub(crate) type Rows<'a> = Box<dyn Iterator<Item = Result<Row>> + 'a>;

#[derive(Debug)]
pub(crate) enum Source {
    Text(TextFile),
    Workbook(Vec<Row>),
}

#[derive(Debug)]
pub(crate) struct TextFile {
    path: PathBuf,
    version: (u64, Option<SystemTime>),
    encoding: &'static Encoding,
    delimiter: u8,
}

impl Source {
    /// Goes by the file's content, never its name.
    pub fn open(path: &Path, options: &Options, warnings: &mut Vec<String>) -> Result<(Self, Row)> {
        // Checked first, because opening a pipe can wait for ever.
        if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            return Err(Error::Unsupported("a pipe or a device"));
        }
        let mut file = encoding::open(path, MAX_FILE_BYTES)?;
        let mut start = Vec::new();
        (&file).take(512).read_to_end(&mut start)?;
        file.rewind()?;
        let marked = encoding::marked(&start);
        let zeros = start.iter().filter(|byte| **byte == 0).count();
        match start.as_slice() {
            [b'P', b'K', 3, 4, ..] => Self::open_workbook(file, options, warnings),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Err(Error::Unsupported(
                "an old (.xls) or password-protected workbook",
            )),
            [b'%', b'P', b'D', b'F', ..] => Err(Error::Unsupported("a PDF")),
            [0x1F, 0x8B, ..] => Err(Error::Unsupported("compressed")),
            [0xFF, 0xFE, 0, 0, ..] => Err(Error::Unsupported("UTF-32 text")),
            _ if marked.is_none() && start.iter().take(16).any(|byte| *byte == 0) && zeros > 2 => {
                Err(Error::Unsupported("not text"))
            }
            _ => {
                let encoding = match marked {
                    Some(encoding) => encoding,
                    None => unmarked_encoding(&file, options, warnings)?,
                };
                Self::open_text(path, &file, encoding, options)
            }
        }
    }

    fn open_text(
        path: &Path,
        file: &File,
        encoding: &'static Encoding,
        options: &Options,
    ) -> Result<(Self, Row)> {
        let mut text = TextFile {
            path: path.to_owned(),
            version: version(file)?,
            encoding,
            delimiter: b',',
        };
        let mut headers = Vec::new();
        let mut first_error = None;
        for delimiter in DELIMITERS {
            // The wrong delimiter can make a good file look broken.
            let top = (text.rows(delimiter)?.take(MAX_HEADER_ROW))
                .map_while(|row| row.map_err(|e| _ = first_error.get_or_insert(e)).ok());
            headers.extend(Header::find(top, options).map(|header| (header, delimiter)));
        }
        let (header, delimiter) = best(headers).ok_or(first_error.unwrap_or(Error::Empty))?;
        text.delimiter = delimiter;
        Ok((Self::Text(text), header))
    }

    fn open_workbook(
        file: File,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Row)> {
        let mut book = Workbook::open(file)?;
        let mut headers = Vec::new();
        for name in book.visible_sheets() {
            let top = book.rows(&name, MAX_HEADER_ROW)?;
            headers.extend(Header::find(top.into_iter(), options).map(|header| (header, name)));
        }
        let sheets = headers.len();
        let (header, name) = best(headers).ok_or(Error::Empty)?;
        if sheets > 1 {
            warnings.push(format!(
                "The workbook has {sheets} sheets. Only “{name}” was read."
            ));
        }
        Ok((Self::Workbook(book.rows(&name, 2 * MAX_ROWS)?), header))
    }

    /// Every row that is not blank, from the top.
    pub fn rows(&self) -> Result<Rows<'_>> {
        match self {
            Self::Text(text) => text.rows(text.delimiter),
            Self::Workbook(rows) => Ok(Box::new(rows.iter().cloned().map(Ok))),
        }
    }
}

impl TextFile {
    fn rows(&self, delimiter: u8) -> Result<Rows<'static>> {
        let file = encoding::open(&self.path, MAX_FILE_BYTES)?;
        if version(&file)? != self.version {
            return Err(Error::Changed);
        }
        let text = DecodeReaderBytesBuilder::new()
            .encoding(Some(self.encoding))
            .strip_bom(true)
            .build(file.take(MAX_FILE_BYTES));
        let rows = Delimited::new(text, delimiter);
        // A table copied from a chat or a README comes with its code fence.
        let is_noise =
            |row: &Row| row.is_blank() || (row.width() == 1 && row.cell(0).starts_with("```"));
        Ok(Box::new(
            rows.filter(move |row| !row.as_ref().is_ok_and(is_noise)),
        ))
    }
}

fn version(file: &File) -> Result<(u64, Option<SystemTime>)> {
    let metadata = file.metadata()?;
    Ok((metadata.len(), metadata.modified().ok()))
}

/// The likeliest header and where it was found; the first, on a tie.
fn best<T>(headers: Vec<(Header, T)>) -> Option<(Row, T)> {
    let best = headers
        .into_iter()
        .rev()
        .max_by_key(|(header, _)| header.score);
    best.map(|(header, place)| (header.row, place))
}

fn unmarked_encoding(
    file: &File,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<&'static Encoding> {
    if let Some(label) = &options.encoding {
        return Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| Error::UnknownEncoding(label.clone()));
    }
    let Some(guess) = encoding::guess_code_page(file, options.currency)? else {
        return Ok(UTF_8);
    };
    warnings.push(format!(
        "The file is not UTF-8, and was read as {}. If “{}” is misspelt, save it as UTF-8 and \
         import it again.",
        guess.encoding.name(),
        guess.example
    ));
    Ok(guess.encoding)
}
