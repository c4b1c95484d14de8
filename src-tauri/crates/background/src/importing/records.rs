//! Records of any object in Salesforce's shape: `[{"attributes": {"type": "Product2"}, …}]`.

use std::collections::HashSet;

use jiff::Timestamp;
use serde_json::{Value, json};
use tillwright_import::Rejected;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Result, refusal, refuse};
use tillwright_store::fields::{Common, FieldType, Product, Register, Resource, User, Voucher};
use tillwright_store::{
    FieldValue, Fields, JournalEntry, PinHash, Record, SC_ID_FIELD, Tx, object,
};
use tillwright_trading::ids::stable_id;
use tillwright_trading::{Schema, Shop, customers, editing};

use super::ImportReport;
use crate::Services;

const SALE_OBJECTS: [&str; 3] = [object::ORDER, object::ORDER_ITEM, object::PAYMENT];

pub fn items(json: &str) -> Result<Vec<Value>> {
    let invalid = |cause: String| refusal!(InvalidFile, "The records cannot be read: %{cause}.");
    let mut file: Value = serde_json::from_str(json).map_err(|error| invalid(error.to_string()))?;
    // A query's reply wraps the list.
    let list = file.get_mut("records").map(Value::take).unwrap_or(file);
    let Value::Array(items) = list else {
        return Err(invalid("the file must hold a list of records".into()));
    };
    Ok(items)
}

pub fn import(tx: &Tx, services: &Services, json: &str) -> Result<ImportReport> {
    let items = items(json)?;
    let mut report = ImportReport::default();
    let (mut sales, mut unmet) = (Vec::new(), Vec::new());
    let (shop, schema) = (Shop::load(tx)?, Schema::new(tx));
    for (row, item) in (1..).zip(items) {
        match tx.attempt(|| write(tx, &shop, &schema, item, Unnamed::Kept))? {
            Ok((record, is_new)) => {
                report.count(is_new);
                for (field, id) in references(&schema, &record)? {
                    if tx.get_any(&id)?.is_none() {
                        unmet.push((row, field, id));
                    }
                }
                sales.extend(
                    (is_new && SALE_OBJECTS.contains(&record.object.as_str())).then_some(record),
                );
            }
            Err(error) if [Code::InvalidParam, Code::Forbidden].contains(&error.code) => {
                report.reject(Rejected {
                    row,
                    reason: error.to_string(),
                });
            }
            Err(error) => return Err(error),
        }
    }
    // A parent may come later in the file. One warning for each field is enough to find the cause.
    let mut warned = HashSet::new();
    for (row, field, id) in unmet {
        if tx.get_any(&id)?.is_none() && warned.insert(field.clone()) {
            let id = excerpt(&id);
            (report.warnings).push(format!(
                "Row {row}: “{field}” names “{id}”, which this till does not have."
            ));
        }
    }
    // Sales from elsewhere go in the journal too, or they would look inserted behind it.
    if !sales.is_empty() {
        let sales = sales
            .iter()
            .filter_map(|sale| tx.get(&sale.object, &sale.sc_id).transpose());
        let (at, details) = (services.clock.now(), json!({}));
        let entry = JournalEntry {
            at,
            kind: "import".into(),
            user: None,
            approver: None,
            details,
        };
        tx.append_journal(entry, &sales.collect::<Result<Vec<_>, _>>()?)?;
    }
    Ok(report)
}

/// Each reference field that is filled, with the id in it.
fn references(schema: &Schema, record: &Record) -> Result<Vec<(String, String)>> {
    let types = schema.declared(&record.object)?;
    let fields = record.fields.keys();
    let fields = fields.filter(|field| types.get(*field) == Some(&FieldType::Reference));
    Ok(fields
        .filter_map(|field| Some((field.clone(), record.text(field)?.into())))
        .collect())
}

/// What becomes of the fields that a record has and its item does not name.
#[derive(PartialEq)]
enum Unnamed {
    Kept,
    Cleared,
}

/// Writes a record that is to hold what `item` does, and nothing else.
pub fn replace(tx: &Tx, item: Value) -> Result<Record> {
    Ok(write(
        tx,
        &Shop::load(tx)?,
        &Schema::new(tx),
        item,
        Unnamed::Cleared,
    )?
    .0)
}

