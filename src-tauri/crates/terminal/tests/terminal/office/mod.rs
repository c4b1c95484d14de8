//! The manager's side of the till.

mod books;
mod closing;
mod editing;
mod past_shifts;
mod reports;
mod shifts;
mod stock;
mod syncing;

use serde_json::Value;

use crate::till::Till;
use crate::window::words;

const APPROVED: &str = "approver=Manager;approver_pin=2468";

/// The text of the page on top, with this view state, as the window would be sent it.
#[track_caller]
fn shown(till: &mut Till, view: Value) -> String {
    till.look(view);
    words(&till.html())
}

#[track_caller]
fn assert_shows(till: &mut Till, view: Value, expected: &str) {
    let text = shown(till, view);
    assert!(text.contains(expected), "“{expected}” is not in: {text}");
}

#[track_caller]
fn sell(till: &mut Till, product: &str, payment: &str) -> Value {
    till.add(product);
    till.pay(payment)
}
