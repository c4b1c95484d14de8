//! The outputs of a laid-out [`Document`](crate::Document).

mod email;
mod escpos;
mod glyphs;
mod raster;
mod svg;

pub(crate) use self::email::email;
pub use self::escpos::drawer_kick;
pub(crate) use self::escpos::{drawer_kick_now, escpos};
pub(crate) use self::raster::paper;
pub use self::svg::qr_svg;
pub(crate) use self::svg::svg;

/// The paper's unprintable edge, in dots.
const PAPER_EDGE: usize = 32;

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
