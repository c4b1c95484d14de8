//! Finding what no stamp shows: records that were purged, left the scope or came into it.

use jiff::{SignedDuration, Timestamp};
use serde_json::Value;
use tillwright_store::fields::Order;
use tillwright_store::{Db, object};

use super::apply::{apply, remove, remove_deleted};
use super::compare::{Comparison, Difference, Span, total};
use super::strays::Strays;
use super::{Feed, held};
use crate::plan::SALE_OBJECTS;
use crate::rest::soql::{self, KEYS_PER_QUERY, Query};
use crate::rest::{Answer, MOST_QUERIES};
use crate::round::Round;
use crate::{Error, Result};

/// The Ids of one object on the till, in order.
struct Held {
    /// The last of this till's own sales that lie below all the rest, as they do once out of scope.
    above: Option<String>,
    ids: Vec<String>,
}

impl Held {
    fn read(round: &Round, feed: &Feed) -> Result<Self> {
        let mut ids = round
            .store
            .read(|db| db.sfids_in_order(&feed.entity.local))?;
        let own = ids.iter().take_while(|(_, is_sealed)| *is_sealed).count();
        let own = if own == ids.len() || feed.cursor.must_sweep {
            0
        } else {
            own
        };
        let above = ids.drain(..own).next_back().map(|(id, _)| id);
        Ok(Self {
            above,
            ids: ids.into_iter().map(|(id, _)| id).collect(),
        })
    }

    fn all(&self) -> Span<'_> {
        Span {
            above: self.above.as_deref(),
            up_to: None,
            held: &self.ids,
        }
    }

    /// Without what has been made since the pull, which the next one brings.
    fn counted(&self) -> Span<'_> {
        let up_to = self.ids.last().map(String::as_str);
        Span {
            up_to,
            ..self.all()
        }
    }
}

pub(super) fn comparison<'a>(round: &'a Round, feed: &Feed<'a>) -> Comparison<'a> {
    let (entity, scope) = (feed.entity, feed.entity.scope_from(None));
    Comparison {
        round,
        entity,
        scope,
    }
}

/// Counts each object in the org, and compares Ids only where the count is not as expected.
/// The objects in `moved` are compared whatever their counts.
pub(super) fn sweep(round: &Round, feeds: &mut [Feed], moved: &[String]) -> Result<usize> {
    let is_counted = |feed: &Feed| {
        !feed.cursor.must_sweep
            && feed.entity.recent.is_empty()
            && !moved.contains(&feed.entity.local)
    };
    feeds.sort_by_key(|feed| !is_counted(feed));
    let mut changed = 0;
    for batch in feeds.chunks_mut(MOST_QUERIES) {
        let held = batch.iter().map(|feed| Held::read(round, feed));
        let held = held.collect::<Result<Vec<_>>>()?;
        let counted = batch.iter().zip(&held).filter(|(feed, _)| is_counted(feed));
        let paths: Vec<_> = counted
            .map(|(feed, held)| comparison(round, feed).count_path(held.counted()))
            .collect();
        let mut counts = match paths.is_empty() {
            true => Vec::new().into_iter(),
            false => round.api.get_each(&paths)?.into_iter(),
        };
        for (feed, held) in batch.iter_mut().zip(held) {
            let count = counts.next().transpose().map_err(Error::from);
            match count.and_then(|count| sweep_one(round, feed, &held, count)) {
                Ok(count) => changed += count,
                Err(Error::Refused(refusal)) => feed.cursor.error = Some(refusal.to_string()),
                Err(error) => return Err(error),
            }
            feed.cursor.must_sweep = false;
            feed.cursor.swept_at = Some(round.now());
        }
        round.in_slices(batch.iter(), |tx, feed| feed.save(tx))?;
    }
    Ok(changed)
}

