//! The tags that reach the till: `query`, the `struct` that it can take, and `action`.

use std::sync::Arc;

use kstring::KString;

use super::Node;
use crate::error::{Fault, Result};
use crate::expression::{Expression, Keywords, evaluate_keywords};
use crate::number::Number;
use crate::runtime::context::Context;
use crate::runtime::sequence::Records;
use crate::runtime::value::{Fields, Value};
use crate::syntax::{Cursor, Parser};
use crate::{
    ActionCall, ActionUse, Condition, Distance, DistanceUnit, Operand, OrderBy, Query, QueryUse,
};

const DISTANCE_KEYS: [&str; 9] = [
    "lat_field",
    "lng_field",
    "lat_value",
    "lng_value",
    "units",
    "gt",
    "gte",
    "lt",
    "lte",
];

struct QueryTag {
    object: Expression,
    variable: KString,
    conditions: Keywords,
    order_by: Vec<OrderBy>,
}

pub fn query(parser: &mut Parser, cursor: Cursor) -> Result<Node> {
    let tag = QueryTag::parse(cursor)?;
    if let Some(object) = tag.object.literal_text() {
        let fields = tag.fields(&parser.distances);
        parser.outline.queries.push(QueryUse {
            object: object.to_lowercase(),
            fields,
            line: parser.line,
        });
    }
    Ok(Node::silent(parser.line, move |cx| {
        let query = tag.evaluate(cx)?;
        cx.session.host.check_query(&query)?;
        cx.assign(&tag.variable, Value::Records(Arc::new(Records::new(query))))
    }))
}

impl QueryTag {
    fn parse(mut cursor: Cursor) -> Result<Self> {
        let malformed =
            || Fault::syntax("valid syntax: {% query <object_name> as <variable_name> ... %}");
        let object = cursor.expression().map_err(|_| malformed())?;
        let variable = cursor
            .eat_word("as")
            .then(|| cursor.name().ok())
            .flatten()
            .ok_or_else(malformed)?;
        let mut conditions = Keywords::new();
        cursor.eat(",");
        while let Some(field) = cursor.key() {
            conditions.push((
                field.to_lowercase().into(),
                cursor.list_or_expression().map_err(|_| malformed())?,
            ));
            cursor.eat(",");
        }
        let mut order_by = Vec::new();
        if cursor
            .attempt(|ahead| (ahead.eat_word("order") && ahead.eat_word("by")).then_some(()))
            .is_some()
        {
            let clause = cursor
                .string()
                .ok_or_else(|| Fault::syntax("order by clause must be quoted"))?;
            order_by = OrderBy::parse_clause(clause)?;
        }
        cursor.finish().map_err(|_| malformed())?;
        Ok(Self {
            object,
            variable,
            conditions,
            order_by,
        })
    }

    /// The fields that must exist, given the variables that hold distances.
    fn fields(&self, distances: &[KString]) -> Vec<String> {
        let is_distance = |value: &Expression| {
            value
                .variable_name()
                .is_some_and(|name| distances.contains(name))
        };
        let aliases: Vec<_> = self
            .conditions
            .iter()
            .filter(|(_, value)| is_distance(value))
            .collect();
        let filtered = self.conditions.iter().map(|(field, _)| field.as_str());
        let named = filtered.chain(self.order_by.iter().map(|order| order.field.as_str()));
        named
            .filter(|field| aliases.iter().all(|(alias, _)| alias != field))
            .map(str::to_owned)
            .collect()
    }

    fn evaluate(&self, cx: Context) -> Result<Query> {
        let object = match (self.object.evaluate(cx)?, self.object.variable_name()) {
            // An unquoted name is the object itself, unless a variable of that name holds text.
            (value, Some(name)) if value.as_str().is_none() => name.to_lowercase(),
            (value, _) => value.text().to_lowercase(),
        };
        let conditions = self.conditions.iter().map(|(field, value)| {
            let value = match value.evaluate(cx)? {
                Value::Distance(distance) => Operand::Distance((*distance).clone()),
                other => Operand::Data(other.to_data(cx.session)?),
            };
            Ok(Condition {
                field: field.to_string(),
                value,
            })
        });
        Ok(Query {
            object,
            conditions: conditions.collect::<Result<_>>()?,
            order_by: self.order_by.clone(),
        })
    }
}

pub fn structure(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let name = cursor.target()?;
    cursor.expect("=")?;
    let kind = cursor
        .string()
        .ok_or_else(|| cursor.expected("the struct's type in quotes"))?;
    if !kind.eq_ignore_ascii_case("distance") {
        return Err(Fault::syntax(format!("unknown struct type '{kind}'")));
    }
    let keywords = cursor
        .keywords()?
        .into_iter()
        .map(|(key, value)| (key.to_lowercase().into(), value));
    let keywords: Keywords = keywords.collect();
    cursor.finish()?;
    if let Some((key, _)) = keywords
        .iter()
        .find(|(key, _)| !DISTANCE_KEYS.contains(&key.as_str()))
    {
        return Err(Fault::syntax(format!("a distance has no '{key}'")));
    }
    parser.distances.push(name.clone());
    Ok(Node::silent(parser.line, move |cx| {
        let fields = evaluate_keywords(&keywords, cx)?.into_iter().collect();
        cx.assign(&name, Value::Distance(Arc::new(distance(&fields)?)))
    }))
}

fn distance(fields: &Fields) -> Result<Distance> {
    let given = |key: &str| fields.get(key).filter(|value| !value.is_nil());
    let missing = |key: &str| Fault::from(format!("a distance needs '{key}'"));
    let name = |key: &str| {
        given(key)
            .map(|value| value.text().to_lowercase())
            .ok_or_else(|| missing(key))
    };
    let bound = |key: &str| {
        let number = given(key).map(|value| value.numeric().map(Number::decimal));
        number
            .map(|number| {
                number.ok_or_else(|| Fault::from(format!("a distance's '{key}' must be a number")))
            })
            .transpose()
    };
    let coordinate = |key: &str| bound(key)?.ok_or_else(|| missing(key));
    Ok(Distance {
        lat_field: name("lat_field")?,
        lng_field: name("lng_field")?,
        lat_value: coordinate("lat_value")?,
        lng_value: coordinate("lng_value")?,
        units: match name("units")?.as_str() {
            "km" => DistanceUnit::Kilometres,
            "mi" => DistanceUnit::Miles,
            _ => return Err("a distance's 'units' must be \"km\" or \"mi\"".into()),
        },
        gt: bound("gt")?,
        gte: bound("gte")?,
        lt: bound("lt")?,
        lte: bound("lte")?,
    })
}

/// `action 'name', key: value` only asks. Whoever shows the view decides whether it runs.
pub fn action(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    // The name is never computed, so that no record can choose the action.
    let name = cursor
        .string()
        .ok_or_else(|| cursor.expected("the action's name in quotes"))?
        .to_owned();
    let params = cursor.keywords()?;
    cursor.finish()?;
    let keys = params.iter().map(|(key, _)| key.to_string()).collect();
    parser.outline.actions.push(ActionUse {
        name: name.clone(),
        params: keys,
        line: parser.line,
    });
    Ok(Node::silent(parser.line, move |cx| {
        let params = params
            .iter()
            .map(|(key, value)| Ok((key.as_str(), value.evaluate(cx)?.to_data(cx.session)?)));
        cx.session.request(ActionCall {
            name: name.clone(),
            params: params.collect::<Result<_>>()?,
        })
    }))
}
