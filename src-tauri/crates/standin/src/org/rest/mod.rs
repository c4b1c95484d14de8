//! The REST API under `/services/data/`.

mod collections;
mod composite;
mod describe;
mod email;
mod query;
mod replication;
mod sobjects;

use std::fs::File;
use std::ops::RangeInclusive;

use percent_encoding::percent_decode_str;
use serde_json::{Value as Json, json};

pub use self::email::Email;
use super::clock::{self, Seconds};
use super::data::schema::Object;
use super::data::txn::Txn;
use super::error::{OrgError, Result};
use super::http::{Headers, Params, Request, Response, split_target};

const VERSIONS: RangeInclusive<u32> = 31..=68;

/// What the API keeps between calls, besides records.
#[derive(Default)]
pub struct Desk {
    pub queries: Vec<String>,
    pub emails: Vec<Email>,
    query_log: Option<File>,
    cursors: query::Cursors,
}

impl Desk {
    pub fn new(query_log: Option<File>) -> Self {
        Self {
            query_log,
            ..Self::default()
        }
    }
}

/// The API while it serves one request of a signed-in user.
pub struct Api<'a> {
    pub txn: Txn<'a>,
    pub desk: &'a mut Desk,
    pub token: &'a str,
    pub short_pages: bool,
    pub calls_used: usize,
}

/// A request, or one subrequest of a Composite or a Graph.
pub struct Call {
    method: String,
    version: u32,
    /// The decoded segments after the version.
    path: Vec<String>,
    params: Params,
    headers: Headers,
    body: Json,
}

impl Call {
    pub fn from_request(request: &Request) -> Result<Self> {
        let mut body = Json::Null;
        if !request.body.is_empty() {
            let media = request.headers.get("Content-Type").unwrap_or_default();
            if !media.starts_with("application/json")
                || request.headers.get("Content-Encoding").is_some()
            {
                let message = "The stand-in reads only uncompressed application/json";
                return Err(OrgError::new("UNSUPPORTED_MEDIA_TYPE", message).status(415));
            }
            body = serde_json::from_slice(&request.body)
                .map_err(|error| OrgError::bad_json(error.to_string()))?;
        }
        Self::new(
            &request.method,
            &request.target,
            request.headers.clone(),
            body,
        )
    }

    fn new(method: &str, target: &str, headers: Headers, body: Json) -> Result<Self> {
        let (path, params) = split_target(target);
        let path = path
            .strip_prefix("/services/data/v")
            .ok_or_else(OrgError::not_found)?;
        let mut segments = path.trim_end_matches('/').split('/');
        let version = segments
            .next()
            .and_then(|text| text.strip_suffix(".0")?.parse().ok());
        let version = match version {
            Some(version) if VERSIONS.contains(&version) => version,
            Some(version) if version < *VERSIONS.start() => {
                return Err(OrgError::new("GONE", "This API version is retired").status(410));
            }
            _ => return Err(OrgError::not_found()),
        };
        let path = segments
            .map(|s| percent_decode_str(s).decode_utf8_lossy().into_owned())
            .collect();
        Ok(Self {
            method: method.to_owned(),
            version,
            path,
            params,
            headers,
            body,
        })
    }

    pub fn allows_duplicates(&self) -> bool {
        let header = self.headers.get("Sforce-Duplicate-Rule-Header");
        header.is_some_and(|header| header.contains("allowSave=true"))
    }

    fn segments(&self) -> Vec<&str> {
        self.path.iter().map(String::as_str).collect()
    }

    fn param(&self, name: &str) -> Result<&str> {
        let missing = || OrgError::new("MISSING_ARGUMENT", format!("{name} is required"));
        self.params.get(name).ok_or_else(missing)
    }

    fn date_header(&self, name: &str) -> Result<Option<Seconds>> {
        let invalid = || OrgError::new("INVALID_HEADER_TYPE", format!("{name} is no HTTP date"));
        self.headers
            .get(name)
            .map(|text| clock::parse_http(text).ok_or_else(invalid))
            .transpose()
    }

    fn not_allowed(&self) -> OrgError {
        OrgError::new(
            "METHOD_NOT_ALLOWED",
            format!("HTTP Method '{}' not allowed", self.method),
        )
        .status(405)
    }
}

