//! `render`, which isolates a partial from its caller's variables, and `include`, which does not.

use std::io::Write;
use std::sync::Arc;

use kstring::KString;

use super::{Block, Node};
use crate::error::Result;
use crate::expression::{Expression, Keywords, evaluate_keywords};
use crate::runtime::context::Context;
use crate::runtime::sequence::Sequence;
use crate::runtime::value::{Loop, Value};
use crate::syntax::{Cursor, Parser};

type Names = Vec<(KString, Value)>;

/// `'name' [with|for value [as alias]] [, key: value]…`
struct Call {
    template: Expression,
    subject: Option<Expression>,
    /// Whether a list as the subject renders the partial once for each item.
    repeats: bool,
    alias: Option<KString>,
    arguments: Keywords,
}

impl Call {
    fn parse(parser: &mut Parser, mut cursor: Cursor) -> Result<Self> {
        let template = cursor.expression()?;
        let mut arguments = cursor.keywords()?;
        let repeats = cursor.eat_word("for");
        let subject = if repeats || cursor.eat_word("with") {
            Some(cursor.expression()?)
        } else {
            None
        };
        let alias = if cursor.eat_word("as") {
            Some(cursor.name()?)
        } else {
            None
        };
        arguments.extend(cursor.keywords()?);
        cursor.finish()?;
        if let Some(name) = template.literal_text() {
            parser.outline.partials.push(parser.mention(name));
        }
        Ok(Self {
            template,
            subject,
            repeats,
            alias,
            arguments,
        })
    }

    /// Calls `run` for each time that the partial renders, with its names and its turn.
    fn each(
        &self,
        cx: Context,
        mut run: impl FnMut(&Block, Names, Option<Loop>) -> Result<()>,
    ) -> Result<()> {
        let name = self.template.evaluate(cx)?.key();
        let partial = cx.session.partial(&name)?;
        let mut names = evaluate_keywords(&self.arguments, cx)?;
        let mut run = |names, turn| run(&partial, names, turn).map_err(|fault| fault.within(&name));
        let Some(subject) = &self.subject else {
            return run(names, None);
        };
        let subject = subject.evaluate(cx)?;
        let alias = self
            .alias
            .clone()
            .unwrap_or_else(|| KString::from_ref(name.rsplit('/').next().unwrap_or(&name)));
        if !self.repeats || !subject.is_list() {
            names.push((alias, subject));
            return run(names, None);
        }
        let items = Sequence::of(&subject, 0, None, cx.session)?;
        (0..items.len()).try_for_each(|index| {
            cx.session.step()?;
            let mut names = names.clone();
            names.push((alias.clone(), items.get(index, cx.session)?));
            run(
                names,
                Some(Loop {
                    name: name.clone(),
                    index,
                    length: items.len(),
                    columns: None,
                    parent: None,
                }),
            )
        })
    }
}

pub fn render(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let call = Call::parse(parser, cursor)?;
    Ok(Node::printing(parser.line, move |cx, out| {
        call.each(cx, |partial, names, turn| {
            render_isolated(partial, names, turn, cx, out)
        })
    }))
}

fn render_isolated(
    partial: &Block,
    names: Names,
    turn: Option<Loop>,
    cx: Context,
    out: &mut dyn Write,
) -> Result<()> {
    let forloop = turn.map(|turn| ("forloop".into(), Value::Loop(Arc::new(turn))));
    Context::isolated(cx.session, |cx| {
        forloop
            .into_iter()
            .chain(names)
            .try_for_each(|(name, value)| cx.assign(&name, value))?;
        partial.render(cx, out)
    })
}

pub fn include(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let call = Call {
        repeats: true,
        ..Call::parse(parser, cursor)?
    };
    Ok(Node::printing(parser.line, move |cx, out| {
        call.each(cx, |partial, names, _| {
            cx.scoped(names, || partial.render(cx, out))
        })
    }))
}
