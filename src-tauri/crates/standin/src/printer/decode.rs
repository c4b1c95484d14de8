//! ESC/POS and ZPL bytes to what they would print. It shares no code with the till's encoder.

use std::fmt;

use super::pages;

const LF: u8 = 0x0a;
const DLE: u8 = 0x10;
const ESC: u8 = 0x1b;
const FS: u8 = 0x1c;
const GS: u8 = 0x1d;

/// Something that the printer did.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    /// A line of text. Its alignment is in its leading spaces.
    Line(String),
    Cut {
        partial: bool,
    },
    DrawerKick {
        pin: u8,
    },
    /// `kind` is `upca`, `ean13`, `ean8`, `code39` or `code128`.
    Barcode {
        kind: &'static str,
        data: String,
    },
    Qr(String),
    /// Rows of `width / 8` bytes. The high bit is leftmost, and 1 is black.
    Raster {
        width: usize,
        height: usize,
        bits: Vec<u8>,
    },
    /// A ZPL label, from `^XA` to `^XZ`.
    Label(String),
    /// Bytes that are no command that this printer knows.
    Unknown(Vec<u8>),
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(text) | Self::Label(text) => f.write_str(text),
            Self::Cut { partial: true } => f.write_str("[partial cut]"),
            Self::Cut { partial: false } => f.write_str("[full cut]"),
            Self::DrawerKick { pin } => write!(f, "[drawer, pin {pin}]"),
            Self::Barcode { kind, data } => write!(f, "[{kind} {data}]"),
            Self::Qr(data) => write!(f, "[qr {data}]"),
            Self::Raster { width, height, .. } => write!(f, "[raster {width}x{height}]"),
            Self::Unknown(bytes) => write!(f, "[unknown {bytes:02x?}]"),
        }
    }
}

/// What a whole job would print.
pub fn decode(job: &[u8]) -> Vec<Event> {
    Decoder::default().feed(job)
}

/// Decodes a stream that may be cut anywhere.
#[derive(Default)]
pub(super) struct Decoder {
    unread: Vec<u8>,
    line: String,
    page: u8,
    qr: String,
    /// Once reset by `ESC @`, it is a receipt printer, and `^XA` is only text.
    pub is_escpos: bool,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        let mut input = std::mem::take(&mut self.unread);
        input.extend(bytes);
        let (mut events, mut used) = (Vec::new(), 0);
        while let Some((length, event)) = self.step(&input[used..]) {
            used += length;
            events.extend(event);
        }
        self.unread = input.split_off(used);
        events
    }

    /// The length and effect of the first command, or `None` until all of it has come.
    fn step(&mut self, input: &[u8]) -> Option<(usize, Option<Event>)> {
        Some(match *input {
            [] | [DLE | ESC | FS | GS] => return None,
            [b'^' | b'~', ..] if !self.is_escpos => return label(input),
            [LF, ..] if !self.is_escpos && self.line.is_empty() => (1, None),
            [LF, ..] => (1, Some(Event::Line(std::mem::take(&mut self.line)))),
            [ESC, b'@', ..] => {
                *self = Self {
                    is_escpos: true,
                    ..Self::default()
                };
                (2, None)
            }
            [FS, b'.', ..] => (2, None),
            [ESC, b't', ..] => {
                self.page = *input.get(2)?;
                (3, None)
            }
            // Styles, feeds and barcode settings; and real-time commands, which act on arrival.
            [ESC, b'E' | b'-' | b'M' | b'a' | b'4' | b'J' | b'!', ..]
            | [GS, b'B' | b'!' | b'H' | b'h' | b'w', ..]
            | [DLE, 0x04, ..] => (input.get(..3)?.len(), None),
            [DLE, 0x14, ..] => (input.get(..5)?.len(), None),
            [ESC, b'p', ..] => (5, Some(kick(input.get(..5)?[2]))),
            [GS, b'V', ..] => {
                let mode = *input.get(2)?;
                let length = input.get(..if mode >= b'A' { 4 } else { 3 })?.len();
                (
                    length,
                    Some(Event::Cut {
                        partial: matches!(mode, 1 | b'1' | b'B'),
                    }),
                )
            }
            [GS, b'k', ..] => return barcode(input),
            [GS, b'v', ..] => return raster(input),
            [GS, b'(', ..] => return self.qr_function(input),
            [first @ (DLE | ESC | FS | GS), second, ..] => {
                (2, Some(Event::Unknown(vec![first, second])))
            }
            [byte @ (..0x20 | 0x7f), ..] => (1, Some(Event::Unknown(vec![byte]))),
            [byte, ..] => {
                self.line.push(pages::character(self.page, byte));
                (1, None)
            }
        })
    }

    fn qr_function(&mut self, input: &[u8]) -> Option<(usize, Option<Event>)> {
        let body = input.get(5..5 + word(input, 3)?)?;
        let event = match body {
            [b'1', b'P', b'0', data @ ..] => {
                self.qr = String::from_utf8_lossy(data).into_owned();
                None
            }
            [b'1', b'Q', b'0'] => Some(Event::Qr(self.qr.clone())),
            [b'1', b'A' | b'C' | b'E', ..] => None,
            _ => Some(Event::Unknown(body.to_vec())),
        };
        Some((5 + body.len(), event))
    }
}

