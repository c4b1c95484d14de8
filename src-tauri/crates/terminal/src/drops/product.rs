//! The product drop, and its prices for the cart's customer.

use rust_decimal::Decimal;
use tillwright_store::{Record, object};
use tillwright_template::Data;

use super::{Attribute, Held, field, held, list, parent};
use crate::catalogue::{self, PriceList, Quote};
use crate::scene::Scene;
use crate::{Result, rentals, stock};

pub(super) fn product(scene: &Scene, own: &Held, name: &str) -> Attribute {
    let (db, product) = (scene.db, &own.record);
    Ok(Some(match name {
        "name" => product.display_name().into(),
        "product_code" => field(product, "productcode"),
        "unit" => catalogue::weight_unit(product).into(),
        "pricing" => own.derive(|| prices(scene, product))?.clone(),
        "brand" => parent(scene, product, "s_c__brand_id__c", object::ACCOUNT)?,
        "categories" => list(catalogue::categories(db, product)?),
        "variants" => list(
            catalogue::variants(db, product)?
                .into_iter()
                .map(|(label, variant)| variant.with("s_c__variant_title__c", label)),
        ),
        "master" => catalogue::master_of(db, product)?.map(held).into(),
        "master?" => catalogue::master_of(db, product)?.is_none().into(),
        "variant?" => catalogue::master_of(db, product)?.is_some().into(),
        "rental?" => catalogue::is_rental(product).into(),
        "free_assets" => list(rentals::free_assets(scene, product, "")?),
        "track_inventory?" => on_hand(scene, product)?.is_some().into(),
        "outlet_total_available_to_sell" => on_hand(scene, product)?.into(),
        "out_of_stock?" => on_hand(scene, product)?
            .is_some_and(|count| count <= Decimal::ZERO)
            .into(),
        "total_available_to_sell" => {
            let levels = db.children(product, object::STOCK_LEVEL, "s_c__product_id__c")?;
            levels
                .iter()
                .map(stock::on_hand)
                .fold(Decimal::ZERO, Decimal::saturating_add)
                .into()
        }
        _ => return Ok(None),
    }))
}

fn on_hand(scene: &Scene, product: &Record) -> Result<Option<Decimal>> {
    Ok(stock::tracked_level(scene.db, scene.shop, product)?
        .as_ref()
        .map(stock::on_hand))
}

/// A master shows its cheapest variant, and the range of them all.
fn prices(scene: &Scene, product: &Record) -> Result<Data> {
    let list = PriceList::new(scene, scene.cart()?.cart.contact.as_deref())?;
    let mut quotes = Vec::new();
    for (_, variant) in catalogue::variants(scene.db, product)? {
        quotes.extend(list.quote(&variant)?);
    }
    if quotes.is_empty() {
        quotes.extend(list.quote(product)?);
    }
    quotes.sort_by_key(|quote| quote.price);
    Ok(quotes
        .first()
        .zip(quotes.last())
        .map(|(least, most)| pricing(scene, least, most.price))
        .into())
}

pub(super) fn pricing(scene: &Scene, quote: &Quote, highest: Decimal) -> Data {
    let on_sale = quote.price < quote.original_price;
    let range = (highest > quote.price).then(|| vec![quote.price, highest]);
    Data::map([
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
    ])
}
