//! `for` and `tablerow`, and the tags that only make sense inside them.

use std::io::Write;
use std::sync::Arc;

use foldhash::HashMap;
use kstring::KString;
use liquid_core::runtime::{Interrupt, InterruptRegister};

use super::{Block, Node};
use crate::error::{Fault, Result};
use crate::expression::Expression;
use crate::runtime::context::Context;
use crate::runtime::sequence::Sequence;
use crate::runtime::value::{Loop, Value};
use crate::syntax::{Cursor, Parser};

/// Where each named loop stopped, for `offset: continue`.
#[derive(Default)]
struct Offsets(HashMap<KString, usize>);

#[derive(Default)]
struct Cycles(HashMap<KString, usize>);

#[derive(Default)]
struct LastChange(Option<Value>);

/// `item in collection` and the options after it.
struct Header {
    variable: KString,
    collection: Expression,
    name: KString,
    reversed: bool,
    limit: Option<Expression>,
    offset: Option<Expression>,
    columns: Option<Expression>,
}

impl Header {
    fn parse(mut cursor: Cursor) -> Result<Self> {
        let variable = cursor.name()?;
        if !cursor.eat_word("in") {
            return Err(cursor.expected("'in'"));
        }
        let start = cursor;
        let collection = cursor.expression()?;
        let name = format!("{variable}-{}", cursor.since(start)).into();
        let mut options = cursor.keywords()?;
        let reversed = cursor.eat_word("reversed");
        options.extend(cursor.keywords()?);
        cursor.finish()?;
        let mut header = Self {
            variable,
            collection,
            name,
            reversed,
            limit: None,
            offset: None,
            columns: None,
        };
        for (key, value) in options {
            match key.as_str() {
                "limit" => header.limit = Some(value),
                "offset" => header.offset = Some(value),
                "cols" => header.columns = Some(value),
                _ => return Err(Fault::syntax(format!("a loop has no option '{key}'"))),
            }
        }
        Ok(header)
    }

    fn items<'v>(&self, collection: &'v Value, cx: Context) -> Result<Sequence<'v>> {
        let offset = match self.offset.as_ref().and_then(Expression::variable_name) {
            Some(name) if name == "continue" => cx.register::<Offsets>().0.get(&self.name).copied(),
            _ => count("offset", self.offset.as_ref(), cx)?,
        };
        let offset = offset.unwrap_or(0);
        let items = Sequence::of(
            collection,
            offset,
            count("limit", self.limit.as_ref(), cx)?,
            cx.session,
        )?;
        cx.register::<Offsets>()
            .0
            .insert(self.name.clone(), offset.saturating_add(items.len()));
        Ok(items)
    }

    /// Renders one turn, and says whether the loop goes on.
    fn turn(
        &self,
        items: &Sequence,
        turn: Arc<Loop>,
        body: &Block,
        cx: Context,
        out: &mut dyn Write,
    ) -> Result<bool> {
        cx.session.step()?;
        let index = if self.reversed {
            turn.length - 1 - turn.index
        } else {
            turn.index
        };
        let helper = if turn.columns.is_some() {
            "tablerowloop"
        } else {
            "forloop"
        };
        let names = [
            (helper.into(), Value::Loop(turn)),
            (self.variable.clone(), items.get(index, cx.session)?),
        ];
        cx.scoped(names, || body.render(cx, out))?;
        Ok(cx.register::<InterruptRegister>().reset() != Some(Interrupt::Break))
    }
}

fn count(option: &str, expression: Option<&Expression>, cx: Context) -> Result<Option<usize>> {
    let value = expression.map_or(Ok(Value::Nil), |expression| expression.evaluate(cx))?;
    match value.numeric() {
        Some(number) => Ok(Some(usize::try_from(number.truncated()).unwrap_or(0))),
        None if value.is_nil() => Ok(None),
        None => Err(format!("{option} must be a number, not {}", value.kind()).into()),
    }
}

