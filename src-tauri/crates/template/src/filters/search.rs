//! List filters that look at a property of each item.

use std::cmp::Ordering;

use foldhash::HashSet;
use indexmap::IndexMap;

use super::{Call, Filter, lists, math};
use crate::error::Result;
use crate::number::Number;
use crate::runtime::value::Value;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("map", 1..=1, |call| {
        Ok(keyed(call, true)?.into_iter().map(|(key, _)| key).collect())
    }),
    Filter::new("pluck", 1..=usize::MAX, pluck),
    Filter::new("where", 1..=2, |call| select(call, true)),
    Filter::new("reject", 1..=2, |call| select(call, false)),
    Filter::new("find", 1..=2, |call| {
        search(call, Value::Nil, |_, item| item)
    }),
    Filter::new("find_index", 1..=2, |call| {
        search(call, Value::Nil, |index, _| index.into())
    }),
    Filter::new("has", 1..=2, |call| {
        search(call, false.into(), |_, _| true.into())
    }),
    Filter::new("compact", 0..=1, |call| keep(call, |key| !key.is_nil())),
    Filter::new("uniq", 0..=1, uniq),
    Filter::new("sort", 0..=1, sort),
    Filter::new("sort_natural", 0..=1, sort_natural),
    Filter::new("sum", 0..=1, sum),
    Filter::new("group_by", 1..=1, group_by),
];

/// What Shopify's filters find under `key` in an item; `None` if the item cannot hold anything.
/// Text holds its own parts, and an integer its bits.
fn property(item: &Value, key: &Value, call: &Call) -> Result<Option<Value>> {
    call.session().step()?;
    Ok(Some(match (item, key) {
        (Value::Nil | Value::Bool(_) | Value::Decimal(_), _) => return Ok(None),
        (Value::Integer(number), Value::Integer(bit @ 0..64)) => Value::Integer(number >> bit & 1),
        (Value::Integer(_), _) => {
            return Err(format!("a number has no property {}", key.inspect()).into());
        }
        _ => match (item.as_str(), key.as_str()) {
            (Some(text), Some(part)) => text.contains(part).then(|| key.clone()).into(),
            _ => item.index(key, call.session())?,
        },
    }))
}

/// Each item after its key: the named property, or the item itself if none is named or needed.
fn keyed(call: &Call, needs_property: bool) -> Result<Vec<(Value, Value)>> {
    let name = call.argument(0);
    let with_key = |item: Value| match needs_property || !name.is_nil() {
        true => Ok((property(&item, name, call)?.into(), item)),
        false => Ok((item.clone(), item)),
    };
    call.items()?.into_iter().map(with_key).collect()
}

fn matches(item: &Value, call: &Call) -> Result<Option<bool>> {
    let wanted = call.argument(1);
    let found = property(item, call.argument(0), call)?;
    Ok(found.map(|found| {
        if wanted.is_nil() {
            found.is_truthy()
        } else {
            found == *wanted
        }
    }))
}

fn select(call: &Call, wanted: bool) -> Result<Value> {
    let mut selected = Vec::new();
    if !call.argument(0).is_nil() {
        for item in call.items()? {
            match matches(&item, call)? {
                None => return Ok(Value::Nil),
                Some(matched) if matched == wanted => selected.push(item),
                Some(_) => {}
            }
        }
    }
    Ok(Value::list(selected))
}

fn search(call: &Call, not_found: Value, found: fn(usize, Value) -> Value) -> Result<Value> {
    for (index, item) in call.items()?.into_iter().enumerate() {
        match matches(&item, call)? {
            None => return Ok(Value::Nil),
            Some(true) => return Ok(found(index, item)),
            Some(false) => {}
        }
    }
    Ok(not_found)
}

/// One property gives a list of values, and several a list of lists.
fn pluck(call: &Call) -> Result<Value> {
    let row = |item: &Value| {
        let value = |key| property(item, key, call).map(Value::from);
        match call.arguments {
            [key] => value(key),
            keys => keys.iter().map(value).collect(),
        }
    };
    call.items()?.iter().map(row).collect()
}

fn keep(call: &Call, mut wanted: impl FnMut(&Value) -> bool) -> Result<Value> {
    Ok(keyed(call, false)?
        .into_iter()
        .filter(|(key, _)| wanted(key))
        .map(|(_, item)| item)
        .collect())
}

fn uniq(call: &Call) -> Result<Value> {
    let mut seen = HashSet::default();
    keep(call, |key| seen.insert(lists::identity(key)))
}

fn sorted(mut items: Vec<(Value, Value)>) -> Value {
    let nil_last = |a: &Value, b: &Value| a.is_nil().cmp(&b.is_nil());
    items.sort_by(|(a, _), (b, _)| {
        nil_last(a, b).then_with(|| a.order(b).unwrap_or(Ordering::Equal))
    });
    items.into_iter().map(|(_, item)| item).collect()
}

fn sort(call: &Call) -> Result<Value> {
    let items = keyed(call, false)?;
    let mut keys = items.iter().map(|(key, _)| key).filter(|key| !key.is_nil());
    if let Some(first) = keys.next()
        && let Some(other) = keys.find(|key| first.order(key).is_none() && first != *key)
    {
        return Err(format!("cannot order {} and {}", first.kind(), other.kind()).into());
    }
    Ok(sorted(items))
}

fn sort_natural(call: &Call) -> Result<Value> {
    let folded = |key: Value| {
        if key.is_nil() {
            key
        } else {
            key.text().to_lowercase().into()
        }
    };
    Ok(sorted(
        keyed(call, false)?
            .into_iter()
            .map(|(key, item)| (folded(key), item))
            .collect(),
    ))
}

fn sum(call: &Call) -> Result<Value> {
    let terms: Value = keyed(call, false)?
        .into_iter()
        .map(|(key, _)| key)
        .collect();
    let terms = terms.flat_items(call.session())?;
    terms
        .iter()
        .try_fold(Number::ZERO, |sum, term| math::add(sum, term.number()))
        .map(Value::from)
}

/// A map from each value of the property to the items that have it.
fn group_by(call: &Call) -> Result<Value> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (key, item) in keyed(call, true)? {
        groups.entry(key.key()).or_default().push(item);
    }
    Ok(Value::map(
        groups
            .into_iter()
            .map(|(key, items)| (key, Value::list(items))),
    ))
}
