//! The preview, as SVG with presentation attributes only, so that a strict CSP allows it.

use std::fmt::{self, Write};

use qrcodegen::QrCodeEcc;

use super::{PAPER_EDGE, escape_html, font_metrics};
use crate::bitmap::Bitmap;
use crate::document::{Block, Figure};
use crate::line::{Align, GLYPH_HEIGHT, LEADING, LINE_HEIGHT, Line, Span};
use crate::qr::Qr;
use crate::{Document, Error, Profile};

pub(super) const FONT_FAMILY: &str = "'DejaVu Sans Mono',Menlo,Consolas,monospace";

/// A QR code with its quiet zone, as an `<svg class="qr-code">` that scales to any size.
pub fn qr_svg(data: &str) -> Result<String, Error> {
    const QUIET: usize = 4;
    let qr = Qr::new(data.to_owned(), QrCodeEcc::Medium, 1, usize::MAX)
        .ok_or(Error::TooLarge("its text does not fit a QR code"))?;
    let side = qr.width() + 2 * QUIET;
    Ok(fmt::from_fn(|out| {
        write!(
            out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" class="qr-code" role="img" aria-label="QR code" viewBox="0 0 {side} {side}" shape-rendering="crispEdges" fill="#000"><rect width="{side}" height="{side}" fill="#fff"/>"##
        )?;
        dots(out, &qr.bitmap(), QUIET, QUIET)?;
        out.write_str("</svg>")
    })
    .to_string())
}

pub(crate) fn svg(document: &Document) -> String {
    fmt::from_fn(|out| paper(out, document)).to_string()
}

fn paper(out: &mut impl Write, document: &Document) -> fmt::Result {
    let profile = &document.profile;
    let width = profile.dots + 2 * PAPER_EDGE;
    let height = document.blocks.iter().map(Block::height).sum::<usize>() + 2 * PAPER_EDGE;
    // Two thirds of a pixel to a dot makes letters of about 13 px. With no height given, a style
    // sheet's `max-width` scales the whole.
    write!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" class="receipt-paper" role="document" width="{}" viewBox="0 0 {width} {height}" font-family="{FONT_FAMILY}" fill="#000"><rect width="{width}" height="{height}" fill="#fff"/>"##,
        width * 2 / 3
    )?;
    let mut top = PAPER_EDGE;
    for block in &document.blocks {
        match block {
            Block::Text(text) => line(out, text, profile, PAPER_EDGE, top)?,
            Block::Figure(shown, align) => {
                figure(out, shown, *align, profile, top + usize::from(shown.gap()))?;
            }
            Block::Cut(_) => write!(
                out,
                r##"<path class="receipt-cut" d="M0 {}h{width}" stroke="#777" stroke-dasharray="8"/>"##,
                top + LINE_HEIGHT / 2
            )?,
        }
        out.write_char('\n')?;
        top += block.height();
    }
    out.write_str("</svg>")
}

fn figure(
    out: &mut impl Write,
    figure: &Figure,
    align: Align,
    profile: &Profile,
    top: usize,
) -> fmt::Result {
    let left = |width| PAPER_EDGE + align.offset(width, profile.dots);
    match figure {
        Figure::Picture(bitmap) => dots(out, bitmap, left(bitmap.width()), top),
        Figure::Qr(qr) => dots(out, &qr.bitmap(), left(qr.width()), top),
        Figure::Barcode(barcode) => {
            let left = left(barcode.width());
            let caption = Line {
                small: false,
                spans: vec![barcode.caption_span()],
            };
            let width = barcode.text.len() * profile.cell_width(false);
            let inset = Align::Center.offset(width, barcode.width());
            for caption_top in barcode.caption_tops() {
                line(out, &caption, profile, left + inset, top + caption_top)?;
            }
            dots(out, &barcode.bars(), left, top + barcode.bars_top())
        }
    }
}

/// A rectangle for each run of black, as tall as the rows that repeat it.
fn dots(out: &mut impl Write, bitmap: &Bitmap, left: usize, top: usize) -> fmt::Result {
    write!(out, r#"<path transform="translate({left} {top})" d=""#)?;
    let rows: Vec<&[u8]> = bitmap.bits().chunks(bitmap.row_bytes()).collect();
    let mut y = 0;
    for same in rows.chunk_by(|a, b| a == b) {
        for (x, length) in bitmap.runs(y) {
            write!(out, "M{x} {y}h{length}v{}h-{length}z", same.len())?;
        }
        y += same.len();
    }
    out.write_str(r#""/>"#)
}

fn line(
    out: &mut impl Write,
    line: &Line,
    profile: &Profile,
    left: usize,
    top: usize,
) -> fmt::Result {
    let cell = profile.cell_width(line.small);
    let bottom = top + line.height() - LEADING / 2;
    let (font_size, depth) = font_metrics(line.small);
    for Span {
        column,
        cells,
        text,
        style,
        anchor,
    } in &line.spans
    {
        let (x, width) = (left + column * cell, cells * cell);
        if style.invert || style.underline {
            let height = if style.invert {
                GLYPH_HEIGHT * style.size
            } else {
                2
            };
            write!(
                out,
                r#"<rect x="{x}" y="{}" width="{width}" height="{height}" shape-rendering="crispEdges"/>"#,
                bottom - height
            )?;
        }
        let (y, size) = (bottom - depth * style.size, font_size * style.size);
        write!(
            out,
            r#"<text xml:space="preserve" y="{y}" font-size="{size}""#
        )?;
        if profile.holds(text) {
            write!(
                out,
                r#" x="{x}" textLength="{width}" lengthAdjust="spacingAndGlyphs""#
            )?;
        } else {
            let side = ["start", "middle", "end"][anchor.offset(0, 2)];
            write!(
                out,
                r#" x="{}" text-anchor="{side}""#,
                x + anchor.offset(0, width)
            )?;
        }
        for (is_on, attribute) in [
            (style.bold, r#" font-weight="bold""#),
            (style.italic, r#" font-style="italic""#),
            (style.invert, r##" fill="#fff""##),
        ] {
            if is_on {
                out.write_str(attribute)?;
            }
        }
        write!(out, ">{}</text> ", escape_html(text))?;
    }
    Ok(())
}
