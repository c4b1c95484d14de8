//! Pickups, deliveries, holds and rentals, from the cart through to hand-over.

use std::cmp::Ordering;
use std::collections::HashSet;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_store::{Fields, Record, object};

use crate::cart::{Cart, Line, Role};
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::sale::fulfillments::{self, Address, Fulfillment};
use crate::sale::{Goods, Sale, rentals};
use crate::session::Page;
use crate::{Result, customers};

const SHIPMENT: Param = Param::required("fulfillment_sc_id", Kind::Id, "The fulfillment");

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "cart:fulfillment:set",
        "Say how goods in the cart reach the customer",
        set,
    )
    .params(&[
        Param::required(
            "type",
            Kind::Text,
            "`takeaway`, `pickup`, `delivery`, `hold`, `reserved` or `special_order`",
        ),
        Param::optional(
            "cart_item_sc_ids",
            Kind::List,
            "The lines; by default all goods",
        ),
        Param::optional("recipient", Kind::Text, "By default the customer"),
        Param::optional(
            "street",
            Kind::Text,
            "For a delivery; by default the customer's address",
        ),
        Param::optional("city", Kind::Text, "City"),
        Param::optional("state", Kind::Text, "State"),
        Param::optional("postal_code", Kind::Text, "Postal code"),
        Param::optional("country", Kind::Text, "Country"),
        Param::optional("shipping_rate_id", Kind::Id, "The delivery's rate"),
        Param::optional(
            "shipping_price",
            Kind::Amount,
            "In place of the rate's price",
        ),
        Param::optional("notes", Kind::Text, "For whoever packs it"),
    ])
    .context(&["fulfillment_sc_id"]),
    Action::new(
        "nav:fulfillments",
        "Go to pickups, deliveries, holds and rentals",
        |ctx, _| super::navigation::go_to(ctx, Page::base("fulfillments")),
    ),
    Action::new("fulfillment:ready", "Mark a fulfillment as packed", ready).params(&[SHIPMENT]),
    Action::new(
        "fulfillment:hand_over",
        "Hand over or dispatch goods that are paid for",
        hand_over,
    )
    .params(&[
        SHIPMENT,
        Param::optional("tracking_code", Kind::Text, "The carrier's reference"),
        Param::optional(
            "serial_numbers_<line>",
            Kind::List,
            "For an order line, by its id: those that the sale left out",
        ),
    ]),
    Action::new(
        "fulfillment:cancel",
        "Cancel a fulfillment so that its goods can be refunded",
        cancel,
    )
    .access(Access::Manager)
    .params(&[SHIPMENT]),
    Action::new("rental:return", "Take a rented unit back", return_rental)
        .params(&[Param::required("asset_sc_id", Kind::Id, "The unit")]),
];

fn set(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?.filled()?;
    let kind = args.require::<&str>("type")?.to_lowercase();
    let chosen: Vec<_> = (args.list("cart_item_sc_ids").iter())
        .filter(|id| !id.is_empty())
        .collect();
    if chosen.is_empty() && args.has("cart_item_sc_ids") {
        refuse!(InvalidParam, "Choose at least one item.");
    }
    for id in &chosen {
        cart.line_mut(id)?;
    }
    let plan = match kind.as_str() {
        fulfillments::TAKEAWAY => require_offered(ctx, &kind).map(|()| None)?,
        kind => Some(plan(ctx, args, &mut cart, kind)?),
    };
    for line in &mut cart.lines {
        if line.role == Role::Sale && (chosen.is_empty() || chosen.contains(&&line.sc_id)) {
            line.fulfillment.clone_from(&plan);
        }
    }
    ctx.pass("fulfillment_sc_id", plan);
    ctx.session.dismiss(&["cart_fulfillment"]);
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}

fn require_offered(ctx: &Ctx, kind: &str) -> Result<()> {
    if !fulfillments::is_offered(ctx.shop, kind) {
        refuse!(
            InvalidParam,
            "This store does not offer “{}”.",
            excerpt(kind)
        );
    }
    Ok(())
}

