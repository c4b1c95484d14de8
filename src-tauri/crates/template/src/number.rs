//! Liquid's numbers. What is a float elsewhere is a decimal here, so that money stays exact.

use std::fmt;

use rust_decimal::{Decimal, RoundingStrategy};

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i64),
    Decimal(Decimal),
}

impl Number {
    pub const ZERO: Self = Self::Integer(0);

    /// Reads text that is nothing but a number.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        if !is_digits(whole) || !is_digits(fraction) {
            return None;
        }
        let integer = text.parse().map(Self::Integer);
        integer.or_else(|_| text.parse().map(Self::Decimal)).ok()
    }

    /// Reads text as arithmetic does: a number, else the integer that it starts with, else zero.
    pub fn parse_leniently(text: &str) -> Self {
        let leading = || {
            let text = text.trim_start();
            let sign = usize::from(text.starts_with(['-', '+']));
            let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
            Self::parse(&text[..sign + digits])
        };
        Self::parse(text).or_else(leading).unwrap_or(Self::ZERO)
    }

    /// A decimal with no fraction, as an integer if it fits one.
    pub fn whole(number: Decimal) -> Self {
        i64::try_from(number).map_or(Self::Decimal(number), Self::Integer)
    }

    pub fn decimal(self) -> Decimal {
        match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number,
        }
    }

    pub fn truncated(self) -> i64 {
        match self {
            Self::Integer(number) => number,
            Self::Decimal(number) => {
                let bound = if number.is_sign_negative() {
                    i64::MIN
                } else {
                    i64::MAX
                };
                i64::try_from(number.trunc()).unwrap_or(bound)
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            // `5.00` prints as Liquid prints a float, `5.0`; a quantity of `5` has no point to keep.
            Self::Decimal(number) if number.scale() > 0 && number.is_integer() => {
                write!(f, "{}.0", number.normalize())
            }
            Self::Decimal(number) => number.normalize().fmt(f),
        }
    }
}

pub fn round(number: Decimal, places: u32) -> Decimal {
    number.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero)
}

/// What becomes of a fraction's trailing zeros.
#[derive(Clone, Copy)]
pub enum Zeros {
    Keep,
    Drop,
    DropIfWhole,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Separators {
    pub thousands: String,
    pub decimal: String,
}

impl Default for Separators {
    fn default() -> Self {
        Self {
            thousands: ",".to_owned(),
            decimal: ".".to_owned(),
        }
    }
}

/// The sign and the grouped digits, apart so that a currency symbol can go between them.
pub fn format(
    number: Decimal,
    places: u32,
    zeros: Zeros,
    separators: &Separators,
) -> (&'static str, String) {
    let rounded = round(number, places).normalize();
    let digits = rounded.abs().to_string();
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let width = match zeros {
        Zeros::Drop => fraction.len(),
        Zeros::DropIfWhole if fraction.is_empty() => 0,
        Zeros::Keep | Zeros::DropIfWhole => places as usize,
    };
    let mut text = String::with_capacity(digits.len() + 8);
    for (index, digit) in whole.char_indices() {
        if index > 0 && (whole.len() - index).is_multiple_of(3) {
            text.push_str(&separators.thousands);
        }
        text.push(digit);
    }
    if width > 0 {
        text.push_str(&separators.decimal);
        text.extend(fraction.chars().chain(std::iter::repeat('0')).take(width));
    }
    (if rounded < Decimal::ZERO { "-" } else { "" }, text)
}
