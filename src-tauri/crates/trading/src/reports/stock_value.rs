//! What the stock at this outlet is worth now, product by product.

use jiff::Timestamp;
use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::{Product, StockLevel};
use tillwright_store::{Db, Record, Select, Test, object};

use super::table::{self, Column, Figure, Kind, Place, Report, Source, Summary, Visit};
use crate::{PriceList, Shop, catalogue, stock};

pub struct StockReport<'a> {
    pub db: &'a Db<'a>,
    pub shop: &'a Shop,
    pub now: Timestamp,
}

#[derive(Default)]
struct Held {
    name: String,
    code: String,
    quantity: Decimal,
    unit: Option<&'static str>,
    cost: Option<Decimal>,
    price: Option<Decimal>,
    at_cost: Option<Decimal>,
    at_price: Option<Decimal>,
}

const SOURCES: &[Source<Held>] = &[
    (Column::new("product", "Product", Kind::Text), |held| {
        held.name.as_str().into()
    }),
    (
        Column::new("code", "Code", Kind::Text).placed(Place::Aside),
        |held| held.code.as_str().into(),
    ),
    (Column::new("quantity", "On hand", Kind::Number), |held| {
        held.quantity.into()
    }),
    (
        Column::new("unit", "", Kind::Text).placed(Place::Aside),
        |held| held.unit.into(),
    ),
    (Column::new("cost", "Cost", Kind::Money), |held| {
        held.cost.into()
    }),
    (Column::new("price", "Price", Kind::Money), |held| {
        held.price.into()
    }),
    (Column::money("at_cost", "At cost"), |held| {
        held.at_cost.into()
    }),
    (Column::money("at_price", "At price"), |held| {
        held.at_price.into()
    }),
];

impl StockReport<'_> {
    /// Visits each counted product of which there is more or less than none.
    fn for_each(&self, mut visit: impl FnMut(&Record, Decimal) -> Result<()>) -> Result<()> {
        let (db, here) = (self.db, stock::location(self.db, self.shop)?);
        let some = Test::Not(Box::new(Test::OneOf(vec![0.into()])));
        let levels = Select::from(object::STOCK_LEVEL).filter(StockLevel::COUNT_ON_HAND, some);
        db.for_each(&levels, |level| {
            let Some(product) = db.follow(&level, StockLevel::PRODUCT_ID)? else {
                return Ok(());
            };
            let is_sold_from = match &here {
                Some(here) => level.refers_to(StockLevel::STOCK_LOCATION_ID, here),
                None => stock::level(db, &product, None)?.as_ref() == Some(&level),
            };
            // A voucher card is worth nothing until it is sold.
            let is_goods = !stock::is_untracked(&product) && !product.value(Product::IS_VOUCHER);
            match stock::on_hand(&level) {
                quantity if is_sold_from && is_goods && !quantity.is_zero() => {
                    visit(&product, quantity)
                }
                _ => Ok(()),
            }
        })
    }
}

impl Report for StockReport<'_> {
    fn name(&self) -> String {
        format!("stock-value-{}", self.shop.date_of(self.now))
    }

    fn columns(&self) -> Vec<Column> {
        table::columns(SOURCES)
    }

    fn read(&self, visit: Visit) -> Result<Summary> {
        let prices = PriceList::for_contact(self.db, self.shop, self.now, None)?;
        let [mut products, mut uncosted, mut unpriced, mut below_zero] = [0; 4];
        let [mut at_cost, mut at_price, mut below_zero_at_cost] = [Decimal::ZERO; 3];
        let add = |sum: &mut Decimal, value: Option<Decimal>| {
            *sum = sum.saturating_add(value.unwrap_or_default());
        };
        self.for_each(|product, quantity| {
            let mut held = Held {
                name: product.display_name().into(),
                code: product.value(Product::PRODUCT_CODE).into(),
                quantity,
                unit: catalogue::weight_unit(product),
                cost: catalogue::cost(product),
                price: prices.quote(product)?.map(|quote| quote.price),
                ..Held::default()
            };
            let [costs, sells] = [held.cost, held.price]
                .map(|each| Some(self.shop.currency.round(each?.saturating_mul(quantity))));
            // A count below zero is a mistake in the books, and must not eat into what is there.
            if quantity < Decimal::ZERO {
                below_zero += 1;
                add(&mut below_zero_at_cost, costs);
            } else {
                (held.at_cost, held.at_price) = (costs, sells);
                products += 1;
                uncosted += usize::from(costs.is_none());
                unpriced += usize::from(sells.is_none());
                add(&mut at_cost, costs);
                add(&mut at_price, sells);
            }
            visit(
                table::cells(SOURCES, &held),
                sells.or(costs).unwrap_or_default().abs(),
            )
        })?;

        let whole = Held {
            at_cost: Some(at_cost),
            at_price: Some(at_price),
            ..Held::default()
        };
        let figures = vec![
            ("products", Figure::Count(products)),
            ("at_cost", Figure::Money(at_cost)),
            ("at_price", Figure::Money(at_price)),
            ("uncosted", Figure::Count(uncosted)),
            ("unpriced", Figure::Count(unpriced)),
            ("below_zero", Figure::Count(below_zero)),
            ("below_zero_at_cost", Figure::Money(below_zero_at_cost)),
        ];
        Ok(Summary {
            totals: table::cells(SOURCES, &whole),
            figures,
        })
    }
}
