//! Text, outputs and comments.

use super::{Node, Prints};
use crate::error::{Fault, Result};
use crate::filters::is_space;
use crate::runtime::output::Literal;
use crate::syntax::{Cursor, Parser, find_tag};

pub fn text(parser: &Parser, text: &str) -> Node {
    let prints = if text.chars().all(is_space) {
        Prints::Whitespace
    } else {
        Prints::Anything
    };
    Node {
        prints,
        ..verbatim(parser, text)
    }
}

fn verbatim(parser: &Parser, text: &str) -> Node {
    let literal = Literal::new(text);
    Node::printing(parser.line, move |cx, out| {
        cx.session.printer.literal(&literal, out)
    })
}

pub fn echo(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let pipeline = parser.pipeline(cursor)?;
    let is_raw = pipeline
        .filters
        .last()
        .is_some_and(|filter| filter.name == "raw");
    Ok(Node::printing(parser.line, move |cx, out| {
        let value = pipeline.evaluate(cx)?;
        match is_raw {
            true => cx.session.printer.unescaped(&value, out),
            false => cx.session.printer.value(&value, out),
        }
    }))
}

pub fn raw(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    cursor.finish()?;
    let text = parser.verbatim("endraw")?;
    Ok(verbatim(parser, text).silent_if(text.is_empty()))
}

pub fn liquid<'s>(parser: &mut Parser<'s>, lines: &'s str) -> Result<Node> {
    let line = parser.line;
    let body = parser.lines(lines)?;
    let silent = body.is_silent();
    let block = body.into_block(false);
    Ok(Node::printing(line, move |cx, out| block.render(cx, out)).silent_if(silent))
}

pub fn comment(parser: &mut Parser, _: Cursor) -> Result<Node> {
    parser.skip_comment().map(|()| Node::COMMENT)
}

pub fn inline_comment(text: &str) -> Result<Node> {
    let mut later_lines = text.lines().skip(1).map(str::trim);
    if later_lines.any(|line| !line.is_empty() && !line.starts_with('#')) {
        return Err(Fault::syntax(
            "each line of an inline comment must start with '#'",
        ));
    }
    Ok(Node::COMMENT)
}

pub fn doc(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    cursor.finish()?;
    match find_tag(parser.verbatim("enddoc")?, "doc") {
        Some(_) => Err(Fault::syntax("a 'doc' cannot hold another")),
        None => Ok(Node::COMMENT),
    }
}
