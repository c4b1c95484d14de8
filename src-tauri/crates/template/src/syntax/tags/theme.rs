//! Tags that bring in a kit's parts: resources, sections, and their styles and scripts.

use std::io::Write;

use super::Node;
use crate::Data;
use crate::error::{Fault, Result};
use crate::runtime::context::Context;
use crate::runtime::output::escape_html;
use crate::runtime::value::Value;
use crate::syntax::{Cursor, Parser};

/// `require 'scripts/a.js'[, multiple: true]`
pub fn require(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let (name, options) = (cursor.expression()?, cursor.keywords()?);
    cursor.finish()?;
    if let Some((key, _)) = options.iter().find(|(key, _)| key != "multiple") {
        return Err(Fault::syntax(format!("'require' has no option '{key}'")));
    }
    if let Some(name) = name.literal_text() {
        parser.outline.assets.push(parser.mention(name));
    }
    Ok(Node::printing(parser.line, move |cx, out| {
        let name = name.evaluate(cx)?;
        let markup = markup_for(&name.text(), cx).map_err(|fault| fault.about("require"))?;
        match options.last() {
            Some((_, multiple)) if multiple.evaluate(cx)?.is_truthy() => {
                cx.session.is_first(&markup);
                cx.session.printer.trusted(&markup, out)
            }
            _ => once(&markup, cx, out),
        }
    }))
}

fn markup_for(name: &str, cx: Context) -> Result<String> {
    let asset = cx.session.host.asset(name)?;
    let url = escape_html(&asset.url);
    let ending = name.rsplit('.').next().unwrap_or_default();
    Ok(match (ending.to_lowercase().as_str(), asset.text) {
        ("css", _) => format!(r#"<link rel="stylesheet" href="{url}">"#),
        ("js", _) => format!(r#"<script src="{url}"></script>"#),
        ("mjs", _) => format!(r#"<script type="module" src="{url}"></script>"#),
        (_, Some(text)) => text,
        (_, None) => return Err(format!("'{name}' is not text; use asset_url").into()),
    })
}

fn once(markup: &str, cx: Context, out: &mut dyn Write) -> Result<()> {
    match cx.session.is_first(markup) {
        true => cx.session.printer.trusted(markup, out),
        false => Ok(()),
    }
}

pub fn stylesheet(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let css = only_body(parser, cursor, "stylesheet")?;
    Ok(fixed(parser, format!("<style>{css}</style>")))
}

/// A module has names of its own, and runs once the markup is there.
pub fn javascript(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let code = only_body(parser, cursor, "javascript")?;
    let code = code.replace("</script", r"<\/script");
    Ok(fixed(
        parser,
        format!(r#"<script type="module">{code}</script>"#),
    ))
}

fn fixed(parser: &Parser, markup: String) -> Node {
    Node::printing(parser.line, move |cx, out| once(&markup, cx, out))
}

/// The unparsed content of a tag that a template may have once.
fn only_body<'s>(parser: &mut Parser<'s>, cursor: Cursor, tag: &'static str) -> Result<&'s str> {
    cursor.finish()?;
    if parser.single_tags.contains(&tag) {
        return Err(Fault::syntax(format!("a template has only one '{tag}'")));
    }
    parser.single_tags.push(tag);
    parser.verbatim(&format!("end{tag}"))
}

pub fn style(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let line = parser.line;
    cursor.finish()?;
    let body = parser.body(&["endstyle"])?.0.into_block(false);
    Ok(Node::printing(line, move |cx, out| {
        cx.session.printer.trusted("<style>", out)?;
        body.render(cx, out)?;
        cx.session.printer.trusted("</style>", out)
    }))
}

pub fn schema(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let json = only_body(parser, cursor, "schema")?;
    let schema = Data::from_json(json).map_err(|cause| Fault::from(cause).about("schema"))?;
    if !matches!(schema, Data::Map(_)) {
        return Err("schema: expected a JSON object".into());
    }
    parser.outline.schema = Some(json.into());
    Ok(Node::COMMENT)
}

/// As `render`, but the host finds the source, and gives it `section`.
pub fn section(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let name = cursor.string();
    let name = name
        .ok_or_else(|| cursor.expected("the section's name in quotes"))?
        .to_owned();
    cursor.finish()?;
    parser.outline.sections.push(parser.mention(&name));
    Ok(Node::printing(parser.line, move |cx, out| {
        let (session, printer) = (cx.session, &cx.session.printer);
        session.check_time()?;
        let section = session.host.section(&name)?;
        let file = format!("sections/{name}");
        let body = session.parsed(&section.source, &file)?;
        let (tag, class) = (section.tag, escape_html(&section.class));
        let id = escape_html(&name);
        printer.trusted(
            &format!(r#"<{tag} id="section-{id}" class="{class}">"#),
            out,
        )?;
        Context::isolated(session, |cx| {
            cx.assign(&"section".into(), Value::from(&section.drop))?;
            body.render(cx, out).map_err(|fault| fault.within(&file))
        })?;
        printer.trusted(&format!("</{tag}>"), out)
    }))
}
