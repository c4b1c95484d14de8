//! The values that pass between a template and its caller.

use std::any::Any;
use std::sync::Arc;

use indexmap::IndexMap;
use rust_decimal::Decimal;
use serde_json::Value as Json;
use serde_json::value::RawValue;

use crate::limits;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Data {
    #[default]
    Nil,
    Bool(bool),
    Integer(i64),
    Decimal(Decimal),
    Text(String),
    /// Text that is already in the output's language, and so is not escaped.
    Markup(String),
    List(Vec<Data>),
    Map(Map),
    Entity(Entity),
}

/// Named values, in the order in which they were inserted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Map(IndexMap<String, Data, foldhash::fast::RandomState>);

/// The names that a template and its partials can read.
pub type Variables = Map;

/// A drop whose attributes the host supplies on demand.
#[derive(Clone, Debug)]
pub struct Entity {
    /// Which drop this is, in the host's terms.
    pub kind: &'static str,
    pub object: String,
    pub id: String,
    /// Whatever the host needs to answer for it.
    pub payload: Arc<dyn Any + Send + Sync>,
}

impl PartialEq for Entity {
    fn eq(&self, other: &Self) -> bool {
        // Without an id, nothing but the payload tells two drops apart.
        (self.kind, &self.object, &self.id) == (other.kind, &other.object, &other.id)
            && (!self.id.is_empty() || Arc::ptr_eq(&self.payload, &other.payload))
    }
}

impl Data {
    pub fn map<K: Into<String>>(entries: impl IntoIterator<Item = (K, Data)>) -> Self {
        Self::Map(entries.into_iter().collect())
    }

    /// Parses JSON, keeping the order of keys, which a `serde_json::Value` loses.
    pub fn from_json(text: &str) -> Result<Self, String> {
        Self::from_nested_json(text.trim_start_matches('\u{feff}'), 0)
    }

    fn from_nested_json(text: &str, depth: usize) -> Result<Self, String> {
        if depth > limits::DEPTH {
            return Err(format!("JSON nested more than {} deep", limits::DEPTH));
        }
        let invalid = |error: serde_json::Error| format!("invalid JSON: {error}");
        let inner = |raw: &RawValue| Self::from_nested_json(raw.get(), depth + 1);
        match text.trim_start().as_bytes().first() {
            Some(b'{') => {
                let entries: IndexMap<String, &RawValue> =
                    serde_json::from_str(text).map_err(invalid)?;
                let entries = entries.into_iter().map(|(key, raw)| Ok((key, inner(raw)?)));
                entries.collect::<Result<_, String>>().map(Self::Map)
            }
            Some(b'[') => {
                let items: Vec<&RawValue> = serde_json::from_str(text).map_err(invalid)?;
                items
                    .into_iter()
                    .map(inner)
                    .collect::<Result<_, _>>()
                    .map(Self::List)
            }
            _ => serde_json::from_str::<Json>(text)
                .map(Self::from)
                .map_err(invalid),
        }
    }

    /// Numbers keep their digits. An entity becomes its id.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Nil => Json::Null,
            Self::Bool(flag) => Json::Bool(*flag),
            Self::Integer(number) => Json::from(*number),
            Self::Decimal(number) => number.to_string().parse().map_or(Json::Null, Json::Number),
            Self::Text(text) | Self::Markup(text) => Json::from(text.as_str()),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Map(map) => map.to_json(),
            Self::Entity(entity) => Json::from(entity.id.as_str()),
        }
    }
}

impl Map {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn insert(&mut self, name: impl Into<String>, value: impl Into<Data>) {
        self.0.insert(name.into(), value.into());
    }

    pub fn get(&self, name: &str) -> Option<&Data> {
        self.0.get(name)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Data)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub fn to_json(&self) -> Json {
        self.iter()
            .map(|(name, value)| (name, value.to_json()))
            .collect()
    }
}

impl<K: Into<String>> FromIterator<(K, Data)> for Map {
    fn from_iter<I: IntoIterator<Item = (K, Data)>>(entries: I) -> Self {
        Self(
            entries
                .into_iter()
                .map(|(name, value)| (name.into(), value))
                .collect(),
        )
    }
}

impl<K: Into<String>> Extend<(K, Data)> for Map {
    fn extend<I: IntoIterator<Item = (K, Data)>>(&mut self, entries: I) {
        entries
            .into_iter()
            .for_each(|(name, value)| self.insert(name, value));
    }
}

impl IntoIterator for Map {
    type Item = (String, Data);
    type IntoIter = indexmap::map::IntoIter<String, Data>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

macro_rules! data_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Data {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

data_from!(&str => Text, String => Text, bool => Bool, i64 => Integer, Decimal => Decimal, Map => Map, Entity => Entity);

impl From<usize> for Data {
    fn from(count: usize) -> Self {
        i64::try_from(count).map_or_else(|_| Self::Decimal(count.into()), Self::Integer)
    }
}

impl<T: Into<Data>> From<Option<T>> for Data {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nil, Into::into)
    }
}

impl<T: Into<Data>> From<Vec<T>> for Data {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl From<Json> for Data {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Nil,
            Json::Bool(flag) => Self::Bool(flag),
            Json::String(text) => Self::Text(text),
            Json::Array(items) => items.into(),
            Json::Object(entries) => {
                Self::map(entries.into_iter().map(|(key, value)| (key, value.into())))
            }
            Json::Number(number) => {
                let digits = number.as_str();
                let decimal = || digits.parse().or_else(|_| Decimal::from_scientific(digits));
                // A number beyond a decimal's range keeps its digits as text.
                (digits.parse().map(Self::Integer))
                    .or_else(|_| decimal().map(Self::Decimal))
                    .unwrap_or_else(|_| digits.into())
            }
        }
    }
}
