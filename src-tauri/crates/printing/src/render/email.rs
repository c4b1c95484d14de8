//! The receipt as a page for mail programs, which keep inline styles and little else.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::svg::FONT_FAMILY;
use super::{escape_html, raster};
use crate::document::{Block, Figure};
use crate::line::{Align, Line};
use crate::{Document, Error, Profile};

pub(crate) fn email(document: &Document, title: &str) -> Result<String, Error> {
    let mut body = String::new();
    for block in &document.blocks {
        body += &match block {
            Block::Text(text) => line(text),
            Block::Figure(shown, align) => figure(shown, *align, &document.profile)?,
            Block::Cut(_) => r#"<hr style="border:0;border-top:1px dashed #777">"#.to_owned(),
        };
        body.push('\n');
    }
    Ok(format!(
        r#"<!doctype html>
<html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{}</title></head>
<body style="margin:0;padding:16px;background:#f3f3f3">
<div style="width:{}ch;margin:auto;padding:24px;background:#fff;color:#000;font-size:13px;line-height:1.5;font-family:{FONT_FAMILY}">
{body}</div></body></html>
"#,
        escape_html(title),
        document.profile.columns,
    ))
}

fn line(line: &Line) -> String {
    let size = if line.small { ";font-size:75%" } else { "" };
    let mut html = format!(r#"<div style="white-space:pre{size}">"#);
    for (gap, span) in line.spans_with_gaps() {
        // A fixed width keeps the columns straight when a fallback font has other widths.
        let style = span.style;
        let mut css = format!("display:inline-block;width:{}ch", span.cells / style.size);
        for (is_on, rule) in [
            (
                style.size > 1,
                format!(";font-size:{}00%", style.size).as_str(),
            ),
            (
                span.anchor != Align::Left,
                &format!(";text-align:{}", side(span.anchor)),
            ),
            (style.bold, ";font-weight:bold"),
            (style.italic, ";font-style:italic"),
            (style.underline, ";text-decoration:underline"),
            (style.invert, ";background:#000;color:#fff"),
        ] {
            if is_on {
                css += rule;
            }
        }
        // Some mail programs know neither `white-space` nor widths, and close up plain spaces.
        let text = escape_html(&span.text).replace("  ", "&nbsp;&nbsp;");
        let gap = "&nbsp;".repeat(gap);
        html += &format!(r#"{gap}<span style="{css}">{text}</span>"#);
    }
    html + if line.spans.is_empty() {
        "&nbsp;</div>"
    } else {
        "</div>"
    }
}

fn figure(figure: &Figure, align: Align, profile: &Profile) -> Result<String, Error> {
    let bitmap = raster::figure(figure, profile)?;
    let description = match figure {
        Figure::Picture(_) => "",
        Figure::Barcode(barcode) => &barcode.text,
        Figure::Qr(qr) => &qr.data,
    };
    Ok(format!(
        r#"<div style="text-align:{};padding:{}px 0"><img alt="{}" style="width:{}%" src="data:image/png;base64,{}"></div>"#,
        side(align),
        figure.gap(),
        escape_html(description),
        (bitmap.width() * 100).div_ceil(profile.dots),
        STANDARD.encode(bitmap.to_png()?),
    ))
}

fn side(align: Align) -> &'static str {
    match align {
        Align::Left => "left",
        Align::Center => "center",
        Align::Right => "right",
    }
}
