//! What a field holds.

use std::sync::Arc;

use rust_decimal::{Decimal, RoundingStrategy};

use super::id::Id;
use crate::org::clock::Seconds;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Null,
    Bool(bool),
    Number(Decimal),
    /// A datetime, or a date as its midnight in UTC.
    Time(Seconds),
    Id(Id),
    Text(Arc<str>),
}

impl Value {
    /// The form in which values are compared and indexed: text ignores case.
    pub fn folded(&self) -> Self {
        match self {
            Self::Text(text) if text.chars().any(char::is_uppercase) => {
                text.to_lowercase().as_str().into()
            }
            other => other.clone(),
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Bool(true))
    }

    /// Null counts as zero.
    pub fn number(&self) -> Decimal {
        if let Self::Number(number) = self {
            *number
        } else {
            Decimal::ZERO
        }
    }

    /// Null counts as empty.
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self {
            text
        } else {
            ""
        }
    }

    pub fn id(&self) -> Option<Id> {
        if let Self::Id(id) = self {
            Some(*id)
        } else {
            None
        }
    }

    pub fn time(&self) -> Option<Seconds> {
        if let Self::Time(time) = self {
            Some(*time)
        } else {
            None
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Decimal> for Value {
    fn from(number: Decimal) -> Self {
        Self::Number(number)
    }
}

impl From<Id> for Value {
    fn from(id: Id) -> Self {
        Self::Id(id)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

pub fn round(number: Decimal, scale: u32) -> Decimal {
    number.round_dp_with_strategy(scale, RoundingStrategy::MidpointAwayFromZero)
}
