//! The till's file as a whole. Opening it checks for damage and backs up before an upgrade, and a
//! backup is opened and checked in turn.

mod backups;
mod checkpoints;
mod copy;
mod damage;
mod open;
mod restart;
mod restore;
mod store;

pub use backups::{Backup, Backups, Occasion};
pub use damage::Damage;
pub use open::{DATABASE_FILE, FORMAT};
pub use restore::Restoration;
pub use store::Store;
