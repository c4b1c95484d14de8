//! Reading objects page by page, five to a call.

use std::collections::VecDeque;

use tillwright_store::object;

use super::compare::Span;
use super::strays::Strays;
use super::{Feed, Pull, apply, cursor, sweep};
use crate::control::Chosen;
use crate::rest::soql::Page;
use crate::rest::{Answer, MOST_QUERIES};
use crate::{Error, Result};

/// The first sync does not wait for these, since staff can be enrolled without them.
const STAFF: [&str; 3] = [object::USER, object::OUTLET_USER, object::OUTLET_USER_TYPE];

/// How far to read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pages {
    All,
    First,
    /// Until the till has something new to send.
    WhileIdle,
}

impl Pull<'_, '_> {
    pub(super) fn drain(&mut self, feeds: Vec<Feed>, pages: Pages) -> Result<()> {
        let (store, mut queue) = (self.round.store, VecDeque::from(feeds));
        let newest_row = || store.read(|db| db.newest_outbox_row());
        let newest_before = newest_row()?;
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
            let goes_on = match pages {
                Pages::All => true,
                Pages::First => false,
                Pages::WhileIdle => newest_row()? <= newest_before,
            };
            let unfinished =
                |feed: &Feed| goes_on && feed.cursor.pass.is_some() && feed.cursor.error.is_none();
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
        let mut strays = Strays::default();
        for (feed, answer) in batch.iter_mut().zip(answers).rev() {
            self.take_page(feed, answer, sent, &mut strays)?;
        }
        strays.save(self.round)?;
        self.round
            .in_slices(batch.iter(), |tx, feed| feed.save(tx))?;
        batch.iter_mut().try_for_each(|feed| self.count(feed))
    }

    fn take_page(
        &mut self,
        feed: &mut Feed,
        answer: Answer,
        sent: jiff::Timestamp,
        strays: &mut Strays,
    ) -> Result<()> {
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
                if refusal.will_pass() && !feed.is_one_of(&STAFF) {
                    self.put_off = Some(refusal);
                }
                return Ok(());
            }
        };
        strays.suspect(self.round, feed, &page.rows);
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
        let all = Span {
            above: None,
            up_to: None,
            held: &[],
        };
        let path = sweep::comparison(self.round, feed).count_path(all);
        if let (None, Some(pass @ cursor::Pass { total: None, .. })) =
            (feed.cursor.since, &mut feed.cursor.pass)
        {
            pass.total = match self.round.api.get(&path) {
                Ok(count) => count["totalSize"].as_u64(),
                // Counting can time out where paging does not.
                Err(Error::Busy(_) | Error::Refused(_)) => Some(0),
                Err(error) => return Err(error),
            };
        }
        Ok(())
    }
}
