//! The push: walks the outbox in order, and sends together the rows that do not need each other.

mod addresses;
mod balances;
mod deliver;
mod failures;
mod items;
mod late;
mod lookup;
mod nodes;
mod parcel;
mod people;
mod recovery;
mod rounding;
mod sale;
mod shaping;
mod shifts;
mod stock;
mod wire;

use std::collections::HashSet;

use tillwright_store::{Change, ChangeKind, OutboxItem, object};

use self::deliver::Delivery;
pub(crate) use self::late::free_late_arrivals;
pub(crate) use self::shaping::MARKS_TESTS_KEY;
use crate::plan::Plan;
use crate::round::Round;
use crate::{Error, Result};

const ROWS_READ_AT_ONCE: u32 = 100;
const ROWS_PER_BATCH: usize = 300;

#[derive(Default)]
pub(crate) struct Pushed {
    pub sent: usize,
    /// The rows that this push parked, and that fresher data from the org might free.
    pub parked: Vec<i64>,
    pub doubts_schema: bool,
    /// Why some rows must wait for a later round.
    pub put_off: Option<Error>,
}

/// The records of some unsent rows, which later rows may need.
#[derive(Default)]
struct Claims {
    created: HashSet<String>,
    written: HashSet<String>,
    parked_shifts: HashSet<String>,
}

impl Claims {
    fn add(&mut self, item: &OutboxItem) {
        // Movements add up in any order.
        for change in item
            .changes
            .iter()
            .filter(|change| !nodes::is_movement(change))
        {
            if change.kind == ChangeKind::Create {
                self.created.insert(change.sc_id.clone());
            }
            if change.creates(object::SHIFT) && item.parked.is_some() {
                self.parked_shifts.insert(change.sc_id.clone());
            }
            self.written.insert(change.sc_id.clone());
        }
    }

    fn hold(&self, item: &OutboxItem) -> bool {
        // A stock level that cannot be sent holds back only its own movements.
        let needs = item.changes.iter().filter(|it| !nodes::is_movement(it));
        item.parked.is_some() || self.block(needs)
    }

    fn block<'c>(&self, changes: impl IntoIterator<Item = &'c Change>) -> bool {
        changes.into_iter().any(|change| {
            let mut texts = change.fields.values().filter_map(|value| value.as_str());
            self.written.contains(&change.sc_id) || texts.any(|text| self.created.contains(text))
        })
    }
}

pub(crate) fn push(round: &mut Round, plan: &Plan) -> Result<Pushed> {
    let store = round.store;
    let mut delivery = Delivery::new(round, plan)?;
    let (mut held, mut batched) = (Claims::default(), Claims::default());
    let (mut batch, mut after) = (Vec::new(), 0);
    loop {
        let items = store.read(|db| db.outbox(after, ROWS_READ_AT_ONCE))?;
        if delivery.is_halted || (items.is_empty() && batch.is_empty()) {
            return Ok(delivery.pushed);
        }
        if items.is_empty() {
            // Sending them may add a row.
            batched = Claims::default();
            let unsent = delivery.deliver(std::mem::take(&mut batch))?;
            unsent.iter().for_each(|item| held.add(item));
        }
        for mut item in items {
            after = item.id;
            shifts::link_later(delivery.round, &mut item, &held.parked_shifts)?;
            if !held.hold(&item) && (batched.block(&item.changes) || batch.len() == ROWS_PER_BATCH)
            {
                batched = Claims::default();
                let unsent = delivery.deliver(std::mem::take(&mut batch))?;
                unsent.iter().for_each(|item| held.add(item));
                shifts::link_later(delivery.round, &mut item, &held.parked_shifts)?;
            }
            if held.hold(&item) {
                held.add(&item);
            } else {
                batched.add(&item);
                batch.push(item);
            }
        }
    }
}
