//! Where a view's Liquid comes from.

use std::borrow::Cow;

use include_dir::{Dir, include_dir};
use tillwright_store::{Db, Select, object};

use crate::Result;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../../ui/views");

/// The store's own view of this identifier, or else the built-in one.
pub(crate) fn source(db: &Db, identifier: &str) -> Result<Option<Cow<'static, str>>> {
    let own = db.first(&Select::from(object::VIEW).equal("s_c__identifier__c", identifier))?;
    if let Some(view) = own {
        return Ok(Some(
            view.text("s_c__html_template__c")
                .unwrap_or_default()
                .to_owned()
                .into(),
        ));
    }
    if cfg!(debug_assertions)
        && let Some(source) = from_the_checkout(identifier)
    {
        return Ok(Some(source.into()));
    }
    let file = BUILT_IN.get_file(format!("{identifier}.liquid"));
    Ok(file.and_then(|file| file.contents_utf8()).map(Cow::from))
}

/// Lets a debug build show an edited view without compiling.
fn from_the_checkout(identifier: &str) -> Option<String> {
    const VIEWS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../ui/views");
    let identifier = Some(identifier).filter(|identifier| !identifier.contains(".."))?;
    std::fs::read_to_string(format!("{VIEWS}/{identifier}.liquid")).ok()
}
