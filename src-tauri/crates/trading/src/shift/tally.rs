//! A shift's sales, summed for each day and each way of grouping them.
//!
//! Closing a shift seals its tallies with its Z report, so a year's report reads a few hundred
//! records however many sales they stand for.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{Charged, excerpt};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Order, OrderItem, Payment, SalesTally, Shift};
use tillwright_store::{Db, Record, object};

use crate::{Goods, Sale, Shop, orders, shift, tenders};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum By {
    Day,
    Hour,
    Product,
    Staff,
    Tender,
}

impl By {
    pub fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Hour => "hour",
            Self::Product => "product",
            Self::Staff => "staff",
            Self::Tender => "tender",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let all = [
            Self::Day,
            Self::Hour,
            Self::Product,
            Self::Staff,
            Self::Tender,
        ];
        match all.into_iter().find(|by| by.name() == name) {
            Some(by) => Ok(by),
            None => refuse!(
                InvalidParam,
                "Sales are grouped by day, hour, product, staff or tender, not “%{text}”.",
                text = excerpt(name)
            ),
        }
    }
}

/// Amounts are net of refunds, and but for a tender's they are before cash rounding.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Row {
    pub label: String,
    /// A product's code.
    pub code: String,
    /// Sales, or for a tender payments.
    pub count: usize,
    pub quantity: Decimal,
    pub discount: Decimal,
    pub tax: Decimal,
    pub total: Decimal,
}

impl Row {
    /// Takes the newer row's name, so that what was renamed shows as it is now.
    pub fn add(&mut self, newer: Self) {
        (self.label, self.code) = (newer.label, newer.code);
        self.count += newer.count;
        self.quantity += newer.quantity;
        self.discount += newer.discount;
        self.tax += newer.tax;
        self.total += newer.total;
    }
}

/// Rows by their key.
pub type Rows = BTreeMap<String, Row>;

struct Tallies<'a> {
    shop: &'a Shop,
    by_day: BTreeMap<(Date, By), Rows>,
}

impl Tallies<'_> {
    fn add(&mut self, at: Timestamp, by: By, key: &str, row: Row) {
        let day = self.shop.date_of(at);
        let rows = self.by_day.entry((day, by)).or_default();
        rows.entry(key.into()).or_default().add(row);
    }

    fn add_sale(&mut self, db: &Db, sale: &Sale) -> Result<()> {
        let at = (sale.order.get(Order::SUBMITTED_DATE)).unwrap_or_default();
        let mut whole = row_of(&sale.charged);
        let mut products = Rows::new();
        for item in &sale.items {
            let Goods { name, code, .. } = Goods::of(db, item)?;
            let key = item.get(OrderItem::PRODUCT_ID).unwrap_or(&name).to_owned();
            let quantity = match orders::adjustment(item) {
                Some(_) => Decimal::ZERO,
                None => item.value(OrderItem::QUANTITY),
            };
            whole.quantity += quantity;
            products.entry(key).or_default().add(Row {
                label: name,
                code,
                quantity,
                ..row_of(&orders::charged(item, self.shop.currency))
            });
        }
        for (key, row) in products {
            self.add(at, By::Product, &key, Row { count: 1, ..row });
        }

        let hour = format!("{:02}:00", self.shop.zone.to_datetime(at).hour());
        let user = db.follow(&sale.order, Order::ASSISTED_BY_USER_ID)?;
        let (user, name) = (user.as_ref()).map_or(("", ""), |user| (&user.sc_id, user.name()));
        for (by, key, label) in [(By::Hour, &*hour, &*hour), (By::Staff, user, name)] {
            let row = Row {
                label: label.into(),
                ..whole.clone()
            };
            self.add(at, by, key, row);
        }
        Ok(())
    }
}

fn row_of(charged: &Charged) -> Row {
    Row {
        count: 1,
        discount: charged.discount,
        tax: charged.tax,
        total: charged.total,
        ..Row::default()
    }
}

/// The shift's tallies as they stand, unsaved.
pub(crate) fn of_shift(db: &Db, shop: &Shop, shift: &Record) -> Result<Vec<Record>> {
    let mut tallies = Tallies {
        shop,
        by_day: BTreeMap::new(),
    };
    db.for_each(&shift::orders(shift), |order| {
        tallies.add_sale(db, &Sale::load(db, shop, order)?)
    })?;
    for (method, payment) in shift::takings(db, shift)? {
        let row = Row {
            label: tenders::label(shop, &method),
            count: 1,
            total: orders::received(&payment),
            ..Row::default()
        };
        let at = payment.value(Payment::PAID_AT);
        tallies.add(at, By::Tender, &method, row);
    }

    let record = |((day, by), rows): ((Date, By), Rows)| {
        let id = format!("{}:{day}:{}", shift.sc_id, by.name());
        Ok(Record::new(object::SALES_TALLY, id)
            .having(SalesTally::DAY, day)
            .having(SalesTally::BUSINESS_DAY, shift.get(Shift::BUSINESS_DAY))
            .having(SalesTally::GROUPED_BY, by.name())
            .having(SalesTally::ROWS, serde_json::to_string(&rows)?))
    };
    tallies.by_day.into_iter().map(record).collect()
}

pub fn rows(tally: &Record) -> Result<Rows> {
    Ok(serde_json::from_str(
        tally.get(SalesTally::ROWS).unwrap_or("{}"),
    )?)
}
