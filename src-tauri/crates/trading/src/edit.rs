//! What a form says of one field.

use tillwright_refusal::{Refusal, Result, refusal};
use tillwright_store::Record;
use tillwright_store::fields::{Field, Fits};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Edit<T> {
    /// It was left out.
    #[default]
    Keep,
    /// It was given, but empty.
    Clear,
    Set(T),
}

impl<T> Edit<T> {
    pub fn is_given(&self) -> bool {
        !matches!(self, Self::Keep)
    }

    pub fn value(self) -> Option<T> {
        match self {
            Self::Set(value) => Some(value),
            Self::Keep | Self::Clear => None,
        }
    }

    /// The value, which must be there. `name` is what the form calls it.
    pub fn require(self, name: &str) -> Result<T> {
        self.value().ok_or_else(|| missing(name))
    }

    pub fn apply<K>(self, record: &mut Record, field: &Field<K>)
    where
        T: Fits<K>,
    {
        if self.is_given() {
            record.assign(field, self.value());
        }
    }
}

pub fn missing(name: &str) -> Refusal {
    refusal!(InvalidParam, "“%{label}” is needed.", label = name)
}
