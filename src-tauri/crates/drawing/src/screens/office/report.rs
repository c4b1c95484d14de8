//! The reports' screens. A period, a grouping and a kind are view state.

use jiff::ToSpan;
use jiff::civil::Date;
use tillwright_refusal::{Code, Result};
use tillwright_template::{Data, Variables};
use tillwright_trading::reports::{BalancesReport, ExceptionsReport, Period, StockReport};
use tillwright_trading::{SalesQuery, SalesReport};

use super::{chart, table};
use crate::{Page, Scene};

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

fn chosen<'a>(page: &'a Page, name: &str) -> Option<&'a str> {
    Some(page.viewing(name).trim()).filter(|typed| !typed.is_empty())
}

/// Offers the periods, and returns the first and last day as they were typed.
fn choose_period(today: Date, page: &Page, variables: &mut Variables) -> [String; 2] {
    let periods = periods(today);
    let period = |(label, from, to): (&str, Date, Date)| {
        Data::map([
            ("label", label.into()),
            ("from", from.to_string().into()),
            ("to", to.to_string().into()),
        ])
    };
    variables.insert("periods", Vec::from(periods.map(period)));
    [("from", periods[0].1), ("to", today)].map(|(name, usual)| {
        let day = chosen(page, name).map_or_else(|| usual.to_string(), str::to_owned);
        variables.insert(name, day.as_str());
        day
    })
}

/// A choice that makes no sense is said on the page, where it can be changed.
fn or_problem<T>(scene: &Scene, report: Result<T>, variables: &mut Variables) -> Result<Option<T>> {
    match report {
        Err(error) if error.code == Code::InvalidParam => {
            variables.insert("problem", scene.in_english(error.message));
            Ok(None)
        }
        report => report.map(Some),
    }
}

pub(super) fn sales(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let today = scene.shop.date_of(scene.now);
    let [from, to] = choose_period(today, page, variables);
    let query = SalesQuery {
        from: Some(&from),
        to: Some(&to),
        by: chosen(page, "by").or(Some("day")),
        business_days: chosen(page, "business_days").is_some(),
    };
    variables.insert("by", query.by);
    variables.insert("business_days", query.business_days);
    let report = SalesReport::of(scene.db, scene.shop, today, query);
    let Some(report) = or_problem(scene, report, variables)? else {
        return Ok(());
    };
    variables.insert(
        "average",
        report.whole.purchases.average().unwrap_or_default(),
    );
    variables.insert("chart", chart::of(&report));
    table::show(&report, variables)
}

pub(super) fn exceptions(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let today = scene.shop.date_of(scene.now);
    let [from, to] = choose_period(today, page, variables);
    let report = Period::read(today, Some(&from), Some(&to))
        .and_then(|period| ExceptionsReport::of(scene.db, scene.shop, period));
    or_problem(scene, report, variables)?.map_or(Ok(()), |report| table::show(&report, variables))
}

pub(super) fn balances(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let kind = chosen(page, "kind");
    variables.insert("kind", kind.unwrap_or_default());
    let report = BalancesReport::of(scene.db, scene.shop, scene.now, kind);
    or_problem(scene, report, variables)?.map_or(Ok(()), |report| table::show(&report, variables))
}

pub(super) fn stock(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let (db, shop, now) = (scene.db, scene.shop, scene.now);
    table::show(&StockReport { db, shop, now }, variables)
}
