//! Salesforce record Ids.

use std::fmt::{self, Write};

/// In byte order, so Ids sort as their slots do.
const DIGITS: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const SUFFIX_DIGITS: &[u8; 32] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ012345";
const POD: &[u8; 3] = b"Tw0";

/// The three characters that tell a record's object.
pub type Prefix = [u8; 3];

/// The 15 case-sensitive characters. It displays as 18.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Id([u8; 15]);

impl Id {
    pub fn new(prefix: Prefix, slot: usize) -> Self {
        let mut bytes = [0; 15];
        bytes[..3].copy_from_slice(&prefix);
        bytes[3..6].copy_from_slice(POD);
        write_digits(&mut bytes[6..], slot);
        Self(bytes)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (bytes, suffix) = text.as_bytes().split_first_chunk::<15>()?;
        let id = Self(*bytes);
        let valid = bytes.iter().all(u8::is_ascii_alphanumeric)
            && (suffix.is_empty() || suffix == id.suffix());
        valid.then_some(id)
    }

    /// The place in its object's table, if this org could have issued it with that prefix.
    pub fn slot(self, prefix: Prefix) -> Option<usize> {
        let serial = self.0.strip_prefix(&prefix)?.strip_prefix(POD)?;
        serial.iter().try_fold(0_usize, |slot, digit| {
            slot.checked_mul(DIGITS.len())?
                .checked_add(DIGITS.binary_search(digit).ok()?)
        })
    }

    pub fn has_prefix(self, prefix: Prefix) -> bool {
        self.0.starts_with(&prefix)
    }

    fn suffix(self) -> [u8; 3] {
        std::array::from_fn(|block| {
            let bits = self.0[block * 5..][..5].iter().rev();
            SUFFIX_DIGITS[bits.fold(0, |sum, c| sum * 2 + usize::from(c.is_ascii_uppercase()))]
        })
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .chain(&self.suffix())
            .try_for_each(|&c| f.write_char(char::from(c)))
    }
}

pub fn custom_prefix(number: usize) -> Prefix {
    let mut prefix = *b"a00";
    write_digits(&mut prefix[1..], number);
    prefix
}

fn write_digits(into: &mut [u8], mut number: usize) {
    for digit in into.iter_mut().rev() {
        *digit = DIGITS[number % DIGITS.len()];
        number /= DIGITS.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_suffix_spells_out_the_case() {
        // 001A0 has bit 3 set (I), 00000 none (A), 6Vm9r bit 1 (C).
        assert_eq!(
            Id::parse("001A0000006Vm9r").unwrap().to_string(),
            "001A0000006Vm9rIAC"
        );
        assert!(Id::parse("001A0000006Vm9rIAC").is_some());
        assert!(Id::parse("001a0000006vm9rIAC").is_none());
        assert!(Id::parse("001A0000006Vm9rI").is_none());
    }

    #[test]
    fn ids_sort_as_their_slots_and_lead_back_to_them() {
        for slot in 0..4000 {
            assert!(Id::new(*b"001", slot) < Id::new(*b"001", slot + 1));
            assert_eq!(Id::new(*b"001", slot).slot(*b"001"), Some(slot));
        }
        assert_eq!(Id::new(*b"001", 7).slot(*b"003"), None);
    }
}
