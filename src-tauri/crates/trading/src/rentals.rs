//! Rentals by the day. Each unit is an asset, held for a while by the cart line that names it.

use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp, ToSpan};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tillwright_pricing::{excerpt, whole_number};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{Asset, CartItem, Common, Order, OrderItem, Product};
use tillwright_store::{Comparison, Db, Record, Select, object};

use crate::{Clerk, Shop, stock};

pub(crate) const AVAILABLE: &str = "Available";
pub const PACKED: &str = "Picked & Packed";
pub const ON_LOAN: &str = "On Loan";
pub(crate) const RETURNED: &str = "Returned";

const HOLD: SignedDuration = SignedDuration::from_mins(10);
const MAX_DAYS: u16 = 3_650;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rental {
    pub asset: String,
    pub days: u16,
    pub held_until: Timestamp,
}

/// The product's units that are in the shop and that no line but `for_line` holds.
pub fn free_assets(
    db: &Db,
    shop: &Shop,
    now: Timestamp,
    product: &Record,
    for_line: &str,
) -> Result<Vec<Record>> {
    let holds =
        Select::from(object::CART_ITEM).compare(CartItem::HELD_UNTIL, Comparison::Greater, now);
    let mut holds = db.all(&holds)?;
    holds.retain(|item| item.sc_id != for_line);
    let location = stock::location(db, shop)?;

    let mut assets = db.referring(product, Asset::PRODUCT_ID)?;
    assets.retain(|asset| {
        let place = asset.get(Asset::STOCK_LOCATION_ID).zip(location.as_ref());
        asset
            .get(Asset::STATUS)
            .is_none_or(|status| [AVAILABLE, RETURNED].contains(&status))
            && place.is_none_or(|(id, here)| here.has_id(id))
            && !holds
                .iter()
                .any(|item| item.refers_to(Common::ASSET_ID, asset))
    });
    Ok(assets)
}

/// Holds a unit for a line: the one with this serial number, else the one it has, else any.
/// Returns the hold, and the unit's serial number.
pub fn hold(
    clerk: &Clerk,
    (line_id, held): (&str, Option<&Rental>),
    product: &Record,
    days: Decimal,
    serial: Option<&str>,
) -> Result<(Rental, Option<String>)> {
    let term = |days: Option<Decimal>| days?.to_u16().filter(|days| *days > 0);
    let most = term(product.get(Product::SUBSCRIPTION_MAX_TERMS))
        .map_or(MAX_DAYS, |days| days.min(MAX_DAYS));
    let least = term(product.get(Product::SUBSCRIPTION_MIN_TERMS)).map_or(1, |days| days.min(most));
    let Some(days) = whole_number(days).filter(|days| (least..=most).contains(days)) else {
        refuse!(
            InvalidParam,
            "%{name} is rented for %{least} to %{most} whole days.",
            name = product.display_name()
        );
    };
    let free = free_assets(clerk.tx, clerk.shop, clerk.now, product, line_id)?;
    let held = held.map(|rental| &rental.asset);
    let asset = match serial {
        Some(serial) => free.iter().find(|asset| {
            asset
                .get(Asset::SERIAL_NUMBER)
                .is_some_and(|own| own.eq_ignore_ascii_case(serial))
        }),
        None => free
            .iter()
            .find(|asset| Some(&asset.sc_id) == held)
            .or(free.first()),
    };
    let name = product.display_name();
    let asset = asset.ok_or_else(|| match serial {
        Some(serial) => refusal!(
            NotAvailable,
            "No %{name} numbered %{serial} is free to rent.",
            serial = excerpt(serial)
        ),
        None => refusal!(NotAvailable, "No %{name} is free to rent."),
    })?;
    let held_until = clerk.now.saturating_add(HOLD).unwrap_or(clerk.now);
    let rental = Rental {
        asset: asset.sc_id.clone(),
        days,
        held_until,
    };
    Ok((rental, asset.get(Asset::SERIAL_NUMBER).map(str::to_owned)))
}

/// Moves the asset of an order line on to `stage`. The days count from when it goes out.
pub(crate) fn set_stage(
    clerk: &mut Clerk,
    order: &Record,
    item: &Record,
    stage: &str,
) -> Result<()> {
    let Some(mut asset) = clerk.tx.follow(item, Common::ASSET_ID)? else {
        return Ok(());
    };
    if ![PACKED, ON_LOAN].contains(&stage) {
        // By now the unit may be out again with someone else.
        let is_still_ours = asset.refers_to(Asset::ORDER_ITEM_ID, item);
        return if is_still_ours {
            clerk.save(&back_in(asset, stage))
        } else {
            Ok(())
        };
    }
    let days = item
        .value(OrderItem::SUBSCRIPTION_TERM_COUNT)
        .to_u16()
        .unwrap_or(0);
    let due_back = due_back(clerk.shop, clerk.now, days);
    asset.assign(Asset::STATUS, stage);
    asset.assign(Asset::CONTACT_ID, order.get(Order::CONTACT_ID));
    asset.assign(Asset::ORDER_ITEM_ID, item);
    asset.assign(Asset::DUE_BACK, (stage == ON_LOAN).then_some(due_back));
    clerk.save(&asset)
}

pub fn due_back(shop: &Shop, out_at: Timestamp, days: u16) -> Date {
    shop.date_of(out_at)
        .saturating_add(i32::from(days.min(MAX_DAYS)).days())
}

fn back_in(asset: Record, stage: &str) -> Record {
    asset
        .having(Asset::STATUS, stage)
        .having(Asset::CONTACT_ID, "")
        .having(Asset::ORDER_ITEM_ID, "")
        .having(Asset::DUE_BACK, None::<Date>)
}

/// Takes a unit back from its loan.
pub fn take_back(clerk: &mut Clerk, asset: Record) -> Result<()> {
    if asset.get(Asset::STATUS) != Some(ON_LOAN) {
        refuse!(
            NotAvailable,
            "%{name} is not out on loan.",
            name = asset.name()
        );
    }
    clerk.journal("rental_returned", json!({"asset": asset.sc_id}), &[])?;
    clerk.save(&back_in(asset, RETURNED))
}
