//! A field's value, as the till holds it and as the org does.

use jiff::Timestamp;
use rust_decimal::{Decimal, RoundingStrategy};
use serde_json::Value;
use tillwright_store::{FieldValue, read_decimal};

use crate::plan::Column;
use crate::rest::soql::Row;

/// Composite reads `@{…}` as a reference even in a user's text, and has no escape for it.
/// An invisible word joiner breaks it up on the way out, and is dropped on the way in.
const REFERENCE: &str = "@{";
const DEFUSED: &str = "@\u{2060}{";

pub(crate) fn round(number: Decimal, scale: u32) -> Decimal {
    number.round_dp_with_strategy(scale, RoundingStrategy::MidpointAwayFromZero)
}

/// As a person would read it.
pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Whether two local values mean the same, as 2.5 and 2.50 do.
pub(crate) fn same(one: &Value, other: &Value) -> bool {
    if one.is_number() || other.is_number() {
        return read_decimal(one) == read_decimal(other);
    }
    let text = |value: &Value| {
        if *value == false {
            String::new()
        } else {
            shown(value)
        }
    };
    text(one).trim() == text(other).trim()
}

impl Column {
    /// Its value in a row of a query, in the till's terms.
    pub fn read(&self, row: &Row) -> Value {
        let mut steps = self.field.name.split('.');
        let first = steps.next().and_then(|name| row.get(name));
        let value = steps.fold(first, |parent, name| parent?.get(name));
        self.to_local(value.cloned().unwrap_or_default())
    }

    pub fn to_local(&self, value: Value) -> Value {
        match value {
            Value::Number(ref number) if number.as_str().contains(['e', 'E']) => {
                read_decimal(&value).map_or(value, FieldValue::into_json)
            }
            Value::String(text) if self.field.kind == "datetime" => text
                .parse::<Timestamp>()
                .map_or(text.into(), FieldValue::into_json),
            Value::String(text) if text.contains(DEFUSED) => {
                text.replace(DEFUSED, REFERENCE).into()
            }
            Value::String(text) => {
                let local = self.values.iter().find(|(_, in_org)| **in_org == text);
                local.map_or(text, |(local, _)| local.clone()).into()
            }
            other => other,
        }
    }

    /// `None` for a value that an optional field has no room or no entry for, which is left out.
    pub fn to_org(&self, value: &Value) -> Result<Option<Value>, String> {
        let field = &self.field;
        if value.is_null() {
            return Ok(Some(if field.kind == "boolean" {
                false.into()
            } else {
                Value::Null
            }));
        }
        if field.is_number() {
            let number = read_decimal(value)
                .ok_or_else(|| format!("{} takes a number, not “{}”.", field.name, shown(value)))?;
            let rounded = round(number, field.scale);
            if self.required && rounded != number {
                let (name, scale) = (&field.name, field.scale);
                return Err(format!(
                    "{name} keeps {scale} decimals, too few for {number}."
                ));
            }
            return match (field.holds(rounded), self.required) {
                (true, _) => Ok(Some(rounded.into_json())),
                (false, false) => Ok(None),
                (false, true) => Err(format!("{} has too few digits for {number}.", field.name)),
            };
        }
        if field.kind == "boolean" {
            return Ok(Some(shown(value).eq_ignore_ascii_case("true").into()));
        }
        let text = shown(value);
        let text = self.values.get(&text).unwrap_or(&text);
        let listed = field.choice(text).map(|choice| &choice.value);
        if listed.is_none() && field.is_restricted && field.nillable && !self.required {
            return Ok(None);
        }
        Ok(Some(
            listed.unwrap_or(text).replace(REFERENCE, DEFUSED).into(),
        ))
    }
}
