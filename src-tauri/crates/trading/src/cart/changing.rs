//! Changing and removing the lines of a cart.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use tillwright_pricing::is_percentage;
use tillwright_refusal::{Code, Result, refuse};
use tillwright_store::{Db, Record, object};

use super::{Addition, Cart, Line, Role, rechecking};
use crate::{Clerk, PriceList, Sale, Shop, catalogue};

impl Cart {
    /// Makes a line another product. Its pickup or delivery must then be confirmed again.
    pub fn swap(&mut self, clerk: &Clerk, line_id: &str, product: &Record) -> Result<()> {
        if !catalogue::can_be_swapped_in(clerk.tx, product)? {
            refuse!(
                InvalidParam,
                "A line cannot be swapped to %{name}. Add it to the cart instead.",
                name = product.display_name()
            );
        }
        let quote = PriceList::new(clerk, self.contact.as_deref())?.require(product)?;
        let line = self.line_mut(line_id)?;
        // A price, discount or serial number given for one product says nothing about another.
        *line = Line {
            sc_id: line_id.into(),
            quantity: line.quantity,
            deposit: line.deposit,
            pending: line.pending,
            fulfillment: line.fulfillment.take(),
            ..Line::default()
        };
        line.set_product(product, quote);
        let to_confirm = line.fulfillment.clone();
        for plan in &mut self.fulfillments {
            plan.needs_confirming |= Some(&plan.sc_id) == to_confirm.as_ref();
        }
        Ok(())
    }

    /// Changes a line of goods. `percent_off` stands in place of a discount's amount.
    pub fn change(
        &mut self,
        clerk: &Clerk,
        line_id: &str,
        change: Addition,
        percent_off: Option<Decimal>,
    ) -> Result<()> {
        let contact = self.contact.clone();
        let has_waited = self.has_waited || !self.is_taxed_today(clerk);
        let line = self.line_mut(line_id)?;
        if change.quantity > Some(line.quantity) {
            let prices = PriceList::new(clerk, contact.as_deref())?;
            let Some(today) = prices.quote_again(line.product.as_deref())? else {
                return Err(Code::NotAvailable.refusal(rechecking::withdrawn(line)));
            };
            // An old price holds for the units that have waited, and not for any number more.
            if has_waited {
                line.set_quote(today);
            }
        }
        line.change(clerk, change, percent_off)
    }

    pub fn remove(&mut self, clerk: &Clerk, line_id: &str) -> Result<()> {
        if self.line_mut(line_id)?.role == Role::Shipping {
            refuse!(
                InvalidParam,
                "The charge goes with its delivery. Change the delivery instead."
            );
        }
        self.lines.retain(|line| line.sc_id != line_id);
        self.write_off(clerk.tx, clerk.shop)
    }

    /// Goods that were never paid for cancel their order's balance before any money goes back.
    pub(crate) fn write_off(&mut self, db: &Db, shop: &Shop) -> Result<()> {
        self.written_off.clear();
        for (order, refunded) in self.refunded_by_order() {
            let Some(record) = db.get(object::ORDER, &order)? else {
                continue;
            };
            let unpaid = Sale::load(db, shop, record)?.balance().min(refunded);
            if unpaid > Decimal::ZERO {
                self.written_off.insert(order, unpaid);
            }
        }
        Ok(())
    }

    pub(crate) fn refunded_by_order(&self) -> BTreeMap<String, Decimal> {
        let mut refunded = BTreeMap::new();
        for refund in self.lines.iter().filter_map(Line::refund) {
            *refunded.entry(refund.order.clone()).or_default() -= refund.charged.total;
        }
        refunded
    }
}

impl Line {
    fn change(
        &mut self,
        clerk: &Clerk,
        mut change: Addition,
        percent_off: Option<Decimal>,
    ) -> Result<()> {
        if let Some(rental) = &self.rental
            && let Some(product) = self.product_record(clerk.tx)?
        {
            let days = change.days.unwrap_or(rental.days.into());
            self.rent(clerk, &product, days, change.serial_numbers.take())?;
            self.set_quote(self.quote.clone());
        }
        change.apply(self)?;
        if let Some(percent) = percent_off {
            if !is_percentage(percent) {
                refuse!(InvalidParam, "A discount is a percentage from 0 to 100.");
            }
            self.unit_discount = self.unit_price * percent / Decimal::ONE_HUNDRED;
        }
        Ok(())
    }
}
