//! Opening the shift, moving cash, and closing with a count.

use jiff::SignedDuration;
use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_drawing::layouts::forms;
use tillwright_drawing::{Page, pages};
use tillwright_refusal::{Result, refuse};
use tillwright_store::Occasion;
use tillwright_trading::shift::drawer::{self, Closed, Count};
use tillwright_trading::shift::{self, RateTotal, Report, denominations};
use tillwright_trading::tenders;

use super::{Access, Action, Args, Asks, Ctx, Kind, Param, backup, desk};

const REPLIES_KEPT_FOR: SignedDuration = SignedDuration::from_hours(24 * 30);
const REPLIES_ALWAYS_KEPT: u32 = 10_000;

const CONFIRM_CLOSE: &str = "confirm_close";
const CONFIRM_CASH_OUT: &str = "confirm_cash_out";

macro_rules! with_figures {
    ($($own:expr),*) => {
        &[
            "sales_count", "gross", "discounts", "refunds", "net", "tax_added", "sales_total",
            "tax", "taxes", "untaxed", "vouchers_sold", "voucher_tax", "owed", "collected", "written_off",
            "rounding", "tenders.<method>", "expected.<method>", $($own),*
        ]
    };
}

const MOVEMENT: &[Param] = &[
    Param::required("amount", Kind::Amount, "How much"),
    Param::required("reason", Kind::Text, "Why"),
];

pub(super) const ACTIONS: &[Action] = &[
    Action::new("shift:open", "Open a shift", open)
        .params(&[Param::required(
            "amount",
            Kind::Amount,
            "The float in the drawer",
        )])
        .context(&["shift_sc_id"]),
    Action::new("shift:cash_in", "Put cash in the drawer", cash_in).params(MOVEMENT),
    Action::new("shift:cash_out", "Take cash out of the drawer", cash_out)
        .access(Access::Manager)
        .asks(Asks::With(|ctx, args| Ok(drawer::taking_out(ctx.shop, args.require("amount")?))))
        .params(MOVEMENT),
    Action::new("shift:report", "The open shift's figures so far. A cashier needs approval while counts are blind", report).context(with_figures![]),
    Action::new("shift:close", "Close the shift. A person is asked to confirm the count", close)
        .params(&[
            Param::optional(
                "counted_<method>",
                Kind::Net,
                "What was counted, less refunds. Cash is needed; another method left out counts as expected",
            ),
            Param::optional(
                "pieces_<value>",
                Kind::Number,
                "In place of `counted_cash`: how many of a note or coin, named by its worth in minor units, as in `pieces_2000=3`",
            ),
            Param::optional(
                "deposit_reference",
                Kind::Text,
                "The bank deposit's reference",
            ),
            Param::optional("notes", Kind::Text, "Anything worth knowing"),
        ])
        .extra_params("Fields that the store's `end_shift_form` layout adds")
        .context(with_figures!["shift_sc_id", "variance.<method>"]),
    Action::new("shift:confirm", "Go ahead with the close, or the cash out, that a person was asked about", confirm)
        .context(with_figures!["shift_sc_id", "variance.<method>"]),
];

fn open(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let shift = drawer::open(ctx, args.require("amount")?)?;
    let long_ago = ctx.now.saturating_sub(REPLIES_KEPT_FOR).unwrap_or(ctx.now);
    ctx.tx.forget_replies(long_ago, REPLIES_ALWAYS_KEPT)?;
    ctx.pass("shift_sc_id", shift.sc_id);
    ctx.session.go_home();
    Ok(())
}

fn cash_in(ctx: &mut Ctx, args: &Args) -> Result<()> {
    move_cash(
        ctx,
        "cash_in",
        args.require("amount")?,
        args.require("reason")?,
    )
}

/// The warning comes only after a manager's PIN, or a cashier could find the blind figure by it.
fn cash_out(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (amount, reason): (Decimal, &str) = (args.require("amount")?, args.require("reason")?);
    if ctx.interactive && !amount.is_zero() && drawer::holds_less_than(ctx, amount)? {
        let prompt = Page::modal(CONFIRM_CASH_OUT).with("reason", reason);
        ask(ctx, prompt.with("amount", json!(amount)));
        return Ok(());
    }
    move_cash(ctx, "cash_out", -amount, reason)
}

fn move_cash(ctx: &mut Ctx, kind: &str, amount: Decimal, reason: &str) -> Result<()> {
    drawer::move_cash(ctx, kind, amount, reason)?;
    ctx.session.dismiss(&[kind]);
    desk::open_drawer(ctx)
}

