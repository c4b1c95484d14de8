//! The store's language: its own locale files over the built-in ones in `ui/locales`.

mod file;
mod messages;
mod plurals;

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, PoisonError};

use include_dir::{Dir, include_dir};
use rust_decimal::Decimal;
use serde::Serialize;
use tillwright_pricing::Locale;
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Resource};
use tillwright_store::{Db, Select, Test, object};

pub(crate) use file::{LocaleFile, without_preamble};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../../ui/locales");

/// A language with its tag and the revision of the store's resources.
type Loaded = (String, Option<String>, Arc<Language>);

/// The latest is last.
static LOADED: Mutex<VecDeque<Loaded>> = Mutex::new(VecDeque::new());
const MOST_LOADED: usize = 8;

/// What `ui/page` writes by itself.
const PAGE_TEXTS: [&str; 4] = [
    "Main menu",
    "Cart",
    "Custom view",
    "%{name} is larger than 512 MB.",
];

pub struct Language {
    /// In the order in which a key is looked for.
    files: Vec<LocaleFile>,
    /// The language that the screens come out in: English, where no file has the store's.
    pub tag: String,
    decimal_mark: char,
}

#[derive(Debug, Serialize)]
pub struct PageTexts {
    tag: String,
    texts: BTreeMap<&'static str, String>,
}

/// What a resource's key says of the locale file in it.
pub struct FileName {
    pub tag: String,
    /// It is Shopify's `en.default.json`, which every other language falls back on.
    is_default: bool,
}

impl FileName {
    /// `None` for any other resource, and for the `.schema.json` files of Shopify's editor.
    pub fn of(key: &str) -> Option<Self> {
        let stem = key.strip_prefix("locales/")?.strip_suffix(".json")?;
        let tag = stem.strip_suffix(".default").unwrap_or(stem);
        (!tag.contains('.')).then(|| Self {
            tag: normal(tag),
            is_default: tag != stem,
        })
    }
}

impl Language {
    /// The files are parsed once, and again only when one of the store's resources changes.
    pub fn of(db: &Db, tag: &str) -> Arc<Self> {
        let revision = db.resources_revision().unwrap_or_default();
        let loaded = || LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it = |(its_tag, at, _): &&Loaded| its_tag == tag && *at == revision;
        if let Some((.., language)) = loaded().iter().rfind(is_it) {
            return language.clone();
        }
        let own = own_files(db, &normal(tag));
        let is_complete = own.is_ok();
        let language = Arc::new(Self::with(tag, own.unwrap_or_default()));
        if is_complete {
            let mut loaded = loaded();
            if loaded.len() == MOST_LOADED {
                loaded.pop_front();
            }
            loaded.push_back((tag.into(), revision, language.clone()));
        }
        language
    }

    fn with(given_tag: &str, mut own: Vec<(FileName, LocaleFile)>) -> Self {
        let tag = normal(given_tag);
        let mut take_own = |is_wanted: &dyn Fn(&FileName) -> bool| {
            let taken = own.extract_if(.., |(name, _)| is_wanted(name));
            taken.map(|(_, file)| file).collect::<Vec<_>>()
        };
        let mut files: Vec<_> = lineage(&tag)
            .flat_map(|tag| take_own(&|name| name.tag == tag))
            .collect();
        files.extend(lineage(&tag).filter_map(built_in));
        let is_spoken = files.iter().any(LocaleFile::has_words);
        files.extend(take_own(&|name| name.is_default));
        files.extend(take_own(&|_| true));
        if lineage(&tag).all(|tag| tag != "en") {
            files.extend(built_in("en"));
        }
        Self {
            files,
            tag: match is_spoken {
                true => in_bcp_47(given_tag),
                false => "en".into(),
            },
            decimal_mark: (Locale::from_tag(&tag).unwrap_or_default()).decimal_separator(),
        }
    }

    /// The text for a key, in the plural form for `count`, with its placeholders unfilled.
    pub fn text(&self, key: &str, count: Option<Decimal>) -> Option<&str> {
        self.files.iter().find_map(|file| file.text(key, count))
    }

    pub(crate) fn for_the_page(&self) -> PageTexts {
        let text = |key| (key, self.text(key, None).unwrap_or(key).into());
        PageTexts {
            tag: self.tag.clone(),
            texts: PAGE_TEXTS.map(text).into(),
        }
    }
}

/// Salesforce's `es_MX` and a system's `es_MX.UTF-8` as `es-MX`.
fn in_bcp_47(tag: &str) -> String {
    let tag = tag.trim().split('.').next().unwrap_or_default();
    let tag = tag.replace('_', "-");
    tag.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "")
}

fn normal(tag: &str) -> String {
    in_bcp_47(tag).to_ascii_lowercase()
}

/// `es-mx`, then `es`.
fn lineage(tag: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0))
}

fn built_in(tag: &str) -> Option<LocaleFile> {
    let is_it = |file: &&include_dir::File| {
        (file.path().file_stem()).is_some_and(|stem| stem.eq_ignore_ascii_case(tag))
    };
    let text = BUILT_IN.files().find(is_it)?.contents_utf8()?;
    let file = LocaleFile::parse(tag, text);
    file.inspect_err(|error| tracing::error!("the built-in locale {tag} is damaged: {error}"))
        .ok()
}

/// The store's files for this tag and for falling back on. A broken one is passed over, so that
/// the till still has words; `tillctl check` names it.
fn own_files(db: &Db, tag: &str) -> Result<Vec<(FileName, LocaleFile)>> {
    let select = Select::from(object::RESOURCE);
    let select = select.filter(Resource::KEY, Test::Like("locales/%".into()));
    let mut files = Vec::new();
    for record in db.all(&select)? {
        let key = record.value(Resource::KEY);
        let is_wanted = |name: &FileName| {
            name.is_default || name.tag == "en" || lineage(tag).any(|tag| tag == name.tag)
        };
        let Some(name) = FileName::of(key).filter(is_wanted) else {
            continue;
        };
        match LocaleFile::parse(&name.tag, record.value(Common::CONTENT)) {
            Ok(mut file) => {
                file.is_the_stores = true;
                files.push((name, file));
            }
            Err(error) => tracing::warn!("{key} cannot be read: {error}"),
        }
    }
    Ok(files)
}
