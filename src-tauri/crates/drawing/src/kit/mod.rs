//! The view kit: a store's views, layouts and resources as a folder. docs/kit.md describes it.

mod embeds;
mod export;
mod folder;
pub mod handover;
pub mod part;

pub use embeds::Embed;
pub use folder::Kit;
