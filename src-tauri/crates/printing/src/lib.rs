//! Receipts, labels and PDF documents, and the ways to a printer.
//!
//! RPML is laid out once, as a [`Document`]. The printer's bytes, the preview, the PNG and the
//! emailed receipt are all drawn from that layout. This crate knows no database and no Liquid,
//! and never fetches an image.

mod barcode;
mod bitmap;
mod codepage;
pub mod discover;
mod document;
mod error;
mod fonts;
mod images;
mod layout;
mod line;
pub mod pdf;
mod profile;
mod qr;
mod render;
pub mod rpml;
mod stand_in;
mod text;
mod transport;
pub mod zpl;

pub use codepage::{Charset, CodePage};
pub use document::Document;
pub use error::Error;
pub use images::{Images, NoImages, check_image};
pub use profile::{DrawerPin, Profile};
pub use render::{drawer_kick, qr_svg};
pub use rpml::image_sources;
pub use transport::{
    Address, Fault, FlowControl, SendError, Status, Timeouts, label_status, open_drawer, send,
    status,
};
