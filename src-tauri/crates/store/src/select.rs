//! Queries over one object's records, compiled to SQL with every value bound.

use std::fmt::Write;
use std::ops::Range;

use rusqlite::params_from_iter;
use rusqlite::types::Value as Bound;
use serde_json::Value;

use crate::stored::{COLUMNS, from_row};
use crate::{Db, Distance, Error, FieldValue, Record, Result, SC_ID_FIELD};
use crate::{codes, functions, is_api_name, object, search};

/// Fewer digits than this are more likely part of a name than of a barcode.
const CODE_PREFIX_DIGITS: usize = 4;
/// A longer list is bound as one JSON array, since SQLite limits a statement's parameters.
const LISTED_VALUES: usize = 64;

/// Records of one object that pass every test. Unless ordered, they come oldest first.
#[derive(Clone, Debug)]
pub struct Select {
    object: String,
    tests: Vec<(String, Test)>,
    order: Vec<(String, Direction)>,
    search: Option<String>,
    newest_first: bool,
    distances: Vec<(String, Distance)>,
}

/// Text compares without regard to case.
#[derive(Clone, Debug)]
pub enum Test {
    OneOf(Vec<Value>),
    Compare(Comparison, Value),
    /// A pattern in which only `%` is special.
    Like(String),
    Blank,
    Not(Box<Test>),
    AnyOf(Vec<Test>),
    AllOf(Vec<Test>),
}

impl Test {
    /// A checkbox that is ticked, as [`Record::flag`] reads it.
    pub fn ticked() -> Self {
        Self::OneOf(vec![true.into(), "true".into()])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Ascending,
    Descending,
}

impl From<&str> for Select {
    fn from(object: &str) -> Self {
        Self {
            object: object.into(),
            tests: Vec::new(),
            order: Vec::new(),
            search: None,
            newest_first: false,
            distances: Vec::new(),
        }
    }
}

impl Select {
    #[must_use]
    pub fn filter(mut self, field: &str, test: Test) -> Self {
        self.tests.push((field.into(), test));
        self
    }

    #[must_use]
    pub fn equal(self, field: &str, value: impl FieldValue) -> Self {
        self.filter(field, Test::OneOf(vec![value.into_json()]))
    }

    #[must_use]
    pub fn compare(self, field: &str, comparison: Comparison, value: impl FieldValue) -> Self {
        self.filter(field, Test::Compare(comparison, value.into_json()))
    }

    #[must_use]
    pub fn referring_to(self, field: &str, target: &Record) -> Self {
        self.filter(field, Test::OneOf(target.ids().map(Value::from).collect()))
    }

    /// Keeps records that have a word starting with each of `words`, ignoring case and accents.
    /// Products, contacts, orders and accounts are indexed; other objects match on their name.
    #[must_use]
    pub fn search(mut self, words: &str) -> Self {
        let words = words.trim();
        if words.is_empty() {
            return self;
        }
        if search::rows_of(&self.object).is_none() {
            return self.filter("name", Test::Like(format!("%{words}%")));
        }
        self.search = Some(words.into());
        self
    }

    #[must_use]
    pub fn order_by(mut self, field: &str, direction: Direction) -> Self {
        self.order.push((field.into(), direction));
        self
    }

    /// Turns round the order of records that no field orders.
    #[must_use]
    pub fn newest_first(mut self) -> Self {
        self.newest_first = true;
        self
    }

    /// Lets tests and the order use `name` as a field that holds this distance.
    #[must_use]
    pub fn measuring(mut self, name: &str, distance: Distance) -> Self {
        self.distances.push((name.into(), distance));
        self
    }

    /// The SQL for a field or a distance.
    fn term(&self, name: &str) -> Result<Statement> {
        let Some((_, distance)) = self.distances.iter().find(|(alias, _)| alias == name) else {
            let (sql, values) = (field_sql(name)?, Vec::new());
            return Ok(Statement { sql, values });
        };
        let (latitude, longitude) = (
            field_sql(&distance.latitude_field)?,
            field_sql(&distance.longitude_field)?,
        );
        let origin = [distance.latitude, distance.longitude, distance.earth_radius];
        Ok(Statement {
            sql: format!("arc({latitude}, {longitude}, ?, ?) * ?"),
            values: origin.map(Bound::Real).into(),
        })
    }

    fn compile(&self, db: &Db, columns: &str) -> Result<Statement> {
        // The object is written out, since SQLite picks a partial index only for a literal.
        let object = checked_name(&self.object)?;
        let mut statement = Statement {
            sql: format!("SELECT {columns} FROM "),
            values: vec![],
        };
        match self.search.as_ref().zip(search::rows_of(object)) {
            Some((typed, rows)) => statement.push_search(db, object, typed, rows)?,
            None => statement.push(format_args!("records WHERE object = '{object}'")),
        }
        for (field, test) in &self.tests {
            statement.push(" AND ");
            statement.push_test(&self.term(field)?, test);
        }
        Ok(statement)
    }

