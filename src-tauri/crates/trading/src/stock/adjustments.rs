//! Booking a sheet as an adjustment or a stocktake.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Product, StockAdjustment, StockAdjustmentItem, StockSheetLine};
use tillwright_store::{Record, object};

use super::sheets::{REASONS, Sheet, reason_label};
use crate::{Clerk, stock};

/// What Salesforce's text fields hold.
const MAX_REFERENCE_LENGTH: usize = 255;

/// What a person notes beside an adjustment or a request.
#[derive(Clone, Copy)]
pub struct Remarks<'a> {
    pub reference: Option<&'a str>,
    pub notes: Option<&'a str>,
}

pub(super) fn reference(remarks: Remarks<'_>) -> Result<Option<&str>> {
    let reference = remarks.reference;
    if reference.is_some_and(|text| text.chars().count() > MAX_REFERENCE_LENGTH) {
        refuse!(
            InvalidParam,
            "A reference has at most %{most} characters.",
            most = MAX_REFERENCE_LENGTH
        );
    }
    Ok(reference)
}

fn new_adjustment(clerk: &Clerk, remarks: Remarks) -> Result<Record> {
    Ok((clerk.new_record(object::STOCK_ADJUSTMENT))
        .having(StockAdjustment::REFERENCE, reference(remarks)?)
        .having(StockAdjustment::NOTES, remarks.notes))
}

/// Books the adjustment sheet, and returns the adjustment's id.
pub fn adjust(
    clerk: &mut Clerk,
    reason: &str,
    supplier: Option<&str>,
    remarks: Remarks,
) -> Result<String> {
    let Some(&(.., comes_in)) = REASONS.iter().find(|(key, ..)| *key == reason) else {
        let known = REASONS.map(|(key, ..)| key).join(", ");
        refuse!(
            InvalidParam,
            "“%{reason}” is no reason. Use one of: %{known}.",
            reason = excerpt(reason)
        );
    };
    let supplier = clerk.find_optional(object::ACCOUNT, supplier, "supplier")?;
    let adjustment =
        new_adjustment(clerk, remarks)?.having(StockAdjustment::SUPPLIER_ID, supplier.as_ref());
    let sign = if comes_in {
        Decimal::ONE
    } else {
        Decimal::NEGATIVE_ONE
    };
    let entry = |(product, line): (Record, Record)| Entry {
        product,
        change: sign * line.value(StockSheetLine::QUANTITY),
        counted: None,
    };
    let entries: Vec<_> = Sheet::Adjustment
        .finish(clerk)?
        .into_iter()
        .map(entry)
        .collect();

    book(clerk, adjustment, reason, &entries)
}

/// Stock moves by what each count found over or short, so whatever was sold since stays sold.
pub fn finish_count(clerk: &mut Clerk, remarks: Remarks) -> Result<String> {
    let adjustment = new_adjustment(clerk, remarks)?;
    let entry = |(product, line): (Record, Record)| Entry {
        product,
        change: line
            .value(StockSheetLine::QUANTITY)
            .saturating_sub(line.value(StockSheetLine::EXPECTED)),
        counted: line.get(StockSheetLine::QUANTITY),
    };
    let entries: Vec<_> = Sheet::Stocktake
        .finish(clerk)?
        .into_iter()
        .map(entry)
        .collect();

    book(clerk, adjustment, "stocktake", &entries)
}

/// One product's part in an adjustment.
pub(super) struct Entry {
    pub product: Record,
    pub change: Decimal,
    /// For a stocktake.
    pub counted: Option<Decimal>,
}

/// Moves the stock, and seals `adjustment` and a line for each entry as the record of it.
/// Returns its id.
pub(super) fn book(
    clerk: &mut Clerk,
    adjustment: Record,
    reason: &str,
    entries: &[Entry],
) -> Result<String> {
    let cost = |entry: &Entry| entry.product.get(Product::COST_PRICE);
    let value = |entry: &Entry| cost(entry).map(|cost| cost.saturating_mul(entry.change));
    let total = entries
        .iter()
        .filter_map(value)
        .reduce(Decimal::saturating_add);
    let (currency, user) = (clerk.shop.currency, clerk.user_id.clone());
    let adjustment = adjustment
        .having(
            StockAdjustment::STOCK_LOCATION_ID,
            stock::location(clerk.tx, clerk.shop)?.as_ref(),
        )
        .having(StockAdjustment::STATUS, "Committed")
        .having(
            StockAdjustment::EFFECTIVE_DATE,
            clerk.shop.date_of(clerk.now),
        )
        .having(StockAdjustment::CREATED_BY_ID, user.as_ref())
        .having(StockAdjustment::COMMITTED_BY_ID, user.as_ref())
        .having(
            StockAdjustment::TOTAL_VARIANCE_VALUE,
            total.map(|total| currency.round(total)),
        )
        .having(StockAdjustment::REASON, reason)
        .having(StockAdjustment::LINE_COUNT, entries.len());
    clerk.save(&adjustment)?;

    let mut sealed = vec![adjustment.clone()];
    for entry in entries {
        let product = &entry.product;
        let on_hand = stock::on_hand(&level(clerk, product)?);
        let item = (clerk.new_record(object::STOCK_ADJUSTMENT_ITEM))
            .having(StockAdjustmentItem::MANUAL_STOCK_ADJUSTMENT_ID, &adjustment)
            .having(StockAdjustmentItem::PRODUCT_ID, product)
            .having(
                StockAdjustmentItem::QUANTITY,
                entry.counted.unwrap_or(entry.change),
            )
            .having(
                StockAdjustmentItem::STOCK_ON_HAND,
                entry
                    .counted
                    .map_or(on_hand, |counted| counted - entry.change),
            )
            .having(StockAdjustmentItem::UNIT_VARIANCE, entry.change)
            .having(StockAdjustmentItem::UNIT_COST, cost(entry))
            .having(
                StockAdjustmentItem::VALUE_VARIANCE,
                value(entry).map(|value| currency.round(value)),
            )
            .having(StockAdjustmentItem::ENTERED_BY_ID, user.as_ref())
            .having(StockAdjustmentItem::NOTES, reason_label(reason));
        clerk.save(&item)?;
        sealed.push(item);
        if !entry.change.is_zero() {
            sealed.extend(stock::move_stock(
                clerk,
                product,
                entry.change,
                reason,
                None,
            )?);
        }
    }
    clerk.label = Some(format!("Stock: {}", reason_label(reason)));

    let details = json!({"reason": reason_label(reason), "products": entries.len()});
    clerk.journal("stock_adjusted", details, &sealed)?;
    Ok(adjustment.sc_id)
}

/// The product's level here. One that has none yet starts at nothing.
fn level(clerk: &mut Clerk, product: &Record) -> Result<Record> {
    stock::refuse_if_untracked(product)?;
    if let Some(level) = stock::tracked_level(clerk.tx, clerk.shop, product)? {
        return Ok(level);
    }
    let level = stock::new_level(clerk, product)?;
    clerk.save(&level)?;
    Ok(level)
}
