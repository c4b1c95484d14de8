//! Opening the shift, moving cash, and closing with a count.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_store::{Record, object};

use crate::cart::Cart;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::layouts::forms;
use crate::sale::tenders;
use crate::session::Page;
use crate::shift::{self, Report, denominations};
use crate::{Result, editing, sales_report};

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
    if shift::current(ctx.tx)?.is_some() {
        refuse!(
            ShiftOpen,
            "A shift is open already. Close it before opening another."
        );
    }
    let float: Decimal = args.require("amount")?;
    let shift = (ctx.new_record(object::SHIFT))
        .with("s_c__register_id__c", &ctx.shop.register)
        .with("s_c__user_id__c", ctx.session.user.as_ref())
        .with("s_c__started_at__c", ctx.now)
        .with("s_c__start_balance__c", float)
        .with("tw_business_day", ctx.shop.date_of(ctx.now).to_string());
    ctx.save(&shift)?;
    shift::set_current(ctx.tx, Some(&shift))?;
    ctx.journal(
        "shift_open",
        json!({"shift": shift.sc_id, "float": float}),
        &[],
    )?;
    ctx.tx.forget_replies(
        ctx.now.saturating_sub(REPLIES_KEPT_FOR).unwrap_or(ctx.now),
        REPLIES_ALWAYS_KEPT,
    )?;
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

fn cash_out(ctx: &mut Ctx, args: &Args) -> Result<()> {
    move_cash(
        ctx,
        "cash_out",
        -args.require::<Decimal>("amount")?,
        args.require("reason")?,
    )
}

fn move_cash(ctx: &mut Ctx, kind: &str, amount: Decimal, reason: &str) -> Result<()> {
    if amount.is_zero() {
        refuse!(InvalidParam, "Enter an amount above zero.");
    }
    let movement = (ctx.new_record(object::CASH_MOVEMENT))
        .with("shift_id", &shift::require_open(ctx.tx)?)
        .with("user_id", ctx.session.user.as_ref())
        .with("amount", amount)
        .with("reason", reason);
    ctx.tx.put(&movement)?;
    ctx.session.dismiss(&[kind]);
    crate::printing::open_drawer(ctx)?;
    ctx.journal(
        kind,
        json!({"amount": amount, "reason": reason}),
        &[movement],
    )
}

fn report(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let shift = shift::require_open(ctx.tx)?;
    if shift::is_blind(ctx.shop) {
        ctx.require_approval("See what the drawer should hold")?;
    }
    pass_report(ctx, &Report::of(ctx.tx, ctx.shop, &shift)?);
    if ctx.interactive {
        let page = Page::base(shift::X_REPORT_PAGE).with("shift_sc_id", shift.sc_id);
        super::office::show(ctx, page)?;
    }
    Ok(())
}

fn pass_report(ctx: &mut Ctx, report: &Report) {
    ctx.pass("sales_count", report.sales_count);
    ctx.pass_amount("sales_total", report.sales_total);
    ctx.pass_amount("rounding", report.rounding);
    ctx.pass("expected", by_method(ctx, report.expected.clone()));
}

fn by_method(ctx: &Ctx, amounts: impl IntoIterator<Item = (String, Decimal)>) -> Value {
    amounts
        .into_iter()
        .map(|(method, amount)| (method, ctx.shop.currency.round(amount).to_string()))
        .collect()
}

fn close(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut shift = shift::require_open(ctx.tx)?;
    editing::set_fields(ctx, &mut shift, &forms::added(ctx, forms::END_SHIFT, args)?)?;
    Cart::current(ctx.tx)?.refuse_if_part_paid("closing the shift")?;
    let mut report = Report::of(ctx.tx, ctx.shop, &shift)?;
    let pieces = denominations::count(ctx.shop, args.numbers_under(denominations::PREFIX))?;
    let counted = read_count(args, counted_cash(ctx, args, &pieces)?, &mut report)?;
    let pieces: Vec<_> = (pieces.into_iter().filter(|(_, count)| *count > 0))
        .map(|(value, count)| json!({"value": value, "count": count}))
        .collect();

    let number = ctx.tx.next_number("z_reports")?;
    let shift = shift
        .with("s_c__ended_at__c", ctx.now)
        .with("s_c__end_balance__c", counted.get(tenders::CASH).copied())
        .with("s_c__notes__c", args.text("notes"))
        .with(
            "s_c__bank_deposit_reference__c",
            args.text("deposit_reference"),
        )
        .with("tw_closed_by_id", ctx.session.user.as_ref())
        .with(
            shift::PIECES_FIELD,
            (!pieces.is_empty()).then(|| Value::from(pieces)),
        )
        .with("tw_z_number", number);
    let mut sealed: Vec<Record> = vec![shift.clone()];
    let mut variance = Vec::new();
    for (method, amount) in counted {
        let expected = report.expected.get(&method).copied().unwrap_or_default();
        let total = ctx
            .new_record(object::SHIFT_TOTAL)
            .with("s_c__register_shift_id__c", &shift);
        sealed.push(
            total
                .with("s_c__method__c", &method)
                .with("s_c__amount__c", amount)
                .with("s_c__expected__c", expected),
        );
        variance.push((method, amount - expected));
    }
    sealed.iter().try_for_each(|record| ctx.save(record))?;
    for tally in sales_report::tallies_of(ctx.tx, ctx.shop, &shift)? {
        ctx.tx.put(&tally)?;
        sealed.push(tally);
    }
    shift::set_current(ctx.tx, None)?;
    crate::safety::backups::ask(ctx, tillwright_store::Occasion::Shift)?;

    let variance = by_method(ctx, variance);
    ctx.journal(
        "shift_close",
        json!({"shift": shift.sc_id, "z_number": number, "variance": variance}),
        &sealed,
    )?;
    ctx.label = Some(format!("Close of shift {number}"));
    pass_report(ctx, &report);
    ctx.pass("variance", variance);
    ctx.pass("shift_sc_id", &*shift.sc_id);
    ctx.session
        .reset_to(Page::base("shift_closed").with("shift_sc_id", shift.sc_id));
    Ok(())
}

fn counted_cash(ctx: &Ctx, args: &Args, pieces: &[(Decimal, u32)]) -> Result<Decimal> {
    let by_pieces = (!pieces.is_empty()).then(|| denominations::total(pieces));
    match (args.number("counted_cash"), by_pieces) {
        (Some(typed), _) if typed < Decimal::ZERO => {
            refuse!(InvalidParam, "The cash in the drawer cannot be negative.")
        }
        (Some(typed), Some(sum)) if typed != sum => refuse!(
            InvalidParam,
            "The notes and coins come to {}, not {}.",
            ctx.shop.money(sum),
            ctx.shop.money(typed)
        ),
        (Some(cash), _) | (_, Some(cash)) => Ok(cash),
        (None, None) => refuse!(InvalidParam, "Count the cash in the drawer first."),
    }
}

/// The count for every method that was taken or counted.
fn read_count(
    args: &Args,
    cash: Decimal,
    report: &mut Report,
) -> Result<BTreeMap<String, Decimal>> {
    let mut counted = report.expected.clone();
    counted.insert(tenders::CASH.into(), cash);
    for (method, amount) in args.numbers_under("counted_") {
        if !tenders::known().any(|known| known == method) {
            refuse!(
                InvalidParam,
                "“{}” is not a way to pay, so it cannot be counted.",
                excerpt(method)
            );
        }
        counted.insert(method.into(), amount);
        report.expected.entry(method.into()).or_default();
    }
    Ok(counted)
}
