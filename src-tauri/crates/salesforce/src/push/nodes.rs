//! Turns an outbox row's changes into writes to single records, parents first.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;
use serde_json::{Map, Value, json};
use tillwright_store::fields::{StockAdjustment, StockLevel, StockMovement};
use tillwright_store::{Change, ChangeKind, Db, FieldValue, Record, object};

use crate::lines::derived_key;
use crate::mapping::Direction;
use crate::parked::is_money;
use crate::plan::{Column, Entity, Plan};
use crate::rest::soql;
use crate::{Error, Result};

const DELTA: &str = StockLevel::CHANGE_QUANTITY.name();
/// Salesforce's limit on a chain of references.
const DEEPEST: usize = 15;

/// A record's local object name and sc_id.
pub(super) type Key = (String, String);

pub(super) enum Target {
    New,
    Id(String),
    /// Created earlier in the same call.
    Sibling,
    /// Known to the org only by its key.
    Keyed(String),
}

pub(super) struct Node<'p> {
    pub entity: &'p Entity,
    pub change: Change,
    pub target: Target,
    pub body: Map<String, Value>,
    /// Fields that point at records created earlier in the same call.
    pub links: Vec<(String, Key)>,
    pub depth: usize,
}

pub(super) fn key_of(change: &Change) -> Key {
    (change.object.clone(), change.sc_id.clone())
}

pub(super) fn is_movement(change: &Change) -> bool {
    change.object == object::STOCK_MOVEMENT
}

impl Node<'_> {
    pub fn moves_stock(&self) -> bool {
        self.change.object == object::STOCK_LEVEL && self.change.fields.contains_key(DELTA)
    }
}

/// Drops what is not for the org: the till's own objects, and those that the mapping turns off.
pub(super) fn keep_sendable(plan: &Plan, changes: &mut Vec<Change>) {
    changes.retain(|change| match plan.entity(&change.object) {
        Some(entity) => entity.mapped.direction != Direction::Off,
        None => is_movement(change) || !change.object.starts_with("tw_"),
    });
}

/// The writes for `changes`, and the record whose presence in the org proves that they were saved.
/// [`Error::Invalid`] says why the row cannot be sent.
pub(super) fn build<'p>(
    db: &Db,
    plan: &'p Plan,
    label: &str,
    changes: &[Change],
) -> Result<(Vec<Node<'p>>, Option<Key>)> {
    let mut writes = merged(changes.iter().filter(|change| !is_movement(change)));
    let deltas = deltas(db, changes)?;
    let mut proofs = [object::ORDER, object::STOCK_ADJUSTMENT, object::PAYMENT].into_iter();
    let mut proof = proofs
        .find_map(|object| writes.iter().find(|change| change.creates(object)))
        .map(key_of);
    if let Some(first) = changes
        .iter()
        .find(|change| is_movement(change))
        .filter(|_| proof.is_none() && !deltas.is_empty())
    {
        // A delta sent twice counts twice, so it travels with a record that can be made only once.
        let marker = Record::new(object::STOCK_ADJUSTMENT, derived_key("tws-", &first.sc_id))
            .having(
                StockAdjustment::REFERENCE,
                label.chars().take(100).collect::<String>(),
            );
        writes.push(Change::creating(&marker));
        proof = writes.last().map(key_of);
    }
    writes.extend(deltas);

    let created = writes
        .iter()
        .filter(|change| change.kind == ChangeKind::Create);
    let builder = Builder {
        db,
        plan,
        depths: created.map(|change| (key_of(change), 0)).collect(),
    };
    let nodes = writes
        .into_iter()
        .filter_map(|change| builder.node(change).transpose());
    let mut nodes: Vec<_> = nodes.collect::<Result<_>>()?;
    let is_proof = |node: &&Node| proof.as_ref() == Some(&key_of(&node.change));
    if let Some(node) = nodes
        .iter()
        .find(is_proof)
        .filter(|node| node.entity.unique_key().is_none())
    {
        return Err(Error::Invalid(format!(
            "{} needs a unique {} that this user may set, or a lost reply could save this twice.",
            node.entity.name, plan.mapping.settings.key
        )));
    }
    builder.sort(&mut nodes)?;
    Ok((nodes, proof))
}

/// Joins the updates of one record, which the org might otherwise run in any order.
fn merged<'c>(changes: impl Iterator<Item = &'c Change>) -> Vec<Change> {
    let (mut merged, mut updates) = (Vec::<Change>::new(), HashMap::new());
    for change in changes {
        let place = (change.kind == ChangeKind::Update)
            .then(|| *updates.entry(key_of(change)).or_insert(merged.len()));
        match place.and_then(|place| merged.get_mut(place)) {
            Some(first) => {
                first.fields.extend(change.fields.clone());
                for (field, value) in &change.before {
                    first.before.entry(field).or_insert_with(|| value.clone());
                }
            }
            None => merged.push(change.clone()),
        }
    }
    merged
}

/// One update for each stock level that moves. A level that the org has removed has no count to move.
fn deltas(db: &Db, changes: &[Change]) -> Result<Vec<Change>> {
    let mut sums = BTreeMap::<String, Decimal>::new();
    for movement in changes
        .iter()
        .filter(|change| is_movement(change))
        .map(Change::to_record)
    {
        if let Some(level) = db.follow(&movement, StockMovement::STOCK_LEVEL_ID)? {
            let sum = sums.entry(level.sc_id).or_default();
            *sum = sum.saturating_add(movement.value(StockMovement::QUANTITY));
        }
    }
    let update = |(level, sum): (String, Decimal)| Change {
        kind: ChangeKind::Update,
        ..Change::creating(&Record::new(object::STOCK_LEVEL, level).with(DELTA, sum.into_json()))
    };
    Ok(sums
        .into_iter()
        .filter(|(_, sum)| !sum.is_zero())
        .map(update)
        .collect())
}

