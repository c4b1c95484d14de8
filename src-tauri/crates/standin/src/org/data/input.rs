//! Reads a record's JSON into checked values.

use rust_decimal::Decimal;
use serde_json::Value as Json;

use super::db::is_live;
use super::id::Id;
use super::schema::{Field, Kind, Object};
use super::txn::{Changes, Txn, ambiguous, deleted};
use super::value::{Value, round};
use crate::org::clock;
use crate::org::error::{OrgError, Result};

impl<'a> Txn<'a> {
    pub fn changes(&self, object: &'a Object, body: &Json) -> Result<Changes<'a>> {
        let body = body
            .as_object()
            .ok_or_else(|| OrgError::bad_json("Expected a JSON object"))?;
        let mut changes = Changes::new();
        for (name, json) in body.iter().filter(|(name, _)| *name != "attributes") {
            let (field, value) = match self.field(object, name) {
                Ok(field) => (field, self.value(field, json)?),
                Err(unknown) => {
                    let (field, target) = self.relationship(object, name).ok_or(unknown)?;
                    (field, self.nested_parent(target, json)?.into())
                }
            };
            if changes.iter().any(|(seen, _)| seen.place == field.place) {
                let message = format!("{} is given more than once", field.name);
                return Err(OrgError::new("INVALID_FIELD", message).on(&field.name));
            }
            changes.push((field, value));
        }
        Ok(changes)
    }

    pub fn value(&self, field: &Field, json: &Json) -> Result<Value> {
        let text = match json {
            Json::Null => return Ok(field.blank()),
            Json::String(text) if self.settings.trim_text => text.trim().to_owned(),
            Json::String(text) => text.clone(),
            Json::Bool(_) | Json::Number(_) => json.to_string(),
            Json::Array(_) | Json::Object(_) => return Err(wrong_type(field, json)),
        };
        let parsed = match field.kind {
            Kind::Checkbox => text.parse().ok().map(Value::Bool),
            Kind::Date => clock::parse_date(&text).map(Value::Time),
            Kind::DateTime => clock::parse(&text).map(Value::Time),
            Kind::Address => None,
            Kind::Number {
                precision, scale, ..
            } => {
                let number = parse_number(&text).ok_or_else(|| wrong_type(field, json))?;
                return self.fit_number(field, number, precision, scale);
            }
            Kind::Id | Kind::Reference(_) if text.is_empty() => Some(Value::Null),
            Kind::Id => Some(parse_id(&text)?.into()),
            Kind::Reference(target) => {
                let id = self.parent(&self.schema.objects[target], &text);
                Some(id.map_err(|error| error.on(&field.name))?.into())
            }
            _ if text.is_empty() && self.settings.trim_text => Some(Value::Null),
            _ => Some(self.fit_text(field, &text)?),
        };
        parsed.ok_or_else(|| wrong_type(field, json))
    }

    fn fit_number(
        &self,
        field: &Field,
        number: Decimal,
        precision: u32,
        scale: u32,
    ) -> Result<Value> {
        let number = if self.settings.round_to_scale {
            round(number, scale)
        } else {
            number
        };
        if number.abs() >= Decimal::from(10_u64.pow(precision - scale)) {
            let message = format!("{}: value outside of valid range: {number}", field.name);
            return Err(OrgError::new("NUMBER_OUTSIDE_VALID_RANGE", message).on(&field.name));
        }
        Ok(number.into())
    }

    fn fit_text(&self, field: &Field, text: &str) -> Result<Value> {
        let refuse = |code, problem: &str| {
            Err(OrgError::new(code, format!("{}: {problem}", field.name)).on(&field.name))
        };
        if text.encode_utf16().count() > field.length() {
            let problem = format!("data value too large (max length={})", field.length());
            return refuse("STRING_TOO_LONG", &problem);
        }
        match &field.kind {
            Kind::Email if !is_email(text) => refuse(
                "INVALID_EMAIL_ADDRESS",
                &format!("invalid email address: {text}"),
            ),
            Kind::Picklist(values) if !values.is_empty() => {
                match values.iter().find(|value| value.eq_ignore_ascii_case(text)) {
                    Some(value) => Ok(value.as_str().into()),
                    None if self.admin || !self.settings.restricted_picklists => Ok(text.into()),
                    None => refuse(
                        "INVALID_OR_NULL_FOR_RESTRICTED_PICKLIST",
                        &format!("bad value for restricted picklist field: {text}"),
                    ),
                }
            }
            _ => Ok(text.into()),
        }
    }

    fn parent(&self, target: &'a Object, text: &str) -> Result<Id> {
        let id = match self.admin.then(|| self.named(target, text)).flatten() {
            Some(id) => id,
            None => parse_id(text)?,
        };
        if !id.has_prefix(target.prefix) {
            let message = format!("id value of incorrect type: {text}");
            return Err(OrgError::new("FIELD_INTEGRITY_EXCEPTION", message));
        }
        match self.db.row(target, id) {
            Some(row) if is_live(row) => Ok(id),
            Some(_) => Err(deleted()),
            None => Err(OrgError::new(
                "INVALID_CROSS_REFERENCE_KEY",
                "invalid cross reference id",
            )),
        }
    }

    /// The parent that `{"s_c__sC_Id__c": "…"}` names.
    fn nested_parent(&self, target: &'a Object, json: &Json) -> Result<Id> {
        let invalid = |message: String| Err(OrgError::new("INVALID_FIELD", message));
        let changes = self.changes(target, json)?;
        let [(field, key)] = changes.as_slice() else {
            return invalid(format!(
                "A reference to {} takes exactly one field",
                target.name
            ));
        };
        if !field.identifies() {
            return invalid(format!(
                "{} is not an External ID of {}",
                field.name, target.name
            ));
        }
        match self.find(target, field, key).as_slice() {
            [parent] => Ok(parent.id),
            [] => invalid(format!(
                "Foreign key external ID: {} not found for field {} in entity {}",
                key.text(),
                field.name,
                target.name
            )),
            _ => Err(ambiguous(field)),
        }
    }
}

pub fn parse_id(text: &str) -> Result<Id> {
    Id::parse(text).ok_or_else(|| OrgError::new("MALFORMED_ID", format!("malformed id {text}")))
}

fn parse_number(text: &str) -> Option<Decimal> {
    match text.split_once(['e', 'E']) {
        Some((_, exponent)) if exponent.len() > 3 => None,
        Some(_) => Decimal::from_scientific(text).ok(),
        None => text.parse().ok().filter(|_| !text.contains('_')),
    }
}

pub fn is_email(text: &str) -> bool {
    text.split_once('@').is_some_and(|(name, domain)| {
        !name.is_empty()
            && domain.contains('.')
            && domain
                .split('.')
                .all(|label| !label.is_empty() && !label.contains('@'))
            && !text.contains(|c: char| c.is_whitespace() || ",;<>".contains(c))
    })
}

fn wrong_type(field: &Field, json: &Json) -> OrgError {
    let kind = field.type_name();
    OrgError::bad_json(format!(
        "Cannot deserialize instance of {kind} from {json} for {}",
        field.name
    ))
}
