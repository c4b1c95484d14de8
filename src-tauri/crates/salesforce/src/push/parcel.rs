//! As much of one outbox row as the org can save in one transaction.

use serde::{Deserialize, Serialize};
use tillwright_store::fields::Order;
use tillwright_store::{Change, ChangeKind, Db, OutboxItem, Record, object};

use super::nodes::{self, Key, Node, Target, is_movement, key_of};
use super::{shaping, wire};
use crate::overwritten::Overwritten;
use crate::plan::Plan;
use crate::{Error, Result};

/// The meta key that is set once the org has shown that it takes no negative quantities.
pub(super) const POSITIVE_ONLY_KEY: &str = "sync:positive_quantities";
const CHECKOUT_STEP: &str = Order::CHECKOUT_STEP.name();
/// Leaves room in a graph for the marker.
const MOVEMENTS_PER_PARCEL: usize = wire::MOST_NODES - 1;

/// A row on its way, and the ways round a refusal that it has taken.
pub(super) struct Job {
    pub item: OutboxItem,
    pub positive_quantities: bool,
    pub stock_apart: bool,
}

/// Written to the row before it is sent: all that is needed to finish it after a lost reply.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Attempt {
    /// The new records that the org can be asked about by key.
    pub creates: Vec<Key>,
    pub proof: Option<Key>,
    /// Whether it creates a record that the org cannot be asked about.
    pub is_blind: bool,
    /// What the row still has to send once this is saved.
    pub rest: Vec<Change>,
    pub overwritten: Vec<Overwritten>,
}

impl Attempt {
    pub fn of(item: &OutboxItem) -> Option<Self> {
        serde_json::from_str(item.attempt.as_deref()?).ok()
    }
}

pub(super) struct Parcel<'p> {
    pub job: Job,
    pub nodes: Vec<Node<'p>>,
    pub attempt: Attempt,
}

impl Job {
    pub fn new(item: OutboxItem) -> Self {
        Self {
            item,
            positive_quantities: false,
            stock_apart: false,
        }
    }

    /// The writes for this row. [`Error::Invalid`] says why it cannot be sent.
    pub fn pack<'p>(&self, db: &Db, plan: &'p Plan) -> Result<(Vec<Node<'p>>, Attempt)> {
        let mut changes = self.item.changes.clone();
        nodes::keep_sendable(plan, &mut changes);
        let positive = self.positive_quantities || db.meta(POSITIVE_ONLY_KEY)? == Some(true);
        shaping::shape(db, plan, &mut changes, !positive)?;
        let build = |changes: &[Change]| nodes::build(db, plan, &self.item.label, changes);

        let has_stock = changes.iter().any(is_movement);
        if !(has_stock && self.stock_apart) {
            match build(&changes) {
                Ok((nodes, proof)) if wire::fits_graph(&nodes) => {
                    return Ok(finish(nodes, proof, Vec::new()));
                }
                // Stock must never hold up the sale that moved it.
                Ok(_) | Err(Error::Invalid(_)) => {}
                Err(error) => return Err(error),
            }
        }
        let (mut rest, mut first): (Vec<_>, Vec<_>) = changes.into_iter().partition(is_movement);
        if first.is_empty() {
            first = rest.drain(..rest.len().min(MOVEMENTS_PER_PARCEL)).collect();
        }
        let (mut nodes, mut proof) = build(&first)?;
        if !wire::fits_graph(&nodes) {
            let fitting = wire::steps(&nodes).last().map_or(0, |step| step.end);
            let mut later: Vec<_> = nodes.drain(fitting..).map(|node| node.change).collect();
            if !later.is_empty() {
                later.extend(nodes.iter_mut().filter_map(put_off_completion));
                proof =
                    proof.filter(|proof| nodes.iter().any(|node| key_of(&node.change) == *proof));
            }
            rest.splice(..0, later);
        }
        Ok(finish(nodes, proof, rest))
    }
}

/// An order too large for one transaction is marked complete only by its last part.
fn put_off_completion(node: &mut Node) -> Option<Change> {
    let column = node
        .entity
        .column(CHECKOUT_STEP)
        .filter(|_| node.change.creates(object::ORDER))?;
    node.body.remove(&column.field.name);
    let step = node.change.fields.get(CHECKOUT_STEP).cloned();
    let order = Record::new(object::ORDER, &node.change.sc_id).with(CHECKOUT_STEP, step);
    Some(Change {
        kind: ChangeKind::Update,
        ..Change::creating(&order)
    })
}

fn finish(nodes: Vec<Node>, proof: Option<Key>, rest: Vec<Change>) -> (Vec<Node>, Attempt) {
    let new = nodes
        .iter()
        .filter(|node| matches!(node.target, Target::New));
    let (keyed, blind): (Vec<_>, Vec<_>) = new.partition(|node| node.entity.unique_key().is_some());
    let attempt = Attempt {
        creates: keyed.iter().map(|node| key_of(&node.change)).collect(),
        is_blind: !blind.is_empty(),
        proof,
        rest,
        overwritten: Vec::new(),
    };
    (nodes, attempt)
}
