//! Arithmetic. It is exact, or an error; only a quotient that never ends is rounded.

use rust_decimal::Decimal;

use super::{Call, Filter};
use crate::error::{Fault, Result};
use crate::number::{self, Number};
use crate::runtime::value::Value;

/// As many as a float shows, so that `20 | divided_by: 7.0` reads as it does in standard Liquid.
const QUOTIENT_DIGITS: u32 = 16;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("plus", 1..=1, |call| binary(call, add)),
    Filter::new("minus", 1..=1, |call| {
        binary(call, |a, b| combine(a, b, Decimal::checked_sub))
    }),
    Filter::new("times", 1..=1, |call| {
        binary(call, |a, b| combine(a, b, Decimal::checked_mul))
    }),
    Filter::new("divided_by", 1..=1, |call| binary(call, divide)),
    Filter::new("modulo", 1..=1, |call| {
        binary(call, |a, b| combine(a, divisor(b)?, floored_remainder))
    }),
    Filter::new("at_least", 1..=1, |call| {
        binary(call, |a, b| {
            Ok(if b.decimal() > a.decimal() { b } else { a })
        })
    }),
    Filter::new("at_most", 1..=1, |call| {
        binary(call, |a, b| {
            Ok(if b.decimal() < a.decimal() { b } else { a })
        })
    }),
    Filter::new("abs", 0..=0, |call| {
        binary(call, |a, zero| combine(a, zero, |a, _| Some(a.abs())))
    }),
    Filter::new("ceil", 0..=0, |call| {
        Ok(Number::whole(call.input.number().decimal().ceil()).into())
    }),
    Filter::new("floor", 0..=0, |call| {
        Ok(Number::whole(call.input.number().decimal().floor()).into())
    }),
    Filter::new("round", 0..=1, |call| binary(call, round)),
    Filter::new("finite", 0..=0, |call| Ok(call.input.numeric().into())),
];

fn binary(call: &Call, operate: fn(Number, Number) -> Result<Number>) -> Result<Value> {
    operate(call.input.number(), call.argument(0).number()).map(Value::from)
}

fn too_large() -> Fault {
    "the result is too large".into()
}

pub(super) fn add(a: Number, b: Number) -> Result<Number> {
    combine(a, b, Decimal::checked_add)
}

/// Two integers give an integer. Otherwise the result has a point if an operand had one.
fn combine(
    a: Number,
    b: Number,
    operate: fn(Decimal, Decimal) -> Option<Decimal>,
) -> Result<Number> {
    let mut result = operate(a.decimal(), b.decimal()).ok_or_else(too_large)?;
    if let (Number::Integer(_), Number::Integer(_)) = (a, b) {
        return Ok(Number::whole(result.trunc()));
    }
    if result.scale() == 0 && a.decimal().scale() + b.decimal().scale() > 0 {
        result.rescale(1);
    }
    Ok(Number::Decimal(result))
}

fn divisor(number: Number) -> Result<Number> {
    if number.decimal().is_zero() {
        Err("divided by zero".into())
    } else {
        Ok(number)
    }
}

fn divide(a: Number, b: Number) -> Result<Number> {
    match (a, divisor(b)?) {
        (Number::Integer(_), Number::Integer(_)) => combine(a, b, |a, b| {
            a.checked_sub(floored_remainder(a, b)?)?.checked_div(b)
        }),
        _ => combine(a, b, |a, b| {
            let quotient = a.checked_div(b)?.normalize();
            let digits = quotient
                .mantissa()
                .unsigned_abs()
                .checked_ilog10()
                .map_or(0, |log| log + 1);
            let ends = digits < 27 && quotient.scale() < Decimal::MAX_SCALE - 1;
            let places = quotient
                .scale()
                .saturating_sub(digits.saturating_sub(QUOTIENT_DIGITS));
            // However large the amount, the cents and the digits that round them are kept.
            Some(if ends {
                quotient
            } else {
                number::round(quotient, places.max(6))
            })
        }),
    }
}

/// The remainder with the divisor's sign.
fn floored_remainder(a: Decimal, b: Decimal) -> Option<Decimal> {
    let remainder = a.checked_rem(b)?;
    let opposed = !remainder.is_zero() && remainder.is_sign_negative() != b.is_sign_negative();
    if opposed {
        remainder.checked_add(b)
    } else {
        Some(remainder)
    }
}

fn round(value: Number, places: Number) -> Result<Number> {
    let places = places.truncated();
    let magnitude = u32::try_from(places.unsigned_abs())
        .unwrap_or(u32::MAX)
        .min(Decimal::MAX_SCALE);
    match (value, places) {
        (Number::Integer(_), 0..) => Ok(value),
        (Number::Decimal(value), 1..) => Ok(Number::Decimal(number::round(value, magnitude))),
        _ => {
            let unit = Decimal::from_i128_with_scale(10_i128.pow(magnitude), 0);
            let units = value
                .decimal()
                .checked_div(unit)
                .map(|units| number::round(units, 0));
            units
                .and_then(|units| units.checked_mul(unit))
                .map(Number::whole)
                .ok_or_else(too_large)
        }
    }
}
