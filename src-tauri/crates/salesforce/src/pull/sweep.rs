//! Finding what no stamp shows: records that were purged, left the scope or came into it.

use std::collections::HashSet;

use jiff::{SignedDuration, Timestamp};
use serde_json::Value;

use super::Feed;
use super::apply::{apply, remove};
use crate::plan::Entity;
use crate::rest::soql::{self, KEYS_PER_QUERY, Page, Query};
use crate::rest::{Answer, MOST_QUERIES};
use crate::round::Round;
use crate::{Error, Result};

pub(super) fn count_path(entity: &Entity) -> String {
    Query::select("COUNT()", &entity.name)
        .and(entity.scope.clone())
        .path()
}

/// Counts each object in the org, and compares Ids only where the count is not as expected.
pub(super) fn sweep(round: &Round, feeds: &mut [Feed]) -> Result<usize> {
    let mut changed = 0;
    for batch in feeds.chunks_mut(MOST_QUERIES) {
        let paths: Vec<_> = batch.iter().map(|feed| count_path(feed.entity)).collect();
        for (feed, answer) in batch.iter_mut().zip(round.api.get_each(&paths)?) {
            let outcome = answer
                .map_err(Error::from)
                .and_then(|count| sweep_one(round, feed, &count));
            match outcome {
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

fn sweep_one(round: &Round, feed: &mut Feed, count: &Value) -> Result<usize> {
    let entity = feed.entity;
    let held = || round.store.read(|db| db.sfids(&entity.local));
    let surplus = |in_org: i64, here: usize| in_org.saturating_sub_unsigned(here as u64);
    let in_org = count["totalSize"].as_i64().ok_or_else(Error::unreadable)?;
    let mut gone = held()?;
    if !feed.cursor.must_sweep && surplus(in_org, gone.len()) == feed.cursor.surplus {
        return Ok(0);
    }
    let mut missing = ids_in_org(round, entity)?;
    gone.retain(|id| !missing.remove(id));
    let mut changed = remove_all(round, entity, gone)?;
    let mut missing: Vec<_> = missing.into_iter().collect();
    missing.sort();
    for batch in missing.chunks(KEYS_PER_QUERY * MOST_QUERIES) {
        let query =
            |ids| Query::select(&entity.selection(), &entity.name).and(soql::one_of("Id", ids));
        for rows in round
            .api
            .query_each(&batch.chunks(KEYS_PER_QUERY).map(query).collect::<Vec<_>>())?
        {
            changed += apply(round, entity, rows?, round.api.seen().date)?;
        }
    }
    feed.cursor.surplus = surplus(in_org, held()?.len());
    Ok(changed)
}

fn ids_in_org(round: &Round, entity: &Entity) -> Result<HashSet<String>> {
    let (mut ids, mut after) = (HashSet::new(), None);
    loop {
        let query = Query::select("Id", &entity.name)
            .and(after)
            .and(entity.scope.clone());
        let page = Page::read(round.api.get(&query.page_by("Id").path())?)?;
        let known = ids.len();
        ids.extend(page.rows.iter().filter_map(soql::id).map(str::to_owned));
        if page.is_last() {
            return Ok(ids);
        }
        // Half a list must never pass for the whole, or the rest would be removed.
        let last = page
            .rows
            .last()
            .and_then(soql::id)
            .filter(|_| ids.len() > known);
        after = Some(format!(
            "Id > {}",
            soql::quote(last.ok_or_else(Error::unreadable)?)
        ));
    }
}

fn remove_all(round: &Round, entity: &Entity, ids: Vec<String>) -> Result<usize> {
    let mut removed = 0;
    round.in_slices(ids, |tx, id| {
        removed += usize::from(remove(tx, &entity.local, &id)?);
        Ok(())
    })?;
    Ok(removed)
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
        // Too long ago, or not allowed: the next sweep finds them.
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
    let ids = deleted.filter_map(|record| record["id"].as_str().map(str::to_owned));
    remove_all(round, feed.entity, ids.collect())
}
