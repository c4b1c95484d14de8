//! Filters that write a value in another notation, or read it back.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE, URL_SAFE_NO_PAD};
use indexmap::IndexSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use pulldown_cmark::{Event, Options, Parser, Tag};

use super::{Call, Filter};
use crate::error::Result;
use crate::runtime::output::{
    Markup, escape_html, escape_json, escape_script_string, is_safe_address,
};
use crate::runtime::session::Session;
use crate::runtime::value::Value;
use crate::{Data, Mode, limits};

/// A space is spared here so that it can become `+`.
const FORM_VALUE: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'*')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b' ');

/// `&amp;` is last, so that what it uncovers is not decoded again.
const ENTITIES: [(&str, &str); 8] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&#39;", "'"),
    ("&#x27;", "'"),
    ("&apos;", "'"),
    ("&nbsp;", "\u{a0}"),
    ("&amp;", "&"),
];

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("raw", 0..=0, raw),
    Filter::new("escape", 0..=0, escape),
    Filter::new("h", 0..=0, escape),
    Filter::new("escape_once", 0..=0, escape_once),
    Filter::new("unescape", 0..=0, unescape),
    Filter::new("j", 0..=0, script_string),
    Filter::new("newline_to_br", 0..=0, newline_to_br),
    Filter::new("markdown", 0..=0, markdown),
    Filter::new("url_encode", 0..=0, |call| {
        Ok(url_part(call, form_encode(&call.text())))
    }),
    Filter::new("params", 0..=1, params).with_keywords(),
    Filter::new("base64_encode", 0..=0, |call| {
        Ok(STANDARD.encode(&*call.text()).into())
    }),
    Filter::new("base64_url_safe_encode", 0..=0, |call| {
        Ok(URL_SAFE.encode(&*call.text()).into())
    }),
    Filter::new("base64_decode", 0..=0, |call| {
        decode(&STANDARD, &call.text())
    }),
    Filter::new("base64_url_safe_decode", 0..=0, |call| {
        decode(&URL_SAFE_NO_PAD, call.text().trim_end_matches('='))
    }),
    Filter::new("json", 0..=0, json),
    Filter::new("structured_data", 0..=0, structured_data),
    Filter::new("serialize", 0..=0, json),
    Filter::new("deserialize", 0..=0, |call| deserialized(call.input)),
];

fn mode(call: &Call) -> Mode {
    call.session().printer.mode
}

fn raw(call: &Call) -> Result<Value> {
    Ok(match (mode(call), call.input) {
        (Mode::Text, input) | (_, input @ Value::Markup(_)) => input.clone(),
        _ => Markup::trusted(&call.text()).into(),
    })
}

/// HTML that is printed as it is in a page, and is text anywhere else.
pub(super) fn html(call: &Call, html: String, plain: String) -> Value {
    if let Mode::Html = mode(call) {
        Markup::derived(html, plain).into()
    } else {
        html.into()
    }
}

fn escape(call: &Call) -> Result<Value> {
    // A receipt has its own escaping, and would print the entities.
    if call.input.is_nil() || matches!(mode(call), Mode::Escaped(_)) {
        return Ok(call.input.clone());
    }
    let text = call.text();
    Ok(html(call, escape_html(&text).into(), text.into()))
}

fn escape_once(call: &Call) -> Result<Value> {
    if let Mode::Escaped(_) = mode(call) {
        return Ok(call.input.clone());
    }
    let text = call.text();
    let mut parts = text.split('&');
    let mut escaped = escape_html(parts.next().unwrap_or_default()).into_owned();
    for part in parts {
        escaped.push_str(if continues_entity(part) { "&" } else { "&amp;" });
        escaped.push_str(&escape_html(part));
    }
    Ok(html(call, escaped, text.into()))
}

/// Whether text after an `&` starts as `copy;` or `#169;` does.
fn continues_entity(text: &str) -> bool {
    let name = text.split_once(';').map_or("", |(name, _)| name);
    match name.strip_prefix('#') {
        Some(digits) => !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()),
        None => !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic()),
    }
}

fn unescape(call: &Call) -> Result<Value> {
    Ok(ENTITIES
        .iter()
        .fold(call.text().into_owned(), |text, (entity, plain)| {
            text.replace(entity, plain)
        })
        .into())
}

fn script_string(call: &Call) -> Result<Value> {
    // In a page, the output escapes for a script by itself.
    Ok(if let Mode::Html = mode(call) {
        call.input.clone()
    } else {
        escape_script_string(&call.text()).as_ref().into()
    })
}

fn newline_to_br(call: &Call) -> Result<Value> {
    let broken = |text: &str| text.replace("\r\n", "\n").replace('\n', "<br />\n");
    let plain = broken(&call.text());
    Ok(if let Mode::Html = mode(call) {
        Markup::derived(broken(&Mode::Html.escape(call.input)), plain).into()
    } else {
        plain.into()
    })
}

