//! Tax rates. Lines already in a cart keep theirs.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::MAX_TAX_PERCENT;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, ProductTax, TaxRecord};
use tillwright_store::{Select, object};

use crate::{Clerk, Edit};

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
        .having(Common::NAME, name)
        .having(Common::DISPLAY_NAME, "")
        .having(TaxRecord::RATE_PERCENTAGE, rate);
    if is_default == Edit::Set(true) && tax.sfid.is_some() && clerk.shop.gaps.is_some() {
        refuse!(
            InvalidParam,
            "A rate from Salesforce applies only to the products that it is attached to."
        );
    }
    if is_default.is_given() || id.is_none() {
        tax.assign(TaxRecord::DEFAULT, is_default == Edit::Set(true));
    }
    clerk.tx.put(&tax)?;

    clerk.journal("tax_saved", json!({"name": name, "rate": rate}), &[])?;
    Ok(tax.sc_id)
}

pub fn delete(clerk: &Clerk, id: &str) -> Result<()> {
    let tax = clerk.find(object::TAX, id, "tax rate")?;
    let links = Select::from(object::PRODUCT_TAX).referring_to(ProductTax::TAX_ID, &tax);
    if let Some(link) = clerk.tx.first(&links)? {
        let product = clerk.tx.follow(&link, ProductTax::PRODUCT_ID)?;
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
