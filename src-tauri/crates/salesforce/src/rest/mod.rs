//! The REST client: signs calls, renews the session, and batches reads through Composite.

pub mod browser;
pub mod http;
pub mod oauth;
pub mod soql;
pub mod vault;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use jiff::Timestamp;
use parking_lot::Mutex;
use reqwest::Method;
use serde_json::{Value, json};

use self::http::Reply;
use self::oauth::{App, Grant};
use self::soql::{Page, Query, Row};
use self::vault::Vault;
use crate::{Error, Refusal, Result};

/// What one Composite call may hold: subrequests, and queries or collections among them.
pub(crate) const MOST_SUBREQUESTS: usize = 25;
pub(crate) const MOST_QUERIES: usize = 5;

/// A rule that only warns of a duplicate must not hold up a customer's sale.
pub(crate) const ALLOW_DUPLICATES: (&str, &str) =
    ("Sforce-Duplicate-Rule-Header", "allowSave=true");

/// The answer to one subrequest.
pub(crate) type Answer = Result<Value, Refusal>;

pub(crate) struct Api {
    app: App,
    /// Such as `/services/data/v66.0`.
    pub root: String,
    /// Held while renewing, so that only one renewal runs at a time.
    session: Mutex<Session>,
    vault: Option<Vault>,
    stop: Arc<AtomicBool>,
    seen: Mutex<Seen>,
}

struct Session {
    grant: Grant,
    is_saved: bool,
}

/// What the latest replies said of the org.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seen {
    pub date: Option<Timestamp>,
    pub usage: Option<u32>,
    pub allowance: Option<u64>,
}

impl Api {
    pub fn new(app: App, grant: Grant, version: &str) -> Self {
        Self {
            app,
            root: format!("/services/data/v{version}"),
            session: Mutex::new(Session {
                grant,
                is_saved: true,
            }),
            vault: None,
            stop: Arc::default(),
            seen: Mutex::default(),
        }
    }

    /// Saves renewed tokens in `vault`, and gives up a call when `stop` is set.
    pub fn kept_in(self, vault: Vault, stop: Arc<AtomicBool>) -> Self {
        Self {
            vault: Some(vault),
            stop,
            ..self
        }
    }

    pub fn app(&self) -> &App {
        &self.app
    }

    pub fn grant(&self) -> Grant {
        self.session.lock().grant.clone()
    }

    pub fn seen(&self) -> Seen {
        *self.seen.lock()
    }

    pub fn get(&self, path: &str) -> Result<Value> {
        self.call(&Method::GET, path, None)
    }

    pub fn post(&self, path: &str, body: &Value) -> Result<Value> {
        self.call(&Method::POST, path, Some(body))
    }

    fn call(&self, method: &Method, path: &str, body: Option<&Value>) -> Result<Value> {
        let grant = self.usable_grant(None)?;
        let mut reply = self.send(&grant, method, path, body)?;
        if reply.status == 401 {
            reply = self.send(&self.usable_grant(Some(&grant))?, method, path, body)?;
        }
        let Some(body) = reply.body.take() else {
            return Err(match reply.status {
                413 | 500.. => Refusal::read(reply.status, &Value::Null).into(),
                _ => reply.foreign(),
            });
        };
        let mut seen = self.seen.lock();
        *seen = Seen {
            date: reply.date.or(seen.date),
            usage: reply.usage.or(seen.usage),
            allowance: reply.allowance.or(seen.allowance),
        };
        match reply.status {
            200..300 => Ok(body),
            401 => Err(Error::SignedOut(Refusal::read(401, &body).to_string())),
            status => Err(Refusal::read(status, &body).into()),
        }
    }

    fn send(
        &self,
        grant: &Grant,
        method: &Method,
        path: &str,
        body: Option<&Value>,
    ) -> Result<Reply> {
        let path = format!("{}{path}", self.root);
        let mut request = http::request(method.clone(), &grant.instance, &path)?
            .bearer_auth(&grant.secrets.access_token);
        if let Some(body) = body {
            request = request
                .header("Content-Type", "application/json")
                .header(ALLOW_DUPLICATES.0, ALLOW_DUPLICATES.1)
                .body(body.to_string());
        }
        http::send(request, &self.stop)
    }

