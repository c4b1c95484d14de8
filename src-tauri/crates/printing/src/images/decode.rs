//! PNG and JPEG to plain pixels.

use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::Error;

const MAX_PIXELS: usize = 16_000_000;

/// Red, green and blue, row by row, with anything transparent laid on white.
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    pub rgb: Vec<[u8; 3]>,
}

impl Pixels {
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => from_png(bytes),
            [0xff, 0xd8, ..] => from_jpeg(bytes),
            _ => Err(Error::Image("it is neither PNG nor JPEG".into())),
        }
    }

    fn from_samples(width: usize, height: usize, samples: &[u8]) -> Result<Self, Error> {
        let over_white =
            |level: u8, alpha: u8| 255 - (u16::from(255 - level) * u16::from(alpha) / 255) as u8;
        let channels = samples.len() / (width * height);
        if !(1..=4).contains(&channels) {
            return Err(damaged("its size and its data differ"));
        }
        let rgb = samples.chunks_exact(channels).map(|pixel| match *pixel {
            [grey, alpha] => [over_white(grey, alpha); 3],
            [red, green, blue] => [red, green, blue],
            [red, green, blue, alpha] => [red, green, blue].map(|level| over_white(level, alpha)),
            _ => [pixel[0]; 3],
        });
        Ok(Self {
            width,
            height,
            rgb: rgb.collect(),
        })
    }

    /// Each new pixel is the mean of those that it covers.
    pub fn resized(&self, width: usize, height: usize) -> Self {
        let covered = |index: usize, new: usize, old: usize| {
            let start = index * old / new;
            start..((index + 1) * old / new).max(start + 1)
        };
        let mut rgb = Vec::with_capacity(width * height);
        for y in 0..height {
            for x in 0..width {
                let (columns, rows) = (
                    covered(x, width, self.width),
                    covered(y, height, self.height),
                );
                let count = columns.len() * rows.len();
                let mut sum = [0; 3];
                for pixel in rows.flat_map(|row| &self.rgb[row * self.width..][columns.clone()]) {
                    (0..3).for_each(|channel| sum[channel] += usize::from(pixel[channel]));
                }
                rgb.push(sum.map(|total| (total / count) as u8));
            }
        }
        Self { width, height, rgb }
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::Image(format!(
        "the file is damaged ({})",
        cause.to_string().trim()
    ))
}

/// Checked before decoding, since a small file can claim a vast picture.
fn check_size(width: usize, height: usize) -> Result<(), Error> {
    if (1..=MAX_PIXELS).contains(&width.saturating_mul(height)) {
        return Ok(());
    }
    Err(Error::Image(format!(
        "it is {width} by {height} pixels, and the limit is 16 million"
    )))
}

fn from_png(bytes: &[u8]) -> Result<Pixels, Error> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    check_size(reader.info().width as usize, reader.info().height as usize)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    Pixels::from_samples(
        frame.width as usize,
        frame.height as usize,
        &samples[..frame.buffer_size()],
    )
}

fn from_jpeg(bytes: &[u8]) -> Result<Pixels, Error> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size(width, height)?;
    Pixels::from_samples(width, height, &decoder.decode().map_err(damaged)?)
}
