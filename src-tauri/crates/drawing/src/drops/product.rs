//! The product drop, and its prices for the cart's customer.

use rust_decimal::Decimal;
use tillwright_pricing::saturating_sum;
use tillwright_refusal::Result;
use tillwright_store::fields::{PriceEntry, Product, StockLevel, VariantLink};
use tillwright_store::{Record, object};
use tillwright_template::Data;
use tillwright_trading::{PriceList, Quote, catalogue, rentals, stock};

use super::{Attribute, Held, field, held, image, list, parent};
use crate::Scene;

pub(super) fn product(scene: &Scene, own: &Held, name: &str) -> Attribute {
    let (db, product) = (scene.db, &own.record);
    Ok(Some(match name {
        "name" => product.display_name().into(),
        "product_code" => field(product, Product::PRODUCT_CODE),
        "unit" => catalogue::weight_unit(product).into(),
        "pricing" => own.derive(|| prices(scene, product))?.clone(),
        "brand" => parent(scene, product, Product::BRAND_ID)?,
        "images" => image::of_product(scene, product)?.into(),
        "image" => image::of_product(scene, product)?.into_iter().next().into(),
        "variant_title" => variant_title(scene, product)?,
        "categories" | "taxons" => list(catalogue::categories(db, product)?),
        "variants" => list(
            catalogue::variants(db, product)?
                .into_iter()
                .map(|(label, variant)| variant.having(Product::VARIANT_TITLE, label)),
        ),
        "master" => catalogue::master_of(db, product)?.map(held).into(),
        "master?" => catalogue::master_of(db, product)?.is_none().into(),
        "variant?" => catalogue::master_of(db, product)?.is_some().into(),
        "rental?" => catalogue::is_rental(product).into(),
        "free_assets" => list(rentals::free_assets(
            scene.db, scene.shop, scene.now, product, "",
        )?),
        "track_inventory?" => on_hand(scene, product)?.is_some().into(),
        "outlet_total_available_to_sell" => on_hand(scene, product)?.into(),
        "out_of_stock?" => on_hand(scene, product)?
            .is_some_and(|count| count <= Decimal::ZERO)
            .into(),
        "running_low?" => stock::tracked_level(db, scene.shop, product)?
            .is_some_and(|level| stock::is_low(scene.shop, &level))
            .into(),
        "total_available_to_sell" => {
            let levels = db.referring(product, StockLevel::PRODUCT_ID)?;
            saturating_sum(levels.iter().map(stock::on_hand)).into()
        }
        _ => return Ok(None),
    }))
}

/// The product's own title, or else its label among its master's variants.
fn variant_title(scene: &Scene, product: &Record) -> Result<Data> {
    if let Some(title) = product.get(Product::VARIANT_TITLE) {
        return Ok(title.into());
    }
    let links = (scene.db).referring(product, VariantLink::VARIANT_PRODUCT_ID)?;
    let label = links
        .first()
        .map(|link| field(link, VariantLink::VARIANT_LABEL));
    Ok(label.into())
}

fn on_hand(scene: &Scene, product: &Record) -> Result<Option<Decimal>> {
    Ok(stock::tracked_level(scene.db, scene.shop, product)?
        .as_ref()
        .map(stock::on_hand))
}

/// A master shows its cheapest variant, and the range of them all.
fn prices(scene: &Scene, product: &Record) -> Result<Data> {
    let contact = scene.cart()?.cart.contact.as_deref();
    let list = PriceList::for_contact(scene.db, scene.shop, scene.now, contact)?;
    let mut quotes = Vec::new();
    for (_, variant) in catalogue::variants(scene.db, product)? {
        quotes.extend(list.quote(&variant)?);
    }
    if quotes.is_empty() {
        quotes.extend(list.quote(product)?);
    }
    quotes.sort_by_key(|quote| quote.price);
    let ends = quotes.first().zip(quotes.last());
    ends.map_or(Ok(Data::Nil), |(least, most)| {
        pricing(scene, least, most.price)
    })
}

/// The amounts that a variable price suggests: every number in the entry's options.
fn suggested_amounts(scene: &Scene, quote: &Quote) -> Result<Vec<Decimal>> {
    let entry = quote.entry.as_deref().filter(|_| quote.variable);
    let entry = scene.db.get_optional(object::PRICE_ENTRY, entry)?;
    let options = entry
        .as_ref()
        .and_then(|entry| entry.get(PriceEntry::VARIABLE_PRICING_OPTIONS));
    let words = options
        .unwrap_or_default()
        .split(|c: char| !c.is_ascii_digit() && c != '.');
    Ok(words.filter_map(|word| word.parse().ok()).collect())
}

pub(super) fn pricing(scene: &Scene, quote: &Quote, highest: Decimal) -> Result<Data> {
    let on_sale = quote.price < quote.original_price;
    let range = (highest > quote.price).then(|| vec![quote.price, highest]);
    Ok(Data::map([
        ("price", quote.price.into()),
        ("original_price", quote.original_price.into()),
        ("sale_price", on_sale.then_some(quote.price).into()),
        (
            "price_excl_tax",
            quote.without_tax(quote.price, scene.shop.currency).into(),
        ),
        ("price_range", range.into()),
        ("on_sale?", on_sale.into()),
        ("tax_inclusive?", quote.tax_inclusive.into()),
        ("deposit_amount", quote.minimum_deposit.into()),
        (
            "deposit_required?",
            (quote.minimum_deposit > Decimal::ZERO).into(),
        ),
        ("variable_pricing?", quote.variable.into()),
        (
            "variable_pricing_min_amount",
            quote.variable.then_some(quote.price).into(),
        ),
        (
            "variable_pricing_amounts",
            suggested_amounts(scene, quote)?.into(),
        ),
    ]))
}
