//! Checks a query's names and types against what the caller may see.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::malformed;
use super::parse::{Condition, Literal, Operator, Query};
use super::scan::{self, Column, Filter, Plan};
use crate::org::clock::{self, DAY};
use crate::org::data::id::Id;
use crate::org::data::render::Shape;
use crate::org::data::schema::{Field, Kind, Object};
use crate::org::data::txn::Txn;
use crate::org::data::value::Value;
use crate::org::error::{OrgError, Result, refuse_if};

const MOST_HOPS: usize = 5;
const MOST_JOINS: usize = 2;
const BAD_OPERATOR: &str = "INVALID_QUERY_FILTER_OPERATOR";

pub struct Binder<'t, 'a> {
    txn: &'t Txn<'a>,
    object: &'a Object,
    joins_left: Cell<usize>,
}

impl<'t, 'a> Binder<'t, 'a> {
    pub fn new(txn: &'t Txn<'a>, query: &Query) -> Result<Self> {
        Ok(Self {
            txn,
            object: txn.object(query.object)?,
            joins_left: Cell::new(MOST_JOINS),
        })
    }

    pub fn shape(&self, query: &Query) -> Result<Option<Shape>> {
        let mut shape = Shape::new(self.object);
        for path in &query.fields {
            let column = self.column(path)?;
            let hops = column.hops.iter();
            let owner = hops.fold(&mut shape, |shape, (field, target)| {
                shape.parent(*field, target)
            });
            if !owner.add(column.field) {
                return Err(malformed(format!("duplicate field selected: {path}")));
            }
        }
        Ok((!query.fields.is_empty()).then_some(shape))
    }

    pub fn plan(&self, query: &Query, with_bin: bool) -> Result<Plan<'a>> {
        let filter = match &query.filter {
            Some(condition) => self.filter(condition, true)?,
            None => Filter::All(Vec::new()),
        };
        let order = query
            .order
            .iter()
            .map(|(path, way)| Ok((self.comparable(path)?, *way)));
        let order = order.collect::<Result<_>>()?;
        Ok(Plan {
            object: self.object,
            filter,
            order,
            limit: query.limit,
            offset: query.offset,
            with_bin,
        })
    }

    fn column(&self, path: &str) -> Result<Column<'a>> {
        let mut names: Vec<_> = path.split('.').collect();
        let last = names.pop().unwrap_or_default();
        if names.len() > MOST_HOPS {
            return Err(malformed(
                "cannot query foreign key relationships more than 5 levels away",
            ));
        }
        let (mut object, mut hops) = (self.object, Vec::new());
        for name in names {
            let (field, target) = self.txn.relationship(object, name).ok_or_else(|| {
                let message = format!("Didn't understand relationship '{name}' in field path");
                OrgError::new("INVALID_FIELD", message)
            })?;
            hops.push((field.place, target));
            object = target;
        }
        let field = self.txn.field(object, last).map_err(|error| {
            OrgError::new(
                error.code,
                format!("No such column '{last}' on entity '{}'.", object.name),
            )
        })?;
        Ok(Column { hops, field })
    }

    fn comparable(&self, path: &str) -> Result<Column<'a>> {
        let column = self.column(path)?;
        let message = format!("field '{path}' can not be filtered or sorted in a query call");
        refuse_if(!column.field.is_filterable(), "INVALID_FIELD", &message)?;
        Ok(column)
    }

    /// A semi-join may stand only where every enclosing operator is AND.
    fn filter(&self, condition: &Condition, may_join: bool) -> Result<Filter<'a>> {
        let each = |terms: &[Condition], may_join| -> Result<Vec<_>> {
            terms
                .iter()
                .map(|term| self.filter(term, may_join))
                .collect()
        };
        Ok(match condition {
            Condition::All(terms) => Filter::All(each(terms, may_join)?),
            Condition::Any(terms) => Filter::Any(each(terms, false)?),
            Condition::Not(term) => Filter::Not(Box::new(self.filter(term, false)?)),
            Condition::Compare(path, operator, literal) => {
                self.comparison(self.comparable(path)?, *operator, literal)?
            }
            Condition::Like(path, pattern) => {
                let column = self.comparable(path)?;
                refuse_if(
                    !is_text(column.field),
                    BAD_OPERATOR,
                    "LIKE takes a text field",
                )?;
                Filter::Like(column, pattern.clone())
            }
            Condition::In(path, literals) => {
                let column = self.comparable(path)?;
                let values = literals.iter().map(|literal| typed(column.field, literal));
                let values = values.collect::<Result<_>>()?;
                Filter::In(column, values)
            }
            Condition::Join { .. } if !may_join => {
                return Err(malformed(
                    "Semi join sub-selects are not allowed with OR or NOT",
                ));
            }
            Condition::Join {
                field,
                query,
                negated,
            } => {
                let column = self.column(field)?;
                let ids = self.joined_ids(&column, query)?;
                let filter = Filter::In(column, ids);
                if *negated {
                    Filter::Not(Box::new(filter))
                } else {
                    filter
                }
            }
        })
    }

    fn comparison(
        &self,
        column: Column<'a>,
        operator: Operator,
        literal: &Literal,
    ) -> Result<Filter<'a>> {
        if let (Literal::DaysAgo(first, last), Kind::Date | Kind::DateTime) =
            (literal, &column.field.kind)
        {
            let today = clock::floor(self.txn.now, DAY);
            let start = today - DAY * i64::from(*first);
            let end = today + DAY - DAY * i64::from(*last);
            let since =
                |time| Filter::Compare(column.clone(), Operator::AtLeast, Value::Time(time));
            let before = |time| Filter::Compare(column.clone(), Operator::Less, Value::Time(time));
            return Ok(match operator {
                Operator::Equal => Filter::All(vec![since(start), before(end)]),
                Operator::NotEqual => Filter::Any(vec![before(start), since(end)]),
                Operator::Less => before(start),
                Operator::AtMost => before(end),
                Operator::Greater => since(end),
                Operator::AtLeast => since(start),
            });
        }
        let value = typed(column.field, literal)?;
        let orders = !matches!(operator, Operator::Equal | Operator::NotEqual);
        let message = format!("invalid operator on {}", column.field.name);
        refuse_if(
            orders && matches!(value, Value::Null | Value::Bool(_)),
            BAD_OPERATOR,
            &message,
        )?;
        Ok(Filter::Compare(column, operator, value))
    }

    fn joined_ids(&self, outer: &Column, query: &Query) -> Result<BTreeSet<Value>> {
        let left = self.joins_left.get().checked_sub(1);
        self.joins_left.set(left.ok_or_else(|| {
            malformed("At most 2 semi join sub-selects are allowed, and none may be nested")
        })?);
        let inner = Self {
            joins_left: Cell::new(0),
            ..Self::new(self.txn, query)?
        };
        let ([path], [], None) = (query.fields.as_slice(), query.order.as_slice(), query.limit)
        else {
            return Err(malformed(
                "A semi join sub-select takes one field and no ORDER BY or LIMIT",
            ));
        };
        if inner.object.place == self.object.place {
            return Err(malformed(
                "The inner and outer selects should not be on the same object type",
            ));
        }
        let selected = inner.column(path)?;
        let target = self.pointed_at(outer);
        let message = "A semi join compares Id or reference fields of one object, without dots";
        refuse_if(
            target.is_none() || target != inner.pointed_at(&selected),
            BAD_OPERATOR,
            message,
        )?;
        let rows = scan::rows(self.txn, &inner.plan(query, false)?);
        let ids = rows.iter().map(|row| row[selected.field.place].clone());
        Ok(ids.filter(|id| !id.is_null()).collect())
    }

    fn pointed_at(&self, column: &Column) -> Option<usize> {
        match column.field.kind {
            _ if !column.hops.is_empty() => None,
            Kind::Id => Some(self.object.place),
            Kind::Reference(target) => Some(target),
            _ => None,
        }
    }
}