pub(super) fn kick(connector: u8) -> Event {
    Event::DrawerKick {
        pin: if connector & 1 == 0 { 2 } else { 5 },
    }
}

fn word(input: &[u8], at: usize) -> Option<usize> {
    Some(usize::from(*input.get(at)?) + 256 * usize::from(*input.get(at + 1)?))
}

fn label(input: &[u8]) -> Option<(usize, Option<Event>)> {
    if input.get(..3)?[0] == b'~' {
        return Some((3, None));
    }
    let length = input.windows(3).position(|three| three == b"^XZ")? + 3;
    Some((
        length,
        Some(Event::Label(
            String::from_utf8_lossy(&input[..length]).into_owned(),
        )),
    ))
}

fn raster(input: &[u8]) -> Option<(usize, Option<Event>)> {
    let (row_bytes, height) = (word(input, 4)?, word(input, 6)?);
    let bits = input.get(8..8 + row_bytes * height)?.to_vec();
    Some((
        8 + bits.len(),
        Some(Event::Raster {
            width: row_bytes * 8,
            height,
            bits,
        }),
    ))
}

fn barcode(input: &[u8]) -> Option<(usize, Option<Event>)> {
    let system = *input.get(2)?;
    let data = if system >= b'A' {
        input.get(4..4 + usize::from(*input.get(3)?))?
    } else {
        &input[3..3 + input[3..].iter().position(|&byte| byte == 0)?]
    };
    let text = String::from_utf8_lossy(data).into_owned();
    let event = match system {
        0 | 65 => Event::Barcode {
            kind: "upca",
            data: text,
        },
        2 | 67 => Event::Barcode {
            kind: "ean13",
            data: text,
        },
        3 | 68 => Event::Barcode {
            kind: "ean8",
            data: text,
        },
        4 | 69 => Event::Barcode {
            kind: "code39",
            data: text,
        },
        73 if data.starts_with(b"{") => Event::Barcode {
            kind: "code128",
            data: code128(data),
        },
        _ => Event::Unknown(data.to_vec()),
    };
    Some((4 + data.len(), Some(event)))
}

fn code128(mut data: &[u8]) -> String {
    let (mut text, mut is_set_c) = (String::new(), false);
    loop {
        data = match data {
            [] => return text,
            [b'{', b'{', rest @ ..] => {
                text.push('{');
                rest
            }
            [b'{', set, rest @ ..] => {
                is_set_c = *set == b'C';
                rest
            }
            [byte, rest @ ..] => {
                text += &if is_set_c {
                    format!("{byte:02}")
                } else {
                    char::from(*byte).into()
                };
                rest
            }
        }
    }
}
