//! The sales report's screen. Its period and grouping are view state.

use jiff::ToSpan;
use jiff::civil::Date;
use rust_decimal::Decimal;
use tillwright_refusal::{Code, Result};
use tillwright_template::{Data, Variables};
use tillwright_trading::shift::tally::Row;
use tillwright_trading::{SalesQuery, SalesReport};

use super::chart;
use crate::{Page, Scene};

/// The file has them all.
const MAX_ROWS: usize = 400;

/// Each period's label, first day and last day. The first is shown until another is chosen.
fn periods(today: Date) -> [(&'static str, Date, Date); 6] {
    let ago = |days: i32| today.saturating_sub(days.days());
    let last_month = today.first_of_month().saturating_sub(1.day());
    [
        ("7 days", ago(6), today),
        ("Today", today, today),
        ("Yesterday", ago(1), ago(1)),
        ("This month", today.first_of_month(), today),
        ("Last month", last_month.first_of_month(), last_month),
        ("This year", today.first_of_year(), today),
    ]
}

pub(super) fn prepare(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let today = scene.shop.date_of(scene.now);
    let periods = periods(today);
    let chosen = |name, usual: String| match page.viewing(name).trim() {
        "" => usual,
        typed => typed.into(),
    };
    let (from, to) = (
        chosen("from", periods[0].1.to_string()),
        chosen("to", today.to_string()),
    );
    let by = chosen("by", "day".into());
    let query = SalesQuery {
        from: Some(&from),
        to: Some(&to),
        by: Some(&by),
        business_days: !page.viewing("business_days").is_empty(),
    };
    match SalesReport::of(scene.db, scene.shop, today, query) {
        Ok(report) => {
            let rows = report.rows.iter().take(MAX_ROWS).map(row);
            variables.insert("rows", rows.collect::<Vec<_>>());
            variables.insert("row_count", report.rows.len());
            variables.insert("whole", row(&report.whole));
            variables.insert(
                "rows_total",
                report.rows.iter().map(|row| row.total).sum::<Decimal>(),
            );
            variables.insert("chart", chart::of(&report));
        }
        Err(error) if error.code == Code::InvalidParam => {
            variables.insert("problem", scene.in_english(error.message))
        }
        Err(error) => return Err(error),
    }
    variables.insert("business_days", query.business_days);
    variables.insert("from", from);
    variables.insert("to", to);
    variables.insert("by", by);
    let period = |(label, from, to): (&str, Date, Date)| {
        Data::map([
            ("label", label.into()),
            ("from", from.to_string().into()),
            ("to", to.to_string().into()),
        ])
    };
    variables.insert("periods", Vec::from(periods.map(period)));
    Ok(())
}

fn row(row: &Row) -> Data {
    Data::map([
        ("label", row.label.as_str().into()),
        ("code", row.code.as_str().into()),
        ("count", row.count.into()),
        ("quantity", row.quantity.into()),
        ("discount", row.discount.into()),
        ("tax", row.tax.into()),
        ("total", row.total.into()),
        ("average", row.total.checked_div(row.count.into()).into()),
    ])
}
