//! What follows the polls: whole orders, expiry, sweeps, and the customers that nobody waits for.

use tillwright_store::fields::{Outlet, Scoping};
use tillwright_store::object;

use super::paging::Pages;
use super::strays::Strays;
use super::whole::{self, Cause};
use super::{Cursor, Feed, Pull, Reach, expiry, gaps, held, stock, sweep};
use crate::control::Chosen;
use crate::health::{FILLED_KEY, is_filled};
use crate::pace::Pace;
use crate::plan::{Plan, SALE_OBJECTS, SCOPING, note_shared_products};
use crate::{Error, Result};

/// There may be millions. A contact is no use without its account, so those come first.
pub(super) const CUSTOMERS: [&str; 2] = [object::ACCOUNT, object::CONTACT];

impl Pull<'_, '_> {
    pub(super) fn finish(&mut self, plan: &Plan) -> Result<()> {
        Pace::note(self.round, plan)?;
        self.despite_refusal(|pull| pull.complete_orders(plan))?;
        self.bring_customers(plan, Pages::First)?;
        let mut feeds = self.feeds(plan, Self::needs_sweep)?;
        let moved = feeds.iter().filter(|feed| self.scope_moved(feed.entity));
        let moved: Vec<_> = moved.map(|feed| feed.entity.local.clone()).collect();
        let was_changed = self.changed;
        let scopes_may_move = feeds.iter().any(|feed| feed.is_one_of(&SCOPING));
        self.changed += sweep::sweep(self.round, &mut feeds, &moved)?;
        if self.changed > was_changed {
            if scopes_may_move {
                note_shared_products(self.round.store)?;
            }
            if self.can_fetch_orders(plan)? {
                self.despite_refusal(|pull| Strays::fetch(pull.round, plan))?;
            }
        }
        // Not at every poll, since the org may be hiding it.
        if self.changed > was_changed || self.finished.contains(object::OUTLET) {
            match self.bring_walk_in(plan) {
                Err(Error::Refused(_) | Error::Invalid(_)) => {}
                fetched => self.changed += fetched?,
            }
        }
        stock::follow_up(self.round, plan, self.reach)?;
        gaps::note(self.round, plan, true)?;
        self.note_first_sync()?;
        if self.bring_customers(plan, Pages::WhileIdle)? {
            gaps::note(self.round, plan, true)?;
        }
        Ok(())
    }

    /// Sales need it before the other customers have come, and whatever an admin's scope says.
    fn bring_walk_in(&self, plan: &Plan) -> Result<usize> {
        let outlet = self.round.store.read(held::own_outlet)?;
        let ids = |field| {
            Vec::from_iter(
                outlet
                    .as_ref()
                    .and_then(|it| it.text(field))
                    .map(Into::into),
            )
        };
        let contacts = ids(Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID.name());
        let accounts = ids(Scoping::WALK_IN_ACCOUNT_ID.name());
        whole::fetch_missing(self.round, plan, [contacts, accounts, Vec::new()])
    }

    /// Returns whether any were still to come.
    fn bring_customers(&mut self, plan: &Plan, pages: Pages) -> Result<bool> {
        let mut were_unread = false;
        for local in CUSTOMERS {
            let mut feeds = self.feeds(plan, Self::is_unread_customer)?;
            feeds.sort_by_key(|feed| feed.entity.local != object::ACCOUNT);
            feeds.truncate(1);
            feeds.retain(|feed| feed.entity.local == local);
            were_unread |= !feeds.is_empty();
            self.drain(feeds, pages)?;
        }
        Ok(were_unread)
    }

    pub(super) fn is_unread_customer(&self, feed: &Feed) -> bool {
        feed.is_one_of(&CUSTOMERS) && feed.cursor.since.is_none() && feed.entity.trouble.is_none()
    }

    /// Whether every part of a sale is being pulled, and has come as far as the polls go.
    fn can_fetch_orders(&self, plan: &Plan) -> Result<bool> {
        let is_pulled = |local: &&str| {
            let entity = plan.entity(local);
            entity.is_some_and(|it| it.mapped.direction.pulls()) && !self.failed.contains(*local)
        };
        let paused = self.round.store.read(Chosen::paused)?;
        let mut essential = SALE_OBJECTS.iter().filter(|it| **it != object::SHIPMENT);
        Ok(essential.all(is_pulled) && !SALE_OBJECTS.iter().any(|local| paused.has(local)))
    }

    /// A refusal shows against the orders, and holds up nothing else. The next poll tries again.
    fn despite_refusal(&mut self, work: impl FnOnce(&Self) -> Result<usize>) -> Result<()> {
        match work(self) {
            Ok(changed) => self.changed += changed,
            Err(error @ (Error::Refused(_) | Error::Invalid(_))) => {
                self.round.store.write(|tx| {
                    let mut cursor = Cursor::stored(tx, object::ORDER)?;
                    cursor.error = Some(error.to_string());
                    cursor.save(tx, object::ORDER)
                })?
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn complete_orders(&self, plan: &Plan) -> Result<usize> {
        if !self.finished.contains(object::ORDER) || !self.can_fetch_orders(plan)? {
            return Ok(0);
        }
        let (round, by_hand) = (&*self.round, self.reach == Reach::Everything);
        let cause = if by_hand {
            Cause::Renewing
        } else {
            Cause::Watching
        };
        let wanted = (round.store).read(|db| whole::lately_wanted(db, cause, round.now()))?;
        let fetched = Strays::fetch(round, plan)? + whole::fetch(round, plan, wanted, cause)?;
        Ok(fetched + expiry::expire(round, plan, by_hand)?)
    }

    /// The till may trade once every object but the customers has come whole, or been refused for good.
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
}
