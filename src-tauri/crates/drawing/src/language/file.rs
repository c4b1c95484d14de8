//! One locale file, in the JSON of Shopify's themes or of Rails.

use std::borrow::Cow;

use foldhash::HashMap;
use rust_decimal::Decimal;
use serde_json::{Map, Value};

use super::messages::Pattern;
use super::plurals::{FORMS, form_for};

/// What the core says is under this key.
pub(super) const MESSAGES: &str = "messages.";

pub enum Entry {
    Text(String),
    /// By the names in `FORMS`.
    Plural(Vec<(&'static str, String)>),
}

pub struct LocaleFile {
    /// By dotted key.
    pub entries: HashMap<String, Entry>,
    /// Those with more words come first.
    pub(super) patterns: Vec<Pattern>,
    pub(super) is_the_stores: bool,
    tag: String,
}

impl Entry {
    pub fn texts(&self) -> Vec<&str> {
        match self {
            Self::Text(text) => vec![text],
            Self::Plural(forms) => forms.iter().map(|(_, text)| text.as_str()).collect(),
        }
    }

    pub fn form(&self, name: &str) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Plural(forms) => Some(&forms.iter().find(|(form, _)| *form == name)?.1),
        }
    }
}

impl LocaleFile {
    /// `tag` is in lower case, such as `es-mx`.
    pub fn parse(tag: &str, text: &str) -> serde_json::Result<Self> {
        let mut tree: Map<String, Value> = serde_json::from_str(&without_preamble(text))?;
        // Rails puts everything under the locale's name.
        if let [(name, Value::Object(inner))] = tree.iter().take(2).collect::<Vec<_>>()[..]
            && super::normal(name) == tag
        {
            tree = inner.clone();
        }
        let mut entries = HashMap::default();
        for (key, value) in &tree {
            flatten(key.clone(), value, &mut entries);
        }
        let mut patterns: Vec<_> = entries.keys().filter_map(|key| Pattern::of(key)).collect();
        patterns.sort();
        Ok(Self {
            tag: tag.into(),
            entries,
            patterns,
            is_the_stores: false,
        })
    }

    pub fn text(&self, key: &str, count: Option<Decimal>) -> Option<&str> {
        let entry = self.entries.get(key)?;
        let (Entry::Plural(_), Some(count)) = (entry, count) else {
            return entry.form("other");
        };
        let zero = entry.form("zero").filter(|_| count.is_zero());
        zero.or_else(|| entry.form(form_for(&self.tag, count)))
            .or_else(|| entry.form("other"))
    }

    /// Whether it has more than the ways of writing dates.
    pub(crate) fn has_words(&self) -> bool {
        let is_of_dates =
            |key: &String| key.starts_with("date.") || key.starts_with("date_formats.");
        !self.entries.keys().all(is_of_dates)
    }
}

/// Shopify heads its files with a comment. Its lines are kept, so that errors name the right one.
pub(crate) fn without_preamble(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    match text
        .split_once("*/")
        .filter(|_| text.trim_start().starts_with("/*"))
    {
        Some((comment, rest)) => ("\n".repeat(comment.matches('\n').count()) + rest).into(),
        None => text.into(),
    }
}

fn flatten(key: String, value: &Value, entries: &mut HashMap<String, Entry>) {
    let entry = match value {
        Value::Null => return,
        Value::String(text) => Entry::Text(with_one_kind_of_placeholder(text)),
        Value::Bool(_) | Value::Number(_) => Entry::Text(value.to_string()),
        Value::Array(items) => {
            // Months count from 1, whether or not the list starts with Rails's `null`.
            let first = usize::from(key.ends_with("month_names") && items.len() == 12);
            for (place, item) in (first..).zip(items) {
                flatten(format!("{key}.{place}"), item, entries);
            }
            return;
        }
        Value::Object(inner) => {
            let form = |(name, text): (&String, &Value)| {
                let name = FORMS.into_iter().find(|form| form == name)?;
                Some((name, with_one_kind_of_placeholder(text.as_str()?)))
            };
            match inner.iter().map(form).collect::<Option<Vec<_>>>() {
                Some(forms) if !forms.is_empty() => Entry::Plural(forms),
                _ => {
                    for (name, value) in inner {
                        flatten(format!("{key}.{name}"), value, entries);
                    }
                    return;
                }
            }
        }
    };
    entries.insert(key, entry);
}

/// Shopify's `{{ name }}` as `%{name}`.
fn with_one_kind_of_placeholder(text: &str) -> String {
    let mut pieces = text.split("{{");
    let mut written = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once("}}") {
            Some((name, rest)) => written.extend(["%{", name.trim(), "}", rest]),
            None => written.extend(["{{", piece]),
        }
    }
    written
}
