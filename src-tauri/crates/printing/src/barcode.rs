//! Linear barcodes: which data suits which kind, and the bars at a width that fits the paper.

use std::fmt;

use barcoders::sym::{code39::Code39, code128::Code128, ean8::EAN8, ean13::EAN13};

use crate::bitmap::Bitmap;
use crate::line::{LINE_HEIGHT, Span, Style};

/// More than any receipt printer fits across its paper.
const MAX_DATA_BYTES: usize = 80;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbology {
    UpcA,
    Ean13,
    Ean8,
    Code39,
    Code128,
}

impl fmt::Display for Symbology {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::UpcA => "UPC-A",
            Self::Ean13 => "EAN-13",
            Self::Ean8 => "EAN-8",
            Self::Code39 => "Code 39",
            Self::Code128 => "Code 128",
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Caption {
    pub above: bool,
    pub below: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Barcode {
    pub symbology: Symbology,
    /// What a scanner reads, with any check digit.
    pub text: String,
    /// One entry a module; 1 is a bar.
    modules: Vec<u8>,
    pub module_dots: u8,
    pub height: u8,
    pub caption: Caption,
}

impl Barcode {
    /// `None` if the data does not suit the kind, or the bars cannot fit `paper_dots`.
    /// The paper's unprintable edges serve as the quiet zones.
    pub fn new(
        symbology: Symbology,
        data: &str,
        height: u8,
        caption: Caption,
        paper_dots: usize,
    ) -> Option<Self> {
        if data.len() > MAX_DATA_BYTES || !data.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return None;
        }
        let text = match symbology {
            Symbology::UpcA => with_check_digit(data, 12)?,
            Symbology::Ean13 => with_check_digit(data, 13)?,
            Symbology::Ean8 => with_check_digit(data, 8)?,
            Symbology::Code39 | Symbology::Code128 => data.to_owned(),
        };
        let modules = match symbology {
            Symbology::UpcA => EAN13::new(format!("0{}", &text[..11])).ok()?.encode(),
            Symbology::Ean13 => EAN13::new(&text[..12]).ok()?.encode(),
            Symbology::Ean8 => EAN8::new(&text[..7]).ok()?.encode(),
            Symbology::Code39 => widen(&Code39::new(&text).ok()?.encode()),
            Symbology::Code128 => code128_modules(&text)?,
        };
        let fits = |dots: &u8| modules.len() * usize::from(*dots) <= paper_dots;
        let module_dots = [3, 2].into_iter().find(fits)?;
        Some(Self {
            symbology,
            text,
            modules,
            module_dots,
            height,
            caption,
        })
    }

    pub fn width(&self) -> usize {
        self.modules.len() * usize::from(self.module_dots)
    }

    /// The dots above the bars.
    pub fn bars_top(&self) -> usize {
        usize::from(self.caption.above) * LINE_HEIGHT
    }

    pub fn total_height(&self) -> usize {
        self.bars_top() + usize::from(self.height) + usize::from(self.caption.below) * LINE_HEIGHT
    }

    /// The top of each caption, from the top of the whole.
    pub fn caption_tops(&self) -> impl Iterator<Item = usize> {
        let below = self.bars_top() + usize::from(self.height);
        [
            self.caption.above.then_some(0),
            self.caption.below.then_some(below),
        ]
        .into_iter()
        .flatten()
    }

    pub fn caption_span(&self) -> Span {
        let (text, cells) = (self.text.clone(), self.text.len());
        Span {
            column: 0,
            cells,
            text,
            style: Style::PLAIN,
            anchor: Default::default(),
        }
    }

    pub fn bars(&self) -> Bitmap {
        let is_bar = |x, _| self.modules[x / usize::from(self.module_dots)] == 1;
        Bitmap::from_fn(self.width(), self.height.into(), is_bar)
    }
}

/// Adds the check digit, or verifies the one that is there.
fn with_check_digit(data: &str, length: usize) -> Option<String> {
    let body = data
        .get(..length - 1)
        .filter(|body| body.bytes().all(|b| b.is_ascii_digit()))?;
    let weighted = body.bytes().rev().zip([3, 1].into_iter().cycle());
    let sum: u32 = weighted
        .map(|(digit, weight)| u32::from(digit - b'0') * weight)
        .sum();
    let whole = format!("{body}{}", (10 - sum % 10) % 10);
    (data == body || data == whole).then_some(whole)
}

/// Printers make Code 39's wide elements up to three modules wide, where `barcoders` makes two.
fn widen(modules: &[u8]) -> Vec<u8> {
    let runs = modules.chunk_by(|a, b| a == b);
    runs.flat_map(|run| std::iter::repeat_n(run[0], if run.len() > 1 { 3 } else { 1 }))
        .collect()
}

/// A stretch of Code 128 in one character set.
pub(crate) enum Segment<'a> {
    /// Set B.
    Text(&'a str),
    /// Set C: an even number of digits, two to a symbol.
    Pairs(&'a str),
}

/// Packs runs of digits wherever that makes the code shorter.
pub(crate) fn code128_segments(data: &str) -> Vec<Segment<'_>> {
    let mut segments = Vec::new();
    let (mut done, mut at) = (0, 0);
    for run in data
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
    {
        let (start, end) = (at, at + run.len());
        at = end;
        let worthwhile = if start == 0 || end == data.len() {
            4
        } else {
            6
        };
        if !run[0].is_ascii_digit() || run.len() < worthwhile {
            continue;
        }
        let odd = run.len() % 2;
        let (start, end) = if start == 0 {
            (0, end - odd)
        } else {
            (start + odd, end)
        };
        if start > done {
            segments.push(Segment::Text(&data[done..start]));
        }
        segments.push(Segment::Pairs(&data[start..end]));
        done = end;
    }
    if done < data.len() {
        segments.push(Segment::Text(&data[done..]));
    }
    segments
}

fn code128_modules(data: &str) -> Option<Vec<u8>> {
    // `barcoders` takes these two letters as the switches to sets B and C.
    let marked = code128_segments(data)
        .into_iter()
        .flat_map(|segment| match segment {
            Segment::Text(text) => ["Ɓ", text],
            Segment::Pairs(digits) => ["Ć", digits],
        });
    Some(Code128::new(marked.collect::<String>()).ok()?.encode())
}
