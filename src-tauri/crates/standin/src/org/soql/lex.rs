//! Splits a query into tokens.

use super::malformed;
use crate::org::error::Result;

const LONGEST_QUERY: usize = 100_000;
const LONGEST_STRING: usize = 4000;
const SYMBOLS: [&str; 10] = ["!=", "<>", "<=", ">=", "=", "<", ">", "(", ")", ","];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'q> {
    /// A keyword, a dotted name or a date literal such as `LAST_N_DAYS:7`.
    Word(&'q str),
    /// A number, date or datetime.
    Figure(&'q str),
    /// What stands between the quotes, escapes and all.
    Quoted(&'q str),
    Symbol(&'q str),
}

impl<'q> Token<'q> {
    pub fn text(self) -> &'q str {
        let (Self::Word(text) | Self::Figure(text) | Self::Quoted(text) | Self::Symbol(text)) =
            self;
        text
    }
}

pub fn tokens(query: &str) -> Result<Vec<Token<'_>>> {
    if query.chars().count() > LONGEST_QUERY {
        return Err(malformed(
            "SOQL statements cannot be longer than 100000 characters",
        ));
    }
    let mut tokens = Vec::new();
    let mut rest = query.trim_start();
    while let Some(first) = rest.chars().next() {
        let run = |extra: &str| {
            let end = rest.find(|c: char| !c.is_ascii_alphanumeric() && !extra.contains(c));
            &rest[..end.unwrap_or(rest.len())]
        };
        let (token, quotes) = match first {
            '\'' => (Token::Quoted(quoted(&rest[1..])?), 2),
            'a'..='z' | 'A'..='Z' => (Token::Word(run("_.:")), 0),
            '0'..='9' | '-' | '+' => (Token::Figure(run("+-.:")), 0),
            _ => match SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
                Some(symbol) => (Token::Symbol(symbol), 0),
                None => return Err(malformed(format!("unexpected token: '{first}'"))),
            },
        };
        tokens.push(token);
        rest = rest[token.text().len() + quotes..].trim_start();
    }
    Ok(tokens)
}

fn quoted(rest: &str) -> Result<&str> {
    let mut escaped = false;
    for (at, c) in rest.char_indices() {
        match c {
            '\n' | '\r' => break,
            '\'' if !escaped => return Ok(&rest[..at]),
            _ => escaped = c == '\\' && !escaped,
        }
    }
    Err(malformed("a string has no closing quote on its line"))
}

/// The characters of a quoted string, each with whether it was escaped.
pub fn unescape(raw: &str, in_like: bool) -> Result<Vec<(char, bool)>> {
    let mut chars = raw.chars();
    let mut plain = Vec::new();
    while let Some(c) = chars.next() {
        if c != '\\' {
            plain.push((c, false));
            continue;
        }
        let escaped = match chars.next() {
            Some(c @ ('\'' | '"' | '\\')) => Some(c),
            Some(c @ ('_' | '%')) if in_like => Some(c),
            Some('n' | 'N') => Some('\n'),
            Some('r' | 'R') => Some('\r'),
            Some('t' | 'T') => Some('\t'),
            Some('b' | 'B') => Some('\u{8}'),
            Some('f' | 'F') => Some('\u{c}'),
            Some('u') => (0..4)
                .try_fold(0, |code, _| Some(code * 16 + chars.next()?.to_digit(16)?))
                .and_then(char::from_u32),
            _ => None,
        };
        let invalid = || malformed(format!("Invalid string literal '{raw}': illegal escape"));
        plain.push((escaped.ok_or_else(invalid)?, true));
    }
    if plain.len() > LONGEST_STRING {
        return Err(malformed("A string cannot be longer than 4000 characters"));
    }
    Ok(plain)
}
