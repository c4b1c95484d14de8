//! Strings, numbers, attributes and lists, read as the JavaScript reference reads them.

use std::borrow::Cow;

use crate::stand_in::restore;

const QUOTES: [char; 2] = ['"', '\''];

/// JavaScript's whitespace.
pub(super) fn is_space(c: char) -> bool {
    (c.is_whitespace() && c != '\u{85}') || c == '\u{feff}'
}

pub(super) fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return Cow::Borrowed(raw);
    }
    let mut chars = raw.chars().peekable();
    let mut text = String::with_capacity(raw.len());
    while let Some(c) = chars.next() {
        let escaped = if c == '\\' {
            chars.next_if(|&next| next != '\n')
        } else {
            None
        };
        text.push(escaped.unwrap_or(c));
    }
    Cow::Owned(text)
}

/// Trims, drops a quote from each end, and brings escaped values back.
pub(super) fn unquote(text: &str) -> Cow<'_, str> {
    let bare = QUOTES
        .iter()
        .fold(text.trim_matches(is_space), |text, &quote| {
            let text = text.strip_prefix(quote).unwrap_or(text);
            text.strip_suffix(quote).unwrap_or(text)
        });
    restore(bare)
}

pub(super) fn string(raw: &str) -> Cow<'_, str> {
    match unescape(raw) {
        Cow::Borrowed(text) => unquote(text),
        Cow::Owned(text) => Cow::Owned(unquote(&text).into_owned()),
    }
}

/// JavaScript's `Number()`, with `None` for NaN and the infinities.
pub(super) fn number(raw: &str) -> Option<f64> {
    let text = unescape(raw);
    let text = text.trim_matches(is_space);
    let radix = match text.as_bytes() {
        [] => return Some(0.0),
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return text.parse().ok().filter(|number: &f64| number.is_finite()),
    };
    u32::from_str_radix(&text[2..], radix).ok().map(f64::from)
}

pub(super) fn keyword<T: Copy>(raw: &str, options: &[(&str, T)]) -> Option<T> {
    let word = unescape(raw);
    options
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(&word))
        .map(|&(_, value)| value)
}

/// A tag's `key=value` pairs in order, with the values still escaped.
pub(super) struct Attributes<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Attributes<'a> {
    pub(super) fn new(body: &'a str) -> Self {
        let in_key = |c: char| c != '=' && !is_space(c);
        let mut pairs = Vec::new();
        let mut lists = ListEnds::default();
        let mut rest = body.trim_start_matches(|c| !in_key(c));
        while !rest.is_empty() {
            let key;
            (key, rest) = split_while(rest, in_key);
            if let Some(after) = rest.trim_start_matches(is_space).strip_prefix('=') {
                let after = after.trim_start_matches(is_space);
                if let Some((value, after)) = attribute_value(key, after, &mut lists) {
                    pairs.push((key, value));
                    rest = after;
                }
            }
            rest = rest.trim_start_matches(|c| !in_key(c));
        }
        Self(pairs)
    }

    /// Every value of `name`, whose words are written with `-`. Any punctuation joins them.
    pub(super) fn all(&self, name: &'static str) -> impl DoubleEndedIterator<Item = &'a str> {
        let is_name = move |key: &str| match name.split_once('-') {
            None => key.eq_ignore_ascii_case(name),
            Some((first, second)) => {
                let (head, tail) = split_while(key, |c| c.is_ascii_alphanumeric());
                let tail = tail.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
                head.eq_ignore_ascii_case(first) && tail.eq_ignore_ascii_case(second)
            }
        };
        self.0
            .iter()
            .filter(move |(key, _)| is_name(key))
            .map(|&(_, value)| value)
    }

    pub(super) fn string(&self, name: &'static str) -> Option<String> {
        self.all(name)
            .next_back()
            .map(|raw| string(raw).into_owned())
    }

    /// Fractions truncate, and negatives are 0.
    pub(super) fn count(&self, name: &'static str) -> Option<usize> {
        self.all(name)
            .next_back()
            .and_then(number)
            .map(|number| number as usize)
    }

    /// The last valid one. An empty value counts as valid and means `empty`.
    pub(super) fn keyword<T: Copy>(
        &self,
        name: &'static str,
        options: &[(&str, T)],
        empty: Option<T>,
    ) -> Option<T> {
        let read = |raw: &str| {
            if raw.is_empty() {
                empty
            } else {
                keyword(raw, options)
            }
        };
        self.all(name).rev().find_map(read)
    }
}

fn split_while(text: &str, accept: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(accept).len())
}

/// Remembers a line on which no list closes, so that it is not searched again for each `[`.
#[derive(Default)]
struct ListEnds {
    /// The length of what follows that line.
    none_until: Option<usize>,
}

impl ListEnds {
    fn find(&mut self, text: &str) -> Option<usize> {
        if self.none_until.is_some_and(|after| text.len() >= after) {
            return None;
        }
        let line = text.split_once('\n').map_or(text, |(line, _)| line);
        let mut ends = line.rmatch_indices(']').map(|(at, _)| at);
        let end = ends.find(|&at| !line[..at].ends_with('\\'));
        self.none_until = Some(text.len() - line.len());
        end
    }
}

/// The value at the start of `text`, and what follows it.
fn attribute_value<'a>(
    key: &str,
    text: &'a str,
    lists: &mut ListEnds,
) -> Option<(&'a str, &'a str)> {
    let first = text.chars().next()?;
    let end = match first {
        '[' => lists.find(&text[1..])?,
        '"' | '\'' => {
            let inner = &text[1..];
            let mut stops = inner.match_indices([first, '\n']);
            let (at, stop) =
                stops.find(|&(at, stop)| stop == "\n" || !inner[..at].ends_with('\\'))?;
            (stop != "\n").then_some(at)?
        }
        // The reference would cut `data=12AB` down to `12`, and print the wrong barcode.
        _ if key.eq_ignore_ascii_case("data") || key.eq_ignore_ascii_case("src") => {
            return Some(split_while(text, |c| !is_space(c)));
        }
        '0'..='9' => return Some(split_while(text, |c| c.is_ascii_digit())),
        _ if is_word(first) || first == '-' => {
            return Some(split_while(text, |c| is_word(c) || c == '-'));
        }
        _ => return None,
    };
    Some((&text[1..=end], &text[end + 2..]))
}

/// The items of an unescaped list, with their quotes.
pub(super) fn items(list: &str) -> Vec<&str> {
    let ends_item = |rest: &str| {
        matches!(
            rest.trim_start_matches(is_space).chars().next(),
            None | Some(',')
        )
    };
    let is_bare = |c: char| !QUOTES.contains(&c) && c != ',' && !is_space(c);
    let mut items = Vec::new();
    let mut quotes_can_close = true;
    let mut rest = list;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        if is_bare(first) {
            length = split_while(rest, is_bare).0.len();
            if ends_item(&rest[length..]) {
                items.push(&rest[..length]);
            }
        } else if QUOTES.contains(&first) && quotes_can_close {
            let mut ends = rest.match_indices(QUOTES).skip(1).map(|(at, _)| at + 1);
            match ends.find(|&end| ends_item(&rest[end..])) {
                Some(end) => {
                    length = end;
                    items.push(&rest[..end]);
                }
                None => quotes_can_close = false,
            }
        }
        rest = &rest[length..];
    }
    items
}
