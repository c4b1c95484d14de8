//! Finding a product by the code that was typed or the barcode that was scanned.

use rusqlite::params;
use tillwright_pricing::barcode;

use crate::fields::Product;
use crate::stored::{COLUMNS, from_row};
use crate::{Db, Record, Result, Tx, object};

/// The numbers are stored.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ProductCode = 0,
    Barcode = 1,
    Sku = 2,
}

const INDEXED_FIELDS: [(Kind, &str); 4] = [
    (Kind::ProductCode, Product::PRODUCT_CODE.name()),
    (Kind::Barcode, Product::BARCODE.name()),
    (Kind::Barcode, Product::UPC.name()),
    (Kind::Sku, Product::STOCK_KEEPING_UNIT.name()),
];

const MAX_PREFIX_MATCHES: usize = 1000;

impl Kind {
    fn key(self, code: &str) -> String {
        match self {
            Self::Barcode => barcode::key(code),
            Self::ProductCode | Self::Sku => code.trim().to_lowercase(),
        }
    }
}

pub(crate) fn is_indexed(field: &str) -> bool {
    INDEXED_FIELDS.iter().any(|(_, name)| *name == field)
}

/// SQL that adds to a `SELECT` the first products whose code or barcode starts with `digits`,
/// and the values to bind.
pub(crate) fn or_starting_with(digits: &str) -> (String, Vec<String>) {
    // A GTIN's key is padded to 14 digits.
    let barcodes = ["", "0", "00", "000000"].map(|padding| (Kind::Barcode, padding));
    let (mut sql, mut values) = (String::new(), Vec::new());
    for (kind, padding) in [(Kind::ProductCode, "")].into_iter().chain(barcodes) {
        sql += &format!(
            " UNION SELECT * FROM (SELECT record FROM codes \
             WHERE kind = {} AND key BETWEEN ? AND ? LIMIT {MAX_PREFIX_MATCHES})",
            kind as u8
        );
        values.extend([format!("{padding}{digits}"), format!("{padding}{digits}~")]);
    }
    (sql, values)
}

fn keys(record: Option<&Record>) -> Vec<(Kind, String)> {
    let Some(product) = record.filter(|record| record.object == object::PRODUCT) else {
        return Vec::new();
    };
    let key = |&(kind, field): &(Kind, &str)| Some((kind, kind.key(product.text(field)?)));
    INDEXED_FIELDS.iter().filter_map(key).collect()
}

impl Db<'_> {
    /// Products with this product code, in any case.
    pub fn products_by_code(&self, code: &str) -> Result<Vec<Record>> {
        self.products_by(Kind::ProductCode, code)
    }

    /// Products with this barcode. The UPC-A and EAN-13 forms of one number match each other.
    pub fn products_by_barcode(&self, code: &str) -> Result<Vec<Record>> {
        self.products_by(Kind::Barcode, code)
    }

    /// Whether two products or more have this barcode.
    pub fn is_shared_barcode(&self, code: &str) -> Result<bool> {
        let sql = "SELECT count(*) > 1 FROM codes WHERE kind = ?1 AND key = ?2";
        let values = params![Kind::Barcode as u8, Kind::Barcode.key(code)];
        Ok(self.value(sql, values)? == Some(true))
    }

    pub fn products_by_sku(&self, code: &str) -> Result<Vec<Record>> {
        self.products_by(Kind::Sku, code)
    }

    fn products_by(&self, kind: Kind, code: &str) -> Result<Vec<Record>> {
        let sql = format!(
            "SELECT {COLUMNS} FROM codes JOIN records ON records.id = codes.record \
             WHERE kind = ?1 AND key = ?2 ORDER BY codes.record"
        );
        self.rows(&sql, params![kind as u8, kind.key(code)], |row| {
            Ok(from_row(row)?.record)
        })
    }
}

impl Tx<'_> {
    pub(crate) fn reindex_codes(
        &self,
        row: i64,
        old: Option<&Record>,
        new: Option<&Record>,
    ) -> Result<()> {
        let (old, new) = (keys(old), keys(new));
        for (kind, key) in old.iter().filter(|key| !new.contains(key)) {
            let sql = "DELETE FROM codes WHERE kind = ?1 AND key = ?2 AND record = ?3";
            self.run(sql, params![*kind as u8, key, row])?;
        }
        for (kind, key) in new.iter().filter(|key| !old.contains(key)) {
            let sql = "INSERT OR IGNORE INTO codes VALUES (?1, ?2, ?3)";
            self.run(sql, params![*kind as u8, key, row])?;
        }
        Ok(())
    }
}
