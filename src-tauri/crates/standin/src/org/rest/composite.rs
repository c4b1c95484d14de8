//! Several requests in one call: Composite and Graph.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use serde_json::{Value as Json, json};

use super::{Api, Call, Reply, array, only_keys, text};
use crate::org::error::{OrgError, Result, at_most, refuse_if};
use crate::org::faults::Breakage;
use crate::org::http::Headers;

const MOST_SUBREQUESTS: usize = 25;
const MOST_QUERIES: usize = 5;
const MOST_GRAPHS: usize = 75;
const MOST_NODES: usize = 500;
const MOST_DEPTH: usize = 15;
const MOST_KINDS: usize = 15;
const MOST_FAILED_GRAPHS: usize = 14;

struct Subrequest<'j> {
    reference: &'j str,
    method: &'j str,
    url: &'j str,
    json: &'j Json,
    /// One more than the deepest subrequest that it refers to.
    depth: usize,
}

/// The replies so far, by reference.
type Replies<'j> = HashMap<&'j str, Reply>;

impl Api<'_> {
    /// Undoes the whole of a call in which a record provoked a breakage of that size.
    pub(super) fn unless_broken(
        &mut self,
        call: &Call,
        run: fn(&mut Self, &Call) -> Result<Reply>,
    ) -> Result<Reply> {
        self.txn.allow_duplicates &= self.txn.settings.subrequests_inherit_headers;
        let start = self.txn.db.savepoint();
        let reply = run(self, call)?;
        if !self.txn.rules.is_empty()
            && let Some(breakage) = [Breakage::WholeCall, Breakage::NoAnswer]
                .into_iter()
                .find(|breakage| breakage.is_in(&reply.body))
        {
            self.txn.roll_back(start);
            return Err(breakage.error());
        }
        Ok(reply)
    }

    pub(super) fn composite(&mut self, call: &Call) -> Result<Reply> {
        only_keys(
            &call.body,
            &["allOrNone", "collateSubrequests", "compositeRequest"],
        )?;
        let parts = subrequests(&call.body)?;
        at_most(MOST_SUBREQUESTS, parts.len(), "subrequests")?;
        let is_query = |part: &&Subrequest| {
            matches!(
                part.resource()[..],
                ["query" | "queryAll", ..] | ["composite", "sobjects", ..]
            )
        };
        let queries = parts.iter().filter(is_query).count();
        at_most(
            MOST_QUERIES,
            queries,
            "query or sObject Collections subrequests",
        )?;
        let (all_or_none, reorder) = (
            call.body["allOrNone"] == true,
            call.body["collateSubrequests"] != false,
        );
        Ok(Reply::ok(self.run_all(&parts, all_or_none, reorder).0))
    }

    pub(super) fn graphs(&mut self, call: &Call) -> Result<Reply> {
        only_keys(&call.body, &["graphs"])?;
        let graphs = array(&call.body, "graphs")?.iter().map(|graph| {
            only_keys(graph, &["graphId", "compositeRequest"])?;
            Ok((text(graph, "graphId")?, subrequests(graph)?))
        });
        let graphs = graphs.collect::<Result<Vec<_>>>()?;
        check_graphs(&graphs)?;
        let mut failures = 0;
        let results = graphs.iter().map(|(id, nodes)| {
            let (mut response, succeeded) = if failures > MOST_FAILED_GRAPHS {
                (response(nodes, Replies::new()), false)
            } else {
                self.run_all(nodes, true, self.txn.settings.reorder_graph_nodes)
            };
            if !succeeded && Breakage::WholeGraph.is_in(&response) {
                let body = Breakage::WholeGraph.error().to_body();
                response = json!({"compositeResponse": [
                    {"body": body, "httpHeaders": {}, "httpStatusCode": 400, "referenceId": null},
                ]});
            }
            failures += usize::from(!succeeded);
            let mut result = json!({"graphId": id, "isSuccessful": succeeded});
            result["graphResponse"] = response;
            result
        });
        Ok(Reply::ok(Json::from_iter([(
            "graphs",
            results.collect::<Json>(),
        )])))
    }

    /// Returns the response, and whether every subrequest succeeded.
    fn run_all(&mut self, parts: &[Subrequest], all_or_none: bool, reorder: bool) -> (Json, bool) {
        let mut order: Vec<_> = parts.iter().enumerate().collect();
        if reorder {
            // Salesforce keeps only the order that references spell out.
            order.sort_by_key(|(at, part)| (part.depth, Reverse(*at)));
        }
        let start = self.txn.db.savepoint();
        let mut replies = Replies::new();
        for (_, part) in order {
            let reply = self.run_one(part, &replies).unwrap_or_else(Reply::from);
            if all_or_none && reply.failed() {
                self.txn.roll_back(start);
                // The rows of a nested Collections call still say what they said.
                return (
                    response(parts, Replies::from([(part.reference, reply)])),
                    false,
                );
            }
            replies.insert(part.reference, reply);
        }
        let succeeded = !replies.values().any(Reply::failed);
        (response(parts, replies), succeeded)
    }

    fn run_one(&mut self, part: &Subrequest, replies: &Replies) -> Result<Reply> {
        let headers = part.json["httpHeaders"].as_object().into_iter().flatten();
        let headers = headers.filter_map(|(name, v)| Some((name.clone(), v.as_str()?.to_owned())));
        let mut body = part.json["body"].clone();
        fill_body(&mut body, replies)?;
        let call = Call::new(
            part.method,
            &fill(part.url, replies)?,
            Headers(headers.collect()),
            body,
        )?;
        if matches!(
            call.segments()[..],
            ["composite"] | ["composite", "graph"] | ["actions", ..]
        ) {
            return Err(part.unsupported());
        }
        let outer = self.txn.allow_duplicates;
        self.txn.allow_duplicates |= call.allows_duplicates();
        let reply = self.route(&call);
        self.txn.allow_duplicates = outer;
        reply
    }
}

