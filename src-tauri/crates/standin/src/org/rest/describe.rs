//! What the signed-in user may see of the schema.

use serde_json::{Value as Json, json};

use super::{Api, Call, Reply};
use crate::org::data::addresses;
use crate::org::data::schema::{Field, Flag, Kind, Object, Permission, STAMP};
use crate::org::error::Result;

impl Api<'_> {
    pub(super) fn describe_all(&self, call: &Call) -> Reply {
        let objects = self
            .txn
            .schema
            .objects
            .iter()
            .filter(|o| self.txn.sees(o.permission));
        let objects: Json = objects.map(|object| summary(call, object)).collect();
        Reply::ok(json!({"encoding": "UTF-8", "maxBatchSize": 200, "sobjects": objects}))
    }

    pub(super) fn describe(&self, call: &Call, object: &Object) -> Result<Reply> {
        if call.date_header("If-Modified-Since")? > Some(self.txn.schema.changed_at) {
            return Ok(Reply::new(304, Json::Null));
        }
        let fields = object
            .fields
            .iter()
            .filter(|field| self.txn.sees(field.permission));
        let mut description = summary(call, object);
        description["fields"] = fields
            .map(|field| self.describe_field(object, field))
            .collect();
        let kinds = self
            .txn
            .schema
            .object("RecordType")
            .map(|kinds| self.txn.all(kinds));
        let kinds = kinds.into_iter().flatten();
        description["recordTypeInfos"] = kinds
            .filter(|kind| kind.get("SobjectType").text() == object.name)
            .map(|kind| {
                json!({
                    "name": kind.get("Name").text(),
                    "developerName": kind.get("DeveloperName").text(),
                    "recordTypeId": kind.id.to_string(),
                    "active": true,
                    "available": true,
                    "master": false,
                    "defaultRecordTypeMapping": object.default_record_type == Some(kind.id),
                })
            })
            .collect();
        Ok(Reply::ok(description))
    }

    fn describe_field(&self, object: &Object, field: &Field) -> Json {
        let editable = object.permission == Permission::Edit;
        let (precision, scale) = match field.kind {
            Kind::Number {
                precision, scale, ..
            } => (precision, scale),
            _ => (0, 0),
        };
        let values = if let Kind::Picklist(values) | Kind::MultiPicklist(values) = &field.kind {
            &values[..]
        } else {
            &[]
        };
        let defaulted = field.place <= STAMP || field.kind == Kind::Checkbox;
        json!({
            "name": field.name,
            "label": label(&field.name),
            "type": field.type_name(),
            "length": field.length(),
            "precision": precision,
            "scale": scale,
            "custom": field.name.ends_with("__c"),
            "nillable": !defaulted && !field.is(Flag::Required),
            "defaultedOnCreate": defaulted,
            "createable": editable && field.is_createable(),
            "updateable": editable && field.is_updateable(),
            "calculated": field.is(Flag::Calculated),
            "filterable": field.is_filterable(),
            "sortable": field.is_filterable(),
            "externalId": field.is(Flag::External),
            "idLookup": field.identifies(),
            "unique": field.is(Flag::Unique),
            "caseSensitive": false,
            "cascadeDelete": field.is(Flag::Cascade),
            "relationshipName": field.relationship(),
            "referenceTo": Json::from_iter(self.txn.schema.target(field).map(|t| t.name.as_str())),
            "restrictedPicklist": !values.is_empty() && self.txn.settings.restricted_picklists,
            "picklistValues": addresses::picklist_values(&field.name).unwrap_or_else(|| {
                let entry = |value| json!({"value": value, "label": value, "active": true, "defaultValue": false});
                values.iter().map(entry).collect()
            }),
        })
    }
}

fn summary(call: &Call, object: &Object) -> Json {
    let editable = object.permission == Permission::Edit;
    let url = format!(
        "/services/data/v{}.0/sobjects/{}",
        call.version, object.name
    );
    json!({
        "name": object.name,
        "label": label(&object.name),
        "keyPrefix": String::from_utf8_lossy(&object.prefix),
        "custom": object.is_custom(),
        "createable": editable,
        "updateable": editable,
        "deletable": editable && object.deletable,
        "queryable": true,
        "retrieveable": true,
        "replicateable": true,
        "urls": {"describe": format!("{url}/describe"), "sobject": url},
    })
}

fn label(name: &str) -> String {
    name.trim_start_matches("s_c__")
        .trim_end_matches("__c")
        .replace('_', " ")
}
