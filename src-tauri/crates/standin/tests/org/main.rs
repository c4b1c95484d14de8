//! The org, as a client and a test see it.
#![allow(clippy::unwrap_used)]

mod batches;
mod client;
mod control;
mod demo;
mod oauth;
mod query;
mod records;
