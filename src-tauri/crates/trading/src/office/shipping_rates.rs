//! Delivery rates. A delivery already in a cart keeps its charge.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, ShippingRate};
use tillwright_store::object;

use crate::Clerk;

/// Adds a rate, or changes the one with this id. Returns its id.
pub fn save(clerk: &Clerk, id: Option<&str>, name: &str, price: Decimal) -> Result<String> {
    let rate = clerk
        .find_or_new(object::SHIPPING_RATE, id, "delivery rate")?
        .having(Common::NAME, name)
        .having(ShippingRate::AMOUNT, price)
        .having(ShippingRate::COST, None::<Decimal>)
        .having(Common::ACTIVE, true);
    clerk.tx.put(&rate)?;

    let details = json!({"name": name, "amount": price});
    clerk.journal("shipping_rate_saved", details, &[])?;
    Ok(rate.sc_id)
}

pub fn delete(clerk: &Clerk, id: &str) -> Result<()> {
    let rate = clerk.find(object::SHIPPING_RATE, id, "delivery rate")?;
    clerk.tx.delete(&rate)?;
    clerk.journal("record_deleted", json!({"name": rate.name()}), &[])
}
