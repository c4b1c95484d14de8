//! Tax rates. Lines already in a cart keep theirs.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::MAX_TAX_PERCENT;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Select, object};

use crate::catalogue::DEFAULT_RATE_FIELD;
use crate::clerk::Clerk;
use crate::edit::Edit;

/// Adds a rate, or changes the one with this id. Returns its id.
pub fn save(
    clerk: &Clerk,
    id: Option<&str>,
    name: &str,
    rate: Decimal,
    is_default: Edit<bool>,
) -> Result<String> {
    if !(Decimal::ZERO..=MAX_TAX_PERCENT).contains(&rate) {
        refuse!(
            InvalidParam,
            "The rate is a percentage from 0 to %{most}.",
            most = MAX_TAX_PERCENT
        );
    }
    let mut tax = clerk
        .find_or_new(object::TAX, id, "tax rate")?
        .with("name", name)
        .with("s_c__display_name__c", "")
        .with("s_c__rate_percentage__c", rate);
    if is_default.is_given() || id.is_none() {
        tax.set(DEFAULT_RATE_FIELD, is_default == Edit::Set(true));
    }
    clerk.tx.put(&tax)?;

    clerk.journal("tax_saved", json!({"name": name, "rate": rate}), &[])?;
    Ok(tax.sc_id)
}

pub fn delete(clerk: &Clerk, id: &str) -> Result<()> {
    let tax = clerk.find(object::TAX, id, "tax rate")?;
    let links = Select::from(object::PRODUCT_TAX).referring_to("s_c__tax_id__c", &tax);
    if let Some(link) = clerk.tx.first(&links)? {
        let product = clerk
            .tx
            .parent(&link, "s_c__product_id__c", object::PRODUCT)?;
        refuse!(
            InvalidParam,
            "%{name} has this rate. Give every such product another first.",
            name = product
                .as_ref()
                .map_or("A product", |product| product.display_name())
        );
    }
    clerk.tx.delete(&tax)?;
    clerk.journal("tax_deleted", json!({"name": tax.display_name()}), &[])
}
