//! What a condition's value means for a field of each type.

use jiff::civil::{Date, DateTime};
use jiff::{Timestamp, ToSpan};
use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{FieldType, time_of_day};
use tillwright_store::{Comparison, FieldValue, Test};
use tillwright_template::Data;
use tillwright_trading::Shop;

use crate::Scene;

const OPERATORS: [(&str, Comparison); 4] = [
    (">=", Comparison::AtLeast),
    ("<=", Comparison::AtMost),
    (">", Comparison::Greater),
    ("<", Comparison::Less),
];

/// A value that its field cannot hold matches nothing.
pub fn test(scene: &Scene, kind: FieldType, value: &Data) -> Result<Test> {
    let is_list = matches!(value, Data::List(_));
    let (mut texts_held, mut numbers_held, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for text in texts(value)? {
        match single(scene, kind, &text, is_list)? {
            Some(Test::OneOf(values)) if values.iter().all(Value::is_number) => {
                numbers_held.extend(values);
            }
            Some(Test::OneOf(values)) if values.iter().all(Value::is_string) => {
                texts_held.extend(values);
            }
            other => others.extend(other),
        }
    }
    let lists = [texts_held, numbers_held].into_iter();
    others.extend(lists.filter(|list| !list.is_empty()).map(Test::OneOf));
    Ok(Test::AnyOf(others))
}

/// The value, or each item of a list, as text. A record stands for its id.
pub(super) fn texts(value: &Data) -> Result<Vec<String>> {
    Ok(vec![match value {
        Data::Nil => String::new(),
        Data::Bool(flag) => flag.to_string(),
        Data::Integer(number) => number.to_string(),
        Data::Decimal(number) => number.to_string(),
        Data::Text(text) | Data::Markup(text) => text.clone(),
        Data::Entity(entity) => entity.id.clone(),
        Data::List(items) => {
            return Ok(items
                .iter()
                .map(texts)
                .collect::<Result<Vec<_>>>()?
                .concat());
        }
        Data::Map(_) => refuse!(Template, "A query cannot compare a field with a map."),
    }])
}

fn single(scene: &Scene, kind: FieldType, text: &str, is_listed: bool) -> Result<Option<Test>> {
    if text.is_empty() {
        return Ok(Some(Test::Blank));
    }
    let operator = OPERATORS
        .iter()
        .find_map(|(sign, comparison)| Some((*comparison, text.trim().strip_prefix(sign)?)));
    let (comparison, operand) = (operator.map(|(comparison, _)| comparison), operator);
    let operand = operand.map_or(text, |(_, rest)| rest).trim();

    Ok(match settled(kind, comparison.is_some(), operand) {
        FieldType::Number => operand
            .parse::<Decimal>()
            .ok()
            .map(|number| match comparison {
                Some(comparison) => Test::Compare(comparison, number.into_json()),
                None => Test::OneOf(vec![number.into_json()]),
            }),
        FieldType::Boolean => match text.trim().to_lowercase().as_str() {
            "true" => Some(Test::ticked()),
            "false" => Some(Test::Not(Box::new(Test::ticked()))),
            _ => None,
        },
        FieldType::Date => day(operand).map(|span| span.test(comparison)),
        FieldType::Time => second_of_day(operand).map(|span| span.test(comparison)),
        FieldType::DateTime => moment(operand, scene.shop).map(|span| span.test(comparison)),
        _ if text.contains('%') && !is_listed => Some(Test::Like(text.into())),
        FieldType::Text => Some(Test::OneOf(vec![text.into()])),
        // A reference holds either id of its target.
        FieldType::Reference | FieldType::Unknown => {
            let target = scene.db.get_any(text)?;
            let ids = target.iter().flat_map(|target| target.ids());
            Some(Test::OneOf(ids.chain([text]).map(Value::from).collect()))
        }
    })
}

/// Where nothing declares a field's type, the operand suggests one.
fn settled(kind: FieldType, compares: bool, operand: &str) -> FieldType {
    match (kind, compares, operand) {
        (FieldType::Unknown, false, "true" | "false") => FieldType::Boolean,
        (FieldType::Unknown, true, _) if operand.parse::<Decimal>().is_ok() => FieldType::Number,
        (FieldType::Unknown, true, _) => FieldType::of_moment(operand).unwrap_or(kind),
        _ => kind,
    }
}

/// A stretch of time as the stored text sorts: from `start`, up to but without `end`.
struct Span {
    start: Value,
    end: Value,
}

impl Span {
    fn test(self, comparison: Option<Comparison>) -> Test {
        let from = |bound| Test::Compare(Comparison::AtLeast, bound);
        let before = |bound| Test::Compare(Comparison::Less, bound);
        match comparison {
            None => Test::AllOf(vec![from(self.start), before(self.end)]),
            Some(Comparison::AtLeast) => from(self.start),
            Some(Comparison::Greater) => from(self.end),
            Some(Comparison::Less) => before(self.start),
            Some(Comparison::AtMost) => before(self.end),
        }
    }

    /// All the text that starts with `prefix`.
    fn starting(prefix: &str) -> Self {
        Self {
            start: prefix.into(),
            end: format!("{prefix}~").into(),
        }
    }
}

fn day(text: &str) -> Option<Span> {
    let date: Date = text.get(..10)?.parse().ok()?;
    let is_valid = text.len() == 10 || FieldType::of_moment(text).is_some();
    is_valid.then(|| Span::starting(&date.to_string()))
}

fn second_of_day(text: &str) -> Option<Span> {
    let time = format!("{:.0}", time_of_day(text)?);
    // A whole minute may be stored without its seconds.
    let start = time.strip_suffix(":00").unwrap_or(&time).into();
    Some(Span {
        start,
        ..Span::starting(&time)
    })
}

/// One second, or for a date alone that whole day.
fn moment(text: &str, shop: &Shop) -> Option<Span> {
    let local = |time: DateTime| shop.zone.to_timestamp(time).ok();
    let (start, end) = if text.contains(':') {
        let start = shop.read_time(text)?;
        (start, start.checked_add(1.second()).ok()?)
    } else {
        let date: Date = text.parse().ok()?;
        // The calendar's last day has no morrow.
        let end = date.tomorrow().ok().and_then(|next| local(next.into()));
        let start = local(date.into()).unwrap_or(Timestamp::MAX);
        (start, end.unwrap_or(Timestamp::MAX))
    };
    Some(Span {
        start: start.into_json(),
        end: end.into_json(),
    })
}
