//! A till's SQLite file: records of any object, their search index, the journal and the outbox.
//!
//! Every change goes through [`Store::write`], which returns only once the change is on disk.
//! The crate knows no business rule, and no clock: callers pass the time in.

mod codes;
mod error;
mod functions;
mod identity;
mod indexes;
mod journal;
mod meta;
pub mod object;
mod open;
mod outbox;
mod pins;
mod record;
mod records;
mod remote;
mod replies;
mod restart;
mod search;
mod select;
mod store;
mod verify;

pub use error::{Error, Result};
pub use functions::Distance;
pub use identity::Identity;
pub use journal::JournalEntry;
pub use open::DATABASE_FILE;
pub use outbox::{Change, ChangeKind, OutboxCounts, OutboxItem};
pub use pins::PinHash;
pub use record::{FieldValue, Fields, Record, SC_ID_FIELD, is_api_name};
pub use select::{Comparison, Direction, Select, Test};
pub use store::{Db, Store, Tx};
pub use verify::Verification;
