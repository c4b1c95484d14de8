//! Pickups, deliveries, holds and rentals, from the cart through to hand-over.

use tillwright_drawing::Page;
use tillwright_refusal::{Result, message, refuse};
use tillwright_store::object;
use tillwright_trading::cart::Wish;
use tillwright_trading::sale::handover;
use tillwright_trading::{Address, Cart, fulfillments, rentals};

use super::{Access, Action, Args, Ctx, Kind, Param};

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
        .map(String::as_str)
        .filter(|id| !id.is_empty())
        .collect();
    if chosen.is_empty() && args.has("cart_item_sc_ids") {
        refuse!(InvalidParam, "Choose at least one item.");
    }
    let text = |name| args.text(name).map(str::to_owned);
    let charge_name = (ctx.scene().language()).say(fulfillments::label(ctx.shop, &kind));
    let wish = Wish {
        kind: &kind,
        recipient: args.text("recipient"),
        notes: args.text("notes"),
        address: Address {
            street: text("street"),
            city: text("city"),
            state: text("state"),
            postal_code: text("postal_code"),
            country: text("country"),
        },
        rate: args.text("shipping_rate_id"),
        price: args.number("shipping_price"),
        charge_name: &charge_name,
    };
    let plan = cart.fulfil(ctx, &chosen, &wish)?;
    ctx.pass("fulfillment_sc_id", plan);
    ctx.session.dismiss(&["cart_fulfillment"]);
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}

fn ready(ctx: &mut Ctx, args: &Args) -> Result<()> {
    handover::mark_ready(ctx, args.require(SHIPMENT.name)?)
}

fn hand_over(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let serials = |line: &str| args.list(&format!("serial_numbers_{line}"));
    ctx.session.dismiss(&["fulfillment"]);
    ctx.session.notice = Some("Handed over.".into());
    handover::hand_over(
        ctx,
        args.require(SHIPMENT.name)?,
        &serials,
        args.text("tracking_code"),
    )
}

fn cancel(ctx: &mut Ctx, args: &Args) -> Result<()> {
    handover::cancel(ctx, args.require(SHIPMENT.name)?)
}

fn return_rental(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let asset = ctx.find(object::ASSET, args.require("asset_sc_id")?, "rental unit")?;
    ctx.session.notice = Some(message!("%{name} is back.", name = asset.name()));
    rentals::take_back(ctx, asset)
}