struct Builder<'b, 'p> {
    db: &'b Db<'b>,
    plan: &'p Plan,
    /// The records that this call creates.
    depths: HashMap<Key, usize>,
}

impl<'p> Builder<'_, 'p> {
    /// `None` for an update of nothing that the org keeps.
    fn node(&self, change: Change) -> Result<Option<Node<'p>>> {
        let entity = self.plan.entity(&change.object).ok_or_else(|| {
            Error::Invalid(format!(
                "{} is in neither the mapping file nor a Custom Data Mapping.",
                change.object
            ))
        })?;
        let mut node = Node {
            entity,
            target: Target::New,
            body: Map::new(),
            links: Vec::new(),
            depth: 0,
            change,
        };
        let is_new = node.change.kind == ChangeKind::Create;
        for (field, value) in &node.change.fields.clone() {
            let allowed = |column: &&Column| {
                if is_new {
                    column.field.createable && !value.is_null()
                } else {
                    column.field.updateable
                }
            };
            match entity
                .column(field)
                .filter(|column| column.writable)
                .filter(allowed)
            {
                Some(column) => self.write(&mut node, column, value)?,
                None if field == DELTA => {
                    return Err(Error::Invalid(format!(
                        "This user may not write {}.{DELTA}.",
                        entity.name
                    )));
                }
                // Left out, it would make a payment with no amount, or an order that no till sees.
                None if is_new && is_money(&entity.local) && !value.is_null() => {
                    if let Some(column) = entity.column(field).filter(|column| column.required) {
                        return Err(Error::Invalid(format!(
                            "This user may not write {}.{}.",
                            entity.name, column.field.name
                        )));
                    }
                }
                None => {}
            }
        }
        if let Some(trouble) = &entity.trouble {
            return Err(Error::Invalid(trouble.clone()));
        }
        if node.change.kind == ChangeKind::Update && node.body.is_empty() && node.links.is_empty() {
            return Ok(None);
        }
        if !entity.mapped.direction.pushes() {
            return Err(Error::Invalid(format!(
                "{} are changed only in Salesforce.",
                entity.label
            )));
        }
        if !is_new {
            node.target = self.target(entity, &node.change)?;
        } else if let Some(key) = entity.key.as_ref().filter(|key| key.createable) {
            node.body
                .insert(key.name.clone(), node.change.sc_id.clone().into());
        }
        Ok(Some(node))
    }

    fn write(&self, node: &mut Node, column: &Column, value: &Value) -> Result<()> {
        let name = column.field.name.clone();
        let Some((object, id)) = self.plan.target(column).zip(value.as_str()) else {
            node.body.extend(
                column
                    .to_org(value)
                    .map_err(Error::Invalid)?
                    .map(|value| (name, value)),
            );
            return Ok(());
        };
        let key = (object, id.to_owned());
        if self.depths.contains_key(&key) {
            node.links.push((name, key));
            return Ok(());
        }
        let sfid = match self.db.get(&key.0, id)? {
            Some(parent) => parent.sfid,
            None => soql::is_id(id).then(|| id.into()),
        };
        match (sfid, &column.field.relationship) {
            // Staff who were added while the till was disconnected will never be in the org.
            (None, _) if key.0 == object::USER => None,
            (Some(sfid), _) => node.body.insert(name, sfid.into()),
            (None, Some(relationship)) => node.body.insert(
                relationship.clone(),
                json!({&self.plan.mapping.settings.key: id}),
            ),
            (None, None) => {
                return Err(Error::Invalid(format!(
                    "{name} points at a record that the org does not have."
                )));
            }
        };
        Ok(())
    }

    fn target(&self, entity: &Entity, change: &Change) -> Result<Target> {
        if self.depths.contains_key(&key_of(change)) {
            return Ok(Target::Sibling);
        }
        let held = self
            .db
            .get(&change.object, &change.sc_id)?
            .and_then(|record| record.sfid);
        match (held.or(change.sfid.clone()), &entity.key) {
            (Some(sfid), _) => Ok(Target::Id(sfid)),
            (None, Some(key)) => Ok(Target::Keyed(key.name.clone())),
            (None, None) => Err(Error::Invalid("The org does not have this record.".into())),
        }
    }

    /// Puts each write after those that it needs, and like with like.
    fn sort(mut self, nodes: &mut [Node]) -> Result<()> {
        for _ in 0..DEEPEST {
            let mut is_settled = true;
            for node in nodes.iter_mut() {
                let own = key_of(&node.change);
                let parents = node.links.iter().map(|(_, key)| key);
                let parents = parents.chain(matches!(node.target, Target::Sibling).then_some(&own));
                let depth = parents
                    .filter_map(|key| Some(self.depths.get(key)? + 1))
                    .max()
                    .unwrap_or(0);
                is_settled &= std::mem::replace(&mut node.depth, depth) == depth;
                if matches!(node.target, Target::New) {
                    self.depths.insert(own, depth);
                }
            }
            if is_settled {
                let place = |node: &Node| {
                    (
                        node.change.kind as u8,
                        node.depth,
                        node.change.object.clone(),
                    )
                };
                // Deletes keep their order, which has children first.
                nodes.sort_by_cached_key(|node| {
                    (node.change.kind != ChangeKind::Delete)
                        .then(|| place(node))
                        .ok_or(())
                });
                return Ok(());
            }
        }
        Err(Error::Invalid(
            "These records refer to each other in a circle.".into(),
        ))
    }
}
