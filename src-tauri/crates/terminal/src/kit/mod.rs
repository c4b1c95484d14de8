//! Loading and checking a store's kit.

mod check;
mod import;

pub use check::check;
