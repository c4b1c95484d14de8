//! What has been released stays: these tests fail if any of it goes, and let additions pass.
//!
//! They look only from outside, through the binary and the crates' public items.
//! `scripts/record-release` adds a release to `record/`.
#![allow(clippy::unwrap_used)]

mod actions;
mod commands;
mod offer;
mod shop;
mod templates;
#[allow(dead_code)]
#[path = "../commands/tillctl.rs"]
mod tillctl;

// The check is that it compiles.
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "record/api.rs"]
mod api;
