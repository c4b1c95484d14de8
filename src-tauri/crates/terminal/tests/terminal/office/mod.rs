//! The manager's side of the till.

mod editing;
mod reports;
mod shifts;
mod stock;
mod syncing;

use serde_json::{Value, json};

use crate::till::Till;

const APPROVED: &str = "approver=Manager;approver_pin=2468";

/// The text of the page on top, with this view state, as the window would be sent it.
#[track_caller]
fn shown(till: &mut Till, view: Value) -> String {
    let top = |till: &mut Till| {
        let mut answer = json!(till.terminal().paint(true).unwrap());
        answer["paint"]["layers"]
            .as_array_mut()
            .unwrap()
            .pop()
            .unwrap()
    };
    let (key, view) = (top(till)["key"].take(), view.as_object().unwrap().clone());
    till.terminal()
        .set_view(key.as_str().unwrap(), view)
        .unwrap();
    let page = top(till);
    let texts = page["html"].as_str().unwrap().split('<');
    let words = texts.flat_map(|part| {
        part.split_once('>')
            .map_or(part, |(_, text)| text)
            .split_whitespace()
    });
    words.collect::<Vec<_>>().join(" ")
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
