//! Black dots on white paper, packed as printers and PNG both take them.

use crate::Error;

/// Rows of whole bytes. The high bit is leftmost, and 1 is black.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Bitmap {
    width: usize,
    height: usize,
    bits: Vec<u8>,
}

impl Bitmap {
    pub fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            bits: vec![0; width.div_ceil(8) * height],
        }
    }

    /// Asks for the dots row by row, from the top left.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut is_black: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let mut bitmap = Self::new(width, height);
        for y in 0..height {
            for x in (0..width).filter(|&x| is_black(x, y)) {
                bitmap.set(x, y, true);
            }
        }
        bitmap
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn row_bytes(&self) -> usize {
        self.width.div_ceil(8)
    }

    pub fn bits(&self) -> &[u8] {
        &self.bits
    }

    pub fn get(&self, x: usize, y: usize) -> bool {
        self.bits[y * self.row_bytes() + x / 8] & (0x80 >> (x % 8)) != 0
    }

    /// Dots beyond the edge are ignored.
    pub fn set(&mut self, x: usize, y: usize, black: bool) {
        if x < self.width && y < self.height {
            let (index, mask) = (y * self.row_bytes() + x / 8, 0x80 >> (x % 8));
            self.bits[index] = if black {
                self.bits[index] | mask
            } else {
                self.bits[index] & !mask
            };
        }
    }

    pub fn fill(&mut self, left: usize, top: usize, width: usize, height: usize) {
        for y in top..top + height {
            (left..left + width).for_each(|x| self.set(x, y, true));
        }
    }

    /// Each horizontal run of black in row `y`, as its start and length.
    pub fn runs(&self, y: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let start = (at..self.width).find(|&x| self.get(x, y))?;
            at = (start..self.width)
                .find(|&x| !self.get(x, y))
                .unwrap_or(self.width);
            Some((start, at - start))
        })
    }

    pub fn paste(&mut self, other: &Self, left: usize, top: usize) {
        for y in 0..other.height {
            other
                .runs(y)
                .for_each(|(x, length)| self.fill(left + x, top + y, length, 1));
        }
    }

    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Grayscale);
        encoder.set_depth(png::BitDepth::One);
        let light: Vec<u8> = self.bits.iter().map(|byte| !byte).collect();
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&light)?;
            writer.finish()
        });
        written.map_err(|error| Error::Image(error.to_string()))?;
        Ok(png)
    }
}
