//! The open till. The window and `tillctl` both drive a [`Terminal`] and hold no rule of their own.
//!
//! A [`Request`] names an action from the one table in `actions`. `dispatch` checks its parameters
//! and who asks, runs it in one transaction, and answers once that is on disk. A handler calls the
//! trading rules, and turns what they return into pages and effects.

mod actions;
mod chain;
mod context;
mod dispatch;
mod kit;
mod printers;
mod request;
mod session;
mod terminal;
mod trial;
mod window;

pub use actions::{Access, Action, Kind, Param, actions};
pub use kit::check;
pub use printers::Printers;
pub use request::{CartReply, ItemReply, Markup, Reply, Request};
pub use terminal::{Terminal, contain_panic, default_folder};
pub use tillwright_background::desk::PrinterOptions;
pub use tillwright_background::importing::{ImportOptions, ImportReport, Importer, RejectedRow};
pub use tillwright_background::kit::Kit;
pub use tillwright_background::kit::handover::KitReport;
pub use tillwright_background::log::start_log;
pub use tillwright_background::pictures::VIEW_ORIGIN;
pub use tillwright_background::printers::{Printer, PrinterKind};
pub use tillwright_background::queue::jobs::JobReport;
pub use tillwright_background::recovery::Restored;
pub use tillwright_background::services::{Clock, Reach, Services};
pub use tillwright_drawing::Embed;
pub use tillwright_drawing::lint::{Finding, Severity, SourceFile};
pub use tillwright_drawing::screens::CustomerDisplay;
pub use tillwright_drawing::screens::device::WindowSettings;
pub use tillwright_refusal::{Code, Error};
pub use tillwright_store::Damage;
pub use tillwright_trading::ids::Ids;
pub use tillwright_trading::reports::SalesQuery;
pub use trial::{Trial, TrialItem, Verdict};
pub use window::Answer;

pub type Result<T, E = Error> = std::result::Result<T, E>;
