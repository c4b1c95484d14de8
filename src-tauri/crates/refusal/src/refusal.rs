use std::fmt::{self, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Deserialize, Serialize};

use crate::{Code, Message, Value};

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

/// A code for programs, and a message that tells a person what to do next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub code: Code,
    pub message: Message,
}

/// A refusal as programs get it and replies keep it: rendered in English.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    pub code: Code,
    pub message: String,
}

/// A [`Refusal`]: `refusal!(EmptyCart, "Add %{name} first.")`.
#[macro_export]
macro_rules! refusal {
    ($code:ident, $($message:tt)*) => {
        $crate::Code::$code.refusal($crate::message!($($message)*))
    };
}

/// Ends the function with a [`refusal!`].
#[macro_export]
macro_rules! refuse {
    ($($refusal:tt)*) => {
        return Err($crate::refusal!($($refusal)*).into())
    };
}

impl Code {
    pub fn refusal(self, message: impl Into<Message>) -> Refusal {
        Refusal {
            code: self,
            message: message.into(),
        }
    }

    pub fn because(self, message: impl Into<String>) -> Error {
        Error {
            code: self,
            message: message.into(),
        }
    }
}

impl Refusal {
    pub fn to_value(&self) -> Value {
        self.message.to_value()
    }
}

/// Another crate's error, which `?` turns into a [`Refusal`] or an [`Error`].
pub trait Refuses {
    fn into_refusal(self) -> Refusal;
}

impl<E: Refuses> From<E> for Refusal {
    fn from(error: E) -> Self {
        error.into_refusal()
    }
}

impl<E: Refuses> From<E> for Error {
    fn from(error: E) -> Self {
        error.into_refusal().into()
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        refusal.code.because(refusal.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        error.code.refusal(error.message)
    }
}

/// Only values that the till stored itself are read this way.
impl Refuses for serde_json::Error {
    fn into_refusal(self) -> Refusal {
        let cause = format!("a stored value cannot be read ({self})");
        refusal!(Damaged, "The till's database is damaged: %{cause}")
    }
}

impl Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.message.fmt(out)
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

impl std::error::Error for Error {}

/// Turns a panic in `work` into a refusal. Its transaction is undone on the way out.
pub fn contain_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        refuse!(
            Internal,
            "Something went wrong, and the action was undone. Try again."
        )
    })
}
