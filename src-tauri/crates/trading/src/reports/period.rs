//! The days that a report covers, in the store's time zone.

use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::Date;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal, refuse};

use crate::Shop;

#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub from: Date,
    pub to: Date,
}

/// A day as a person or a date field gives it.
pub fn read_day(text: &str) -> Result<Date> {
    let day = text.parse::<Date>().ok().filter(|day| day.year() >= 0);
    day.ok_or_else(|| {
        let text = excerpt(text);
        refusal!(
            InvalidParam,
            "“%{text}” is not a day. Write it as 2026-03-10."
        )
    })
}

impl Period {
    /// With no last day it ends today, and with no first it is one day long.
    pub fn read(today: Date, from: Option<&str>, to: Option<&str>) -> Result<Self> {
        let to = to.map_or(Ok(today), read_day)?;
        let from = from.map_or(Ok(to), read_day)?;
        if from > to {
            refuse!(InvalidParam, "The period ends before it starts.");
        }
        Ok(Self { from, to })
    }

    pub(super) fn times(self, shop: &Shop) -> Range<Timestamp> {
        let start = |day: Option<Date>| {
            let start = day.and_then(|day| day.to_zoned_datetime(shop.zone.clone()).ok());
            start.map_or(Timestamp::MAX, |start| start.timestamp())
        };
        start(Some(self.from))..start(self.to.tomorrow().ok())
    }

    pub(super) fn name(self) -> String {
        format!("{}-to-{}", self.from, self.to)
    }
}
