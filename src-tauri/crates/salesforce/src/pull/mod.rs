//! The pull: a cursor per object, five objects to a call.

mod apply;
mod by_number;
mod compare;
mod cursor;
mod expiry;
mod finishing;
mod gaps;
mod held;
mod lines;
mod paging;
pub(crate) mod stock;
mod strays;
mod sweep;
mod vouchers;
mod whole;

use std::collections::BTreeSet;

use tillwright_store::{Tx, object};

pub(crate) use self::apply::walk_in;
pub use self::by_number::LONGEST_ORDER_NUMBER;
pub(crate) use self::by_number::fetch_order;
pub(crate) use self::cursor::Cursor;
pub use self::cursor::is_still_arriving;
pub(crate) use self::held::own_outlet;
pub(crate) use self::lines::reserved_products;
use self::paging::Pages;
use crate::control::{Chosen, pulled_objects};
use crate::pace::MOST_SWEEP_STRETCH;
use crate::plan::{Entity, Plan, SCOPING, note_shared_products};
use crate::rest::MOST_QUERIES;
use crate::round::{Round, has_passed};
use crate::wanted::SHAPING;
use crate::{Refusal, Result};

/// The plan can change under a pull; this bounds how often one round follows it.
const MOST_STAGES: usize = 8;
/// These share a call, so that an order is seldom here without its payments.
const SALES: [&str; MOST_QUERIES] = [
    object::ORDER,
    object::ORDER_ITEM,
    object::PAYMENT,
    object::VOUCHER,
    object::VOUCHER_PAYMENT,
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    Everything,
    /// The objects whose interval, this many times over, has passed.
    Due {
        stretch: u32,
    },
}

struct Feed<'p> {
    entity: &'p Entity,
    cursor: Cursor,
}

impl Feed<'_> {
    fn is_one_of(&self, objects: &[&str]) -> bool {
        objects.contains(&self.entity.local.as_str())
    }

    fn save(&self, tx: &Tx) -> Result<()> {
        self.cursor.save(tx, &self.entity.local)
    }
}

struct Pull<'r, 'a> {
    round: &'r mut Round<'a>,
    reach: Reach,
    /// The objects that this round has read, could not read, and found recent rows of.
    finished: BTreeSet<String>,
    failed: BTreeSet<String>,
    stirring: BTreeSet<String>,
    changed: usize,
    /// Why the org put an object off, though it may well answer next time.
    put_off: Option<Refusal>,
}

/// Returns how many records changed.
pub(crate) fn pull(round: &mut Round, reach: Reach) -> Result<usize> {
    let (finished, failed, stirring) = Default::default();
    let mut pull = Pull {
        round,
        reach,
        finished,
        failed,
        stirring,
        changed: 0,
        put_off: None,
    };
    for _ in 0..MOST_STAGES {
        pull.restart_reloaded()?;
        let plan = pull.round.plan()?;
        gaps::note(pull.round, &plan, false)?;
        let mut feeds = pull.feeds(&plan, Pull::is_due)?;
        // Layouts and what scopes rest on come first, or the catalogue would be pulled twice.
        let is_shaping = |feed: &Feed| feed.is_one_of(&SHAPING) || feed.is_one_of(&SCOPING);
        if (feeds.iter()).any(|feed| is_shaping(feed) && feed.cursor.since.is_none()) {
            feeds.retain(is_shaping);
        }
        if feeds.is_empty() {
            pull.finish(&plan)?;
            break;
        }
        let scopes_may_move = feeds.iter().any(|feed| feed.is_one_of(&SCOPING));
        // Sales come last, since reading one takes the reserved products.
        let (sales, rest) = feeds.into_iter().partition(|feed| feed.is_one_of(&SALES));
        pull.drain(rest, Pages::All)?;
        pull.drain(sales, Pages::All)?;
        if scopes_may_move {
            note_shared_products(pull.round.store)?;
        }
    }
    Ok(pull.changed)
}

impl Pull<'_, '_> {
    fn restart_reloaded(&mut self) -> Result<()> {
        let store = self.round.store;
        if store.read(Chosen::to_reload)?.is_none() {
            return Ok(());
        }
        self.round.doubt_schema();
        self.failed.clear();
        store.write(|tx| {
            let chosen = Chosen::take_to_reload(tx)?;
            let mut objects = pulled_objects(tx)?
                .into_iter()
                .filter(|(name, _)| chosen.has(name));
            objects.try_for_each(|(name, _)| Cursor::stored(tx, &name)?.restarted().save(tx, &name))
        })
    }

    fn feeds<'p>(&self, plan: &'p Plan, wanted: fn(&Self, &Feed) -> bool) -> Result<Vec<Feed<'p>>> {
        self.round.store.read(|db| {
            let (paused, mut feeds) = (Chosen::paused(db)?, Vec::new());
            for entity in plan
                .entities
                .iter()
                .filter(|entity| entity.mapped.direction.pulls())
            {
                let feed = Feed {
                    entity,
                    cursor: Cursor::of(db, entity)?,
                };
                let is_out = paused.has(&entity.local) || self.failed.contains(&entity.local);
                if !is_out && wanted(self, &feed) && !stock::must_wait(db, entity)? {
                    feeds.push(feed);
                }
            }
            Ok(feeds)
        })
    }

    fn is_due(&self, feed @ Feed { entity, cursor }: &Feed) -> bool {
        if self.is_unread_customer(feed) {
            return false;
        }
        let settings = &self.round.mapping.settings;
        let seconds = if entity.mapped.often {
            settings.poll_seconds
        } else {
            settings.slow_poll_seconds
        };
        // A little early counts, so that objects stay together in their calls.
        let waited = |stretch: u32| {
            has_passed(
                cursor.synced_at,
                self.round.now(),
                seconds
                    .saturating_mul(stretch)
                    .saturating_sub(settings.poll_seconds / 4),
            )
        };
        let is_unfinished = cursor.since.is_none() || cursor.pass.is_some();
        is_unfinished
            || (!self.finished.contains(&entity.local)
                && match self.reach {
                    Reach::Everything => true,
                    // A count is compared only with what has just been pulled.
                    Reach::Due { stretch } => waited(stretch) || self.is_count_due(feed),
                })
    }

    fn is_count_due(&self, Feed { entity, cursor }: &Feed) -> bool {
        let stretch = match self.reach {
            Reach::Everything => 1,
            Reach::Due { stretch } => stretch.min(MOST_SWEEP_STRETCH),
        };
        let seconds = self
            .round
            .mapping
            .settings
            .sweep_seconds
            .saturating_mul(stretch);
        // An outlet's orders leave by expiry, but a web order's pickup can enter with no new stamp.
        (entity.recent.is_empty() || entity.local == object::SHIPMENT)
            && has_passed(cursor.swept_at, self.round.now(), seconds)
    }

    fn needs_sweep(&self, feed: &Feed) -> bool {
        feed.entity.trouble.is_none()
            && feed.cursor.since.is_some()
            && (feed.cursor.must_sweep || self.scope_moved(feed.entity) || self.is_count_due(feed))
    }

    /// A record can enter a scope that rests on another object without its own stamp moving.
    fn scope_moved(&self, entity: &Entity) -> bool {
        entity
            .mapped
            .follows
            .as_ref()
            .is_some_and(|leader| self.stirring.contains(leader))
    }
}
