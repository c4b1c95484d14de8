use std::cell::{Cell, RefCell};
use std::path::Path;

use serde::Serialize;

use crate::codes::FirstRows;
use crate::columns::Columns;
use crate::error::Checked;
use crate::limits::MAX_ROWS;
use crate::products::{ProductReader, Survey};
use crate::record::Record;
use crate::row::Row;
use crate::source::Source;
use crate::warnings::Warnings;
use crate::{
    Column, CustomerRow, Dialect, Error, Kind, Options, ProductRow, Rejected, Result, customers,
};

/// Rows below the header that are not blank.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

/// A product or customer file, ready to preview and to read.
#[derive(Debug)]
pub struct Sheet {
    source: Source,
    columns: Columns,
    survey: Survey,
    total: usize,
    file_warnings: Vec<String>,
    row_warnings: RefCell<Warnings>,
    done: Cell<usize>,
}

impl Sheet {
    /// Opens a CSV, TSV or XLSX file and checks its structure to the end.
    ///
    /// A file that lacks a needed column still opens, so that the user can choose one from
    /// [`mapping`](Self::mapping); see [`check`](Self::check).
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let mut file_warnings = Vec::new();
        let (source, header) = Source::open(path.as_ref(), options, &mut file_warnings)?;
        let mut columns = Columns::new(&header, options);
        columns.check_choices(options)?;
        let mut survey = Survey::new(columns.dialect, options);
        let mut total = 0;
        for row in below(&source, header.number)? {
            let row = row?;
            total += 1;
            if total > MAX_ROWS {
                return Err(Error::TooManyRows);
            }
            columns.take_samples(&row);
            if columns.kind == Kind::Products {
                survey.observe(&Record::new(&row, &columns));
            }
        }
        file_warnings.extend(columns.unused(options));
        if total == 0 {
            file_warnings.push("The file has no rows below its header.".into());
        }
        Ok(Self {
            source,
            columns,
            survey,
            total,
            file_warnings,
            row_warnings: RefCell::default(),
            done: Cell::new(0),
        })
    }

    pub fn kind(&self) -> Kind {
        self.columns.kind
    }

    pub fn dialect(&self) -> Dialect {
        self.columns.dialect
    }

    /// Every column in the file's order, with the field that it fills.
    pub fn mapping(&self) -> &[Column] {
        &self.columns.all
    }

    /// Whether the file has the columns that it needs to be read.
    pub fn check(&self) -> Result<()> {
        self.columns.check_complete()
    }

    /// Warnings about the file, then about the rows read so far. Ask after the last row.
    pub fn warnings(&self) -> Vec<String> {
        let rows = self.row_warnings.borrow();
        self.file_warnings
            .iter()
            .cloned()
            .chain(rows.messages())
            .collect()
    }

    /// How far the latest reading has got. It may be asked in the middle of one.
    pub fn progress(&self) -> Progress {
        Progress {
            done: self.done.get(),
            total: self.total,
        }
    }

    /// Reads the products from the top.
    pub fn products(&self) -> Result<impl Iterator<Item = Result<ProductRow, Rejected>>> {
        let mut reader = ProductReader::new(&self.survey);
        self.read(Kind::Products, move |record| reader.read(record))
    }

    /// Reads the customers from the top.
    pub fn customers(&self) -> Result<impl Iterator<Item = Result<CustomerRow, Rejected>>> {
        let mut seen = FirstRows::default();
        self.read(Kind::Customers, move |record| {
            customers::read(record, &mut seen).map(Some)
        })
    }

    fn read<T>(
        &self,
        wanted: Kind,
        mut convert: impl FnMut(&mut Record<'_>) -> Checked<Option<T>>,
    ) -> Result<impl Iterator<Item = Result<T, Rejected>>> {
        let found = self.kind();
        if found != wanted {
            return Err(Error::WrongKind { found, wanted });
        }
        self.check()?;
        self.done.set(0);
        self.row_warnings.take();
        let mut next_row = Some(self.columns.header_row.saturating_add(1));
        let rows = below(&self.source, self.columns.header_row)?;
        let results = rows.map_while(move |row| {
            let expected = next_row.take()?;
            Some(match row {
                Ok(row) => {
                    next_row = Some(row.number.saturating_add(1));
                    self.convert(&row, &mut convert)
                }
                Err(error) => Err(Rejected {
                    row: expected,
                    reason: format!("The file could not be read from here on. {error}"),
                }),
            })
        });
        Ok(results.filter_map(Result::transpose))
    }

    fn convert<T>(
        &self,
        row: &Row,
        convert: impl FnOnce(&mut Record<'_>) -> Checked<T>,
    ) -> Result<T, Rejected> {
        self.done.update(|done| done + 1);
        let mut record = Record::new(row, &self.columns);
        let reject = |reason| Rejected {
            row: row.number,
            reason,
        };
        if matches!(self.source, Source::Text(_)) {
            record.check_width().map_err(reject)?;
        }
        let value = convert(&mut record).map_err(reject)?;
        for (topic, message) in record.warnings {
            self.row_warnings
                .borrow_mut()
                .add(topic, row.number, &message);
        }
        Ok(value)
    }
}

fn below(source: &Source, header: u32) -> Result<impl Iterator<Item = Result<Row>>> {
    let is_above = move |row: &Result<Row>| row.as_ref().is_ok_and(|row| row.number <= header);
    Ok(source.rows()?.skip_while(is_above))
}
