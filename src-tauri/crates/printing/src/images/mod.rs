//! Images: where their bytes come from, and how they become dots.

mod decode;
mod dither;

use std::collections::{BTreeMap, HashMap, HashSet};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

pub(crate) use decode::Pixels;
pub(crate) use dither::Dither;

use crate::Error;
use crate::bitmap::Bitmap;

pub(crate) const MAX_IMAGES: usize = 32;
pub(crate) const TOO_MANY: Error = Error::TooLarge("it has more than 32 different images");
/// Half a metre of paper.
const MAX_HEIGHT_DOTS: usize = 4_000;

/// Looks up the bytes of a PNG or JPEG by the `src` that a template gives. It must not wait for a
/// network: cache what [`image_sources`](crate::image_sources) lists beforehand.
pub trait Images {
    fn get(&self, src: &str) -> Option<Vec<u8>>;
}

/// No images but those in `data:` URLs.
#[derive(Debug, Clone, Copy, Default)]
pub struct NoImages;

impl Images for NoImages {
    fn get(&self, _src: &str) -> Option<Vec<u8>> {
        None
    }
}

impl Images for HashMap<String, Vec<u8>> {
    fn get(&self, src: &str) -> Option<Vec<u8>> {
        HashMap::get(self, src).cloned()
    }
}

impl Images for BTreeMap<String, Vec<u8>> {
    fn get(&self, src: &str) -> Option<Vec<u8>> {
        BTreeMap::get(self, src).cloned()
    }
}

/// Says whether these bytes would print, so that a bad logo is refused before it is cached.
pub fn check_image(bytes: &[u8]) -> Result<(), Error> {
    Pixels::decode(bytes).map(drop)
}

fn data_url(src: &str) -> Option<&str> {
    src.split_at_checked(5)
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("data:"))
        .map(|s| s.1)
}

/// Those sources that [`Images`] has to supply, once each.
pub(crate) fn external(mut sources: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    sources.retain(|src| !src.is_empty() && data_url(src).is_none() && seen.insert(src.clone()));
    sources
}

pub(crate) fn load(src: &str, images: &dyn Images) -> Result<Pixels, Error> {
    let bytes = match data_url(src) {
        Some(url) => url
            .split_once(";base64,")
            .map(|(_, data)| data.replace(|c: char| c == '=' || c.is_ascii_whitespace(), ""))
            .and_then(|data| STANDARD_NO_PAD.decode(data).ok())
            .ok_or_else(|| Error::Image("its data: URL is not valid Base64".into()))?,
        None => images
            .get(src)
            .ok_or_else(|| Error::Image(format!("“{src:.200}” is not on this till")))?,
    };
    Pixels::decode(&bytes)
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ImageSpec {
    pub src: String,
    pub width: Option<usize>,
    pub height: Option<usize>,
    pub percent: Option<usize>,
    pub dither: Dither,
}

pub(crate) fn for_receipt(
    spec: &ImageSpec,
    images: &dyn Images,
    paper_dots: usize,
) -> Result<Bitmap, Error> {
    let pixels = load(&spec.src, images)?;
    let (width, height) = printed_size(spec, pixels.width, pixels.height, paper_dots);
    Ok(spec.dither.apply(&pixels.resized(width, height)))
}

fn printed_size(spec: &ImageSpec, width: usize, height: usize, paper: usize) -> (usize, usize) {
    let ratio = height as f64 / width as f64;
    let (wide, high) = match (spec.percent, spec.width, spec.height) {
        (Some(percent), ..) => {
            let wide = paper * percent.min(100) / 100;
            let high = (wide as f64 * ratio) as usize;
            // The reference floors to 24, which would make a slim logo vanish.
            let floor = |dots: usize| if dots < 24 { dots } else { dots / 24 * 24 } as f64;
            (floor(wide), floor(high))
        }
        (None, Some(wide), Some(high)) => (wide as f64, high as f64),
        (None, Some(wide), None) => (wide as f64, wide as f64 * ratio),
        (None, None, Some(high)) => (high as f64 / ratio, high as f64),
        (None, None, None) => (width as f64, height as f64),
    };
    let widest = paper / 8 * 8;
    let shrink = (widest as f64 / wide)
        .min(MAX_HEIGHT_DOTS as f64 / high)
        .min(1.0);
    let dots = |length: f64| {
        ((length * shrink).round() as usize)
            .max(1)
            .next_multiple_of(8)
    };
    (dots(wide), dots(high))
}
