//! What keeps sales safe when things go wrong: backups, damage, restores, logs and panics.

pub(crate) mod backups;
mod log;
pub(crate) mod receipts;
pub(crate) mod recovery;

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::Value;

pub use log::start_log;
pub use recovery::Restored;
pub use tillwright_store::Damage;

use crate::error::refuse;
use crate::{Error, Request, Result};

/// Turns a panic in `work` into a refusal. Its transaction is undone on the way out.
pub fn contain_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        refuse!(
            Internal,
            "Something went wrong, and the action was undone. Try again."
        )
    })
}

/// A refusal may quote a mistyped parameter, and is stored. So where a request speaks of a PIN,
/// none of its long numbers is repeated.
pub(crate) fn without_pins(mut error: Error, request: &Request) -> Error {
    let params = match &request.params {
        Value::String(text) => text.to_lowercase(),
        other => other.to_string().to_lowercase(),
    };
    let is_session = (request.action.as_deref()).is_some_and(|name| name.contains("session:"));
    let mut words = params.split(|letter: char| !letter.is_alphabetic());
    if is_session || words.any(|word| word == "pin") {
        let numbers = params.split(|letter: char| !letter.is_ascii_digit());
        for number in numbers.filter(|number| number.len() >= 4) {
            error.message = error.message.replace(number, "••••");
        }
    }
    error
}
