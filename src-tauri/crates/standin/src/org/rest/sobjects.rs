//! One record at a time: `/sobjects/…`.

use serde_json::{Value as Json, json};

use super::{Api, Call, Reply};
use crate::org::data::db::Record;
use crate::org::data::id::Id;
use crate::org::data::input::parse_id;
use crate::org::data::render::record_url;
use crate::org::data::schema::{Field, ID, MODIFIED, Object};
use crate::org::data::value::Value;
use crate::org::error::{OrgError, Result, refuse_if};

/// Up to this version an upsert that updates answers 204.
const LAST_SILENT_UPSERT: u32 = 45;

impl<'a> Api<'a> {
    pub(super) fn sobject(
        &mut self,
        call: &Call,
        object: &'a Object,
        rest: &[&str],
    ) -> Result<Reply> {
        match (call.method.as_str(), rest) {
            ("GET", ["describe"]) => self.describe(call, object),
            ("GET", ["deleted"]) => self.deleted(call, object),
            ("GET", ["updated"]) => self.updated(call, object),
            ("POST", []) => {
                let id = self
                    .txn
                    .create(object, self.txn.changes(object, &call.body)?)?;
                Ok(saved_reply(
                    201,
                    saved(id, None),
                    record_url(call.version, object, id),
                ))
            }
            (_, [id]) => self.record(call, self.txn.load(object, parse_id(id)?)?),
            (_, [field, key]) => self.by_key(call, object, self.key_field(object, field)?, key),
            (_, []) => Err(call.not_allowed()),
            _ => Err(OrgError::not_found()),
        }
    }

    pub(super) fn key_field(&self, object: &'a Object, name: &str) -> Result<&'a Field> {
        self.txn
            .field(object, name)
            .ok()
            .filter(|field| field.identifies())
            .ok_or_else(|| {
                let message = format!(
                    "Provided external ID field does not exist or is not accessible: {name}"
                );
                OrgError::new("NOT_FOUND", message).status(404)
            })
    }

    fn record(&mut self, call: &Call, record: Record<'a>) -> Result<Reply> {
        match call.method.as_str() {
            "GET" => {
                let names = call
                    .params
                    .get("fields")
                    .map(|names| names.split(',').collect());
                let shape = self.txn.shape(record.object, names)?;
                return Ok(Reply::ok(self.txn.render(
                    &shape,
                    &record.row,
                    call.version,
                )));
            }
            "PATCH" => {
                let since = call.date_header("If-Unmodified-Since")?;
                if since.is_some() && record.row[MODIFIED].time() > since {
                    let message = "The record has been modified since the given time";
                    return Err(OrgError::new("PRECONDITION_FAILED", message).status(412));
                }
                self.txn
                    .update(&record, self.txn.changes(record.object, &call.body)?)?;
            }
            "DELETE" => self.txn.delete(record, false)?,
            _ => return Err(call.not_allowed()),
        }
        Ok(Reply::new(204, Json::Null))
    }

    fn by_key(
        &mut self,
        call: &Call,
        object: &'a Object,
        field: &'a Field,
        key: &str,
    ) -> Result<Reply> {
        let key = self.txn.value(field, &key.into())?;
        let mut found = self.txn.find(object, field, &key);
        if found.len() > 1 {
            let urls = found
                .iter()
                .map(|record| record_url(call.version, object, record.id));
            return Ok(Reply::new(300, urls.collect()));
        }
        let update_only = call.params.get("updateOnly") == Some("true");
        if call.method == "PATCH" && !key.is_null() && !(update_only && found.is_empty()) {
            return self.upsert(call, object, field, key);
        }
        self.record(call, found.pop().ok_or_else(OrgError::not_found)?)
    }

    fn upsert(
        &mut self,
        call: &Call,
        object: &'a Object,
        field: &'a Field,
        key: Value,
    ) -> Result<Reply> {
        let mut changes = self.txn.changes(object, &call.body)?;
        let repeats = changes
            .extract_if(.., |(f, _)| [ID, field.place].contains(&f.place))
            .count();
        let message = format!(
            "Neither Id nor {} may be specified in the sobject data",
            field.name
        );
        refuse_if(
            repeats > 0 && self.txn.settings.refuse_key_in_body,
            "INVALID_FIELD",
            &message,
        )?;
        let (id, created) = self.txn.upsert(object, (field, key), changes)?;
        if !created && call.version <= LAST_SILENT_UPSERT {
            return Ok(Reply::new(204, Json::Null));
        }
        let url = record_url(call.version, object, id);
        Ok(saved_reply(
            if created { 201 } else { 200 },
            saved(id, Some(created)),
            url,
        ))
    }
}

/// The result for a record that was written; only an upsert says whether it is new.
pub(super) fn saved(id: Id, created: Option<bool>) -> Json {
    let mut result = json!({"id": id.to_string(), "success": true, "errors": []});
    if let Some(created) = created {
        result["created"] = created.into();
    }
    result
}

fn saved_reply(status: u16, body: Json, url: String) -> Reply {
    Reply {
        location: Some(url),
        ..Reply::new(status, body)
    }
}
