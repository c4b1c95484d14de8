//! Syncs a till with a Salesforce org: OAuth, the mapping, an incremental pull, and a push that
//! delivers each sale whole and exactly once.
//!
//! [`Salesforce`] does what needs the network, and blocks. What needs only the database takes a
//! `Db` or `Tx`, so that an action can do it in its own transaction.

mod check;
mod client;
mod control;
mod email;
mod error;
mod lines;
mod link;
mod mapping;
mod overwritten;
mod parked;
mod plan;
mod pull;
mod push;
mod rescue;
mod rest;
mod round;
mod schedule;
mod schema;
mod status;
mod values;
mod wanted;
mod worker;

pub use check::Finding;
pub use client::{Options, Salesforce, Synced};
pub use control::{pause, reload, resume};
pub use email::Email;
pub use error::{Error, Refusal, Result};
pub use link::{BrowserSignIn, Joining, Link, Register, SignIn};
pub use mapping::MAPPING_FILE;
pub use overwritten::Overwritten;
pub use parked::{Mendable, Parked};
pub use pull::is_still_arriving;
pub use rescue::{Rescued, pull_first, rescue_unsent};
pub use rest::http::download;
pub use rest::vault::Vault;
pub use status::{Connection, ObjectState, ObjectStatus, Status};
pub use worker::{Remote, Worker};
