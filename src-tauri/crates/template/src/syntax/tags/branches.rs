//! `if`, `unless` and `case`.

use super::{Block, Body, Node};
use crate::error::Result;
use crate::expression::Expression;
use crate::syntax::{Cursor, Parser};

/// A branch's guard, which `else` lacks, with the guard's line.
type Guard<T> = Option<(T, usize)>;

/// The branches' blocks, and whether all are silent.
fn into_blocks<T>(branches: Vec<(Guard<T>, Body)>) -> (Vec<(Guard<T>, Block)>, bool) {
    let silent = branches.iter().all(|(_, body)| body.is_silent());
    let blocks = branches
        .into_iter()
        .map(|(guard, body)| (guard, body.into_block(silent)));
    (blocks.collect(), silent)
}

/// `if`, whose first test must be true, or `unless`, whose first test must be false.
pub fn conditional(parser: &mut Parser, mut cursor: Cursor, wanted: bool) -> Result<Node> {
    let line = parser.line;
    let end = if wanted { "endif" } else { "endunless" };
    let mut guard = Some(((cursor.test()?, wanted), line));
    let mut branches = Vec::new();
    loop {
        let (body, mut next) = parser.body(&["elsif", "else", end])?;
        branches.push((guard, body));
        guard = match next.name {
            "elsif" => Some((
                (
                    next.arguments
                        .test()
                        .map_err(|fault| fault.at(parser.line))?,
                    true,
                ),
                parser.line,
            )),
            "else" => None,
            _ => break,
        };
    }
    let (branches, silent) = into_blocks(branches);
    let node = Node::printing(line, move |cx, out| {
        for (guard, block) in &branches {
            let taken = match guard {
                Some(((test, wanted), line)) => {
                    test.holds(cx).map_err(|fault| fault.at(*line))? == *wanted
                }
                None => true,
            };
            if taken {
                return block.render(cx, out);
            }
        }
        Ok(())
    });
    Ok(node.silent_if(silent))
}

/// Every value that matches renders its `when`; an `else` renders if nothing before it matched.
pub fn case(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    const DELIMITERS: &[&str] = &["when", "else", "endcase"];
    let line = parser.line;
    let subject = cursor.expression()?;
    cursor.finish()?;
    let (_, mut next) = parser.body(DELIMITERS)?;
    let mut branches = Vec::new();
    while next.name != "endcase" {
        let guard = match next.name {
            "when" => Some((
                when_values(next.arguments).map_err(|fault| fault.at(parser.line))?,
                parser.line,
            )),
            _ => None,
        };
        let body;
        (body, next) = parser.body(DELIMITERS)?;
        branches.push((guard, body));
    }
    let (branches, silent) = into_blocks(branches);
    let node = Node::printing(line, move |cx, out| {
        let mut matched = false;
        for (guard, block) in &branches {
            match guard {
                Some((values, line)) => {
                    for value in values {
                        if subject.equals(value, cx).map_err(|fault| fault.at(*line))? {
                            matched = true;
                            block.render(cx, out)?;
                        }
                    }
                }
                None if matched => {}
                None => block.render(cx, out)?,
            }
        }
        Ok(())
    });
    Ok(node.silent_if(silent))
}

fn when_values(mut cursor: Cursor) -> Result<Vec<Expression>> {
    let mut values = vec![cursor.expression()?];
    while cursor.eat(",") || cursor.eat_word("or") {
        values.push(cursor.expression()?);
    }
    cursor.finish().map(|()| values)
}
