//! The cart as a whole: its customer, discount, deposit and note, and setting it aside.

use tillwright_drawing::Page;
use tillwright_refusal::{Message, Result, message};
use tillwright_store::object;
use tillwright_trading::Cart;
use tillwright_trading::cart::Recheck;

use super::{Access, Action, Args, Asks, Ctx, Kind, Param};

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "cart:add_contact",
        "Set the customer, and reprice the cart",
        add_contact,
    )
    .params(&[Param::required("contact_sc_id", Kind::Id, "The customer")])
    .context(&["contact_sc_id"]),
    Action::new(
        "cart:remove_contact",
        "Remove the customer, and reprice the cart",
        remove_contact,
    ),
    Action::new(
        "cart:discount",
        "Discount the whole cart; with no parameters, ask by how much",
        discount,
    )
    .params(&[
        Param::optional(
            "discount_amount",
            Kind::Text,
            "How much; 0 removes the discount",
        ),
        Param::optional(
            "discount_type",
            Kind::Text,
            "`amount` or `percentage` (also `dollar`, `percent`)",
        ),
    ]),
    Action::new(
        "cart:deposit:set",
        "Set how much of the cart is paid now",
        set_deposit,
    )
    .params(&[
        Param::required(
            "pay_now",
            Kind::Text,
            "`all`, `none`, `25%` or an amount for the whole cart",
        ),
        Param::optional(
            "hold",
            Kind::Flag,
            "Keep the goods until they are paid for: a lay-by",
        ),
        Param::optional(
            "recipient",
            Kind::Text,
            "Who they are held for; by default the customer",
        ),
    ])
    .context(&["fulfillment_sc_id"]),
    Action::new("cart:note", "Set the note that goes on the order", set_note)
        .params(&[Param::optional("note", Kind::Text, "Empty to remove it")]),
    Action::new("cart:park", "Set the cart aside on this register", park)
        .params(&[Param::optional("name", Kind::Text, "What to list it as")])
        .context(&["cart_sc_id"]),
    Action::new(
        "cart:resume",
        "Take up a parked cart at today's tax, parking the current one",
        resume,
    )
    .params(&[Param::required("cart_sc_id", Kind::Id, "The parked cart")])
    .context(&["cart_sc_id", "previous_total"])
    .alerts(),
    Action::new("cart:void", "Void a sale that is not yet paid", void)
        .access(Access::Manager)
        .asks(Asks::With(voiding))
        .params(&[Param::optional(
            "cart_sc_id",
            Kind::Id,
            "A parked cart, in place of the current one",
        )]),
];

fn add_contact(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let contact = ctx.find(object::CONTACT, args.require("contact_sc_id")?, "customer")?;
    ctx.session.dismiss(&["cart_customers"]);
    ctx.pass("contact_sc_id", &*contact.sc_id);
    Cart::current(ctx.tx)?.change_contact(ctx, Some(contact.sc_id))
}

fn remove_contact(ctx: &mut Ctx, _: &Args) -> Result<()> {
    Cart::current(ctx.tx)?.change_contact(ctx, None)
}

fn filled_cart(ctx: &Ctx) -> Result<Cart> {
    Cart::current(ctx.tx)?.filled()
}

fn discount(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = filled_cart(ctx)?;
    if !args.has("discount_amount") && !args.has("discount_type") {
        ctx.session.dismiss(&["cart_menu"]);
        ctx.prompt(Page::modal("cart_discount"));
        return Ok(());
    }
    cart.set_discount(
        ctx.shop,
        args.require("discount_type")?,
        args.require("discount_amount")?,
    )?;
    ctx.answer_prompt(&["cart_discount"]);
    cart.check_and_save(ctx)
}

fn set_deposit(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = filled_cart(ctx)?;
    cart.set_deposit(ctx.shop, args.require("pay_now")?)?;
    if args.flag("hold")
        && let Some(plan) = cart.hold(ctx, args.text("recipient"))?
    {
        ctx.pass("fulfillment_sc_id", plan);
    }
    ctx.session.dismiss(&["cart_deposit"]);
    cart.check_and_save(ctx)
}

fn set_note(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?;
    cart.note = args.text("note").map(str::to_owned);
    ctx.session.dismiss(&["cart_note"]);
    cart.check_and_save(ctx)
}

fn park(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sc_id = filled_cart(ctx)?.park(ctx, args.text("name"))?;
    ctx.pass("cart_sc_id", sc_id);
    ctx.session.go_home();
    ctx.session.notice = Some("Sale parked.".into());
    Ok(())
}

fn resume(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sc_id: &str = args.require("cart_sc_id")?;
    let recheck = Cart::resume(ctx, sc_id)?;
    ctx.pass("cart_sc_id", sc_id);
    ctx.session.go_home();
    tell(ctx, recheck);
    Ok(())
}

/// A dialog rather than a passing notice, since the customer has been quoted the old total.
pub(super) fn tell(ctx: &mut Ctx, recheck: Recheck) {
    if let Some(total) = recheck.previous_total {
        ctx.pass_amount("previous_total", total);
    }
    for notice in recheck.notices.into_iter().filter(|_| ctx.interactive) {
        ctx.session
            .push(Page::modal("alert").saying("alert", notice));
    }
}

fn cart_to_void(ctx: &Ctx, args: &Args) -> Result<Cart> {
    match args.text("cart_sc_id") {
        Some(id) => Cart::load(ctx.tx, &ctx.find(object::CART, id, "parked cart")?),
        None => Cart::current(ctx.tx),
    }
}

fn voiding(ctx: &Ctx, args: &Args) -> Result<Message> {
    let total = cart_to_void(ctx, args)?.totals(ctx.shop)?.total;
    Ok(message!(
        "Void a sale of %{amount}",
        amount = ctx.shop.money(total)
    ))
}

fn void(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.session.go_home();
    cart_to_void(ctx, args)?.void(ctx)
}
