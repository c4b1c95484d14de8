//! State and country picklists: the names and codes that an address may then hold.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value as Json, json};

use super::db::Record;
use super::value::Value;
use crate::org::error::{OrgError, Result};

/// The objects that get the picklists, and how their address fields start.
pub const ADDRESSES: [(&str, &str); 3] = [
    ("Contact", "Mailing"),
    ("Order", "Shipping"),
    ("Account", "PersonMailing"),
];

/// A few of each, with a code that two countries share and a country with no states.
const COUNTRIES: [(&str, &str); 4] = [
    ("AU", "Australia"),
    ("CA", "Canada"),
    ("GB", "United Kingdom"),
    ("US", "United States"),
];
const STATES: [(&str, &str, &str); 8] = [
    ("BC", "British Columbia", "CA"),
    ("CA", "California", "US"),
    ("NSW", "New South Wales", "AU"),
    ("NY", "New York", "US"),
    ("QC", "Quebec", "CA"),
    ("TX", "Texas", "US"),
    ("WA", "Washington", "US"),
    ("WA", "Western Australia", "AU"),
];

/// What describe lists for a `…StateCode` or `…CountryCode`.
pub fn picklist_values(field: &str) -> Option<Json> {
    let entry = |code: &str, name: &str, valid_for: Option<String>| json!({"value": code, "label": name, "active": true, "defaultValue": false, "validFor": valid_for});
    if field.ends_with("CountryCode") {
        return Some(
            COUNTRIES
                .iter()
                .map(|(code, name)| entry(code, name, None))
                .collect(),
        );
    }
    let states = STATES.iter().map(|(code, name, country)| {
        // One bit for each country, from the left.
        let place = COUNTRIES.iter().position(|(code, _)| code == country);
        let bits = [0x80_u8 >> place.unwrap_or_default(), 0, 0];
        entry(code, name, Some(BASE64_STANDARD.encode(bits)))
    });
    field.ends_with("StateCode").then(|| states.collect())
}

/// Fills in the name from the code or the code from the name, and refuses what is not listed.
pub fn settle(old: Option<&Record>, new: &mut Record) -> Result<()> {
    let Some((_, prefix)) = ADDRESSES.iter().find(|(name, _)| *name == new.object.name) else {
        return Ok(());
    };
    if new.object.field(&format!("{prefix}StateCode")).is_none() {
        return Ok(());
    }
    let country = settle_part(old, new, prefix, "Country", &COUNTRIES)?;
    let within = STATES.iter().filter(|state| Some(state.2) == country);
    let states: Vec<_> = within.map(|(code, name, _)| (*code, *name)).collect();
    settle_part(old, new, prefix, "State", &states).map(drop)
}

fn settle_part(
    old: Option<&Record>,
    new: &mut Record,
    prefix: &str,
    part: &str,
    listed: &[(&'static str, &'static str)],
) -> Result<Option<&'static str>> {
    let (name_field, code_field) = (format!("{prefix}{part}"), format!("{prefix}{part}Code"));
    let before = old.map_or(&Value::Null, |old| old.get(&code_field));
    let is_by_code = before != new.get(&code_field);
    let given = new
        .get(if is_by_code { &code_field } else { &name_field })
        .text();
    let found = listed
        .iter()
        .find(|(code, name)| given.eq_ignore_ascii_case(if is_by_code { code } else { name }));
    if found.is_none() && !given.is_empty() {
        let message = format!("This {part} is not among the valid ones for the address");
        return Err(OrgError::new("FIELD_INTEGRITY_EXCEPTION", message).on(&name_field));
    }
    new.set(
        &code_field,
        found.map_or(Value::Null, |found| found.0.into()),
    );
    new.set(
        &name_field,
        found.map_or(Value::Null, |found| found.1.into()),
    );
    Ok(found.map(|(code, _)| *code))
}
