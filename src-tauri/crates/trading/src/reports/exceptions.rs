//! What each cashier voided, removed, gave away and gave back over a period.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::SalesTally;
use tillwright_store::{Db, object, read_decimal};

use super::Period;
use super::table::{Cell, Column, Figure, Kind, Place, Report, Summary, Visit};
use crate::Shop;
use crate::shift::tally::{self, By, Events, Row};

enum Origin {
    /// Entries of this kind, whether or not a sale followed.
    Journal(&'static str),
    Sales(fn(&Row) -> Events),
}

/// Each exception's label, its keys for the count and the money, and where it is recorded.
const EXCEPTIONS: [(&str, &str, Option<&str>, Origin); 7] = [
    (
        "Voids",
        "voids",
        Some("voids_total"),
        Origin::Journal("void"),
    ),
    (
        "Removed lines",
        "removed_lines",
        Some("removed_lines_total"),
        Origin::Journal("line_removed"),
    ),
    (
        "Emptied carts",
        "emptied_carts",
        Some("emptied_carts_total"),
        Origin::Journal("cart_emptied"),
    ),
    (
        "Lowered prices",
        "lowered_prices",
        Some("lowered_prices_total"),
        Origin::Journal("price_lowered"),
    ),
    (
        "Discounts",
        "discounts",
        Some("discounts_total"),
        Origin::Sales(|row| row.reductions),
    ),
    (
        "Refunds",
        "refunds",
        Some("refunds_total"),
        Origin::Sales(|row| row.refunds),
    ),
    ("No-sales", "no_sales", None, Origin::Journal("no_sale")),
];

type Counts = [Events; EXCEPTIONS.len()];

pub struct ExceptionsReport {
    period: Period,
    /// By name. What was done with nobody signed in has none.
    staff: Vec<(Option<String>, Counts)>,
}

impl ExceptionsReport {
    pub fn of(db: &Db, shop: &Shop, period: Period) -> Result<Self> {
        let mut by_user = BTreeMap::<String, Counts>::new();
        let days = (SalesTally::DAY, period.from..=period.to);
        let mut sales = Vec::new();
        tally::for_each(db, shop, days, &[By::Staff], |_, _, user, row| {
            sales.push((user, row))
        })?;
        for (place, (.., origin)) in EXCEPTIONS.iter().enumerate() {
            let mut add =
                |user: &str, events| by_user.entry(user.into()).or_default()[place].add(events);
            match origin {
                Origin::Sales(events) => {
                    sales.iter().for_each(|(user, row)| add(user, events(row)))
                }
                Origin::Journal(kind) => {
                    for entry in db.journal_of_kind(kind, period.times(shop))? {
                        // Unsigned, so that a voided return does not hide a voided sale.
                        let amount = read_decimal(&entry.details["total"])
                            .unwrap_or_default()
                            .abs();
                        add(&entry.user.unwrap_or_default(), Events::one(amount));
                    }
                }
            }
        }

        let mut staff = Vec::new();
        for (id, counts) in by_user {
            if counts != Counts::default() {
                let user = db.get(object::USER, &id)?;
                let name = user.map_or(id, |user| user.name().into());
                staff.push((Some(name).filter(|name| !name.is_empty()), counts));
            }
        }
        staff.sort_by(|(one, _), (other, _)| one.cmp(other));
        Ok(Self { period, staff })
    }
}

/// In the order of the columns.
fn figures(counts: &Counts) -> impl Iterator<Item = (&'static str, Figure)> {
    let exceptions = EXCEPTIONS.into_iter().zip(counts);
    exceptions.flat_map(|((_, count, total, _), events)| {
        let total = total.map(|total| (total, Figure::Money(events.amount)));
        [(count, Figure::Count(events.count))]
            .into_iter()
            .chain(total)
    })
}

fn cells(name: Cell, counts: &Counts) -> Vec<Cell> {
    let figures = figures(counts).map(|(_, figure)| match figure {
        Figure::Count(count) => count.into(),
        Figure::Money(amount) => amount.into(),
    });
    [name].into_iter().chain(figures).collect()
}

impl Report for ExceptionsReport {
    fn name(&self) -> String {
        format!("exceptions-{}", self.period.name())
    }

    fn columns(&self) -> Vec<Column> {
        let mut columns = vec![Column::new("staff", "Staff", Kind::Text)];
        for (label, count, total, _) in EXCEPTIONS {
            columns.push(Column::new(count, label, Kind::Number).totalled());
            columns.extend(total.map(|total| Column::money(total, label).placed(Place::Aside)));
        }
        columns
    }

    fn read(&self, visit: Visit) -> Result<Summary> {
        let mut whole = Counts::default();
        for (name, counts) in &self.staff {
            let nobody = || Cell::Term("Nobody signed in".into());
            visit(
                cells(name.as_deref().map_or_else(nobody, Cell::from), counts),
                Decimal::ZERO,
            )?;
            (whole.iter_mut().zip(counts)).for_each(|(sum, events)| sum.add(*events));
        }
        Ok(Summary {
            totals: cells(Cell::Blank, &whole),
            figures: figures(&whole).collect(),
        })
    }
}