impl Subrequest<'_> {
    /// The segments of the URL after its version.
    fn resource(&self) -> Vec<&str> {
        let path = self.url.split('?').next().unwrap_or_default();
        path.trim_end_matches('/').split('/').skip(4).collect()
    }

    fn unsupported(&self) -> OrgError {
        OrgError::new(
            "OPERATION_NOT_ALLOWED",
            format!("{} cannot be a subrequest here", self.url),
        )
    }
}

fn subrequests(body: &Json) -> Result<Vec<Subrequest<'_>>> {
    let mut depths: HashMap<&str, usize> = HashMap::new();
    let parts = array(body, "compositeRequest")?.iter().map(|json| {
        only_keys(json, &["method", "url", "referenceId", "body", "httpHeaders"])?;
        let reference = text(json, "referenceId")?;
        let written = json.to_string();
        let referred = written.split("@{").skip(1).filter_map(|r| r.split(['.', '[', '}']).next());
        let depth = 1 + referred.filter_map(|name| depths.get(name)).max().unwrap_or(&0);
        let well_formed = reference.starts_with(|c: char| c.is_ascii_alphanumeric())
            && reference.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !well_formed || depths.insert(reference, depth).is_some() {
            return Err(OrgError::bad_json(format!(
                "The referenceId '{reference}' must be unique and hold only letters, digits and underscores"
            )));
        }
        Ok(Subrequest { reference, method: text(json, "method")?, url: text(json, "url")?, json, depth })
    });
    parts.collect()
}

fn check_graphs(graphs: &[(&str, Vec<Subrequest>)]) -> Result<()> {
    at_most(MOST_GRAPHS, graphs.len(), "graphs")?;
    let mut ids = HashSet::new();
    for (id, _) in graphs {
        let valid = (1..40).contains(&id.len()) && !id.contains('.') && ids.insert(id);
        let message =
            format!("The graphId '{id}' must be unique, under 40 characters, with no dot");
        refuse_if(!valid, "JSON_PARSER_ERROR", &message)?;
    }
    let nodes = || graphs.iter().flat_map(|(_, nodes)| nodes);
    at_most(MOST_NODES, nodes().count(), "nodes")?;
    at_most(
        MOST_DEPTH,
        nodes().map(|node| node.depth).max().unwrap_or(0),
        "levels of references",
    )?;
    let mut kinds = HashSet::new();
    for node in nodes() {
        only_keys(node.json, &["method", "url", "referenceId", "body"])?;
        match node.resource().as_slice() {
            [_, _, "describe" | "deleted" | "updated"] => return Err(node.unsupported()),
            ["sobjects", object, ..] => {
                kinds.insert((
                    node.url.split('/').nth(3),
                    node.method,
                    object.to_lowercase(),
                ));
            }
            _ => return Err(node.unsupported()),
        }
    }
    at_most(MOST_KINDS, kinds.len(), "different kinds of node")
}

/// A subrequest with no reply was rolled back, or never ran.
fn response(parts: &[Subrequest], mut replies: Replies) -> Json {
    let results = parts.iter().map(|part| {
        let reply = replies.remove(part.reference).unwrap_or_else(|| {
            halted("The transaction was rolled back since another operation in the same transaction failed.").into()
        });
        let headers = Json::from_iter(reply.location.map(|url| ("Location", url)));
        let mut result = json!({
            "httpHeaders": headers, "httpStatusCode": reply.status, "referenceId": part.reference,
        });
        result["body"] = reply.body;
        result
    });
    Json::from_iter([("compositeResponse", results.collect::<Json>())])
}

fn halted(message: impl Into<String>) -> OrgError {
    OrgError::new("PROCESSING_HALTED", message)
}

fn fill_body(body: &mut Json, replies: &Replies) -> Result<()> {
    match body {
        Json::String(text) => *text = fill(text, replies)?,
        Json::Array(items) => items
            .iter_mut()
            .try_for_each(|item| fill_body(item, replies))?,
        Json::Object(fields) => fields
            .values_mut()
            .try_for_each(|item| fill_body(item, replies))?,
        _ => {}
    }
    Ok(())
}

/// Replaces each `@{reference.path}`. Like Salesforce, it does so in a user's text too.
fn fill(text: &str, replies: &Replies) -> Result<String> {
    let (mut filled, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("@{")
        && let Some((path, after)) = after.split_once('}')
    {
        filled += before;
        match look_up(path, replies) {
            Some(Json::String(text)) => filled += text,
            Some(value @ (Json::Number(_) | Json::Bool(_))) => filled += &value.to_string(),
            _ => {
                return Err(halted(format!(
                    "Invalid reference specified. No value for {path} found."
                )));
            }
        }
        rest = after;
    }
    Ok(filled + rest)
}

fn look_up<'r>(path: &str, replies: &'r Replies) -> Option<&'r Json> {
    let mut steps = path.split(['.', '[']);
    let reply = replies
        .get(steps.next()?)
        .filter(|reply| reply.status < 300)?;
    steps.try_fold(&reply.body, |value, step| match step.strip_suffix(']') {
        Some(index) => value.get(index.parse::<usize>().ok()?),
        None => value.get(step),
    })
}
