//! Equality, order and emptiness.

use std::cmp::Ordering;

use super::Value;
use crate::error::Result;
use crate::runtime::session::Session;

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::List(a), Self::List(b)) => a[..] == b[..],
            (Self::Map(a), Self::Map(b)) => ***a == ***b,
            (Self::Range(a, b), Self::Range(c, d)) => (a, b) == (c, d),
            (Self::Entity(a), Self::Entity(b)) => a == b,
            (Self::Records(a), Self::Records(b)) => a.query == b.query,
            (Self::Distance(a), Self::Distance(b)) => a == b,
            _ => self.order(other) == Some(Ordering::Equal),
        }
    }
}

impl Value {
    /// Numbers have an order among numbers, and text among text.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other) {
            return Some(a.cmp(b));
        }
        match (self.as_str(), other.as_str()) {
            (Some(a), Some(b)) => Some(a.cmp(b)),
            _ => Some(
                self.as_number()?
                    .decimal()
                    .cmp(&other.as_number()?.decimal()),
            ),
        }
    }

    pub fn contains(&self, part: &Self, session: &Session) -> Result<bool> {
        if !part.is_truthy() {
            return Ok(false);
        }
        Ok(match self {
            Self::List(items) => items.contains(part),
            Self::Records(_) => self.items(session)?.contains(part),
            Self::Map(fields) => part.as_str().is_some_and(|key| fields.contains_key(key)),
            Self::Range(first, last) => (part.as_number()).is_some_and(|number| {
                number.decimal() >= (*first).into() && number.decimal() <= (*last).into()
            }),
            other => other
                .as_str()
                .is_some_and(|text| text.contains(&*part.text())),
        })
    }

    pub fn is_empty(&self, session: &Session) -> Result<bool> {
        Ok(match self {
            Self::List(items) => items.is_empty(),
            Self::Map(fields) => fields.is_empty(),
            Self::Records(records) => records.get(0, session)?.is_none(),
            other => other.as_str() == Some(""),
        })
    }

    pub fn is_blank(&self, session: &Session) -> Result<bool> {
        match self.as_str() {
            Some(text) => Ok(text.trim().is_empty()),
            None => Ok(!self.is_truthy() || self.is_empty(session)?),
        }
    }
}
