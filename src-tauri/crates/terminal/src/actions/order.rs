//! What can happen to a sale afterwards: returns, its balance, and how it is sent on.

use rust_decimal::Decimal;
use tillwright_pricing::{Charged, Deposit, Portion};
use tillwright_store::{Record, object};

use crate::cart::{Cart, Line, Refund, Role};
use crate::catalogue::Quote;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::sale::{self, Sale, returns};
use crate::session::Page;
use crate::{Code, Result, customers};

pub(super) const ORDER: Param =
    Param::required("order_sc_id", Kind::Id, "The order, or its receipt number");

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "order:return",
        "Refund goods from an earlier sale",
        return_items,
    )
    .access(Access::Manager)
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
    find(ctx, args.require(ORDER.name)?)
}

/// By its receipt number, or else by its id.
pub(super) fn find(ctx: &Ctx, id: &str) -> Result<Record> {
    sale::with_receipt_number(ctx.tx, id)?.map_or_else(|| ctx.find(object::ORDER, id, "order"), Ok)
}

/// Whole, since with a payment missing a refund would be kept back or a deposit asked for again.
fn named_sale(ctx: &Ctx, args: &Args) -> Result<Sale> {
    let order = named_order(ctx, args)?;
    if tillwright_salesforce::is_still_arriving(ctx.tx, &order)? {
        refuse!(
            NotAvailable,
            "Part of sale {} is still on its way from Salesforce. Sync, and try again.",
            sale::receipt_number(&order)
        );
    }
    Sale::load(ctx.tx, ctx.shop, order)
}

/// Shows the order whose receipt was scanned, if it was one.
pub(super) fn show_scanned(ctx: &mut Ctx, code: &str) -> Result<bool> {
    let Some(order) = sale::with_receipt_number(ctx.tx, code)? else {
        return Ok(false);
    };
    ctx.pass("order_sc_id", &*order.sc_id);
    ctx.session.go_home();
    ctx.session
        .push(Page::modal("return").with("order_sc_id", order.sc_id));
    Ok(true)
}

fn choose_returns(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    ctx.session.dismiss(&["find_sale", "fulfillment"]);
    ctx.session
        .push(Page::modal("return").with("order_sc_id", order.sc_id));
    Ok(())
}

fn return_items(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sale = named_sale(ctx, args)?;
    let wanted = wanted_back(ctx, &sale, args)?;
    if args.flag("new_cart") {
        Cart::set_current_aside(ctx)?;
    }
    let mut cart = Cart::current(ctx.tx)?;
    let first_new = cart.lines.len();
    for (item, quantity, portion) in wanted {
        let left = returns::remaining(ctx.tx, ctx.shop, item, &cart.lines)?;
        let quantity = quantity.unwrap_or(left);
        if left.is_zero() || quantity.is_zero() {
            continue;
        }
        let restock = args.get("restock").unwrap_or(true);
        let (order, order_item) = (sale.order.sc_id.clone(), item.sc_id.clone());
        let refund = Refund {
            order,
            order_item,
            portion,
            charged: Charged::default(),
            restock,
            of_charge: sale::adjustment(item).is_some(),
        };
        cart.lines.push(refund_line(ctx, item, quantity, refund)?);
    }
    if cart.lines.len() == first_new {
        refuse!(
            NotReturnable,
            "Nothing there can be returned: it has come back already, or has not been handed over."
        );
    }
    returns::reprice(ctx.tx, ctx.shop, &mut cart)?;
    let added: Vec<_> = cart.lines[first_new..]
        .iter()
        .map(|line| line.sc_id.clone())
        .collect();
    ctx.pass("cart_item_sc_ids", added);
    ctx.pass("order_sc_id", &*sale.order.sc_id);
    ctx.session.go_home();
    let buyer = customers::buyer(ctx.tx, ctx.shop, &sale.order)?;
    let contact = cart.contact.clone().or(buyer.map(|buyer| buyer.sc_id));
    cart.change_contact(ctx, contact)
}

