//! Sends parcels: many as graphs in one call, or a large one as an all-or-none Composite.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use serde_json::{Map, Value, json};
use tillwright_store::ChangeKind;

use super::nodes::{Key, Node, Target, key_of};
use super::parcel::Parcel;
use crate::rest::{self, ALLOW_DUPLICATES, Answer, Api, MOST_QUERIES, MOST_SUBREQUESTS, soql};
use crate::{Error, Refusal, Result};

pub(super) const MOST_GRAPHS: usize = 75;
pub(super) const MOST_NODES: usize = 500;
const MOST_KINDS: usize = 15;
const MOST_COLLECTED: usize = 200;
const MOST_OBJECTS_COLLECTED: usize = 10;
/// A run this short goes as single writes, which Composite has more room for.
const FEW: usize = 3;

pub(super) enum Outcome {
    /// With the Id of each new record.
    Saved(Vec<(Key, String)>),
    /// With the place of the write that was refused, unless the error concerns them all.
    Refused(Refusal, Option<usize>),
    /// Not tried, because too many other graphs of its call failed.
    Skipped,
}

pub(super) fn fits_graph<'n>(nodes: impl IntoIterator<Item = &'n Node<'n>>) -> bool {
    let (mut count, mut kinds) = (0, BTreeSet::new());
    for node in nodes {
        count += 1;
        kinds.insert((node.change.kind as u8, &node.entity.name));
    }
    count <= MOST_NODES && kinds.len() <= MOST_KINDS
}

/// The nodes of each subrequest of a Composite, as far as one has room.
pub(super) fn steps(nodes: &[Node]) -> Vec<Range<usize>> {
    let (mut steps, mut start, mut collections) = (Vec::new(), 0, 0);
    while let Some(first) = nodes.get(start).filter(|_| steps.len() < MOST_SUBREQUESTS) {
        let mut objects = BTreeSet::new();
        let alike = nodes[start..]
            .iter()
            .take(MOST_COLLECTED)
            .take_while(|node| {
                objects.insert(&node.entity.name);
                let can_collect = match node.target {
                    Target::New => node.depth == first.depth,
                    Target::Id(_) => node.change.kind == ChangeKind::Update,
                    Target::Sibling | Target::Keyed(_) => false,
                };
                can_collect
                    && node.change.kind == first.change.kind
                    && objects.len() <= MOST_OBJECTS_COLLECTED
            });
        let length = Some(alike.count()).filter(|&run| run > FEW && collections < MOST_QUERIES);
        collections += usize::from(length.is_some());
        let end = start + length.unwrap_or(1);
        steps.push(start..end);
        start = end;
    }
    steps
}

/// Sends one parcel as an all-or-none Composite, whose subrequests can have headers of their own.
pub(super) fn send_composite(api: &Api, nodes: &[Node]) -> Result<Outcome> {
    let steps = steps(nodes);
    let mut requests = requests(api, nodes, &steps);
    for request in &mut requests {
        request["httpHeaders"] = json!({ALLOW_DUPLICATES.0: ALLOW_DUPLICATES.1});
    }
    outcome(nodes, &steps, api.composite(requests, true)?)
}

pub(super) fn fits_composite(nodes: &[Node]) -> bool {
    steps(nodes)
        .last()
        .is_some_and(|step| step.end == nodes.len())
}

/// Whether the way that writes go is open, tried with a graph that only reads `path`.
pub(super) fn takes_graphs(api: &Api, path: &str) -> bool {
    let name = rest::reference(0);
    let node = json!({"method": "GET", "url": format!("{}{path}", api.root), "referenceId": name});
    let body = json!({"graphs": [{"graphId": name, "compositeRequest": [node]}]});
    let reply = api.post("/composite/graph", &body).unwrap_or_default();
    let answers = rest::answers(reply["graphs"][0]["graphResponse"].clone(), 1);
    answers.is_ok_and(|answers| {
        !answers
            .iter()
            .any(|it| it.as_ref().is_err_and(Refusal::will_pass))
    })
}

/// One outcome for each parcel. They must fit one graph call together.
pub(super) fn send_graphs(api: &Api, parcels: &[Parcel]) -> Result<Vec<Outcome>> {
    let singly = |nodes: &[Node]| {
        (0..nodes.len())
            .map(|place| place..place + 1)
            .collect::<Vec<_>>()
    };
    let graphs = parcels
        .iter()
        .enumerate()
        .map(|(place, Parcel { nodes, .. })| {
            let mut graph = json!({"graphId": rest::reference(place)});
            graph["compositeRequest"] = requests(api, nodes, &singly(nodes)).into();
            graph
        });
    let mut reply = api.post(
        "/composite/graph",
        &Value::from_iter([("graphs", graphs.collect::<Value>())]),
    )?;
    let graphs = reply
        .get_mut("graphs")
        .and_then(Value::as_array_mut)
        .ok_or_else(Error::unreadable)?;
    let outcomes = parcels
        .iter()
        .enumerate()
        .map(|(place, Parcel { nodes, .. })| {
            let name = rest::reference(place);
            let graph = graphs
                .iter_mut()
                .find(|graph| graph["graphId"] == name)
                .ok_or_else(Error::unreadable)?;
            if let Some(refusal) = rest::refusal_of_whole(&graph["graphResponse"]) {
                return Ok(Outcome::Refused(refusal, None));
            }
            let answers = rest::answers(graph["graphResponse"].take(), nodes.len())?;
            match outcome(nodes, &singly(nodes), answers)? {
                Outcome::Saved(_) if graph["isSuccessful"] != true => Err(Error::unreadable()),
                outcome => Ok(outcome),
            }
        });
    outcomes.collect()
}

