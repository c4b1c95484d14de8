//! What can happen to a sale afterwards: returns, its balance, and how it is sent on.

use rust_decimal::Decimal;
use tillwright_drawing::Page;
use tillwright_drawing::paper::payment_link;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Result, message, refusal, refuse};
use tillwright_store::Record;
use tillwright_trading::sale::returns::{self, Wanted};
use tillwright_trading::sale::{self};
use tillwright_trading::{Cart, Sale, orders, serials};

use super::order_lookup::{refresh, seek_scanned};
use super::{Access, Action, Args, Asks, Ctx, Kind, Param};

pub(super) const ORDER: Param =
    Param::required("order_sc_id", Kind::Id, "The order, or its receipt number");

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "order:return",
        "Refund goods from an earlier sale",
        return_items,
    )
    .access(Access::Manager)
    .asks(Asks::Afterwards)
    .params(&[
        ORDER,
        Param::optional(
            "order_item_sc_ids",
            Kind::List,
            "Its lines; by default all that can be returned",
        ),
        Param::optional(
            "quantities",
            Kind::List,
            "For each line; by default all that remain, and 0 skips it",
        ),
        Param::optional(
            "amounts",
            Kind::List,
            "For each line: `50%` of what was paid, or an amount",
        ),
        Param::optional(
            "quantity_<line>",
            Kind::Number,
            "One line's quantity, by its id, in place of the lists",
        ),
        Param::optional("amount_<line>", Kind::Text, "That line's amount"),
        Param::optional(
            "serial_numbers",
            Kind::List,
            "The units that come back, where others of their line stay out",
        ),
        Param::optional(
            "serial_numbers_<line>",
            Kind::List,
            "The same, for one line",
        ),
        Param::optional("new_cart", Kind::Flag, "Park the current cart first"),
        Param::optional(
            "restock",
            Kind::Flag,
            "Whether the goods go back in stock; true by default",
        ),
    ])
    .context(&["order_sc_id", "cart_item_sc_ids"]),
    Action::new(
        "modal:open:return",
        "Choose what to return from an order",
        choose_returns,
    )
    .params(&[ORDER]),
    Action::new(
        "order:pay_balance",
        "Take what is still owed on an order, parking the current cart",
        pay_balance,
    )
    .params(&[
        ORDER,
        Param::optional(
            "amount",
            Kind::Amount,
            "An instalment; by default the whole balance",
        ),
    ])
    .context(&["order_sc_id"]),
    Action::new(
        "order:update",
        "Change an order's email address or type",
        update,
    )
    .params(&[
        ORDER,
        Param::optional("checkout_email", Kind::Text, "Where its receipt is sent"),
        Param::optional(
            "send_email",
            Kind::Flag,
            "Whether the org emails the customer",
        ),
        Param::optional("order_type", Kind::Text, "Such as Layby"),
    ])
    .context(&["order_sc_id"]),
    Action::new(
        "pay_by_link:generate",
        "Make the link at which an order's balance can be paid",
        generate_link,
    )
    .params(&[ORDER])
    .context(&["order_sc_id", "payment_link"]),
    Action::new(
        "modal:open:pay_by_link",
        "Show an order's payment link, to scan or to email",
        show_link,
    )
    .params(&[ORDER]),
];

pub(super) fn named_order(ctx: &Ctx, args: &Args) -> Result<Record> {
    orders::find(ctx, args.require(ORDER.name)?)
}

/// Whole, since with a payment missing a refund would be kept back or a deposit asked for again.
fn named_sale(ctx: &Ctx, args: &Args) -> Result<Sale> {
    let order = named_order(ctx, args)?;
    if tillwright_salesforce::is_still_arriving(ctx.tx, &order)? {
        refuse!(
            NotAvailable,
            "Part of sale %{number} is still on its way from Salesforce. Sync, and try again.",
            number = orders::receipt_number(&order)
        );
    }
    orders::refuse_unless_sure(ctx.tx, ctx.shop, &order, ctx.now)?;
    Sale::load(ctx.tx, ctx.shop, order)
}

/// Shows the order whose receipt was scanned, if it was one.
pub(super) fn show_scanned(ctx: &mut Ctx, code: &str) -> Result<bool> {
    let Some(order) = orders::with_receipt_number(ctx.tx, code)? else {
        return seek_scanned(ctx, code);
    };
    refresh(ctx, &order)?;
    ctx.pass("order_sc_id", &*order.sc_id);
    ctx.session.go_home();
    ctx.session
        .push(Page::modal("return").with("order_sc_id", order.sc_id));
    Ok(true)
}

fn choose_returns(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    refresh(ctx, &order)?;
    ctx.session.dismiss(&["find_sale", "fulfillment"]);
    ctx.session
        .push(Page::modal("return").with("order_sc_id", order.sc_id));
    Ok(())
}

