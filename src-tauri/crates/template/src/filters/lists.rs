//! Filters that take lists as a whole.

use foldhash::HashSet;
use regex::{Captures, RegexBuilder};
use uuid::Uuid;

use super::{Call, Filter};
use crate::error::Result;
use crate::limits;
use crate::runtime::sequence::Sequence;
use crate::runtime::value::Value;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("default", 0..=1, default).with_keywords(),
    Filter::new("size", 0..=0, |call| {
        Ok(call.input.size(call.session())?.unwrap_or(0).into())
    }),
    Filter::new("first", 0..=0, |call| call.input.first(call.session())),
    Filter::new("last", 0..=0, |call| call.input.last(call.session())),
    Filter::new("reverse", 0..=0, |call| {
        Ok(call.items()?.into_iter().rev().collect())
    }),
    Filter::new("concat", 1..=1, |call| {
        Ok(call.items()?.into_iter().chain(other_list(call)?).collect())
    }),
    Filter::new("contains", 1..=1, |call| {
        call.input
            .contains(call.argument(0), call.session())
            .map(Value::from)
    }),
    Filter::new("union", 1..=1, |call| {
        Ok(distinct(call.items()?.into_iter().chain(other_list(call)?)))
    }),
    Filter::new("intersection", 1..=1, |call| {
        Ok(distinct(among(call, &other_list(call)?, true)?))
    }),
    Filter::new("difference", 1..=1, |call| {
        among(call, &other_list(call)?, false).map(Value::list)
    }),
    Filter::new("sample", 0..=1, sample),
    Filter::new("match", 1..=1, captures),
    Filter::new("paginate", 1..=1, first_page),
    Filter::new("depaginate", 0..=0, |call| edit(call, |_| {})),
    Filter::new("push", 1..=1, |call| {
        edit(call, |items| items.push(call.argument(0).clone()))
    })
    .mutating(),
    Filter::new("unshift", 1..=1, |call| {
        edit(call, |items| items.insert(0, call.argument(0).clone()))
    })
    .mutating(),
    Filter::new("pop", 0..=0, |call| edit(call, |items| drop(items.pop()))).mutating(),
    Filter::new("shift", 0..=0, |call| {
        edit(call, |items| drop(items.drain(..items.len().min(1))))
    })
    .mutating(),
    Filter::new("insert", 2..=2, insert).mutating(),
];

/// Text that is the same for equal values, so that sets of them need no quadratic search.
pub(super) fn identity(value: &Value) -> String {
    match value {
        Value::Entity(entity) if entity.id.is_empty() => format!("<{:p}>", entity.payload),
        Value::Entity(entity) => format!("<{} {} {}>", entity.kind, entity.object, entity.id),
        Value::Decimal(number) => number.normalize().to_string(),
        other => other.inspect().into_owned(),
    }
}

/// Not for secrets: it only varies what a screen shows.
pub fn random_below(bound: u64) -> u64 {
    let (high, low) = Uuid::new_v4().as_u64_pair();
    (high ^ low) % bound.max(1)
}

fn default(call: &Call) -> Result<Value> {
    let allows_false = call.keyword("allow_false").is_some_and(Value::is_truthy);
    let is_missing = if allows_false {
        call.input.is_nil()
    } else {
        !call.input.is_truthy()
    };
    if is_missing || call.input.is_empty(call.session())? {
        return Ok(call.arguments.first().cloned().unwrap_or_else(|| "".into()));
    }
    Ok(call.input.clone())
}

fn other_list(call: &Call) -> Result<Vec<Value>> {
    match call.argument(0) {
        list if list.is_list() => list.items(call.session()),
        other => Err(format!("expected a list, found {}", other.kind()).into()),
    }
}

fn distinct(items: impl IntoIterator<Item = Value>) -> Value {
    let mut seen = HashSet::default();
    items
        .into_iter()
        .filter(|item| seen.insert(identity(item)))
        .collect()
}

/// The input's items that are, or are not, among `others`.
pub(super) fn among(call: &Call, others: &[Value], wanted: bool) -> Result<Vec<Value>> {
    let others: HashSet<_> = others.iter().map(identity).collect();
    Ok(call
        .items()?
        .into_iter()
        .filter(|item| others.contains(&identity(item)) == wanted)
        .collect())
}

fn edit(call: &Call, change: impl FnOnce(&mut Vec<Value>)) -> Result<Value> {
    let mut items = call.input.items(call.session())?;
    change(&mut items);
    Ok(Value::list(items))
}

fn count(value: &Value) -> Result<usize> {
    Ok(usize::try_from(value.integer()?).unwrap_or(0))
}

/// `insert: position, item`, where -1 is the end.
fn insert(call: &Call) -> Result<Value> {
    let position = call.argument(0).integer()? as isize;
    edit(call, |items| {
        let index = usize::try_from(position)
            .unwrap_or_else(|_| (items.len() + 1).saturating_add_signed(position));
        items.insert(index.min(items.len()), call.argument(1).clone());
    })
}

fn sample(call: &Call) -> Result<Value> {
    let mut items = call.items()?;
    let wanted = call.arguments.first().map(count).transpose()?;
    let mut draw = || {
        (!items.is_empty()).then(|| items.swap_remove(random_below(items.len() as u64) as usize))
    };
    Ok(match wanted {
        Some(wanted) => std::iter::from_fn(draw).take(wanted).collect(),
        None => draw().into(),
    })
}

fn first_page(call: &Call) -> Result<Value> {
    let page = Sequence::of(
        call.input,
        0,
        Some(count(call.argument(0))?),
        call.session(),
    )?;
    page.to_vec(call.session()).map(Value::list)
}

/// A pattern's first match and its groups; of a list, the items that match.
fn captures(call: &Call) -> Result<Value> {
    let pattern =
        Some(call.argument_text(0)).filter(|pattern| pattern.len() <= limits::PATTERN_BYTES);
    let pattern =
        pattern.and_then(|pattern| RegexBuilder::new(&pattern).size_limit(1 << 20).build().ok());
    let pattern = pattern.ok_or("the pattern is invalid or too large")?;
    let groups_in = |value: &Value| -> Result<Value> {
        let text = value.text();
        if text.len() > limits::MATCHED_BYTES {
            return Err(format!("the text is longer than {} bytes", limits::MATCHED_BYTES).into());
        }
        call.session().check_time()?;
        let texts = |groups: Captures| -> Value {
            groups
                .iter()
                .map(|group| group.map(|group| group.as_str()).into())
                .collect()
        };
        Ok(pattern.captures(&text).map(texts).into())
    };
    if !call.input.is_list() {
        return groups_in(call.input);
    }
    let matching = |item: Value| groups_in(&item).map(|groups| groups.is_truthy().then_some(item));
    call.items()?
        .into_iter()
        .filter_map(|item| matching(item).transpose())
        .collect()
}
