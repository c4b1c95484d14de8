//! Money and numbers as the store writes them.

use rust_decimal::Decimal;

use super::{Call, Filter};
use crate::MoneyOptions;
use crate::error::Result;
use crate::number::{self, Zeros};
use crate::runtime::value::Value;

const LONGEST_SEPARATOR: usize = 16;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("money", 0..=0, |call| money(call, options(call))).with_keywords(),
    Filter::new("money_without_trailing_zeros", 0..=0, |call| {
        money(call, MoneyOptions::default())
    }),
    Filter::new("money_without_currency", 0..=0, money_without_currency),
    Filter::new("money_with_currency", 0..=0, money_with_currency),
    Filter::new("number", 0..=1, |call| {
        number(call, call.keyword("precision").or(call.arguments.first()))
    })
    .with_keywords(),
    Filter::new("points", 0..=0, |call| {
        number(call, Some(&Value::Integer(0)))
    })
    .with_keywords(),
];

/// A missing amount prints nothing: zero would be a claim.
fn amount(call: &Call) -> Option<Decimal> {
    call.input.numeric().map(number::Number::decimal)
}

fn options(call: &Call) -> MoneyOptions {
    MoneyOptions {
        compact: call.keyword("compact").map(Value::is_truthy),
        unit: call.keyword("unit").map(|unit| unit.text().into_owned()),
    }
}

fn money(call: &Call, options: MoneyOptions) -> Result<Value> {
    Ok(amount(call)
        .map(|amount| call.session().host.format_money(amount, options))
        .into())
}

fn money_without_currency(call: &Call) -> Result<Value> {
    let digits = money(
        call,
        MoneyOptions {
            compact: Some(false),
            unit: Some(String::new()),
        },
    )?;
    Ok(digits.as_str().map(str::trim).into())
}

fn money_with_currency(call: &Call) -> Result<Value> {
    let amount = money(
        call,
        MoneyOptions {
            compact: Some(false),
            unit: None,
        },
    )?;
    let code = call
        .session()
        .global(&"current_store".into())?
        .attribute("currency_code", call.session())?;
    Ok(match (amount.as_str(), code.as_str()) {
        (Some(amount), Some(code)) => format!("{amount} {code}").into(),
        _ => amount,
    })
}

fn number(call: &Call, precision: Option<&Value>) -> Result<Value> {
    let Some(amount) = amount(call) else {
        return Ok(Value::Nil);
    };
    let places = precision
        .map_or(Ok(3), Value::integer)?
        .clamp(0, Decimal::MAX_SCALE.into());
    let compact = call
        .keyword("compact")
        .map_or(precision.is_none(), Value::is_truthy);
    let mut separators = call.session().host.separators();
    for (key, separator) in [
        ("delimiter", &mut separators.thousands),
        ("separator", &mut separators.decimal),
    ] {
        if let Some(given) = call.keyword(key) {
            *separator = given.text().chars().take(LONGEST_SEPARATOR).collect();
        }
    }
    let zeros = if compact { Zeros::Drop } else { Zeros::Keep };
    let (sign, digits) = number::format(amount, places as u32, zeros, &separators);
    Ok([sign, &digits].concat().into())
}
