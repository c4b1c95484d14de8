//! How a file is to be read.

use tillwright_pricing::{Currency, Locale};

use crate::{Field, Kind};

/// The store's ways, and anything that the user has said about the file.
#[derive(Debug, Clone)]
pub struct Options {
    pub locale: Locale,
    pub currency: Currency,
    /// A name such as `windows-1251`, in place of a guess. A byte-order mark still wins.
    pub encoding: Option<String>,
    /// Headers (in any case) with the field that each fills, or `None` to leave a column out.
    pub columns: Vec<(String, Option<Field>)>,
    /// In place of what the header suggests.
    pub kind: Option<Kind>,
}

impl Options {
    /// Leaves everything else to be worked out from the file.
    pub fn new(locale: Locale, currency: Currency) -> Self {
        Self {
            locale,
            currency,
            encoding: None,
            columns: Vec::new(),
            kind: None,
        }
    }
}
