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
mod health;
mod lines;
mod link;
mod mapping;
mod names;
mod options;
mod overwritten;
mod pace;
mod parked;
mod plan;
mod pull;
mod push;
mod rescue;
mod rest;
mod round;
mod schedule;
mod schema;
mod sign_in;
mod status;
mod types;
mod values;
mod voucher_lines;
mod wanted;
mod worker;

pub use check::Finding;
pub use client::{Loan, Salesforce, Sandbox, Synced};
pub use control::{pause, reload, resume};
pub use email::Email;
pub use error::{Error, Refusal, Result};
pub use health::Connection;
pub use link::Link;
pub use mapping::MAPPING_FILE;
pub use options::Options;
pub use overwritten::Overwritten;
pub use parked::{Mendable, Parked};
pub use pull::{LONGEST_ORDER_NUMBER, is_still_arriving};
pub use rescue::{Rescued, pull_first, rescue_unsent};
pub use rest::http::download;
pub use rest::vault::Vault;
pub use sign_in::{BrowserSignIn, Joining, Register, SignIn};
pub use status::{ObjectState, ObjectStatus, Status};
pub use worker::{Remote, Worker};
