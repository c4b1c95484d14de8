//! Which tax rates apply to a product.

use jiff::civil::Date;
use tillwright_pricing::TaxRate;
use tillwright_refusal::Result;
use tillwright_store::fields::{ProductTax, TaxRecord};
use tillwright_store::{Db, Record, Select, object};

use super::sane_amount;

/// The product's own rates or else the default ones, as far as they hold in `zone` today.
pub(super) fn rates(
    db: &Db,
    product: &Record,
    zone: Option<&str>,
    today: Date,
) -> Result<Vec<TaxRate>> {
    let links = db.referring(product, ProductTax::PRODUCT_ID)?;
    let mut rates = Vec::new();
    for tax in db.all(&Select::from(object::TAX))? {
        let applies = if links.is_empty() {
            is_default_rate(db, &tax)?
        } else {
            links
                .iter()
                .any(|link| link.refers_to(ProductTax::TAX_ID, &tax))
        };
        if applies && is_in_force(&tax, today) && is_in_zone(db, &tax, zone)? {
            let name = Some(tax.display_name())
                .filter(|name| !name.is_empty())
                .unwrap_or("Tax");
            let percent = sane_amount(&tax, TaxRecord::RATE_PERCENTAGE).unwrap_or_default();
            rates.push(TaxRate {
                name: name.into(),
                percent: percent.normalize(),
            });
        }
    }
    Ok(rates)
}

/// An org has no such switch, so there a rate that no product links to is taken as general.
pub fn is_default_rate(db: &Db, tax: &Record) -> Result<bool> {
    if let Some(is_default) = tax.get(TaxRecord::DEFAULT) {
        return Ok(is_default);
    }
    Ok(db
        .first(&Select::from(object::PRODUCT_TAX).referring_to(ProductTax::TAX_ID, tax))?
        .is_none())
}

fn is_in_force(tax: &Record, today: Date) -> bool {
    tax.get(TaxRecord::EFFECTIVE_FROM)
        .is_none_or(|from| from <= today)
        && tax
            .get(TaxRecord::EFFECTIVE_TO)
            .is_none_or(|to| today <= to)
}

fn is_in_zone(db: &Db, tax: &Record, zone: Option<&str>) -> Result<bool> {
    let (Some(own), Some(zone)) = (tax.get(TaxRecord::ZONE_ID), zone) else {
        return Ok(true);
    };
    Ok(own == zone || db.get_any(zone)?.is_some_and(|zone| zone.has_id(own)))
}
