//! The scripts, styles and files behind `require` and `asset_url`.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use tillwright_background::kit::file_types::{bytes_of, content_type, is_text};
use tillwright_background::pictures::VIEW_ORIGIN;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Db;
use tillwright_template::Asset;

use crate::resources;

pub const PATH: &str = "/resources/";
pub(crate) const MANIFEST: &str = "resources/dist/manifest.json";

const IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

const BUILT_IN: [(&str, &str); 1] = [(
    "files/logo.svg",
    include_str!("../../../../ui/page/logo.svg"),
)];

/// Each plain name with the name of its current version, both starting `dist/`.
pub(crate) fn read_manifest(json: &str) -> serde_json::Result<BTreeMap<String, String>> {
    serde_json::from_str(json.trim_start_matches('\u{feff}'))
}

fn content(db: &Db, name: &str) -> Result<Option<String>> {
    // The till's own screens use resources, so a broken manifest is left to `tillctl check`.
    let manifest = resources::text(db, MANIFEST)?.and_then(|json| read_manifest(&json).ok());
    let plain = format!("dist/{name}");
    let current = manifest.and_then(|mut manifest| manifest.remove(&plain));
    let own = resources::text(db, &format!("resources/{}", current.unwrap_or(plain)))?;
    let own = match own {
        None => resources::text(db, &format!("assets/{name}"))?,
        found => found,
    };
    let built_in = BUILT_IN.iter().find(|(its, _)| *its == name);
    Ok(own.or_else(|| built_in.map(|(_, text)| (*text).into())))
}

pub fn find(db: &Db, name: &str) -> Result<Asset> {
    let Some(content) = content(db, name)? else {
        refuse!(
            NotFound,
            "there is no resource named '%{name}'",
            name = excerpt(name)
        );
    };
    // With the content in the address, whatever shows the old version is loaded again.
    let mut version = DefaultHasher::new();
    content.hash(&mut version);
    let (path, version) = (utf8_percent_encode(name, IN_A_PATH), version.finish());
    Ok(Asset {
        url: format!("{VIEW_ORIGIN}{PATH}{path}?v={version:x}"),
        text: is_text(name).then_some(content),
    })
}

pub fn serve(db: &Db, path: &str) -> Result<Option<(&'static str, Vec<u8>)>> {
    let name = percent_decode_str(path).decode_utf8_lossy();

    let bytes = content(db, &name)?.and_then(|content| bytes_of(&name, &content));
    Ok(bytes.map(|bytes| (content_type(&name), bytes)))
}
