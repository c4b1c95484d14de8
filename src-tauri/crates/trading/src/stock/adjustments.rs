//! Booking a sheet as an adjustment or a stocktake.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Record, object};

use super::sheets::{EXPECTED_FIELD, REASONS, Sheet, reason_label};
use crate::clerk::Clerk;
use crate::stock;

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
        .with("s_c__reference__c", reference(remarks)?)
        .with("s_c__notes__c", remarks.notes))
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
            reason = excerpt(reason),
            known
        );
    };
    let supplier = clerk.find_optional(object::ACCOUNT, supplier, "supplier")?;
    let adjustment = new_adjustment(clerk, remarks)?.with("s_c__supplier_id__c", supplier.as_ref());
    let sign = if comes_in {
        Decimal::ONE
    } else {
        Decimal::NEGATIVE_ONE
    };
    let entry = |(product, line): (Record, Record)| Entry {
        product,
        change: sign * line.amount("quantity"),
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
            .amount("quantity")
            .saturating_sub(line.amount(EXPECTED_FIELD)),
        counted: line.decimal("quantity"),
    };
    let entries: Vec<_> = Sheet::Stocktake
        .finish(clerk)?
        .into_iter()
        .map(entry)
        .collect();

    book(clerk, adjustment, "stocktake", &entries)
}

/// One product's part in an adjustment.
pub struct Entry {
    pub product: Record,
    pub change: Decimal,
    /// For a stocktake.
    pub counted: Option<Decimal>,
}

/// Moves the stock, and seals `adjustment` and a line for each entry as the record of it.
/// Returns its id.
pub fn book(
    clerk: &mut Clerk,
    adjustment: Record,
    reason: &str,
    entries: &[Entry],
) -> Result<String> {
    let cost = |entry: &Entry| entry.product.decimal("s_c__cost_price__c");
    let value = |entry: &Entry| cost(entry).map(|cost| cost.saturating_mul(entry.change));
    let total = entries
        .iter()
        .filter_map(value)
        .reduce(Decimal::saturating_add);
    let (currency, user) = (clerk.shop.currency, clerk.user_id.clone());
    let adjustment = adjustment
        .with(
            "s_c__stock_location_id__c",
            stock::location(clerk.tx, clerk.shop)?.as_ref(),
        )
        .with("s_c__status__c", "Committed")
        .with(
            "s_c__effective_date__c",
            clerk.shop.date_of(clerk.now).to_string(),
        )
        .with("s_c__created_by_id__c", user.as_ref())
        .with("s_c__committed_by_id__c", user.as_ref())
        .with(
            "s_c__total_variance_value__c",
            total.map(|total| currency.round(total)),
        )
        .with("tw_reason", reason)
        .with("tw_line_count", entries.len());
    clerk.save(&adjustment)?;

    let mut sealed = vec![adjustment.clone()];
    for entry in entries {
        let product = &entry.product;
        let on_hand = stock::on_hand(&level(clerk, product)?);
        let item = (clerk.new_record(object::STOCK_ADJUSTMENT_ITEM))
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
