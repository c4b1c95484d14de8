//! When the background sync next has something to do.

use jiff::Timestamp;

use crate::pull::Reach;
use crate::round::has_passed;

const FIRST_BACK_OFF_SECONDS: u32 = 4;
const LONGEST_BACK_OFF_SECONDS: u32 = 300;
/// Near the allowance, sales gather for this long so that they share a call.
const GATHER_SECONDS: u32 = 60;
const PARKED_RETRY_SECONDS: u32 = 60 * 60;

#[derive(Default)]
pub(crate) struct Schedule {
    failures: u32,
    /// When the last round failed, and for how many seconds to hold off.
    back_off: Option<(Timestamp, u32)>,
    pulled_at: Option<Timestamp>,
    pushed_at: Option<Timestamp>,
    parked_tried_at: Option<Timestamp>,
    /// The share of the org's allowance that is spent, in percent.
    pub usage: u32,
}

impl Schedule {
    /// How many times longer than usual to wait between polls. Sales go regardless.
    fn stretch(&self) -> u32 {
        match self.usage {
            0..70 => 1,
            70..80 => 2,
            80..90 => 4,
            _ => 12,
        }
    }

    pub fn is_backing_off(&self, now: Timestamp) -> bool {
        self.back_off
            .is_some_and(|(since, seconds)| !has_passed(Some(since), now, seconds))
    }

    pub fn pull_due(&self, now: Timestamp, poll_seconds: u32) -> Option<Reach> {
        let stretch = self.stretch();
        has_passed(self.pulled_at, now, poll_seconds.saturating_mul(stretch))
            .then_some(Reach::Due { stretch })
    }

    pub fn may_push(&self, now: Timestamp) -> bool {
        self.stretch() == 1 || has_passed(self.pushed_at, now, GATHER_SECONDS)
    }

    /// Whether it is time to try parked rows again. Once it has said so, the wait starts over.
    pub fn take_parked_turn(&mut self, now: Timestamp) -> bool {
        let is_due = has_passed(self.parked_tried_at, now, PARKED_RETRY_SECONDS);
        if is_due {
            self.parked_tried_at = Some(now);
        }
        is_due
    }

    pub fn has_failed(&self) -> bool {
        self.failures > 0
    }

    pub fn pulled(&mut self, now: Timestamp) {
        self.pulled_at = Some(now);
    }

    pub fn succeeded(&mut self, now: Timestamp) {
        (self.failures, self.back_off, self.pushed_at) = (0, None, Some(now));
    }

    /// Waits between half and all of a time that doubles, so that tills do not return in step.
    pub fn failed(&mut self, now: Timestamp, random: u64) {
        let longest =
            (FIRST_BACK_OFF_SECONDS << self.failures.min(10)).min(LONGEST_BACK_OFF_SECONDS);
        let seconds = longest - (random % u64::from(longest / 2 + 1)) as u32;
        self.failures = self.failures.saturating_add(1);
        self.back_off = Some((now, seconds));
    }
}
