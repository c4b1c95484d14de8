//! Lines, figures and the whole paper as dots.

use super::glyphs::{self, Placement};
use super::{PAPER_EDGE, font_metrics};
use crate::bitmap::Bitmap;
use crate::document::{Block, Figure};
use crate::fonts::{Fonts, Glyph, SLANT, Typeface};
use crate::line::{Align, GLYPH_HEIGHT, LEADING, LINE_HEIGHT, Line, Span};
use crate::text::cells;
use crate::{Document, Error, Profile};

pub(crate) fn paper(document: &Document) -> Result<Bitmap, Error> {
    let profile = &document.profile;
    let length: usize = document.blocks.iter().map(Block::height).sum();
    let mut paper = Bitmap::new(profile.dots + 2 * PAPER_EDGE, length + 2 * PAPER_EDGE);
    let mut top = PAPER_EDGE;
    for block in &document.blocks {
        match block {
            Block::Text(text) => paper.paste(&line(text, profile)?, PAPER_EDGE, top),
            Block::Figure(shown, align) => {
                let bitmap = figure(shown, profile)?;
                let left = PAPER_EDGE + align.offset(bitmap.width(), profile.dots);
                paper.paste(&bitmap, left, top + usize::from(shown.gap()));
            }
            Block::Cut(_) => {
                for left in (0..paper.width()).step_by(16) {
                    paper.fill(left, top + LINE_HEIGHT / 2, 8, 1);
                }
            }
        }
        top += block.height();
    }
    Ok(paper)
}

pub(super) fn figure(figure: &Figure, profile: &Profile) -> Result<Bitmap, Error> {
    Ok(match figure {
        Figure::Picture(bitmap) => Bitmap::clone(bitmap),
        Figure::Qr(qr) => qr.bitmap(),
        Figure::Barcode(barcode) => {
            let mut bitmap = Bitmap::new(barcode.width(), barcode.total_height());
            bitmap.paste(&barcode.bars(), 0, barcode.bars_top());
            for top in barcode.caption_tops() {
                let caption = Line {
                    small: false,
                    spans: vec![barcode.caption_span()],
                };
                let width = barcode.text.len() * profile.cell_width(false);
                bitmap.paste(
                    &line(&caption, profile)?,
                    Align::Center.offset(width, barcode.width()),
                    top,
                );
            }
            bitmap
        }
    })
}

/// One line across the paper, with its share of the leading above and below.
pub(super) fn line(line: &Line, profile: &Profile) -> Result<Bitmap, Error> {
    let mut bitmap = Bitmap::new(profile.dots, line.height());
    let cell = profile.cell_width(line.small);
    let bottom = line.height() - LEADING / 2;
    for span in &line.spans {
        let (left, width) = (span.column * cell, span.cells * cell);
        let height = GLYPH_HEIGHT * span.style.size;
        if span.style.invert {
            bitmap.fill(left, bottom - height, width, height);
        } else if span.style.underline {
            bitmap.fill(left, bottom - 1, width, 1);
        }
        letters(&mut bitmap, span, cell, line.small, bottom)?;
    }
    Ok(bitmap)
}

fn letters(
    bitmap: &mut Bitmap,
    span: &Span,
    cell: usize,
    small: bool,
    bottom: usize,
) -> Result<(), Error> {
    let fonts = Fonts::system()?;
    let style = span.style;
    let (font_size, depth) = font_metrics(small);
    let em = (font_size * style.size) as f32;
    let glyphs = fonts.shape(
        &span.text,
        Typeface {
            monospace: true,
            bold: style.bold,
        },
    );
    // Letters of the printer's own kind keep to its grid. Others keep their shapes' widths.
    let advance = |glyph: &Glyph| {
        let text = &span.text[glyph.cluster.clone()];
        let on_grid = text
            .chars()
            .all(|c| c < '\u{530}' || cells(text) == 2 && text.len() == 3);
        let grid = (cells(text) * cell * style.size) as f32;
        if on_grid && glyph.advance > 0.0 {
            grid
        } else {
            glyph.advance * em
        }
    };
    let room = (span.cells * cell) as f32;
    let natural: f32 = glyphs.iter().map(advance).sum();
    let squeeze = if natural > room { room / natural } else { 1.0 };
    let mut x = (span.column * cell) as f32 + (room - natural).max(0.0) * span.anchor.fraction();
    for glyph in &glyphs {
        let step = advance(glyph) * squeeze;
        let spare = (step - glyph.advance * em * squeeze) / 2.0;
        let placement = Placement {
            origin: (
                x + spare.max(0.0).floor(),
                (bottom - depth * style.size) as f32,
            ),
            em: (em * squeeze, em),
            slant: if style.italic { SLANT } else { 0.0 },
        };
        glyphs::draw(fonts, glyph, &placement, |x, y| {
            bitmap.set(x, y, !style.invert)
        });
        x += step;
    }
    Ok(())
}
