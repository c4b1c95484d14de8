//! This register's sales over a period, from the same orders and payments as its Z reports.

use jiff::civil::Date;
use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::{CategoryLink, Product, SalesTally};
use tillwright_store::{Db, Record, object};

use super::Period;
use super::table::{self, Cell, Column, Figure, Kind, Place, Report, Source, Summary, Visit};
use crate::shift::tally::{self, By, Row, Rows};
use crate::{Shop, catalogue};

/// What a sales report is to cover, as it was typed.
#[derive(Clone, Copy, Debug, Default)]
pub struct SalesQuery<'a> {
    /// The first day, such as `2026-03-10`. Without it, the last day alone.
    pub from: Option<&'a str>,
    /// The last day. Without it, today.
    pub to: Option<&'a str>,
    /// `day` (the default), `hour`, `product`, `staff`, `tender`, `tax`, `category` or `brand`.
    pub by: Option<&'a str>,
    /// Counts each sale on the day when its shift opened, as Z reports do.
    pub business_days: bool,
}

pub struct SalesReport {
    pub period: Period,
    pub by: By,
    /// Days and hours in order; anything else with the largest total first.
    pub rows: Vec<Row>,
    /// Every sale of the period.
    pub whole: Row,
}

const CODE: Source<Row> = (
    Column::new("code", "Code", Kind::Text).placed(Place::Aside),
    |row| row.code.as_str().into(),
);
const PERCENT: Source<Row> = (
    Column::new("percent", "", Kind::Percent).placed(Place::Aside),
    |row| row.percent.into(),
);
const SALES: Source<Row> = (Column::new("sales", "Transactions", Kind::Number), |row| {
    row.count.into()
});
const PAYMENTS: Source<Row> = (Column::new("payments", "Payments", Kind::Number), SALES.1);
const NET: Source<Row> = (Column::money("net", "Before tax"), |row| row.net().into());
const TAX: Source<Row> = (Column::money("tax", "Tax"), |row| row.tax.into());
const TOTAL: Source<Row> = (Column::money("total", "Total"), |row| row.total.into());
const OF_GOODS: &[Source<Row>] = &[
    (Column::new("quantity", "Quantity", Kind::Number), |row| {
        row.quantity.into()
    }),
    (Column::money("discount", "Net discounts"), |row| {
        row.discount.into()
    }),
    TAX,
    TOTAL,
    (NET.0.placed(Place::Nowhere), NET.1),
    (Column::money("cost", "Cost"), |row| row.cost.into()),
    (Column::money("margin", "Margin"), |row| row.margin().into()),
    (
        Column::money("uncosted", "").placed(Place::Nowhere),
        |row| row.uncosted().into(),
    ),
];

impl SalesReport {
    pub fn of(db: &Db, shop: &Shop, today: Date, query: SalesQuery) -> Result<Self> {
        let period = Period::read(today, query.from, query.to)?;
        let by = query.by.map_or(Ok(By::Day), By::named)?;
        let day_field = if query.business_days {
            SalesTally::BUSINESS_DAY
        } else {
            SalesTally::DAY
        };

        let (mut rows, mut whole) = (Rows::new(), Row::default());
        let (days, wanted) = (period.from..=period.to, [By::Hour, by.tallied_as()]);
        tally::for_each(db, shop, (day_field, days), &wanted, |day, of, key, row| {
            // A day's hours add up to the day, and to the whole.
            if of == By::Hour {
                whole.add(row.clone());
            }
            if by == By::Day {
                rows.entry(day.into()).or_default().add(row.named(day));
            } else if of == by.tallied_as() {
                rows.entry(key).or_default().add(row);
            }
        })?;
        if by.tallied_as() == By::Product {
            rows = as_in_catalogue(db, by, rows)?;
        }

        let mut rows: Vec<_> = rows.into_values().collect();
        if by.tallied_as() != By::Hour {
            rows.sort_by(|one, other| (other.total, &one.label).cmp(&(one.total, &other.label)));
        }
        Ok(Self {
            period,
            by,
            rows,
            whole,
        })
    }

