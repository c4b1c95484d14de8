//! A store's scripts never run in the page. Markup that has any becomes a sandboxed frame's document.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, StyleBlock};
use tillwright_store::{Db, Select, object};

const HEAD: &str = include_str!("../../../../../ui/frame.html");

/// Tags that run code, load something, or would reach beyond their view.
const CONTAINED: [&str; 8] = [
    "script", "style", "link", "meta", "base", "iframe", "object", "embed",
];

/// Keeps keys unguessable, since a frame proves with its key that it is still our document.
static KEYS: LazyLock<RandomState> = LazyLock::new(RandomState::new);

pub struct Frame {
    /// The same for the same markup, so that an unchanged frame is not loaded again.
    pub key: String,
    pub document: String,
}

impl Frame {
    pub fn of(html: &str) -> Self {
        Self {
            key: format!("{:016x}", KEYS.hash_one(html)),
            document: [HEAD, html].concat(),
        }
    }

    pub(crate) fn element(&self) -> String {
        format!(r#"<till-frame key="{}"></till-frame>"#, self.key)
    }
}

/// Whether the markup has a script, a handler or a style sheet. The page's policy, not this, is
/// what keeps them from running there.
pub(crate) fn is_needed_for(html: &str) -> bool {
    let html = html.to_ascii_lowercase();
    let mut rest = html.as_str();
    while let Some((_, tag)) = rest.split_once('<') {
        let (words, after) = outside_quotes(tag);
        let mut words = words.split(|letter: char| letter.is_whitespace() || letter == '/');
        let is_contained = words.next().is_some_and(|name| CONTAINED.contains(&name));
        if is_contained || words.any(|word| word.starts_with("on")) {
            return true;
        }
        rest = after;
    }
    false
}

/// The markup without its embeds, and those. A frame has no network, so they go after it.
pub(crate) fn without_embeds(html: &str) -> (String, String) {
    const END: &str = "</till-embed>";
    let (mut framed, mut embeds, mut rest) = (String::new(), String::new(), html);
    while let Some(start) = rest.find("<till-embed")
        && let Some(length) = rest[start..].find(END)
    {
        let end = start + length + END.len();
        framed += &rest[..start];
        embeds += &rest[start..end];
        rest = &rest[end..];
    }
    (framed + rest, embeds)
}

/// A tag's text without its quoted values, and what follows the tag.
fn outside_quotes(tag: &str) -> (String, &str) {
    let (mut words, mut quote) = (String::new(), None);
    if !tag.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        return (words, tag);
    }
    for (at, letter) in tag.char_indices() {
        match (quote, letter) {
            (Some(open), _) if letter == open => quote = None,
            (Some(_), _) => {}
            (None, '>') => return (words, &tag[at..]),
            (None, '"' | '\'') => {
                quote = Some(letter);
                words.push(' ');
            }
            (None, _) => words.push(letter),
        }
    }
    (words, "")
}

/// The store's style blocks for the till, as one sheet.
pub fn store_styles(db: &Db) -> Result<String> {
    let mut sheet = String::new();
    for block in db.all(&Select::from(object::STYLE_BLOCK))? {
        let mut channels = block.value(StyleBlock::CHANNELS).split([';', ',']);
        let is_for_us = channels.any(|channel| channel.trim().eq_ignore_ascii_case("pos"));
        if is_for_us && block.value(Common::ACTIVE) && block.value(StyleBlock::GLOBAL) {
            sheet.extend([block.value(Common::CONTENT), "\n"]);
        }
    }
    Ok(sheet)
}