    fn compile_page(&self, db: &Db, offset: usize, limit: usize) -> Result<Statement> {
        let mut statement = self.compile(db, COLUMNS)?;
        statement.push(" ORDER BY ");
        // Ties follow the last direction, so that one index serves the whole order.
        let mut direction = if self.newest_first { "DESC" } else { "" };
        for (field, wanted) in &self.order {
            direction = if *wanted == Direction::Descending {
                "DESC"
            } else {
                ""
            };
            let Statement { sql, values } = self.term(field)?;
            // A record with no position is not the nearest.
            let blanks = if values.is_empty() { "" } else { "NULLS LAST" };
            statement.push(format_args!(
                "({sql}) COLLATE NOCASE {direction} {blanks}, "
            ));
            statement.values.extend(values);
        }
        let row = if self.search.is_some() {
            "found.place"
        } else {
            "records.id"
        };
        statement.push(format_args!("{row} {direction} LIMIT ? OFFSET ?"));
        let bound = |count: usize| Bound::Integer(count.try_into().unwrap_or(i64::MAX));
        statement.values.extend([bound(limit), bound(offset)]);
        Ok(statement)
    }
}

struct Statement {
    sql: String,
    values: Vec<Bound>,
}

impl Statement {
    fn push(&mut self, sql: impl std::fmt::Display) {
        // Writing to a String cannot fail.
        let _ = write!(self.sql, "{sql}");
    }

    /// The records that a search finds, as `found`, in the order of its `place`.
    fn push_search(
        &mut self,
        db: &Db,
        object: &str,
        typed: &str,
        Range { start, end }: Range<i64>,
    ) -> Result<()> {
        self.push(format_args!(
            "(SELECT rowid AS place FROM search \
             WHERE search MATCH ? AND rowid >= {start} AND rowid < {end}"
        ));
        self.values.push(db.prefix_query(typed)?.into());
        // Products' places in the index are their own rows.
        if object == object::PRODUCT && search::is_number_of(CODE_PREFIX_DIGITS, typed) {
            let (sql, values) = codes::or_starting_with(typed);
            self.push(sql);
            self.values.extend(values.into_iter().map(Bound::Text));
        }
        self.push(format_args!(
            ") AS found CROSS JOIN records ON records.id = found.place - {start} WHERE TRUE"
        ));
        Ok(())
    }

    fn push_test(&mut self, term: &Self, test: &Test) {
        match test {
            Test::OneOf(values) if values.len() > LISTED_VALUES => {
                let values = self.push_operand(term, values);
                self.push(" IN (SELECT value FROM json_each(?))");
                self.values.push(Value::from(values).to_string().into());
            }
            Test::OneOf(values) => {
                let marks = vec!["?"; values.len()].join(",");
                self.push_comparison(term, &format!("IN ({marks})"), values);
            }
            Test::Compare(comparison, value) => {
                let operator = match comparison {
                    Comparison::Less => "< ?",
                    Comparison::AtMost => "<= ?",
                    Comparison::AtLeast => ">= ?",
                    Comparison::Greater => "> ?",
                };
                self.push_comparison(term, operator, std::slice::from_ref(value));
            }
            Test::Like(pattern) => {
                let pattern = pattern.replace('\\', "\\\\").replace('_', "\\_");
                self.push_comparison(term, "LIKE ? ESCAPE '\\'", &[pattern.into()]);
            }
            Test::Blank => {
                self.push(format_args!("({}) IS NULL", term.sql));
                self.values.extend_from_slice(&term.values);
            }
            Test::Not(test) => {
                self.push("(");
                self.push_test(term, test);
                self.push(") IS NOT TRUE");
            }
            Test::AnyOf(tests) => self.push_joined(term, tests, " OR ", "FALSE"),
            Test::AllOf(tests) => self.push_joined(term, tests, " AND ", "TRUE"),
        }
    }

    fn push_joined(&mut self, term: &Self, tests: &[Test], joint: &str, when_empty: &str) {
        match tests {
            [] => self.push(when_empty),
            [only] => self.push_test(term, only),
            // In halves, because SQLite limits the depth of an expression.
            _ => {
                let (left, right) = tests.split_at(tests.len() / 2);
                self.push("(");
                self.push_joined(term, left, joint, when_empty);
                self.push(joint);
                self.push_joined(term, right, joint, when_empty);
                self.push(")");
            }
        }
    }

    fn push_comparison(&mut self, term: &Self, operator: &str, values: &[Value]) {
        let values = self.push_operand(term, values);
        self.push(format_args!(" {operator}"));
        self.values.extend(values.into_iter().map(bind));
    }

