//! The escaping that each place in a page needs.

use std::borrow::Cow;
use std::fmt::Write;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Mode;
use super::html::{Content, Name, Place, Position};
use super::script::Script;
use crate::number::Number;
use crate::runtime::value::Value;

const SAFE_SCHEMES: [&str; 7] = ["http", "https", "mailto", "tel", "sms", "asset", "view"];
/// Stands in for an address that could run code.
const REFUSED_URL: &str = "about:invalid";
const URL_COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

pub fn at(position: Position, value: &Value) -> Cow<'_, str> {
    match position.place {
        Place::Text | Place::RawText | Place::UntilClose => Mode::Html.escape(value),
        Place::Comment { .. } => then(Mode::Html.escape(value), |text| {
            entities(text, |c| c == '-')
        }),
        Place::Script(script) => in_script(script, value, as_written(value)),
        Place::Style => then(as_written(value), style),
        Place::Value {
            quote: Some(_),
            content,
        } => in_attribute(content, value),
        Place::BeforeValue(_) if value.text().is_empty() => "\"\"".into(),
        Place::Value {
            quote: None,
            content,
        }
        | Place::BeforeValue(content) => then(in_attribute(content, value), |text| {
            entities(text, |c| c.is_whitespace() || "<>=`".contains(c))
        }),
        // Within a tag, data can name a flag such as `selected`, but not a handler or a value.
        _ => match value.text() {
            name if name.split_ascii_whitespace().all(is_harmless_name) => name,
            _ => "".into(),
        },
    }
}

/// Applies an escape without copying text that it leaves alone.
pub fn then<'a>(text: Cow<'a, str>, escape: impl Fn(&str) -> Cow<'_, str>) -> Cow<'a, str> {
    match text {
        Cow::Borrowed(text) => escape(text),
        Cow::Owned(text) => match escape(&text) {
            Cow::Borrowed(same) if same.len() == text.len() && same == text => text.into(),
            changed => changed.into_owned().into(),
        },
    }
}

pub fn html(text: &str) -> Cow<'_, str> {
    entities(text, |c| matches!(c, '&' | '<' | '>' | '"' | '\''))
}

/// Leaves only what is inert in any string, pattern or comment, and is valid in JSON too.
pub fn script_string(text: &str) -> Cow<'_, str> {
    unicode_escapes(text, |c| match c {
        ' ' | '_' | '-' | '.' | ',' | ':' | '@' => false,
        '\u{2028}' | '\u{2029}' => true,
        _ => c.is_ascii() && !c.is_ascii_alphanumeric(),
    })
}

fn as_written(value: &Value) -> Cow<'_, str> {
    Mode::Text.escape(value)
}

fn is_harmless_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
        && !name.starts_with("on")
        && name != "script"
}

fn in_attribute(content: Content, value: &Value) -> Cow<'_, str> {
    match content {
        // The browser decodes entities before it runs a handler, so markup goes in as plain text.
        Content::Handler(script) => then(in_script(script, value, value.text()), html),
        Content::Document => then(Mode::Html.escape(value), html),
        Content::UrlStart(start) if !is_safe_url(start, &value.text()) => REFUSED_URL.into(),
        Content::UrlQuery if !value.is_markup() => then(value.text(), |text| {
            utf8_percent_encode(text, URL_COMPONENT).into()
        }),
        _ if value.is_markup() => then(as_written(value), |text| {
            entities(text, |c| matches!(c, '"' | '\''))
        }),
        _ => then(value.text(), html),
    }
}

pub fn is_safe_address(address: &str) -> bool {
    is_safe_url(Name::default(), address)
}

fn is_safe_url(start: Name, rest: &str) -> bool {
    let Some((scheme, address)) = rest
        .split_once(':')
        .filter(|(scheme, _)| !scheme.contains(['/', '?', '#']))
    else {
        return true;
    };
    let scheme = String::from_utf8_lossy(start.as_bytes()).into_owned()
        + &scheme.trim_start().to_ascii_lowercase();
    let is_picture =
        address.starts_with("image/") && !address.to_ascii_lowercase().starts_with("image/svg");
    SAFE_SCHEMES.contains(&scheme.as_str()) || (scheme == "data" && is_picture)
}

/// The same JSON, with nothing in it that could end a script or an attribute.
pub fn escape_json(json: &str) -> Cow<'_, str> {
    unicode_escapes(json, |c| "<>&'`$\u{2028}\u{2029}".contains(c))
}

fn in_script<'a>(script: Script, value: &Value, text: Cow<'a, str>) -> Cow<'a, str> {
    match value {
        _ if !script.is_code() => then(text, script_string),
        Value::Nil => "null".into(),
        Value::Json(_) => then(text, escape_json),
        _ if is_script_literal(&text) => text,
        _ => format!("\"{}\"", script_string(&text)).into(),
    }
}

/// Whether a script would read the text as the same number or boolean; `007` it would not.
fn is_script_literal(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let starts_as_number = matches!(digits, [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.', ..]);
    matches!(text, "true" | "false")
        || (starts_as_number && text.trim_end() == text && Number::parse(text).is_some())
}

fn style(text: &str) -> Cow<'_, str> {
    let is_special = |c: char| c.is_control() || "<>{};\\\"'/*@".contains(c);
    replace(text, is_special, |c, out| {
        write!(out, "\\{:x} ", u32::from(c))
    })
}

fn entities(text: &str, is_special: impl Fn(char) -> bool) -> Cow<'_, str> {
    replace(text, is_special, |c, out| match c {
        '&' => out.write_str("&amp;"),
        '<' => out.write_str("&lt;"),
        '>' => out.write_str("&gt;"),
        '"' => out.write_str("&quot;"),
        _ => write!(out, "&#{};", u32::from(c)),
    })
}

fn unicode_escapes(text: &str, is_special: impl Fn(char) -> bool) -> Cow<'_, str> {
    replace(text, is_special, |c, out| {
        write!(out, "\\u{:04x}", u32::from(c))
    })
}

fn replace(
    text: &str,
    is_special: impl Fn(char) -> bool,
    spell: impl Fn(char, &mut String) -> std::fmt::Result,
) -> Cow<'_, str> {
    let Some(first) = text.find(&is_special) else {
        return text.into();
    };
    let mut out = String::with_capacity(text.len() + 16);
    out.push_str(&text[..first]);
    for c in text[first..].chars() {
        if !is_special(c) || spell(c, &mut out).is_err() {
            out.push(c);
        }
    }
    out.into()
}
