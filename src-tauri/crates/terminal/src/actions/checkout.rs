//! Taking payment.

use serde_json::json;

use crate::Result;
use crate::cart::Cart;
use crate::dispatch::{Action, Args, Ctx, Kind, Param};
use crate::error::refuse;
use crate::sale::{self, tenders};
use crate::session::Page;

const MAX_PAYMENTS: usize = 50;

const COMPLETED: &[&str] = &[
    "order_sc_id",
    "order_item_sc_ids",
    "receipt_number",
    "total",
    "tax",
    "rounding",
    "change",
    "balance",
    "voucher_codes",
];

pub(super) const ACTIONS: &[Action] = &[
    Action::new("checkout:start", "Check the cart and go to payment; with nothing due, complete it", start)
        .params(&[Param::optional("cart_sc_id", Kind::Id, "A parked cart to resume first")])
        .context(COMPLETED),
    Action::new("payment:add", "Take a payment or give a refund; once nothing is due, complete the sale", add_payment)
        .params(&[
            Param::required("method", Kind::Text, "`cash`, `card`, `voucher`, `bank`, `cheque`, `on_account`, `account_credit` or `pay_by_link`"),
            Param::optional("amount", Kind::Text, "What is tendered; by default all that is due"),
            Param::optional("reference", Kind::Text, "The card terminal's reference, the voucher's code, or a purchase order"),
        ])
        .context(COMPLETED),
    Action::new("payment:remove", "Take back a payment before the sale is complete", remove_payment)
        .params(&[Param::optional("payment_sc_id", Kind::Id, "By default the latest")]),
];

fn show_payment(ctx: &mut Ctx) {
    ctx.session.go_home();
    ctx.session.push(Page::base("checkout"));
}

fn start(ctx: &mut Ctx, args: &Args) -> Result<()> {
    if let Some(parked) = args.text("cart_sc_id") {
        Cart::resume(ctx, parked)?;
    }
    let mut priced = sale::ready_to_pay(ctx)?;
    if priced.due.is_zero() {
        return sale::complete(ctx, priced);
    }
    show_payment(ctx);
    priced.cart.save(ctx)
}

fn add_payment(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut priced = sale::ready_to_pay(ctx)?;
    if priced.cart.payments.len() >= MAX_PAYMENTS {
        refuse!(
            LimitReached,
            "A sale takes at most {MAX_PAYMENTS} payments. Take one back first."
        );
    }
    // Read here rather than as an amount parameter, since a refund may be typed with its minus.
    let amount = args.text("amount").map(|typed| ctx.shop.read_amount(typed));
    let payment = tenders::take(
        ctx,
        &priced,
        args.require("method")?,
        amount.transpose()?,
        args.text("reference"),
    )?;
    let settles = payment.tender.settles;
    ctx.pass("payment_sc_id", &*payment.sc_id);
    if !priced.due.is_zero() {
        priced.cart.payments.push(payment);
    } else if !payment.tender.tendered.is_zero() {
        refuse!(
            InvalidParam,
            "Nothing is due, so there is nothing to pay. Complete the sale."
        );
    }
    if settles {
        return sale::complete(ctx, priced);
    }
    show_payment(ctx);
    priced.cart.save(ctx)
}

fn remove_payment(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?;
    let wanted = args.text("payment_sc_id");
    let Some(place) = cart
        .payments
        .iter()
        .rposition(|payment| wanted.is_none_or(|id| id == payment.sc_id))
    else {
        refuse!(NotFound, "This sale has no such payment to take back.");
    };
    let payment = cart.payments.remove(place);
    ctx.journal(
        "payment_taken_back",
        json!({"method": payment.method, "amount": payment.tender.amount}),
        &[],
    )?;
    cart.save(ctx)
}
