//! Rentals by the day. Each unit is an asset, held for a while by the cart line that names it.

use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp, ToSpan};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use tillwright_pricing::whole_number;
use tillwright_store::{Comparison, Record, Select, object};

use crate::cart::Line;
use crate::dispatch::Ctx;
use crate::error::{excerpt, refuse};
use crate::scene::Scene;
use crate::shop::Shop;
use crate::{Result, stock};

pub(crate) const HELD_ASSET_FIELD: &str = "tw_asset_id";
pub(crate) const HELD_UNTIL_FIELD: &str = "tw_held_until";
pub(crate) const DUE_BACK_FIELD: &str = "tw_due_back";
pub(crate) const AVAILABLE: &str = "Available";
pub(crate) const PACKED: &str = "Picked & Packed";
pub(crate) const ON_LOAN: &str = "On Loan";
pub(crate) const RETURNED: &str = "Returned";

const LINE_FIELD: &str = "tw_order_item_id";
const HOLD: SignedDuration = SignedDuration::from_mins(10);
const MAX_DAYS: u16 = 3_650;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rental {
    pub asset: String,
    pub days: u16,
    pub held_until: Timestamp,
}

/// The product's units that are in the shop and that no line but `for_line` holds.
pub(crate) fn free_assets(scene: &Scene, product: &Record, for_line: &str) -> Result<Vec<Record>> {
    let holds =
        Select::from(object::CART_ITEM).compare(HELD_UNTIL_FIELD, Comparison::Greater, scene.now);
    let mut holds = scene.db.all(&holds)?;
    holds.retain(|item| item.sc_id != for_line);
    let location = stock::location(scene.db, scene.shop)?;

    let mut assets = scene.db.children(product, object::ASSET, "product2id")?;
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

/// Holds a unit for `line`: the one with this serial number, else the one it has, else any.
pub(crate) fn hold(
    ctx: &Ctx,
    line: &mut Line,
    product: &Record,
    days: Decimal,
    serial: Option<&str>,
) -> Result<()> {
    let term = |field| product.decimal(field)?.to_u16().filter(|days| *days > 0);
    let most = term("s_c__subscription_max_terms__c").map_or(MAX_DAYS, |days| days.min(MAX_DAYS));
    let least = term("s_c__subscription_min_terms__c").map_or(1, |days| days.min(most));
    let Some(days) = whole_number(days).filter(|days| (least..=most).contains(days)) else {
        refuse!(
            InvalidParam,
            "{} is rented for {least} to {most} whole days.",
            product.display_name()
        );
    };
    let free = free_assets(&ctx.scene(), product, &line.sc_id)?;
    let held = line.rental.as_ref().map(|rental| &rental.asset);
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
            "No {}{which} is free to rent.",
            product.display_name()
        );
    };
    let held_until = ctx.now.saturating_add(HOLD).unwrap_or(ctx.now);
    line.rental = Some(Rental {
        asset: asset.sc_id.clone(),
        days,
        held_until,
    });
    line.serial_numbers = asset
        .text("serialnumber")
        .map(str::to_owned)
        .into_iter()
        .collect();
    Ok(())
}

/// Moves the asset of an order line on to `stage`. The days count from when it goes out.
pub(crate) fn set_stage(ctx: &mut Ctx, order: &Record, item: &Record, stage: &str) -> Result<()> {
    let Some(mut asset) = ctx.tx.parent(item, HELD_ASSET_FIELD, object::ASSET)? else {
        return Ok(());
    };
    if ![PACKED, ON_LOAN].contains(&stage) {
        // By now the unit may be out again with someone else.
        let is_still_ours = asset.refers_to(LINE_FIELD, item);
        return if is_still_ours {
            ctx.save(&back_in(asset, stage))
        } else {
            Ok(())
        };
    }
    let days = item
        .amount("s_c__subscription_term_count__c")
        .to_u16()
        .unwrap_or(0);
    let due_back = due_back(ctx.shop, ctx.now, days);
    asset.set("status", stage);
    asset.set("contactid", order.text("s_c__contact_id__c"));
    asset.set(LINE_FIELD, item);
    asset.set(
        DUE_BACK_FIELD,
        (stage == ON_LOAN).then(|| due_back.to_string()),
    );
    ctx.save(&asset)
}

pub(crate) fn due_back(shop: &Shop, out_at: Timestamp, days: u16) -> Date {
    shop.date_of(out_at)
        .saturating_add(i32::from(days.min(MAX_DAYS)).days())
}

pub(crate) fn back_in(asset: Record, stage: &str) -> Record {
    asset
        .with("status", stage)
        .with("contactid", "")
        .with(LINE_FIELD, "")
        .with(DUE_BACK_FIELD, "")
}
