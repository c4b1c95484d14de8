use std::fmt::{self, Display};

use crate::Phrase;

/// Something to tell a person. Its key is the English with `%{name}` placeholders.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub key: &'static str,
    pub values: Vec<(&'static str, Value)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Text(String),
    /// A message within a message, such as its cause.
    Message(Message),
}

/// A [`Message`]: `message!("Only %{count} of %{name}.", count = left)`. As in `format!`, a
/// placeholder that is given no value takes the variable of its name.
#[macro_export]
macro_rules! message {
    ($key:literal $(, $($values:tt)*)?) => {{
        #[allow(unused_imports)]
        use $crate::ToValue as _;
        $crate::Message { key: $key, values: $crate::values!($key, $($($values)*)?) }
    }};
}

/// Anything that prints is a value. A message or a refusal has a method of this name too, which
/// comes first and keeps its key.
pub trait ToValue: Display {
    fn to_value(&self) -> Value {
        Value::Text(self.to_string())
    }
}

impl<T: Display + ?Sized> ToValue for T {}

impl Message {
    pub fn to_value(&self) -> Value {
        Value::Message(self.clone())
    }

    /// Changes every text among the values, those of messages within this one too.
    pub fn edit_texts(&mut self, edit: &impl Fn(&mut String)) {
        for (_, value) in &mut self.values {
            match value {
                Value::Text(text) => edit(text),
                Value::Message(inner) => inner.edit_texts(edit),
            }
        }
    }
}

/// A message with no values.
impl From<&'static str> for Message {
    fn from(key: &'static str) -> Self {
        let values = Vec::new();
        Self { key, values }
    }
}

/// Words that come finished, such as a store's own or those of a stored reply.
impl From<String> for Message {
    fn from(cause: String) -> Self {
        message!("%{cause}")
    }
}

/// The English, which is the key filled in.
impl Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let value = |name: &str| {
            Some(
                self.values
                    .iter()
                    .find(|(its, _)| *its == name)?
                    .1
                    .to_string(),
            )
        };
        let english = Phrase::fill(self.key, value);
        out.write_str(english.as_deref().unwrap_or(self.key))
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(out),
            Self::Message(message) => message.fmt(out),
        }
    }
}
