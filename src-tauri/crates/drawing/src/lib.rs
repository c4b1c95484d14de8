//! What the till shows and prints. All of it is drawn from a [`Scene`], and only reads.

pub mod assets;
pub mod canvas;
pub mod controllers;
mod declared;
pub mod drops;
mod embeds;
pub mod kinds;

pub mod language;
pub mod layouts;
mod library;
pub mod lint;
pub mod pages;
pub mod paper;
mod query;
pub mod resources;
mod scene;
pub mod screens;
mod showing;
mod views;

pub use canvas::Canvas;
pub use declared::{Actions, Declared};
pub use embeds::Embed;
pub use layouts::Layout;
pub use library::Library;
pub use pages::{Layer, Page};
pub use paper::Printout;
pub use scene::Scene;
pub use showing::{Runaways, Showing};
pub use views::View;