/// A create is a POST, never an upsert: the org's refusal of a second copy is what undoes a
/// repeated sale together with its stock deltas.
fn requests(api: &Api, nodes: &[Node], steps: &[Range<usize>]) -> Vec<Value> {
    // How a later subrequest names each new record's Id. References also fix the org's order.
    let mut ids = HashMap::new();
    let requests = steps.iter().enumerate().map(|(place, step)| {
        let (name, nodes) = (rest::reference(place), &nodes[step.clone()]);
        let (path, body) = match nodes {
            [node] => (path(node, &ids), body(node, &ids)),
            _ => ("/composite/sobjects".into(), collection(nodes, &ids)),
        };
        let kind = nodes[0].change.kind;
        let method = match kind {
            ChangeKind::Create => "POST",
            ChangeKind::Update => "PATCH",
            ChangeKind::Delete => "DELETE",
        };
        for (row, node) in nodes
            .iter()
            .enumerate()
            .filter(|_| kind == ChangeKind::Create)
        {
            let row = if nodes.len() > 1 {
                format!("[{row}]")
            } else {
                String::new()
            };
            ids.insert(key_of(&node.change), format!("@{{{name}{row}.id}}"));
        }
        let mut request =
            json!({"method": method, "url": format!("{}{path}", api.root), "referenceId": name});
        if kind != ChangeKind::Delete {
            request["body"] = body.into();
        }
        request
    });
    requests.collect()
}

fn path(node: &Node, ids: &HashMap<Key, String>) -> String {
    let record = match &node.target {
        Target::New => String::new(),
        Target::Id(id) => format!("/{}", soql::encode(id)),
        Target::Sibling => format!(
            "/{}",
            ids.get(&key_of(&node.change)).map_or("", String::as_str)
        ),
        Target::Keyed(field) => {
            let never_create = if node.change.kind == ChangeKind::Update {
                "?updateOnly=true"
            } else {
                ""
            };
            format!(
                "/{field}/{}{never_create}",
                soql::encode(&node.change.sc_id)
            )
        }
    };
    format!("/sobjects/{}{record}", node.entity.name)
}

fn body(node: &Node, ids: &HashMap<Key, String>) -> Map<String, Value> {
    let links = node
        .links
        .iter()
        .map(|(field, key)| (field.clone(), ids.get(key).cloned().into()));
    node.body.clone().into_iter().chain(links).collect()
}

fn collection(nodes: &[Node], ids: &HashMap<Key, String>) -> Map<String, Value> {
    let rows = nodes.iter().map(|node| {
        let mut row = body(node, ids);
        row.insert("attributes".into(), json!({"type": node.entity.name}));
        if let Target::Id(id) = &node.target {
            row.insert("Id".into(), id.as_str().into());
        }
        row
    });
    Map::from_iter([
        ("allOrNone".into(), true.into()),
        ("records".into(), rows.collect()),
    ])
}

/// Saved only if every write says so: after a rollback, some rows may still claim success.
fn outcome(nodes: &[Node], steps: &[Range<usize>], answers: Vec<Answer>) -> Result<Outcome> {
    let mut results = Vec::new();
    for (step, answer) in steps.iter().zip(answers) {
        match answer {
            Ok(Value::Array(rows)) if rows.len() == step.len() => {
                let read = |row: Value| {
                    if row["success"] == true {
                        Ok(row)
                    } else {
                        Err(Refusal::read(400, &row))
                    }
                };
                results.extend(rows.into_iter().map(read));
            }
            Ok(_) if step.len() > 1 => return Err(Error::unreadable()),
            answer => results.extend(std::iter::repeat_n(answer, step.len())),
        }
    }
    let mut refusals = results
        .iter()
        .enumerate()
        .filter_map(|(place, result)| Some((place, result.as_ref().err()?)));
    if let Some((place, refusal)) = refusals
        .clone()
        .find(|(_, refusal)| !refusal.is_bystander())
    {
        return Ok(Outcome::Refused(refusal.clone(), Some(place)));
    }
    if refusals.next().is_some() {
        return Ok(Outcome::Skipped);
    }
    let new = nodes
        .iter()
        .zip(results)
        .filter(|(node, _)| matches!(node.target, Target::New));
    let ids =
        new.map(|(node, result)| Some((key_of(&node.change), result.ok()?["id"].as_str()?.into())));
    ids.collect::<Option<_>>()
        .map(Outcome::Saved)
        .ok_or_else(Error::unreadable)
}
