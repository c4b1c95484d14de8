//! Keeps codes unique within a file, and makes stable ones for rows that lack them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// Leaves room for a number after a made code.
const MAX_SLUG_CHARS: usize = 200;

/// The row in which each key was first seen.
#[derive(Default)]
pub(crate) struct FirstRows(HashMap<Box<str>, u32>);

impl FirstRows {
    /// Gives `key` to `row`, or says which row has it. Case does not count.
    pub fn claim(&mut self, key: &str, row: u32) -> Result<(), u32> {
        match self.0.entry(key.to_lowercase().into()) {
            Entry::Occupied(first) => Err(*first.get()),
            Entry::Vacant(free) => {
                free.insert(row);
                Ok(())
            }
        }
    }
}

/// Words as a code: `Wool Hat`, `Red / L` gives `wool-hat-red-l`.
pub(crate) fn slug(parts: [&str; 2]) -> String {
    let words = parts
        .iter()
        .flat_map(|part| part.split(|c: char| !c.is_alphanumeric()));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let slug: String = words
        .join("-")
        .to_lowercase()
        .chars()
        .take(MAX_SLUG_CHARS)
        .collect();
    if slug.is_empty() { "item".into() } else { slug }
}
