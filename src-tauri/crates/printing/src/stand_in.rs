//! Keeps a template's values from being read as markup.
//!
//! A value is escaped without knowing where it will land, and neither RPML nor ZPL has an escape
//! that works everywhere. So each character that means something is swapped for a stand-in from
//! the last private-use plane, and swapped back once the markup has been read.

use std::borrow::Cow;

const BASE: u32 = 0x10_0000;

/// Swaps each character for which `meaning` gives one for the stand-in of that one. Stand-ins
/// that the value already holds become U+FFFD, so that it cannot forge any.
pub(crate) fn protect(value: &str, meaning: impl Fn(char) -> Option<char>) -> Cow<'_, str> {
    let swap = |c: char| match meaning(c) {
        Some(meant) => char::from_u32(BASE + u32::from(meant)).unwrap_or('\u{fffd}'),
        None if original(c).is_some() => '\u{fffd}',
        None => c,
    };
    if value.chars().all(|c| swap(c) == c) {
        return Cow::Borrowed(value);
    }
    Cow::Owned(value.replace("\r\n", "\n").chars().map(swap).collect())
}

/// The character that `c` stands in for.
pub(crate) fn original(c: char) -> Option<char> {
    let code = u32::from(c).checked_sub(BASE)?;
    Some(char::from_u32(code).unwrap_or('\u{fffd}'))
}

pub(crate) fn restore(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.chars().map(|c| original(c).unwrap_or(c)).collect())
}
