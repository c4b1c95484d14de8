//! What the org says of its objects, as this user may see them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::rest::Api;
use crate::{Error, Result};

/// Fewer than Composite allows, since one description can run to a megabyte.
const DESCRIBED_PER_CALL: usize = 16;

/// By lower-case name in the org. `None` for an object that is missing or hidden.
pub(crate) type Schema = BTreeMap<String, Option<Described>>;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Described {
    pub name: String,
    pub label: String,
    pub createable: bool,
    pub updateable: bool,
    /// By lower-case name.
    pub fields: BTreeMap<String, Field>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Field {
    pub name: String,
    pub label: String,
    pub kind: String,
    pub length: usize,
    pub scale: u32,
    pub nillable: bool,
    pub createable: bool,
    pub updateable: bool,
    pub unique: bool,
    /// The object that a reference points at, and the name by which to nest its key.
    pub target: Option<String>,
    pub relationship: Option<String>,
    /// The only values that a restricted picklist takes.
    pub allowed: Option<Vec<String>>,
}

impl Described {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.get(&name.to_ascii_lowercase())
    }

    fn read(body: &Value) -> Option<Self> {
        let fields = body["fields"].as_array()?.iter().filter_map(Field::read);
        Some(Self {
            name: body["name"].as_str()?.into(),
            label: body["label"].as_str().unwrap_or_default().into(),
            createable: body["createable"] == true,
            updateable: body["updateable"] == true,
            fields: fields
                .map(|field| (field.name.to_ascii_lowercase(), field))
                .collect(),
        })
    }
}

impl Field {
    fn read(field: &Value) -> Option<Self> {
        let number = |name: &str| field[name].as_u64().unwrap_or_default();
        let values = field["picklistValues"].as_array().into_iter().flatten();
        let active = values.filter(|value| value["active"] == true);
        let kind = field["type"].as_str()?;
        Some(Self {
            name: field["name"].as_str()?.into(),
            label: field["label"].as_str().unwrap_or_default().into(),
            kind: kind.into(),
            length: number("length").try_into().ok()?,
            scale: number("scale").try_into().ok()?,
            nillable: field["nillable"] == true,
            createable: field["createable"] == true,
            updateable: field["updateable"] == true,
            unique: field["unique"] == true,
            target: field["referenceTo"][0].as_str().map(str::to_owned),
            relationship: field["relationshipName"].as_str().map(str::to_owned),
            allowed: (kind == "picklist" && field["restrictedPicklist"] == true).then(|| {
                active
                    .filter_map(|value| Some(value["value"].as_str()?.into()))
                    .collect()
            }),
        })
    }

    pub fn is_number(&self) -> bool {
        matches!(
            &*self.kind,
            "currency" | "double" | "percent" | "int" | "long"
        )
    }
}

pub(crate) fn describe(api: &Api, objects: &[String]) -> Result<Schema> {
    let mut schema = Schema::new();
    for batch in objects.chunks(DESCRIBED_PER_CALL) {
        let paths: Vec<_> = batch
            .iter()
            .map(|name| format!("/sobjects/{name}/describe"))
            .collect();
        for (name, answer) in batch.iter().zip(api.get_each(&paths)?) {
            let described = match answer {
                Ok(body) => Some(Described::read(&body).ok_or_else(Error::unreadable)?),
                Err(refusal) if refusal.will_pass() => return Err(refusal.into()),
                Err(_) => None,
            };
            schema.insert(name.to_ascii_lowercase(), described);
        }
    }
    Ok(schema)
}
