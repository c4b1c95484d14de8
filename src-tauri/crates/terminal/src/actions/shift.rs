//! Opening the shift, moving cash, and closing with a count.

use jiff::SignedDuration;
use rust_decimal::Decimal;
use tillwright_drawing::layouts::forms;
use tillwright_drawing::{Page, pages};
use tillwright_refusal::Result;
use tillwright_store::Occasion;
use tillwright_trading::shift::drawer::{self, Closed, Count};
use tillwright_trading::shift::{self, Report, denominations};

use super::{Access, Action, Args, Ctx, Kind, Param, backup, desk};

const REPLIES_KEPT_FOR: SignedDuration = SignedDuration::from_hours(24 * 30);
const REPLIES_ALWAYS_KEPT: u32 = 10_000;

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
        .params(MOVEMENT),
    Action::new("shift:report", "The open shift's figures so far. A cashier needs approval while counts are blind", report).context(&[
        "sales_count",
        "sales_total",
        "rounding",
        "expected.<method>",
    ]),
    Action::new("shift:close", "Close the shift", close)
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
        .context(&[
            "shift_sc_id",
            "sales_count",
            "sales_total",
            "rounding",
            "expected.<method>",
            "variance.<method>",
        ]),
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
    move_cash(ctx, args, "cash_in", args.require("amount")?)
}

fn cash_out(ctx: &mut Ctx, args: &Args) -> Result<()> {
    move_cash(ctx, args, "cash_out", -args.require::<Decimal>("amount")?)
}

fn move_cash(ctx: &mut Ctx, args: &Args, kind: &str, amount: Decimal) -> Result<()> {
    drawer::move_cash(ctx, kind, amount, args.require("reason")?)?;
    ctx.session.dismiss(&[kind]);
    desk::open_drawer(ctx)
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
    ctx.pass("sales_count", report.sales_count);
    ctx.pass_amount("sales_total", report.sales_total);
    ctx.pass_amount("rounding", report.rounding);
    ctx.pass(
        "expected",
        shift::by_method(ctx.shop, report.expected.clone()),
    );
}

fn close(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let shift = shift::require_open(ctx.tx)?;
    let count = Count {
        methods: args.numbers_under("counted_").collect(),
        pieces: args.numbers_under(denominations::PREFIX).collect(),
        deposit_reference: args.text("deposit_reference"),
        notes: args.text("notes"),
        fields: forms::added(ctx.tx, pages::END_SHIFT_FORM, &args.extra)?,
    };
    let Closed {
        shift,
        report,
        variance,
    } = drawer::close(ctx, shift, &count)?;
    backup::ask(ctx, Occasion::Shift)?;
    pass_report(ctx, &report);
    ctx.pass("variance", variance);
    ctx.pass("shift_sc_id", &*shift.sc_id);
    ctx.session
        .reset_to(Page::base("shift_closed").with("shift_sc_id", shift.sc_id));
    Ok(())
}
