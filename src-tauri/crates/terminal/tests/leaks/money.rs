//! Money as whole cents, and quantities as thousandths.

use serde_json::Value;

/// One whole unit of a quantity.
pub const UNIT: i64 = 1000;

/// A decimal string or number in units of `places` decimal places. Anything else is nothing.
fn scaled(value: &Value, places: usize) -> i64 {
    let text = match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => return 0,
    };
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let digits = format!("{whole}{fraction:0<places$.places$}");
    digits.parse().unwrap()
}

pub fn cents(value: &Value) -> i64 {
    scaled(value, 2)
}

pub fn thousandths(value: &Value) -> i64 {
    scaled(value, 3)
}

pub fn decimal(cents: i64) -> String {
    let sign = if cents < 0 { "-" } else { "" };
    format!("{sign}{}.{:02}", cents.abs() / 100, cents.abs() % 100)
}

/// `amount × part ÷ whole`, to the nearest. None of them is negative.
pub fn share(amount: i64, part: i64, whole: i64) -> i64 {
    (2 * amount * part + whole) / (2 * whole)
}
