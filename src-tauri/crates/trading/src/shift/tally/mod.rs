//! A shift's sales, summed for each day and each way of grouping them.
//!
//! Closing a shift seals its tallies with its Z report, so a year's report reads a few hundred
//! records however many sales they stand for.

mod row;
mod stored;
mod summing;

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};

pub use row::{Events, Row, Rows};
pub use stored::restate_older;
pub(crate) use stored::{for_each, of_shift};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum By {
    Day,
    Hour,
    Product,
    Staff,
    Tender,
    Tax,
    Category,
    Brand,
}

impl By {
    const ALL: [Self; 8] = [
        Self::Day,
        Self::Hour,
        Self::Product,
        Self::Staff,
        Self::Tender,
        Self::Tax,
        Self::Category,
        Self::Brand,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Hour => "hour",
            Self::Product => "product",
            Self::Staff => "staff",
            Self::Tender => "tender",
            Self::Tax => "tax",
            Self::Category => "category",
            Self::Brand => "brand",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|by| by.name() == name) {
            Some(by) => Ok(by),
            None => refuse!(
                InvalidParam,
                "Sales are grouped by day, hour, product, staff, tender, tax, category or brand, \
                 not “%{text}”.",
                text = excerpt(name)
            ),
        }
    }

    /// The stored grouping whose rows add up to this one's.
    pub(crate) fn tallied_as(self) -> Self {
        match self {
            Self::Day => Self::Hour,
            Self::Category | Self::Brand => Self::Product,
            by => by,
        }
    }
}
