//! The queue of print jobs and emails. A job is stored with its action, and sent once that has committed.

mod deliver;
pub mod email;
mod finding;
mod images;
pub mod jobs;
mod spooler;

pub use finding::FOUND;
pub use images::{LOGO, MAX_IMAGE_BYTES, StoredImages};
pub use spooler::Spooler;
