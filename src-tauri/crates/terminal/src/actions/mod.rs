//! The one table of actions. A new action is one declaration and one handler in a module here.

mod action;
mod adding;
mod args;
mod backup;
mod cart;
mod checkout;
mod customer;
mod desk;
mod device;
mod email;
mod fulfillment;
mod import;
mod labels;
mod navigation;
mod office;
mod opening;
mod order;
mod order_lookup;
mod org;
pub(crate) mod params;
mod past_shifts;
mod print;
mod printer;
mod record;
mod session;
mod setup;
mod shift;
mod sync;
mod voucher;
mod whole_cart;

use tillwright_drawing::Declared;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal};

pub(crate) use action::Asks;
pub use action::{Access, Action, Kind, Param};
pub(crate) use args::Args;

use crate::context::Ctx;

const TABLE: &[&[Action]] = &[
    setup::ACTIONS,
    org::ACTIONS,
    sync::ACTIONS,
    session::ACTIONS,
    shift::ACTIONS,
    office::ACTIONS,
    office::reports::ACTIONS,
    office::stock::ACTIONS,
    office::stock_requests::ACTIONS,
    office::suppliers::ACTIONS,
    office::products::ACTIONS,
    office::taxes::ACTIONS,
    office::shipping_rates::ACTIONS,
    office::staff::ACTIONS,
    office::store::ACTIONS,
    cart::ACTIONS,
    whole_cart::ACTIONS,
    checkout::ACTIONS,
    order::ACTIONS,
    order_lookup::ACTIONS,
    fulfillment::ACTIONS,
    voucher::ACTIONS,
    customer::ACTIONS,
    record::ACTIONS,
    print::ACTIONS,
    labels::ACTIONS,
    printer::ACTIONS,
    email::ACTIONS,
    navigation::ACTIONS,
    opening::ACTIONS,
    backup::ACTIONS,
    device::ACTIONS,
    import::ACTIONS,
];

/// Every action that the till has.
pub fn actions() -> impl Iterator<Item = &'static Action> {
    TABLE.iter().copied().flatten()
}

pub(crate) fn named(name: &str) -> Result<&'static Action> {
    let name = name.trim();
    let unknown = || {
        refusal!(
            UnknownAction,
            "There is no action “%{name}”.",
            name = excerpt(name)
        )
    };
    actions()
        .find(|action| action.name == name || action.aliases.contains(&name))
        .ok_or_else(unknown)
}

pub(crate) fn look_up(name: &str) -> Result<&'static dyn Declared> {
    Ok(named(name)?)
}
