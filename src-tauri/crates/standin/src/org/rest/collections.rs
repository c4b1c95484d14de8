//! Up to 200 records in a call: `/composite/sobjects`.

use serde_json::{Value as Json, json};

use super::sobjects::saved;
use super::{Api, Call, Reply, array, only_keys, text};
use crate::org::data::input::parse_id;
use crate::org::data::schema::{Field, ID, Object};
use crate::org::data::txn::Changes;
use crate::org::data::value::Value;
use crate::org::error::{OrgError, Result, at_most, refuse_if};

const MOST_ROWS: usize = 200;
const MOST_RETRIEVED: usize = 2000;
/// Runs of rows of one object.
const MOST_CHUNKS: usize = 10;

impl<'a> Api<'a> {
    pub(super) fn collection(&mut self, call: &Call, rest: &[&str]) -> Result<Reply> {
        match (call.method.as_str(), rest) {
            ("POST", []) => self.write_rows(call, Self::create_row),
            ("PATCH", []) => self.write_rows(call, Self::update_row),
            ("PATCH", [object, field]) => {
                let object = self.object_in_url(object)?;
                self.upsert_rows(call, object, self.key_field(object, field)?)
            }
            ("DELETE", []) => {
                let ids: Vec<Json> = call.param("ids")?.split(',').map(Json::from).collect();
                self.each_row(
                    &ids,
                    call.params.get("allOrNone") == Some("true"),
                    Self::delete_row,
                )
            }
            ("GET" | "POST", [object]) => self.retrieve(call, self.object_in_url(object)?),
            _ => Err(call.not_allowed()),
        }
    }

    fn write_rows(
        &mut self,
        call: &Call,
        write: impl Fn(&mut Self, &'a Object, &Json) -> Result<Json>,
    ) -> Result<Reply> {
        only_keys(&call.body, &["allOrNone", "records"])?;
        let rows = array(&call.body, "records")?;
        let chunks = rows.chunk_by(|a, b| a["attributes"]["type"] == b["attributes"]["type"]);
        at_most(MOST_CHUNKS, chunks.count(), "runs of one object")?;
        self.each_row(rows, call.body["allOrNone"] == true, |api, row| {
            let object = api.txn.object(text(&row["attributes"], "type")?)?;
            write(api, object, row)
        })
    }

    fn each_row(
        &mut self,
        rows: &[Json],
        all_or_none: bool,
        write: impl Fn(&mut Self, &Json) -> Result<Json>,
    ) -> Result<Reply> {
        let message = "record limit reached. cannot submit more than 200 records into this call";
        refuse_if(rows.len() > MOST_ROWS, "EXCEEDED_ID_LIMIT", message)?;
        let start = self.txn.db.savepoint();
        let results: Vec<_> = rows.iter().map(|row| write(self, row)).collect();
        let errors = || results.iter().filter_map(|result| result.as_ref().err());
        if let Some(error) = errors().find(|error| error.unreadable) {
            self.txn.roll_back(start);
            return Err(error.clone());
        }
        let rows_failed = errors().next().is_some();
        let undone = rows_failed && all_or_none;
        if undone {
            self.txn.roll_back(start);
        }
        let results = results.into_iter().map(|result| match result {
            Ok(_) if undone => failure(&OrgError::new(
                "ALL_OR_NONE_OPERATION_ROLLED_BACK",
                "Record rolled back because not all records were valid and the request was using AllOrNone header",
            )),
            Ok(saved) => saved,
            Err(error) => failure(&error),
        });
        Ok(Reply {
            rows_failed,
            ..Reply::ok(results.collect())
        })
    }

    fn create_row(&mut self, object: &'a Object, row: &Json) -> Result<Json> {
        Ok(saved(
            self.txn.create(object, self.txn.changes(object, row)?)?,
            None,
        ))
    }

    fn update_row(&mut self, object: &'a Object, row: &Json) -> Result<Json> {
        let mut changes = self.txn.changes(object, row)?;
        let id = take_key(&mut changes, &object.fields[ID])?
            .id()
            .ok_or_else(OrgError::not_found)?;
        let old = self.txn.load(object, id).map_err(as_row_error)?;
        Ok(saved(self.txn.update(&old, changes)?, None))
    }

    fn upsert_rows(&mut self, call: &Call, object: &'a Object, field: &'a Field) -> Result<Reply> {
        let keys: Vec<Value> = (array(&call.body, "records")?.iter().take(MOST_ROWS))
            .filter_map(|row| {
                row.as_object()?
                    .iter()
                    .find(|(n, _)| n.eq_ignore_ascii_case(&field.name))
            })
            .filter_map(|(_, key)| Some(self.txn.value(field, key).ok()?.folded()))
            .collect();
        self.write_rows(call, |api, named, row| {
            if named.place != object.place {
                let message = format!("Every record must be of type {}", object.name);
                return Err(OrgError::unreadable("INVALID_TYPE", message));
            }
            let mut changes = api.txn.changes(object, row)?;
            let key = take_key(&mut changes, field)?;
            let folded = key.folded();
            let repeated = keys.iter().filter(|other| **other == folded).count() > 1;
            let message = format!("Duplicate external id specified: {}", key.text());
            refuse_if(repeated, "DUPLICATE_VALUE", &message)?;
            let (id, created) = api
                .txn
                .upsert(object, (field, key), changes)
                .map_err(as_row_error)?;
            Ok(saved(id, Some(created)))
        })
    }

    fn delete_row(&mut self, id: &Json) -> Result<Json> {
        let id = parse_id(id.as_str().unwrap_or_default())?;
        let object = self
            .txn
            .schema
            .objects
            .iter()
            .find(|object| id.has_prefix(object.prefix));
        let record = object
            .ok_or_else(OrgError::not_found)
            .and_then(|o| self.txn.load(o, id));
        self.txn.delete(record.map_err(as_row_error)?, false)?;
        Ok(saved(id, None))
    }

    fn retrieve(&self, call: &Call, object: &'a Object) -> Result<Reply> {
        let list = |name| -> Result<Vec<&str>> {
            match call.method.as_str() {
                "GET" => Ok(call.param(name)?.split(',').collect()),
                _ => Ok(array(&call.body, name)?
                    .iter()
                    .filter_map(Json::as_str)
                    .collect()),
            }
        };
        let (ids, shape) = (list("ids")?, self.txn.shape(object, Some(list("fields")?))?);
        at_most(MOST_RETRIEVED, ids.len(), "ids")?;
        let records = ids.into_iter().map(|id| {
            let record = self.txn.load(object, parse_id(id)?);
            Ok(record.map_or(Json::Null, |record| {
                self.txn.render(&shape, &record.row, call.version)
            }))
        });
        records.collect::<Result<_>>().map(Reply::ok)
    }
}

fn take_key(changes: &mut Changes, field: &Field) -> Result<Value> {
    let at = changes
        .iter()
        .position(|(f, value)| f.place == field.place && !value.is_null());
    let missing = || OrgError::new("MISSING_ARGUMENT", format!("{} not specified", field.name));
    Ok(changes.remove(at.ok_or_else(missing)?).1)
}

/// A row has no URL, so an unknown Id is not `NOT_FOUND`.
fn as_row_error(error: OrgError) -> OrgError {
    match error.code {
        "NOT_FOUND" => OrgError::new("INVALID_CROSS_REFERENCE_KEY", "invalid cross reference id"),
        _ => error,
    }
}

fn failure(error: &OrgError) -> Json {
    json!({"success": false, "errors": error.to_row_errors()})
}
