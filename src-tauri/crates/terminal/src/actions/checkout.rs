//! Taking payment.

use tillwright_background::{org, receipt_series};
use tillwright_drawing::Page;
use tillwright_drawing::paper::payment_link;
use tillwright_refusal::Result;
use tillwright_trading::sale::paying::{self, Offer};
use tillwright_trading::sale::{self, Completed};
use tillwright_trading::{Cart, orders};

use super::{Action, Args, Ctx, Kind, Param, desk, whole_cart};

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

fn start(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let recheck = match args.text("cart_sc_id") {
        Some(parked) => Cart::resume(ctx, parked)?,
        None => Cart::recheck_current(ctx)?,
    };
    let completed = ctx.with_scene(|clerk, scene| {
        sale::start(clerk, &|order, amount| payment_link(scene, order, amount))
    })?;
    show(ctx, completed)?;
    whole_cart::tell(ctx, recheck);
    Ok(())
}

fn add_payment(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let priced = sale::ready_to_pay(ctx)?;
    // Read here rather than as an amount parameter, since a refund may be typed with its minus.
    let amount = args.text("amount").map(|typed| ctx.shop.read_amount(typed));
    let (payment, completed) = ctx.with_scene(|clerk, scene| {
        let offer = Offer {
            method: args.require("method")?,
            amount: amount.transpose()?,
            reference: args.text("reference"),
            is_offline: &|| org::is_offline(scene.db, scene.now),
        };
        paying::pay(clerk, priced, offer, &|order, amount| {
            payment_link(scene, order, amount)
        })
    })?;
    ctx.pass("payment_sc_id", payment);
    show(ctx, completed)
}

fn remove_payment(ctx: &mut Ctx, args: &Args) -> Result<()> {
    paying::take_back(ctx, args.text("payment_sc_id"))
}

/// Prints and shows a completed sale, or else shows what is left to pay.
fn show(ctx: &mut Ctx, completed: Option<Completed>) -> Result<()> {
    let Some(done) = completed else {
        ctx.session.go_home();
        ctx.session.push(Page::base("checkout"));
        return Ok(());
    };
    let order = &done.sale.order;
    ctx.after_commit(|terminal| receipt_series::mark_position(&terminal.store));
    desk::after_sale(ctx, order, done.moved_cash)?;

    let goods = (done.sale.items.iter()).filter(|item| orders::adjustment(item).is_none());
    let goods: Vec<_> = goods.map(|item| &*item.sc_id).collect();
    ctx.pass("order_sc_id", &*order.sc_id);
    ctx.pass("order_item_sc_ids", goods);
    ctx.pass("receipt_number", orders::receipt_number(order));
    ctx.pass("voucher_codes", done.voucher_codes.clone());
    ctx.pass_amount("total", done.totals.total);
    ctx.pass_amount("tax", done.totals.tax);
    ctx.pass_amount("rounding", done.rounding);
    ctx.pass_amount("change", done.change);
    ctx.pass_amount("balance", done.sale.balance());

    let page = (Page::base("sale_complete").with("order_sc_id", &*order.sc_id))
        .with("change", ctx.shop.currency.round(done.change).to_string())
        .with("voucher_codes", done.voucher_codes.clone());
    ctx.session.reset_to(page);
    if ctx.interactive && done.awaits_link_payment {
        ctx.session
            .push(Page::modal("pay_by_link").with("order_sc_id", &*order.sc_id));
    }
    done.clear_counter(ctx)
}
