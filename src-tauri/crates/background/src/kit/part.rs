//! Which file of a kit holds what.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, PosView};
use tillwright_store::object;

/// Holds the other fields, such as the name and id, of each record that is kept as a text file.
pub const INDEX: &str = "kit.json";
const MAX_PATH_BYTES: usize = 200;

/// Records of one object, each of whose text is a file.
pub struct Texts {
    pub folder: &'static str,
    pub ending: &'static str,
    pub object: &'static str,
    /// The field that the file's name fills, and the one that its text does.
    pub named_by: &'static str,
    pub content: &'static str,
}

pub(crate) static TEXTS: [Texts; 3] = [
    Texts {
        folder: "views",
        ending: ".liquid",
        object: object::VIEW,
        named_by: Common::IDENTIFIER.name(),
        content: PosView::HTML_TEMPLATE.name(),
    },
    Texts {
        folder: "templates",
        ending: ".liquid",
        object: object::PRINT_TEMPLATE,
        named_by: Common::NAME.name(),
        content: Common::CONTENT.name(),
    },
    Texts {
        folder: "styles",
        ending: ".css",
        object: object::STYLE_BLOCK,
        named_by: Common::NAME.name(),
        content: Common::CONTENT.name(),
    },
];

/// Folders of JSON records, with the object that heads a file and those that belong to it.
pub const RECORDS: [(&str, &[&str]); 3] = [
    (
        "layouts",
        &[object::LAYOUT, object::LAYOUT_FIELD, object::LAYOUT_FILTER],
    ),
    ("menus", &[object::ACTION_GROUP, object::ACTION_ITEM]),
    ("mappings", &[object::DATA_MAPPING]),
];

/// Folders whose files are resources, with the ending that they must have.
const RESOURCES: [(&str, &str); 7] = [
    ("assets", ""),
    ("config", ".json"),
    ("controllers", ".liquid"),
    ("locales", ".json"),
    ("resources", ""),
    ("sections", ".liquid"),
    ("snippets", ".liquid"),
];

pub enum Part<'a> {
    Index,
    Text(&'static Texts, &'a str),
    Records,
    Resource,
}

/// The folders of a kit, each with the ending of its files.
pub(crate) fn folders() -> impl Iterator<Item = (&'static str, &'static str)> {
    let texts = TEXTS.iter().map(|texts| (texts.folder, texts.ending));
    let records = RECORDS.into_iter().map(|(folder, _)| (folder, ".json"));
    texts.chain(records).chain(RESOURCES)
}

/// What editors and desktops leave beside a person's files.
pub(crate) fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#'])
        || name.ends_with('~')
        || ["thumbs.db", "desktop.ini"].contains(&name.to_lowercase().as_str())
}

/// Whether this path stays inside its folder, and can be a file's on every system.
pub(crate) fn is_portable(path: &str) -> bool {
    let is_odd = |letter: char| letter.is_control() || r#"\:*?"<>|"#.contains(letter);
    let is_device = |name: &str| {
        let stem = name.split('.').next().unwrap_or_default().to_lowercase();
        let port = stem.strip_suffix(|last: char| last.is_ascii_digit());
        matches!(&*stem, "aux" | "con" | "nul" | "prn") || matches!(port, Some("com" | "lpt"))
    };
    let is_name = |name: &str| {
        !name.is_empty() && !is_litter(name) && !name.ends_with(['.', ' ']) && !is_device(name)
    };
    path.len() <= MAX_PATH_BYTES && !path.contains(is_odd) && path.split('/').all(is_name)
}

impl<'a> Part<'a> {
    pub fn at(path: &'a str) -> Result<Self> {
        if path == INDEX {
            return Ok(Self::Index);
        }
        if !is_portable(path) {
            refuse!(
                InvalidFile,
                "“%{path}” cannot be a kit's file. A path has at most %{most} bytes, stays in \
                 the kit, and is allowed on Windows.",
                path = excerpt(path),
                most = MAX_PATH_BYTES
            );
        }
        let (folder, name) = path.split_once('/').unwrap_or_default();
        let Some((_, ending)) = folders().find(|(known, _)| *known == folder) else {
            refuse!(InvalidFile, "%{path} is in none of a kit's folders.");
        };
        let Some(stem) = name.strip_suffix(ending) else {
            refuse!(
                InvalidFile,
                "%{path}: the files in %{folder} end in %{ending}."
            );
        };
        Ok(match TEXTS.iter().find(|texts| texts.folder == folder) {
            Some(texts) => Self::Text(texts, stem),
            None if RECORDS.iter().any(|(known, _)| *known == folder) => Self::Records,
            None => Self::Resource,
        })
    }
}
