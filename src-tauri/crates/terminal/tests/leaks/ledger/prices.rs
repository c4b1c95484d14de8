//! What a sale charged, against the ledger's own price list.

use super::rows::{self, Row};
use super::{Batch, Ledger, Loss};
use crate::money::{UNIT, decimal, share, thousandths};
use crate::shop::{DELIVERY_RATES, LIMIT_PERCENT, Product, Sort, TAX_EXEMPT, TRADE_PRICE};

/// A line is rounded once for its own discount and once for its share of the cart's.
const LINE_ROUNDING: i64 = 1;
const WHOLE_RATE: i64 = 10_000;

fn beyond_limit(list: i64, charged: i64) -> i64 {
    (list - share(list, LIMIT_PERCENT, 100) - charged - LINE_ROUNDING).max(0)
}

impl Ledger {
    pub(super) fn check_prices(&mut self, sale: usize, batch: &Batch) {
        let sold = || batch.of(rows::LINE).filter(|row| row.quantity() > 0);
        let mut given_away = 0;
        for (row, product) in sold().filter_map(|row| Some((row, row.product()?))) {
            self.reach("a sale", true);
            let allowed = self
                .grace
                .archived_units
                .entry(product.code.into())
                .or_default();
            if self.archived.contains(product.code) {
                *allowed -= row.quantity();
                if *allowed < 0 {
                    self.fault(Loss::ArchivedSold, product.code.into());
                }
            }
            self.check_tax(sale, row, product);
            if !product.is_voucher() {
                given_away += self.given_away(sale, row, product);
            }
        }
        self.check_approved(sale, Loss::Discount, given_away);

        let mut waived = 0;
        for shipment in batch.of(rows::SHIPMENT) {
            if shipment.text("s_c__fulfillment_type__c") == "delivery"
                && self.terms.has_delivery_rates
            {
                self.reach("a delivery", true);
                let charge = sold().find(|row| {
                    row.product().is_none() && row.text("s_c__shipment_id__c") == shipment.id
                });
                let name = charge.map(|row| row.text("description"));
                // A delivery that names no rate is worth at least the cheapest.
                let rate = DELIVERY_RATES.iter().find(|(rate, _)| Some(*rate) == name);
                waived += beyond_limit(
                    rate.unwrap_or(&DELIVERY_RATES[0]).1,
                    charge.map_or(0, Row::total),
                );
            }
        }
        self.check_approved(sale, Loss::ChargeWaived, waived);
    }

    /// The tax in or on an amount, at each rate that the cart may have.
    fn taxes(&self, amount: i64) -> impl Iterator<Item = i64> {
        let rates = self.grace.tax_rates.iter().chain([&self.terms.tax_rate]);
        rates.map(move |rate| {
            share(
                amount,
                *rate,
                WHOLE_RATE + if self.terms.tax_inclusive { *rate } else { 0 },
            )
        })
    }

    /// In the shop's price terms, so before any tax that is added.
    pub(super) fn charged(&self, row: &Row) -> i64 {
        row.total()
            - if self.terms.tax_inclusive {
                0
            } else {
                row.cents("s_c__tax_amount__c")
            }
    }

    fn check_tax(&mut self, sale: usize, row: &Row, product: &Product) {
        let is_taxed = product.is_taxed() && self.sales[sale].customer != TAX_EXEMPT;
        let due = Vec::from_iter(self.taxes(if is_taxed { self.charged(row) } else { 0 }));
        let taken = row.cents("s_c__tax_amount__c");
        if !due.contains(&taken) {
            self.fault(
                Loss::WrongTax,
                format!("{taken} cents on {}, not {due:?}", product.code),
            );
        }
    }

    /// What a line of goods lost beyond the cashier's limit.
    fn given_away(&mut self, sale: usize, row: &Row, product: &Product) -> i64 {
        let customer = &*self.sales[sale].customer;
        let sheds_tax = customer == TAX_EXEMPT && self.terms.tax_inclusive && product.is_taxed();
        let units = match (product.sort, thousandths(&row.fields["tw_pack_weight"])) {
            (Sort::Rental, _) => thousandths(&row.fields["s_c__subscription_term_count__c"]),
            // No till can see what a labelled pack really weighs.
            (Sort::Weighed, pack) if row.text("tw_unit").is_empty() => pack * row.quantity() / UNIT,
            _ => row.quantity(),
        };
        let shed = |price| self.taxes(price).max().filter(|_| sheds_tax).unwrap_or(0);
        let for_line = |price| share(price - shed(price), units, UNIT);
        let (trader, traded, trade_price) = TRADE_PRICE;
        let list = for_line(if (customer, product.code) == (trader, traded) {
            trade_price
        } else {
            product.price
        });
        let (least, charged) = (for_line(product.least), self.charged(row));

        if self.terms.has_least_prices && charged + LINE_ROUNDING < least {
            self.fault(
                Loss::BelowLeastPrice,
                format!("{} for {}", product.code, decimal(charged)),
            );
        }
        self.reach("a price label", row.fields["tw_pack_weight"].is_number());
        self.reach("a rental", product.sort == Sort::Rental);
        beyond_limit(list, charged)
    }
}
