//! Stock at this outlet. Counts move by deltas, so that tills working apart still add up.

use rust_decimal::Decimal;
use tillwright_store::{Db, Record, Select, object};

use crate::Result;
use crate::dispatch::Ctx;
use crate::shop::Shop;

const COUNT_FIELDS: [&str; 2] = ["s_c__count_on_hand__c", "s_c__available_to_sell__c"];

/// The location that this outlet sells from.
pub(crate) fn location(db: &Db, shop: &Shop) -> Result<Option<Record>> {
    let links =
        Select::from(object::OUTLET_STOCK_LOCATION).referring_to("s_c__outlet_id__c", &shop.outlet);
    let Some(link) = db.first(&links)? else {
        return Ok(None);
    };
    Ok(db.parent(&link, "s_c__stock_location_id__c", object::STOCK_LOCATION)?)
}

/// The product's stock level at `location`; where the outlet has none, its first anywhere.
pub(crate) fn level(
    db: &Db,
    product: &Record,
    location: Option<&Record>,
) -> Result<Option<Record>> {
    let mut levels = db
        .children(product, object::STOCK_LEVEL, "s_c__product_id__c")?
        .into_iter();
    Ok(levels.find(|level| {
        location.is_none_or(|here| level.refers_to("s_c__stock_location_id__c", here))
    }))
}

/// The product's level here, unless its stock is not counted.
pub(crate) fn tracked_level(db: &Db, shop: &Shop, product: &Record) -> Result<Option<Record>> {
    if product.checkbox("s_c__track_inventory__c") == Some(false) {
        return Ok(None);
    }
    level(db, product, location(db, shop)?.as_ref())
}

pub(crate) fn on_hand(level: &Record) -> Decimal {
    level.amount(COUNT_FIELDS[0])
}

/// Moves both of a level's counts. It is for the caller to tell the org.
pub(crate) fn shift_counts(level: &mut Record, by: Decimal) {
    for field in COUNT_FIELDS {
        level.set(field, level.amount(field).saturating_add(by).normalize());
    }
}

/// Moves stock in (positive) or out, and returns the movement. Untracked products have none.
pub(crate) fn move_stock(
    ctx: &mut Ctx,
    product: &Record,
    quantity: Decimal,
    reason: &str,
    order: Option<&Record>,
) -> Result<Option<Record>> {
    let Some(mut level) = tracked_level(ctx.tx, ctx.shop, product)? else {
        return Ok(None);
    };
    shift_counts(&mut level, quantity);
    ctx.tx.put(&level)?;
    let movement = (ctx.new_record(object::STOCK_MOVEMENT))
        .with("stock_level_id", &level)
        .with("product_id", product)
        .with("quantity", quantity)
        .with("reason", reason)
        .with("order_id", order);
    ctx.save(&movement)?;
    Ok(Some(movement))
}
