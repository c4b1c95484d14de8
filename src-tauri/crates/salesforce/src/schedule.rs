//! When the background sync next has something to do.

use jiff::Timestamp;
use tillwright_store::fields::OrderItem;
use tillwright_store::{Change, ChangeKind, Db, OutboxItem, object};

use crate::Result;
use crate::pace::{IDLE_STRETCH, Pace};
use crate::pull::Reach;
use crate::round::has_passed;

const FIRST_BACK_OFF_SECONDS: u32 = 4;
const LONGEST_BACK_OFF_SECONDS: u32 = 300;
/// Near the allowance, sales gather for this long so that they share a call.
const GATHER_SECONDS: u32 = 60;
const PARKED_RETRY_SECONDS: u32 = 60 * 60;
/// A till that has had nothing to send for this long is taken to be closed.
const IDLE_SECONDS: u32 = 60 * 60;
const ROWS_READ_AT_ONCE: u32 = 100;

#[derive(Default)]
pub(crate) struct Schedule {
    failures: u32,
    /// When the last round failed, and for how many seconds to hold off.
    back_off: Option<(Timestamp, u32)>,
    pulled_at: Option<Timestamp>,
    pushed_at: Option<Timestamp>,
    parked_tried_at: Option<Timestamp>,
    pace: Pace,
    /// The newest row of the outbox that has been looked at, and when one last appeared.
    seen_row: i64,
    traded_at: Option<Timestamp>,
    has_urgent_row: bool,
    /// The share of the org's allowance that is spent, in percent.
    pub usage: u32,
}

impl Schedule {
    /// Takes in the till's pace and what is new in its outbox.
    pub fn observe(&mut self, db: &Db, now: Timestamp) -> Result<()> {
        self.pace = Pace::read(db)?;
        self.traded_at.get_or_insert(now);
        if self.pace.stretch > 1 {
            for row in db.outbox(self.seen_row, ROWS_READ_AT_ONCE)? {
                self.has_urgent_row |= is_urgent(&row);
                (self.seen_row, self.traded_at) = (row.id, Some(now));
            }
        }
        Ok(())
    }

    /// How many times longer than usual to wait between polls. Sales go regardless.
    fn stretch(&self, now: Timestamp) -> u32 {
        let is_idle = self.pace.stretch > 1 && has_passed(self.traded_at, now, IDLE_SECONDS);
        let planned = self
            .pace
            .stretch
            .saturating_mul(if is_idle { IDLE_STRETCH } else { 1 });
        planned.max(self.stretch_for_usage())
    }

    fn stretch_for_usage(&self) -> u32 {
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
        let stretch = self.stretch(now);
        has_passed(self.pulled_at, now, poll_seconds.saturating_mul(stretch))
            .then_some(Reach::Due { stretch })
    }

    pub fn may_push(&self, now: Timestamp) -> bool {
        let for_usage = if self.stretch_for_usage() > 1 {
            GATHER_SECONDS
        } else {
            0
        };
        let planned = if self.has_urgent_row {
            0
        } else {
            self.pace.gather_seconds()
        };
        has_passed(self.pushed_at, now, planned.max(for_usage))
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
        self.has_urgent_row = false;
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

/// Whether another till could give the same money or goods again until it hears of this row.
fn is_urgent(row: &OutboxItem) -> bool {
    let is_new_order = row.changes.iter().any(|it| it.creates(object::ORDER));
    row.changes
        .iter()
        .any(|change: &Change| match change.object.as_str() {
            object::VOUCHER_PAYMENT | object::ACCOUNT_CREDIT | object::ACCOUNT_CREDIT_LEDGER => {
                true
            }
            object::VOUCHER | object::SHIPMENT => change.kind != ChangeKind::Create,
            object::ORDER_ITEM => change
                .to_record()
                .get(OrderItem::LINKED_ORDER_ITEM_ID)
                .is_some(),
            object::PAYMENT => !is_new_order,
            _ => false,
        })
}
