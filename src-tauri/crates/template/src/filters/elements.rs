//! Filters that make an HTML element. Their options become its attributes.

use indexmap::IndexMap;

use super::time::{ISO_8601, date, pattern};
use super::{Call, Filter, encoding};
use crate::Mode;
use crate::error::Result;
use crate::runtime::output::{escape_html, is_safe_address};
use crate::runtime::value::Value;

const ADDRESS_ATTRIBUTES: [&str; 3] = ["href", "poster", "src"];
const VOID_ELEMENTS: [&str; 2] = ["img", "link"];
const WRITTEN_TIME: &str = "%a, %b %d, %Y, %l:%M%P";
const PLACEHOLDER: &str = r#"<path fill="currentColor" opacity=".25" d="M3 19l6-9 4 6 3-4 5 7zM17 5a2 2 0 110 4 2 2 0 010-4z"/>"#;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("link_to", 1..=2, link_to).with_keywords(),
    Filter::new("asset_url", 0..=0, |call| {
        Ok(call.session().host.asset(&call.text())?.url.into())
    }),
    // Its options ask for a size, and the till keeps only one.
    Filter::new("image_url", 0..=0, image_url).with_keywords(),
    Filter::new("image_tag", 0..=0, image_tag).with_keywords(),
    Filter::new("video_tag", 0..=0, |call| {
        element(call, "video", &[("src", address(call)?)], "")
    })
    .with_keywords(),
    Filter::new("script_tag", 0..=0, |call| {
        element(call, "script", &[("src", address(call)?)], "")
    })
    .with_keywords(),
    Filter::new("stylesheet_tag", 0..=0, |call| {
        let own = [("href", address(call)?), ("rel", "stylesheet".into())];
        element(call, "link", &own, "")
    })
    .with_keywords(),
    Filter::new("time_tag", 0..=1, time_tag).with_keywords(),
    Filter::new("placeholder_svg_tag", 0..=1, placeholder),
];

/// The input, or the `url` of an image.
fn address(call: &Call) -> Result<Value> {
    let url = call.input.field("url", call.session())?;
    Ok(url.unwrap_or_else(|| call.input.clone()))
}

fn link_to(call: &Call) -> Result<Value> {
    let own = [
        ("href", call.argument(0).clone()),
        ("title", call.argument(1).clone()),
    ];
    element(call, "a", &own, &Mode::Html.escape(call.input))
}

fn image_url(call: &Call) -> Result<Value> {
    // A product stands for its picture.
    let image = call
        .input
        .field("image", call.session())?
        .filter(|image| !image.is_nil());
    let address = address(&Call {
        input: image.as_ref().unwrap_or(call.input),
        ..*call
    })?;
    let address = address.as_str().filter(|address| !address.is_empty());
    Ok(address
        .and_then(|address| call.session().host.image_url(address))
        .into())
}

fn image_tag(call: &Call) -> Result<Value> {
    let source = image_url(call)?;
    if source.is_nil() {
        return Ok(Value::Nil);
    }
    let alt = call.input.attribute("alt", call.session())?;
    let own = [("src", source), ("alt", alt.text().as_ref().into())];
    element(call, "img", &own, "")
}

fn time_tag(call: &Call) -> Result<Value> {
    if call.input.is_nil() {
        return Ok(Value::Nil);
    }
    let format = pattern(call, WRITTEN_TIME)?;
    let stamp = call
        .keyword("datetime")
        .map_or(ISO_8601.into(), Value::text);
    let (shown, stamp) = (date(call, &format)?, date(call, &stamp)?);
    // Its options say how to write the time, and are no attributes.
    let call = Call {
        keywords: &[],
        ..*call
    };
    element(
        &call,
        "time",
        &[("datetime", stamp)],
        &escape_html(&shown.text()),
    )
}

fn placeholder(call: &Call) -> Result<Value> {
    let own = [
        ("class", call.argument(0).clone()),
        ("viewBox", "0 0 24 24".into()),
        ("aria-hidden", "true".into()),
    ];
    element(call, "svg", &own, PLACEHOLDER)
}

/// `content` is HTML already.
fn element(call: &Call, name: &str, own: &[(&str, Value)], content: &str) -> Result<Value> {
    let own = own.iter().map(|(key, value)| (*key, value));
    let given = call
        .keywords
        .iter()
        .map(|(key, value)| (key.as_str(), value));
    let mut html = format!("<{name}");
    for (key, value) in own.chain(given).collect::<IndexMap<_, _>>() {
        html.push_str(&attribute(key, value)?);
    }
    html.push('>');
    if !VOID_ELEMENTS.contains(&name) {
        html.push_str(&format!("{content}</{name}>"));
    }
    Ok(encoding::html(call, html.clone(), html))
}

fn attribute(key: &str, value: &Value) -> Result<String> {
    let lower = key.to_lowercase();
    // A handler's text is code, where a record's data could not be kept as text.
    if lower.starts_with("on") {
        return Err(format!("'{key}' cannot be an option; write the element out").into());
    }
    let text = value.text();
    Ok(match value {
        Value::Nil | Value::Bool(false) => String::new(),
        Value::Bool(true) => format!(" {key}"),
        _ if ADDRESS_ATTRIBUTES.contains(&lower.as_str()) && !is_safe_address(&text) => {
            format!(" {key}=\"about:invalid\"")
        }
        _ => format!(" {key}=\"{}\"", escape_html(&text)),
    })
}