/// Adds a fulfillment to the cart, with its charge, and returns its id.
pub(super) fn plan(ctx: &Ctx, args: &Args, cart: &mut Cart, kind: &str) -> Result<String> {
    require_offered(ctx, kind)?;
    let contact = customers::contact(ctx.tx, cart.contact.as_deref())?;
    let text = |name| args.text(name).map(str::to_owned);
    let Some(recipient) = text("recipient").or(contact.as_ref().map(customers::full_name)) else {
        refuse!(
            CustomerRequired,
            "Add a customer to the sale, or say who the goods are for."
        );
    };
    let mut plan = Fulfillment {
        sc_id: ctx.new_id(),
        kind: kind.into(),
        recipient: Some(recipient),
        notes: text("notes"),
        ..Fulfillment::default()
    };
    if plan.kind == fulfillments::DELIVERY {
        plan.address = address(args, contact.as_ref())?;
        let rate = ctx.find_optional(
            object::SHIPPING_RATE,
            args.text("shipping_rate_id"),
            "shipping rate",
        )?;
        if let Some(rate) = rate.as_ref().filter(|rate| !rate.is_active()) {
            refuse!(NotAvailable, "{} is no longer offered.", rate.name());
        }
        plan.rate = rate.as_ref().map(|rate| rate.sc_id.clone());
        let Some(price) = args
            .number("shipping_price")
            .or(rate.as_ref().map(fulfillments::rate_price))
        else {
            refuse!(InvalidParam, "Choose a delivery rate, or enter a price.");
        };
        let name = rate.map_or_else(
            || (ctx.scene().language()).name(&fulfillments::label(ctx.shop, &plan.kind)),
            |rate| rate.name().into(),
        );
        let charge = Line::charge(ctx.new_id(), Role::Shipping, name, price);
        cart.lines.push(Line {
            fulfillment: Some(plan.sc_id.clone()),
            ..charge
        });
    }
    let sc_id = plan.sc_id.clone();
    cart.fulfillments.push(plan);
    Ok(sc_id)
}

fn address(args: &Args, contact: Option<&Record>) -> Result<Address> {
    let usual = contact.filter(|_| args.text("street").is_none());
    let usual = usual.map(Address::of_contact).unwrap_or_default();
    let part = |name, usual| args.text(name).map(str::to_owned).or(usual);
    let address = Address {
        street: part("street", usual.street),
        city: part("city", usual.city),
        state: part("state", usual.state),
        postal_code: part("postal_code", usual.postal_code),
        country: part("country", usual.country),
    };
    if address.street.is_none() || address.city.is_none() {
        refuse!(InvalidParam, "A delivery needs a street and a city.");
    }
    Ok(address)
}

fn open_shipment(ctx: &Ctx, args: &Args) -> Result<(Record, Sale)> {
    let shipment = ctx.find(
        object::SHIPMENT,
        args.require("fulfillment_sc_id")?,
        "fulfillment",
    )?;
    if !fulfillments::is_open(&shipment) {
        refuse!(
            NotAvailable,
            "That has been handed over or cancelled already."
        );
    }
    let order = ctx.find(
        object::ORDER,
        shipment.text("s_c__order_id__c").unwrap_or_default(),
        "order",
    )?;
    Ok((shipment, Sale::load(ctx.tx, ctx.shop, order)?))
}

fn move_on(
    ctx: &mut Ctx,
    shipment: Record,
    sale: &Sale,
    state: &str,
    rental_stage: &str,
) -> Result<()> {
    for item in sale
        .items
        .iter()
        .filter(|item| item.refers_to("s_c__shipment_id__c", &shipment))
    {
        rentals::set_stage(ctx, &sale.order, item, rental_stage)?;
    }
    ctx.journal(
        "fulfillment",
        json!({"fulfillment": shipment.sc_id, "state": state}),
        &[],
    )?;
    ctx.save(
        &shipment
            .with(fulfillments::STATE_FIELD, state)
            .with("s_c__state_changed_at__c", ctx.now),
    )
}