    /// The session, renewed if it is still the `expired` one, and saved before it is used.
    fn usable_grant(&self, expired: Option<&Grant>) -> Result<Grant> {
        let mut session = self.session.lock();
        let current = &session.grant;
        if expired.is_some_and(|old| old.secrets.access_token == current.secrets.access_token) {
            let grant = self.app.renew(&current.secrets)?;
            // A refreshed sandbox keeps its address.
            if grant.secrets.org_id != current.secrets.org_id {
                return Err(Error::SignedOut(
                    "the address now leads to another org".into(),
                ));
            }
            *session = Session {
                grant,
                is_saved: false,
            };
        }
        if let (false, Some(vault)) = (session.is_saved, &self.vault) {
            vault.save(&session.grant.secrets)?;
            session.is_saved = true;
        }
        Ok(session.grant.clone())
    }

    /// Fails unless the org answers, at the cost of one call.
    pub fn ping(&self) -> Result<()> {
        self.get_each(&[Query::select("Id", "Order").first().path()])
            .map(drop)
    }

    /// Gets each path in one call. They must fit Composite's limits.
    pub fn get_each(&self, paths: &[String]) -> Result<Vec<Answer>> {
        let requests = paths.iter().enumerate().map(|(place, path)| {
            let url = format!("{}{path}", self.root);
            json!({"method": "GET", "url": url, "referenceId": reference(place)})
        });
        self.composite(requests.collect(), false)
    }

    /// Runs subrequests in order. Each must be named by [`reference`].
    pub fn composite(&self, requests: Vec<Value>, all_or_none: bool) -> Result<Vec<Answer>> {
        let count = requests.len();
        let mut body = json!({"allOrNone": all_or_none, "collateSubrequests": false});
        body["compositeRequest"] = requests.into();
        let response = self.post("/composite", &body)?;
        match refusal_of_whole(&response) {
            Some(refusal) => Err(refusal.into()),
            None => answers(response, count),
        }
    }

    /// Every row of each query, five queries to a call.
    pub fn query_each(&self, queries: &[Query]) -> Result<Vec<Result<Vec<Row>, Refusal>>> {
        let mut results = Vec::new();
        for batch in queries.chunks(MOST_QUERIES) {
            for answer in self.get_each(&batch.iter().map(Query::path).collect::<Vec<_>>())? {
                results.push(match answer {
                    Ok(body) => Ok(self.all_rows(Page::read(body)?)?),
                    Err(refusal) => Err(refusal),
                });
            }
        }
        Ok(results)
    }

    fn all_rows(&self, mut page: Page) -> Result<Vec<Row>> {
        let mut rows = std::mem::take(&mut page.rows);
        while let Some(path) = page
            .next
            .as_ref()
            .filter(|_| (rows.len() as u64) < page.total)
        {
            page = Page::read(self.get(path)?)?;
            rows.append(&mut page.rows);
        }
        Ok(rows)
    }
}

/// The name of the subrequest in this place.
pub(crate) fn reference(place: usize) -> String {
    format!("r{place}")
}

/// An error that names no subrequest concerns them all.
pub(crate) fn refusal_of_whole(response: &Value) -> Option<Refusal> {
    let mut parts = response["compositeResponse"].as_array()?.iter();
    let nameless = parts.find(|part| part["referenceId"].is_null())?;
    let status = nameless["httpStatusCode"].as_u64()?.try_into().ok()?;
    (status >= 300).then(|| Refusal::read(status, &nameless["body"]))
}

/// The `count` answers in a Composite or Graph response, in the order of their subrequests.
pub(crate) fn answers(mut response: Value, count: usize) -> Result<Vec<Answer>> {
    let parts = response
        .get_mut("compositeResponse")
        .and_then(Value::as_array_mut);
    let mut answers: Vec<Option<Answer>> = vec![None; count];
    for part in parts.into_iter().flatten() {
        let place = part["referenceId"]
            .as_str()
            .and_then(|name| name.strip_prefix('r')?.parse().ok());
        let slot = place.and_then(|place: usize| answers.get_mut(place));
        let status = part["httpStatusCode"]
            .as_u64()
            .and_then(|status| status.try_into().ok());
        let (slot, status): (_, u16) = slot.zip(status).ok_or_else(Error::unreadable)?;
        let body = part["body"].take();
        *slot = Some(if status < 300 {
            Ok(body)
        } else {
            Err(Refusal::read(status, &body))
        });
    }
    answers
        .into_iter()
        .collect::<Option<_>>()
        .ok_or_else(Error::unreadable)
}
