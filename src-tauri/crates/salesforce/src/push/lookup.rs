//! What the org holds now: which new records arrived, and what an edit is about to replace.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tillwright_store::{ChangeKind, Db, Record};

use super::nodes::{Key, Node, Target};
use super::parcel::{Attempt, Parcel};
use crate::overwritten::Overwritten;
use crate::plan::Plan;
use crate::rest::soql::{self, KEYS_PER_QUERY, Query, Row};
use crate::round::Round;
use crate::values::{same, shown};
use crate::{Error, Result};

/// Salesforce Ids by object and lower-case key, since the org ignores a key's case.
pub(super) struct Arrivals(HashMap<Key, String>);

impl Arrivals {
    pub fn ask<'a>(
        round: &Round,
        plan: &Plan,
        attempts: impl Iterator<Item = &'a Attempt>,
    ) -> Result<Self> {
        let mut wanted = BTreeMap::<&str, Vec<&str>>::new();
        for (object, key) in attempts.flat_map(|attempt| &attempt.creates) {
            wanted.entry(object).or_default().push(key);
        }
        let (mut queries, mut asked) = (Vec::new(), Vec::new());
        for (object, keys) in wanted {
            let Some((entity, field)) = plan
                .entity(object)
                .and_then(|entity| Some((entity, entity.key.as_ref()?)))
            else {
                continue;
            };
            for keys in keys.chunks(KEYS_PER_QUERY) {
                let query = Query::select(&format!("Id,{}", field.name), &entity.name);
                // A sale that someone has since deleted did arrive, and must not come back.
                queries.push(
                    query
                        .and(soql::one_of(&field.name, keys))
                        .with_deleted(entity.has_bin),
                );
                asked.push((object, &field.name));
            }
        }
        let mut found = HashMap::new();
        for ((object, field), rows) in asked.into_iter().zip(round.api.query_each(&queries)?) {
            for row in rows_or_none(rows)? {
                if let Some((key, id)) = soql::text(&row, field).zip(soql::id(&row)) {
                    found.insert((object.into(), key.to_lowercase()), id.into());
                }
            }
        }
        Ok(Self(found))
    }

    fn id(&self, (object, key): &Key) -> Option<&String> {
        self.0.get(&(object.clone(), key.to_lowercase()))
    }

    /// The attempt's new records that the org has.
    pub fn of(&self, attempt: &Attempt) -> Vec<(Key, String)> {
        attempt
            .creates
            .iter()
            .filter_map(|key| Some((key.clone(), self.id(key)?.clone())))
            .collect()
    }

    pub fn prove(&self, attempt: &Attempt) -> bool {
        match &attempt.proof {
            Some(proof) => self.id(proof).is_some(),
            None => {
                !attempt.creates.is_empty()
                    && attempt.creates.iter().all(|key| self.id(key).is_some())
            }
        }
    }
}

/// A question that the org will never answer must not stop the queue: unique keys still guard it.
fn rows_or_none(rows: Result<Vec<Row>, crate::Refusal>) -> Result<Vec<Row>> {
    match rows {
        Err(refusal) if refusal.will_pass() => Err(refusal.into()),
        rows => Ok(rows.unwrap_or_default()),
    }
}

fn edited_id<'n>(node: &'n Node) -> Option<&'n str> {
    match &node.target {
        Target::Id(id) if node.change.kind == ChangeKind::Update && !node.moves_stock() => Some(id),
        _ => None,
    }
}

/// Notes in each parcel the values, set by someone else, that its edits will replace.
pub(super) fn note_overwritten(round: &Round, parcels: &mut [Parcel]) -> Result<()> {
    let mut wanted = BTreeMap::<&str, (BTreeSet<&str>, Vec<&str>)>::new();
    for node in parcels.iter().flat_map(|parcel| &parcel.nodes) {
        if let Some(id) = edited_id(node) {
            let (fields, ids) = wanted.entry(&node.entity.name).or_default();
            let columns = node
                .change
                .fields
                .keys()
                .filter_map(|field| node.entity.column(field));
            fields.extend(
                columns
                    .map(|column| column.field.name.as_str())
                    .chain(["Id"]),
            );
            ids.push(id);
        }
    }
    let mut queries = Vec::new();
    for (object, (fields, ids)) in wanted {
        let fields = Vec::from_iter(fields).join(",");
        let query = |ids| Query::select(&fields, object).and(soql::one_of("Id", ids));
        queries.extend(ids.chunks(KEYS_PER_QUERY).map(query));
    }
    let mut current = HashMap::new();
    for rows in round.api.query_each(&queries)? {
        let rows = rows_or_none(rows)?.into_iter();
        current.extend(rows.filter_map(|row| Some((soql::id(&row)?.to_owned(), row))));
    }
    round.store.read(|db| {
        for Parcel { nodes, attempt, .. } in parcels {
            for node in nodes.iter() {
                if let Some(row) = edited_id(node).and_then(|id| current.get(id)) {
                    attempt.overwritten.extend(replaced(db, round, node, row)?);
                }
            }
        }
        Ok::<_, Error>(())
    })
}

fn replaced(db: &Db, round: &Round, node: &Node, row: &Row) -> Result<Vec<Overwritten>> {
    let (change, mut replaced) = (&node.change, Vec::new());
    for (field, ours) in &change.fields {
        // The till knows no earlier value of a field that it never fetches.
        let mut sent =
            (node.entity.columns.iter()).filter(|it| node.body.contains_key(&it.field.name));
        let Some(column) = sent.find(|column| column.local == *field) else {
            continue;
        };
        let theirs = column.to_local(row.get(&column.field.name).cloned().unwrap_or_default());
        let parent = |id: Option<&str>| {
            id.filter(|_| column.field.target.is_some())
                .map_or(Ok(None), |id| db.get_any(id))
        };
        let their_parent = parent(theirs.as_str())?;
        let is_theirs = |value: &serde_json::Value| {
            same(value, &theirs)
                || their_parent
                    .as_ref()
                    .zip(value.as_str())
                    .is_some_and(|(parent, id)| parent.has_id(id))
        };
        if theirs.is_null() || is_theirs(ours) || change.before.get(field).is_some_and(is_theirs) {
            continue;
        }
        let name = |record: Option<Record>| record.map(|record| record.name().to_owned());
        replaced.push(Overwritten {
            at: round.now(),
            object: node.entity.label.clone(),
            record: name(db.get(&change.object, &change.sc_id)?).unwrap_or_default(),
            field: column.field.label.clone(),
            lost: name(their_parent).unwrap_or_else(|| shown(&theirs)),
            kept: name(parent(ours.as_str())?).unwrap_or_else(|| shown(ours)),
        });
    }
    Ok(replaced)
}
