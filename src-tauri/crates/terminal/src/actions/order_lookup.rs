//! Finding a sale that is not on this till, or that may have changed elsewhere.

use serde_json::json;
use tillwright_background::org::{self, lookup::Lookup};
use tillwright_drawing::Page;
use tillwright_refusal::{Result, refuse};
use tillwright_salesforce::{LONGEST_ORDER_NUMBER, Status};
use tillwright_store::Record;
use tillwright_trading::{orders, vouchers};

use super::{Action, Args, Ctx, Kind, Param};

const SEARCH: &str = "find_sale";

pub(super) const ACTIONS: &[Action] = &[Action::new(
    "order:fetch",
    "Look for an order in Salesforce, beside the till",
    fetch,
)
.params(&[Param::optional(
    "number",
    Kind::Text,
    "Its receipt or order number; without one, the reply says how the last search stands",
)])
.context(&["outcome", "order_sc_id", "problem"])];

fn fetch(ctx: &mut Ctx, args: &Args) -> Result<()> {
    if let Some(number) = args.text("number").map(str::trim) {
        if !org::is_in_charge(ctx.tx)? {
            return Err(tillwright_salesforce::Error::NotConnected.into());
        }
        if number.is_empty() || number.chars().count() > LONGEST_ORDER_NUMBER {
            refuse!(InvalidParam, "Enter the number on the receipt.");
        }
        start(ctx, number);
        if ctx.interactive {
            show_search(ctx, number);
        }
    }
    let Some(lookup) = Lookup::of(ctx.session.org_task.as_ref()) else {
        refuse!(InvalidParam, "Enter the number on the receipt.");
    };
    ctx.pass("outcome", json!(lookup.outcome));
    ctx.pass("order_sc_id", lookup.order_sc_id);
    ctx.pass("problem", lookup.problem);
    Ok(())
}

fn start(ctx: &mut Ctx, number: &str) {
    let (task, start) = Lookup::task(ctx.services.repaint.clone(), number);
    ctx.session.org_task = Some(task);
    ctx.after_commit(|terminal| start(&mut terminal.org));
}

fn show_search(ctx: &mut Ctx, number: &str) {
    let mut page = Page::modal(SEARCH);
    page.view.insert("search".into(), number.into());
    ctx.session.dismiss(&[SEARCH]);
    ctx.session.push(page);
}

/// As `K7M2QX-000041` is.
fn is_receipt_number(code: &str) -> bool {
    code.split_once('-').is_some_and(|(series, count)| {
        (series.len() == 6 && series.bytes().all(|byte| byte.is_ascii_alphanumeric()))
            && (count.len() >= 6 && count.bytes().all(|byte| byte.is_ascii_digit()))
    })
}

/// Looks in the org for a scanned code, if it may be a receipt. In the search for a sale any may.
pub(super) fn seek_scanned(ctx: &mut Ctx, code: &str) -> Result<bool> {
    // A program is told that the code is unknown, and can ask with `order:fetch`.
    let is_sought = ((ctx.interactive && is_receipt_number(code))
        || ctx.session.top().name == SEARCH)
        && code.chars().count() <= LONGEST_ORDER_NUMBER
        && org::is_in_charge(ctx.tx)?
        && vouchers::with_code(ctx.tx, code)?.is_none();
    if is_sought {
        start(ctx, code);
        show_search(ctx, code);
    }
    Ok(is_sought)
}

/// Fetches an order again as it is opened, unless a poll is never far behind.
pub(super) fn refresh(ctx: &mut Ctx, order: &Record) -> Result<()> {
    if order.sfid.is_some()
        && org::is_in_charge(ctx.tx)?
        && (orders::is_stale(order, ctx.now) || Status::read(ctx.tx)?.gather_seconds > 0)
    {
        start(ctx, &order.sc_id);
    }
    Ok(())
}
