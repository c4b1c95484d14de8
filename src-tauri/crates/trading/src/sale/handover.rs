//! A shipment's way from the sale to the customer.

use std::cmp::Ordering;
use std::collections::HashSet;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{OrderItem, Shipment};
use tillwright_store::{Fields, Record, object};

use crate::{Clerk, Goods, Sale, fulfillments, orders, rentals, serials};

/// The serial numbers that were entered for the order line with this id.
pub type Serials<'a> = &'a dyn Fn(&str) -> &'a [String];

fn open_shipment(clerk: &Clerk, id: &str) -> Result<(Record, Sale)> {
    let shipment = clerk.find(object::SHIPMENT, id, "fulfillment")?;
    if !fulfillments::is_open(&shipment) {
        refuse!(
            NotAvailable,
            "That has been handed over or cancelled already."
        );
    }
    let order = clerk.find(object::ORDER, shipment.value(Shipment::ORDER_ID), "order")?;
    Ok((shipment, Sale::load(clerk.tx, clerk.shop, order)?))
}

fn move_on(
    clerk: &mut Clerk,
    shipment: Record,
    sale: &Sale,
    state: &str,
    rental_stage: &str,
) -> Result<()> {
    for item in sale
        .items
        .iter()
        .filter(|item| item.refers_to(OrderItem::SHIPMENT_ID, &shipment))
    {
        rentals::set_stage(clerk, &sale.order, item, rental_stage)?;
    }
    clerk.journal(
        "fulfillment",
        json!({"fulfillment": shipment.sc_id, "state": state}),
        &[],
    )?;
    clerk.save(
        &shipment
            .having(Shipment::STATE, state)
            .having(Shipment::STATE_CHANGED_AT, clerk.now),
    )
}

pub fn mark_ready(clerk: &mut Clerk, id: &str) -> Result<()> {
    let (shipment, sale) = open_shipment(clerk, id)?;
    let is_delivery = shipment.get(Shipment::FULFILLMENT_TYPE) == Some(fulfillments::DELIVERY);
    let state = if is_delivery {
        fulfillments::READY_TO_SHIP
    } else {
        fulfillments::READY_FOR_PICKUP
    };
    move_on(clerk, shipment, &sale, state, rentals::PACKED)
}

/// The serial numbers that the sale left out, by line. Each unit must get one of its own.
fn missing_serials(
    clerk: &Clerk,
    typed: Serials,
    shipment: &Record,
    sale: &Sale,
) -> Result<Fields> {
    let key = |item: &Record, serial: &str| {
        let product = item.get(OrderItem::PRODUCT_ID).map(str::to_owned);
        (product, serial.to_lowercase())
    };
    let (mut seen, mut entered) = (HashSet::new(), Fields::new());
    for item in &sale.items {
        let serials = fulfillments::serial_numbers(clerk.tx, item)?;
        seen.extend(serials.iter().map(|serial| key(item, serial)));
    }
    let leaves = |item: &&Record| item.refers_to(OrderItem::SHIPMENT_ID, shipment);
    for item in sale.items.iter().filter(leaves) {
        let given = typed(&item.sc_id).iter();
        let given: Vec<_> = given.filter(|serial| !serial.is_empty()).cloned().collect();
        let name = Goods::of(clerk.tx, item)?.name;
        match given
            .len()
            .cmp(&fulfillments::unnumbered_units(clerk.tx, item)?)
        {
            Ordering::Less => refuse!(SerialNumbersNeeded, "Enter the number of each %{name}."),
            Ordering::Greater => {
                refuse!(InvalidParam, "%{name} has more serial numbers than units.")
            }
            Ordering::Equal if given.is_empty() => continue,
            Ordering::Equal => {}
        }
        if let Some(serial) = given.iter().find(|serial| !seen.insert(key(item, serial))) {
            let serial = excerpt(serial);
            refuse!(
                InvalidParam,
                "Serial number %{serial} is on this order already."
            );
        }
        if let Some(product) = clerk.tx.follow(item, OrderItem::PRODUCT_ID)? {
            serials::refuse_if_out(clerk.tx, &product, &given)?;
        }
        entered.insert(item.sc_id.clone(), given.join(", ").into());
    }
    Ok(entered)
}

pub fn hand_over(
    clerk: &mut Clerk,
    id: &str,
    serials: Serials,
    tracking_code: Option<&str>,
) -> Result<()> {
    let (mut shipment, sale) = open_shipment(clerk, id)?;
    if orders::is_cancelled(&sale.order) {
        refuse!(
            NotAvailable,
            "Sale %{number} was cancelled in Salesforce.",
            number = orders::receipt_number(&sale.order)
        );
    }
    if sale.balance() > Decimal::ZERO {
        refuse!(
            BalanceOwing,
            "%{amount} is still owed. Take the balance first.",
            amount = clerk.shop.money(sale.balance())
        );
    }
    let serials = missing_serials(clerk, serials, &shipment, &sale)?;
    if !serials.is_empty() {
        let details = json!({"fulfillment": shipment.sc_id, "serial_numbers": serials});
        clerk.journal("serial_numbers", details, &[])?;
        shipment.assign(Shipment::SERIAL_NUMBERS, Value::Object(serials));
    }
    if let Some(code) = tracking_code {
        shipment.assign(Shipment::TRACKING_CODE, code);
    }

    move_on(
        clerk,
        shipment,
        &sale,
        fulfillments::HANDED_OVER,
        rentals::ON_LOAN,
    )
}

pub fn cancel(clerk: &mut Clerk, id: &str) -> Result<()> {
    let (shipment, sale) = open_shipment(clerk, id)?;
    move_on(
        clerk,
        shipment,
        &sale,
        fulfillments::CANCELLED,
        rentals::AVAILABLE,
    )
}
