//! Text on its way to paper: what is printable, and how many cells it takes.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

/// More than any script puts on one letter. Marks take no cells, so no other limit sees them.
const MAX_MARKS: usize = 8;

/// Composes accents, drops invisible marks and turns control characters into `?`.
/// Line breaks and blanks stay, since wrapping needs them.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return Cow::Borrowed(text);
    }
    let cleaned = text.nfc().filter_map(|c| match c {
        '\n' | '\u{2028}' | '\u{2029}' => Some('\n'),
        c if is_blank(c) => Some(c),
        c if c.is_control() => Some('?'),
        // Thin and figure spaces group digits in many locales, and no code page has them.
        '\u{2007}' | '\u{2009}' | '\u{202f}' => Some('\u{a0}'),
        '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' => None,
        // A direction override in a name would reorder the amount beside it.
        '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' => None,
        c => Some(c),
    });
    let mut marks = 0;
    let is_within_limit = |&c: &char| {
        marks = if char_cells(c) == 0 { marks + 1 } else { 0 };
        marks <= MAX_MARKS
    };
    Cow::Owned(cleaned.filter(is_within_limit).collect())
}

/// The characters at which a line may wrap.
pub(crate) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\x0b' | '\x0c')
}

pub(crate) fn char_cells(c: char) -> usize {
    c.width().unwrap_or(1)
}

pub(crate) fn cells(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.chars().map(char_cells).sum()
    }
}

/// Splits after at most `limit` cells, though never before the first letter or a combining mark.
pub(crate) fn split_at_cells(text: &str, limit: usize) -> (&str, &str) {
    let mut used = 0;
    for (at, c) in text.char_indices() {
        let width = char_cells(c);
        if width > 0 && used > 0 && used + width > limit {
            return text.split_at(at);
        }
        used += width;
    }
    (text, "")
}
