//! The types of field that compare differently.

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldType {
    Text,
    Reference,
    Number,
    Boolean,
    Date,
    Time,
    DateTime,
    /// Nothing declares it, so a value is taken for what it looks like.
    Unknown,
}

impl FieldType {
    /// From the name that Salesforce or a Custom Data Mapping gives a type.
    pub fn named(name: &str) -> Self {
        match name.trim().to_lowercase().as_str() {
            "reference" | "lookup" | "id" => Self::Reference,
            "number" | "currency" | "double" | "percent" | "int" | "integer" | "long" | "float"
            | "decimal" => Self::Number,
            "boolean" | "checkbox" => Self::Boolean,
            "date" => Self::Date,
            "time" => Self::Time,
            "datetime" => Self::DateTime,
            _ => Self::Text,
        }
    }

    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Number(_) => Self::Number,
            Value::Bool(_) => Self::Boolean,
            Value::String(text) => Self::of_moment(text).unwrap_or(Self::Unknown),
            _ => Self::Unknown,
        }
    }

    /// The type of text that is a date, a time or both.
    pub fn of_moment(text: &str) -> Option<Self> {
        // Bare digits such as 20260101 are valid ISO 8601, and are far more often a code.
        match (text.get(2..3)?, text.get(4..5)?) {
            (":", _) => time_of_day(text).map(|_| Self::Time),
            (_, "-") if text.parse::<Timestamp>().is_ok() => Some(Self::DateTime),
            (_, "-") => text.parse::<Date>().ok().map(|_| Self::Date),
            _ => None,
        }
    }
}

/// Reads `14:30`, and `14:30:00.000Z` as Salesforce writes it.
pub fn time_of_day(text: &str) -> Option<Time> {
    let text = text.strip_suffix('Z').unwrap_or(text);
    text.contains(':').then(|| text.parse().ok()).flatten()
}
