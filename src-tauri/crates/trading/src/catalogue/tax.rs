//! Which tax rates apply to a product.

use jiff::civil::Date;
use tillwright_pricing::TaxRate;
use tillwright_refusal::Result;
use tillwright_store::{Db, Record, Select, object};

use super::sane_amount;

/// On a rate made at the till: whether products without rates of their own take it.
pub const DEFAULT_RATE_FIELD: &str = "tw_default";

/// The product's own rates or else the default ones, as far as they hold in `zone` today.
pub(super) fn rates(
    db: &Db,
    product: &Record,
    zone: Option<&str>,
    today: Date,
) -> Result<Vec<TaxRate>> {
    let links = db.children(product, object::PRODUCT_TAX, "s_c__product_id__c")?;
    let mut rates = Vec::new();
    for tax in db.all(&Select::from(object::TAX))? {
        let applies = if links.is_empty() {
            is_default_rate(db, &tax)?
        } else {
            links
                .iter()
                .any(|link| link.refers_to("s_c__tax_id__c", &tax))
        };
        if applies && is_in_force(&tax, today) && is_in_zone(db, &tax, zone)? {
            let name = Some(tax.display_name())
                .filter(|name| !name.is_empty())
                .unwrap_or("Tax");
            let percent = sane_amount(&tax, "s_c__rate_percentage__c").unwrap_or_default();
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
    if let Some(is_default) = tax.checkbox(DEFAULT_RATE_FIELD) {
        return Ok(is_default);
    }
    Ok(db
        .first(&Select::from(object::PRODUCT_TAX).referring_to("s_c__tax_id__c", tax))?
        .is_none())
}

fn is_in_force(tax: &Record, today: Date) -> bool {
    let date = |field| tax.text(field).and_then(|text| text.parse::<Date>().ok());
    date("s_c__effective_from__c").is_none_or(|from| from <= today)
        && date("s_c__effective_to__c").is_none_or(|to| today <= to)
}

fn is_in_zone(db: &Db, tax: &Record, zone: Option<&str>) -> Result<bool> {
    let (Some(own), Some(zone)) = (tax.text("s_c__zone_id__c"), zone) else {
        return Ok(true);
    };
    Ok(own == zone || db.get_any(zone)?.is_some_and(|zone| zone.has_id(own)))
}
