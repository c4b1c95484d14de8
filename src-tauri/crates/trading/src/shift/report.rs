//! A shift's figures: its X and Z reports.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use tillwright_pricing::{Charged, TaxAmount};
use tillwright_refusal::Result;
use tillwright_store::fields::{CashMovement, Common, Order, OrderItem, Shift};
use tillwright_store::{Db, Record, object};

use crate::{Sale, Shop, orders, shift, tenders};

/// A shift's figures, worked out from its sales, payments and cash movements.
#[derive(Debug, Default)]
pub struct Report {
    /// Every completed order, refunds included.
    pub sales_count: usize,
    /// Net of refunds, before cash rounding.
    pub sales_total: Decimal,
    pub refunds_count: usize,
    pub refunds_total: Decimal,
    pub discounts: Decimal,
    pub tax: Decimal,
    pub taxes: Vec<TaxAmount>,
    pub rounding: Decimal,
    pub float: Decimal,
    pub cash_in: Decimal,
    pub cash_out: Decimal,
    /// By method. Cash includes the float and cash moved in or out.
    pub expected: BTreeMap<String, Decimal>,
    /// How many sales each user made, and for how much, by the user's id.
    pub by_staff: BTreeMap<String, (usize, Decimal)>,
}

impl Report {
    pub fn of(db: &Db, shop: &Shop, shift: &Record) -> Result<Self> {
        let mut report = Self {
            float: shift.value(Shift::START_BALANCE),
            ..Self::default()
        };
        for order in db.all(&shift::orders(shift))? {
            report.add_sale(shop, &Sale::load(db, shop, order)?);
        }
        for line in db.children(shift, object::ORDER_ITEM, Common::SHIFT_ID)? {
            report.rounding += line.value(OrderItem::TOTAL_PRICE);
        }
        for movement in db.referring(shift, CashMovement::SHIFT_ID)? {
            let amount = movement.value(CashMovement::AMOUNT);
            *(if amount > Decimal::ZERO {
                &mut report.cash_in
            } else {
                &mut report.cash_out
            }) += amount.abs();
        }

        let cash = report.float + report.cash_in - report.cash_out;
        report.expected = [(tenders::CASH.into(), cash), ("card".into(), Decimal::ZERO)].into();
        for (method, payment) in shift::takings(db, shift)? {
            *report.expected.entry(method).or_default() += orders::received(&payment);
        }
        Ok(report)
    }

    fn add_sale(&mut self, shop: &Shop, sale: &Sale) {
        let Charged {
            discount,
            tax,
            total,
            taxes,
            ..
        } = &sale.charged;
        self.sales_count += 1;
        self.sales_total += total;
        let user = sale.order.get(Order::ASSISTED_BY_USER_ID);
        let own = self
            .by_staff
            .entry(user.unwrap_or_default().into())
            .or_default();
        *own = (own.0 + 1, own.1 + total);
        self.discounts += discount;
        self.tax += tax;
        for tax in taxes {
            match self
                .taxes
                .iter_mut()
                .find(|seen| seen.name == tax.name && seen.percent == tax.percent)
            {
                Some(seen) => seen.amount += tax.amount,
                None => self.taxes.push(tax.clone()),
            }
        }
        let totals = sale
            .items
            .iter()
            .map(|item| orders::charged(item, shop.currency).total);
        let refunded: Decimal = totals.filter(|total| *total < Decimal::ZERO).sum();
        self.refunds_count += usize::from(!refunded.is_zero());
        self.refunds_total -= refunded;
    }
}
