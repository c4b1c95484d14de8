//! This register's sales over a period, from the same orders and payments as its Z reports.

use jiff::civil::Date;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::SalesTally;
use tillwright_store::{Comparison, Db, Record, Select, Test, object};

pub use crate::shift::tally::{By, Row};

use crate::Shop;
use crate::shift::{self, tally};

/// What a sales report is to cover, as it was typed.
#[derive(Clone, Copy, Debug, Default)]
pub struct SalesQuery<'a> {
    /// The first day, such as `2026-03-10`. Without it, the last day alone.
    pub from: Option<&'a str>,
    /// The last day. Without it, today.
    pub to: Option<&'a str>,
    /// `day` (the default), `hour`, `product`, `staff` or `tender`.
    pub by: Option<&'a str>,
    /// Counts each sale on the day when its shift opened, as Z reports do.
    pub business_days: bool,
}

pub struct SalesReport {
    pub from: Date,
    pub to: Date,
    pub by: By,
    /// Days and hours in order; anything else with the largest total first.
    pub rows: Vec<Row>,
    /// Every sale of the period.
    pub whole: Row,
}

/// A day as a person or a date field gives it.
pub fn read_day(text: &str) -> Result<Date> {
    let day = text.parse::<Date>().ok().filter(|day| day.year() >= 0);
    day.ok_or_else(|| {
        let text = excerpt(text);
        refusal!(
            InvalidParam,
            "“%{text}” is not a day. Write it as 2026-03-10."
        )
    })
}

impl SalesReport {
    pub fn of(db: &Db, shop: &Shop, today: Date, query: SalesQuery) -> Result<Self> {
        let to = query.to.map_or(Ok(today), read_day)?;
        let from = query.from.map_or(Ok(to), read_day)?;
        if from > to {
            refuse!(InvalidParam, "The period ends before it starts.");
        }
        let by = query.by.map_or(Ok(By::Day), By::named)?;
        let day_field = if query.business_days {
            SalesTally::BUSINESS_DAY
        } else {
            SalesTally::DAY
        };
        let period = from.to_string()..=to.to_string();

        let (mut rows, mut whole) = (tally::Rows::new(), Row::default());
        let mut add = |tally: Record| -> Result<()> {
            let day = tally.text(day_field).unwrap_or_default().to_owned();
            let is_by = |by: By| tally.get(SalesTally::GROUPED_BY) == Some(by.name());
            if !period.contains(&day) {
                return Ok(());
            }
            for (key, row) in tally::rows(&tally)? {
                // A day's hours add up to the day, and to the whole.
                if is_by(By::Hour) {
                    whole.add(row.clone());
                }
                if is_by(by) {
                    rows.entry(key).or_default().add(row);
                } else if is_by(By::Hour) && by == By::Day {
                    let label = day.clone();
                    let of_day = rows.entry(day.clone()).or_default();
                    of_day.add(Row { label, ..row });
                }
            }
            Ok(())
        };
        let wanted = vec![By::Hour.name().into(), by.name().into()];
        let closed = Select::from(object::SALES_TALLY)
            .compare(day_field, Comparison::AtLeast, period.start())
            .compare(day_field, Comparison::AtMost, period.end())
            .filter(SalesTally::GROUPED_BY, Test::OneOf(wanted));
        db.for_each(&closed, &mut add)?;
        if let Some(open) = shift::current(db)? {
            tally::of_shift(db, shop, &open)?
                .into_iter()
                .try_for_each(add)?;
        }

        let mut rows: Vec<_> = rows.into_values().collect();
        if ![By::Day, By::Hour].contains(&by) {
            rows.sort_by(|one, other| (other.total, &one.label).cmp(&(one.total, &other.label)));
        }
        Ok(Self {
            from,
            to,
            by,
            rows,
            whole,
        })
    }

    /// The column names, and each row's cells under them.
    pub fn table(&self, shop: &Shop) -> (Vec<&'static str>, impl Iterator<Item = Vec<String>>) {
        let figures = ["sales", "quantity", "discount", "tax", "total"];
        let columns = match self.by {
            By::Tender => vec!["tender", "payments", "total"],
            By::Product => [&["product", "code"][..], &figures].concat(),
            by => [&[by.name()][..], &figures].concat(),
        };
        let (currency, names) = (shop.currency, columns.clone());
        let cell = move |row: &Row, column: &str| match column {
            "code" => row.code.clone(),
            "sales" | "payments" => row.count.to_string(),
            "quantity" => row.quantity.normalize().to_string(),
            "discount" => currency.round(row.discount).to_string(),
            "tax" => currency.round(row.tax).to_string(),
            "total" => currency.round(row.total).to_string(),
            _ => row.label.clone(),
        };
        let cells = move |row| names.iter().map(|column| cell(row, column)).collect();
        (columns, self.rows.iter().map(cells))
    }
}
