//! Words in the store's language.

use rust_decimal::Decimal;
pub use tillwright_refusal::Phrase;

use super::{Call, Filter};
use crate::error::Result;
use crate::runtime::value::Value;
use crate::{Mode, limits};

pub(super) const FILTERS: &[Filter] = &[
    Filter::editing("t", 0..=0, translate).with_keywords(),
    Filter::new("t_message", 0..=0, |call| {
        let translation = call.session().host.translate_message(&call.input.text());
        Ok(translation.map_or_else(|| call.input.clone(), Value::from))
    }),
];

fn translate(call: &Call) -> Result<Value> {
    let (session, key) = (call.session(), call.input.text());
    let count = call.keyword("count").and_then(|count| read(call, count));
    let translation = session.host.translate(&key, count);
    let is_html = key.ends_with("_html") || key.ends_with(".html");
    match (translation, session.printer.mode, call.form) {
        // Only a locale file's own text is trusted: a key can be anyone's words.
        (Some(markup), Mode::Html, _) if is_html => fill_markup(call, markup),
        (Some(text), _, Mode::Text) => fill(call, text),
        (Some(text), ..) => fill(call, &call.read(&text.into())),
        (None, ..) => fill(call, &call.text()),
    }
}

/// A count, which the `number` filter may have written already.
fn read(call: &Call, count: &Value) -> Option<Decimal> {
    if let Some(number) = count.as_number() {
        return Some(number.decimal().normalize());
    }
    let marks = call.session().host.separators();
    let plain = count.as_str()?.replace(&marks.thousands, "");
    plain.replace(&marks.decimal, ".").parse().ok()
}

/// What goes in a placeholder. One that was given nothing stays, so that the slip shows.
fn filling(call: &Call, name: &str) -> Value {
    match call.keywords.iter().find(|(key, _)| key == name) {
        Some((_, number @ Value::Decimal(_))) => {
            let point = call.session().host.separators().decimal;
            number.text().replace('.', &point).into()
        }
        Some((_, value)) => value.clone(),
        None => format!("%{{{name}}}").into(),
    }
}

/// Fills each placeholder once, so that a value which holds one stays as it is.
fn fill(call: &Call, text: &str) -> Result<Value> {
    if !text.contains("%{") {
        return Ok(text.into());
    }
    let mut filled = String::new();
    for phrase in Phrase::split(text) {
        match phrase {
            Phrase::Words(words) => filled += words,
            Phrase::Placeholder(name) => filled += &call.read(&filling(call, name)),
        }
        limits::check_size(filled.len())?;
    }
    Ok(filled.into())
}

/// Each value is escaped for its place in the markup, as in a template.
fn fill_markup(call: &Call, markup: &str) -> Result<Value> {
    let printer = &call.session().printer;
    printer.capture(|out| {
        Phrase::split(markup).try_for_each(|phrase| match phrase {
            Phrase::Words(words) => printer.trusted(words, out),
            Phrase::Placeholder(name) => printer.value(&filling(call, name), out),
        })
    })
}
