//! Tags that set variables.

use uuid::Uuid;

use super::Node;
use crate::error::{Fault, Result};
use crate::expression::{Keywords, Pipeline, evaluate_keywords};
use crate::filters::{deserialized, random_below};
use crate::runtime::context::Context;
use crate::runtime::value::{Fields, Value};
use crate::syntax::{Cursor, Parser};

pub fn assign(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let name = cursor.target()?;
    cursor.expect("=")?;
    let value = parser.pipeline(cursor)?;
    Ok(Node::silent(parser.line, move |cx| {
        cx.assign(&name, value.evaluate(cx)?)
    }))
}

pub fn capture(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let line = parser.line;
    let name = cursor.target()?;
    cursor.finish()?;
    let body = parser.body(&["endcapture"])?.0.into_block(false);
    Ok(Node::silent(line, move |cx| {
        let content = cx.session.printer.capture(|out| body.render(cx, out))?;
        cx.assign(&name, content)
    }))
}

/// `increment` prints the count before its step, and `decrement` the count after.
pub fn counter(parser: &mut Parser, mut cursor: Cursor, step: i64) -> Result<Node> {
    let name = cursor.target()?;
    cursor.finish()?;
    Ok(Node::printing(parser.line, move |cx, out| {
        let before = cx.counter(&name).unwrap_or(0);
        cx.runtime
            .set_index(name.clone(), liquid_core::Value::scalar(before + step));
        cx.session
            .printer
            .value(&Value::Integer(before.min(before + step)), out)
    }))
}

/// `default key: value` sets the variables that are nil.
pub fn default(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let defaults = cursor.keywords()?;
    cursor.finish()?;
    Ok(Node::silent(parser.line, move |cx| {
        for (name, value) in &defaults {
            if cx.variable(name)?.is_nil() {
                cx.assign(name, value.evaluate(cx)?)?;
            }
        }
        Ok(())
    }))
}

/// `new List name`, `new Map name = '{…}'`, `new UUID name`, `new Rand name, min: 1, max: 6`.
pub fn new(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let kind = cursor.name()?;
    let name = cursor.target()?;
    let options = cursor.keywords()?;
    let content = if cursor.eat("=") {
        Some(parser.pipeline(cursor)?)
    } else {
        cursor.finish().map(|()| None)?
    };
    let make: fn(Option<&Pipeline>, &Keywords, Context) -> Result<Value> =
        match kind.to_lowercase().as_str() {
            "list" => |content, _, cx| filled(Value::list(Vec::new()), content, cx),
            "map" => |content, _, cx| filled(Value::map(Fields::default()), content, cx),
            "uuid" => |_, _, _| Ok(Uuid::new_v4().to_string().into()),
            "rand" => |_, options, cx| random(options, cx),
            _ => {
                return Err(Fault::syntax(format!(
                    "'new' makes a List, Map, UUID or Rand, not a '{kind}'"
                )));
            }
        };
    Ok(Node::silent(parser.line, move |cx| {
        cx.assign(
            &name,
            make(content.as_ref(), &options, cx)?.within_limits()?,
        )
    }))
}

fn filled(empty: Value, content: Option<&Pipeline>, cx: Context) -> Result<Value> {
    let content = content.map_or(Ok(Value::Nil), |content| {
        deserialized(&content.evaluate(cx)?)
    })?;
    match content {
        Value::Nil => Ok(empty),
        content if content.kind() == empty.kind() => Ok(content),
        content => Err(format!("expected {}, found {}", empty.kind(), content.kind()).into()),
    }
}

fn random(options: &Keywords, cx: Context) -> Result<Value> {
    let options: Fields = evaluate_keywords(options, cx)?.into_iter().collect();
    let bound = |name: &str, default| options.get(name).map_or(Ok(default), Value::integer);
    let (min, max) = (bound("min", 0)?, bound("max", i32::MAX.into())?);
    if min > max {
        return Err("min is greater than max".into());
    }
    Ok(Value::Integer(min.saturating_add_unsigned(random_below(
        max.abs_diff(min).saturating_add(1),
    ))))
}
