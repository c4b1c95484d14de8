//! A receipt, laid out: the one description from which every output is drawn.

use std::sync::Arc;

use crate::Profile;
use crate::barcode::Barcode;
use crate::bitmap::Bitmap;
use crate::line::{Align, LINE_HEIGHT, Line};
use crate::qr::Qr;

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
    /// What was left out or changed so that the rest could print, such as a missing logo.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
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
