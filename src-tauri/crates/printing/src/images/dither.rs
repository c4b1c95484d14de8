//! Shades of grey as black dots.

use super::Pixels;
use crate::bitmap::Bitmap;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dither {
    Threshold,
    Bayer,
    FloydSteinberg,
    Atkinson,
}

const BAYER: [[i32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

impl Dither {
    /// Where a dot's error goes: columns right, rows down and sixteenths.
    fn spread(self) -> &'static [(isize, usize, i32)] {
        match self {
            Self::Threshold | Self::Bayer => &[],
            Self::FloydSteinberg => &[(1, 0, 7), (-1, 1, 3), (0, 1, 5), (1, 1, 1)],
            Self::Atkinson => &[
                (1, 0, 2),
                (2, 0, 2),
                (-1, 1, 2),
                (0, 1, 2),
                (1, 1, 2),
                (0, 2, 2),
            ],
        }
    }

    pub fn apply(self, pixels: &Pixels) -> Bitmap {
        let Pixels { width, height, .. } = *pixels;
        let brightness = |pixel: &[u8; 3]| {
            let [red, green, blue] = pixel.map(i32::from);
            (299 * red + 587 * green + 114 * blue) / 1000
        };
        let mut levels: Vec<i32> = pixels.rgb.iter().map(brightness).collect();
        Bitmap::from_fn(width, height, |x, y| {
            let level = levels[y * width + x];
            let threshold = if self == Self::Bayer {
                BAYER[y % 4][x % 4] * 16 + 8
            } else {
                128
            };
            let is_black = level < threshold;
            let error = if is_black { level } else { level - 255 };
            for &(right, down, share) in self.spread() {
                let column = x.checked_add_signed(right).filter(|&column| column < width);
                if let Some(level) = column.and_then(|x| levels.get_mut((y + down) * width + x)) {
                    *level += error * share / 16;
                }
            }
            is_black
        })
    }
}
