//! Tidying the text of a cell, and guarding it from a spreadsheet.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\t', '\r'];

/// `text` as a CSV cell that a spreadsheet will not run as a formula: behind an apostrophe if need
/// be. A plain negative number stays a number. Importing takes the apostrophe off again.
pub fn safe_cell(text: &str) -> Cow<'_, str> {
    let is_negative_number = text.strip_prefix('-').is_some_and(is_plain_number);
    if looks_like_formula(text) && !is_negative_number {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Undoes [`safe_cell`].
pub(crate) fn unguard(text: &str) -> &str {
    let guarded = text.strip_prefix('\'');
    guarded
        .filter(|rest| looks_like_formula(rest))
        .unwrap_or(text)
}

/// Apostrophes are looked past, so that text which already has one gets another and comes back whole.
fn looks_like_formula(text: &str) -> bool {
    let skipped = |c: char| c == '\'' || (c.is_whitespace() && !FORMULA_STARTS.contains(&c));
    text.trim_start_matches(skipped).starts_with(FORMULA_STARTS)
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits, with or without a decimal mark among them.
pub(crate) fn is_plain_number(text: &str) -> bool {
    text.splitn(2, ['.', ',']).all(is_digits)
}

/// Text for a receipt or a tile: composed accents, single spaces and nothing invisible.
pub(crate) fn one_line(text: &str) -> Cow<'_, str> {
    // Below the combining marks, a printable character needs no composing.
    let is_plain = |c| matches!(c, ' '..='~' | '\u{a1}'..='\u{2ff}');
    if text.chars().all(is_plain) && !text.contains("  ") {
        return text.trim().into();
    }
    let visible: String = without_colour_codes(text)
        .filter(|c| c.is_whitespace() || !(c.is_control() || matches!(c, '\u{feff}' | '\u{200b}')))
        .nfc()
        .collect();
    visible
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .into()
}

/// As [`one_line`], but line breaks stay.
pub(crate) fn lines(text: &str) -> String {
    let lines = text.split(['\r', '\n']).map(one_line);
    lines
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

/// Text copied from a terminal has `ESC [ … m` around it.
fn without_colour_codes(text: &str) -> impl Iterator<Item = char> {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next();
    let rest = pieces.map(|piece| {
        let code_end = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        code_end.strip_prefix('m').unwrap_or(piece)
    });
    first.into_iter().chain(rest).flat_map(str::chars)
}

/// Full-width digits and letters as ordinary ones.
pub(crate) fn narrow(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_wide = |c: char| ('！'..='～').contains(&c);
    if text.contains(is_wide) {
        text.nfkc().collect()
    } else {
        text
    }
}

/// Only the letters and digits, in lower case and without accents: how keywords are compared.
pub(crate) fn fold(text: &str) -> String {
    let letters = text.nfkd().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Whether `text` is like `4.00638E+12`.
pub(crate) fn is_exponent_form(text: &str) -> bool {
    text.split_once(['e', 'E']).is_some_and(|(digits, power)| {
        let power = power.strip_prefix(['+', '-']).unwrap_or(power);
        is_plain_number(digits) && is_digits(power) && power.len() <= 3
    })
}
