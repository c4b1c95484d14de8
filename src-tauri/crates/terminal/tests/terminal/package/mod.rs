//! Trading with an org that behaves as StoreConnect and Salesforce document.

mod balances;
mod charges;
mod fleet;
mod stock;
