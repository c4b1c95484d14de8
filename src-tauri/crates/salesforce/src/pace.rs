//! How much slower than a lone till this one goes, so that all the org's tills fit its allowance.

use serde::{Deserialize, Serialize};
use tillwright_store::fields::Common;
use tillwright_store::{Db, Select, object};

use crate::Result;
use crate::plan::Plan;
use crate::rest::MOST_QUERIES;
use crate::round::Round;

const KEY: &str = "sync:pace";
const DAY_SECONDS: u64 = 24 * 60 * 60;
/// The day that a till is planned for.
const TRADING_SECONDS: u64 = DAY_SECONDS / 2;
const SALES_A_DAY: u64 = 300;
/// For describing, edits, looking up orders, and changes that do not wait.
const SPARE_CALLS: u64 = 100;
/// The rest is left to the org's other integrations.
const ALLOWANCE_PERCENT: u64 = 85;
const GATHER_SECONDS_PER_STEP: u32 = 90;
const LONGEST_GATHER_SECONDS: u32 = 15 * 60;
const MOST_STRETCH: u32 = 24;
/// A slowed till on which nothing is happening goes this much slower again.
pub(crate) const IDLE_STRETCH: u32 = 4;
pub(crate) const MOST_SWEEP_STRETCH: u32 = 4;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pace {
    /// How many times the mapping's intervals it waits between polls.
    pub stretch: u32,
    /// That wait, for the objects that are polled often.
    pub poll_seconds: u32,
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            stretch: 1,
            poll_seconds: 0,
        }
    }
}

impl Pace {
    pub fn read(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    /// How long sales wait for others to share their call.
    pub fn gather_seconds(self) -> u32 {
        gather_seconds(self.stretch)
    }

    /// Takes the quickest pace at which a day's calls fit this till's share.
    pub fn note(round: &Round, plan: &Plan) -> Result<()> {
        let settings = &round.mapping.settings;
        let registers = round
            .store
            .read(|db| db.all(&Select::from(object::REGISTER)))?;
        let active = (registers.iter()).filter(|it| it.checkbox(Common::ACTIVE) != Some(false));
        let allowed = round.api.seen().allowance.unwrap_or(u64::MAX);
        let budget = (allowed / 100 * ALLOWANCE_PERCENT).min(settings.fleet_calls);
        let share = budget / active.count().max(1) as u64;
        let stretch = (1..MOST_STRETCH).find(|stretch| daily_calls(plan, *stretch) <= share);
        let stretch = stretch.unwrap_or(MOST_STRETCH);
        let pace = Self {
            stretch,
            poll_seconds: settings.poll_seconds.saturating_mul(stretch),
        };
        if round.store.read(Self::read)? != pace {
            round.store.write(|tx| tx.set_meta(KEY, &pace))?;
        }
        Ok(())
    }
}

fn gather_seconds(stretch: u32) -> u32 {
    match stretch {
        0 | 1 => 0,
        _ => (GATHER_SECONDS_PER_STEP.saturating_mul(stretch)).min(LONGEST_GATHER_SECONDS),
    }
}

/// For a till that is left on round the clock.
fn daily_calls(plan: &Plan, stretch: u32) -> u64 {
    let settings = &plan.mapping.settings;
    let pulled = || (plan.entities.iter()).filter(|entity| entity.mapped.direction.pulls());
    let calls = |objects: usize| objects.div_ceil(MOST_QUERIES) as u64;
    let (all, often) = (
        calls(pulled().count()),
        calls(pulled().filter(|it| it.mapped.often).count()),
    );
    let awake = match stretch {
        1 => DAY_SECONDS,
        _ => TRADING_SECONDS + (DAY_SECONDS - TRADING_SECONDS) / u64::from(IDLE_STRETCH),
    };
    let times = |span: u64, seconds: u32, stretch: u32| {
        span / (u64::from(seconds) * u64::from(stretch)).max(1)
    };
    times(awake, settings.poll_seconds, stretch) * often
        + times(awake, settings.slow_poll_seconds, stretch) * (all - often)
        + times(
            DAY_SECONDS,
            settings.sweep_seconds,
            stretch.min(MOST_SWEEP_STRETCH),
        ) * all
        + times(TRADING_SECONDS, gather_seconds(stretch), 1).min(SALES_A_DAY)
        + SPARE_CALLS
}
