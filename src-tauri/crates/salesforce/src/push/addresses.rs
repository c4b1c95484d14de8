//! Addresses as the org keeps them: on a shipment, and with states and countries from picklists.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::Value;
use tillwright_store::fields::{Order, Outlet, Shipment};
use tillwright_store::{Change, Db, Record, object};

use crate::Result;
use crate::plan::{Entity, Plan};
use crate::schema::{Choice, Field, spelt_alike};

/// What people type for a country, where that is neither its code nor its name.
const ALIASES: [(&str, &str); 7] = [
    ("USA", "US"),
    ("United States of America", "US"),
    ("America", "US"),
    ("UK", "GB"),
    ("Great Britain", "GB"),
    ("AUS", "AU"),
    ("CAN", "CA"),
];

pub(super) fn recast(db: &Db, plan: &Plan, changes: &mut [Change]) -> Result<()> {
    address_shipments(changes);
    for change in changes {
        let Some(entity) = plan.entity(&change.object) else {
            continue;
        };
        let codes = entity.sent_columns.iter();
        for prefix in codes.filter_map(|column| column.local.strip_suffix("statecode")) {
            recast_one(db, entity, prefix, change)?;
        }
    }
    Ok(())
}

/// Release 6a3b1cc put a delivery's address only on the order, and in the shipment's notes.
fn address_shipments(changes: &mut [Change]) {
    let order = changes
        .iter()
        .find(|change| change.creates(object::ORDER))
        .map(Change::to_record);
    let Some((order, street)) = order
        .as_ref()
        .and_then(|it| Some((it, it.get(Order::SHIPPING_STREET)?)))
    else {
        return;
    };
    for change in changes
        .iter_mut()
        .filter(|change| change.creates(object::SHIPMENT))
    {
        let mut shipment = change.to_record();
        if shipment.get(Shipment::SHIPPING_STREET).is_none()
            && shipment.value(Shipment::NOTES).contains(street)
        {
            for (own, theirs) in [
                (Shipment::SHIPPING_STREET, Order::SHIPPING_STREET),
                (Shipment::SHIPPING_CITY, Order::SHIPPING_CITY),
                (Shipment::SHIPPING_STATE, Order::SHIPPING_STATE),
                (Shipment::SHIPPING_POSTAL_CODE, Order::SHIPPING_POSTAL_CODE),
                (Shipment::SHIPPING_COUNTRY, Order::SHIPPING_COUNTRY),
            ] {
                shipment.assign(own, order.get(theirs));
            }
            change.fields = shipment.fields;
        }
    }
}

/// A state or country that the org does not list goes at the end of the street, so it is not lost.
fn recast_one(db: &Db, entity: &Entity, prefix: &str, change: &mut Change) -> Result<()> {
    let [street, state, country, state_code, country_code] =
        ["street", "state", "country", "statecode", "countrycode"]
            .map(|part| format!("{prefix}{part}"));
    let Some((states, countries)) = entity.column(&state_code).zip(entity.column(&country_code))
    else {
        return Ok(());
    };
    if !change.fields.contains_key(&state) && !change.fields.contains_key(&country) {
        return Ok(());
    }
    let held = db.get(&change.object, &change.sc_id)?;
    let typed = |field: &str| {
        let value = (change.fields.get(field)).or_else(|| held.as_ref()?.fields.get(field));
        let text = value.and_then(Value::as_str).map(str::trim);
        text.filter(|text| !text.is_empty()).map(str::to_owned)
    };
    let (lines, typed_state, typed_country) = (typed(&street), typed(&state), typed(&country));
    let (states, countries) = (&states.field, &countries.field);
    let within = |country: &Choice| state_in(states, country, typed_state.as_deref()?);
    let found_country = match &typed_country {
        Some(text) => country_called(countries, text),
        None => {
            let home = home_country(db)?.and_then(|home| country_called(countries, home.name()));
            let usual = countries.choices.iter().find(|choice| choice.is_default);
            let possible: Vec<_> = (countries.choices.iter())
                .filter(|it| within(it).is_some())
                .collect();
            let only = possible.first().copied().filter(|_| possible.len() == 1);
            home.into_iter()
                .chain(usual)
                .find(|it| possible.contains(it))
                .or(only)
        }
    };
    let found_state = found_country.and_then(within);

    let unlisted = [(&typed_state, found_state), (&typed_country, found_country)];
    let unlisted = unlisted.into_iter().filter(|(_, found)| found.is_none());
    let unlisted: Vec<_> = unlisted.filter_map(|(text, _)| text.clone()).collect();
    if !unlisted.is_empty() {
        let typed_length = lines.as_ref().map_or(0, |it| it.chars().count());
        let room =
            (entity.column(&street)).map_or(usize::MAX, |it| it.field.length.max(typed_length));
        let lines = Vec::from_iter(lines.into_iter().chain(unlisted)).join("\n");
        let fitting: String = lines.chars().take(room).collect();
        change.fields.insert(street, fitting.into());
    }
    for (name, code, found) in [
        (state, state_code, found_state),
        (country, country_code, found_country),
    ] {
        change.fields.remove(&name);
        change
            .fields
            .insert(code, found.map(|found| found.value.as_str()).into());
    }
    Ok(())
}

fn country_called<'f>(countries: &'f Field, text: &str) -> Option<&'f Choice> {
    let alias = ALIASES.iter().find(|(alias, _)| spelt_alike(alias, text));
    countries
        .choice(text)
        .or_else(|| countries.choice(alias?.1))
}

/// Two countries' states can share a code.
fn state_in<'f>(states: &'f Field, country: &Choice, text: &str) -> Option<&'f Choice> {
    let is_within = |state: &&Choice| {
        let bits = state
            .valid_for
            .as_ref()
            .and_then(|bits| BASE64_STANDARD.decode(bits).ok());
        let byte = bits.and_then(|bits| bits.get(country.place / 8).copied());
        byte.is_some_and(|byte| byte & (0x80 >> (country.place % 8)) != 0)
    };
    let called =
        |state: &&Choice| spelt_alike(&state.value, text) || spelt_alike(&state.label, text);
    states.choices.iter().filter(called).find(is_within)
}

fn home_country(db: &Db) -> Result<Option<Record>> {
    let Some(outlet) = crate::pull::own_outlet(db)? else {
        return Ok(None);
    };
    Ok(db.follow(&outlet, Outlet::COUNTRY_ID)?)
}
