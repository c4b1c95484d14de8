//! `before` and `after`, and the tags that only they can hold.

use std::cell::RefMut;

use super::Node;
use crate::error::{Fault, Result};
use crate::expression::{Keywords, evaluate_keywords};
use crate::runtime::context::Context;
use crate::runtime::value::{Fields, Value};
use crate::syntax::{Cursor, Parser};
use crate::{Control, Ending, Mode, Phase, Update, limits};

const NO_CONTROLLER: &str = "'before' and 'after' belong in a controller";

pub fn block(parser: &mut Parser, cursor: Cursor, phase: Phase) -> Result<Node> {
    let line = parser.line;
    cursor.finish()?;
    if parser.phase.replace(phase).is_some() {
        return Err(Fault::syntax("'before' and 'after' cannot hold each other"));
    }
    let is_after = phase == Phase::After;
    let end = if is_after { "endafter" } else { "endbefore" };
    let body = parser.body(&[end])?.0.into_block(true);
    parser.phase = None;
    Ok(Node::printing(line, move |cx, out| {
        match (running(cx)? == Phase::After) == is_after {
            true => body.render(cx, out),
            false => Ok(()),
        }
    }))
}

fn running(cx: Context) -> Result<Phase> {
    Ok(cx.session.phase.ok_or(NO_CONTROLLER)?)
}

fn control<'a>(cx: Context<'a>) -> RefMut<'a, Control> {
    cx.session.control.borrow_mut()
}

/// The options of a tag that only `before` can hold.
fn options(parser: &Parser, mut cursor: Cursor, tag: &str) -> Result<Keywords> {
    if parser.phase != Some(Phase::Before) {
        let message = format!("'{tag}' belongs in a controller's 'before' block");
        return Err(Fault::syntax(message));
    }
    let keywords = cursor.keywords()?;
    cursor.finish().map(|()| keywords)
}

fn check_names(tag: &str, given: &Keywords, needed: &[&str], optional: &[&str]) -> Result<()> {
    let names = || given.iter().map(|(name, _)| name.as_str());
    if let Some(name) = names().find(|name| !needed.contains(name) && !optional.contains(name)) {
        return Err(Fault::syntax(format!("'{tag}' has no option '{name}'")));
    }
    match needed.iter().find(|name| names().all(|its| its != **name)) {
        Some(name) => Err(Fault::syntax(format!("'{tag}' needs '{name}'"))),
        None => Ok(()),
    }
}

fn evaluate(keywords: &Keywords, cx: Context) -> Result<Fields> {
    Ok(evaluate_keywords(keywords, cx)?.into_iter().collect())
}

fn set(cx: Context, name: &str, value: Value) -> Result<()> {
    let data = value.to_data(cx.session)?;
    control(cx).variables.insert(name, data);
    cx.assign(&kstring::KString::from_ref(name), value)
}

/// Adds `entries` to the map in a variable, and returns the result.
fn merge(cx: Context, name: &'static str, entries: Fields) -> Result<Value> {
    let mut merged = match cx.variable(&name.into())? {
        Value::Map(known) => Fields::clone(&known),
        _ => Fields::default(),
    };
    merged.extend(entries);
    let merged = Value::map(merged).within_limits()?;
    set(cx, name, merged.clone()).map(|()| merged)
}

pub fn params(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let given = options(parser, cursor, "params")?;
    Ok(Node::silent(parser.line, move |cx| {
        let params = merge(cx, "params", evaluate(&given, cx)?)?;
        let request = Fields::from_iter([("params".into(), params)]);
        merge(cx, "current_request", request).map(drop)
    }))
}

pub fn variables(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let given = options(parser, cursor, "variables")?;
    Ok(Node::silent(parser.line, move |cx| {
        let mut values = evaluate(&given, cx)?.into_iter();
        values.try_for_each(|(name, value)| set(cx, &name, value))
    }))
}

pub fn respond(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let given = options(parser, cursor, "respond")?;
    check_names("respond", &given, &["body"], &["alert", "notice", "layout"])?;
    Ok(Node::silent(parser.line, move |cx| {
        let given = evaluate(&given, cx)?;
        let html = Mode::Html.escape(&given["body"]).into_owned();
        let has_layout = given.get("layout").is_none_or(Value::is_truthy);
        end(cx, &given, Ending::Respond { html, has_layout })
    }))
}

pub fn redirect(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let given = options(parser, cursor, "redirect")?;
    check_names("redirect", &given, &["to"], &["alert", "notice"])?;
    let mut targets = given.iter().filter(|(name, _)| name == "to");
    if let Some(to) = targets.find_map(|(_, to)| to.literal_text()) {
        parser.outline.redirects.push(parser.mention(to));
    }
    Ok(Node::silent(parser.line, move |cx| {
        if running(cx)? == Phase::Redraw {
            return Ok(());
        }
        let given = evaluate(&given, cx)?;
        let to = given["to"].text().into_owned();
        end(cx, &given, Ending::Redirect { to })
    }))
}

/// Leaves the template as a fault would. The session knows it from one by the ending.
fn end(cx: Context, given: &Fields, ending: Ending) -> Result<()> {
    let message = |name: &str| {
        let text = given.get(name).map(|value| value.text().into_owned());
        text.filter(|text| !text.is_empty())
    };
    let mut control = control(cx);
    (control.alert, control.notice) = (message("alert"), message("notice"));
    control.ending = Some(ending);
    Err("the controller has ended".into())
}

pub fn update(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    if parser.phase.is_none() {
        let message = "'update' belongs in a controller's 'before' or 'after' block";
        return Err(Fault::syntax(message));
    }
    let (record, given) = (cursor.expression()?, cursor.keywords()?);
    cursor.finish()?;
    check_names("update", &given, &["field", "value"], &[])?;
    Ok(Node::silent(parser.line, move |cx| {
        let record = match record.evaluate(cx)? {
            Value::Entity(record) => record,
            other => {
                return Err(format!("update: expected a record, found {}", other.kind()).into());
            }
        };
        let given = evaluate(&given, cx)?;
        let field = given["field"].text().to_lowercase();
        let allowed = cx.session.host.check_update(&record, &field);
        allowed.map_err(|cause| Fault::from(cause).about("update"))?;
        if running(cx)? == Phase::Redraw {
            return Ok(());
        }
        let value = given["value"].to_data(cx.session)?;
        let updates = &mut control(cx).updates;
        if updates.len() == limits::ACTIONS {
            return Err(format!("more than {} updates", limits::ACTIONS).into());
        }
        let record = (*record).clone();
        updates.push(Update {
            record,
            field,
            value,
        });
        Ok(())
    }))
}
