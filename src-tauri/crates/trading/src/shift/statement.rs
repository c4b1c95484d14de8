//! A report set out in rows, so that screen and paper show the same sums.

use rust_decimal::Decimal;

use super::Report;
use crate::{Shop, tenders};

pub struct Section {
    pub title: &'static str,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub label: String,
    pub count: Option<usize>,
    pub amount: Decimal,
    /// Whether it is the sum of the rows above.
    pub is_total: bool,
}

fn row(label: impl Into<String>, amount: Decimal) -> Option<Row> {
    Some(Row {
        label: label.into(),
        count: None,
        amount,
        is_total: false,
    })
}

fn unless_zero(label: &str, amount: Decimal) -> Option<Row> {
    row(label, amount).filter(|_| !amount.is_zero())
}

fn total(label: &str, amount: Decimal) -> Option<Row> {
    let is_total = true;
    row(label, amount).map(|row| Row { is_total, ..row })
}

fn section(title: &'static str, rows: impl IntoIterator<Item = Option<Row>>) -> Section {
    let rows = rows.into_iter().flatten().collect();
    Section { title, rows }
}

/// From gross sales to the drawer. Each section starts from a figure of the one before.
pub fn of(shop: &Shop, report: &Report) -> [Section; 4] {
    [
        sales(report),
        money(report),
        by_tender(shop, report),
        drawer(report),
    ]
}

fn sales(report: &Report) -> Section {
    let count = Some(report.refunds_count);
    let refunds = |amount| row("Refunds", amount).map(|row| Row { count, ..row });
    let rows = match report.is_early_form {
        true => vec![
            refunds(report.refunds_total),
            row("Discounts", report.discounts_kept),
        ],
        false => vec![
            row("Gross sales", report.gross),
            row("Discounts", -report.discounts),
            refunds(-report.refunds),
            total("Net sales", report.net()),
            unless_zero("Tax added", report.tax_added),
            total("Takings", report.whole.total),
        ],
    };
    section("Sales", rows)
}

fn money(report: &Report) -> Section {
    let rows = [
        row("Takings", report.whole.total),
        row("Vouchers sold", report.vouchers_sold).filter(|_| !report.is_early_form),
        row("Left owing", -report.owed),
        row(
            "Collected on earlier sales",
            report.collected.saturating_sub(report.written_off),
        ),
        unless_zero("Earlier balances cancelled", report.written_off),
        row("Cash rounding", report.rounding),
        total("Total taken", report.total_taken()),
    ];
    section("Money taken", rows)
}

fn by_tender(shop: &Shop, report: &Report) -> Section {
    let others = (report.tenders.iter())
        .filter(|(method, _)| *method != tenders::CASH)
        .map(|(method, amount)| row(tenders::label(shop, method), *amount));
    let rows = [row("Cash sales", report.cash_taken())].into_iter();
    let sum = total("Total taken", report.total_taken());
    section("Tenders", rows.chain(others).chain([sum]))
}

fn drawer(report: &Report) -> Section {
    let rows = [
        row("Float", report.float),
        row("Cash sales", report.cash_taken()),
        row("Cash in", report.cash_in),
        row("Cash out", -report.cash_out),
        total("Expected in the drawer", report.expected_cash()),
    ];
    section("Drawer", rows)
}
