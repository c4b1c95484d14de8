//! The manager's side: reports, stock, and the store's own records.

pub(super) mod products;
pub(super) mod reports;
pub(super) mod shipping_rates;
pub(super) mod staff;
pub(super) mod stock;
pub(super) mod stock_requests;
pub(super) mod store;
pub(super) mod suppliers;
pub(super) mod taxes;

use tillwright_background::org;
use tillwright_drawing::{Layer, Page};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_trading::shift::tally;

use super::navigation::go_to;
use super::{Action, Args, Ctx, Kind, Param};
use crate::session::Opened;

/// Screens that only a manager opens, each with what an approval is asked for.
const GUARDED: [(&str, &str); 11] = [
    ("journal", "See the journal"),
    ("past_shifts", "See past shifts"),
    ("sales_report", "See the sales report"),
    ("stock_report", "See the value of the stock"),
    ("balances_report", "See what the shop owes and is owed"),
    ("exceptions_report", "See exceptions by cashier"),
    ("edit_products", "Edit products"),
    ("edit_taxes", "Edit tax rates"),
    ("edit_shipping_rates", "Edit delivery rates"),
    ("edit_staff", "Edit the staff"),
    ("edit_store", "Edit the store's settings"),
];

pub(super) const ACTIONS: &[Action] = &[
    Action::new("office:open", "Open a screen that needs a manager", open).params(&[
        Param::required(
            "name",
            Kind::Text,
            "`journal`, `past_shifts`, `sales_report`, `stock_report`, `balances_report`, `exceptions_report`, `edit_products`, `edit_taxes`, `edit_shipping_rates`, `edit_staff` or `edit_store`",
        ),
    ]),
];

fn open(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let name: &str = args.require("name")?;
    let Some((_, what)) = GUARDED.iter().find(|(screen, _)| *screen == name) else {
        refuse!(
            NotFound,
            "The office has no screen “%{name}”.",
            name = excerpt(name)
        );
    };
    ctx.require_approval(*what)?;
    if ["sales_report", "exceptions_report"].contains(&name) {
        // A screen only reads, and would work the older shifts out anew each time that it is drawn.
        tally::restate_older(ctx)?;
    }
    show(ctx, Page::base(name))
}

/// From within the office a page goes on top, so that Back leads where the person came from.
pub(super) fn show(ctx: &mut Ctx, page: Page) -> Result<()> {
    let is_hub = |page: &Opened| ["office", "shift", "settings"].contains(&page.name.as_str());
    if ctx.session.top().layer == Layer::Modal || !ctx.session.pages().iter().any(is_hub) {
        return go_to(ctx, page);
    }
    ctx.session.dismiss(&[&page.name]);
    ctx.session.push(page);
    Ok(())
}

/// An edit made here would be refused by the org, or undone by the next sync.
fn refuse_if_org_is_in_charge(ctx: &Ctx, what: &str) -> Result<()> {
    if org::is_in_charge(ctx.tx)? {
        refuse!(
            Forbidden,
            "This till is connected to Salesforce. Change %{label} there.",
            label = what
        );
    }
    Ok(())
}

/// Closes the page on which a record was entered, and passes its id on under `name`.
fn saved(ctx: &mut Ctx, page: &str, name: &str, id: String) -> Result<()> {
    ctx.session.dismiss(&[page]);
    ctx.pass(name, id);
    Ok(())
}
