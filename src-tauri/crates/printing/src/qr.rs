//! QR codes at a size that fits the paper.

use qrcodegen::{Mask, QrCode, QrCodeEcc, QrSegment, Version};

use crate::bitmap::Bitmap;

#[derive(Debug, Clone)]
pub(crate) struct Qr {
    pub data: String,
    pub level: QrCodeEcc,
    pub module_dots: usize,
    modules: usize,
}

impl Qr {
    /// Shrinks the modules as needed. `None` if the data cannot fit at two dots a module.
    pub fn new(data: String, level: QrCodeEcc, size: usize, paper_dots: usize) -> Option<Self> {
        // Only the size matters here, and choosing the best mask is most of the work.
        let modules = encode(&data, level, Some(Mask::new(0)))?.size() as usize;
        let module_dots = size.min(Some(paper_dots / modules).filter(|&most| most >= 2)?);
        Some(Self {
            data,
            level,
            module_dots,
            modules,
        })
    }

    pub fn width(&self) -> usize {
        self.modules * self.module_dots
    }

    pub fn bitmap(&self) -> Bitmap {
        let code = encode(&self.data, self.level, None);
        let module = |dot: usize| (dot / self.module_dots) as i32;
        Bitmap::from_fn(self.width(), self.width(), |x, y| {
            code.as_ref()
                .is_some_and(|code| code.get_module(module(x), module(y)))
        })
    }
}

/// As bytes, the least compact mode, so that a printer's own code is never larger than this one.
fn encode(data: &str, level: QrCodeEcc, mask: Option<Mask>) -> Option<QrCode> {
    let segments = [QrSegment::make_bytes(data.as_bytes())];
    QrCode::encode_segments_advanced(&segments, level, Version::MIN, Version::MAX, mask, false).ok()
}
