//! Where a view's Liquid comes from.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, PosView};
use tillwright_store::{Db, Record, object};

use crate::{library, resources};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../../ui/views");
/// `Dir` finds a file by comparing its path with every other.
static BY_IDENTIFIER: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let files = std::iter::once(&BUILT_IN)
        .chain(BUILT_IN.dirs())
        .flat_map(Dir::files);
    let entry = |file: &'static File| {
        let identifier = file.path().to_str()?.strip_suffix(".liquid")?;
        Some((identifier, file.contents_utf8()?))
    };
    files.filter_map(entry).collect()
});

pub struct View {
    pub name: String,
    pub source: Cow<'static, str>,
    /// `None` for a built-in view.
    pub record: Option<Record>,
}

impl View {
    /// The store's own view of this identifier or id, or else the built-in one.
    pub fn find(db: &Db, name: &str) -> Result<Option<Self>> {
        Ok(Self::own(db, name)?.or_else(|| Self::built_in(name)))
    }

    pub fn own(db: &Db, name: &str) -> Result<Option<Self>> {
        let record = match library::own(db, object::VIEW, &[name])? {
            None => db.get(object::VIEW, name)?,
            found => found,
        };
        Ok(record.map(|record| Self {
            name: record.get(Common::IDENTIFIER).unwrap_or(name).into(),
            source: record.value(PosView::HTML_TEMPLATE).to_owned().into(),
            record: Some(record),
        }))
    }

    pub fn built_in(identifier: &str) -> Option<Self> {
        let edited = cfg!(debug_assertions).then(|| from_the_checkout(identifier));
        let source = match edited.flatten() {
            Some(source) => source.into(),
            None => (*BY_IDENTIFIER.get(identifier)?).into(),
        };
        Some(Self {
            name: identifier.into(),
            source,
            record: None,
        })
    }
}

/// The store's own view of this identifier, or else the built-in one, or else a snippet.
pub fn source(db: &Db, identifier: &str) -> Result<Option<Cow<'static, str>>> {
    Ok(match View::find(db, identifier)? {
        Some(view) => Some(view.source),
        None => resources::snippet(db, identifier)?.map(Into::into),
    })
}

/// Lets a debug build show an edited view without compiling.
fn from_the_checkout(identifier: &str) -> Option<String> {
    const VIEWS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../ui/views");
    let identifier = Some(identifier).filter(|identifier| !identifier.contains(".."))?;
    std::fs::read_to_string(format!("{VIEWS}/{identifier}.liquid")).ok()
}
