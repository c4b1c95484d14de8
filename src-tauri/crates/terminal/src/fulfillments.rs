//! How goods reach the customer when they do not simply leave with them.
//!
//! In a cart a fulfillment is a plan that lines point to. With the sale it becomes a shipment.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_store::{Db, Record, object};

use crate::cart::{Cart, Role};
use crate::dispatch::Ctx;
use crate::shop::Shop;
use crate::{Result, stock};

pub(crate) const TAKEAWAY: &str = "takeaway";
pub(crate) const DELIVERY: &str = "delivery";
const KINDS: [(&str, &str); 4] = [
    (TAKEAWAY, "Takeaway"),
    ("pickup", "Click & Collect"),
    (DELIVERY, "Delivery"),
    ("hold", "Hold"),
];

pub(crate) const STATE_FIELD: &str = "s_c__state__c";
pub(crate) const PENDING: &str = "pending";
pub(crate) const READY_TO_SHIP: &str = "ready_to_ship";
pub(crate) const READY_FOR_PICKUP: &str = "waiting_for_pick_up";
pub(crate) const HANDED_OVER: &str = "shipped";
pub(crate) const CANCELLED: &str = "cancelled";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Fulfillment {
    pub sc_id: String,
    pub kind: String,
    pub recipient: Option<String>,
    pub address: Address,
    pub notes: Option<String>,
    /// A product in it was swapped, so someone must look at it again.
    pub needs_confirming: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Address {
    pub street: Option<String>,
    pub city: Option<String>,
    pub state: Option<String>,
    pub postal_code: Option<String>,
    pub country: Option<String>,
}

impl Address {
    /// The five parts, each with the ending of its Salesforce field.
    pub fn parts(&self) -> [(&'static str, Option<&String>); 5] {
        [
            ("street", self.street.as_ref()),
            ("city", self.city.as_ref()),
            ("state", self.state.as_ref()),
            ("postalcode", self.postal_code.as_ref()),
            ("country", self.country.as_ref()),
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

pub(crate) fn known() -> impl Iterator<Item = &'static str> {
    KINDS.into_iter().map(|(kind, _)| kind)
}

/// The kinds that the store offers, each with its label.
pub(crate) fn offered(shop: &Shop) -> impl Iterator<Item = (&'static str, String)> {
    let is_on = move |kind: &&str| {
        shop.switch(&format!("pos.fulfillment_types.{kind}.enabled"))
            .unwrap_or(true)
            && (*kind != DELIVERY || shop.store.checkbox("s_c__shipping_enabled__c") != Some(false))
    };
    KINDS
        .into_iter()
        .map(|(kind, _)| kind)
        .filter(is_on)
        .map(|kind| (kind, label(shop, kind)))
}

pub(crate) fn label(shop: &Shop, kind: &str) -> String {
    let usual = KINDS
        .iter()
        .find(|(known, _)| *known == kind)
        .map_or(kind, |(_, label)| label);
    shop.variable(&format!("pos.fulfillment_types.{kind}.label"))
        .unwrap_or(usual)
        .into()
}

/// Drops fulfillments that no goods point to any more, with their charges.
pub(crate) fn tidy(cart: &mut Cart) {
    let Cart {
        lines,
        fulfillments,
        ..
    } = cart;
    fulfillments.retain(|plan| {
        lines
            .iter()
            .any(|line| line.role == Role::Sale && line.fulfillment.as_ref() == Some(&plan.sc_id))
    });
    lines.retain(|line| {
        line.role != Role::Shipping
            || fulfillments
                .iter()
                .any(|plan| line.fulfillment.as_ref() == Some(&plan.sc_id))
    });
}

impl Fulfillment {
    pub fn shipment(&self, ctx: &Ctx, order: &Record, charge: Decimal) -> Result<Record> {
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
            .with("createddate", ctx.now)
            .with("s_c__order_id__c", order)
            .with(
                "s_c__stock_location_id__c",
                stock::location(ctx.tx, ctx.shop)?.as_ref(),
            )
            .with("s_c__fulfillment_type__c", &self.kind)
            .with(STATE_FIELD, PENDING)
            .with("s_c__state_changed_at__c", ctx.now)
            .with("s_c__reference__c", crate::sale::receipt_number(order))
            .with("s_c__notes__c", notes.join("\n"))
            .with("s_c__charge__c", charge))
    }
}

/// Whether the goods are still on their way to the customer.
pub(crate) fn is_open(shipment: &Record) -> bool {
    shipment
        .text(STATE_FIELD)
        .is_none_or(|state| [PENDING, READY_TO_SHIP, READY_FOR_PICKUP].contains(&state))
}

pub(crate) fn is_cancelled(shipment: &Record) -> bool {
    shipment.text(STATE_FIELD) == Some(CANCELLED)
}

pub(crate) fn is_awaited(db: &Db, order_item: &Record) -> Result<bool> {
    Ok(db
        .parent(order_item, "s_c__shipment_id__c", object::SHIPMENT)?
        .as_ref()
        .is_some_and(is_open))
}