pub struct Reply {
    status: u16,
    /// Null for no body.
    body: Json,
    location: Option<String>,
    /// A Collections call says 200 even when its rows fail.
    rows_failed: bool,
}

impl Reply {
    fn new(status: u16, body: Json) -> Self {
        Self {
            status,
            body,
            location: None,
            rows_failed: false,
        }
    }

    fn ok(body: Json) -> Self {
        Self::new(200, body)
    }

    fn failed(&self) -> bool {
        self.rows_failed || self.status == 300 || self.status >= 400
    }
}

impl From<OrgError> for Reply {
    fn from(error: OrgError) -> Self {
        Self::new(error.status, error.to_body())
    }
}

impl From<Reply> for Response {
    fn from(reply: Reply) -> Self {
        let response = match reply.body {
            Json::Null => Self::empty(reply.status),
            body => Self::json(reply.status, &body),
        };
        reply
            .location
            .into_iter()
            .fold(response, |response, url| response.with("Location", url))
    }
}

impl<'a> Api<'a> {
    pub fn route(&mut self, call: &Call) -> Result<Reply> {
        match (call.method.as_str(), call.segments().as_slice()) {
            ("GET", ["limits"]) => Ok(self.limits()),
            ("GET", ["query"]) => self.query(call, false),
            ("GET", ["queryAll"]) => self.query(call, true),
            ("GET", ["query" | "queryAll", locator]) => self.query_more(call, locator),
            ("GET", ["sobjects"]) => Ok(self.describe_all(call)),
            (_, ["sobjects", name, rest @ ..]) => {
                self.sobject(call, self.object_in_url(name)?, rest)
            }
            ("POST", ["composite"]) => self.unless_broken(call, Self::composite),
            ("POST", ["composite", "graph"]) => self.unless_broken(call, Self::graphs),
            (_, ["composite", "sobjects", rest @ ..]) => self.collection(call, rest),
            ("POST", ["actions", "standard", "emailSimple"]) => self.send_emails(call),
            (_, ["limits" | "query" | "queryAll" | "sobjects" | "composite"]) => {
                Err(call.not_allowed())
            }
            _ => Err(OrgError::not_found()),
        }
    }

    fn object_in_url(&self, name: &str) -> Result<&'a Object> {
        self.txn.object(name).map_err(|_| OrgError::not_found())
    }

    fn limits(&self) -> Reply {
        let most = self.txn.settings.allowance;
        let remaining = most.saturating_sub(self.calls_used);
        Reply::ok(json!({"DailyApiRequests": {"Max": most, "Remaining": remaining}}))
    }
}

pub fn versions() -> Json {
    let versions = VERSIONS.map(|version| {
        // Three releases a year; 29.0 was Winter '14.
        let (year, season) = (14 + (version - 29) / 3, (version - 29) % 3);
        let season = ["Winter", "Spring", "Summer"][season as usize];
        json!({
            "label": format!("{season} '{year}"),
            "url": format!("/services/data/v{version}.0"),
            "version": format!("{version}.0"),
        })
    });
    versions.collect()
}

/// Whether a request sets out to change anything. A Composite of queries does not.
pub fn writes(request: &Request) -> bool {
    if !request.target.trim_end_matches('/').ends_with("/composite") {
        return request.method != "GET";
    }
    let body: Json = serde_json::from_slice(&request.body).unwrap_or_default();
    array(&body, "compositeRequest").is_ok_and(|parts| parts.iter().any(|p| p["method"] != "GET"))
}

fn array<'j>(body: &'j Json, name: &str) -> Result<&'j [Json]> {
    let items = body[name].as_array().map(Vec::as_slice);
    items.ok_or_else(|| OrgError::bad_json(format!("{name} must be an array")))
}

fn text<'j>(body: &'j Json, name: &str) -> Result<&'j str> {
    body[name]
        .as_str()
        .ok_or_else(|| OrgError::bad_json(format!("{name} must be a string")))
}

/// Refuses a key that the resource does not know, as a misspelt `allOrNone` would be.
fn only_keys(body: &Json, known: &[&str]) -> Result<()> {
    let mut keys = body.as_object().into_iter().flat_map(|body| body.keys());
    match keys.find(|key| !known.contains(&key.as_str())) {
        Some(key) => Err(OrgError::bad_json(format!("Unrecognized field \"{key}\""))),
        None => Ok(()),
    }
}
