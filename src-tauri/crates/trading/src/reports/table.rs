//! What every report is: typed columns, rows under them, and figures for the whole.

use std::cmp::Reverse;

use rust_decimal::Decimal;
use tillwright_refusal::Result;

use crate::Shop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Day,
    Hour,
    Number,
    Percent,
    Money,
}

/// Where a screen puts a column. A reply and a file have them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Own,
    /// In small print, within the column before.
    Aside,
    Nowhere,
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// Its name in a reply and a file.
    pub key: &'static str,
    /// Its heading on a screen, in English.
    pub label: &'static str,
    pub kind: Kind,
    pub place: Place,
    pub has_total: bool,
}

impl Column {
    pub(super) const fn new(key: &'static str, label: &'static str, kind: Kind) -> Self {
        Self {
            key,
            label,
            kind,
            place: Place::Own,
            has_total: false,
        }
    }

    /// Money, with a total.
    pub(super) const fn money(key: &'static str, label: &'static str) -> Self {
        Self::new(key, label, Kind::Money).totalled()
    }

    pub(super) const fn totalled(self) -> Self {
        Self {
            has_total: true,
            ..self
        }
    }

    pub(super) const fn placed(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// A cell as a program or a spreadsheet reads it.
    pub fn text(&self, cell: Cell, shop: &Shop) -> Option<String> {
        Some(match cell {
            Cell::Blank => return None,
            Cell::Text(text) | Cell::Term(text) => text,
            Cell::Number(number) => match shop.currency.round(number) {
                // A unit's cost may be finer than the currency.
                money if self.kind == Kind::Money && money == number => money.to_string(),
                _ => number.normalize().to_string(),
            },
        })
    }
}

#[derive(Clone, Debug)]
pub enum Cell {
    /// Not known, or not of this row.
    Blank,
    Text(String),
    /// The till's own word, which a screen translates.
    Term(String),
    Number(Decimal),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Decimal> for Cell {
    fn from(number: Decimal) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Number(count.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(known: Option<T>) -> Self {
        known.map_or(Self::Blank, T::into)
    }
}

/// A column, and how a row fills it.
pub(super) type Source<Row> = (Column, fn(&Row) -> Cell);

pub(super) fn columns<Row>(sources: &[Source<Row>]) -> Vec<Column> {
    sources.iter().map(|(column, _)| *column).collect()
}

pub(super) fn cells<Row>(sources: &[Source<Row>], row: &Row) -> Vec<Cell> {
    sources.iter().map(|(_, cell)| cell(row)).collect()
}

#[derive(Clone, Copy, Debug)]
pub enum Figure {
    Count(usize),
    Money(Decimal),
}

pub struct Summary {
    /// A last row, of which only the columns that have a total mean anything.
    pub totals: Vec<Cell>,
    pub figures: Vec<(&'static str, Figure)>,
}

/// Takes a row's cells and its weight. Where not all rows are wanted, the heaviest are kept.
pub type Visit<'a> = &'a mut dyn FnMut(Vec<Cell>, Decimal) -> Result<()>;

/// Some of a report's rows, and the summary of all.
pub struct Excerpt {
    pub rows: Vec<Vec<Cell>>,
    pub row_count: usize,
    pub summary: Summary,
}

pub trait Report {
    /// For a file, without its extension.
    fn name(&self) -> String;

    fn columns(&self) -> Vec<Column>;

    /// Hands over the rows one at a time, so that a long report need not fit in memory.
    fn read(&self, visit: Visit) -> Result<Summary>;

    /// The heaviest rows, heaviest first. Those of one weight keep their order.
    fn excerpt(&self, limit: usize) -> Result<Excerpt> {
        let (mut rows, mut row_count) = (Vec::new(), 0);
        let trim = |rows: &mut Vec<(Vec<Cell>, Decimal)>| {
            rows.sort_by_key(|(_, weight)| Reverse(*weight));
            rows.truncate(limit);
        };
        let summary = self.read(&mut |cells, weight| {
            row_count += 1;
            rows.push((cells, weight));
            if rows.len() / 2 > limit {
                trim(&mut rows);
            }
            Ok(())
        })?;
        trim(&mut rows);
        let rows = rows.into_iter().map(|(cells, _)| cells).collect();
        Ok(Excerpt {
            rows,
            row_count,
            summary,
        })
    }
}
