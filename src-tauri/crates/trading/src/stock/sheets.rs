//! Lists of products with quantities, filled in by scanning and then booked together.
//!
//! A register has one sheet of each kind. It is on disk, so selling, a lock or a restart can come
//! between two scans.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::barcode::Measure;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{StockLevel, StockSheetLine};
use tillwright_store::{Db, Record, Select, object};

use crate::{Clerk, Shop, catalogue, stock};

/// Why stock is adjusted: a key, its label, and whether stock comes in.
pub const REASONS: [(&str, &str, bool); 7] = [
    ("received", "Delivery received", true),
    ("found", "Found", true),
    ("damaged", "Damaged", false),
    ("expired", "Expired", false),
    ("lost", "Lost or stolen", false),
    ("own_use", "Used in the store", false),
    ("sent_back", "Sent back to the supplier", false),
];

pub fn reason_label(reason: &str) -> &str {
    match (reason, REASONS.iter().find(|(key, ..)| *key == reason)) {
        (_, Some((_, label, _))) => label,
        ("sale", _) => "Sale",
        ("return", _) => "Return",
        ("stocktake", _) => "Stocktake",
        ("transfer", _) => "Transfer",
        _ => reason,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Adjustment,
    Stocktake,
    Request,
}

impl Sheet {
    pub const ALL: [Self; 3] = [Self::Adjustment, Self::Stocktake, Self::Request];

    pub fn name(self) -> &'static str {
        match self {
            Self::Adjustment => "adjustment",
            Self::Stocktake => "stocktake",
            Self::Request => "request",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|sheet| sheet.name() == name) {
            Some(sheet) => Ok(sheet),
            None => refuse!(
                InvalidParam,
                "The sheet is adjustment, stocktake or request, not “%{text}”.",
                text = excerpt(name)
            ),
        }
    }

    pub fn lines(self) -> Select {
        Select::from(object::STOCK_SHEET_LINE).equal(StockSheetLine::SHEET, self.name())
    }

    pub(crate) fn line_id(self, product: &Record) -> String {
        format!("{}:{}", self.name(), product.sc_id)
    }

    pub fn line(self, db: &Db, product: &Record) -> Result<Option<Record>> {
        Ok(db.get(object::STOCK_SHEET_LINE, &self.line_id(product))?)
    }

    /// Sets a product's line to what was `typed`, or else adds what was `scanned`. Returns its quantity.
    pub fn enter(
        self,
        clerk: &Clerk,
        product: &Record,
        typed: Option<Decimal>,
        scanned: Decimal,
    ) -> Result<Decimal> {
        let name = product.display_name();
        if !catalogue::variants(clerk.tx, product)?.is_empty() {
            refuse!(
                InvalidParam,
                "%{name} comes in variants. Pick the one you mean."
            );
        }
        stock::refuse_if_untracked(product)?;
        if self == Self::Stocktake {
            require_counts(clerk.shop)?;
        }

        let old = self.line(clerk.tx, product)?;
        let so_far = old
            .as_ref()
            .map(|line| line.value(StockSheetLine::QUANTITY));

        let quantity = typed.unwrap_or(so_far.unwrap_or_default() + scanned);
        let quantity = stock::check_quantity(product, quantity)?;
        // A typed figure is a fresh count. A further scan goes on with the count that is under way.
        let expected = match old.as_ref().filter(|_| typed.is_none()) {
            Some(line) => line.value(StockSheetLine::EXPECTED),
            None => (stock::tracked_level(clerk.tx, clerk.shop, product)?.as_ref())
                .map_or(Decimal::ZERO, stock::on_hand),
        };
        // A scanned line comes to the top; one that is being typed in stays where it is.
        let place = match old.filter(|_| typed.is_some()) {
            Some(line) => line.value(StockSheetLine::PLACE),
            None => clerk.tx.next_number("stock_sheet_entries")?.into(),
        };
        let line = Record::new(object::STOCK_SHEET_LINE, self.line_id(product))
            .having(StockSheetLine::SHEET, self.name())
            .having(StockSheetLine::PRODUCT_ID, product)
            .having(StockSheetLine::QUANTITY, quantity)
            .having(StockSheetLine::EXPECTED, expected)
            .having(StockSheetLine::PLACE, place);
        clerk.tx.put(&line)?;
        Ok(quantity)
    }

    pub fn remove(self, clerk: &Clerk, product: &Record) -> Result<()> {
        match self.line(clerk.tx, product)? {
            Some(line) => Ok(clerk.tx.delete(&line).map(drop)?),
            None => refuse!(
                NotFound,
                "%{name} is not on the sheet.",
                name = product.display_name()
            ),
        }
    }

    pub fn discard(self, clerk: &Clerk) -> Result<()> {
        let details = json!({"sheet": self.name(), "products": self.take(clerk)?.len()});
        clerk.journal("stock_sheet_discarded", details, &[])
    }

    /// Empties a sheet that is being finished. Only a count of nothing counts.
    pub(super) fn finish(self, clerk: &Clerk) -> Result<Vec<(Record, Record)>> {
        let mut lines = self.take(clerk)?;
        lines.retain(|(_, line)| {
            self == Self::Stocktake || !line.value(StockSheetLine::QUANTITY).is_zero()
        });
        if lines.is_empty() {
            refuse!(InvalidParam, "Scan or search for a product first.");
        }
        Ok(lines)
    }

    /// Empties the sheet, and returns each product with its line.
    fn take(self, clerk: &Clerk) -> Result<Vec<(Record, Record)>> {
        let mut taken = Vec::new();
        for line in clerk.tx.all(&self.lines())? {
            clerk.tx.delete(&line)?;
            let product = clerk.tx.follow(&line, StockSheetLine::PRODUCT_ID)?;
            taken.extend(product.map(|product| (product, line)));
        }
        Ok(taken)
    }
}

/// A stocktake books its difference from the till's count, so a wrong count would move stock.
pub(crate) fn require_counts(shop: &Shop) -> Result<()> {
    if let Err(gap) = shop.need(object::STOCK_LEVEL, &[StockLevel::COUNT_ON_HAND]) {
        refuse!(
            NotConfigured,
            "The till cannot tell what should be on the shelf. %{cause}",
            cause = gap.message
        );
    }
    Ok(())
}

/// The product that was scanned, and how much of it one scan stands for.
pub fn scanned(clerk: &Clerk, code: &str) -> Result<(Record, Decimal)> {
    match catalogue::one_by_scan(clerk.tx, clerk.shop, code)? {
        (product, Some(Measure::Price(_))) if catalogue::weight_unit(&product).is_some() => {
            refuse!(
                InvalidParam,
                "That label gives no weight. Search for %{name} and type its weight.",
                name = product.display_name()
            )
        }
        (product, Some(Measure::Weight(weight))) => Ok((product, weight)),
        (product, _) => Ok((product, Decimal::ONE)),
    }
}
