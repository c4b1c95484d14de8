//! Products: finding them, what kind of thing each is, and what it costs here and now.

mod books;
pub(crate) mod certainty;
mod entries;
mod org_tax;
mod quote;
mod tax;
mod zones;

use rust_decimal::Decimal;
use tillwright_pricing::barcode::{Measure, ScaleLabels};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{CategoryLink, Common, Field, Media, Number, Product, VariantLink};
use tillwright_store::{Db, Record, Select, object};

pub(crate) use books::{account_of, books_of};
pub use entries::{is_exempt, own_book, own_entry};
pub(crate) use org_tax::OrgTax;
pub use quote::RESERVED_KEY;
pub use quote::{PriceList, Quote};
pub use tax::is_default_rate;
pub(crate) use zones::Place;

use crate::Shop;

pub(crate) const WEIGHT_PREFIXES_VARIABLE: &str = "pos.settings.scale.weight_prefixes";
pub(crate) const PRICE_PREFIXES_VARIABLE: &str = "pos.settings.scale.price_prefixes";

/// The unit, where a product is sold by weight.
pub fn weight_unit(product: &Record) -> Option<&'static str> {
    let unit = product.get(Product::QUANTITY_UNIT_OF_MEASURE)?;
    ["kg", "lb"]
        .into_iter()
        .find(|known| known.eq_ignore_ascii_case(unit))
}

pub fn is_rental(product: &Record) -> bool {
    product
        .get(Product::PURCHASE_TYPE)
        .is_some_and(|kind| kind.eq_ignore_ascii_case("rent"))
}

/// A voucher sold as a printed card, whose own number becomes its code.
pub(crate) fn is_voucher_card(product: &Record) -> bool {
    product.value(Product::IS_VOUCHER) && product.value(Product::VOUCHER_USES_ASSETS)
}

/// Whether a cart line can become this product with nothing more to ask.
pub fn can_be_swapped_in(db: &Db, product: &Record) -> Result<bool> {
    Ok(!is_rental(product) && !is_voucher_card(product) && variants(db, product)?.is_empty())
}

/// A master's variants in order, each with its label.
pub fn variants(db: &Db, master: &Record) -> Result<Vec<(String, Record)>> {
    let mut links = db.referring(master, VariantLink::MASTER_PRODUCT_ID)?;
    links.sort_by_key(|link| link.value(Common::POSITION));
    let mut variants = Vec::new();
    for link in links {
        if let Some(variant) = db.follow(&link, VariantLink::VARIANT_PRODUCT_ID)? {
            let label = link
                .get(VariantLink::VARIANT_LABEL)
                .unwrap_or(variant.display_name());
            variants.push((label.to_owned(), variant));
        }
    }
    Ok(variants)
}

pub fn master_of(db: &Db, variant: &Record) -> Result<Option<Record>> {
    let links =
        Select::from(object::VARIANT).referring_to(VariantLink::VARIANT_PRODUCT_ID, variant);
    let Some(link) = db.first(&links)? else {
        return Ok(None);
    };
    Ok(db.follow(&link, VariantLink::MASTER_PRODUCT_ID)?)
}

pub fn categories(db: &Db, product: &Record) -> Result<Vec<Record>> {
    let mut categories = Vec::new();
    for link in db.referring(product, CategoryLink::PRODUCT_ID)? {
        categories.extend(db.follow(&link, CategoryLink::CATEGORY_ID)?);
    }
    Ok(categories)
}

/// Products with this product code or, failing that, this SKU.
pub fn by_code(db: &Db, code: &str) -> Result<Vec<Record>> {
    let products = db.products_by_code(code)?;
    Ok(if products.is_empty() {
        db.products_by_sku(code)?
    } else {
        products
    })
}

/// What a scan means: a barcode as it stands, else a code, else a scale's label with its measure.
pub fn by_scan(db: &Db, shop: &Shop, code: &str) -> Result<(Vec<Record>, Option<Measure>)> {
    let mut products = db.products_by_barcode(code)?;
    if products.is_empty() {
        products = by_code(db, code)?;
    }
    match scale_labels(shop).read(code, shop.currency) {
        Some(label) if products.is_empty() => Ok((
            db.products_by_barcode(&label.product_barcode)?,
            Some(label.measure),
        )),
        _ => Ok((products, None)),
    }
}

/// As [`by_scan`], for a list on which there is no choosing among several products.
pub fn one_by_scan(db: &Db, shop: &Shop, code: &str) -> Result<(Record, Option<Measure>)> {
    let (mut products, measure) = by_scan(db, shop, code)?;
    let code = excerpt(code);
    match products.pop() {
        Some(product) if products.is_empty() => Ok((product, measure)),
        Some(_) => refuse!(
            InvalidParam,
            "Several products share %{code}. Search for the one you mean."
        ),
        None => refuse!(
            NotFound,
            "No product has the barcode %{code}. Search for it by name."
        ),
    }
}

fn scale_labels(shop: &Shop) -> ScaleLabels {
    let prefixes = |key| {
        let list = shop.variable(key)?.split([',', ';']);
        Some(
            list.map(|prefix| prefix.trim().to_owned())
                .filter(|prefix| !prefix.is_empty())
                .collect(),
        )
    };
    let usual = ScaleLabels::default();
    ScaleLabels {
        weight_prefixes: prefixes(WEIGHT_PREFIXES_VARIABLE).unwrap_or(usual.weight_prefixes),
        price_prefixes: prefixes(PRICE_PREFIXES_VARIABLE).unwrap_or(usual.price_prefixes),
    }
}

/// What one unit costs the shop today, where it knows.
pub fn cost(product: &Record) -> Option<Decimal> {
    sane_amount(product, Product::COST_PRICE)
}

/// A number from an org, where nonsense must not reach the arithmetic.
pub(crate) fn sane_amount(record: &Record, field: &Field<Number>) -> Option<Decimal> {
    record
        .get(field)
        .filter(|amount| (Decimal::ZERO..=tillwright_pricing::MAX_AMOUNT).contains(amount))
}

/// `None` for media that is no picture, such as a product's video or manual.
pub fn picture_address(media: &Record) -> Option<&str> {
    let kind = media.get(Media::FILE_TYPE);
    let is_picture = kind.is_none_or(|kind| kind.eq_ignore_ascii_case("image"));
    media.get(Media::URL).filter(|_| is_picture)
}
