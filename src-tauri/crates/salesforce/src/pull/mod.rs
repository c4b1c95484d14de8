//! The pull: a cursor per object, five objects to a call.

mod apply;
mod cursor;
mod gaps;
mod lines;
pub(crate) mod stock;
mod sweep;
mod vouchers;

use std::collections::{BTreeSet, VecDeque};

use tillwright_store::{Tx, object};

pub(crate) use self::apply::walk_in;
pub(crate) use self::cursor::Cursor;
pub use self::cursor::is_still_arriving;
pub(crate) use self::lines::reserved_products;
use crate::control::{Chosen, pulled_objects};
use crate::health::{FILLED_KEY, is_filled};
use crate::plan::{Entity, Plan};
use crate::rest::soql::Page;
use crate::rest::{Answer, MOST_QUERIES};
use crate::round::{Round, has_passed};
use crate::wanted::SHAPING;
use crate::{Error, Refusal, Result};

/// The plan can change under a pull; this bounds how often one round follows it.
const MOST_STAGES: usize = 6;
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
        // Layouts first, or the catalogue would be pulled again for the fields that they name.
        let is_shaping = |feed: &Feed| SHAPING.contains(&feed.entity.local.as_str());
        if feeds
            .iter()
            .any(|feed| is_shaping(feed) && feed.cursor.since.is_none())
        {
            feeds.retain(is_shaping);
        }
        if feeds.is_empty() {
            let mut feeds = pull.feeds(&plan, Pull::needs_sweep)?;
            for feed in &mut feeds {
                feed.cursor.must_sweep |= pull.scope_moved(feed.entity);
            }
            pull.changed += sweep::sweep(pull.round, &mut feeds)?;
            stock::follow_up(pull.round, &plan, reach)?;
            gaps::note(pull.round, &plan, true)?;
            pull.note_first_sync()?;
            break;
        }
        // Sales come last, since reading one takes its products and the walk-in contact.
        let (sales, rest) = feeds
            .into_iter()
            .partition(|feed| SALES.contains(&feed.entity.local.as_str()));
        pull.drain(rest)?;
        pull.drain(sales)?;
    }
    Ok(pull.changed)
}

impl Pull<'_, '_> {
    /// The till may trade once every object has come whole, or been refused for good.
    fn note_first_sync(&mut self) -> Result<()> {
        let store = self.round.store;
        if store.read(is_filled)? {
            return Ok(());
        }
        if let Some(refusal) = self.put_off.take() {
            return Err(refusal.into());
        }
        Ok(store.write(|tx| tx.set_meta(FILLED_KEY, &true))?)
    }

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

    fn is_due(&self, Feed { entity, cursor }: &Feed) -> bool {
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
                    Reach::Due { stretch } => waited(stretch),
                })
    }

    fn needs_sweep(&self, Feed { entity, cursor }: &Feed) -> bool {
        let seconds = self.round.mapping.settings.sweep_seconds;
        entity.trouble.is_none()
            && (cursor.must_sweep
                || self.scope_moved(entity)
                || has_passed(cursor.swept_at, self.round.now(), seconds))
    }

    /// A record can enter a scope that rests on another object without its own stamp moving.
    fn scope_moved(&self, entity: &Entity) -> bool {
        entity
            .mapped
            .follows
            .as_ref()
            .is_some_and(|leader| self.stirring.contains(leader))
    }

    fn drain(&mut self, mut queue: VecDeque<Feed>) -> Result<()> {
        let store = self.round.store;
        for feed in queue
            .iter_mut()
            .filter(|feed| feed.entity.trouble.is_some())
        {
            self.failed.insert(feed.entity.local.clone());
            if feed.cursor.error != feed.entity.trouble {
                feed.cursor.error.clone_from(&feed.entity.trouble);
                store.write(|tx| feed.save(tx))?;
            }
        }
        loop {
            let paused = store.read(Chosen::paused)?;
            queue.retain(|feed| feed.entity.trouble.is_none() && !paused.has(&feed.entity.local));
            if queue.is_empty() || store.read(Chosen::to_reload)?.is_some() {
                return Ok(());
            }
            let mut batch: Vec<_> = queue.drain(..queue.len().min(MOST_QUERIES)).collect();
            self.fetch(&mut batch)?;
            (self.round.options.on_change)();
            let unfinished =
                |feed: &Feed| feed.cursor.pass.is_some() && feed.cursor.error.is_none();
            batch
                .into_iter()
                .rev()
                .filter(unfinished)
                .for_each(|feed| queue.push_front(feed));
        }
    }

    /// Gets and applies the next page of each feed, in one call.
    fn fetch(&mut self, batch: &mut [Feed]) -> Result<()> {
        let api = self.round.api;
        // Hard deletes ride along: they count as no query, and so cost no call.
        let deleted: Vec<_> = batch
            .iter()
            .map(|feed| sweep::deleted_path(feed, api.seen().date))
            .collect();
        let pages = batch
            .iter()
            .map(|feed| feed.cursor.next_query(feed.entity).path());
        let paths: Vec<_> = deleted.iter().flatten().cloned().chain(pages).collect();
        let mut answers = api.get_each(&paths)?.into_iter();
        let sent = api.seen().date.ok_or_else(Error::unreadable)?;

        let asked = batch
            .iter_mut()
            .zip(&deleted)
            .filter(|(_, path)| path.is_some());
        for ((feed, _), answer) in asked.zip(&mut answers) {
            self.changed += sweep::apply_deleted(self.round, feed, answer)?;
        }
        // Parents are read first and stored last, so that one is never seen without its children.
        for (feed, answer) in batch.iter_mut().zip(answers).rev() {
            self.take_page(feed, answer, sent)?;
        }
        self.round
            .in_slices(batch.iter(), |tx, feed| feed.save(tx))?;
        batch.iter_mut().try_for_each(|feed| self.count(feed))
    }

    fn take_page(&mut self, feed: &mut Feed, answer: Answer, sent: jiff::Timestamp) -> Result<()> {
        let local = feed.entity.local.clone();
        let page = match answer {
            Ok(body) => Page::read(body)?,
            Err(refusal) => {
                let is_new = feed.cursor.error.replace(refusal.to_string()).is_none();
                if is_new && refusal.doubts_schema() {
                    self.round.doubt_schema();
                } else {
                    self.failed.insert(local);
                }
                if refusal.will_pass() {
                    self.put_off = Some(refusal);
                }
                return Ok(());
            }
        };
        let overlap = self.round.mapping.settings.overlap_seconds;
        feed.cursor
            .advance(&page, sent, overlap, self.round.now())?;
        if !page.rows.is_empty() {
            self.stirring.insert(local.clone());
        }
        self.changed += apply::apply(self.round, feed.entity, page.rows, None)?;
        self.finished.insert(local);
        Ok(())
    }

    /// Learns the size of a first pull that runs to several pages, for its progress.
    fn count(&self, feed: &mut Feed) -> Result<()> {
        if let (None, Some(pass @ cursor::Pass { total: None, .. })) =
            (feed.cursor.since, &mut feed.cursor.pass)
        {
            pass.total = match self.round.api.get(&sweep::count_path(feed.entity)) {
                Ok(count) => count["totalSize"].as_u64(),
                // Counting can time out where paging does not.
                Err(Error::Busy(_) | Error::Refused(_)) => Some(0),
                Err(error) => return Err(error),
            };
        }
        Ok(())
    }
}