fn sweep_one(round: &Round, feed: &mut Feed, held: &Held, count: Option<Value>) -> Result<usize> {
    let (entity, comparison) = (feed.entity, comparison(round, feed));
    if let Some(count) = &count
        && total(count)? as i64 - held.ids.len() as i64 == feed.cursor.surplus
    {
        return Ok(0);
    }
    let mut found = Difference::default();
    // An outlet's till also holds orders that are out of scope, so counts would never agree.
    match feed.cursor.must_sweep || !entity.recent.is_empty() {
        true => comparison.list(held.all(), &mut found)?,
        false => comparison.search(held.all(), &mut found)?,
    }
    let mut changed = 0;
    round.in_slices(&found.gone, |tx, id| {
        if may_go(round, tx, feed, id)? {
            let remove = if entity.recent.is_empty() {
                remove
            } else {
                remove_deleted
            };
            changed += usize::from(remove(tx, &entity.local, id)?);
        }
        Ok(())
    })?;
    found.missing.sort();
    for batch in found.missing.chunks(KEYS_PER_QUERY * MOST_QUERIES) {
        let query =
            |ids| Query::select(&entity.selection(), &entity.name).and(soql::one_of("Id", ids));
        let queries: Vec<_> = batch.chunks(KEYS_PER_QUERY).map(query).collect();
        for rows in round.api.query_each(&queries)? {
            let (rows, mut strays) = (rows?, Strays::default());
            strays.suspect(round, feed, &rows);
            changed += apply(round, entity, rows, round.api.seen().date)?;
            strays.save(round)?;
        }
    }
    let now = Held::read(round, feed)?;
    let span = now.counted();
    let is_counted = |id: &&String| {
        Some(id.as_str()) > span.above && span.up_to.is_none_or(|last| id.as_str() <= last)
    };
    let left = |ids: &[String], is_held: bool| {
        let counted = ids.iter().filter(is_counted);
        counted
            .filter(|id| now.ids.binary_search(id).is_ok() == is_held)
            .count() as i64
    };
    feed.cursor.surplus = left(&found.missing, false) - left(&found.gone, true);
    Ok(changed)
}

/// What is held of a sale beyond the scope leaves only with the rest of it, when it expires.
fn may_go(round: &Round, db: &Db, Feed { entity, .. }: &Feed, id: &str) -> Result<bool> {
    if !SALE_OBJECTS.contains(&entity.local.as_str()) {
        return Ok(true);
    }
    let Some(order) = held::order_of(db, &entity.local, id)? else {
        return Ok(entity.recent.is_empty() || entity.local != object::ORDER_ITEM);
    };
    if entity.recent.is_empty() {
        return Ok(order.get(Order::FETCHED_AT).is_none());
    }
    let first_day = held::days_back(round, round.mapping.settings.order_days.saturating_sub(1));
    let is_recent = first_day.is_some() && order.get(Order::EFFECTIVE_DATE) >= first_day;
    Ok(is_recent && held::is_followed(&order, held::own_outlet(db)?.as_ref()))
}

/// Asks for the records that were deleted past the recycle bin, up to the org's time `end`.
pub(super) fn deleted_path(feed: &Feed, end: Option<Timestamp>) -> Option<String> {
    let (start, end) = feed.cursor.deletes_from.zip(end)?;
    // The org drops the seconds, and refuses an empty window.
    let is_open = end.duration_since(start) >= SignedDuration::from_mins(2);
    (feed.entity.mapped.hard_deletes && is_open).then(|| {
        let [start, end] = [start, end].map(|at| soql::encode(&soql::time(at)));
        format!(
            "/sobjects/{}/deleted/?start={start}&end={end}",
            feed.entity.name
        )
    })
}

pub(super) fn apply_deleted(round: &Round, feed: &mut Feed, answer: Answer) -> Result<usize> {
    let cursor = &mut feed.cursor;
    let Ok(body) = answer else {
        // Too long ago, or not allowed: a sweep finds them.
        let is_long_ago = |(from, now): (_, Timestamp)| now.duration_since(from).as_hours() >= 24;
        cursor.must_sweep |=
            (cursor.deletes_from.zip(round.api.seen().date)).is_some_and(is_long_ago);
        cursor.deletes_from = None;
        return Ok(0);
    };
    let time = |name: &str| {
        body[name]
            .as_str()
            .and_then(|at| at.parse::<Timestamp>().ok())
    };
    if time("earliestDateAvailable") > cursor.deletes_from {
        cursor.must_sweep = true;
    }
    let covered = time("latestDateCovered").max(time("earliestDateAvailable"));
    cursor.deletes_from = cursor.deletes_from.max(covered);
    let deleted = body["deletedRecords"].as_array().into_iter().flatten();
    let mut removed = 0;
    round.in_slices(deleted.filter_map(|it| it["id"].as_str()), |tx, id| {
        removed += usize::from(remove_deleted(tx, &feed.entity.local, id)?);
        Ok(())
    })?;
    Ok(removed)
}
