//! Rentals by the day. Each unit is an asset, held for a while by the cart line that names it.

use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp, ToSpan};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tillwright_pricing::{excerpt, whole_number};
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Comparison, Db, Record, Select, object};

use crate::clerk::Clerk;
use crate::shop::Shop;
use crate::stock;

pub const HELD_ASSET_FIELD: &str = "tw_asset_id";
pub const HELD_UNTIL_FIELD: &str = "tw_held_until";
pub const DUE_BACK_FIELD: &str = "tw_due_back";
pub const AVAILABLE: &str = "Available";
pub const PACKED: &str = "Picked & Packed";
pub const ON_LOAN: &str = "On Loan";
pub const RETURNED: &str = "Returned";

const LINE_FIELD: &str = "tw_order_item_id";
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
    let holds = Select::from(object::CART_ITEM).compare(HELD_UNTIL_FIELD, Comparison::Greater, now);
    let mut holds = db.all(&holds)?;
    holds.retain(|item| item.sc_id != for_line);
    let location = stock::location(db, shop)?;

    let mut assets = db.children(product, object::ASSET, "product2id")?;
    assets.retain(|asset| {
        let place = asset
            .text("s_c__stock_location_id__c")
            .zip(location.as_ref());
        asset
            .text("status")
            .is_none_or(|status| [AVAILABLE, RETURNED].contains(&status))
            && place.is_none_or(|(id, here)| here.has_id(id))
            && !holds
                .iter()
                .any(|item| item.refers_to(HELD_ASSET_FIELD, asset))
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
    let term = |field| product.decimal(field)?.to_u16().filter(|days| *days > 0);
    let most = term("s_c__subscription_max_terms__c").map_or(MAX_DAYS, |days| days.min(MAX_DAYS));
    let least = term("s_c__subscription_min_terms__c").map_or(1, |days| days.min(most));
    let Some(days) = whole_number(days).filter(|days| (least..=most).contains(days)) else {
        refuse!(
            InvalidParam,
            "%{name} is rented for %{least} to %{most} whole days.",
            name = product.display_name(),
            least,
            most
        );
    };
    let free = free_assets(clerk.tx, clerk.shop, clerk.now, product, line_id)?;
    let held = held.map(|rental| &rental.asset);
    let asset = match serial {
        Some(serial) => free.iter().find(|asset| {
            asset
                .text("serialnumber")
                .is_some_and(|own| own.eq_ignore_ascii_case(serial))
        }),
        None => free
            .iter()
            .find(|asset| Some(&asset.sc_id) == held)
            .or(free.first()),
    };
    let Some(asset) = asset else {
        let which = serial
            .map(|serial| format!(" numbered {}", excerpt(serial)))
            .unwrap_or_default();
        refuse!(
            NotAvailable,
            "No %{name}%{which} is free to rent.",
            name = product.display_name(),
            which
        );
    };
    let held_until = clerk.now.saturating_add(HOLD).unwrap_or(clerk.now);
    let rental = Rental {
        asset: asset.sc_id.clone(),
        days,
        held_until,
    };
    Ok((rental, asset.text("serialnumber").map(str::to_owned)))
}

/// Moves the asset of an order line on to `stage`. The days count from when it goes out.
pub fn set_stage(clerk: &mut Clerk, order: &Record, item: &Record, stage: &str) -> Result<()> {
    let Some(mut asset) = clerk.tx.parent(item, HELD_ASSET_FIELD, object::ASSET)? else {
        return Ok(());
    };
    if ![PACKED, ON_LOAN].contains(&stage) {
        // By now the unit may be out again with someone else.
        let is_still_ours = asset.refers_to(LINE_FIELD, item);
        return if is_still_ours {
            clerk.save(&back_in(asset, stage))
        } else {
            Ok(())
        };
    }
    let days = item
        .amount("s_c__subscription_term_count__c")
        .to_u16()
        .unwrap_or(0);
    let due_back = due_back(clerk.shop, clerk.now, days);
    asset.set("status", stage);
    asset.set("contactid", order.text("s_c__contact_id__c"));
    asset.set(LINE_FIELD, item);
    asset.set(
        DUE_BACK_FIELD,
        (stage == ON_LOAN).then(|| due_back.to_string()),
    );
    clerk.save(&asset)
}

pub fn due_back(shop: &Shop, out_at: Timestamp, days: u16) -> Date {
    shop.date_of(out_at)
        .saturating_add(i32::from(days.min(MAX_DAYS)).days())
}

fn back_in(asset: Record, stage: &str) -> Record {
    asset
        .with("status", stage)
        .with("contactid", "")
        .with(LINE_FIELD, "")
        .with(DUE_BACK_FIELD, "")
}

/// Takes a unit back from its loan.
pub fn take_back(clerk: &mut Clerk, asset: Record) -> Result<()> {
    if asset.text("status") != Some(ON_LOAN) {
        refuse!(
            NotAvailable,
            "%{name} is not out on loan.",
            name = asset.name()
        );
    }
    clerk.journal("rental_returned", json!({"asset": asset.sc_id}), &[])?;
    clerk.save(&back_in(asset, RETURNED))
}
