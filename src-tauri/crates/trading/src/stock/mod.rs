//! Stock at this outlet. Counts move by deltas, so that tills working apart still add up.

pub mod adjustments;
pub mod requests;
pub mod sheets;
pub mod suppliers;

use rust_decimal::Decimal;
use tillwright_pricing::MAX_QUANTITY;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Account, OutletStockLocation, Product, StockLevel, StockMovement};
use tillwright_store::{Db, Record, Select, object};

use crate::{Clerk, Shop, catalogue};

pub(crate) const LOW_VARIABLE: &str = "pos.settings.stock.low_level";
const USUALLY_LOW: u8 = 5;

/// The location that this outlet sells from.
pub fn location(db: &Db, shop: &Shop) -> Result<Option<Record>> {
    let links = Select::from(object::OUTLET_STOCK_LOCATION)
        .referring_to(OutletStockLocation::OUTLET_ID, &shop.outlet);
    let Some(link) = db.first(&links)? else {
        return Ok(None);
    };
    Ok(db.follow(&link, OutletStockLocation::STOCK_LOCATION_ID)?)
}

/// The product's stock level at `location`; where the outlet has none, its first anywhere.
pub fn level(db: &Db, product: &Record, location: Option<&Record>) -> Result<Option<Record>> {
    let mut levels = db.referring(product, StockLevel::PRODUCT_ID)?.into_iter();
    Ok(levels.find(|level| {
        location.is_none_or(|here| level.refers_to(StockLevel::STOCK_LOCATION_ID, here))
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
    product.get(Product::TRACK_INVENTORY) == Some(false)
}

pub(crate) fn refuse_if_untracked(product: &Record) -> Result<()> {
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
pub(crate) fn new_level(clerk: &Clerk, product: &Record) -> Result<Record> {
    Ok((clerk.new_record(object::STOCK_LEVEL))
        .having(StockLevel::PRODUCT_ID, product)
        .having(
            StockLevel::STOCK_LOCATION_ID,
            location(clerk.tx, clerk.shop)?.as_ref(),
        )
        .having(StockLevel::COUNT_ON_HAND, Decimal::ZERO))
}

/// A quantity that someone counted or typed for this product.
pub(crate) fn check_quantity(product: &Record, quantity: Decimal) -> Result<Decimal> {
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
    Select::from(object::ACCOUNT).equal(Account::SUPPLIER, true)
}

pub fn on_hand(level: &Record) -> Decimal {
    // An org writes 29 as 29.0.
    level.value(StockLevel::COUNT_ON_HAND).normalize()
}

/// The count at which a product with no reorder level of its own is running low.
pub fn low_level(shop: &Shop) -> Decimal {
    let own = shop.variable(LOW_VARIABLE);
    let own = own.and_then(|text| shop.read_number(text).ok());
    own.unwrap_or(USUALLY_LOW.into())
}

pub fn is_low(shop: &Shop, level: &Record) -> bool {
    on_hand(level)
        <= level
            .get(StockLevel::MINIMUM_STOCK_REORDER_LEVEL)
            .unwrap_or(low_level(shop))
}

/// Moves both of a level's counts. It is for the caller to tell the org.
pub fn shift_counts(level: &mut Record, by: Decimal) {
    for field in [StockLevel::COUNT_ON_HAND, StockLevel::AVAILABLE_TO_SELL] {
        level.assign(field, level.value(field).saturating_add(by).normalize());
    }
}

/// Moves stock in (positive) or out, and returns the movement. Untracked products have none.
pub(crate) fn move_stock(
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

pub(crate) fn move_level(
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
        .having(StockMovement::STOCK_LEVEL_ID, &level)
        .having(StockMovement::PRODUCT_ID, product)
        .having(StockMovement::QUANTITY, quantity)
        .having(StockMovement::REASON, reason)
        .having(StockMovement::ORDER_ID, order);
    clerk.save(&movement)?;
    Ok(movement)
}
