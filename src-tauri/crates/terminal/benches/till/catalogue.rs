//! Made-up products and customers. Few words and one barcode prefix make every search a broad one.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

const MAKERS: &str =
    "Alder Birch Cedar Dunmore Ember Fjord Garnet Harbour Isle Juniper Kestrel Larkin Maple";
const KINDS: &str = "organic roasted smoked wild classic crème light dark spiced salted fresh";
const GOODS: &str = "coffee cocoa cheddar honey tea olives crackers jam soap candle notebook \
                     mustard granola pasta chutney cordial shortbread";

fn word(words: &str, number: usize) -> &str {
    let words: Vec<_> = words.split_whitespace().collect();
    words[number % words.len()]
}

pub fn name(number: usize) -> String {
    let [maker, kind, goods] = [MAKERS, KINDS, GOODS].map(|words| word(words, number));
    format!("{maker} {kind} {goods} {} g", 50 + number % 997)
}

pub fn code(number: usize) -> String {
    format!("SKU{number:07}")
}

/// A valid EAN-13.
pub fn barcode(number: usize) -> String {
    let digits = format!("40063{:07}", number * 7919 % 10_000_000);
    let weighted = digits.bytes().zip([1, 3].into_iter().cycle());
    let sum: u32 = weighted
        .map(|(digit, weight)| u32::from(digit - b'0') * weight)
        .sum();
    format!("{digits}{}", (10 - sum % 10) % 10)
}

/// With the first `columns` of code, name, price, barcode, category and stock.
pub fn write_products(
    path: &Path,
    numbers: Range<usize>,
    columns: usize,
    cents_more: usize,
) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let header = ["code", "name", "price", "barcode", "category", "stock"];
    writeln!(file, "{}", header[..columns].join(","))?;
    for number in numbers {
        let cents = 99 + number % 5000 + cents_more;
        let price = format!("{}.{:02}", cents / 100, cents % 100);
        let (code, name, barcode) = (code(number), name(number), barcode(number));
        let cells = [&code, &name, &price, &barcode, word(GOODS, number), "500"];
        writeln!(file, "{}", cells[..columns].join(","))?;
    }
    file.flush()
}

pub fn write_customers(path: &Path, count: usize) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "first_name,last_name,email,phone")?;
    for number in 0..count {
        let (first, last) = (word(MAKERS, number), word(GOODS, number));
        writeln!(
            file,
            "{first},{last},{first}{number}@example.com,555{number:07}"
        )?;
    }
    file.flush()
}