/// Returns the record, and whether it is new.
fn write(
    tx: &Tx,
    shop: &Shop,
    schema: &Schema,
    item: Value,
    unnamed: Unnamed,
) -> Result<(Record, bool)> {
    let Some(object) = item
        .pointer("/attributes/type")
        .and_then(Value::as_str)
        .map(str::to_lowercase)
    else {
        refuse!(
            InvalidParam,
            "A record names its object in “attributes.type”."
        );
    };
    if [object::CART, object::CART_ITEM].contains(&object.as_str()) || object.starts_with("tw_") {
        refuse!(
            Forbidden,
            "%{object} records are the till's own, and cannot be imported."
        );
    }
    let mut fields = flatten(item)?;
    let mut take = |name| {
        let text = match fields.remove(name)? {
            Value::Number(digits) => digits.to_string(),
            value => value.as_str()?.into(),
        };
        Some(text).filter(|text| !text.is_empty())
    };
    let (sc_id, sfid, pin) = (take(SC_ID_FIELD), take("id"), take(User::PIN));
    fields.remove(Register::REGISTER_CODE.name());

    let key = sc_id
        .or(sfid.clone())
        .unwrap_or_else(|| natural_key(&object, &fields));
    let by_sfid = sfid
        .as_ref()
        .map_or(Ok(None), |sfid| tx.get(&object, sfid))?;
    let existing = tx.get(&object, &key)?.or(by_sfid);
    let is_new = existing.is_none();
    let mut record = existing.unwrap_or_else(|| Record::new(&object, key));
    record.sfid = sfid.or(record.sfid);
    let types = schema.declared(&object)?;
    if unnamed == Unnamed::Cleared {
        record.fields.clear();
    }
    for (name, value) in fields {
        // Stored as written, a price of "3,50" would be no price, and a code of 123 no code.
        let value = match (types.get(&name), &value) {
            (Some(&kind @ FieldType::Number), Value::String(_))
            | (Some(&kind @ FieldType::Boolean), Value::String(_) | Value::Number(_))
            | (Some(&kind @ (FieldType::Text | FieldType::Reference)), Value::Number(_)) => {
                editing::read_value(shop, &name, kind, &value)?
            }
            _ => value,
        };
        record.set(&name, value);
    }
    if object == object::CONTACT {
        record.assign(Common::NAME, customers::full_name(&record));
    }
    tx.put(&record)?;
    if let Some(pin) = pin.filter(|_| object == object::USER) {
        tx.set_pin(&record.sc_id, Some(&PinHash::new(&pin)?))?;
    }
    Ok((record, is_new))
}

/// For a record without an id: its identifier, key or code, or else all that it holds.
fn natural_key(object: &str, fields: &Fields) -> String {
    let named = [
        Common::IDENTIFIER,
        Resource::KEY,
        Product::PRODUCT_CODE,
        Voucher::CODE,
    ];
    let name = named.iter().find_map(|field| fields.get(field.name()));
    stable_id(
        object,
        &name.map_or_else(|| json!(fields).to_string(), Value::to_string),
    )
}

/// Lower-case fields, with a nested parent as a reference and times in UTC.
fn flatten(item: Value) -> Result<Fields> {
    let mut fields = Fields::new();
    let Value::Object(given) = item else {
        return Ok(fields);
    };
    for (name, value) in given {
        let name = name.to_lowercase();
        match value {
            _ if name == "attributes" => {}
            Value::Object(parent) => {
                let key = parent
                    .into_iter()
                    .find(|(key, _)| [SC_ID_FIELD, "id"].contains(&&*key.to_lowercase()));
                let Some((_, key)) = key else {
                    refuse!(
                        InvalidParam,
                        "“%{name}” must name its record by Id or s_c__sC_Id__c."
                    );
                };
                let field = name
                    .strip_suffix("__r")
                    .map_or_else(|| format!("{name}id"), |stem| format!("{stem}__c"));
                fields.insert(field, key);
            }
            value => {
                let time = value
                    .as_str()
                    .and_then(|text| text.parse::<Timestamp>().ok());
                fields.insert(name, time.map_or(value, FieldValue::into_json));
            }
        }
    }
    Ok(fields)
}
