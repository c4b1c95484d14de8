//! Writing queries, and reading their pages.

use jiff::Timestamp;
use serde_json::{Map, Value};

use crate::{Error, Result};

/// The most rows that one query asks for.
pub(crate) const PAGE_ROWS: usize = 2000;
/// Keeps a query that lists keys well under the limit on a URL.
pub(crate) const KEYS_PER_QUERY: usize = 200;

pub(crate) type Row = Map<String, Value>;

pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from("'");
    for letter in text.chars() {
        match letter {
            '\'' | '\\' => quoted.extend(['\\', letter]),
            _ if letter.is_control() => quoted += &format!("\\u{:04x}", u32::from(letter)),
            _ => quoted.push(letter),
        }
    }
    quoted + "'"
}

pub(crate) fn one_of(field: &str, values: &[impl AsRef<str>]) -> String {
    let values: Vec<_> = values.iter().map(|value| quote(value.as_ref())).collect();
    format!("{field} IN ({})", values.join(","))
}

pub(crate) fn time(at: Timestamp) -> String {
    format!("{at:.0}")
}

pub(crate) fn encode(text: &str) -> String {
    // A literal plus is escaped by now, and a path does not read one as a space.
    let encoded: String = url::form_urlencoded::byte_serialize(text.as_bytes()).collect();
    encoded.replace('+', "%20")
}

pub(crate) struct Query {
    text: String,
    has_condition: bool,
    with_deleted: bool,
}

impl Query {
    pub fn select(fields: &str, object: &str) -> Self {
        let text = format!("SELECT {fields} FROM {object}");
        Self {
            text,
            has_condition: false,
            with_deleted: false,
        }
    }

    /// Adds a condition, which must bracket any `OR` of its own.
    pub fn and(mut self, condition: impl Into<Option<String>>) -> Self {
        if let Some(condition) = condition.into() {
            let word = if self.has_condition { "AND" } else { "WHERE" };
            self.text += &format!(" {word} {condition}");
            self.has_condition = true;
        }
        self
    }

    /// The first page in this order.
    pub fn page_by(mut self, order: &str) -> Self {
        self.text += &format!(" ORDER BY {order} LIMIT {PAGE_ROWS}");
        self
    }

    pub fn first(mut self) -> Self {
        self.text += " LIMIT 1";
        self
    }

    pub fn with_deleted(self, with_deleted: bool) -> Self {
        Self {
            with_deleted,
            ..self
        }
    }

    pub fn path(&self) -> String {
        let resource = if self.with_deleted {
            "queryAll"
        } else {
            "query"
        };
        format!("/{resource}?q={}", encode(&self.text))
    }
}

pub(crate) struct Page {
    pub rows: Vec<Row>,
    /// How many rows match, on this page and after it.
    pub total: u64,
    /// The path of the rest, when the org sent fewer rows than match.
    pub next: Option<String>,
}

impl Page {
    pub fn read(mut body: Value) -> Result<Self> {
        let total = body["totalSize"].as_u64().ok_or_else(Error::unreadable)?;
        let next = match (body["done"].as_bool(), body["nextRecordsUrl"].as_str()) {
            (Some(true), _) => None,
            (Some(false), Some(url)) => url
                .rsplit('/')
                .next()
                .map(|at| format!("/query/{}", encode(at))),
            _ => return Err(Error::unreadable()),
        };
        let Value::Array(records) = body["records"].take() else {
            return Err(Error::unreadable());
        };
        let rows = records.into_iter().map(|record| match record {
            Value::Object(row) if id(&row).is_some() => Ok(row),
            _ => Err(Error::unreadable()),
        });
        let rows: Vec<_> = rows.collect::<Result<_>>()?;
        if rows.is_empty() && next.is_some() {
            return Err(Error::Busy("a query gave an empty page".into()));
        }
        Ok(Self { rows, total, next })
    }

    /// Whether a query made with [`Query::page_by`] has nothing after this page.
    pub fn is_last(&self) -> bool {
        self.next.is_none() && self.total < PAGE_ROWS as u64
    }
}

pub(crate) fn text<'a>(row: &'a Row, field: &str) -> Option<&'a str> {
    row.get(field)?.as_str().filter(|text| !text.is_empty())
}

pub(crate) fn id(row: &Row) -> Option<&str> {
    text(row, "Id").filter(|id| is_id(id))
}

pub(crate) fn is_id(text: &str) -> bool {
    matches!(text.len(), 15 | 18) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
