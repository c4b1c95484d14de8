//! Reading into a value: `a.b`, `a[b]`, and the `size`, `first` and `last` that all values have.

use std::sync::Arc;

use kstring::KString;

use super::Value;
use crate::error::Result;
use crate::runtime::sequence::Sequence;
use crate::runtime::session::Session;

/// One turn of a loop: `forloop` or `tablerowloop`.
#[derive(Debug)]
pub struct Loop {
    pub name: KString,
    pub index: usize,
    pub length: usize,
    /// Cells in a row, in a `tablerow` only.
    pub columns: Option<usize>,
    pub parent: Option<Arc<Loop>>,
}

impl Loop {
    fn attribute(self: &Arc<Self>, name: &str) -> Value {
        match (name, self.columns) {
            ("index", _) => (self.index + 1).into(),
            ("index0", _) => self.index.into(),
            ("rindex", _) => (self.length - self.index).into(),
            ("rindex0", _) => (self.length - self.index - 1).into(),
            ("first", _) => (self.index == 0).into(),
            ("last", _) => (self.index + 1 == self.length).into(),
            ("length", _) => self.length.into(),
            ("name", None) => Value::Text(self.name.clone()),
            ("parentloop", None) => self.parent.clone().map(Value::Loop).into(),
            ("col", Some(columns)) => (self.index % columns + 1).into(),
            ("col0", Some(columns)) => (self.index % columns).into(),
            ("col_first", Some(columns)) => self.index.is_multiple_of(columns).into(),
            ("col_last", Some(columns)) => (self.index + 1).is_multiple_of(columns).into(),
            ("row", Some(columns)) => (self.index / columns + 1).into(),
            _ => Value::Nil,
        }
    }
}

impl Value {
    /// `value.name`
    pub fn attribute(&self, name: &str, session: &Session) -> Result<Self> {
        match (self.field(name, session)?, name) {
            (Some(value), _) => Ok(value),
            (None, "size") => Ok(self.size(session)?.into()),
            (None, "first") => self.first(session),
            (None, "last") => self.last(session),
            (None, _) => Ok(Self::Nil),
        }
    }

    /// `value[key]`
    pub fn index(&self, key: &Self, session: &Session) -> Result<Self> {
        match (key.as_str(), key.as_number()) {
            (Some(name), _) => Ok(self.field(name, session)?.into()),
            (_, Some(position)) if self.is_list() => self.item(position.truncated(), session),
            _ => Ok(Self::Nil),
        }
    }

    pub fn field(&self, name: &str, session: &Session) -> Result<Option<Self>> {
        Ok(match self {
            Self::Map(fields) => fields.get(name).cloned(),
            Self::Loop(turn) => Some(turn.attribute(name)),
            Self::Entity(entity) => {
                session.step()?;
                match session.control.borrow().updated(entity, name) {
                    Some(value) => Some(value.into()),
                    None => Some(session.host.attribute(entity, name)?.into()),
                }
            }
            _ => None,
        })
    }

    pub fn size(&self, session: &Session) -> Result<Option<usize>> {
        Ok(match self {
            Self::Map(fields) => Some(fields.len()),
            list if list.is_list() => Some(Sequence::whole(list, session)?.len()),
            other => other.as_str().map(|text| text.chars().count()),
        })
    }

    pub fn first(&self, session: &Session) -> Result<Self> {
        match self {
            Self::Map(fields) => Ok(fields.first().map(Self::pair).into()),
            list if list.is_list() => list.item(0, session),
            other => Ok(other
                .as_str()
                .and_then(|text| text.chars().next())
                .map(String::from)
                .into()),
        }
    }

    pub fn last(&self, session: &Session) -> Result<Self> {
        match self {
            list if list.is_list() => list.item(-1, session),
            other => Ok(other
                .as_str()
                .and_then(|text| text.chars().next_back())
                .map(String::from)
                .into()),
        }
    }

    /// A negative position counts from the end.
    fn item(&self, position: i64, session: &Session) -> Result<Self> {
        let distance = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
        let index = match position {
            0.. => Some(distance),
            _ => self
                .size(session)?
                .and_then(|size| size.checked_sub(distance)),
        };
        let Some(index) = index else {
            return Ok(Self::Nil);
        };
        match self {
            Self::Records(records) => Ok(records.get(index, session)?.into()),
            _ => Sequence::of(self, index, Some(1), session)?.get(0, session),
        }
    }
}
