//! Splits a source into text, outputs and tags.

use crate::error::{Fault, Result};
use crate::filters::is_space;

/// Whose `{# … }` comments a source may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comments {
    Liquid,
    /// The output's language has `{# … }` too, and those are left to it.
    SharedWithOutput,
}

#[derive(Clone, Copy)]
pub enum Token<'s> {
    Text(&'s str),
    Output(&'s str),
    Tag { name: &'s str, arguments: &'s str },
}

pub struct Lexer<'s> {
    rest: &'s str,
    /// The line on which `rest` starts.
    line: usize,
    /// `None` inside a `liquid` tag, where each line is a tag and nothing is text.
    comments: Option<Comments>,
    trim_next: bool,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s str, comments: Comments) -> Self {
        Self {
            rest: source,
            line: 1,
            comments: Some(comments),
            trim_next: false,
        }
    }

    pub fn of_lines(lines: &'s str, line: usize) -> Self {
        Self {
            rest: lines,
            line,
            comments: None,
            trim_next: false,
        }
    }

    /// The next token and the line on which it starts.
    pub fn next(&mut self) -> Result<Option<(Token<'s>, usize)>> {
        while !self.rest.is_empty() {
            let line = self.line;
            let token = match self.comments {
                Some(comments) => self.delimited(comments).map_err(|fault| fault.at(line))?,
                None => self.whole_line(),
            };
            if let Some(token) = token {
                return Ok(Some((token, line)));
            }
        }
        Ok(None)
    }

    /// Everything up to the tag named `end`, unparsed.
    pub fn verbatim(&mut self, end: &str) -> Option<&'s str> {
        let (start, _) = find_tag(self.rest, end)?;
        let length = self.rest[start..].find("%}")?;
        let text = self.take(start);
        self.trim_next = self.take(length + 2).ends_with("-%}");
        Some(text)
    }

    fn take(&mut self, length: usize) -> &'s str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.bytes().filter(|byte| *byte == b'\n').count();
        taken
    }

    fn whole_line(&mut self) -> Option<Token<'s>> {
        let line = self
            .take(self.rest.find('\n').map_or(self.rest.len(), |end| end + 1))
            .trim();
        (!line.is_empty()).then(|| tag(line))
    }

    fn delimited(&mut self, comments: Comments) -> Result<Option<Token<'s>>> {
        if self.rest.starts_with("{{") {
            return self.enclosed("}}").map(|inner| Some(Token::Output(inner)));
        }
        if self.rest.starts_with("{%") {
            return self.enclosed("%}").map(|inner| Some(tag(inner)));
        }
        if let Some(length) = comment_length(self.rest, comments) {
            self.trim_next = self.take(length).ends_with("-#}");
            return Ok(None);
        }
        Ok(self.text(comments))
    }

    fn enclosed(&mut self, close: &str) -> Result<&'s str> {
        let open = &self.rest[..2];
        let length = self.rest[2..].find(close);
        let length =
            length.ok_or_else(|| Fault::syntax(format!("'{open}' has no closing '{close}'")))?;
        let inner = &self.take(length + 4)[2..length + 2];
        self.trim_next = inner.ends_with('-');
        let inner = inner.strip_prefix('-').unwrap_or(inner);
        Ok(inner.strip_suffix('-').unwrap_or(inner))
    }

    fn text(&mut self, comments: Comments) -> Option<Token<'s>> {
        let opens = |at: &usize| {
            let from = &self.rest[*at..];
            from.starts_with("{{")
                || from.starts_with("{%")
                || comment_length(from, comments).is_some()
        };
        let length = self.rest.match_indices('{').map(|(at, _)| at).find(opens);
        let mut text = self.take(length.unwrap_or(self.rest.len()));
        if std::mem::take(&mut self.trim_next) {
            text = text.trim_start_matches(is_space);
        }
        if self.rest.as_bytes().get(2) == Some(&b'-') {
            text = text.trim_end_matches(is_space);
        }
        (!text.is_empty()).then_some(Token::Text(text))
    }
}

fn tag(inner: &str) -> Token<'_> {
    let inner = inner.trim_start();
    let length = match inner.starts_with('#') {
        true => 1,
        false => inner
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(inner.len()),
    };
    let (name, arguments) = inner.split_at(length);
    Token::Tag { name, arguments }
}

/// Where the first tag called `name` starts, and what follows its name.
pub fn find_tag<'s>(text: &'s str, name: &str) -> Option<(usize, &'s str)> {
    text.match_indices("{%").find_map(|(at, _)| {
        let inner = &text[at + 2..];
        match tag(inner.strip_prefix('-').unwrap_or(inner)) {
            Token::Tag {
                name: found,
                arguments,
            } if found == name => Some((at, arguments)),
            _ => None,
        }
    })
}

/// The length of the `{# … #}` that `text` starts with, if it does.
fn comment_length(text: &str, comments: Comments) -> Option<usize> {
    let body = text.strip_prefix("{#")?;
    // Stopping at the next opening keeps a stray `{#`, as in CSS, from swallowing the page.
    let body = &body[..body.find("{#").unwrap_or(body.len())];
    let body = &body[..body.find("#}")?];
    let mut depth = 0_usize;
    let closed_earlier = comments == Comments::SharedWithOutput
        && body.bytes().any(|byte| {
            let closes = byte == b'}' && depth == 0;
            depth = (depth + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
            closes
        });
    (!closed_earlier).then_some(body.len() + 4)
}
