//! The full-text index: which fields are in it, and how text becomes words.

use std::ops::Range;

use rusqlite::{Connection, params};
use unicode_normalization::UnicodeNormalization;

use crate::fields::{Account, Common, Contact, Order, Product};
use crate::{Db, Record, Result, Tx, codes, object};

/// An object's place in this list is part of its stored row numbers, so only append.
const SEARCHED: &[(&str, &[&str])] = &[
    (
        object::PRODUCT,
        &[
            Common::NAME.name(),
            Common::DISPLAY_NAME.name(),
            Product::VARIANT_TITLE.name(),
            Product::PRODUCT_CODE.name(),
            Product::BARCODE.name(),
        ],
    ),
    (
        object::CONTACT,
        &[
            Common::NAME.name(),
            Contact::FIRST_NAME.name(),
            Contact::LAST_NAME.name(),
            Contact::EMAIL.name(),
            Contact::PHONE.name(),
            Contact::MOBILE_PHONE.name(),
        ],
    ),
    (
        object::ORDER,
        &[
            Order::ORDER_REFERENCE_NUMBER.name(),
            Order::ORDER_NUMBER.name(),
            Order::CUSTOMER_NAME.name(),
        ],
    ),
    (
        object::ACCOUNT,
        &[Common::NAME.name(), Account::PHONE.name()],
    ),
];

/// Each object has its own span of index rows, so a search never steps over another's matches.
const ROWS_PER_OBJECT: i64 = 1 << 40;
const MAX_QUERY_WORDS: usize = 16;
/// The `prefix` option of the table.
const INDEXED_PREFIX_CHARS: usize = 3;
const MAX_SPELT_WORDS: usize = 12;
const LONG_NUMBER_DIGITS: usize = 8;

/// The index rows of `object`, where it is indexed. A record's is the start plus its own row.
pub(crate) fn rows_of(object: &str) -> Option<Range<i64>> {
    let (place, _) = (0..).zip(SEARCHED).find(|(_, (name, _))| *name == object)?;
    Some(place * ROWS_PER_OBJECT..(place + 1) * ROWS_PER_OBJECT)
}

/// Lets this connection list the words in the index.
pub(crate) fn open_vocabulary(connection: &Connection) -> Result<()> {
    let sql = "CREATE VIRTUAL TABLE temp.vocabulary USING fts5vocab (main, search, instance)";
    Ok(connection.execute_batch(sql)?)
}

impl Db<'_> {
    /// An FTS5 query for records that have a word starting with each typed word.
    pub(crate) fn prefix_query(&self, typed: &str) -> Result<String> {
        let mut terms = Vec::new();
        for word in typed.split_whitespace().map(fold) {
            let mut parts = word.split_whitespace().peekable();
            while let Some(part) = parts.next().filter(|_| terms.len() < MAX_QUERY_WORDS) {
                // Of `B12`, only the 12 may be unfinished.
                terms.push(match parts.peek() {
                    Some(_) => format!("\"{part}\""),
                    None => self.term_starting(part)?,
                });
            }
        }
        // An empty phrase matches nothing, where an empty query is a syntax error.
        if terms.is_empty() {
            return Ok("\"\"".into());
        }
        Ok(terms.join(" AND "))
    }

    /// FTS5 gathers every match of a long prefix before it gives the first, but reads whole words
    /// only as far as it must. So a prefix that few words have is spelt out as those words.
    fn term_starting(&self, prefix: &str) -> Result<String> {
        if prefix.chars().count() > INDEXED_PREFIX_CHARS {
            let (mut words, mut from) = (vec![format!("\"{prefix}\"")], format!("{prefix}!"));
            while words.len() <= MAX_SPELT_WORDS {
                let sql = "SELECT term FROM vocabulary WHERE term >= ?1 ORDER BY term LIMIT 1";
                let next: Option<String> = self.value(sql, [&from])?;
                let Some(word) = next.filter(|word| word.starts_with(prefix)) else {
                    return Ok(format!("({})", words.join(" OR ")));
                };
                words.push(format!("\"{word}\""));
                // Just after the word, as `>` would step through every record that has it.
                from = word + "!";
            }
        }
        Ok(format!("\"{prefix}\"*"))
    }
}

/// Whether `text` is a number of at least `digits` digits.
pub(crate) fn is_number_of(digits: usize, text: &str) -> bool {
    text.len() >= digits && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Lower-case words without accents, separated by spaces. Digits and letters are separate words,
/// as FTS5 reads every word with a typed prefix, and `sku1` would start a million of them.
fn fold(text: &str) -> String {
    let mut words = String::with_capacity(text.len());
    for letter in text.nfkd().flat_map(char::to_lowercase) {
        let last = words.chars().next_back().filter(|last| *last != ' ');
        if last.is_some_and(|last| last.is_ascii_digit() != letter.is_ascii_digit()) {
            words.push(' ');
        }
        match letter {
            '\'' | '’' => {}
            'ß' => words.push_str("ss"),
            'æ' => words.push_str("ae"),
            'œ' => words.push_str("oe"),
            'ø' => words.push('o'),
            'ł' => words.push('l'),
            'đ' | 'ð' => words.push('d'),
            'ı' => words.push('i'),
            'ς' => words.push('σ'),
            _ if unicode_normalization::char::is_combining_mark(letter) => {}
            // Thai, kana and ideographs are written without spaces, so each sign is a word.
            '\u{0E01}'..='\u{0E5B}' | '\u{3041}'..='\u{9FFF}' => words.extend([' ', letter, ' ']),
            _ if letter.is_alphanumeric() => words.push(letter),
            _ => words.push(' '),
        }
    }
    words
}

fn words(record: &Record) -> Option<String> {
    let (_, fields) = SEARCHED.iter().find(|(name, _)| *name == record.object)?;
    let mut words = String::new();
    for field in *fields {
        let Some(text) = record.text(field) else {
            continue;
        };
        // Such numbers mostly start alike, so they are found through the table of codes.
        if codes::is_indexed(field) && is_number_of(LONG_NUMBER_DIGITS, text) {
            continue;
        }
        // Phone numbers and codes are typed with and without their punctuation.
        let is_punctuation = |sign: char| !sign.is_alphanumeric();
        if (field.ends_with("phone") || field.ends_with("code")) && text.contains(is_punctuation) {
            words.extend([&fold(&text.replace(is_punctuation, "")), " "]);
        }
        words.extend([&fold(text), " "]);
    }
    Some(words)
}

impl Tx<'_> {
    pub(crate) fn reindex_search(
        &self,
        row: i64,
        old: Option<&Record>,
        new: Option<&Record>,
    ) -> Result<()> {
        let Some(rows) = old.or(new).and_then(|record| rows_of(&record.object)) else {
            return Ok(());
        };
        let (old, new) = (old.and_then(words), new.and_then(words));
        if old == new {
            return Ok(());
        }
        if old.is_some() {
            self.run("DELETE FROM search WHERE rowid = ?1", [rows.start + row])?;
        }
        if let Some(words) = new {
            let sql = "INSERT INTO search (rowid, words) VALUES (?1, ?2)";
            self.run(sql, params![rows.start + row, words])?;
        }
        Ok(())
    }
}
