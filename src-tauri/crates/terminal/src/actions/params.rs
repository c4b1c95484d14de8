//! Parameters written as one string: `product_code=SKU123;quantity={{ record.count }}`.
//!
//! The separators are found before the Liquid runs, so nothing that it prints can start a
//! parameter. They are marked rather than cut at, so that an `if` may span several parameters.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Fields;
use uuid::Uuid;

use super::action::{Action, Kind};

const MAX_SOURCE_BYTES: usize = 256 << 10;
const MARKED: [char; 4] = [';', '&', '\n', '='];

pub(crate) fn parse(
    source: &str,
    action: &Action,
    render: impl FnOnce(&str) -> Result<String>,
) -> Result<Fields> {
    if source.len() > MAX_SOURCE_BYTES {
        refuse!(
            LimitReached,
            "Parameters written as one string hold at most 256 KiB."
        );
    }
    // Random, so that no record can hold it.
    let marker = format!("\u{1}{}\u{2}", Uuid::new_v4().as_u128());
    let marked = mark(source, &marker);
    let has_liquid = source.contains("{{") || source.contains("{%");
    let rendered = if has_liquid { render(&marked)? } else { marked };

    let mut params: Vec<(String, String)> = Vec::new();
    for piece in pieces(&rendered, &marker) {
        let last = params.last().and_then(|(name, _)| action.param(name));
        let in_url = last.is_some_and(|param| param.kind == Kind::Url);
        let start = piece
            .name_and_value()
            .filter(|(name, _)| !in_url || action.param(name).is_some());
        match (start, params.last_mut()) {
            (Some((name, value)), _) => params.push((name.into(), value.into())),
            _ if piece.text.trim().is_empty() => {}
            // "Salt & Pepper" written out: what is no `name=` belongs to the value before it.
            (None, Some((_, value))) => value.extend([piece.separator, &piece.text]),
            (None, None) => {
                let text = excerpt(piece.text.trim());
                refuse!(
                    InvalidParam,
                    "“%{text}” is not a parameter. Write name=value."
                );
            }
        }
    }
    Ok(params
        .into_iter()
        .map(|(name, value)| (name, value.trim().into()))
        .collect())
}

/// Wraps in `marker` each separator and `=` that stands outside Liquid's delimiters.
fn mark(source: &str, marker: &str) -> String {
    let mut marked = String::with_capacity(source.len());
    let mut closer = None;
    for (at, letter) in source.char_indices() {
        match closer {
            Some(end) if source[at..].starts_with(end) => closer = None,
            None if source[at..].starts_with("{{") => closer = Some("}}"),
            None if source[at..].starts_with("{%") => closer = Some("%}"),
            None if MARKED.contains(&letter) => {
                marked.extend([marker, &source[at..=at], marker]);
                continue;
            }
            _ => {}
        }
        marked.push(letter);
    }
    marked
}

/// What stands between two separators.
#[derive(Default)]
struct Piece<'a> {
    separator: &'a str,
    text: String,
    /// Where the author's first `=` is.
    equals: Option<usize>,
}

impl Piece<'_> {
    fn name_and_value(&self) -> Option<(&str, &str)> {
        let (name, value) = self.text.split_at(self.equals?);
        let name = name.trim();
        let is_name = name
            .chars()
            .all(|letter| letter.is_alphanumeric() || "_.-".contains(letter));
        (is_name && !name.is_empty()).then(|| (name, &value[1..]))
    }
}

fn pieces<'a>(rendered: &'a str, marker: &str) -> Vec<Piece<'a>> {
    let (mut pieces, mut piece) = (Vec::new(), Piece::default());
    // Text and marked characters take turns.
    for (place, part) in rendered.split(marker).enumerate() {
        match (place % 2, part) {
            (0, text) => piece.text.push_str(text),
            (_, "=") => {
                piece.equals.get_or_insert(piece.text.len());
                piece.text.push('=');
            }
            (_, separator) => {
                pieces.push(std::mem::replace(
                    &mut piece,
                    Piece {
                        separator,
                        ..Piece::default()
                    },
                ));
            }
        }
    }
    pieces.push(piece);
    pieces
}
