//! A sale can do without its shift for a while, so a parked shift holds none back.

use std::collections::HashSet;

use serde_json::Value;
use tillwright_store::{Change, ChangeKind, OutboxItem, Record, object};

use crate::Result;
use crate::round::Round;

/// Moves a sale's links to these shifts into a row of their own, which waits for them.
pub(super) fn link_later(
    round: &Round,
    item: &mut OutboxItem,
    parked_shifts: &HashSet<String>,
) -> Result<()> {
    if parked_shifts.is_empty() {
        return Ok(());
    }
    let is_of_sale = |change: &&mut Change| {
        let parts = [object::ORDER, object::ORDER_ITEM, object::PAYMENT];
        parts.iter().any(|part| change.creates(part))
    };
    let is_parked = |id: &Value| id.as_str().is_some_and(|id| parked_shifts.contains(id));
    let mut links = Vec::new();
    for change in item.changes.iter_mut().filter(is_of_sale) {
        let mut linked = Record::new(&change.object, &change.sc_id);
        (linked.fields, change.fields) =
            (std::mem::take(&mut change.fields).into_iter()).partition(|(_, id)| is_parked(id));
        if !linked.fields.is_empty() {
            links.push(Change {
                kind: ChangeKind::Update,
                ..Change::creating(&linked)
            });
        }
    }
    if links.is_empty() {
        return Ok(());
    }
    round.store.write(|tx| {
        tx.rewrite_outbox(item.id, &item.changes)?;
        Ok(tx.enqueue(&item.label, &links, round.now())?)
    })
}
