//! Translating what the core has said already.
//!
//! Refusals and notices are made in English, which is what programs get and what the journal and
//! the queues keep. On its way to a person, a sentence is matched against the keys under `messages`.

use std::cmp::Reverse;

use rust_decimal::Decimal;
use tillwright_template::Phrase;

use super::Language;
use super::file::MESSAGES;

/// These bound the work of matching, whatever a store's file and a message hold.
const LONGEST_MESSAGE: usize = 1000;
const MOST_PLACEHOLDERS: usize = 4;
const DEEPEST_CAUSE: usize = 3;

/// A key under `messages` that has placeholders.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pattern {
    /// One that wraps another sentence is tried first, or that sentence's pattern would swallow it.
    wraps: Reverse<bool>,
    /// The length of its own words. The longest is the best match.
    length: Reverse<usize>,
    key: String,
}

impl Pattern {
    pub fn of(key: &str) -> Option<Self> {
        let (mut length, mut placeholders) = (0, 0);
        for phrase in Phrase::split(key.strip_prefix(MESSAGES)?) {
            match phrase {
                Phrase::Words(words) => length += words.len(),
                Phrase::Placeholder(_) => placeholders += 1,
            }
        }
        (1..=MOST_PLACEHOLDERS)
            .contains(&placeholders)
            .then(|| Self {
                wraps: Reverse(key.ends_with("%{cause}")),
                length: Reverse(length),
                key: key.into(),
            })
    }
}

/// Finds the text that stands in each placeholder, if `sentence` fits.
fn capture<'a>(
    phrases: &[Phrase<'a>],
    sentence: &'a str,
    found: &mut Vec<(&'a str, &'a str)>,
) -> bool {
    let (name, rest) = match phrases {
        [] => return sentence.is_empty(),
        [Phrase::Words(words), rest @ ..] => {
            return (sentence.strip_prefix(words)).is_some_and(|after| capture(rest, after, found));
        }
        [Phrase::Placeholder(name), rest @ ..] => (*name, rest),
    };
    let ends: Vec<_> = match rest {
        [Phrase::Words(next), _, ..] => sentence.match_indices(next).map(|(at, _)| at).collect(),
        [Phrase::Words(last)] => Vec::from_iter(sentence.strip_suffix(last).map(str::len)),
        _ => vec![sentence.len()],
    };
    ends.into_iter().any(|end| {
        let (value, after) = sentence.split_at(end);
        let fits = match name {
            "count" => Decimal::from_str_exact(value).is_ok(),
            "number" => value.contains(|c: char| c.is_ascii_digit()) && !value.contains(' '),
            _ => true,
        };
        let matches = fits && capture(rest, after, found);
        found.extend(matches.then_some((name, value)));
        matches
    })
}

impl Language {
    /// One of the core's sentences in this language, if a locale file has it.
    pub fn message(&self, english: &str) -> Option<String> {
        self.sentence(english, DEEPEST_CAUSE)
    }

    pub fn translate_in_place(&self, message: &mut String) {
        if let Some(translation) = self.message(message) {
            *message = translation;
        }
    }

    fn sentence(&self, english: &str, depth: usize) -> Option<String> {
        if english.len() > LONGEST_MESSAGE {
            return None;
        }
        let whole = self.text(&[MESSAGES, english].concat(), None);
        if let Some(text) = whole.or_else(|| self.text(english, None)) {
            return Some(text.into());
        }
        let depth = depth.checked_sub(1)?;
        let mut patterns = self.files.iter().flat_map(|file| &file.patterns);
        patterns.find_map(|pattern| self.by_pattern(&pattern.key, english, depth))
    }

    fn by_pattern(&self, key: &str, english: &str, depth: usize) -> Option<String> {
        let phrases: Vec<_> = Phrase::split(key.strip_prefix(MESSAGES)?).collect();
        let mut found = Vec::new();
        if !capture(&phrases, english, &mut found) {
            return None;
        }
        let value = |name: &str| Some(found.iter().find(|(its, _)| *its == name)?.1);
        let count = value("count").and_then(|count| count.parse().ok());
        let mut filled = String::new();
        for phrase in Phrase::split(self.text(key, count)?) {
            let name = match phrase {
                Phrase::Placeholder(name) => name,
                Phrase::Words(words) => {
                    filled += words;
                    continue;
                }
            };
            // Any other placeholder holds someone's own words, such as a product's name.
            let value = value(name)?;
            filled += &match name {
                "what" => self.sentence(value, depth)?,
                "cause" | "label" => self.sentence(value, depth).unwrap_or(value.into()),
                "count" => value.replace('.', &self.decimal_mark.to_string()),
                _ => value.into(),
            };
        }
        Some(filled)
    }
}