/// Each line to return, with its quantity if one is given, and how much of its price goes back.
fn wanted_back<'a>(
    ctx: &Ctx,
    sale: &'a Sale,
    args: &Args,
) -> Result<Vec<(&'a Record, Option<Decimal>, Portion)>> {
    let find = |id: &str| {
        let stray = || Code::NotFound.because(format!("That order has no line “{}”.", excerpt(id)));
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
            wanted.push((
                find(id)?,
                Some(quantity),
                returns::read_portion(ctx.shop, amount)?,
            ));
        }
        wanted.retain(|(_, quantity, _)| *quantity != Some(Decimal::ZERO));
        if wanted.is_empty() {
            refuse!(InvalidParam, "Choose what is coming back.");
        }
        wanted.sort_by_cached_key(|(item, ..)| {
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
        wanted.push((item, quantity, returns::read_portion(ctx.shop, amount)?));
    }
    Ok(wanted)
}

fn refund_line(ctx: &Ctx, item: &Record, quantity: Decimal, refund: Refund) -> Result<Line> {
    let sold = sale::Goods::of(ctx.tx, item)?;
    let quote = Quote {
        entry: item.text("pricebookentryid").map(str::to_owned),
        original_price: item.amount("listprice"),
        tax_inclusive: item.flag("tw_tax_inclusive"),
        ..Quote::default()
    };
    let mut line = Line {
        sc_id: ctx.new_id(),
        role: Role::Refund(refund),
        product: item.text("product2id").map(str::to_owned),
        code: sold.code,
        name: sold.name,
        unit: sold.unit,
        unit_price: sold.unit_price,
        quote,
        ..Line::default()
    };
    line.set_quantity(quantity)?;
    Ok(line)
}

fn owing(ctx: &Ctx, args: &Args) -> Result<(Record, Decimal)> {
    let sale = named_sale(ctx, args)?;
    let balance = sale.balance();
    if balance <= Decimal::ZERO {
        refuse!(
            NotAvailable,
            "Nothing is owed on {}.",
            sale::receipt_number(&sale.order)
        );
    }
    Ok((sale.order, balance))
}

fn pay_balance(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (order, balance) = owing(ctx, args)?;
    let amount = args.number("amount").unwrap_or(balance);
    if amount.is_zero() || amount > balance {
        refuse!(
            InvalidParam,
            "Enter an amount up to the {} that is owed.",
            ctx.shop.money(balance)
        );
    }
    Cart::set_current_aside(ctx)?;
    let name = format!("Balance of {}", sale::receipt_number(&order));
    let name = ctx.scene().language().name(&name);
    let line = Line::charge(
        ctx.new_id(),
        Role::Balance {
            order: order.sc_id.clone(),
        },
        name,
        balance,
    );
    let mut cart = Cart::default();
    cart.lines.push(Line {
        deposit: Deposit::Line(amount),
        ..line
    });
    let buyer = customers::buyer(ctx.tx, ctx.shop, &order)?;
    cart.change_contact(ctx, buyer.map(|buyer| buyer.sc_id))?;
    ctx.pass("order_sc_id", order.sc_id);
    ctx.session.go_home();
    ctx.session.push(Page::base("checkout"));
    Ok(())
}

fn update(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut order = named_order(ctx, args)?;
    args.text("checkout_email")
        .map_or(Ok(()), customers::check_email)?;
    args.copy_texts(
        &mut order,
        &[
            ("checkout_email", "s_c__checkout_email__c"),
            ("order_type", "s_c__pos_order_type__c"),
        ],
    );
    if let Some(send) = args.get::<bool>("send_email") {
        order.set("s_c__send_pos_email__c", send);
    }
    ctx.pass("order_sc_id", &*order.sc_id);
    ctx.label = Some(format!("Change to {}", sale::receipt_number(&order)));
    ctx.save(&order)
}

fn generate_link(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (order, balance) = owing(ctx, args)?;
    let link = sale::payment_link(ctx, &order, balance)?;
    ctx.pass("order_sc_id", &*order.sc_id);
    ctx.pass("payment_link", &*link);
    ctx.save(&order.with("s_c__payment_link__c", link))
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
