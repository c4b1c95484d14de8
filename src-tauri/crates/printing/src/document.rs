//! A receipt, laid out: the one description from which every output is drawn.

use std::sync::Arc;

use crate::barcode::Barcode;
use crate::bitmap::Bitmap;
use crate::qr::Qr;
use crate::{Error, Images, Profile, layout, render};

/// The height of a character of the normal font, in dots.
pub(crate) const GLYPH_HEIGHT: usize = 24;
/// The blank dots between two lines.
pub(crate) const LEADING: usize = 6;
pub(crate) const LINE_HEIGHT: usize = GLYPH_HEIGHT + LEADING;
/// The blank dots above and below a barcode or QR code.
pub(crate) const CODE_GAP: u8 = 12;

/// A receipt, laid out for one printer.
#[derive(Debug, Clone)]
pub struct Document {
    pub(crate) profile: Profile,
    pub(crate) blocks: Vec<Block>,
    pub(crate) ending: Ending,
    pub(crate) warnings: Vec<String>,
    pub(crate) is_copy: bool,
}

impl Document {
    pub fn from_rpml(source: &str, profile: &Profile, images: &dyn Images) -> Result<Self, Error> {
        layout::lay_out(source, profile, images)
    }

    /// What was left out or changed so that the rest could print, such as a missing logo.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Heads the receipt with COPY, and every part after a cut too. A second call does nothing.
    pub fn mark_copy(&mut self) {
        if std::mem::replace(&mut self.is_copy, true) {
            return;
        }
        let banner = Block::Text(layout::banner("*** COPY ***", self.profile.columns));
        let mut is_due = true;
        for block in std::mem::take(&mut self.blocks) {
            match &block {
                Block::Cut(_) => is_due = true,
                Block::Text(line) if line.spans.is_empty() => {}
                _ if std::mem::take(&mut is_due) => self.blocks.push(banner.clone()),
                _ => {}
            }
            self.blocks.push(block);
        }
    }

    /// The lines of text, each ended by a line break. No pictures, codes or bottom margin.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for block in &self.blocks {
            if let Block::Text(line) = block {
                let start = text.len();
                for (gap, span) in line.spans_with_gaps() {
                    text.extend(std::iter::repeat_n(' ', gap));
                    text.push_str(&span.text);
                }
                text.truncate(start + text[start..].trim_end_matches(' ').len());
                text.push('\n');
            }
        }
        text
    }

    /// The whole job for an ESC/POS printer, from reset to cut.
    pub fn to_escpos(&self) -> Vec<u8> {
        render::escpos(self)
    }

    /// The paper as a black-and-white picture, a pixel to a dot. Needs a system font.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        render::paper(self)?.to_png()
    }

    /// The paper as an HTML fragment: one `<svg class="receipt-paper">`, which needs no style
    /// sheet, no inline style and no other resource.
    pub fn to_html(&self) -> String {
        render::svg(self)
    }

    /// A whole HTML page for mail programs, which drop SVG: inline styles, and pictures as PNG.
    pub fn to_email_html(&self, title: &str) -> Result<String, Error> {
        render::email(self, title)
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Block {
    Text(Line),
    Figure(Figure, Align),
    Cut(Cut),
}

impl Block {
    /// The paper that it takes, in dots.
    pub fn height(&self) -> usize {
        match self {
            Self::Text(line) => line.height(),
            Self::Figure(figure, _) => figure.height() + 2 * usize::from(figure.gap()),
            Self::Cut(_) => LINE_HEIGHT,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Figure {
    Picture(Arc<Bitmap>),
    Barcode(Barcode),
    Qr(Qr),
}

impl Figure {
    fn height(&self) -> usize {
        match self {
            Self::Picture(bitmap) => bitmap.height(),
            Self::Barcode(barcode) => barcode.total_height(),
            Self::Qr(qr) => qr.width(),
        }
    }

    pub fn gap(&self) -> u8 {
        if matches!(self, Self::Picture(_)) {
            0
        } else {
            CODE_GAP
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Line {
    pub small: bool,
    pub spans: Vec<Span>,
}

impl Line {
    pub fn height(&self) -> usize {
        GLYPH_HEIGHT
            * self
                .spans
                .iter()
                .map(|span| span.style.size)
                .max()
                .unwrap_or(1)
            + LEADING
    }

    /// Each span with the number of empty cells before it.
    pub fn spans_with_gaps(&self) -> impl Iterator<Item = (usize, &Span)> {
        self.spans.iter().scan(0, |end, span| {
            let gap = span.column.saturating_sub(*end);
            *end = span.column + span.cells;
            Some((gap, span))
        })
    }
}

/// Text in one style, on the character grid.
#[derive(Debug, Clone)]
pub(crate) struct Span {
    pub column: usize,
    pub cells: usize,
    pub text: String,
    pub style: Style,
    /// Where shaped text stands in its cells when it turns out narrower than they are.
    pub anchor: Align,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Style {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub invert: bool,
    pub size: usize,
}

impl Style {
    pub const PLAIN: Self = Self {
        bold: false,
        italic: false,
        underline: false,
        invert: false,
        size: 1,
    };
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Align {
    #[default]
    Left,
    Center,
    Right,
}

impl Align {
    /// The room left before something `width` wide in a space `room` wide.
    pub fn offset(self, width: usize, room: usize) -> usize {
        let spare = room.saturating_sub(width);
        match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        }
    }

    /// The share of the spare room that goes before.
    pub fn fraction(self) -> f32 {
        self.offset(0, 2) as f32 / 2.0
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cut {
    Full,
    Partial,
}

/// The blank lines and the cut that follow the last block.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ending {
    pub margin: usize,
    pub cut: Option<Cut>,
}

impl Default for Ending {
    fn default() -> Self {
        Self {
            margin: 6,
            cut: Some(Cut::Partial),
        }
    }
}
