//! Writing CSV: products that import again, and reports.

use std::borrow::Borrow;
use std::io::{self, Write};

use rust_decimal::Decimal;
use tillwright_pricing::Figure;

use crate::record::is_rounded_identifier;
use crate::{ProductRow, safe_cell};

const HEADER: [&str; 15] = [
    "code",
    "name",
    "price",
    "barcode",
    "category",
    "stock",
    "unit",
    "taxable",
    "tax_rate",
    "cost",
    "brand",
    "description",
    "variant_of",
    "variant_of_name",
    "variant",
];

/// Writes products as UTF-8 CSV that reads back the same in any locale, and in which a spreadsheet
/// finds no formula.
pub fn write_products(
    rows: impl IntoIterator<Item = impl Borrow<ProductRow>>,
    writer: impl Write,
) -> io::Result<()> {
    let mut table = TableWriter::new(&HEADER, writer)?;
    for row in rows {
        table.write(cells(row.borrow()))?;
    }
    table.finish()
}

/// Writes any table as UTF-8 CSV in which a spreadsheet finds no formula.
pub fn write_table(
    header: &[&str],
    mut rows: impl Iterator<Item = Vec<String>>,
    writer: impl Write,
) -> io::Result<()> {
    let mut table = TableWriter::new(header, writer)?;
    rows.try_for_each(|row| table.row(row))?;
    table.finish()
}

/// As [`write_table`], for rows that are handed over one at a time.
pub struct TableWriter<W: Write>(csv::Writer<W>);

impl<W: Write> TableWriter<W> {
    pub fn new(header: &[&str], writer: W) -> io::Result<Self> {
        let mut table = Self(csv::Writer::from_writer(writer));
        table.write(header)?;
        Ok(table)
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) -> io::Result<()> {
        self.write(cells.into_iter().map(|cell| text(&cell)))
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }

    fn write(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
        self.0.write_record(cells).map_err(io_error)
    }
}

/// Keeps the error's kind, so that a caller can tell a closed pipe from a full disk.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

fn cells(product: &ProductRow) -> [String; HEADER.len()] {
    let variant = product.variant.as_ref();
    [
        Some(identifier(&product.code)),
        Some(text(&product.name)),
        Some(number(product.price)),
        product.barcode.as_deref().map(identifier),
        product.category.as_deref().map(text),
        product.stock.map(number),
        product.unit.as_deref().map(text),
        product.taxable.map(|taxable| taxable.to_string()),
        product.tax_rate.as_deref().map(text),
        product.cost.map(number),
        product.brand.as_deref().map(text),
        product.description.as_deref().map(text),
        variant.map(|variant| identifier(&variant.group_key)),
        variant.map(|variant| text(&variant.group_name)),
        variant.map(|variant| text(&variant.label)),
    ]
    .map(Option::unwrap_or_default)
}

fn text(text: &str) -> String {
    safe_cell(text).into_owned()
}

/// An apostrophe says that an odd-looking code is meant as it stands.
fn identifier(code: &str) -> String {
    if code.starts_with('\'') || is_rounded_identifier(code) {
        format!("'{code}")
    } else {
        text(code)
    }
}

/// `1.250` gets a fourth place, so that no locale can take it for a thousand and more.
fn number(number: Decimal) -> String {
    let plain = number.to_string();
    let is_doubtful = Figure::number(&plain).is_ok_and(|f| f.doubtful_mark().is_some());
    if is_doubtful { plain + "0" } else { plain }
}
