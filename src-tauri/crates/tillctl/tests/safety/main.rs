//! The real `tillctl` under kills, full disks, damage and oversized input.
#![cfg(target_os = "linux")]
#![allow(clippy::unwrap_used)]

mod crashes;
mod disk;
mod durability;
mod kill;
mod ledger;
mod limits;
mod restores;
mod secrets;
mod till;
mod upgrades;
