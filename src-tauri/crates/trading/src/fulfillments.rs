//! How goods reach the customer when they do not simply leave with them.
//!
//! In a cart a fulfillment is a plan that lines point to. With the sale it becomes a shipment.

mod parcel;
mod rates;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use tillwright_refusal::Result;
use tillwright_store::fields::{
    Common, Contact, Field, Order, OrderItem, Product, Shipment, StoreRecord, Text,
};
use tillwright_store::{Db, Record, object};

pub use parcel::Parcel;
pub(crate) use parcel::{Packed, shipping_weight};
pub(crate) use rates::least_charge;
pub use rates::{Offers, Tariff, current_rates, offers};

use crate::{Clerk, Shop, catalogue, orders, stock};

pub const TAKEAWAY: &str = "takeaway";
pub(crate) const DELIVERY: &str = "delivery";
pub const HOLD: &str = "hold";

struct Kind {
    key: &'static str,
    label: &'static str,
    plural: &'static str,
    is_usual: bool,
}

const fn kind(
    key: &'static str,
    label: &'static str,
    plural: &'static str,
    is_usual: bool,
) -> Kind {
    Kind {
        key,
        label,
        plural,
        is_usual,
    }
}

const KINDS: &[Kind] = &[
    kind(TAKEAWAY, "Takeaway", "Takeaways", true),
    kind("pickup", "Click & Collect", "Click & Collect", true),
    kind(DELIVERY, "Delivery", "Deliveries", true),
    kind(HOLD, "Hold", "Holds", true),
    kind("reserved", "Reserved", "Reserved", false),
    kind("special_order", "Special order", "Special orders", false),
];

pub const PENDING: &str = "pending";
pub(crate) const READY_TO_SHIP: &str = "ready_to_ship";
pub(crate) const READY_FOR_PICKUP: &str = "waiting_for_pick_up";
pub(crate) const HANDED_OVER: &str = "shipped";
pub(crate) const CANCELLED: &str = "cancelled";
pub const OPEN_STATES: [&str; 3] = [PENDING, READY_TO_SHIP, READY_FOR_PICKUP];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fulfillment {
    pub sc_id: String,
    pub kind: String,
    pub recipient: Option<String>,
    pub address: Address,
    /// A delivery's shipping rate.
    pub rate: Option<String>,
    pub tariff: Option<Tariff>,
    /// What that rate, or else the cheapest, last came to.
    pub usual_charge: Option<Decimal>,
    pub notes: Option<String>,
    /// A product in it was swapped, so someone must look at it again.
    pub needs_confirming: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Address {
    pub street: Option<String>,
    pub city: Option<String>,
    pub state: Option<String>,
    pub postal_code: Option<String>,
    pub country: Option<String>,
}

impl Address {
    pub fn of_contact(contact: &Record) -> Self {
        let part = |field| contact.get(field).map(str::to_owned);
        Self {
            street: part(Contact::MAILING_STREET),
            city: part(Contact::MAILING_CITY),
            state: part(Contact::MAILING_STATE),
            postal_code: part(Contact::MAILING_POSTAL_CODE),
            country: part(Contact::MAILING_COUNTRY),
        }
    }

    /// The five parts, each with its field on an order.
    pub fn parts(&self) -> [(&'static Field<Text>, Option<&String>); 5] {
        [
            (Order::SHIPPING_STREET, self.street.as_ref()),
            (Order::SHIPPING_CITY, self.city.as_ref()),
            (Order::SHIPPING_STATE, self.state.as_ref()),
            (Order::SHIPPING_POSTAL_CODE, self.postal_code.as_ref()),
            (Order::SHIPPING_COUNTRY, self.country.as_ref()),
        ]
    }

    pub fn on_one_line(&self) -> String {
        let parts: Vec<_> = self
            .parts()
            .into_iter()
            .filter_map(|(_, part)| part.cloned())
            .collect();
        parts.join(", ")
    }
}

/// The kinds that are on unless a store turns them off.
pub fn known() -> impl Iterator<Item = &'static str> {
    KINDS
        .iter()
        .filter(|kind| kind.is_usual)
        .map(|kind| kind.key)
}

/// The kinds that the store offers, each with its label.
pub fn offered(shop: &Shop) -> impl Iterator<Item = (&'static str, String)> {
    let is_on = move |kind: &&Kind| {
        let switch = shop.switch(&format!("pos.fulfillment_types.{}.enabled", kind.key));
        switch.unwrap_or(kind.is_usual)
            && (kind.key != DELIVERY
                || shop.store.get(StoreRecord::SHIPPING_ENABLED) != Some(false))
    };
    KINDS
        .iter()
        .filter(is_on)
        .map(|kind| (kind.key, label(shop, kind.key)))
}

pub fn is_offered(shop: &Shop, kind: &str) -> bool {
    offered(shop).any(|(offered, _)| offered == kind)
}

fn own_text<'a>(shop: &'a Shop, kind: &str, name: &str) -> Option<&'a str> {
    shop.variable(&format!("pos.fulfillment_types.{kind}.{name}"))
}