pub fn for_loop(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let line = parser.line;
    let header = Header::parse(cursor)?;
    let (body, next) = parser.body(&["else", "endfor"])?;
    let otherwise = if next.name == "else" {
        parser.body(&["endfor"])?.0
    } else {
        Default::default()
    };
    let silent = body.is_silent() && otherwise.is_silent();
    let (body, otherwise) = (body.into_block(silent), otherwise.into_block(silent));
    let node = Node::printing(line, move |cx, out| {
        let collection = header.collection.evaluate(cx)?;
        let items = header.items(&collection, cx)?;
        let length = items.len();
        if length == 0 {
            return otherwise.render(cx, out);
        }
        let parent = cx.locals().current_loop.clone();
        for index in 0..length {
            let turn = Arc::new(Loop {
                name: header.name.clone(),
                index,
                length,
                columns: None,
                parent: parent.clone(),
            });
            cx.locals().current_loop = Some(Arc::clone(&turn));
            if !header.turn(&items, turn, &body, cx, out)? {
                break;
            }
        }
        cx.locals().current_loop = parent;
        Ok(())
    });
    Ok(node.silent_if(silent))
}

pub fn table_row(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let line = parser.line;
    let header = Header::parse(cursor)?;
    let body = parser.body(&["endtablerow"])?.0.into_block(false);
    Ok(Node::printing(line, move |cx, out| {
        let collection = header.collection.evaluate(cx)?;
        if !collection.is_truthy() {
            return Ok(());
        }
        let printer = &cx.session.printer;
        let items = header.items(&collection, cx)?;
        let length = items.len();
        let columns = match count("cols", header.columns.as_ref(), cx)? {
            None if header.columns.is_none() => length,
            None | Some(0) => usize::MAX,
            Some(columns) => columns,
        };
        printer.trusted("<tr class=\"row1\">\n", out)?;
        for index in 0..length {
            if index > 0 && index.is_multiple_of(columns) {
                printer.trusted(
                    &format!("</tr>\n<tr class=\"row{}\">", index / columns + 1),
                    out,
                )?;
            }
            printer.trusted(&format!("<td class=\"col{}\">", index % columns + 1), out)?;
            let turn = Loop {
                name: header.name.clone(),
                index,
                length,
                columns: Some(columns),
                parent: None,
            };
            let goes_on = header.turn(&items, Arc::new(turn), &body, cx, out)?;
            printer.trusted("</td>", out)?;
            if !goes_on {
                break;
            }
        }
        printer.trusted("</tr>\n", out)
    }))
}

pub fn interrupt(parser: &Parser, interrupt: Interrupt) -> Node {
    Node::printing(parser.line, move |cx, _| {
        cx.register::<InterruptRegister>().set(interrupt);
        Ok(())
    })
}

pub fn cycle(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let mut values = vec![cursor.expression()?];
    let group = if cursor.eat(":") {
        Some(std::mem::replace(&mut values[0], cursor.expression()?))
    } else {
        None
    };
    while cursor.eat(",") && !cursor.is_done() {
        values.push(cursor.expression()?);
    }
    cursor.finish()?;
    // Cycles without a group share their place when their values are the same.
    let own_group = KString::from(format!("{values:?}"));
    Ok(Node::printing(parser.line, move |cx, out| {
        let group = match &group {
            Some(group) => KString::from_ref(&group.evaluate(cx)?.inspect()),
            None => own_group.clone(),
        };
        let mut cycles = cx.register::<Cycles>();
        if !cycles.0.contains_key(&group) {
            cx.session.spend(group.len())?;
        }
        let place = cycles.0.entry(group).or_default();
        let current = values.get(*place);
        *place = if *place + 1 < values.len() {
            *place + 1
        } else {
            0
        };
        drop(cycles);
        current.map_or(Ok(()), |value| {
            cx.session.printer.value(&value.evaluate(cx)?, out)
        })
    }))
}

pub fn if_changed(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let line = parser.line;
    cursor.finish()?;
    let (body, _) = parser.body(&["endifchanged"])?;
    let silent = body.is_silent();
    let body = body.into_block(silent);
    let node = Node::printing(line, move |cx, out| {
        let content = cx.session.printer.capture(|out| body.render(cx, out))?;
        let last = cx.register::<LastChange>().0.replace(content.clone());
        if last.as_ref() == Some(&content) {
            Ok(())
        } else {
            cx.session.printer.value(&content, out)
        }
    });
    Ok(node.silent_if(silent))
}
