//! Code pages. Several of the `escpos` crate's tables are wrong, so they come from elsewhere.

use encoding_rs::{EncoderResult, Encoding};
use oem_cp::code_table as oem;
use serde::{Deserialize, Serialize};

/// A table of 128 characters beyond ASCII.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Charset {
    Cp437,
    Cp737,
    Cp850,
    Cp852,
    Cp857,
    Cp858,
    Cp866,
    Windows1250,
    Windows1251,
    Windows1252,
    Windows1253,
    Windows1254,
    Windows1257,
}

impl Charset {
    pub(crate) fn encode(self, c: char) -> Option<u8> {
        let table = match self {
            Self::Cp437 => &oem::ENCODING_TABLE_CP437,
            Self::Cp737 => &oem::ENCODING_TABLE_CP737,
            Self::Cp850 => &oem::ENCODING_TABLE_CP850,
            Self::Cp852 => &oem::ENCODING_TABLE_CP852,
            Self::Cp857 => &oem::ENCODING_TABLE_CP857,
            Self::Cp858 => &oem::ENCODING_TABLE_CP858,
            Self::Cp866 => &oem::ENCODING_TABLE_CP866,
            Self::Windows1250 => return single_byte(encoding_rs::WINDOWS_1250, c),
            Self::Windows1251 => return single_byte(encoding_rs::WINDOWS_1251, c),
            Self::Windows1252 => return single_byte(encoding_rs::WINDOWS_1252, c),
            Self::Windows1253 => return single_byte(encoding_rs::WINDOWS_1253, c),
            Self::Windows1254 => return single_byte(encoding_rs::WINDOWS_1254, c),
            Self::Windows1257 => return single_byte(encoding_rs::WINDOWS_1257, c),
        };
        table.get(&c).copied()
    }
}

fn single_byte(encoding: &'static Encoding, c: char) -> Option<u8> {
    let mut byte = [0];
    let (result, ..) = encoding.new_encoder().encode_from_utf8_without_replacement(
        c.encode_utf8(&mut [0; 4]),
        &mut byte,
        true,
    );
    (result == EncoderResult::InputEmpty).then_some(byte[0])
}

/// A character table and the number by which this printer knows it (`ESC t n`). Makers differ.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct CodePage {
    pub charset: Charset,
    pub number: u8,
}

impl CodePage {
    /// Epson's numbers, which most other makers follow for these pages.
    pub(crate) const COMMON: [Self; 5] = [
        Self {
            charset: Charset::Cp437,
            number: 0,
        },
        Self {
            charset: Charset::Windows1252,
            number: 16,
        },
        Self {
            charset: Charset::Cp852,
            number: 18,
        },
        Self {
            charset: Charset::Cp866,
            number: 17,
        },
        Self {
            charset: Charset::Cp858,
            number: 19,
        },
    ];
}
