//! Any report as `table` and `figures`, for the view `office/table`.

use tillwright_refusal::Result;
use tillwright_template::{Data, Variables};
use tillwright_trading::reports::{Cell, Column, Figure, Kind, Place, Report};

/// The file has them all.
const MAX_ROWS: usize = 400;

pub(super) fn show(report: &dyn Report, variables: &mut Variables) -> Result<()> {
    let (columns, excerpt) = (report.columns(), report.excerpt(MAX_ROWS)?);
    let headings = (columns.iter().filter(|column| column.place == Place::Own)).map(|column| {
        Data::map([
            ("label", column.label.into()),
            ("number?", is_number(column).into()),
        ])
    });
    let rows = excerpt.rows.into_iter().map(|cells| row(&columns, cells));
    let totals = (columns.iter().zip(excerpt.summary.totals)).map(|(column, cell)| {
        if column.has_total {
            cell
        } else {
            Cell::Text(String::new())
        }
    });
    let table = Data::map([
        ("headings", Data::List(headings.collect())),
        ("rows", Data::List(rows.collect())),
        ("row_count", excerpt.row_count.into()),
        ("totals", row(&columns, totals)),
    ]);
    variables.insert("table", table);

    let mut figures = Variables::default();
    for (key, figure) in excerpt.summary.figures {
        match figure {
            Figure::Count(count) => figures.insert(key, count),
            Figure::Money(amount) => figures.insert(key, amount),
        }
    }
    variables.insert("figures", Data::Map(figures));
    Ok(())
}

fn is_number(column: &Column) -> bool {
    matches!(column.kind, Kind::Number | Kind::Percent | Kind::Money)
}

/// Under each heading, its own value and then those that stand aside.
fn row(columns: &[Column], cells: impl IntoIterator<Item = Cell>) -> Data {
    let mut row: Vec<Vec<Data>> = Vec::new();
    for (column, cell) in columns.iter().zip(cells) {
        match (column.place, row.last_mut(), cell) {
            (Place::Own, _, cell) => row.push(vec![value(column, cell)]),
            (Place::Nowhere, ..) | (_, None, _) | (.., Cell::Blank) => {}
            (Place::Aside, Some(before), cell) => before.push(value(column, cell)),
        }
    }
    row.into()
}

fn value(column: &Column, cell: Cell) -> Data {
    let (form, value): (_, Data) = match (cell, column.kind) {
        (Cell::Blank, _) => ("blank", Data::Nil),
        (Cell::Term(term), _) => ("term", term.into()),
        (Cell::Text(text), _) if text.is_empty() => ("text", text.into()),
        (Cell::Text(day), Kind::Day) => ("day", day.into()),
        (Cell::Text(hour), Kind::Hour) => ("hour", hour.into()),
        (Cell::Text(text), _) => ("text", text.into()),
        (Cell::Number(amount), Kind::Money) => ("money", amount.into()),
        (Cell::Number(percent), Kind::Percent) => ("percent", percent.normalize().into()),
        (Cell::Number(number), _) => ("number", number.normalize().into()),
    };
    Data::map([("form", form.into()), ("value", value)])
}
