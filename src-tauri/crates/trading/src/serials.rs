//! Serial numbers. A unit is out with one customer from its sale until a return names it.

use rust_decimal::Decimal;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, OrderItem};
use tillwright_store::{Db, Record, Select, Test, Tx, object};

use crate::{fulfillments, orders};

pub fn is_listed(serial: &str, list: &[String]) -> bool {
    let serial = serial.to_lowercase();
    list.iter().any(|listed| listed.to_lowercase() == serial)
}

/// Those of an order line that no completed return has named.
pub fn still_out(db: &Db, item: &Record) -> Result<Vec<String>> {
    let mut serials = fulfillments::serial_numbers(db, item)?;
    for refund in orders::refunds_of(db, item)? {
        let named = fulfillments::serial_numbers(db, &refund)?;
        serials.retain(|serial| !is_listed(serial, &named));
    }
    Ok(serials)
}

/// Refuses a unit of `product` that an earlier sale has given to someone.
pub(crate) fn refuse_if_out(tx: &Tx, product: &Record, serial: &str) -> Result<()> {
    // Made on first use, so that a shop with no serial numbers does not pay for it on every sale.
    tx.index_field(object::ORDER_ITEM, OrderItem::PRODUCT_ID)?;
    let lines = Select::from(object::ORDER_ITEM).referring_to(OrderItem::PRODUCT_ID, product);
    let at_the_sale =
        (lines.clone()).filter(OrderItem::SERIAL_NUMBERS, Test::Like(format!("%{serial}%")));
    let at_hand_over = lines.filter(OrderItem::SHIPMENT_ID, Test::Not(Test::Blank.into()));
    for item in tx
        .all(&at_the_sale)?
        .into_iter()
        .chain(tx.all(&at_hand_over)?)
    {
        if orders::is_refund(&item) || item.get(Common::ASSET_ID).is_some() {
            continue;
        }
        let out = still_out(tx, &item)?;
        let units = item
            .value(OrderItem::QUANTITY)
            .saturating_sub(orders::quantity_returned(tx, &item)?);
        // With more numbers than units, a return named none, and this may be the one that came back.
        if is_listed(serial, &out) && Decimal::from(out.len()) <= units.ceil() {
            let order = tx.follow(&item, OrderItem::ORDER_ID)?;
            refuse!(
                NotAvailable,
                "Serial number %{serial} was sold on %{receipt}, and has not come back.",
                serial = excerpt(serial),
                receipt = order.as_ref().map_or("", orders::receipt_number)
            );
        }
    }
    Ok(())
}
