//! What was typed or passed, as the value that a field of its type holds.

use jiff::civil::Date;
use serde_json::Value;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::FieldValue;
use tillwright_store::fields::{FieldType, time_of_day};

use crate::Shop;

/// The most that Salesforce's longest text field holds.
const MAX_CHARACTERS: usize = 131_072;

/// An empty value clears the field.
pub fn read(shop: &Shop, field: &str, kind: FieldType, given: &Value) -> Result<Value> {
    let text = match given {
        Value::Null => return Ok(Value::Null),
        Value::String(text) => text.clone(),
        Value::Bool(_) | Value::Number(_) => given.to_string(),
        Value::Array(_) | Value::Object(_) => {
            refuse!(InvalidParam, "“%{field}” takes a single value.")
        }
    };
    if text.chars().nth(MAX_CHARACTERS).is_some() {
        refuse!(
            InvalidParam,
            "“%{field}” holds at most %{most} characters.",
            most = MAX_CHARACTERS
        );
    }
    let typed = text.trim();
    let (value, wanted) = match kind {
        _ if typed.is_empty() => return Ok(Value::Null),
        FieldType::Unknown => return Ok(given.clone()),
        FieldType::Text | FieldType::Reference => return Ok(text.into()),
        FieldType::Number => (
            shop.read_signed(typed).ok().map(FieldValue::into_json),
            "a number",
        ),
        FieldType::Boolean => (read_flag(typed).map(Value::from), "true or false"),
        FieldType::Date => (
            typed
                .parse::<Date>()
                .ok()
                .map(|date| date.to_string().into()),
            "a date such as 2026-01-31",
        ),
        FieldType::Time => (
            time_of_day(typed).map(|time| format!("{time:.3}Z").into()),
            "a time such as 14:30",
        ),
        FieldType::DateTime => (
            shop.read_time(typed).map(FieldValue::into_json),
            "a date and time such as 2026-01-31 14:30",
        ),
    };
    match value {
        Some(value) => Ok(value),
        None => refuse!(
            InvalidParam,
            "“%{field}” takes %{label}, not “%{text}”.",
            label = wanted,
            text = excerpt(typed)
        ),
    }
}

pub fn read_flag(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}