/// The source is usually a record's, so its own HTML stays text and its links cannot run code.
fn markdown(call: &Call) -> Result<Value> {
    let source = call.text();
    let events = Parser::new_ext(
        &source,
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH,
    )
    .map(|mut event| {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = &mut event
            && !is_safe_address(dest_url)
        {
            *dest_url = "".into();
        }
        match event {
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            other => other,
        }
    });
    let mut page = String::new();
    pulldown_cmark::html::push_html(&mut page, events);
    Ok(html(call, page.clone(), page))
}

fn form_encode(text: &str) -> String {
    utf8_percent_encode(text, FORM_VALUE)
        .to_string()
        .replace(' ', "+")
}

/// Marked in a page, so that the query of an address does not encode it again.
fn url_part(call: &Call, encoded: String) -> Value {
    if let Mode::Html = mode(call) {
        Markup::derived(escape_html(&encoded).into(), encoded).into()
    } else {
        encoded.into()
    }
}

/// Adds parameters to an address, replacing those of the same names.
fn params(call: &Call) -> Result<Value> {
    let added = super::maps::given_fields(call)?;
    let address = call.text();
    let (address, fragment) = address.split_at(address.find('#').unwrap_or(address.len()));
    let (path, query) = address.split_once('?').unwrap_or((address, ""));
    let keys: IndexSet<_> = added.keys().map(|key| form_encode(key)).collect();
    let is_kept =
        |pair: &&str| !pair.is_empty() && !keys.contains(pair.split('=').next().unwrap_or(pair));
    let kept = query.split('&').filter(is_kept).map(str::to_owned);
    let given = keys
        .iter()
        .zip(added.values())
        .filter(|(_, value)| !value.is_nil());
    let pairs: Vec<_> = kept
        .chain(given.map(|(key, value)| format!("{key}={}", form_encode(&value.text()))))
        .collect();
    Ok([
        path,
        if pairs.is_empty() { "" } else { "?" },
        &pairs.join("&"),
        fragment,
    ]
    .concat()
    .into())
}

fn decode(alphabet: &impl Engine, text: &str) -> Result<Value> {
    let bytes = alphabet
        .decode(text)
        .map_err(|_| "the text is not base64")?;
    Ok(String::from_utf8_lossy(&bytes).as_ref().into())
}

/// The value that JSON text stands for. Anything but text is that already.
pub fn deserialized(value: &Value) -> Result<Value> {
    match value.as_str().map(str::trim) {
        None => Ok(value.clone()),
        Some("") => Ok(Value::Nil),
        Some(text) => {
            // Short items grow manyfold, so they are counted before they are made.
            limits::check_size(text.matches(',').count() * size_of::<Value>())?;

            Ok(Data::from_json(text)?.into())
        }
    }
}

fn json(call: &Call) -> Result<Value> {
    let mut text = String::new();
    write_json(call.input, false, call.session(), &mut text)?;
    Ok(Value::Json(text.into()))
}

/// JSON-LD that cannot end a script, in whatever mode it is printed.
fn structured_data(call: &Call) -> Result<Value> {
    let described = match call.input {
        Value::Nil => Data::Nil,
        Value::Entity(entity) => call.session().host.structured_data(entity)?,
        other => {
            return Err(format!("expected a product or an order, found {}", other.kind()).into());
        }
    };
    let mut text = String::new();
    write_json(&described.into(), false, call.session(), &mut text)?;
    Ok(Value::Json(escape_json(&text).into_owned().into()))
}

/// A record within a record is written as its id, as relationships go round in circles.
fn write_json(value: &Value, in_record: bool, session: &Session, out: &mut String) -> Result<()> {
    limits::check_size(out.len())?;
    match value {
        Value::Nil | Value::Loop(_) | Value::Distance(_) => out.push_str("null"),
        Value::Bool(_) | Value::Integer(_) | Value::Decimal(_) => out.push_str(&value.text()),
        Value::Entity(_) if !in_record => write_json(
            &Value::map(super::maps::fields(value, session)?),
            true,
            session,
            out,
        )?,
        Value::Text(_) | Value::Markup(_) | Value::Json(_) | Value::Entity(_) => {
            write_json_string(&value.text(), out)
        }
        Value::List(_) | Value::Range(..) | Value::Records(_) => {
            out.push('[');
            for (index, item) in value.items(session)?.iter().enumerate() {
                out.push_str(if index > 0 { "," } else { "" });
                write_json(item, in_record, session, out)?;
            }
            out.push(']');
        }
        Value::Map(fields) => {
            out.push('{');
            for (index, (key, item)) in fields.iter().enumerate() {
                out.push_str(if index > 0 { "," } else { "" });
                write_json_string(key, out);
                out.push(':');
                write_json(item, in_record, session, out)?;
            }
            out.push('}');
        }
    }
    Ok(())
}

fn write_json_string(text: &str, out: &mut String) {
    out.push_str(&serde_json::to_string(text).unwrap_or_default());
}