fn ready(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (shipment, sale) = open_shipment(ctx, args)?;
    let is_delivery = shipment.text("s_c__fulfillment_type__c") == Some(fulfillments::DELIVERY);
    let state = if is_delivery {
        fulfillments::READY_TO_SHIP
    } else {
        fulfillments::READY_FOR_PICKUP
    };
    move_on(ctx, shipment, &sale, state, rentals::PACKED)
}

/// The serial numbers that the sale left out, by line. Each unit must get one of its own.
fn missing_serials(ctx: &Ctx, args: &Args, shipment: &Record, sale: &Sale) -> Result<Fields> {
    let key = |item: &Record, serial: &str| {
        let product = item.text("product2id").map(str::to_owned);
        (product, serial.to_lowercase())
    };
    let (mut seen, mut entered) = (HashSet::new(), Fields::new());
    for item in &sale.items {
        let serials = fulfillments::serial_numbers(ctx.tx, item)?;
        seen.extend(serials.iter().map(|serial| key(item, serial)));
    }
    let leaves = |item: &&Record| item.refers_to("s_c__shipment_id__c", shipment);
    for item in sale.items.iter().filter(leaves) {
        let given = args.list(&format!("serial_numbers_{}", item.sc_id)).iter();
        let given: Vec<_> = given.filter(|serial| !serial.is_empty()).cloned().collect();
        let name = Goods::of(ctx.tx, item)?.name;
        match given
            .len()
            .cmp(&fulfillments::unnumbered_units(ctx.tx, item)?)
        {
            Ordering::Less => refuse!(SerialNumbersNeeded, "Enter the number of each {name}."),
            Ordering::Greater => {
                refuse!(InvalidParam, "{name} has more serial numbers than units.")
            }
            Ordering::Equal if given.is_empty() => continue,
            Ordering::Equal => {}
        }
        if let Some(serial) = given.iter().find(|serial| !seen.insert(key(item, serial))) {
            let serial = excerpt(serial);
            refuse!(
                InvalidParam,
                "Serial number {serial} is on this order already."
            );
        }
        entered.insert(item.sc_id.clone(), given.join(", ").into());
    }
    Ok(entered)
}

fn hand_over(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (mut shipment, sale) = open_shipment(ctx, args)?;
    if sale.balance() > Decimal::ZERO {
        refuse!(
            BalanceOwing,
            "{} is still owed. Take the balance first.",
            ctx.shop.money(sale.balance())
        );
    }
    let serials = missing_serials(ctx, args, &shipment, &sale)?;
    if !serials.is_empty() {
        let details = json!({"fulfillment": shipment.sc_id, "serial_numbers": serials});
        ctx.journal("serial_numbers", details, &[])?;
        shipment.set(fulfillments::SERIALS_FIELD, Value::Object(serials));
    }
    if let Some(code) = args.text("tracking_code") {
        shipment.set("s_c__tracking_code__c", code);
    }
    ctx.session.dismiss(&["fulfillment"]);
    ctx.session.notice = Some("Handed over.".into());
    move_on(
        ctx,
        shipment,
        &sale,
        fulfillments::HANDED_OVER,
        rentals::ON_LOAN,
    )
}

fn cancel(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (shipment, sale) = open_shipment(ctx, args)?;
    move_on(
        ctx,
        shipment,
        &sale,
        fulfillments::CANCELLED,
        rentals::AVAILABLE,
    )
}

fn return_rental(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let asset = ctx.find(object::ASSET, args.require("asset_sc_id")?, "rental unit")?;
    if asset.text("status") != Some(rentals::ON_LOAN) {
        refuse!(NotAvailable, "{} is not out on loan.", asset.name());
    }
    ctx.journal("rental_returned", json!({"asset": asset.sc_id}), &[])?;
    ctx.session.notice = Some(format!("{} is back.", asset.name()));
    ctx.save(&rentals::back_in(asset, rentals::RETURNED))
}
