//! Filters that edit text.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Call, Filter};
use crate::error::Result;
use crate::limits;
use crate::runtime::sequence::Sequence;
use crate::runtime::value::Value;

pub(super) const FILTERS: &[Filter] = &[
    Filter::editing("append", 1..=1, |call| {
        Ok([call.text(), call.argument_text(0)].concat().into())
    }),
    Filter::editing("prepend", 1..=1, |call| {
        Ok([call.argument_text(0), call.text()].concat().into())
    }),
    Filter::editing("capitalize", 0..=0, capitalize),
    Filter::editing("remove", 1..=1, replace),
    Filter::editing("remove_first", 1..=1, replace_first),
    Filter::editing("remove_last", 1..=1, replace_last),
    Filter::editing("replace", 1..=2, replace),
    Filter::editing("replace_first", 1..=2, replace_first),
    Filter::editing("replace_last", 2..=2, replace_last),
    Filter::editing("split", 1..=1, split),
    Filter::editing("squish", 0..=0, |call| {
        Ok(words(&call.text()).collect::<Vec<_>>().join(" ").into())
    }),
    Filter::editing("strip_newlines", 0..=0, |call| {
        Ok(call.text().replace("\r\n", "").replace('\n', "").into())
    }),
    Filter::editing("join", 0..=1, join),
    // These cut by position, which would break a tag or an entity, so they give plain text.
    Filter::new("slice", 1..=2, slice),
    Filter::new("truncate", 0..=2, truncate),
    Filter::new("truncatewords", 0..=2, truncate_words),
    Filter::new("parameterize", 0..=0, parameterize).with_keywords(),
    Filter::new("handleize", 0..=0, handleize),
    Filter::new("handle", 0..=0, handleize),
];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

fn capitalize(call: &Call) -> Result<Value> {
    let text = call.text();
    let mut chars = text.chars();
    let first: String = chars
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .collect();
    Ok((first + &chars.as_str().to_lowercase()).into())
}

fn replace(call: &Call) -> Result<Value> {
    let (text, old, new) = (call.text(), call.argument_text(0), call.argument_text(1));
    limits::check_size(text.matches(&*old).count().saturating_mul(new.len()))?;
    Ok(text.replace(&*old, &new).into())
}

fn replace_first(call: &Call) -> Result<Value> {
    Ok(call
        .text()
        .replacen(&*call.argument_text(0), &call.argument_text(1), 1)
        .into())
}

fn replace_last(call: &Call) -> Result<Value> {
    let text = call.text();
    Ok(match text.rsplit_once(&*call.argument_text(0)) {
        Some((before, after)) => [before, &call.argument_text(1), after].concat().into(),
        None => text.as_ref().into(),
    })
}

fn split(call: &Call) -> Result<Value> {
    let (text, separator) = (call.text(), call.argument_text(0));
    let parts: Box<dyn Iterator<Item = &str>> = match &*separator {
        " " => Box::new(words(&text)),
        "" => Box::new(text.split_inclusive(|_| true)),
        separator => Box::new(text.split(separator)),
    };
    let mut parts: Vec<_> = parts
        .take(limits::VALUE_BYTES / size_of::<Value>() + 1)
        .collect();
    limits::check_size(parts.len() * size_of::<Value>())?;
    while parts.pop_if(|part| part.is_empty()).is_some() {}

    Ok(parts.into_iter().map(Value::from).collect())
}

fn join(call: &Call) -> Result<Value> {
    let separator = if call.arguments.is_empty() {
        " ".into()
    } else {
        call.argument_text(0)
    };
    let items = call.items()?;
    limits::check_size(items.len().saturating_mul(separator.len()))?;
    Ok(items
        .iter()
        .map(|item| call.read(item))
        .collect::<Vec<_>>()
        .join(&*separator)
        .into())
}

fn slice(call: &Call) -> Result<Value> {
    let offset = call.argument(0).integer()?;
    let length = if call.argument(1).is_truthy() {
        call.argument(1).integer()?
    } else {
        1
    };
    let text = if call.input.is_list() {
        None
    } else {
        Some(call.text())
    };
    let start = match (usize::try_from(offset), &text) {
        (Ok(start), _) => Some(start),
        (Err(_), Some(text)) => text.chars().count().checked_add_signed(offset as isize),
        (Err(_), None) => Sequence::whole(call.input, call.session())?
            .len()
            .checked_add_signed(offset as isize),
    };
    let (start, length) = start.zip(usize::try_from(length).ok()).unwrap_or((0, 0));
    Ok(match text {
        Some(text) => text
            .chars()
            .skip(start)
            .take(length)
            .collect::<String>()
            .into(),
        None => Value::list(
            Sequence::of(call.input, start, Some(length), call.session())?
                .to_vec(call.session())?,
        ),
    })
}

/// The length to keep and the ending that marks a cut.
fn cut<'a>(call: &Call<'a>, default_length: i64) -> Result<(usize, Cow<'a, str>)> {
    let length = call
        .arguments
        .first()
        .map_or(Ok(default_length), Value::integer)?;
    Ok((
        usize::try_from(length).unwrap_or(0),
        call.arguments.get(1).map_or("...".into(), Value::text),
    ))
}

fn truncate(call: &Call) -> Result<Value> {
    let (length, ending) = cut(call, 50)?;
    let text = call.text();
    if text.chars().nth(length).is_none() {
        return Ok(call.input.clone());
    }
    let kept = length.saturating_sub(ending.chars().count());
    Ok(text
        .chars()
        .take(kept)
        .chain(ending.chars())
        .collect::<String>()
        .into())
}

fn truncate_words(call: &Call) -> Result<Value> {
    let (count, ending) = cut(call, 15)?;
    let text = call.text();
    let mut words = words(&text);
    let kept: Vec<_> = words.by_ref().take(count.max(1)).collect();
    Ok(match words.next() {
        Some(_) => (kept.join(" ") + &ending).into(),
        None => call.input.clone(),
    })
}

fn parameterize(call: &Call) -> Result<Value> {
    let separator = call.keyword("separator").map_or("-".into(), Value::text);
    let text = call.text().to_lowercase();
    let parts: Vec<_> = text
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|part| !part.is_empty())
        .collect();
    limits::check_size(parts.len().saturating_mul(separator.len()))?;
    Ok(parts.join(&separator).into())
}

/// Unlike `parameterize`, it joins what an apostrophe parts, and drops accents from Latin letters.
fn handleize(call: &Call) -> Result<Value> {
    let lower = call.text().to_lowercase();
    let mut plain = String::new();
    for letter in lower.nfd().filter(|letter| !"'\"’".contains(*letter)) {
        if !(is_combining_mark(letter) && plain.ends_with(|last: char| last.is_ascii())) {
            plain.push(letter);
        }
    }
    let plain: String = plain.nfc().collect();
    let is_gap = |c: char| !c.is_alphanumeric() && !is_combining_mark(c) && c != '_';
    let words: Vec<_> = plain
        .split(is_gap)
        .filter(|word| !word.is_empty())
        .collect();
    Ok(words.join("-").into())
}

/// Liquid's whitespace, which takes in the vertical tab.
pub fn is_space(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\x0b'
}
