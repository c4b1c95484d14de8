//! The outputs of a laid-out [`Document`].

mod email;
mod escpos;
mod glyphs;
mod raster;
mod svg;

pub use self::escpos::drawer_kick;
pub(crate) use self::escpos::drawer_kick_now;
pub use self::svg::qr_svg;
use crate::{Document, Error};

/// The paper's unprintable edge, in dots.
const PAPER_EDGE: usize = 32;

impl Document {
    /// The whole job for an ESC/POS printer, from reset to cut.
    pub fn to_escpos(&self) -> Vec<u8> {
        escpos::escpos(self)
    }

    /// The paper as a black-and-white picture, a pixel to a dot. Needs a system font.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        raster::paper(self)?.to_png()
    }

    /// The paper as an HTML fragment: one `<svg class="receipt-paper">`, which needs no style
    /// sheet, no inline style and no other resource.
    pub fn to_html(&self) -> String {
        svg::svg(self)
    }

    /// A whole HTML page for mail programs, which drop SVG: inline styles, and pictures as PNG.
    pub fn to_email_html(&self, title: &str) -> Result<String, Error> {
        email::email(self, title)
    }
}

/// The size of the letters and the depth of the baseline, in dots, at size 1.
fn font_metrics(small: bool) -> (usize, usize) {
    if small { (15, 4) } else { (20, 5) }
}

fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
