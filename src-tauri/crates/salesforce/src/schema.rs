//! What the org says of its objects, as this user may see them.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tillwright_store::object;

use crate::rest::Api;
use crate::rest::soql::{self, Query};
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
    /// Those that this user may give a record.
    pub record_types: Vec<RecordType>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct RecordType {
    pub id: String,
    pub name: String,
    pub is_default: bool,
    /// Whether an account of this type is a person account.
    pub is_person: bool,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Field {
    pub name: String,
    pub label: String,
    pub kind: String,
    pub length: usize,
    /// Of a number: all its digits, and those after the point.
    pub precision: u32,
    pub scale: u32,
    pub nillable: bool,
    pub createable: bool,
    pub updateable: bool,
    pub unique: bool,
    /// The object that a reference points at, and the name by which to nest its key.
    pub target: Option<String>,
    pub relationship: Option<String>,
    /// A picklist's active values, and whether it takes no others.
    pub choices: Vec<Choice>,
    pub is_restricted: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub value: String,
    pub label: String,
    pub is_default: bool,
    /// Of a dependent picklist: a bit for each value of the controlling one, in Base64.
    pub valid_for: Option<String>,
    /// Its place among all of the picklist's values, which those bits go by.
    pub place: usize,
}

impl Described {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.get(&name.to_ascii_lowercase())
    }

    /// The one of this name, or with none the user's default.
    pub fn record_type(&self, name: Option<&str>) -> Result<Option<&RecordType>, String> {
        let mut kinds = self.record_types.iter();
        let Some(name) = name else {
            return Ok(kinds.find(|kind| kind.is_default));
        };
        let found = kinds.find(|kind| spelt_alike(&kind.name, name)).map(Some);
        found.ok_or_else(|| {
            format!(
                "{} has no record type {name} that this user may choose.",
                self.name
            )
        })
    }

    fn read(body: &Value) -> Option<Self> {
        let kinds = body["recordTypeInfos"].as_array().into_iter().flatten();
        let kinds = kinds.filter(|kind| kind["available"] == true && kind["master"] != true);
        let record_types = kinds.filter_map(|kind| {
            Some(RecordType {
                id: kind["recordTypeId"].as_str()?.into(),
                name: kind["developerName"].as_str()?.into(),
                is_default: kind["defaultRecordTypeMapping"] == true,
                is_person: false,
            })
        });
        let fields = body["fields"].as_array()?.iter().filter_map(Field::read);
        Some(Self {
            name: body["name"].as_str()?.into(),
            label: body["label"].as_str().unwrap_or_default().into(),
            createable: body["createable"] == true,
            updateable: body["updateable"] == true,
            record_types: record_types.collect(),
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
        let active = (values.enumerate()).filter(|(_, value)| value["active"] == true);
        let choices = active.filter_map(|(place, value)| {
            Some(Choice {
                value: value["value"].as_str()?.into(),
                label: value["label"].as_str().unwrap_or_default().into(),
                is_default: value["defaultValue"] == true,
                valid_for: value["validFor"].as_str().map(str::to_owned),
                place,
            })
        });
        let kind = field["type"].as_str()?;
        Some(Self {
            name: field["name"].as_str()?.into(),
            label: field["label"].as_str().unwrap_or_default().into(),
            kind: kind.into(),
            length: number("length").try_into().ok()?,
            precision: number("precision").max(number("digits")).try_into().ok()?,
            scale: number("scale").try_into().ok()?,
            nillable: field["nillable"] == true,
            createable: field["createable"] == true,
            updateable: field["updateable"] == true,
            unique: field["unique"] == true,
            target: field["referenceTo"][0].as_str().map(str::to_owned),
            relationship: field["relationshipName"].as_str().map(str::to_owned),
            choices: choices.collect(),
            is_restricted: kind == "picklist" && field["restrictedPicklist"] == true,
        })
    }

    pub fn points_at(&self, object: &str) -> bool {
        (self.target.as_ref()).is_some_and(|target| target.eq_ignore_ascii_case(object))
    }

    /// The picklist value that `text` is, or else is the label of, whatever its case and spacing.
    pub fn choice(&self, text: &str) -> Option<&Choice> {
        let find = |part: fn(&Choice) -> &str| {
            (self.choices.iter()).find(|choice| spelt_alike(part(choice), text))
        };
        let exact = self.choices.iter().find(|choice| choice.value == text);
        exact
            .or_else(|| find(|it| &it.value))
            .or_else(|| find(|it| &it.label))
    }

    /// Whether the digits before the point have room. A description may not say.
    pub fn holds(&self, number: Decimal) -> bool {
        let digits = number
            .abs()
            .trunc()
            .to_u128()
            .and_then(u128::checked_ilog10);
        self.precision == 0
            || digits.is_none_or(|log| log < self.precision.saturating_sub(self.scale))
    }

    pub fn is_number(&self) -> bool {
        matches!(
            &*self.kind,
            "currency" | "double" | "percent" | "int" | "long"
        )
    }
}

/// As `in_transit` and `In Transit` are.
pub(crate) fn spelt_alike(one: &str, other: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        let kept = text.chars().filter(|letter| !" _-.".contains(*letter));
        kept.flat_map(char::to_lowercase)
    }
    letters(one).eq(letters(other))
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
    if let Some(Some(accounts)) = schema.get_mut(object::ACCOUNT) {
        mark_person_types(api, accounts)?;
    }
    Ok(schema)
}

/// A description does not say which they are.
fn mark_person_types(api: &Api, accounts: &mut Described) -> Result<()> {
    if accounts.field("IsPersonAccount").is_none() {
        return Ok(());
    }
    let query = Query::select("Id", "RecordType").and("IsPersonType = true".to_owned());
    for rows in api.query_each(&[query])? {
        let rows = match rows {
            Err(refusal) if refusal.will_pass() => return Err(refusal.into()),
            rows => rows.unwrap_or_default(),
        };
        for kind in &mut accounts.record_types {
            kind.is_person = rows.iter().any(|row| soql::id(row) == Some(&kind.id));
        }
    }
    Ok(())
}
