//! The one table of actions. A new action is one declaration and one handler in a module here.

mod backup;
mod cart;
mod checkout;
mod customer;
mod email;
mod fulfillment;
mod import;
mod labels;
mod navigation;
mod office;
mod opening;
mod order;
mod org;
mod print;
mod printer;
mod record;
mod session;
mod setup;
mod shift;
mod sync;
mod voucher;
mod whole_cart;

use crate::dispatch::Action;
use crate::error::excerpt;
use crate::{Code, Result, screens};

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
    screens::DEVICE_ACTIONS,
    import::ACTIONS,
];

/// Every action that the till has.
pub fn actions() -> impl Iterator<Item = &'static Action> {
    TABLE.iter().copied().flatten()
}

pub(crate) fn named(name: &str) -> Result<&'static Action> {
    let name = name.trim();
    let unknown =
        || Code::UnknownAction.because(format!("There is no action “{}”.", excerpt(name)));
    actions()
        .find(|action| action.name == name || action.aliases.contains(&name))
        .ok_or_else(unknown)
}
