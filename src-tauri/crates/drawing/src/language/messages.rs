//! Translating what the core says.
//!
//! A [`Message`] is looked up by its key. English that was stored, as in the journal and the queues,
//! has lost its key, and is matched against the keys under `messages`.

use std::cmp::Reverse;

use rust_decimal::Decimal;
use tillwright_refusal::{Message, Phrase, Value};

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

    fn phrases(&self) -> impl Iterator<Item = Phrase<'_>> {
        Phrase::split(&self.key[MESSAGES.len()..])
    }

    /// The message's values under this pattern's names, if it is the message's key but for those names.
    fn values_of(&self, message: &Message) -> Option<Values<'_>> {
        let words = |phrase| match phrase {
            Phrase::Words(words) => Some(words),
            Phrase::Placeholder(_) => None,
        };
        let is_its_key = self
            .phrases()
            .map(words)
            .eq(Phrase::split(message.key).map(words));
        let values = message.values.iter().map(|(_, value)| value.clone());
        let values: Values =
            is_its_key.then(|| Phrase::placeholders(&self.key).zip(values).collect())?;
        let all_fit = (values.iter()).all(|(name, value)| fits(name, &value.to_string()));
        all_fit.then_some(values)
    }

    /// Whether this is `key` with some of its placeholders filled in.
    fn is_within(&self, key: &str) -> bool {
        let phrases = Vec::from_iter(Phrase::split(key));
        capture(&phrases, &self.key[MESSAGES.len()..], &mut Vec::new())
    }

    fn values_in<'a>(&'a self, english: &'a str) -> Option<Values<'a>> {
        let (phrases, mut found) = (Vec::from_iter(self.phrases()), Vec::new());
        capture(&phrases, english, &mut found).then_some(found)
    }
}

type Values<'a> = Vec<(&'a str, Value)>;

/// Some placeholders take only one kind of text.
fn fits(name: &str, value: &str) -> bool {
    match name {
        "count" => Decimal::from_str_exact(value).is_ok(),
        "number" => value.contains(|c: char| c.is_ascii_digit()) && !value.contains(' '),
        _ => true,
    }
}

/// Finds the text that stands in each placeholder, if `sentence` fits.
fn capture<'a>(phrases: &[Phrase<'a>], sentence: &'a str, found: &mut Values<'a>) -> bool {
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
        let matches = fits(name, value) && capture(rest, after, found);
        found.extend(matches.then(|| (name, Value::Text(value.into()))));
        matches
    })
}

impl Language {
    /// The message in this language, if a locale file has it.
    pub(crate) fn translate(&self, message: &Message) -> Option<String> {
        self.by_key(message, DEEPEST_CAUSE)
    }

    /// The message in this language, or else in English.
    pub fn say(&self, message: impl Into<Message>) -> String {
        let message = message.into();
        self.translate(&message)
            .unwrap_or_else(|| message.to_string())
    }

    /// Finished English in this language, if a locale file has a key that it fits.
    pub(crate) fn translate_english(&self, english: &str) -> Option<String> {
        self.by_words(english, DEEPEST_CAUSE)
    }

    fn exact(&self, english: &str) -> Option<String> {
        let text = self.text(&[MESSAGES, english].concat(), None);
        text.or_else(|| self.text(english, None)).map(Into::into)
    }

    fn by_key(&self, message: &Message, depth: usize) -> Option<String> {
        let english = message.to_string();
        let by_key = || {
            let depth = depth.checked_sub(1)?;
            self.files.iter().find_map(|file| {
                file.patterns.iter().find_map(|pattern| {
                    // A store's key, or a narrower one, can mean this sentence without being its key.
                    let may_match = file.is_the_stores || pattern.is_within(message.key);
                    let may_match = may_match && english.len() <= LONGEST_MESSAGE;
                    let matched = || may_match.then(|| pattern.values_in(&english)).flatten();
                    self.fill(
                        pattern,
                        &pattern.values_of(message).or_else(matched)?,
                        depth,
                    )
                })
            })
        };
        (self.exact(&english).or_else(by_key)).or_else(|| self.by_words(&english, depth))
    }

    fn by_words(&self, english: &str, depth: usize) -> Option<String> {
        if english.len() > LONGEST_MESSAGE {
            return None;
        }
        self.exact(english).or_else(|| {
            let depth = depth.checked_sub(1)?;
            let mut patterns = self.files.iter().flat_map(|file| &file.patterns);
            patterns.find_map(|pattern| self.fill(pattern, &pattern.values_in(english)?, depth))
        })
    }

    fn fill(&self, pattern: &Pattern, values: &Values, depth: usize) -> Option<String> {
        let value = |name: &str| Some(&values.iter().find(|(its, _)| *its == name)?.1);
        let count = value("count").and_then(|count| count.to_string().parse().ok());
        let translated = |value: &Value| match value {
            Value::Message(inner) => self.by_key(inner, depth),
            Value::Text(text) => self.by_words(text, depth),
        };
        Phrase::fill(self.text(&pattern.key, count)?, |name| {
            let value = value(name)?;
            Some(match name {
                "what" => translated(value)?,
                "cause" | "label" => translated(value).unwrap_or_else(|| value.to_string()),
                "count" => value
                    .to_string()
                    .replace('.', &self.decimal_mark.to_string()),
                // Any other placeholder holds someone's own words, such as a product's name.
                _ => value.to_string(),
            })
        })
    }
}
