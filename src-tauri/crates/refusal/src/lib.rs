//! Why the till says no. A [`Refusal`] has a code for programs and a [`Message`] for people, which
//! is a key with values, so that every language is rendered from the same thing.

mod code;
mod message;
mod phrase;
mod refusal;

pub use code::Code;
pub use message::{Message, ToValue, Value};
pub use phrase::Phrase;
pub use refusal::{Error, Refusal, Refuses, Result, contain_panic};
#[doc(hidden)]
pub use tillwright_refusal_macros::values;
