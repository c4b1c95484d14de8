//! Keeps codes unique within a file, and makes stable ones for rows that lack them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, RandomState};

/// Leaves room for a number after a made code.
const MAX_SLUG_CHARS: usize = 200;

/// The row in which each key was first seen. A 96-bit hash stands for the key, to save memory:
/// the chance that two of 2,000,000 keys share one is below 1 in 10¹⁶.
#[derive(Default)]
pub(crate) struct FirstRows {
    rows: HashMap<[u32; 3], u32>,
    hashers: [RandomState; 3],
}

impl FirstRows {
    /// Gives `key` to `row`, or says which row has it. Case does not count.
    pub fn claim(&mut self, key: &str, row: u32) -> Result<(), u32> {
        let key = key.to_lowercase();
        let hash = (self.hashers.each_ref()).map(|hasher| hasher.hash_one(&key) as u32);
        match self.rows.entry(hash) {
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
