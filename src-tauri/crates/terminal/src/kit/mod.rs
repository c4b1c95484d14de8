//! The view kit: what a store's views can use beyond Liquid, and the folder that holds it all.
//! docs/kit.md describes it for whoever writes one.

pub(crate) mod assets;
pub(crate) mod controllers;
mod embeds;
mod export;
mod folder;
mod handover;
mod import;
mod part;
pub(crate) mod pictures;
pub(crate) mod sections;

pub use embeds::Embed;
pub use folder::Kit;
pub use import::KitReport;
pub use pictures::Reach;

use crate::Terminal;

/// Where frames, resources and pictures are served from. Windows has no custom schemes, so there
/// each is a host under `.localhost`.
pub const VIEW_ORIGIN: &str = if cfg!(windows) {
    "http://view.localhost"
} else {
    "view://localhost"
};

impl Terminal {
    /// The content type and bytes of a resource or a picture, by its path at [`VIEW_ORIGIN`].
    pub fn served(&self, path: &str) -> Option<(&'static str, Vec<u8>)> {
        match path.strip_prefix(pictures::PATH) {
            Some(name) => self.pictures.read(name),
            None => {
                let name = path.strip_prefix(assets::PATH)?;
                self.store.read(|db| assets::serve(db, name)).ok()?
            }
        }
    }
}
