//! A value during a render. Unlike [`Data`](crate::Data) it is cheap to clone and can be lazy.

mod access;
mod compare;
mod convert;

use std::ops::Deref;
use std::sync::Arc;

use indexmap::IndexMap;
use kstring::KString;
use rust_decimal::Decimal;

use crate::error::Result;
use crate::runtime::output::Markup;
use crate::runtime::sequence::Records;
use crate::{Distance, Entity, limits};

pub use access::Loop;

pub type Fields = IndexMap<KString, Value, foldhash::fast::RandomState>;

#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Nil,
    Bool(bool),
    Integer(i64),
    Decimal(Decimal),
    Text(KString),
    Markup(Arc<Markup>),
    /// Text that the `json` filter made, which a script can take as it is.
    Json(KString),
    List(Arc<Measured<Vec<Value>>>),
    Map(Arc<Measured<Fields>>),
    /// Both ends included.
    Range(i64, i64),
    Entity(Arc<Entity>),
    Records(Arc<Records>),
    Distance(Arc<Distance>),
    Loop(Arc<Loop>),
}

/// A collection with its bulk, so that checking a limit need not walk it.
#[derive(Debug)]
pub struct Measured<T> {
    content: T,
    bulk: Bulk,
}

impl<T> Deref for Measured<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.content
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bulk {
    pub depth: usize,
    /// What the value would take if it shared nothing.
    pub bytes: usize,
}

impl Bulk {
    const EMPTY_COLLECTION: Self = Self {
        depth: 1,
        bytes: size_of::<Value>(),
    };

    fn holding(self, key: &str, item: &Value) -> Self {
        let item = item.bulk();
        let bytes = self
            .bytes
            .saturating_add(item.bytes)
            .saturating_add(key.len());
        Self {
            depth: self.depth.max(item.depth + 1),
            bytes,
        }
    }
}

impl Value {
    pub fn list(content: Vec<Value>) -> Self {
        let bulk = content
            .iter()
            .fold(Bulk::EMPTY_COLLECTION, |bulk, item| bulk.holding("", item));
        Self::List(Arc::new(Measured { content, bulk }))
    }

    pub fn map<K: Into<KString>>(entries: impl IntoIterator<Item = (K, Value)>) -> Self {
        let content: Fields = entries
            .into_iter()
            .map(|(key, value)| (key.into(), value))
            .collect();
        let bulk = content
            .iter()
            .fold(Bulk::EMPTY_COLLECTION, |bulk, (key, item)| {
                bulk.holding(key, item)
            });
        Self::Map(Arc::new(Measured { content, bulk }))
    }

    /// A map's entry as a loop sees it.
    pub fn pair((key, value): (&KString, &Value)) -> Self {
        Self::list(vec![Self::Text(key.clone()), value.clone()])
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    pub fn is_markup(&self) -> bool {
        matches!(self, Self::Markup(_))
    }

    pub fn is_truthy(&self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_) | Self::Range(..) | Self::Records(_))
    }

    pub fn bulk(&self) -> Bulk {
        let text_bytes = match self {
            Self::List(list) => return list.bulk,
            Self::Map(map) => return map.bulk,
            Self::Markup(markup) => markup.bytes(),
            other => other.as_str().map_or(0, str::len),
        };
        Bulk {
            depth: 0,
            bytes: size_of::<Self>() + text_bytes,
        }
    }

    /// Holds a value that the template has just made to the limits on size and depth.
    pub fn within_limits(self) -> Result<Self> {
        let bulk = self.bulk();
        limits::check_depth(bulk.depth)?;
        limits::check_size(bulk.bytes)?;
        Ok(self)
    }

    /// The kind of value, for an error message.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Bool(_) => "a boolean",
            Self::Integer(_) | Self::Decimal(_) => "a number",
            Self::Text(_) | Self::Markup(_) | Self::Json(_) => "text",
            Self::List(_) | Self::Range(..) | Self::Records(_) => "a list",
            Self::Map(_) | Self::Loop(_) => "a map",
            Self::Entity(_) => "a record",
            Self::Distance(_) => "a distance",
        }
    }
}