pub fn label(shop: &Shop, kind: &str) -> String {
    let usual = KINDS.iter().find(|known| known.key == kind);
    let label = own_text(shop, kind, "label").or(usual.map(|known| known.label));
    label.unwrap_or(kind).into()
}

pub fn plural_label(shop: &Shop, kind: &str) -> String {
    let usual = KINDS.iter().find(|known| known.key == kind);
    let plural = own_text(shop, kind, "pluralized_label")
        .or(own_text(shop, kind, "label"))
        .or(usual.map(|known| known.plural));
    plural.unwrap_or(kind).into()
}

impl Fulfillment {
    pub fn shipment(&self, clerk: &Clerk, order: &Record, charge: Decimal) -> Result<Record> {
        let whereto = Some(self.address.on_one_line()).filter(|address| !address.is_empty());
        // A shipment has no recipient or address of its own in the org, so its notes carry them.
        let notes: Vec<_> = self
            .recipient
            .iter()
            .chain(&whereto)
            .chain(&self.notes)
            .cloned()
            .collect();
        Ok(Record::new(object::SHIPMENT, &self.sc_id)
            .having(Common::CREATED_DATE, clerk.now)
            .having(Shipment::ORDER_ID, order)
            .having(
                Shipment::STOCK_LOCATION_ID,
                stock::location(clerk.tx, clerk.shop)?.as_ref(),
            )
            .having(Shipment::FULFILLMENT_TYPE, &self.kind)
            .having(Shipment::STATE, PENDING)
            .having(Shipment::STATE_CHANGED_AT, clerk.now)
            .having(Shipment::REFERENCE, orders::receipt_number(order))
            .having(Shipment::NOTES, notes.join("\n"))
            .having(Shipment::RECIPIENT, self.recipient.as_ref())
            .having(Shipment::CHARGE, charge))
    }
}

/// Whether the goods are still on their way to the customer.
pub fn is_open(shipment: &Record) -> bool {
    shipment
        .get(Shipment::STATE)
        .is_none_or(|state| OPEN_STATES.contains(&state))
}

pub(crate) fn is_cancelled(shipment: &Record) -> bool {
    shipment.get(Shipment::STATE) == Some(CANCELLED)
}

pub fn is_handed_over(db: &Db, order_item: &Record) -> tillwright_store::Result<bool> {
    let shipment = db.follow(order_item, OrderItem::SHIPMENT_ID)?;
    Ok(shipment.is_some_and(|it| it.get(Shipment::STATE) == Some(HANDED_OVER)))
}

pub fn is_awaited(db: &Db, order_item: &Record) -> Result<bool> {
    Ok(db
        .follow(order_item, OrderItem::SHIPMENT_ID)?
        .as_ref()
        .is_some_and(is_open))
}

pub(crate) fn split_serials(list: Option<&str>) -> impl Iterator<Item = String> {
    let serials = list.unwrap_or_default().split(", ");
    serials.filter(|serial| !serial.is_empty()).map(Into::into)
}

/// An order line's serial numbers, from the sale and from its hand-over.
pub fn serial_numbers(db: &Db, item: &Record) -> Result<Vec<String>> {
    let shipment = db.follow(item, OrderItem::SHIPMENT_ID)?;
    let later = (shipment.as_ref())
        .and_then(|shipment| shipment.get(Shipment::SERIAL_NUMBERS)?[&item.sc_id].as_str());
    let at_the_sale = split_serials(item.get(OrderItem::SERIAL_NUMBERS));
    Ok(at_the_sale.chain(split_serials(later)).collect())
}

/// How many of an order line's units need a serial number before they are handed over.
pub fn unnumbered_units(db: &Db, item: &Record) -> Result<usize> {
    // A rental's unit and a voucher's card are settled at the sale.
    let is_serialised = |product: Record| {
        product.value(Product::HAS_SERIAL_NUMBER)
            && !catalogue::is_rental(&product)
            && !catalogue::is_voucher_card(&product)
    };
    let product = db.follow(item, OrderItem::PRODUCT_ID)?;
    if !product.is_some_and(is_serialised) || !is_awaited(db, item)? {
        return Ok(0);
    }
    let units = item
        .value(OrderItem::QUANTITY)
        .ceil()
        .to_usize()
        .unwrap_or(0);
    Ok(units.saturating_sub(serial_numbers(db, item)?.len()))
}
