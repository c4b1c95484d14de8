//! Comparing barcodes, and reading the labels that scales print.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::Currency;

/// The form in which barcodes are compared: two spellings of one code have the same key.
///
/// A valid GTIN, or a UPC-A that has lost its leading zero, is padded to 14 digits. Eight digits
/// are an EAN-8 if they can be, and else a UPC-E. Anything else is trimmed and lower-cased.
pub fn key(code: &str) -> String {
    let code = code.trim();
    let padded = format!("{code:0>14}");
    if matches!(code.len(), 8 | 11..=14) && is_gtin(&padded) {
        return padded;
    }
    match expand_upc_e(code) {
        Some(upc_a) => format!("00{upc_a}"),
        None => code.to_lowercase(),
    }
}

/// Whether `code` is a GTIN-8, -12, -13 or -14 with the right check digit.
pub fn is_gtin(code: &str) -> bool {
    matches!(code.len(), 8 | 12..=14)
        && code.bytes().all(|byte| byte.is_ascii_digit())
        && code.ends_with(check_digit(&code[..code.len() - 1]))
}

fn check_digit(digits: &str) -> char {
    let sum = (digits.bytes().rev().zip([3, 1].into_iter().cycle()))
        .fold(0, |sum, (digit, weight)| {
            (sum + (digit - b'0') * weight) % 10
        });
    char::from(b'0' + (10 - sum) % 10)
}

fn expand_upc_e(code: &str) -> Option<String> {
    if code.len() != 8 || !code.is_ascii() || !code.starts_with(['0', '1']) {
        return None;
    }
    let (last, check) = (&code[6..7], &code[7..]);
    let upc_a = match last {
        "0" | "1" | "2" => format!("{}{last}0000{}{check}", &code[..3], &code[3..6]),
        "3" => format!("{}00000{}{check}", &code[..4], &code[4..6]),
        "4" => format!("{}00000{}{check}", &code[..5], &code[5..6]),
        _ => format!("{}0000{last}{check}", &code[..6]),
    };
    is_gtin(&upc_a).then_some(upc_a)
}

/// Which EAN-13 prefixes a shop's scales use. A label is seven digits of prefix and item, five of
/// weight or price, and a check digit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ScaleLabels {
    pub weight_prefixes: Vec<String>,
    pub price_prefixes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ScaleLabel {
    /// The label with its measure zeroed and its check digit worked out again.
    pub product_barcode: String,
    pub measure: Measure,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// In the product's unit, to three places.
    Weight(Decimal),
    Price(Decimal),
}

impl Default for ScaleLabels {
    fn default() -> Self {
        Self {
            weight_prefixes: vec!["21".into()],
            price_prefixes: vec!["22".into()],
        }
    }
}

impl ScaleLabels {
    /// Reads `code` as a label. One that measures zero is the product's own barcode, not a label.
    pub fn read(&self, code: &str, currency: Currency) -> Option<ScaleLabel> {
        let gtin = Some(key(code)).filter(|key| key.len() == 14 && is_gtin(key))?;
        let label = gtin.strip_prefix('0')?;
        let starts_with_any = |prefixes: &[String]| {
            (prefixes.iter()).any(|prefix| !prefix.is_empty() && label.starts_with(prefix))
        };
        let value = label[7..12].parse().ok().filter(|value| *value > 0)?;
        let measure = if starts_with_any(&self.weight_prefixes) {
            Measure::Weight(Decimal::new(value, 3))
        } else if starts_with_any(&self.price_prefixes) {
            Measure::Price(Decimal::new(value, currency.places()))
        } else {
            return None;
        };
        let mut product_barcode = format!("{}00000", &label[..7]);
        product_barcode.push(check_digit(&product_barcode));
        Some(ScaleLabel {
            product_barcode,
            measure,
        })
    }
}
