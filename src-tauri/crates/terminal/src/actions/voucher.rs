//! Selling a voucher, looking one up and ending one. They are spent as a tender.

use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_store::Record;
use tillwright_trading::{Addition, vouchers};

use super::{Access, Action, Args, Ctx, Kind, Param, adding};

const CODE: &[Param] = &[Param::required("code", Kind::Text, "The voucher's code")];

pub(super) const ACTIONS: &[Action] = &[
    Action::new("voucher:sell", "Add a gift voucher to the cart", sell)
        .params(&[Param::optional(
            "amount",
            Kind::Amount,
            "Its value; without it the till asks",
        )])
        .context(&["product_id", "cart_item_sc_id"]),
    Action::new("voucher:check", "Show a voucher's balance", check)
        .params(CODE)
        .context(&["voucher_sc_id", "balance", "status"]),
    Action::new("voucher:expire", "End a voucher", expire)
        .access(Access::Manager)
        .params(CODE),
];

fn sell(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let products = vouchers::products(ctx, &ctx.scene().language().say("Gift voucher"))?;
    ctx.session.dismiss(&["cart_menu", "voucher"]);
    let addition = Addition {
        unit_price: args.get("amount"),
        ..Addition::default()
    };
    adding::add(ctx, addition, &products)
}

fn check(ctx: &mut Ctx, args: &Args) -> Result<()> {
    show(ctx, &vouchers::require(ctx.tx, args.require("code")?)?)
}

/// Shows the voucher that was scanned, if it was one.
pub(super) fn show_scanned(ctx: &mut Ctx, code: &str) -> Result<bool> {
    let voucher = vouchers::with_code(ctx.tx, code)?;
    Ok(voucher
        .map(|voucher| show(ctx, &voucher))
        .transpose()?
        .is_some())
}

fn show(ctx: &mut Ctx, voucher: &Record) -> Result<()> {
    ctx.pass("voucher_sc_id", &*voucher.sc_id);
    ctx.pass_amount("balance", vouchers::balance(ctx.tx, voucher)?);
    ctx.pass(
        "status",
        vouchers::status(ctx.tx, ctx.shop, voucher, ctx.now)?,
    );
    ctx.session.dismiss(&["voucher"]);
    ctx.session
        .push(Page::modal("voucher").with("voucher_sc_id", &*voucher.sc_id));
    Ok(())
}

fn expire(ctx: &mut Ctx, args: &Args) -> Result<()> {
    vouchers::expire(ctx, args.require("code")?)
}
