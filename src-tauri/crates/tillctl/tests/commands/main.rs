//! The real `tillctl`, run as its users run it.
#![allow(clippy::unwrap_used)]

mod files;
mod help;
mod kit;
mod manual;
mod printers;
mod running;
mod setting_up;
mod syncing;
mod tillctl;
