//! Finds the header, and decides which column fills which field.

use serde::Serialize;
use tillwright_pricing::excerpt;

use crate::cell::{fold, one_line};
use crate::limits::MAX_VALUE_CHARS;
use crate::row::Row;
use crate::{Error, Field, Kind, Options, Result};

/// The program whose export a file looks like.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Dialect {
    Plain,
    Shopify,
    Square,
    Salesforce,
}

/// One column of a file, for a preview.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Column {
    pub header: String,
    /// `None` if the column is not imported.
    pub field: Option<Field>,
    /// The start of the column's first value. Empty if it has none.
    pub sample: String,
}

/// A row that may be the header.
pub(crate) struct Header {
    pub row: Row,
    /// The fields that it names, then the cells that it fills.
    pub score: (usize, usize),
}

impl Header {
    /// The first row that names the most fields or, if none looks like a header, the first widest.
    pub fn find(rows: impl Iterator<Item = Row>, options: &Options) -> Option<Self> {
        rows.map(|row| {
            let named = Columns::new(&row, options).filled_fields();
            let filled = row.cells().filter(|cell| !cell.is_empty()).count();
            // One match may be a title, such as "Product".
            let score = (if named > 1 { named } else { 0 }, filled);
            Self { row, score }
        })
        .reduce(|best, next| if next.score > best.score { next } else { best })
    }
}

#[derive(Debug)]
pub(crate) struct Columns {
    pub kind: Kind,
    pub dialect: Dialect,
    pub header_row: u32,
    pub all: Vec<Column>,
    positions: [Option<usize>; Field::COUNT],
}

impl Columns {
    pub fn new(header: &Row, options: &Options) -> Self {
        let folded: Vec<_> = header.cells().map(|cell| fold(shortened(cell))).collect();
        let match_as = |kind| positions(header, &folded, kind, options);
        let kind = options.kind.unwrap_or_else(|| {
            let [products, customers] = Kind::ALL.map(match_as);
            let count = |positions: &[Option<usize>]| positions.iter().flatten().count();
            let priced = products[Field::Price as usize].is_some();
            if priced || count(&products) >= count(&customers) {
                Kind::Products
            } else {
                Kind::Customers
            }
        });
        let positions = match_as(kind);
        let column = |(index, header)| Column {
            header: one_line(shortened(header)).into_owned(),
            field: kind
                .fields()
                .find(|f| positions[*f as usize] == Some(index)),
            sample: String::new(),
        };
        Self {
            kind,
            dialect: dialect(&folded),
            header_row: header.number,
            all: header.cells().enumerate().map(column).collect(),
            positions,
        }
    }

    pub fn position(&self, field: Field) -> Option<usize> {
        self.positions[field as usize]
    }

    fn filled_fields(&self) -> usize {
        self.positions.iter().flatten().count()
    }

    pub fn check_choices(&self, options: &Options) -> Result<()> {
        let is_here = |header| self.all.iter().any(|c| same_header(&c.header, header));
        match options.columns.iter().find(|(header, _)| !is_here(header)) {
            Some((header, _)) => Err(Error::UnknownColumn(excerpt(header))),
            None => Ok(()),
        }
    }

    /// Whether the file has the columns that its kind cannot do without.
    pub fn check_complete(&self) -> Result<()> {
        use Field::{Company, Email, FirstName, LastName, Name, Price};

        let needs: &[&[Field]] = match self.kind {
            Kind::Products => &[&[Name], &[Price]],
            Kind::Customers => &[&[Name, FirstName, LastName, Company, Email]],
        };
        match needs
            .iter()
            .find(|any| any.iter().all(|f| self.position(*f).is_none()))
        {
            Some(any) => Err(Error::MissingColumn {
                wanted: any[0].label(),
                row: self.header_row,
                found: list(self.all.iter().enumerate()),
            }),
            None => Ok(()),
        }
    }

    pub fn take_samples(&mut self, row: &Row) {
        for (column, cell) in self.all.iter_mut().zip(row.cells()) {
            if column.sample.is_empty() && !cell.is_empty() {
                column.sample = excerpt(&one_line(shortened(cell)));
            }
        }
    }

    /// A warning about columns whose values go nowhere, unless that was the user's choice.
    pub fn unused(&self, options: &Options) -> Option<String> {
        let chosen = |header: &str| options.columns.iter().any(|c| same_header(&c.0, header));
        let unused = (self.all.iter().enumerate())
            .filter(|(_, c)| c.field.is_none() && !c.sample.is_empty() && !chosen(&c.header));
        let names = list(unused);
        (!names.is_empty()).then(|| format!("These columns are not imported: {names}."))
    }
}

fn shortened(cell: &str) -> &str {
    &cell[..cell.floor_char_boundary(MAX_VALUE_CHARS)]
}

fn same_header(one: &str, other: &str) -> bool {
    one_line(one).to_lowercase() == one_line(other).to_lowercase()
}

fn positions(
    header: &Row,
    folded: &[String],
    kind: Kind,
    options: &Options,
) -> [Option<usize>; Field::COUNT] {
    let mut claims = Vec::new();
    for (index, (cell, folded)) in header.cells().map(shortened).zip(folded).enumerate() {
        let chosen = options
            .columns
            .iter()
            .find(|(name, _)| same_header(name, cell));
        let claim = match chosen {
            Some((_, field)) => field
                .filter(|f| kind.fields().any(|own| own == *f))
                .map(|f| (f, None)),
            None => (kind.recognise(folded))
                // A note in brackets, as in "Price (EUR)".
                .or_else(|| kind.recognise(&fold(cell.split_once(['(', '['])?.0)))
                .map(|(field, rank)| (field, Some(rank))),
        };
        claims.extend(claim.map(|(field, rank)| (rank, index, field as usize)));
    }
    // The user's choice has no rank, so it sorts first.
    claims.sort_unstable();
    let mut positions = [None; Field::COUNT];
    for &(_, index, field) in &claims {
        positions[field].get_or_insert(index);
    }
    let [name, description] = [Field::Name, Field::Description].map(|field| field as usize);
    // Many stock lists head their only name column "Description".
    let was_chosen = claims
        .iter()
        .any(|claim| claim.0.is_none() && claim.2 == description);
    if positions[name].is_none() && !was_chosen {
        positions[name] = positions[description].take();
    }
    positions
}

fn dialect(folded: &[String]) -> Dialect {
    let any = |names: &[&str]| folded.iter().any(|header| names.contains(&header.as_str()));
    let is_api_name =
        |header: &String| header.starts_with("product2") || header.starts_with("mailing");
    if (any(&["handle", "urlhandle"]) && any(&["title"])) || any(&["acceptsemailmarketing"]) {
        Dialect::Shopify
    } else if (any(&["itemname"]) && any(&["variationname", "token"])) || any(&["squarecustomerid"])
    {
        Dialect::Square
    } else if folded.iter().any(is_api_name) || any(&["stockkeepingunit", "productfamily"]) {
        Dialect::Salesforce
    } else {
        Dialect::Plain
    }
}

fn list<'a>(columns: impl Iterator<Item = (usize, &'a Column)>) -> String {
    const SHOWN: usize = 10;
    let mut names: Vec<_> = columns
        .map(|(index, column)| match column.header.as_str() {
            "" => format!("column {}", index + 1),
            header => format!("“{}”", excerpt(header)),
        })
        .collect();
    match names.split_off(names.len().min(SHOWN)).len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}
