//! `query` and `queryAll`, page by page.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::{Value as Json, json};

use super::{Api, Call, Reply};
use crate::org::clock::{DAY, Seconds};
use crate::org::data::id::Id;
use crate::org::data::render::Shape;
use crate::org::error::{OrgError, Result};
use crate::org::soql;

const CURSOR_LIFETIME: Seconds = 2 * DAY;
const LOCATOR_PREFIX: [u8; 3] = *b"0r8";

#[derive(Default)]
pub struct Cursors {
    open: BTreeMap<Id, Cursor>,
    issued: usize,
}

/// It fixes which rows a query returns; each page shows their values as they are by then.
struct Cursor {
    shape: Shape,
    ids: Vec<Id>,
    batch_size: usize,
    token: String,
    opened_at: Seconds,
}

impl Api<'_> {
    pub(super) fn query(&mut self, call: &Call, with_bin: bool) -> Result<Reply> {
        let text = call.params.get("q").unwrap_or_default();
        self.log_query(text)?;
        if (self.txn.settings.slow_object.as_ref()).is_some_and(|name| text.contains(name)) {
            let message = "Your query request was running for too long.";
            return Err(OrgError::new("QUERY_TIMEOUT", message));
        }
        let soql::Selection { shape, ids } = soql::run(&self.txn, text, with_bin)?;
        let Some(shape) = shape else {
            return Ok(Reply::ok(
                json!({"totalSize": ids.len(), "done": true, "records": []}),
            ));
        };
        let options = call.headers.get("Sforce-Query-Options");
        let asked = options.and_then(|text| text.strip_prefix("batchSize=")?.parse().ok());
        let batch_size = asked.unwrap_or(2000_usize).clamp(200, 2000);
        let (token, now) = (self.token.to_owned(), self.txn.now);
        let cursor = Cursor {
            shape,
            ids,
            batch_size,
            token,
            opened_at: now,
        };
        let locator = Id::new(LOCATOR_PREFIX, self.desk.cursors.issued);
        let page = self.page(call, &cursor, locator, 0);
        if page["done"] == false {
            let cursors = &mut self.desk.cursors;
            cursors
                .open
                .retain(|_, cursor| now - cursor.opened_at < CURSOR_LIFETIME);
            cursors.open.insert(locator, cursor);
            cursors.issued += 1;
        }
        Ok(Reply::ok(page))
    }

    pub(super) fn query_more(&self, call: &Call, locator: &str) -> Result<Reply> {
        let page = locator.split_once('-').and_then(|(locator, offset)| {
            let (locator, offset) = (Id::parse(locator)?, offset.parse().ok()?);
            let cursor = self.desk.cursors.open.get(&locator)?;
            let usable = offset < cursor.ids.len()
                && self.txn.now - cursor.opened_at < CURSOR_LIFETIME
                && (cursor.token == self.token || !self.txn.settings.locators_die_with_session);
            usable.then(|| self.page(call, cursor, locator, offset))
        });
        page.map(Reply::ok)
            .ok_or_else(|| OrgError::new("INVALID_QUERY_LOCATOR", "invalid query locator"))
    }

    fn page(&self, call: &Call, cursor: &Cursor, locator: Id, offset: usize) -> Json {
        let rest = &cursor.ids[offset..];
        let mut length = rest
            .len()
            .min(cursor.batch_size)
            .min(self.txn.settings.longest_page.max(1));
        if self.short_pages {
            length = length.div_ceil(2);
        }
        let object = &self.txn.schema.objects[cursor.shape.object()];
        let rows = rest[..length]
            .iter()
            .filter_map(|id| self.txn.db.row(object, *id));
        let mut page = json!({"totalSize": cursor.ids.len(), "done": length == rest.len()});
        page["records"] = rows
            .map(|row| self.txn.render(&cursor.shape, row, call.version))
            .collect();
        if length < rest.len() {
            let (version, next) = (call.version, offset + length);
            page["nextRecordsUrl"] =
                format!("/services/data/v{version}.0/query/{locator}-{next}").into();
        }
        page
    }

    fn log_query(&mut self, text: &str) -> Result<()> {
        self.desk.queries.push(text.to_owned());
        let Some(log) = &mut self.desk.query_log else {
            return Ok(());
        };
        // In one write, so that orgs which share the file do not mix their lines.
        log.write_all(format!("{}\n", Json::from(text)).as_bytes())
            .map_err(|error| {
                OrgError::new(
                    "UNKNOWN_EXCEPTION",
                    format!("cannot write the query log: {error}"),
                )
                .status(500)
            })
    }
}
