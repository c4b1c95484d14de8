//! The real `tillctl` under kills, damage and oversized input.
#![cfg(target_os = "linux")]
#![allow(clippy::unwrap_used)]

mod crashes;
mod durability;
mod kill;
mod ledger;
mod limits;
mod restores;
mod secrets;
mod till;
mod upgrades;
