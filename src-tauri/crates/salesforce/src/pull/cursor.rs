//! How far the pull of one object has come.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use tillwright_store::fields::Order;
use tillwright_store::{Db, Record, Tx, object};

use super::strays::Strays;
use crate::lines::derived_key;
use crate::plan::{Entity, STAMP};
use crate::rest::soql::{self, Page, Query};
use crate::{Error, Result};

/// Times are the org's, except `synced_at` and `swept_at`, which only schedule.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Cursor {
    /// A digest of the fields and scope that the rest holds good for.
    shape: String,
    /// Everything stamped before this is here.
    pub since: Option<Timestamp>,
    /// What has changed since this is wanted even of orders that are no longer recent.
    any_age_from: Option<Timestamp>,
    pub pass: Option<Pass>,
    /// Of the last one that was finished, even before a restart.
    last_pass_began: Option<Timestamp>,
    pub synced_at: Option<Timestamp>,
    /// Hard deletes before this are applied.
    pub deletes_from: Option<Timestamp>,
    pub swept_at: Option<Timestamp>,
    /// Compare Ids with the org's, even if the counts agree.
    pub must_sweep: bool,
    /// How many more records the org had than the till, when their Ids were last compared.
    pub surplus: i64,
    pub error: Option<String>,
}

/// A run of pages that is not finished.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Pass {
    began: Timestamp,
    last_stamp: Timestamp,
    last_id: String,
    pub done: u64,
    pub total: Option<u64>,
}

fn key(object: &str) -> String {
    format!("sync:cursor:{object}")
}

/// On a pulled order: a pass that began at this time or later brings all that it was sold with.
pub(super) const WHOLE_FROM: &str = Order::WHOLE_FROM.name();

/// Whether an order has come from the org ahead of its lines or payments.
pub fn is_still_arriving(db: &Db, order: &Record) -> Result<bool> {
    if Strays::lacks_lines(db, order)? || super::expiry::is_left_over(db, order)? {
        return Ok(true);
    }
    let Some(whole_from) = order.timestamp(WHOLE_FROM) else {
        return Ok(false);
    };
    for part in [object::ORDER_ITEM, object::PAYMENT] {
        let cursor = Cursor::stored(db, part)?;
        // A late commit may lie in the overlap that an unfinished pass is reading again.
        let is_in_doubt =
            cursor.pass.is_some() && cursor.since.is_some_and(|since| since <= whole_from);
        if is_in_doubt || cursor.last_pass_began < Some(whole_from) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Cursor {
    pub fn stored(db: &Db, object: &str) -> Result<Self> {
        Ok(db.meta(&key(object))?.unwrap_or_default())
    }

    /// The stored cursor, or a new one if the object's fields or scope have changed.
    pub fn of(db: &Db, entity: &Entity) -> Result<Self> {
        let locals = entity
            .columns
            .iter()
            .map(|column| (&column.local, &column.values));
        let shape = serde_json::json!([
            entity.name,
            entity.selection(),
            entity.scope_from(None),
            locals.collect::<Vec<_>>()
        ]);
        let shape = derived_key("", &shape.to_string());
        let cursor = Self::stored(db, &entity.local)?;
        Ok(match (cursor.shape == shape, entity.recent.is_empty()) {
            (true, _) => cursor,
            (false, true) => Self {
                shape,
                ..cursor.restarted()
            },
            // Expiry clears what the new scope leaves out, so no Ids need listing.
            (false, false) => Self {
                shape,
                must_sweep: cursor.must_sweep,
                deletes_from: cursor.deletes_from.max(cursor.since),
                ..cursor.restarted()
            },
        })
    }

    pub fn has_ever_ended(&self) -> bool {
        self.last_pass_began.is_some()
    }

    pub fn restarted(self) -> Self {
        let must_sweep = self.must_sweep || self.since.is_some() || self.pass.is_some();
        Self {
            must_sweep,
            shape: self.shape,
            any_age_from: self.any_age_from.or(self.since),
            last_pass_began: self.last_pass_began,
            ..Self::default()
        }
    }

    pub fn save(&self, tx: &Tx, object: &str) -> Result<()> {
        Ok(tx.set_meta(&key(object), self)?)
    }

    /// Pages follow the last row rather than a locator, which a restart or a new session loses.
    pub fn next_query(&self, entity: &Entity) -> Query {
        let from = self
            .pass
            .as_ref()
            .map(|pass| pass.last_stamp)
            .or(self.since);
        let past_last = self.pass.as_ref().map(|pass| {
            let (stamp, id) = (soql::time(pass.last_stamp), soql::quote(&pass.last_id));
            format!("({STAMP} > {stamp} OR Id > {id})")
        });
        Query::select(&entity.selection(), &entity.name)
            .and(from.map(|from| format!("{STAMP} >= {}", soql::time(from))))
            .and(past_last)
            .and(entity.scope_from(self.any_age_from))
            .page_by(&format!("{STAMP},Id"))
            .with_deleted(self.since.is_some() && entity.has_bin)
    }

    /// Moves past `page`, which the org sent at its time `sent`.
    pub fn advance(
        &mut self,
        page: &Page,
        sent: Timestamp,
        overlap_seconds: u32,
        now: Timestamp,
    ) -> Result<()> {
        let pass = self.pass.take();
        let began = pass.as_ref().map_or(sent, |pass| pass.began);
        self.error = None;
        let Some(last) = page.rows.last().filter(|_| !page.is_last()) else {
            // A long transaction may yet commit rows stamped before the pass began.
            let overlap = SignedDuration::from_secs(overlap_seconds.into());
            self.since = Some(
                began
                    .checked_sub(overlap)
                    .map_err(|_| Error::unreadable())?,
            );
            self.any_age_from = self.any_age_from.or(Some(began)).max(self.since);
            self.last_pass_began = Some(began);
            self.deletes_from = self.deletes_from.or(self.since);
            self.synced_at = Some(now);
            self.swept_at = self.swept_at.or(Some(now));
            return Ok(());
        };
        let stamp = soql::text(last, STAMP).and_then(|stamp| stamp.parse().ok());
        let (last_stamp, last_id) = stamp.zip(soql::id(last)).ok_or_else(Error::unreadable)?;
        if pass
            .as_ref()
            .is_some_and(|pass| pass.last_stamp == last_stamp && pass.last_id == last_id)
        {
            return Err(Error::Busy("a query gave the same page twice".into()));
        }
        let (done, total) = pass.map_or((0, None), |pass| (pass.done, pass.total));
        let done = done.saturating_add(page.rows.len() as u64);
        self.pass = Some(Pass {
            began,
            last_stamp,
            last_id: last_id.into(),
            done,
            total,
        });
        Ok(())
    }
}
