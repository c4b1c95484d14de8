//! From bytes to text.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use tillwright_pricing::Currency;

use crate::limits::MAX_TEXT_BYTES;
use crate::{Error, Result};

const CHUNK_BYTES: u64 = 64 * 1024;
/// Guessing is slow, and is as sure after this much as it will be.
const GUESS_BYTES: usize = 128 * 1024;

/// Reads a hand-edited file, such as JSON or a template: UTF-8 or UTF-16, with or without a
/// byte-order mark. Line ends are left as they are.
pub fn read_text(path: impl AsRef<Path>) -> Result<String> {
    let mut bytes = Vec::new();
    let file = open(path.as_ref(), MAX_TEXT_BYTES)?;
    // A pipe has no size to check beforehand.
    file.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64, MAX_TEXT_BYTES)?;
    let (text, encoding, malformed) = marked(&bytes).unwrap_or(UTF_8).decode(&bytes);
    if malformed {
        let before = text.split(char::REPLACEMENT_CHARACTER).next();
        return Err(Error::Undecodable {
            line: before.unwrap_or_default().split('\n').count(),
            encoding: encoding.name(),
        });
    }
    Ok(text.into_owned())
}

pub(crate) fn open(path: &Path, limit: u64) -> Result<File> {
    let failed = |cause| Error::Open {
        path: path.to_owned(),
        cause,
    };
    let file = File::open(path).map_err(failed)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(failed(std::io::ErrorKind::IsADirectory.into()));
    }
    check_size(metadata.len(), limit)?;
    Ok(file)
}

pub(crate) fn check_size(bytes: u64, limit: u64) -> Result<()> {
    if bytes > limit {
        return Err(Error::TooLarge { limit });
    }
    Ok(())
}

/// The encoding that a file's first bytes declare, or that their zeros give away.
pub(crate) fn marked(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(start).map(|(encoding, _)| encoding),
    }
}

/// A code page that an unmarked file seems to be in.
pub(crate) struct Guess {
    pub encoding: &'static Encoding,
    /// A word that depends on the guess, for the user to judge it by.
    pub example: String,
}

/// `None` if the file is UTF-8, a few stray bytes apart.
pub(crate) fn guess_code_page(file: impl Read, currency: Currency) -> Result<Option<Guess>> {
    let mut reader = BufReader::new(file);
    let (mut chunk, mut sample) = (Vec::new(), Vec::new());
    let (mut valid, mut invalid) = (0, 0);
    while (&mut reader).take(CHUNK_BYTES).read_to_end(&mut chunk)? > 0 {
        // Ending at a line's end keeps a character from being cut in two.
        (&mut reader)
            .take(CHUNK_BYTES)
            .read_until(b'\n', &mut chunk)?;
        if !chunk.is_ascii() {
            for piece in chunk.utf8_chunks() {
                valid += piece.valid().chars().filter(|c| !c.is_ascii()).count();
                invalid += piece.invalid().len();
            }
            if sample.len() < GUESS_BYTES {
                let lines = chunk.split_inclusive(|byte| *byte == b'\n');
                sample.extend(lines.filter(|line| !line.is_ascii()).flatten());
            }
        }
        chunk.clear();
    }
    if invalid <= valid {
        return Ok(None);
    }

    // A currency code starts with its country's, which tells the detector what to expect.
    let country = currency.code()[..2].to_ascii_lowercase();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let encoding = detector.guess(Some(country.as_bytes()), Utf8Detection::Deny);
    let (text, _) = encoding.decode_without_bom_handling(&sample);
    let mut words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
    let example = words.find(|word| !word.is_ascii()).unwrap_or_default();
    Ok(Some(Guess {
        encoding,
        example: tillwright_pricing::excerpt(example),
    }))
}
