//! A store's kit as a folder of files. docs/kit.md describes it for whoever writes one.

mod export;
pub mod file_types;
mod folder;
pub mod handover;
pub mod part;

pub use folder::Kit;
