//! Finds a query's rows, through an index where one serves.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::like::Pattern;
use super::parse::{Direction, Operator};
use crate::org::clock::Seconds;
use crate::org::data::db::{Db, Row, is_live};
use crate::org::data::schema::{Field, ID, Object, STAMP};
use crate::org::data::txn::Txn;
use crate::org::data::value::Value;

/// Past this many rows, an ordered scan that can stop early beats a lookup and a sort.
const MOST_LOOKED_UP: usize = 2000;
const EARLIEST: (Seconds, usize) = (Seconds::MIN, 0);

pub struct Plan<'a> {
    pub object: &'a Object,
    pub filter: Filter<'a>,
    pub order: Vec<(Column<'a>, Direction)>,
    pub limit: Option<usize>,
    pub offset: usize,
    pub with_bin: bool,
}

/// A field, reached through any number of parents.
#[derive(Clone)]
pub struct Column<'a> {
    pub hops: Vec<(usize, &'a Object)>,
    pub field: &'a Field,
}

/// Its values are folded.
pub enum Filter<'a> {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Compare(Column<'a>, Operator, Value),
    Like(Column<'a>, Pattern),
    In(Column<'a>, BTreeSet<Value>),
}

pub fn rows<'t>(txn: &'t Txn, plan: &Plan) -> Vec<&'t Row> {
    let db: &Db = txn.db;
    let (candidates, in_order) = candidates(db, plan);
    let matching =
        candidates.filter(|row| (plan.with_bin || is_live(row)) && plan.filter.accepts(db, row));
    let limit = plan.limit.unwrap_or(usize::MAX);
    if in_order {
        return matching.skip(plan.offset).take(limit).collect();
    }
    let sort_key = |row| {
        plan.order
            .iter()
            .map(|(by, _)| by.read(db, row).folded())
            .collect()
    };
    let mut keyed: Vec<(Vec<Value>, &Row)> = matching.map(|row| (sort_key(row), row)).collect();
    // Salesforce promises no order among ties, so a client must not find them oldest first.
    keyed.reverse();
    keyed.sort_by(|(a, _), (b, _)| {
        let orderings = a
            .iter()
            .zip(b)
            .zip(&plan.order)
            .map(|((a, b), (_, way))| compare(a, b, *way));
        orderings.fold(Ordering::Equal, Ordering::then)
    });
    keyed
        .into_iter()
        .map(|(_, row)| row)
        .skip(plan.offset)
        .take(limit)
        .collect()
}

/// At least the rows that match, and whether they come in the order asked for.
fn candidates<'t>(db: &'t Db, plan: &Plan) -> (Box<dyn Iterator<Item = &'t Row> + 't>, bool) {
    let (object, filter) = (plan.object, &plan.filter);
    if let Some(mut rows) = filter.look_up(db, object) {
        rows.sort_by_key(|row| &row[ID]);
        rows.dedup_by_key(|row| row[ID].id());
        return (Box::new(rows.into_iter()), false);
    }
    let ordered_by = |fields: &[usize]| {
        plan.order.len() == fields.len()
            && (plan.order.iter().zip(fields)).all(|((by, way), f)| by.is(*f) && !way.descending)
    };
    let since = filter.first_stamp(object, 0);
    if ordered_by(&[STAMP, ID]) || (since != EARLIEST && !ordered_by(&[ID])) {
        (
            Box::new(db.rows_since(object, since)),
            ordered_by(&[STAMP, ID]),
        )
    } else {
        (
            Box::new(db.rows_from(object, filter.first_slot(object))),
            ordered_by(&[ID]),
        )
    }
}

fn compare(a: &Value, b: &Value, way: Direction) -> Ordering {
    let reversed = if a.is_null() || b.is_null() {
        way.nulls_last
    } else {
        way.descending
    };
    if reversed { b.cmp(a) } else { a.cmp(b) }
}

impl Column<'_> {
    fn is(&self, field: usize) -> bool {
        self.hops.is_empty() && self.field.place == field
    }

    fn read<'t>(&self, db: &'t Db, row: &'t Row) -> &'t Value {
        let mut hops = self.hops.iter();
        let owner = hops.try_fold(row, |row, (field, target)| {
            db.row(target, row[*field].id()?)
        });
        owner.map_or(&Value::Null, |row| &row[self.field.place])
    }

    fn look_up<'t, 'v>(
        &self,
        db: &'t Db,
        object: &Object,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Option<Vec<&'t Row>> {
        if !self.hops.is_empty() || !(self.is(ID) || self.field.is_indexed()) {
            return None;
        }
        let mut rows = Vec::new();
        for value in values {
            rows.extend(
                db.matching(object, self.field.place, value)
                    .take(MOST_LOOKED_UP + 1),
            );
            if value.is_null() || rows.len() > MOST_LOOKED_UP {
                return None;
            }
        }
        Some(rows)
    }
}

impl Filter<'_> {
    fn accepts(&self, db: &Db, row: &Row) -> bool {
        match self {
            Self::All(terms) => terms.iter().all(|term| term.accepts(db, row)),
            Self::Any(terms) => terms.iter().any(|term| term.accepts(db, row)),
            Self::Not(term) => !term.accepts(db, row),
            Self::Compare(column, operator, value) => {
                let held = column.read(db, row).folded();
                // Unlike SQL, `!=` holds for null.
                (!held.is_null() || matches!(operator, Operator::Equal | Operator::NotEqual))
                    && operator.accepts(held.cmp(value))
            }
            Self::Like(column, pattern) => {
                matches!(column.read(db, row), Value::Text(text) if pattern.matches(text))
            }
            Self::In(column, values) => values.contains(&column.read(db, row).folded()),
        }
    }

    /// The few rows to which an index narrows this filter, if one does.
    fn look_up<'t>(&self, db: &'t Db, object: &Object) -> Option<Vec<&'t Row>> {
        match self {
            Self::All(terms) => terms
                .iter()
                .filter_map(|t| t.look_up(db, object))
                .min_by_key(Vec::len),
            Self::Any(terms) => {
                let each: Option<Vec<_>> = terms.iter().map(|t| t.look_up(db, object)).collect();
                Some(each?.concat())
            }
            Self::Compare(column, Operator::Equal, value) => column.look_up(db, object, [value]),
            Self::In(column, values) => column.look_up(db, object, values),
            _ => None,
        }
    }

    /// No matching row has an earlier slot.
    fn first_slot(&self, object: &Object) -> usize {
        match self {
            Self::All(terms) => terms.iter().map(|term| term.first_slot(object)).max(),
            Self::Compare(column, Operator::Greater | Operator::AtLeast, Value::Id(id))
                if column.is(ID) =>
            {
                id.slot(object.prefix)
            }
            _ => None,
        }
        .unwrap_or(0)
    }

    /// No matching row at or after `slot` has an earlier stamp and slot.
    fn first_stamp(&self, object: &Object, slot: usize) -> (Seconds, usize) {
        let slot = slot.max(self.first_slot(object));
        match self {
            Self::All(terms) => terms
                .iter()
                .map(|term| term.first_stamp(object, slot))
                .max(),
            Self::Any(terms) => terms
                .iter()
                .map(|term| term.first_stamp(object, slot))
                .min(),
            Self::Compare(column, operator, Value::Time(time)) if column.is(STAMP) => {
                match operator {
                    Operator::Equal | Operator::AtLeast => Some((*time, slot)),
                    Operator::Greater => Some((time + 1, slot)),
                    _ => None,
                }
            }
            _ => None,
        }
        .unwrap_or(EARLIEST)
    }
}
