//! Cuts RPML into tags and plain lines, and drops its comments.

use super::value::{is_space, is_word};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Tag { name: &'a str, body: &'a str },
    Plain(&'a str),
}

/// Yields each token with its offset. It takes linear time on any input.
pub(super) struct Scanner<'a> {
    source: &'a str,
    at: usize,
    /// The next character that is not whitespace.
    ink: usize,
    /// The last `}` of any kind, the last with no backslash before it, and the last after an even
    /// run of backslashes. Knowing these saves searching on behalf of tags that never close.
    last_brace: Option<usize>,
    last_bare_brace: Option<usize>,
    last_even_brace: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let last = |accept: fn(usize) -> bool| {
            let mut braces = source.rmatch_indices('}').map(|(at, _)| at);
            braces.find(|&at| accept(backslashes_before(source, at)))
        };
        Self {
            source,
            at: 0,
            ink: 0,
            last_brace: last(|_| true),
            last_bare_brace: last(|run| run == 0),
            last_even_brace: last(|run| run % 2 == 0),
        }
    }

    fn past(&self, from: usize, skipped: impl Fn(char) -> bool) -> usize {
        self.source.len() - self.source[from..].trim_start_matches(skipped).len()
    }

    /// The tag at `ink`, and where it ends.
    fn tag(&self) -> Option<(Token<'a>, usize)> {
        let source = self.source;
        let open = self.past(self.ink, |c| c == '\\');
        if (open - self.ink) % 2 == 1 || !source[open..].starts_with('{') {
            return None;
        }
        let name_start = self.past(open + 1, is_space);
        let name_end = self.past(name_start, is_word);
        if name_end == name_start {
            return None;
        }
        let start = self.past(name_end, is_space);
        let close = if self.last_bare_brace >= Some(start) {
            let mut braces = source[start..].match_indices('}').map(|(at, _)| start + at);
            braces.find(|&at| !source[..at].ends_with('\\'))?
        } else {
            self.last_even_brace.filter(|&at| at >= start)?
        };
        let body = source[start..close].trim_end_matches('\\');
        Some((
            Token::Tag {
                name: &source[name_start..name_end],
                body,
            },
            close + 1,
        ))
    }

    /// The end of the comment at `ink`.
    fn comment(&self) -> Option<usize> {
        let body = self.source[self.ink..].strip_prefix("{#")?;
        if self.last_brace < Some(self.ink) {
            return None;
        }
        let length = body.find('}').filter(|&length| length > 0)?;
        Some(self.ink + "{#".len() + length + 1)
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = (usize, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.at < self.source.len() {
            // Within one run of whitespace, what follows it has been tried already.
            if self.at == 0 || self.at > self.ink {
                self.ink = self.past(self.at, is_space);
                if let Some((tag, end)) = self.tag() {
                    self.at = end;
                    return Some((self.ink, tag));
                }
                if let Some(end) = self.comment() {
                    self.at = end;
                    continue;
                }
            }
            let start = self.at;
            self.at = self.past(start, |c| c != '\n');
            if self.at > start {
                let line = self.source[start..self.at].trim_matches(is_space);
                return Some((start, Token::Plain(line)));
            }
            self.at += 1;
        }
        None
    }
}

fn backslashes_before(source: &str, at: usize) -> usize {
    at - source[..at].trim_end_matches('\\').len()
}
