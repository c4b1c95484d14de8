//! What runs beside the till, and the files and settings that it works from. No sale waits for
//! any of its threads.

pub mod backups;
pub mod desk;
pub mod importing;
pub mod kit;
pub mod log;
pub mod org;
pub mod pictures;
pub mod printers;
pub mod queue;
pub mod receipt_series;
pub mod recovery;
pub mod services;

pub use importing::Import;
pub use org::task::Task;
pub use pictures::Pictures;
pub use printers::{Form, Format, Printer, PrinterKind, Setup, Template};
pub use services::Services;