fn return_items(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sale = named_sale(ctx, args)?;
    let mut wanted = wanted_back(ctx, &sale, args)?;
    name_units(ctx, &mut wanted, args)?;
    if args.flag("new_cart") {
        Cart::set_current_aside(ctx)?;
    }
    let added = returns::add_to_cart(ctx, &sale, wanted, args.get("restock").unwrap_or(true))?;
    ctx.pass("cart_item_sc_ids", added);
    ctx.pass("order_sc_id", sale.order.sc_id);
    ctx.session.go_home();
    Ok(())
}

/// Gives each serial number to its line. Where they alone say what comes back, nothing else does.
fn name_units(ctx: &Ctx, wanted: &mut Vec<Wanted>, args: &Args) -> Result<()> {
    let given = |name: &str| {
        Vec::from_iter(
            args.list(name)
                .iter()
                .filter(|serial| !serial.is_empty())
                .cloned(),
        )
    };
    let mut unplaced = given("serial_numbers");
    let names_lines = args.has_any_under("quantity_") || !args.list("order_item_sc_ids").is_empty();
    let is_all_that_is_said = !unplaced.is_empty() && !names_lines;
    for line in wanted.iter_mut() {
        let out = serials::still_out(ctx.tx, line.item)?;
        line.serial_numbers = given(&format!("serial_numbers_{}", line.item.sc_id));
        line.serial_numbers
            .extend(unplaced.extract_if(.., |serial| serials::is_listed(serial, &out)));
    }
    wanted.retain(|line| {
        !is_all_that_is_said || !line.serial_numbers.is_empty() || line.quantity.is_some()
    });
    returns::refuse_unless_out(&unplaced, &[])
}

fn wanted_back<'a>(ctx: &Ctx, sale: &'a Sale, args: &Args) -> Result<Vec<Wanted<'a>>> {
    let find = |id: &str| {
        let stray = || {
            refusal!(
                NotFound,
                "That order has no line “%{id}”.",
                id = excerpt(id)
            )
        };
        sale.items
            .iter()
            .find(|item| item.has_id(id))
            .ok_or_else(stray)
    };
    let mut wanted = Vec::new();
    // A form names its lines one by one, since a list cannot hold a decimal comma.
    if args.has_any_under("quantity_") {
        for (id, quantity) in args.numbers_under("quantity_") {
            let amount = args.text(&format!("amount_{id}")).unwrap_or_default();
            wanted.push(Wanted {
                item: find(id)?,
                quantity: Some(quantity),
                portion: returns::read_portion(ctx.shop, amount)?,
                serial_numbers: Vec::new(),
            });
        }
        wanted.retain(|line| line.quantity != Some(Decimal::ZERO));
        if wanted.is_empty() {
            refuse!(InvalidParam, "Choose what is coming back.");
        }
        wanted.sort_by_cached_key(|Wanted { item, .. }| {
            sale.items.iter().position(|own| own.sc_id == item.sc_id)
        });
        return Ok(wanted);
    }

    let items: Vec<_> = match args.list("order_item_sc_ids") {
        [] => sale.items.iter().collect(),
        ids => ids.iter().map(|id| find(id)).collect::<Result<_>>()?,
    };
    let (quantities, amounts) = (args.list("quantities"), args.list("amounts"));
    if quantities.len().max(amounts.len()) > items.len() {
        refuse!(
            InvalidParam,
            "There are more quantities or amounts than lines to return."
        );
    }
    for (place, item) in items.into_iter().enumerate() {
        let quantity = quantities.get(place).filter(|text| !text.is_empty());
        let quantity = quantity
            .map(|text| ctx.shop.read_number(text))
            .transpose()?;
        let amount = amounts.get(place).map_or("", String::as_str);
        wanted.push(Wanted {
            item,
            quantity,
            portion: returns::read_portion(ctx.shop, amount)?,
            serial_numbers: Vec::new(),
        });
    }
    Ok(wanted)
}

fn pay_balance(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sale = named_sale(ctx, args)?;
    let name = message!(
        "Balance of %{receipt}",
        receipt = orders::receipt_number(&sale.order)
    );
    let name = ctx.scene().language().say(name);
    sale::take_balance(ctx, &sale, args.number("amount"), name)?;
    ctx.pass("order_sc_id", sale.order.sc_id);
    ctx.session.go_home();
    ctx.session.push(Page::base("checkout"));
    Ok(())
}

fn update(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    let (email, order_type) = (args.edit("checkout_email"), args.edit("order_type"));
    ctx.pass("order_sc_id", &*order.sc_id);
    orders::amend(ctx, order, email, order_type, args.get("send_email"))
}

fn generate_link(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sale = named_sale(ctx, args)?;
    let link = payment_link(&ctx.scene(), &sale.order, sale.owing()?)?;
    ctx.pass("order_sc_id", &*sale.order.sc_id);
    ctx.pass("payment_link", &*link);
    orders::set_payment_link(ctx, sale.order, &link)
}

fn show_link(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    // Without a balance or a payment page, the modal itself says what is missing.
    if let Err(error) = generate_link(ctx, args)
        && ![Code::NotAvailable, Code::NotConfigured].contains(&error.code)
    {
        return Err(error);
    }
    ctx.session
        .push(Page::modal("pay_by_link").with("order_sc_id", order.sc_id));
    Ok(())
}
