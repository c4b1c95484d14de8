//! Stock at this outlet. Counts move by deltas, so that tills working apart still add up.

pub mod adjustments;
pub mod requests;
pub mod sheets;
pub mod suppliers;

use rust_decimal::Decimal;
use tillwright_pricing::MAX_QUANTITY;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Db, Record, Select, object};

use crate::catalogue;
use crate::clerk::Clerk;
use crate::shop::Shop;

pub const SUPPLIER_FIELD: &str = "s_c__supplier__c";
pub const REORDER_FIELD: &str = "s_c__minimum_stock_reorder_level__c";
pub const LOW_VARIABLE: &str = "pos.settings.stock.low_level";
const USUALLY_LOW: u8 = 5;
const COUNT_FIELDS: [&str; 2] = ["s_c__count_on_hand__c", "s_c__available_to_sell__c"];

/// The location that this outlet sells from.
pub fn location(db: &Db, shop: &Shop) -> Result<Option<Record>> {
    let links =
        Select::from(object::OUTLET_STOCK_LOCATION).referring_to("s_c__outlet_id__c", &shop.outlet);
    let Some(link) = db.first(&links)? else {
        return Ok(None);
    };
    Ok(db.parent(&link, "s_c__stock_location_id__c", object::STOCK_LOCATION)?)
}

/// The product's stock level at `location`; where the outlet has none, its first anywhere.
pub fn level(db: &Db, product: &Record, location: Option<&Record>) -> Result<Option<Record>> {
    let mut levels = db
        .children(product, object::STOCK_LEVEL, "s_c__product_id__c")?
        .into_iter();
    Ok(levels.find(|level| {
        location.is_none_or(|here| level.refers_to("s_c__stock_location_id__c", here))
    }))
}

/// The product's level here, unless its stock is not counted.
pub fn tracked_level(db: &Db, shop: &Shop, product: &Record) -> Result<Option<Record>> {
    if is_untracked(product) {
        return Ok(None);
    }
    level(db, product, location(db, shop)?.as_ref())
}

pub fn is_untracked(product: &Record) -> bool {
    product.checkbox("s_c__track_inventory__c") == Some(false)
}

pub fn refuse_if_untracked(product: &Record) -> Result<()> {
    if is_untracked(product) {
        refuse!(
            InvalidParam,
            "The store keeps no count of %{name}.",
            name = product.display_name()
        );
    }
    Ok(())
}

/// An unsaved level of nothing at this outlet.
pub fn new_level(clerk: &Clerk, product: &Record) -> Result<Record> {
    Ok((clerk.new_record(object::STOCK_LEVEL))
        .with("s_c__product_id__c", product)
        .with(
            "s_c__stock_location_id__c",
            location(clerk.tx, clerk.shop)?.as_ref(),
        )
        .with(COUNT_FIELDS[0], Decimal::ZERO))
}

/// A quantity that someone counted or typed for this product.
pub fn check_quantity(product: &Record, quantity: Decimal) -> Result<Decimal> {
    let quantity = quantity.normalize();
    if !(Decimal::ZERO..=MAX_QUANTITY).contains(&quantity) || quantity.scale() > 3 {
        refuse!(
            InvalidParam,
            "A quantity is from 0 to %{most}, with up to three decimal places.",
            most = MAX_QUANTITY
        );
    }
    if quantity.scale() > 0 && catalogue::weight_unit(product).is_none() {
        refuse!(
            InvalidParam,
            "%{name} is counted in whole units.",
            name = product.display_name()
        );
    }
    Ok(quantity)
}

pub fn suppliers() -> Select {
    Select::from(object::ACCOUNT).equal(SUPPLIER_FIELD, true)
}

pub fn on_hand(level: &Record) -> Decimal {
    // An org writes 29 as 29.0.
    level.amount(COUNT_FIELDS[0]).normalize()
}

/// The count at which a product with no reorder level of its own is running low.
pub fn low_level(shop: &Shop) -> Decimal {
    let own = shop.variable(LOW_VARIABLE);
    let own = own.and_then(|text| shop.read_number(text).ok());
    own.unwrap_or(USUALLY_LOW.into())
}

pub fn is_low(shop: &Shop, level: &Record) -> bool {
    on_hand(level) <= level.decimal(REORDER_FIELD).unwrap_or(low_level(shop))
}

/// Moves both of a level's counts. It is for the caller to tell the org.
pub fn shift_counts(level: &mut Record, by: Decimal) {
    for field in COUNT_FIELDS {
        level.set(field, level.amount(field).saturating_add(by).normalize());
    }
}

/// Moves stock in (positive) or out, and returns the movement. Untracked products have none.
pub fn move_stock(
    clerk: &mut Clerk,
    product: &Record,
    quantity: Decimal,
    reason: &str,
    order: Option<&Record>,
) -> Result<Option<Record>> {
    tracked_level(clerk.tx, clerk.shop, product)?
        .map(|level| move_level(clerk, level, product, quantity, reason, order))
        .transpose()
}

pub fn move_level(
    clerk: &mut Clerk,
    mut level: Record,
    product: &Record,
    quantity: Decimal,
    reason: &str,
    order: Option<&Record>,
) -> Result<Record> {
    shift_counts(&mut level, quantity);
    clerk.tx.put(&level)?;
    let movement = (clerk.new_record(object::STOCK_MOVEMENT))
        .with("stock_level_id", &level)
        .with("product_id", product)
        .with("quantity", quantity)
        .with("reason", reason)
        .with("order_id", order);
    clerk.save(&movement)?;
    Ok(movement)
}
