//! Adding up a shift's orders and payments.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::Date;
use rust_decimal::Decimal;
use tillwright_pricing::{Charged, TaxAmount};
use tillwright_refusal::Result;
use tillwright_store::fields::{Order, OrderItem, Payment};
use tillwright_store::{Db, Record};

use super::{By, Events, Row, Rows};
use crate::{Goods, Sale, Shop, orders, shift, tenders};

pub(super) type Sums = BTreeMap<(Date, By), Rows>;

struct Summing<'a> {
    db: &'a Db<'a>,
    shop: &'a Shop,
    sums: Sums,
}

pub(super) fn sums(db: &Db, shop: &Shop, shift: &Record) -> Result<Sums> {
    let sums = Sums::new();
    let mut summing = Summing { db, shop, sums };
    db.for_each(&shift::orders(shift), |order| {
        summing.add_sale(&Sale::load(db, shop, order)?)
    })?;
    for (method, payment) in shift::takings(db, shift)? {
        let row = Row {
            total: orders::received(&payment),
            ..Row::default()
        };
        let row = row.termed(&tenders::label(shop, &method));
        summing.count(payment.value(Payment::PAID_AT), By::Tender, method, row);
    }
    Ok(summing.sums)
}

impl Summing<'_> {
    /// Adds one sale or payment.
    fn count(&mut self, at: Timestamp, by: By, key: String, row: Row) {
        let rows = self.sums.entry((self.shop.date_of(at), by)).or_default();
        rows.entry(key).or_default().add(Row { count: 1, ..row });
    }

    fn add_sale(&mut self, sale: &Sale) -> Result<()> {
        let mut whole = Row::default();
        let mut parts = BTreeMap::<(By, String), Row>::new();
        for item in &sale.items {
            let charged = orders::charged(item, self.shop.currency);
            let is_voucher = orders::is_voucher(self.db, item)?;
            whole.add(events(item, &charged, is_voucher));
            if is_voucher {
                continue;
            }
            let (key, row) = self.by_product(item, &charged)?;
            whole.add(Row {
                code: String::new(),
                ..row.clone()
            });
            parts.entry((By::Product, key)).or_default().add(row);
            for (key, row) in by_rate(&charged) {
                parts.entry((By::Tax, key)).or_default().add(row);
            }
        }
        for events in [
            &mut whole.purchases,
            &mut whole.reductions,
            &mut whole.refunds,
        ] {
            events.count = events.count.min(1);
        }

        let at = sale.order.value(Order::SUBMITTED_DATE);
        for ((by, key), row) in parts {
            self.count(at, by, key, row);
        }
        let hour = format!("{:02}:00", self.shop.zone.to_datetime(at).hour());
        self.count(at, By::Hour, hour.clone(), whole.clone().named(&hour));
        let user = self.db.follow(&sale.order, Order::ASSISTED_BY_USER_ID)?;
        let (user, name) = (user.as_ref()).map_or(("", ""), |user| (&user.sc_id, user.name()));
        self.count(at, By::Staff, user.into(), whole.named(name));
        Ok(())
    }

    fn by_product(&self, item: &Record, charged: &Charged) -> Result<(String, Row)> {
        let Goods { name, code, .. } = Goods::of(self.db, item)?;
        let key = item.get(OrderItem::PRODUCT_ID).unwrap_or(&name).to_owned();
        let product = self.db.follow(item, OrderItem::PRODUCT_ID)?;
        let cost = item.get(OrderItem::COST);
        let row = Row {
            code,
            quantity: self.quantity(item)?,
            discount: charged.discount,
            tax: charged.tax,
            total: charged.total,
            cost,
            costed: cost.map_or(Decimal::ZERO, |_| net(charged)),
            ..Row::default()
        };
        Ok((
            key,
            row.named(product.as_ref().map_or(&name, Record::display_name)),
        ))
    }

    /// In the product's own unit, so a pack with a price label counts by its weight.
    fn quantity(&self, item: &Record) -> Result<Decimal> {
        if orders::adjustment(item).is_some() {
            return Ok(Decimal::ZERO);
        }
        // An older return leaves the weight to the line that it takes back.
        let sold = self.db.follow(item, OrderItem::LINKED_ORDER_ITEM_ID)?;
        let weight = [item]
            .into_iter()
            .chain(&sold)
            .find_map(|line| line.get(OrderItem::PACK_WEIGHT));
        Ok((item.value(OrderItem::QUANTITY)).saturating_mul(weight.unwrap_or(Decimal::ONE)))
    }
}

fn net(charged: &Charged) -> Decimal {
    charged.total.saturating_sub(charged.tax)
}

/// What a line adds to its sale apart from goods.
fn events(item: &Record, charged: &Charged, is_voucher: bool) -> Row {
    let mut row = Row::default();
    if is_voucher {
        (row.vouchers, row.voucher_tax) = (charged.total, charged.tax);
    }
    if item.value(OrderItem::QUANTITY).min(charged.total) < Decimal::ZERO {
        row.refunds = Events::one(charged.total.abs());
        return row;
    }
    if !is_voucher {
        row.purchases = Events::one(charged.total);
    }
    let reduction = (charged.discount).saturating_add(item.value(OrderItem::PRICE_CUT));
    if reduction > Decimal::ZERO {
        row.reductions = Events::one(reduction);
    }
    row
}

/// Each rate is charged on the whole of the line's net, so each has all of it.
fn by_rate(charged: &Charged) -> Vec<(String, Row)> {
    let with = |tax: Decimal| Row {
        tax,
        total: net(charged).saturating_add(tax),
        ..Row::default()
    };
    if charged.taxes.is_empty() {
        let term = match charged.tax.is_zero() {
            true => "No tax",
            false => "Rate not recorded",
        };
        return vec![(term.into(), with(charged.tax).termed(term))];
    }
    let row = |TaxAmount {
                   name,
                   percent,
                   amount,
               }: &TaxAmount| {
        let key = format!("{} {name}", percent.normalize());
        (
            key,
            Row {
                percent: Some(*percent),
                ..with(*amount).named(name)
            },
        )
    };
    charged.taxes.iter().map(row).collect()
}
