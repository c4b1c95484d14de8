//! The sales report's bars and grid lines, placed in percentages of the plot.

use std::collections::BTreeMap;

use jiff::ToSpan;
use rust_decimal::Decimal;
use tillwright_template::Data;
use tillwright_trading::SalesReport;
use tillwright_trading::shift::tally::By;

const MAX_DAYS: i32 = 62;
const MAX_MONTHS: usize = 60;
const MAX_RANKED: usize = 6;
const MAX_LABELS: usize = 8;
const HUNDRED: Decimal = Decimal::ONE_HUNDRED;

fn is_by_day(report: &SalesReport) -> bool {
    (report.period.to - report.period.from).get_days() < MAX_DAYS
}

/// The date format of the labels, where they are times.
fn label_format(report: &SalesReport) -> Option<&'static str> {
    match report.by {
        By::Day if is_by_day(report) => Some("month_day"),
        By::Day => Some("month_year"),
        By::Hour => Some("hour"),
        _ => None,
    }
}

/// Each bar's label and amount. A quiet day or hour keeps its place, and a long period goes by month.
fn amounts(report: &SalesReport) -> Vec<(String, Decimal)> {
    let rows = report.rows.iter();
    let sum = |slots: Vec<(String, String)>| {
        let key_length = slots.first().map_or(0, |(key, _)| key.len());
        let mut sums = BTreeMap::<&str, Decimal>::new();
        for row in rows.clone() {
            *sums
                .entry(row.label.get(..key_length).unwrap_or_default())
                .or_default() += row.total;
        }
        let bar =
            |(key, label): (String, String)| (label, sums.get(&*key).copied().unwrap_or_default());
        slots.into_iter().map(bar).collect()
    };
    let slot = |key: &'static str| {
        move |day: jiff::civil::Date| (day.strftime(key).to_string(), day.to_string())
    };
    match report.by {
        By::Day if is_by_day(report) => {
            let days = report
                .period
                .from
                .series(1.day())
                .take_while(|day| *day <= report.period.to);
            sum(days.map(slot("%Y-%m-%d")).collect())
        }
        By::Day => {
            let first = report.period.from.first_of_month();
            let months = report.period.to.first_of_month().series(-1.month());
            let mut months: Vec<_> = months
                .take_while(|month| *month >= first)
                .take(MAX_MONTHS)
                .collect();
            months.reverse();
            sum(months.into_iter().map(slot("%Y-%m")).collect())
        }
        By::Hour => {
            let hours = rows
                .clone()
                .filter_map(|row| row.label.get(..2)?.parse::<u8>().ok());
            let (first, last) = hours.fold((8, 17), |(first, last), hour| {
                (hour.min(first), hour.max(last))
            });
            sum((first..=last)
                .map(|hour| (format!("{hour:02}"), format!("2001-01-01T{hour:02}:00")))
                .collect())
        }
        _ => (rows.clone().take(MAX_RANKED))
            .map(|row| (row.label.clone(), row.total))
            .collect(),
    }
}

/// The least of 1, 2, 5, 10, 20 and so on that spans `range` in four steps.
fn grid_step(range: Decimal) -> Decimal {
    let steps =
        (0..18).flat_map(|power| [1, 2, 5].map(|digit| Decimal::from(digit * 10_i64.pow(power))));
    steps
        .into_iter()
        .find(|step| step * Decimal::from(4) >= range)
        .unwrap_or(range)
}

pub(super) fn of(report: &SalesReport) -> Data {
    let amounts = amounts(report);
    let (low, high) = (amounts.iter()).fold(
        (Decimal::ZERO, Decimal::ZERO),
        |(low, high), (_, amount)| (low.min(*amount), high.max(*amount)),
    );
    let is_term = |place: usize| report.rows.get(place).is_some_and(|row| row.is_term);
    let step = grid_step(high - low);
    let bottom = (low / step).floor() * step;
    let top = ((high / step).ceil() * step).max(bottom + step);
    let y = |amount: Decimal| ((top - amount) / (top - bottom) * HUNDRED).round_dp(2);

    let lines = std::iter::successors(Some(bottom), |line| Some(line + step))
        .take_while(|line| *line <= top);
    let lines = lines.map(|amount| Data::map([("amount", amount.into()), ("y", y(amount).into())]));
    let slot = HUNDRED / Decimal::from(amounts.len().max(1));
    let width = (slot * Decimal::new(7, 1)).min(Decimal::TEN).round_dp(2);
    let labelled_every = amounts.len().div_ceil(MAX_LABELS);
    let bar = |(place, (label, amount)): (usize, &(String, Decimal))| {
        let middle = (slot * Decimal::from(place) + slot / Decimal::TWO).round_dp(2);
        let (end, base) = (y(*amount), y(Decimal::ZERO));
        Data::map([
            ("label", label.as_str().into()),
            ("term?", is_term(place).into()),
            ("labelled?", (place % labelled_every == 0).into()),
            ("amount", (*amount).into()),
            ("middle", middle.into()),
            ("x", (middle - width / Decimal::TWO).into()),
            ("width", width.into()),
            ("y", end.min(base).into()),
            ("height", (end - base).abs().into()),
        ])
    };
    let best = amounts
        .iter()
        .enumerate()
        .max_by_key(|(_, (_, amount))| *amount);
    Data::map([
        ("format", label_format(report).into()),
        ("lines", Data::List(lines.collect())),
        (
            "bars",
            Data::List(amounts.iter().enumerate().map(bar).collect()),
        ),
        ("best", best.map(bar).into()),
    ])
}
