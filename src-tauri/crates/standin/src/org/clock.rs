//! The org's time, in whole seconds since 1970, and its written forms.

use std::time::Duration;

use jiff::Timestamp;
use jiff::fmt::rfc2822::{DateTimeParser, DateTimePrinter};

pub type Seconds = i64;

pub const MINUTE: Seconds = 60;
pub const DAY: Seconds = 24 * 60 * MINUTE;

/// Follows the system's clock until it is set, then stands still.
#[derive(Default)]
pub struct Clock {
    stopped_at: Option<Seconds>,
    ahead: Seconds,
}

impl Clock {
    pub fn stopped(at: Timestamp) -> Self {
        Self {
            stopped_at: Some(at.as_second()),
            ahead: 0,
        }
    }

    pub fn now(&self) -> Seconds {
        let base = self
            .stopped_at
            .unwrap_or_else(|| Timestamp::now().as_second());
        base.saturating_add(self.ahead)
            .min(Timestamp::MAX.as_second())
    }

    pub fn advance(&mut self, by: Duration) {
        self.ahead = self.ahead.saturating_add(seconds(by));
    }
}

pub fn seconds(duration: Duration) -> Seconds {
    Seconds::from(u32::try_from(duration.as_secs()).unwrap_or(u32::MAX))
}

pub fn timestamp(time: Seconds) -> Timestamp {
    Timestamp::from_second(time).unwrap_or(Timestamp::MIN)
}

/// As Salesforce writes it: the offset has no colon, so this is not RFC 3339.
pub fn format(time: Seconds) -> String {
    timestamp(time)
        .strftime("%Y-%m-%dT%H:%M:%S.000+0000")
        .to_string()
}

pub fn parse(text: &str) -> Option<Seconds> {
    let bytes = text.as_bytes();
    if bytes.get(10) != Some(&b'T') || bytes.get(16) != Some(&b':') || text.ends_with(']') {
        return None;
    }
    text.parse::<Timestamp>().ok().map(|time| time.as_second())
}

/// Midnight UTC of a `yyyy-MM-dd` date.
pub fn parse_date(text: &str) -> Option<Seconds> {
    parse(&format!("{text}T00:00:00Z")).filter(|_| text.len() == 10)
}

pub fn format_date(time: Seconds) -> String {
    timestamp(time).strftime("%Y-%m-%d").to_string()
}

pub fn format_http(time: Seconds) -> String {
    DateTimePrinter::new()
        .timestamp_to_rfc9110_string(&timestamp(time))
        .unwrap_or_default()
}

pub fn parse_http(text: &str) -> Option<Seconds> {
    DateTimeParser::new()
        .parse_timestamp(text)
        .ok()
        .map(|time| time.as_second())
}

pub fn floor(time: Seconds, unit: Seconds) -> Seconds {
    time - time.rem_euclid(unit)
}
