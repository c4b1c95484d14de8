//! The client against the stand-in org, on loopback.
#![allow(clippy::unwrap_used)]

mod connect;
mod edits;
mod fleet;
mod mapping;
mod pull;
mod refusals;
mod sales;
mod schedule;
mod till;
