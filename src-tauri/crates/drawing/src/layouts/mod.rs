//! Layouts and action groups: the records from which lists, details, forms and menus are drawn.
//! docs/layouts.md describes them for whoever writes one.

mod cells;
mod draw;
mod filters;
pub mod forms;
mod layout;
mod listing;
pub mod menus;

pub(crate) use draw::{draw, extend};
pub use layout::{Layout, LayoutKind};
