//! Product and customer files as people save them. This crate knows no database.
//!
//! [`Sheet::open`] reads a file through once to learn its encoding, header and way of writing
//! numbers, and refuses a broken file before any row is handed out. [`Sheet::products`] and
//! [`Sheet::customers`] then stream its rows.

mod cell;
mod codes;
mod columns;
mod customers;
mod delimited;
mod encoding;
mod error;
mod export;
mod field;
mod html;
mod kind;
pub mod limits;
mod numbers;
mod options;
mod products;
mod record;
mod row;
mod sheet;
mod source;
mod warnings;
mod workbook;

pub use cell::safe_cell;
pub use columns::{Column, Dialect};
pub use customers::CustomerRow;
pub use encoding::read_text;
pub use error::{Error, Rejected, Result};
pub use export::{TableWriter, write_products, write_table};
pub use field::Field;
pub use kind::Kind;
pub use options::Options;
pub use products::{ProductRow, Variant};
pub use sheet::{Progress, Sheet};
