//! Asking for a sync, and dealing with what one left for a person.

use serde_json::json;
use tillwright_background::org;
use tillwright_drawing::Page;
use tillwright_pricing::whole_number;
use tillwright_refusal::{Code, Refusal, Result, refuse};
use tillwright_salesforce::{Overwritten, Parked};
use tillwright_trading::sale::conflicts;

use super::{Access, Action, Args, Ctx, Kind, Param};

const OBJECT: &[Param] = &[Param::optional(
    "object",
    Kind::Text,
    "An API name, or `orders`, `stores` or `fulfillments`; by default every object",
)];
const ROW: Param = Param::required("row", Kind::Number, "The parked change's number");

pub(super) const ACTIONS: &[Action] = &[
    Action::new("sync", "Send what is waiting, and fetch what has changed. It needs staff, unless nobody can sign in", |ctx, _| {
        super::org::admit(ctx)?;
        sync_now(ctx)
    })
    .access(Access::Anyone),
    Action::new("sync:full", "Fetch everything again, keeping unsent work", |ctx, args| {
        tillwright_salesforce::reload(ctx.tx, args.text("object"))?;
        sync_now(ctx)
    })
    .params(OBJECT),
    Action::new("sync:pause", "Stop fetching until told to resume; sales are still sent", |ctx, args| {
        Ok(tillwright_salesforce::pause(ctx.tx, args.text("object"))?)
    })
    .params(OBJECT),
    Action::new("sync:resume", "Fetch paused objects again, starting now", |ctx, args| {
        tillwright_salesforce::resume(ctx.tx, args.text("object"))?;
        sync_now(ctx)
    })
    .params(OBJECT),
    Action::new("sync:inspect", "Show why Salesforce refused a change", inspect).params(&[ROW]).context(&["fields"]),
    Action::new("sync:mend", "Mend a refused change and send it again", mend)
        .access(Access::Manager)
        .params(&[ROW, Param::optional("field_<number>", Kind::Text, "New text for a field that `sync:inspect` lists; the first is 0")]),
    Action::new("sync:discard", "Give up a refused change", discard).access(Access::Manager).params(&[ROW]),
    Action::new("sync:acknowledge", "Mark a sync notice as seen", acknowledge)
        .access(Access::Manager)
        .params(&[Param::optional("conflict", Kind::Text, "Its id; without one, the overwritten values are cleared")]),
];

/// A till without an org says so, and the rest of a chain goes on.
fn sync_now(ctx: &mut Ctx) -> Result<()> {
    if org::is_in_charge(ctx.tx)? {
        ctx.after_commit(|terminal| terminal.org.worker().sync_now());
    } else {
        ctx.session.notice =
            Some(Refusal::from(tillwright_salesforce::Error::NotConnected).message);
    }
    Ok(())
}

fn parked(ctx: &Ctx, args: &Args) -> Result<Parked> {
    let row = args.number("row").and_then(whole_number);
    Parked::get(ctx.tx, row.unwrap_or(0)).map_err(|error| match error {
        tillwright_salesforce::Error::Invalid(reason) => Code::NotFound.refusal(reason),
        error => error.into(),
    })
}

fn inspect(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let parked = parked(ctx, args)?;
    ctx.pass("fields", json!(parked.mendable(ctx.tx)?));
    ctx.session.dismiss(&["parked_change"]);
    ctx.session
        .push(Page::modal("parked_change").with("row", parked.item().id));
    Ok(())
}

fn mend(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (mut parked, mut mended) = (parked(ctx, args)?, Vec::new());
    for (number, target) in parked.mendable(ctx.tx)?.into_iter().enumerate() {
        let name = format!("field_{number}");
        let text = args.text(&name).unwrap_or_default();
        if args.has(&name) && text != target.value {
            parked.mend(ctx.tx, &target, text)?;
            mended.push(target.label);
        }
    }
    ctx.journal(
        "sync_mend",
        json!({"change": parked.item().label, "fields": mended}),
        &[],
    )?;
    parked.retry(ctx.tx)?;
    ctx.session.dismiss(&["parked_change"]);
    sync_now(ctx)
}

fn discard(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let parked = parked(ctx, args)?;
    ctx.journal("sync_discard", json!({"change": parked.item().label}), &[])?;
    parked.discard(ctx.tx)?;
    ctx.session.dismiss(&["parked_change"]);
    sync_now(ctx)
}

fn acknowledge(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let Some(id) = args.text("conflict") else {
        return Ok(Overwritten::clear(ctx.tx)?);
    };
    match conflicts::remove(ctx.tx, id)? {
        Some(conflict) => ctx.journal("sync_conflict", conflict.shown(ctx.tx)?, &[]),
        None => refuse!(NotFound, "That notice has been dealt with already."),
    }
}
