//! The till itself. The window and `tillctl` both drive a [`Terminal`] and hold no rule of their own.
//!
//! A [`Request`] names an action from the one table in `actions`. `dispatch` checks its parameters
//! and who asks, runs it in one transaction, and answers once that is on disk.

mod actions;
mod cart;
mod catalogue;
mod customers;
mod dispatch;
mod drops;
mod editing;
mod email;
mod error;
mod importing;
mod kit;
mod language;
mod layouts;
mod lint;
mod org;
mod printing;
mod query;
mod request;
mod resources;
mod safety;
mod sale;
mod sales_report;
mod scene;
mod schema;
mod screens;
mod services;
mod session;
mod shift;
mod shop;
mod staff;
mod stock;
mod terminal;
mod views;

pub use actions::actions;
pub use dispatch::{Access, Action, Kind, Param};
pub use error::{Code, Error, Result};
pub use importing::{ImportOptions, ImportReport, Importer, RejectedRow};
pub use kit::{Embed, Kit, KitReport, Reach, VIEW_ORIGIN};
pub use lint::{Finding, Severity, SourceFile, check};
pub use printing::{JobReport, Printer, PrinterKind, PrinterOptions, Printers};
pub use request::{CartReply, ItemReply, Markup, Reply, Request};
pub use safety::{Damage, Restored, contain_panic, start_log};
pub use sales_report::SalesQuery;
pub use screens::{Answer, CustomerDisplay, WindowSettings};
pub use services::{Clock, Ids, Services};
pub use terminal::{Terminal, default_folder};
