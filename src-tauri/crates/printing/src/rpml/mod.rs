//! RPML, StoreConnect's receipt markup: from source text to commands.

mod command;
mod scan;
mod value;

use std::borrow::Cow;

pub(crate) use command::{Command, Switch, Table, Width};

use crate::{Error, stand_in};

/// Room for a logo or two as `data:` URLs.
const MAX_SOURCE_BYTES: usize = 4 << 20;

/// Makes `value` plain text wherever it lands: a plain line, a tag's body, a table cell or an
/// attribute. Line breaks break the line, and tabs become spaces. Escape a value only once.
pub fn escape(value: &str) -> Cow<'_, str> {
    stand_in::protect(value, |c| match c {
        '\r' => Some('\n'),
        '\t' => Some(' '),
        '{' | '}' | '[' | ']' | '\\' | '"' | '\'' | ',' | '=' | '#' => Some(c),
        c => value::is_space(c).then_some(c),
    })
}

/// Hands each command to `visit` with the line on which it starts.
pub(crate) fn parse(
    source: &str,
    mut visit: impl FnMut(Command<'_>, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    if source.len() > MAX_SOURCE_BYTES {
        return Err(Error::TooLarge("its markup is over 4 MB"));
    }
    let unix;
    let source = if source.contains('\r') {
        unix = source.replace("\r\n", "\n").replace('\r', "\n");
        &unix
    } else {
        source
    };
    let (mut line, mut counted) = (1, 0);
    for (start, token) in scan::Scanner::new(source) {
        line += source[counted..start]
            .bytes()
            .filter(|&byte| byte == b'\n')
            .count();
        counted = start;
        if let Some(command) = Command::from_token(token) {
            visit(command, line)?;
        }
    }
    Ok(())
}

/// The distinct `src` values that a document will ask [`Images`](crate::Images) for.
pub fn image_sources(source: &str) -> Vec<String> {
    let mut sources = Vec::new();
    // A source that is too large to print needs no images.
    let _ = parse(source, |command, _| {
        if let Command::Image(image) = command {
            sources.push(image.src);
        }
        Ok(())
    });
    crate::images::external(sources)
}
