//! What the till shows and prints. All of it is drawn from a [`scene::Scene`], and only reads.

pub mod assets;
pub mod canvas;
pub mod controllers;
pub mod declared;
pub mod drops;
pub mod kinds;
pub mod kit;
pub mod language;
pub mod layouts;
pub mod library;
pub mod lint;
pub mod pages;
pub mod paper;
pub mod query;
pub mod resources;
pub mod scene;
pub mod screens;
pub mod showing;
pub mod views;

pub use canvas::Canvas;
pub use declared::{Actions, Declared};
pub use layouts::Layout;
pub use library::Library;
pub use pages::{Layer, Page};
pub use paper::Printout;
pub use scene::Scene;
pub use showing::{Runaways, Showing};
pub use views::View;
