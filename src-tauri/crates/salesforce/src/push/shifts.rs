//! A sale can do without its shift for a while, so a parked shift holds none back.

use std::collections::HashSet;

use serde_json::Value;
use tillwright_store::fields::Order;
use tillwright_store::{Change, ChangeKind, Db, OutboxItem, Record, object};

use crate::Result;
use crate::round::Round;

const SHIFT: &str = Order::REGISTER_SHIFT_ID.name();

/// Takes these shifts out of a sale. Its order's link follows in a row of its own, which waits.
pub(super) fn link_later(
    round: &Round,
    item: &mut OutboxItem,
    parked_shifts: &HashSet<String>,
) -> Result<()> {
    let is_of_sale = |change: &&mut Change| {
        let parts = [object::ORDER, object::ORDER_ITEM, object::PAYMENT];
        parts.iter().any(|part| change.creates(part))
    };
    let is_parked = |id: &Value| id.as_str().is_some_and(|id| parked_shifts.contains(id));
    let (mut links, mut is_changed) = (Vec::new(), false);
    for change in item.changes.iter_mut().filter(is_of_sale) {
        if let Some(shift) = change.fields.get(SHIFT).filter(|id| is_parked(id)) {
            let linked = Record::new(&change.object, &change.sc_id).with(SHIFT, shift.clone());
            links.push(Change {
                kind: ChangeKind::Update,
                ..Change::creating(&linked)
            });
        }
        // Lines and payments name their shift only for the till's own reports.
        is_changed |= change.fields.values().any(is_parked);
        change.fields.retain(|_, value| !is_parked(value));
    }
    if !is_changed {
        return Ok(());
    }
    round.store.write(|tx| {
        if !links.is_empty() {
            tx.enqueue(&item.label, &links, round.now())?;
        }
        Ok(tx.rewrite_outbox(item.id, &item.changes)?)
    })
}

/// An org may refuse an order that has no shift, so one that is still unsent gets it back.
pub(super) fn restore_link(db: &Db, changes: &mut [Change]) -> Result<()> {
    let is_unlinked =
        |it: &&mut Change| it.creates(object::ORDER) && !it.fields.contains_key(SHIFT);
    for change in changes.iter_mut().filter(is_unlinked) {
        let order = db.get(object::ORDER, &change.sc_id)?;
        let shift = order.map_or(Ok(None), |it| db.follow(&it, Order::REGISTER_SHIFT_ID))?;
        if let Some(shift) = shift.filter(|shift| shift.sfid.is_some()) {
            change.fields.insert(SHIFT.into(), shift.sc_id.into());
        }
    }
    Ok(())
}
