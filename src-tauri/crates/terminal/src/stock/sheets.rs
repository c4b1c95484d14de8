//! Lists of products with quantities, filled in by scanning and then booked together.
//!
//! A register has one sheet of each kind. It is on disk, so selling, a lock or a restart can come
//! between two scans.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_store::{Db, Record, Select, object};

use crate::dispatch::Ctx;
use crate::error::{excerpt, refuse};
use crate::{Result, stock};

/// On a stocktake's line: what the till held to be in stock when the product was counted.
pub(crate) const EXPECTED_FIELD: &str = "expected";

/// Why stock is adjusted: a key, its label, and whether stock comes in.
pub(crate) const REASONS: [(&str, &str, bool); 7] = [
    ("received", "Delivery received", true),
    ("found", "Found", true),
    ("damaged", "Damaged", false),
    ("expired", "Expired", false),
    ("lost", "Lost or stolen", false),
    ("own_use", "Used in the store", false),
    ("sent_back", "Sent back to the supplier", false),
];

pub(crate) fn reason_label(reason: &str) -> &str {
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
pub(crate) enum Sheet {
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
                "The sheet is adjustment, stocktake or request, not “{}”.",
                excerpt(name)
            ),
        }
    }

    pub fn lines(self) -> Select {
        Select::from(object::STOCK_SHEET_LINE).equal("sheet", self.name())
    }

    pub fn line_id(self, product: &Record) -> String {
        format!("{}:{}", self.name(), product.sc_id)
    }

    pub fn line(self, db: &Db, product: &Record) -> Result<Option<Record>> {
        Ok(db.get(object::STOCK_SHEET_LINE, &self.line_id(product))?)
    }

    /// Empties the sheet, and returns each product with its line.
    pub fn take(self, ctx: &Ctx) -> Result<Vec<(Record, Record)>> {
        let mut taken = Vec::new();
        for line in ctx.tx.all(&self.lines())? {
            ctx.tx.delete(&line)?;
            let product = ctx.tx.parent(&line, "product_id", object::PRODUCT)?;
            taken.extend(product.map(|product| (product, line)));
        }
        Ok(taken)
    }
}

/// One product's part in an adjustment.
pub(crate) struct Entry {
    pub product: Record,
    pub change: Decimal,
    /// For a stocktake.
    pub counted: Option<Decimal>,
}

/// Moves the stock, and seals `adjustment` and a line for each entry as the record of it.
pub(crate) fn book(
    ctx: &mut Ctx,
    adjustment: Record,
    reason: &str,
    entries: &[Entry],
) -> Result<()> {
    let cost = |entry: &Entry| entry.product.decimal("s_c__cost_price__c");
    let value = |entry: &Entry| cost(entry).map(|cost| cost.saturating_mul(entry.change));
    let total = entries
        .iter()
        .filter_map(value)
        .reduce(Decimal::saturating_add);
    let (currency, user) = (ctx.shop.currency, ctx.session.user.clone());
    let adjustment = adjustment
        .with(
            "s_c__stock_location_id__c",
            stock::location(ctx.tx, ctx.shop)?.as_ref(),
        )
        .with("s_c__status__c", "Committed")
        .with(
            "s_c__effective_date__c",
            ctx.shop.date_of(ctx.now).to_string(),
        )
        .with("s_c__created_by_id__c", user.as_ref())
        .with("s_c__committed_by_id__c", user.as_ref())
        .with(
            "s_c__total_variance_value__c",
            total.map(|total| currency.round(total)),
        )
        .with("tw_reason", reason)
        .with("tw_line_count", entries.len());
    ctx.save(&adjustment)?;

    let mut sealed = vec![adjustment.clone()];
    for entry in entries {
        let product = &entry.product;
        let on_hand = stock::on_hand(&level(ctx, product)?);
        let item = (ctx.new_record(object::STOCK_ADJUSTMENT_ITEM))
            .with("s_c__manual_stock_adjustment_id__c", &adjustment)
            .with("s_c__product_id__c", product)
            .with("s_c__quantity__c", entry.counted.unwrap_or(entry.change))
            .with(
                "s_c__stock_on_hand__c",
                entry
                    .counted
                    .map_or(on_hand, |counted| counted - entry.change),
            )
            .with("s_c__unit_variance__c", entry.change)
            .with("s_c__unit_cost__c", cost(entry))
            .with(
                "s_c__value_variance__c",
                value(entry).map(|value| currency.round(value)),
            )
            .with("s_c__entered_by_id__c", user.as_ref())
            .with("s_c__notes__c", reason_label(reason));
        ctx.save(&item)?;
        sealed.push(item);
        if !entry.change.is_zero() {
            sealed.extend(stock::move_stock(ctx, product, entry.change, reason, None)?);
        }
    }
    ctx.label = Some(format!("Stock: {}", reason_label(reason)));
    ctx.pass("adjustment_sc_id", adjustment.sc_id);
    let details = json!({"reason": reason_label(reason), "products": entries.len()});
    ctx.journal("stock_adjusted", details, &sealed)
}

/// The product's level here. One that has none yet starts at nothing.
fn level(ctx: &mut Ctx, product: &Record) -> Result<Record> {
    stock::refuse_if_untracked(product)?;
    if let Some(level) = stock::tracked_level(ctx.tx, ctx.shop, product)? {
        return Ok(level);
    }
    let level = stock::new_level(ctx, product)?;
    ctx.save(&level)?;
    Ok(level)
}
