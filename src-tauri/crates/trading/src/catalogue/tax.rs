//! The rates of a till that holds no zones: a lone one, or one last synced by release 6a3b1cc.

use jiff::civil::Date;
use rust_decimal::Decimal;
use tillwright_pricing::TaxRate;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{ProductTax, TaxRecord};
use tillwright_store::{Db, Gaps, Record, Select, object};

use super::sane_amount;

/// The product's own rates or else the default ones, as far as they hold in `zone` today.
pub(super) fn rates(
    db: &Db,
    product: &Record,
    zone: Option<&str>,
    today: Date,
) -> Result<Vec<TaxRate>> {
    let links = db.referring(product, ProductTax::PRODUCT_ID)?;
    let (mut rates, mut orgs_zone) = (Vec::new(), None);
    for tax in &db.all(&Select::from(object::TAX))? {
        let applies = if links.is_empty() {
            is_general(db, tax)?
        } else {
            links
                .iter()
                .any(|link| link.refers_to(ProductTax::TAX_ID, tax))
        };
        if !applies || !is_in_force(tax, today) || !is_in_zone(db, tax, zone)? {
            continue;
        }
        if let (None, Some(_), Some(own)) = (zone, &tax.sfid, tax.get(TaxRecord::ZONE_ID))
            && *orgs_zone.get_or_insert(own) != own
        {
            refuse!(
                NotConfigured,
                "It has the tax rates of several zones. Sync the till to learn which apply."
            );
        }
        let percent = sane_amount(tax, TaxRecord::RATE_PERCENTAGE).unwrap_or_default();
        rates.push(rate(tax, percent));
    }
    Ok(rates)
}

pub(super) fn rate(tax: &Record, percent: Decimal) -> TaxRate {
    let name = Some(tax.display_name()).filter(|name| !name.is_empty());
    TaxRate {
        name: name.unwrap_or("Tax").into(),
        percent: percent.normalize(),
    }
}

/// Whether products with no rates of their own take this one. An org's rate is never so.
pub fn is_default_rate(db: &Db, tax: &Record) -> Result<bool> {
    Ok((tax.sfid.is_none() || Gaps::read(db)?.is_none()) && is_general(db, tax)?)
}

/// An imported rate has no such switch, so it is general while no product links to it.
fn is_general(db: &Db, tax: &Record) -> Result<bool> {
    if let Some(is_default) = tax.get(TaxRecord::DEFAULT) {
        return Ok(is_default);
    }
    Ok(db
        .first(&Select::from(object::PRODUCT_TAX).referring_to(ProductTax::TAX_ID, tax))?
        .is_none())
}

pub(super) fn is_in_force(tax: &Record, today: Date) -> bool {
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
