//! Values as text, as numbers and as the caller's data.

use std::borrow::Cow;
use std::sync::Arc;

use kstring::KString;

use super::Value;
use crate::Data;
use crate::error::Result;
use crate::number::Number;
use crate::runtime::output::Markup;
use crate::runtime::session::Session;

impl Value {
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Json(text) => Some(text),
            Self::Markup(markup) => Some(&markup.plain),
            _ => None,
        }
    }

    /// The text that a text filter sees. Lists and maps read as they do in Shopify's Liquid.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) | Self::Json(text) => text.as_str().into(),
            Self::Markup(markup) => markup.plain.as_str().into(),
            Self::Nil | Self::Records(_) | Self::Distance(_) | Self::Loop(_) => "".into(),
            Self::Bool(flag) => if *flag { "true" } else { "false" }.into(),
            Self::Integer(number) => number.to_string().into(),
            Self::Decimal(number) => Number::Decimal(*number).to_string().into(),
            Self::Range(first, last) => format!("{first}..{last}").into(),
            Self::Entity(entity) => entity.id.as_str().into(),
            Self::List(items) => {
                let items: Vec<_> = items.iter().map(Self::inspect).collect();
                format!("[{}]", items.join(", ")).into()
            }
            Self::Map(fields) => {
                let entry = |(key, value): (&KString, &Self)| {
                    format!("{:?}=>{}", key.as_str(), value.inspect())
                };
                format!(
                    "{{{}}}",
                    fields.iter().map(entry).collect::<Vec<_>>().join(", ")
                )
                .into()
            }
        }
    }

    /// Text that also tells `1` from `'1'` and nil from `''`.
    pub fn inspect(&self) -> Cow<'_, str> {
        match self.as_str() {
            Some(text) => format!("{text:?}").into(),
            None if self.is_nil() => "nil".into(),
            None => self.text(),
        }
    }

    pub fn key(&self) -> KString {
        match self {
            Self::Text(text) => text.clone(),
            other => KString::from_ref(&other.text()),
        }
    }

    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Integer(number) => Some(Number::Integer(*number)),
            Self::Decimal(number) => Some(Number::Decimal(*number)),
            _ => None,
        }
    }

    /// A number, or text that is nothing but one.
    pub fn numeric(&self) -> Option<Number> {
        self.as_number().or_else(|| Number::parse(self.as_str()?))
    }

    /// The value in arithmetic, where what is no number counts as zero.
    pub fn number(&self) -> Number {
        let read = || self.as_str().map(Number::parse_leniently);
        self.as_number().or_else(read).unwrap_or(Number::ZERO)
    }

    /// The value as a count or a position, where anything else is a mistake.
    pub fn integer(&self) -> Result<i64> {
        match self.numeric() {
            Some(number) if number.decimal().is_integer() => Ok(number.truncated()),
            _ => Err(format!("expected a whole number, found {}", self.kind()).into()),
        }
    }

    pub fn to_data(&self, session: &Session) -> Result<Data> {
        session.spend(size_of::<Data>() + self.as_str().map_or(0, str::len))?;
        Ok(match self {
            Self::Nil | Self::Distance(_) | Self::Loop(_) => Data::Nil,
            Self::Bool(flag) => Data::Bool(*flag),
            Self::Integer(number) => Data::Integer(*number),
            Self::Decimal(number) => Data::Decimal(*number),
            Self::Text(_) | Self::Markup(_) | Self::Json(_) => Data::Text(self.text().into_owned()),
            Self::Entity(entity) => Data::Entity((**entity).clone()),
            Self::List(_) | Self::Range(..) | Self::Records(_) => {
                let items = self.items(session)?;
                Data::List(
                    items
                        .iter()
                        .map(|item| item.to_data(session))
                        .collect::<Result<_>>()?,
                )
            }
            Self::Map(fields) => {
                let entries = fields
                    .iter()
                    .map(|(key, value)| Ok((key.as_str(), value.to_data(session)?)));
                Data::Map(entries.collect::<Result<_>>()?)
            }
        })
    }
}

impl From<&Data> for Value {
    fn from(data: &Data) -> Self {
        match data {
            Data::Nil => Self::Nil,
            Data::Bool(flag) => Self::Bool(*flag),
            Data::Integer(number) => Self::Integer(*number),
            Data::Decimal(number) => Self::Decimal(*number),
            Data::Text(text) => text.as_str().into(),
            Data::Markup(text) => Markup::trusted(text).into(),
            Data::List(items) => items.iter().map(Self::from).collect(),
            Data::Map(map) => Self::map(
                map.iter()
                    .map(|(key, value)| (KString::from_ref(key), value.into())),
            ),
            Data::Entity(entity) => Self::Entity(Arc::new(entity.clone())),
        }
    }
}

impl From<Data> for Value {
    fn from(data: Data) -> Self {
        match data {
            Data::Entity(entity) => Self::Entity(Arc::new(entity)),
            Data::List(items) => items.into_iter().map(Self::from).collect(),
            other => Self::from(&other),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(KString::from_ref(text))
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Data::from(count).into()
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(number) => Self::Integer(number),
            Number::Decimal(number) => Self::Decimal(number),
        }
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nil, Into::into)
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Self::list(items.into_iter().collect())
    }
}