    /// Writes `term` in the form that compares with `values`, and returns those in the same form.
    fn push_operand(&mut self, term: &Self, values: &[Value]) -> Vec<Value> {
        let field = &term.sql;
        self.values.extend_from_slice(&term.values);
        let beyond_ascii = |value: &Value| value.as_str().is_some_and(|text| !text.is_ascii());
        if values.iter().any(beyond_ascii) {
            self.push(format_args!("fold_case({field})"));
            let folded = |value: &Value| value.as_str().map(functions::fold_case).into();
            return values.iter().map(folded).collect();
        }
        if values.iter().any(Value::is_number) {
            self.push(format_args!("CAST({field} AS NUMERIC)"));
        } else if field.starts_with("fields") {
            self.push(format_args!("({field}) COLLATE NOCASE"));
        } else {
            self.push(field);
        }
        values.to_vec()
    }
}

fn bind(value: Value) -> Bound {
    match value {
        Value::Null => Bound::Null,
        Value::Bool(ticked) => Bound::Integer(ticked.into()),
        Value::String(text) => Bound::Text(text),
        // A number goes as its digits, so SQLite reads it as it reads the stored one.
        other => Bound::Text(other.to_string()),
    }
}

pub(crate) fn checked_name(name: &str) -> Result<&str> {
    if is_api_name(name) {
        Ok(name)
    } else {
        Err(Error::InvalidName(name.into()))
    }
}

pub(crate) fn field_sql(field: &str) -> Result<String> {
    Ok(match checked_name(field)? {
        SC_ID_FIELD => "sc_id".into(),
        "sfid" => "sfid".into(),
        field => format!("fields ->> '$.{field}'"),
    })
}

impl Db<'_> {
    pub fn page(&self, select: &Select, offset: usize, limit: usize) -> Result<Vec<Record>> {
        let Statement { sql, values } = select.compile_page(self, offset, limit)?;
        self.rows(&sql, params_from_iter(values), |row| {
            Ok(from_row(row)?.record)
        })
    }

    /// Every match at once: for sets that are small by nature.
    pub fn all(&self, select: &Select) -> Result<Vec<Record>> {
        self.page(select, 0, usize::MAX)
    }

    pub fn first(&self, select: &Select) -> Result<Option<Record>> {
        Ok(self.page(select, 0, 1)?.pop())
    }

    pub fn count(&self, select: &Select) -> Result<usize> {
        let Statement { sql, values } = select.compile(self, "count(*)")?;
        let count: Option<u32> = self.value(&sql, params_from_iter(values))?;
        Ok(count.unwrap_or(0) as usize)
    }

    /// The first of the different values that the matches hold in `field`, in order, as text.
    pub fn distinct(&self, select: &Select, field: &str, limit: usize) -> Result<Vec<String>> {
        let value = format!("({}) COLLATE NOCASE", field_sql(field)?);
        let Statement { sql, values } =
            select.compile(self, &format!("DISTINCT {value} AS value"))?;
        let sql = format!(
            "SELECT CAST(value AS TEXT) FROM ({sql} AND {value} IS NOT NULL ORDER BY 1 LIMIT {limit})"
        );
        self.rows(&sql, params_from_iter(values), |row| Ok(row.get(0)?))
    }

    /// Visits every match, holding one at a time.
    pub fn for_each<E: From<Error>>(
        &self,
        select: &Select,
        mut visit: impl FnMut(Record) -> Result<(), E>,
    ) -> Result<(), E> {
        let Statement { sql, values } = select.compile_page(self, 0, usize::MAX)?;
        let mut statement = self.sql.prepare_cached(&sql).map_err(Error::from)?;
        let rows = statement.query_and_then(params_from_iter(values), from_row);
        rows.map_err(Error::from)?
            .try_for_each(|stored| visit(stored?.record))
    }

    /// Every record of `object`, oldest first, read a page at a time.
    pub fn stream<'a>(&'a self, object: &'a str) -> impl Iterator<Item = Result<Record>> + 'a {
        let sql = format!(
            "SELECT {COLUMNS} FROM records WHERE object = ?1 AND id > ?2 ORDER BY id LIMIT 500"
        );
        let mut after = Some(0);
        let pages = std::iter::from_fn(move || {
            let page = self.rows(&sql, rusqlite::params![object, after.take()?], from_row);
            after = page
                .as_ref()
                .ok()
                .and_then(|page| page.last())
                .map(|last| last.row);
            Some(page)
        });
        pages.flat_map(|page| match page {
            Ok(page) => page.into_iter().map(|stored| Ok(stored.record)).collect(),
            Err(error) => vec![Err(error)],
        })
    }

    /// How SQLite would answer `select`, for checking that it uses an index.
    pub fn explain(&self, select: &Select) -> Result<String> {
        let Statement { sql, values } = select.compile_page(self, 0, 1)?;
        let sql = format!("EXPLAIN QUERY PLAN {sql}");
        let steps = self.rows(&sql, params_from_iter(values), |row| {
            Ok(row.get::<_, String>(3)?)
        })?;
        Ok(steps.join("\n"))
    }
}
