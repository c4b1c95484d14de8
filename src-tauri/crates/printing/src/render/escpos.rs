//! ESC/POS bytes. The `escpos` crate's drawer, cut, text and raster commands are faulty.

use qrcodegen::QrCodeEcc;

use super::raster;
use crate::barcode::{Barcode, Segment, Symbology, code128_segments};
use crate::bitmap::Bitmap;
use crate::document::{Block, Cut, Figure};
use crate::line::{Align, Line, Style};
use crate::qr::Qr;
use crate::text::char_cells;
use crate::{CodePage, Document, DrawerPin, Profile};

const LF: u8 = 0x0a;
const DLE: u8 = 0x10;
const ESC: u8 = 0x1b;
const FS: u8 = 0x1c;
const GS: u8 = 0x1d;

/// Some firmware ignores the high byte of a raster's height.
const BAND_ROWS: usize = 255;
/// The blade is about this many lines beyond the print head.
const LINES_TO_BLADE: usize = 4;

/// The bytes that open the cash drawer: 50 ms on, 500 ms off.
pub fn drawer_kick(profile: &Profile) -> Vec<u8> {
    vec![ESC, b'p', connector(profile), 0x19, 0xfa]
}

/// A pulse that skips the printer's queue, so it works while the printer is stopped.
pub(crate) fn drawer_kick_now(profile: &Profile) -> Vec<u8> {
    vec![DLE, 0x14, 1, connector(profile), 1]
}

fn connector(profile: &Profile) -> u8 {
    u8::from(profile.drawer_pin == DrawerPin::Five)
}

pub(crate) fn escpos(document: &Document) -> Vec<u8> {
    let mut encoder = Encoder {
        profile: &document.profile,
        bytes: Vec::with_capacity(64 * document.blocks.len() + 32),
        style: Style::PLAIN,
        small: false,
        page: None,
        blank_lines: 0,
    };
    // Reset, and leave the Chinese mode in which some printers start.
    encoder.bytes.extend([ESC, b'@', FS, b'.']);
    for block in &document.blocks {
        match block {
            Block::Text(line) => encoder.line(line),
            Block::Figure(figure, align) => encoder.figure(figure, *align),
            Block::Cut(cut) => encoder.cut(*cut),
        }
    }
    (0..document.ending.margin).for_each(|_| encoder.line(&Line::default()));
    if let Some(cut) = document.ending.cut {
        encoder.cut(cut);
    }
    encoder.bytes
}

/// The bytes so far, and the state in which they leave the printer.
struct Encoder<'a> {
    profile: &'a Profile,
    bytes: Vec<u8>,
    style: Style,
    small: bool,
    page: Option<CodePage>,
    blank_lines: usize,
}

