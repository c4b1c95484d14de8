//! A sheet's rows on their way into the till, a batch at a time.

use tillwright_import::{Kind, Rejected, Sheet};
use tillwright_refusal::Result;
use tillwright_store::{Db, Tx};
use tillwright_trading::Shop;

use super::ImportReport;
use super::customers::Customers;
use super::products::Products;
use crate::Services;

pub(super) trait RowWriter<Row> {
    fn write(&mut self, tx: &Tx, row: Row, report: &mut ImportReport) -> Result<()>;

    /// Ends a batch, by writing whatever was held back.
    fn flush(&mut self, _: &Tx) -> Result<()> {
        Ok(())
    }

    /// Doubts that show only once every row is in.
    fn warnings(&self, _: &Db) -> Result<Vec<String>> {
        Ok(Vec::new())
    }
}

/// Rows of either kind, with what writes them.
trait Feed {
    /// Returns how many rows there were.
    fn write_batch(&mut self, tx: &Tx, size: usize, report: &mut ImportReport) -> Result<usize>;
    fn warnings(&self, db: &Db) -> Result<Vec<String>>;
}

impl<Row, I, W> Feed for (I, W)
where
    I: Iterator<Item = Result<Row, Rejected>>,
    W: RowWriter<Row>,
{
    fn write_batch(&mut self, tx: &Tx, size: usize, report: &mut ImportReport) -> Result<usize> {
        let (rows, writer) = self;
        let mut count = 0;
        for row in rows.take(size) {
            count += 1;
            match row {
                Ok(row) => writer.write(tx, row, report)?,
                Err(rejected) => report.reject(rejected),
            }
        }
        writer.flush(tx)?;
        Ok(count)
    }

    fn warnings(&self, db: &Db) -> Result<Vec<String>> {
        self.1.warnings(db)
    }
}

pub(super) struct Rows<'a> {
    sheet: &'a Sheet,
    feed: Box<dyn Feed + 'a>,
    report: ImportReport,
    /// How many have been written or rejected, from the top of the sheet.
    pub done: usize,
}

impl<'a> Rows<'a> {
    /// The rows of `sheet` after the first `done`.
    pub fn of(
        sheet: &'a Sheet,
        db: &Db,
        shop: &Shop,
        services: &'a Services,
        done: usize,
    ) -> Result<Self> {
        let feed: Box<dyn Feed> = match sheet.kind() {
            Kind::Products => Box::new((
                sheet.products()?.skip(done),
                Products::new(db, shop, services)?,
            )),
            Kind::Customers => Box::new((sheet.customers()?.skip(done), Customers(services))),
        };
        let report = ImportReport::default();
        Ok(Self {
            sheet,
            feed,
            report,
            done,
        })
    }

    /// Writes up to `size` rows. Returns `false` when none was left.
    pub(crate) fn write_batch(&mut self, tx: &Tx, size: usize) -> Result<bool> {
        let count = self.feed.write_batch(tx, size, &mut self.report)?;
        self.done += count;
        Ok(count > 0)
    }

    pub fn finish(mut self, db: &Db) -> Result<ImportReport> {
        self.report.warnings = self.sheet.warnings();
        self.report.warnings.extend(self.feed.warnings(db)?);
        Ok(self.report)
    }
}
