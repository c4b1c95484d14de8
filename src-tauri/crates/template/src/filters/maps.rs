//! Filters for maps and records.

use super::{Call, Filter, lists};
use crate::error::Result;
use crate::runtime::session::Session;
use crate::runtime::value::{Fields, Value};
use crate::{Entity, limits};

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("keys", 0..=0, keys),
    Filter::new("values", 0..=0, |call| {
        Ok(fields(call.input, call.session())?.into_values().collect())
    }),
    Filter::new("merge", 0..=1, |call| {
        given_fields(call).and_then(|added| edit(call, |map| map.extend(added)))
    })
    .with_keywords(),
    Filter::new("set_key", 2..=2, |call| {
        edit(call, |map| {
            drop(map.insert(call.argument(0).key(), call.argument(1).clone()))
        })
    }),
    Filter::new("unset_key", 1..=1, |call| narrow(call, false)),
    Filter::new("only", 1..=usize::MAX, |call| narrow(call, true)),
    Filter::new("except", 1..=usize::MAX, |call| narrow(call, false)),
    Filter::new("collect_keys", 1..=usize::MAX, collect_keys),
    Filter::new("rename_keys", 0..=1, rename_keys).with_keywords(),
    Filter::new("try", 1..=1, |call| {
        call.input.attribute(&call.argument_text(0), call.session())
    }),
    Filter::new("cast", 1..=1, cast),
    Filter::new("recordize", 0..=0, |call| {
        of_record(call, |record| {
            Ok(call.session().host.recordize(record)?.into())
        })
    }),
    Filter::new("record_name", 0..=0, |call| {
        of_record(call, |record| Ok(record.object.as_str().into()))
    }),
    Filter::new("record_fields", 0..=0, keys),
];

/// The entries of a map, or the attributes of a record. Nil has none.
pub(super) fn fields(value: &Value, session: &Session) -> Result<Fields> {
    match value {
        Value::Nil => Ok(Fields::default()),
        Value::Map(fields) => Ok(Fields::clone(fields)),
        Value::Entity(entity) => {
            let names = session.host.attribute_names(entity)?.into_iter();
            names
                .map(|name| {
                    value
                        .attribute(&name, session)
                        .map(|value| (name.into(), value))
                })
                .collect()
        }
        other => Err(format!("expected a map, found {}", other.kind()).into()),
    }
}

/// What a filter was given as a map, as `key: value`, or both.
pub(super) fn given_fields(call: &Call) -> Result<Fields> {
    let mut given = fields(call.argument(0), call.session())?;
    given.extend(call.keywords.iter().cloned());
    Ok(given)
}

fn keys(call: &Call) -> Result<Value> {
    Ok(match call.input {
        Value::Entity(entity) => call
            .session()
            .host
            .attribute_names(entity)?
            .into_iter()
            .map(Value::from)
            .collect(),
        other => fields(other, call.session())?
            .into_keys()
            .map(Value::Text)
            .collect(),
    })
}

fn edit(call: &Call, change: impl FnOnce(&mut Fields)) -> Result<Value> {
    let mut map = fields(call.input, call.session())?;
    change(&mut map);
    Ok(Value::map(map))
}

fn named(call: &Call) -> Result<Vec<Value>> {
    Value::list(call.arguments.to_vec()).flat_items(call.session())
}

/// Keeps or drops the named keys of a map, or the named items of a list.
fn narrow(call: &Call, keep: bool) -> Result<Value> {
    let named = named(call)?;
    if call.input.is_list() {
        return lists::among(call, &named, keep).map(Value::list);
    }
    let keys: foldhash::HashSet<_> = named.iter().map(Value::key).collect();
    edit(call, |map| map.retain(|key, _| keys.contains(key) == keep))
}

/// Applies `change` to a map, or to each map in a list.
fn each_map(call: &Call, change: impl Fn(&Value) -> Result<Value>) -> Result<Value> {
    let mut bytes = 0;
    let mut change = |map| {
        let changed = change(map)?;
        bytes += changed.bulk().bytes;
        limits::check_size(bytes).map(|()| changed)
    };
    if call.input.is_list() {
        call.items()?.iter().map(change).collect()
    } else {
        change(call.input)
    }
}

fn collect_keys(call: &Call) -> Result<Value> {
    let keys = named(call)?;
    each_map(call, |map| {
        let entries = keys
            .iter()
            .map(|key| Ok((key.key(), map.index(key, call.session())?)));
        entries.collect::<Result<Fields>>().map(Value::map)
    })
}

fn rename_keys(call: &Call) -> Result<Value> {
    let names = given_fields(call)?;
    each_map(call, |map| {
        let entries = fields(map, call.session())?.into_iter();
        Ok(Value::map(entries.map(|(key, value)| {
            (names.get(&key).map_or(key, Value::key), value)
        })))
    })
}

fn of_record(call: &Call, work: impl FnOnce(&Entity) -> Result<Value>) -> Result<Value> {
    match call.input {
        Value::Nil => Ok(Value::Nil),
        Value::Entity(record) => work(record),
        other => Err(format!("expected a record, found {}", other.kind()).into()),
    }
}

fn cast(call: &Call) -> Result<Value> {
    let target = call.argument_text(0);
    match target.to_lowercase().as_str() {
        "number" => Ok(call.input.number().into()),
        "string" => Ok(call.text().as_ref().into()),
        _ => of_record(call, |record| {
            Ok(call.session().host.cast(record, &target)?.into())
        }),
    }
}