/// Opens `prompt`, in place of an earlier one of its kind.
fn ask(ctx: &mut Ctx, prompt: Page) {
    ctx.session.dismiss(&[&prompt.name]);
    ctx.prompt(prompt);
}

fn confirm(ctx: &mut Ctx, _: &Args) -> Result<()> {
    if let Some(asked) = ctx.answer_prompt(&[CONFIRM_CLOSE]) {
        let count = Value::from(asked)["count"].take();
        return close_on(ctx, &serde_json::from_value(count)?);
    }
    let Some(asked) = ctx.answer_prompt(&[CONFIRM_CASH_OUT]).map(Value::from) else {
        refuse!(NotFound, "Nothing is waiting to be confirmed.");
    };
    let amount: Decimal = serde_json::from_value(asked["amount"].clone())?;
    // The PIN is asked for again, so that it is the approver who has read the warning.
    let what = drawer::taking_out(ctx.shop, amount);
    ctx.require_approval(what)?;
    let reason = asked["reason"].as_str().unwrap_or_default();
    move_cash(ctx, "cash_out", -amount, reason)
}

fn report(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let shift = shift::require_open(ctx.tx)?;
    shift::approve_showing_takings(ctx)?;
    pass_report(ctx, &Report::of(ctx.tx, ctx.shop, &shift)?);
    if ctx.interactive {
        let page = Page::base(pages::X_REPORT).with("shift_sc_id", shift.sc_id);
        super::office::show(ctx, page)?;
    }
    Ok(())
}

fn pass_report(ctx: &mut Ctx, report: &Report) {
    let shop = ctx.shop;
    ctx.pass("sales_count", report.whole.orders);
    for (name, amount) in [
        ("gross", report.gross),
        ("discounts", report.discounts),
        ("refunds", report.refunds),
        ("net", report.net()),
        ("tax_added", report.tax_added),
        ("sales_total", report.whole.total),
        ("tax", report.tax),
        ("untaxed", report.untaxed),
        ("vouchers_sold", report.vouchers_sold),
        ("voucher_tax", report.voucher_tax),
        ("owed", report.owed),
        ("collected", report.collected),
        ("written_off", report.written_off),
        ("rounding", report.rounding),
    ] {
        ctx.pass_amount(name, amount);
    }
    let rate = |rate: &RateTotal| {
        json!({
            "name": rate.name,
            "percent": rate.percent.map(|percent| percent.normalize().to_string()),
            "net": shop.currency.round(rate.net).to_string(),
            "tax": shop.currency.round(rate.tax).to_string(),
        })
    };
    ctx.pass("taxes", report.taxes.iter().map(rate).collect::<Value>());
    ctx.pass("tenders", shift::by_method(shop, report.tenders.clone()));
    ctx.pass("expected", shift::by_method(shop, report.expected()));
}

fn close(ctx: &mut Ctx, args: &Args) -> Result<()> {
    shift::require_open(ctx.tx)?;
    let under = |prefix| {
        let numbers = args.numbers_under(prefix);
        numbers
            .map(|(name, number)| (name.into(), number))
            .collect()
    };
    let count = Count {
        methods: under("counted_"),
        pieces: under(denominations::PREFIX),
        deposit_reference: args.text("deposit_reference").map(Into::into),
        notes: args.text("notes").map(Into::into),
        fields: forms::added(ctx.tx, pages::END_SHIFT_FORM, &args.extra)?,
    };
    if !ctx.interactive {
        return close_on(ctx, &count);
    }
    let counted = count.check(ctx)?;
    let rows = tenders::known().filter_map(|method| {
        Some(json!({"label": tenders::label(ctx.shop, method), "amount": counted.get(method)?}))
    });
    let prompt = Page::modal(CONFIRM_CLOSE).with("counted", rows.collect::<Value>());
    ask(ctx, prompt.with("count", serde_json::to_value(count)?));
    Ok(())
}

fn close_on(ctx: &mut Ctx, count: &Count) -> Result<()> {
    let shift = shift::require_open(ctx.tx)?;
    let Closed {
        shift,
        report,
        variance,
    } = drawer::close(ctx, shift, count)?;
    backup::ask(ctx, Occasion::Shift)?;
    pass_report(ctx, &report);
    ctx.pass("variance", variance);
    ctx.pass("shift_sc_id", &*shift.sc_id);
    ctx.session
        .reset_to(Page::base("shift_closed").with("shift_sc_id", shift.sc_id));
    Ok(())
}