fn is_text(field: &Field) -> bool {
    matches!(field.kind, Kind::Text(_) | Kind::Email | Kind::Picklist(_))
}

/// The literal as a folded value of the field's type.
fn typed(field: &Field, literal: &Literal) -> Result<Value> {
    let is_id = matches!(field.kind, Kind::Id | Kind::Reference(_));
    match (literal, &field.kind) {
        (Literal::Value(Value::Null), _) => Ok(field.blank()),
        (Literal::Value(Value::Text(text)), _) if text.is_empty() && (is_id || is_text(field)) => {
            Ok(Value::Null)
        }
        (Literal::Value(Value::Text(text)), _) if is_id => Id::parse(text)
            .map(Value::Id)
            .ok_or_else(|| OrgError::new(BAD_OPERATOR, format!("invalid ID field: {text}"))),
        (Literal::Value(text @ Value::Text(_)), _) if is_text(field) => Ok(text.folded()),
        (Literal::Value(value @ Value::Bool(_)), Kind::Checkbox)
        | (Literal::Value(value @ Value::Number(_)), Kind::Number { .. })
        | (Literal::Value(value @ Value::Time(_)), Kind::DateTime) => Ok(value.clone()),
        (Literal::Date(day), Kind::Date) => Ok(Value::Time(*day)),
        _ => {
            let quotes = if is_id || is_text(field) {
                "should"
            } else {
                "should not"
            };
            let message = format!(
                "value of filter criterion for field '{}' must be of type {} and {quotes} be enclosed in quotes",
                field.name,
                field.type_name()
            );
            Err(OrgError::new("INVALID_FIELD", message))
        }
    }
}
