//! A till's SQLite file: records of any object, their search index, the journal and the outbox.
//!
//! Every change goes through [`Store::write`], which returns only once the change is on disk.
//! The crate knows no business rule. Callers pass the time in, but for naming an upgrade's backup.

mod codes;
mod db;
mod error;
mod file;
mod folder;
mod functions;
mod gaps;
mod identity;
mod indexes;
mod jobs;
mod journal;
mod meta;
pub mod object;
mod outbox;
mod pins;
mod record;
mod records;
mod remote;
mod replies;
mod search;
mod select;
mod stored;
mod unsettled;
mod verify;

pub use db::{Db, Tx};
pub use error::{Error, Result};
pub use file::{Backup, Backups, DATABASE_FILE, Damage, FORMAT, Occasion, Restoration, Store};
pub use folder::{create_private_folder, private_file};
pub use functions::Distance;
pub use gaps::Gaps;
pub use identity::Identity;
pub use jobs::{Job, JobState};
pub use journal::{JournalEntry, JournalSearch};
pub use outbox::{Change, ChangeKind, OutboxCounts, OutboxItem};
pub use pins::PinHash;
pub use record::{FieldValue, Fields, Record, SC_ID_FIELD, fields, is_api_name, read_decimal};
pub use select::{Comparison, Direction, Select, Test};
pub use verify::Verification;
