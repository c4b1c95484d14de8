use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{CodePage, Error};

const COLUMNS: RangeInclusive<usize> = 24..=69;
const DOTS_PER_COLUMN: RangeInclusive<usize> = 8..=16;

/// The pin of the drawer socket that releases the drawer. In JSON, the number 2 or 5.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub enum DrawerPin {
    #[default]
    Two,
    Five,
}

impl TryFrom<u8> for DrawerPin {
    type Error = Error;

    fn try_from(pin: u8) -> Result<Self, Error> {
        match pin {
            2 => Ok(Self::Two),
            5 => Ok(Self::Five),
            _ => Err(Error::Profile(format!(
                "A cash drawer is on pin 2 or pin 5, not pin {pin}."
            ))),
        }
    }
}

impl From<DrawerPin> for u8 {
    fn from(pin: DrawerPin) -> Self {
        match pin {
            DrawerPin::Two => 2,
            DrawerPin::Five => 5,
        }
    }
}

/// What a receipt printer can do. The default is 80 mm paper.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Profile {
    /// Characters on a line, in the normal font.
    pub columns: usize,
    /// The printable width.
    pub dots: usize,
    pub drawer_pin: DrawerPin,
    /// In order of preference. A line that none of them holds is sent as a picture.
    pub code_pages: Vec<CodePage>,
    /// Send barcodes and QR codes as pictures, for printers that lack the commands.
    pub draw_codes: bool,
}

impl Profile {
    /// 58 mm paper: 32 columns.
    pub fn mm58() -> Self {
        Self::sized(32, 384)
    }

    /// 80 mm paper: 48 columns.
    pub fn mm80() -> Self {
        Self::sized(48, 576)
    }

    /// The usual printer with this many columns.
    pub fn for_columns(columns: usize) -> Result<Self, Error> {
        // 42 columns is 80 mm paper at 180 dpi.
        let dots = if columns == 42 {
            512
        } else {
            columns.saturating_mul(12)
        };
        let profile = Self::sized(columns, dots);
        profile.check()?;
        Ok(profile)
    }

    /// Refuses widths that no printer has. Layout checks this too.
    pub fn check(&self) -> Result<(), Error> {
        let Self { columns, dots, .. } = *self;
        if !COLUMNS.contains(&columns) {
            let (least, most) = COLUMNS.into_inner();
            return Err(Error::Profile(format!(
                "A receipt has {least} to {most} columns, not {columns}. \
                 Use 32 for 58 mm paper, and 42 or 48 for 80 mm."
            )));
        }
        if !DOTS_PER_COLUMN.contains(&(dots / columns)) {
            return Err(Error::Profile(format!(
                "{dots} dots do not match {columns} columns. A column is usually 12 dots wide."
            )));
        }
        Ok(())
    }

    fn sized(columns: usize, dots: usize) -> Self {
        Self {
            columns,
            dots,
            drawer_pin: DrawerPin::default(),
            code_pages: CodePage::COMMON.to_vec(),
            draw_codes: false,
        }
    }

    /// The width of one character cell, in dots.
    pub(crate) fn cell_width(&self, small: bool) -> usize {
        let normal = self.dots / self.columns;
        if small { normal * 3 / 4 } else { normal }
    }

    /// Whether the printer's own font holds every character of `text`.
    pub(crate) fn holds(&self, text: &str) -> bool {
        text.chars()
            .all(|c| c.is_ascii() || self.page_for(c).is_some())
    }

    pub(crate) fn page_for(&self, c: char) -> Option<(CodePage, u8)> {
        self.code_pages
            .iter()
            .find_map(|page| Some((*page, page.charset.encode(c)?)))
    }
}

impl Default for Profile {
    fn default() -> Self {
        Self::mm80()
    }
}
