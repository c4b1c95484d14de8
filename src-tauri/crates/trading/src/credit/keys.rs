//! The keys of the org's records that a till's movement of credit becomes. They are the same at
//! every try, and show any till which rows a till wrote.

use tillwright_store::Record;

const CREDIT_PREFIX: &str = "twc";
const ROW_PREFIX: &str = "twl";
/// With a prefix and a row's number, it fills the 36 characters of a key.
const STEM_LENGTH: usize = 30;

fn derived(prefix: &str, movement: &Record) -> String {
    let letters: Vec<_> = movement.sc_id.matches(char::is_alphanumeric).collect();
    prefix.to_owned() + &letters[letters.len().saturating_sub(STEM_LENGTH)..].concat()
}

pub(super) fn of_credit(movement: &Record) -> String {
    derived(CREDIT_PREFIX, movement)
}

pub(super) fn of_row(movement: &Record, number: usize) -> String {
    format!("{}{number:03}", derived(ROW_PREFIX, movement))
}

pub(super) fn is_row_of(row: &Record, movement: &Record) -> bool {
    let number = row.sc_id.strip_prefix(&derived(ROW_PREFIX, movement));
    number.is_some_and(|number| number.len() == 3)
}

pub(super) fn is_from_a_till(record: &Record) -> bool {
    [CREDIT_PREFIX, ROW_PREFIX]
        .iter()
        .any(|prefix| record.sc_id.starts_with(prefix))
}
