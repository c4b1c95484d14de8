//! Serial numbers. A unit is out with one customer from its sale until a return names it.

use std::collections::HashSet;

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, OrderItem, Shipment};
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

/// Refuses any of these units of `product` that an earlier sale has given to someone.
pub(crate) fn refuse_if_out(tx: &Tx, product: &Record, serials: &[String]) -> Result<()> {
    if serials.is_empty() {
        return Ok(());
    }
    for item in lines_that_mention(tx, product, serials)? {
        let is_its_own = item.refers_to(OrderItem::PRODUCT_ID, product);
        if !is_its_own || orders::is_refund(&item) || item.get(Common::ASSET_ID).is_some() {
            continue;
        }
        let out = still_out(tx, &item)?;
        let units = item
            .value(OrderItem::QUANTITY)
            .saturating_sub(orders::quantity_returned(tx, &item)?);
        // With more numbers than units, a return named none, and any may be the one that came back.
        if Decimal::from(out.len()) <= units.ceil()
            && let Some(serial) = serials.iter().find(|serial| is_listed(serial, &out))
        {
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

/// The order lines that were given one of these numbers, at their sale or their hand-over.
fn lines_that_mention(tx: &Tx, product: &Record, serials: &[String]) -> Result<Vec<Record>> {
    // Made on first use, so that a shop with no serial numbers does not pay for it on every sale.
    tx.index_field(object::ORDER_ITEM, OrderItem::PRODUCT_ID)?;
    let wanted: HashSet<_> = serials.iter().map(|serial| serial.to_lowercase()).collect();
    let mentions = |list: Option<&str>| {
        fulfillments::split_serials(list).any(|serial| wanted.contains(&serial.to_lowercase()))
    };
    let is_set = || Test::Not(Test::Blank.into());
    let mut lines = Vec::new();

    let sold = Select::from(object::ORDER_ITEM).referring_to(OrderItem::PRODUCT_ID, product);
    tx.for_each(
        &sold.filter(OrderItem::SERIAL_NUMBERS, is_set()),
        |item| -> Result<()> {
            lines.extend(mentions(item.get(OrderItem::SERIAL_NUMBERS)).then_some(item));
            Ok(())
        },
    )?;
    let handed_over = Select::from(object::SHIPMENT).filter(Shipment::SERIAL_NUMBERS, is_set());
    tx.for_each(&handed_over, |shipment| -> Result<()> {
        let by_line = shipment
            .get(Shipment::SERIAL_NUMBERS)
            .and_then(Value::as_object);
        for (line, list) in by_line.into_iter().flatten() {
            if mentions(list.as_str()) {
                lines.extend(tx.get(object::ORDER_ITEM, line)?);
            }
        }
        Ok(())
    })?;
    Ok(lines)
}
