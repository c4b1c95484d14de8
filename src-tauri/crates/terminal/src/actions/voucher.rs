//! Selling a voucher, looking one up and ending one. They are spent as a tender.

use serde_json::json;
use tillwright_store::Record;

use crate::Result;
use crate::cart::Addition;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::sale::vouchers;
use crate::session::Page;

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
    let products = vouchers::products(ctx)?;
    ctx.session.dismiss(&["cart_menu", "voucher"]);
    let addition = Addition {
        unit_price: args.get("amount"),
        ..Addition::default()
    };
    addition.add(ctx, &products)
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
    ctx.pass("status", vouchers::status(voucher, ctx.now));
    ctx.session.dismiss(&["voucher"]);
    ctx.session
        .push(Page::modal("voucher").with("voucher_sc_id", &*voucher.sc_id));
    Ok(())
}

fn expire(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let voucher = vouchers::require_active(ctx, args.require("code")?)?;
    let balance = vouchers::balance(ctx.tx, &voucher)?;
    ctx.journal(
        "voucher_expired",
        json!({"voucher": voucher.sc_id, "balance": balance}),
        &[],
    )?;
    ctx.save(
        &voucher
            .with(vouchers::STATUS_FIELD, vouchers::EXPIRED)
            .with("s_c__expires_at__c", ctx.now),
    )
}
