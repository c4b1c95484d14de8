//! Records of any object in Salesforce's shape: `[{"attributes": {"type": "Product2"}, …}]`.

use jiff::Timestamp;
use serde_json::{Value, json};
use tillwright_import::Rejected;
use tillwright_store::{
    FieldValue, Fields, JournalEntry, PinHash, Record, SC_ID_FIELD, Tx, object,
};

use super::{ImportReport, stable_id};
use crate::error::refuse;
use crate::{Code, Result, Services, customers};

const PIN_FIELD: &str = "s_c__pin__c";
const REGISTER_CODE_FIELD: &str = "s_c__register_code__c";
const SALE_OBJECTS: [&str; 3] = [object::ORDER, object::ORDER_ITEM, object::PAYMENT];

pub(crate) fn import(tx: &Tx, services: &Services, json: &str) -> Result<ImportReport> {
    let invalid =
        |cause: String| Code::InvalidFile.because(format!("The records cannot be read: {cause}."));
    let mut file: Value = serde_json::from_str(json).map_err(|error| invalid(error.to_string()))?;
    // A query's reply and a tree export both wrap the list.
    let list = file.get_mut("records").map(Value::take).unwrap_or(file);
    let Value::Array(items) = list else {
        return Err(invalid("the file must hold a list of records".into()));
    };

    let mut report = ImportReport::default();
    let mut sales = Vec::new();
    for (row, item) in (1..).zip(items) {
        match tx.attempt(|| write(tx, item))? {
            Ok((record, is_new)) => {
                report.count(is_new);
                sales.extend(
                    (is_new && SALE_OBJECTS.contains(&record.object.as_str())).then_some(record),
                );
            }
            Err(error) if [Code::InvalidParam, Code::Forbidden].contains(&error.code) => {
                report.reject(Rejected {
                    row,
                    reason: error.message,
                });
            }
            Err(error) => return Err(error),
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

/// Returns the record, and whether it is new.
fn write(tx: &Tx, item: Value) -> Result<(Record, bool)> {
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
            "{object} records are the till's own, and cannot be imported."
        );
    }
    let mut fields = flatten(item)?;
    let mut take = |name| {
        fields
            .remove(name)
            .and_then(|value| value.as_str().map(str::to_owned))
    };
    let (sc_id, sfid, pin) = (take(SC_ID_FIELD), take("id"), take(PIN_FIELD));
    fields.remove(REGISTER_CODE_FIELD);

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
    for (name, value) in fields {
        record.set(&name, value);
    }
    if object == object::CONTACT {
        record.set("name", customers::full_name(&record));
    }
    tx.put(&record)?;
    if let Some(pin) = pin {
        tx.set_pin(&record.sc_id, Some(&PinHash::new(&pin)?))?;
    }
    Ok((record, is_new))
}

/// For a record without an id: its identifier, key or code, or else all that it holds.
fn natural_key(object: &str, fields: &Fields) -> String {
    let named = [
        "s_c__identifier__c",
        "s_c__key__c",
        "productcode",
        "s_c__code__c",
    ];
    let name = named.iter().find_map(|field| fields.get(*field));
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
                        "“{name}” must name its record by Id or s_c__sC_Id__c."
                    );
                };
                let field = name
                    .strip_suffix("__r")
                    .map_or_else(|| format!("{name}id"), |stem| format!("{stem}__c"));
                fields.insert(field, key);
            }
            // A PIN typed as a number would otherwise be stored as a field, in the clear.
            Value::Number(digits) if name == PIN_FIELD => {
                drop(fields.insert(name, digits.to_string().into()))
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