impl Encoder<'_> {
    fn line(&mut self, line: &Line) {
        self.blank_lines = if line.spans.is_empty() {
            self.blank_lines + 1
        } else {
            0
        };
        // With no font to draw it in, the line goes as text and keeps at least its amounts.
        if !line.spans.iter().all(|span| self.profile.holds(&span.text))
            && let Ok(bitmap) = raster::line(line, self.profile)
        {
            return self.raster(&bitmap);
        }
        if !line.spans.is_empty() && std::mem::replace(&mut self.small, line.small) != line.small {
            self.bytes.extend([ESC, b'M', line.small.into()]);
        }
        for (gap, span) in line.spans_with_gaps() {
            if gap > 0 {
                self.set_style(Style::PLAIN);
                self.bytes.extend(std::iter::repeat_n(b' ', gap));
            }
            self.set_style(span.style);
            span.text.chars().for_each(|c| self.character(c));
        }
        self.set_style(Style::PLAIN);
        self.bytes.push(LF);
    }

    fn character(&mut self, c: char) {
        if c.is_ascii() {
            self.bytes.push(c as u8);
        } else if let Some(byte) = self.page.and_then(|page| page.charset.encode(c)) {
            self.bytes.push(byte);
        } else if let Some((page, byte)) = self.profile.page_for(c) {
            self.page = Some(page);
            self.bytes.extend([ESC, b't', page.number, byte]);
        } else {
            self.bytes.extend(std::iter::repeat_n(b'?', char_cells(c)));
        }
    }

    fn set_style(&mut self, new: Style) {
        let old = std::mem::replace(&mut self.style, new);
        for (command, was, is) in [
            ([ESC, b'E'], old.bold, new.bold),
            ([ESC, b'4'], old.italic, new.italic),
            ([ESC, b'-'], old.underline, new.underline),
            ([GS, b'B'], old.invert, new.invert),
        ] {
            if was != is {
                self.bytes.extend([command[0], command[1], is.into()]);
            }
        }
        if old.size != new.size {
            self.bytes.extend([GS, b'!', 0x11 * (new.size as u8 - 1)]);
        }
    }

    fn figure(&mut self, figure: &Figure, align: Align) {
        self.blank_lines = 0;
        self.feed(figure.gap());
        let command = match figure {
            Figure::Picture(_) => None,
            Figure::Barcode(barcode) => Some(barcode_command(barcode)),
            Figure::Qr(qr) => Some(qr_command(qr)),
        };
        let is_safe =
            |command: &Vec<u8>| !command.windows(2).any(|two| is_real_time(two[0], two[1]));
        if let Some(command) = command.filter(is_safe).filter(|_| !self.profile.draw_codes) {
            self.bytes.extend([ESC, b'a', align.offset(0, 2) as u8]);
            self.bytes.extend(command);
            self.bytes.extend([ESC, b'a', 0]);
        } else {
            let bitmap = match (raster::figure(figure, self.profile), figure) {
                (Ok(bitmap), _) => bitmap,
                // Only a caption needs a font.
                (Err(_), Figure::Barcode(barcode)) => barcode.bars(),
                (Err(_), _) => return,
            };
            // Not every printer aligns a raster, so the blank dots before it are part of it.
            let left = align.offset(bitmap.width(), self.profile.dots);
            let mut placed = Bitmap::new(left + bitmap.width(), bitmap.height());
            placed.paste(&bitmap, left, 0);
            self.raster(&placed);
        }
        self.feed(figure.gap());
    }

    fn feed(&mut self, dots: u8) {
        if dots > 0 {
            self.bytes.extend([ESC, b'J', dots]);
        }
    }

    fn raster(&mut self, bitmap: &Bitmap) {
        let row_bytes = bitmap.row_bytes();
        for band in bitmap.bits().chunks(row_bytes * BAND_ROWS) {
            self.bytes.extend([GS, b'v', b'0', 0]);
            self.bytes.extend((row_bytes as u16).to_le_bytes());
            self.bytes
                .extend(((band.len() / row_bytes) as u16).to_le_bytes());
            // Real-time commands fire even inside a picture, and one opens the drawer. Moving a
            // dot one place to the right defuses them.
            let followers = band.iter().skip(1).chain(&[0]);
            let defused = |(&byte, &next)| {
                if is_real_time(byte, next) {
                    DLE >> 1
                } else {
                    byte
                }
            };
            self.bytes.extend(band.iter().zip(followers).map(defused));
        }
    }

    fn cut(&mut self, cut: Cut) {
        let partial = u8::from(cut == Cut::Partial);
        if std::mem::take(&mut self.blank_lines) >= LINES_TO_BLADE {
            self.bytes.extend([GS, b'V', partial]);
        } else {
            // Feed to the blade first, or it would cut through the last lines.
            self.bytes.extend([GS, b'V', b'A' + partial, 0]);
        }
    }
}

fn is_real_time(byte: u8, next: u8) -> bool {
    byte == DLE && matches!(next, 0x04 | 0x05 | 0x14)
}

fn barcode_command(barcode: &Barcode) -> Vec<u8> {
    let caption = u8::from(barcode.caption.above) + 2 * u8::from(barcode.caption.below);
    let mut bytes = vec![
        GS,
        b'H',
        caption,
        GS,
        b'h',
        barcode.height,
        GS,
        b'w',
        barcode.module_dots,
    ];
    let kind = match barcode.symbology {
        Symbology::UpcA => 0,
        Symbology::Ean13 => 2,
        Symbology::Ean8 => 3,
        Symbology::Code39 => 4,
        Symbology::Code128 => {
            let data = code128_data(&barcode.text);
            bytes.extend([GS, b'k', 73, data.len() as u8]);
            bytes.extend(data);
            return bytes;
        }
    };
    bytes.extend([GS, b'k', kind]);
    bytes.extend(barcode.text.bytes().chain([0]));
    bytes
}

fn code128_data(text: &str) -> Vec<u8> {
    let mut data = Vec::new();
    for segment in code128_segments(text) {
        match segment {
            Segment::Text(text) => {
                data.extend(b"{B".iter().chain(text.replace('{', "{{").as_bytes()))
            }
            Segment::Pairs(digits) => {
                data.extend(b"{C");
                let pairs = digits.as_bytes().chunks_exact(2);
                data.extend(pairs.map(|pair| (pair[0] - b'0') * 10 + (pair[1] - b'0')));
            }
        }
    }
    data
}

fn qr_command(qr: &Qr) -> Vec<u8> {
    let level = match qr.level {
        QrCodeEcc::Low => b'0',
        QrCodeEcc::Medium => b'1',
        QrCodeEcc::Quartile => b'2',
        QrCodeEcc::High => b'3',
    };
    let store = [b"P0", qr.data.as_bytes()].concat();
    // Model 2, module size, level, data, print.
    let functions: [&[u8]; 5] = [
        b"A2\0",
        &[b'C', qr.module_dots as u8],
        &[b'E', level],
        &store,
        b"Q0",
    ];
    let mut bytes = Vec::new();
    for function in functions {
        bytes.extend([GS, b'(', b'k']);
        bytes.extend((function.len() as u16 + 1).to_le_bytes());
        bytes.push(b'1');
        bytes.extend(function);
    }
    bytes
}