    fn sources(&self) -> Vec<Source<Row>> {
        let (label, kind, first, rest): (_, _, &[_], &[_]) = match self.by {
            By::Day => ("Day", Kind::Day, &[SALES], OF_GOODS),
            By::Hour => ("Hour", Kind::Hour, &[SALES], OF_GOODS),
            By::Product => ("Product", Kind::Text, &[CODE, SALES], OF_GOODS),
            By::Staff => ("Staff", Kind::Text, &[SALES], OF_GOODS),
            By::Tender => ("Tender", Kind::Text, &[PAYMENTS], &[TOTAL]),
            By::Tax => (
                "Tax rate",
                Kind::Text,
                &[PERCENT, SALES],
                &[NET, TAX, TOTAL],
            ),
            // These have no count of sales, as one sale may hold several of their products.
            By::Category => ("Category", Kind::Text, &[], OF_GOODS),
            By::Brand => ("Brand", Kind::Text, &[], OF_GOODS),
        };
        let key = if self.by == By::Tax {
            "rate"
        } else {
            self.by.name()
        };
        let name: Source<Row> = (Column::new(key, label, kind), |row| match row.is_term {
            true => Cell::Term(row.label.clone()),
            false => Cell::Text(row.label.clone()),
        });
        [&[name], first, rest].concat()
    }
}

impl Report for SalesReport {
    fn name(&self) -> String {
        format!("sales-by-{}-{}", self.by.name(), self.period.name())
    }

    fn columns(&self) -> Vec<Column> {
        table::columns(&self.sources())
    }

    fn read(&self, visit: Visit) -> Result<Summary> {
        let (sources, whole) = (self.sources(), &self.whole);
        let mut sum = Row::default();
        for row in &self.rows {
            visit(table::cells(&sources, row), Decimal::ZERO)?;
            sum.add(row.clone());
        }
        let tax = whole.tax.saturating_add(whole.voucher_tax);
        // Goods that bear two rates are in two rows, and must count once.
        if self.by == By::Tax {
            (sum.tax, sum.total) = (tax, whole.total.saturating_add(whole.taxed_vouchers));
        }
        let totals = table::cells(&sources, &sum);
        let figures = vec![
            ("sales_count", Figure::Count(whole.count)),
            ("sales_total", Figure::Money(whole.total)),
            ("tax", Figure::Money(tax)),
            ("net", Figure::Money(whole.net())),
            ("cost", Figure::Money(whole.cost.unwrap_or_default())),
            ("margin", Figure::Money(whole.margin().unwrap_or_default())),
            ("uncosted", Figure::Money(whole.uncosted())),
            ("vouchers_sold", Figure::Money(whole.vouchers)),
            ("voucher_tax", Figure::Money(whole.voucher_tax)),
        ];
        Ok(Summary { totals, figures })
    }
}

/// Puts each product's row under the name, category or brand that it has now.
fn as_in_catalogue(db: &Db, by: By, products: Rows) -> Result<Rows> {
    let mut rows = Rows::new();
    for (id, row) in products {
        let (key, row) = match (by, db.get(object::PRODUCT, &id)?) {
            (By::Category, product) => under(inherited(db, product, category)?, "No category", row),
            (By::Brand, product) => under(inherited(db, product, brand)?, "No brand", row),
            (_, Some(product)) => (id, row.named(product.display_name())),
            (_, None) => (id, row),
        };
        rows.entry(key).or_default().add(row);
    }
    Ok(rows)
}

/// A group's key and name.
type Group = Option<(String, String)>;

fn under(group: Group, none: &str, row: Row) -> (String, Row) {
    match group {
        Some((key, name)) => (key, row.named(&name)),
        None => (String::new(), row.termed(none)),
    }
}

/// A variant is in its master's group, if that has one.
fn inherited(
    db: &Db,
    product: Option<Record>,
    group: fn(&Db, &Record) -> Result<Group>,
) -> Result<Group> {
    let Some(product) = product else {
        return Ok(None);
    };
    let master = catalogue::master_of(db, &product)?;
    match master.map_or(Ok(None), |master| group(db, &master))? {
        None => group(db, &product),
        of_master => Ok(of_master),
    }
}

/// Only one, so that the rows add up: the primary category, or else the first.
fn category(db: &Db, product: &Record) -> Result<Group> {
    let mut links = db.referring(product, CategoryLink::PRODUCT_ID)?;
    links.sort_by_key(|link| !link.value(CategoryLink::PRIMARY));
    for link in links {
        if let Some(category) = db.follow(&link, CategoryLink::CATEGORY_ID)? {
            return Ok(Some((
                category.sc_id.clone(),
                category.display_name().into(),
            )));
        }
    }
    Ok(None)
}

/// An org's brand is an account, and a file's is a name.
fn brand(db: &Db, product: &Record) -> Result<Group> {
    let account = db.follow(product, Product::BRAND_ID)?;
    let name = (account.as_ref().map(Record::name)).or(product.get(Product::BRAND_NAME));
    Ok(name.map(|name| (name.to_lowercase(), name.into())))
}
