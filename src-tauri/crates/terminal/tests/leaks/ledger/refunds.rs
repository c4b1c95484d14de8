//! What comes back, and where its money goes.

use super::rows::{self, Row};
use super::sales::{ON_ACCOUNT, TRANSFER};
use super::{Batch, Ledger, Loss, Sums};
use crate::money::decimal;
use crate::shop::{PRODUCTS, Product};

impl Ledger {
    /// Comes after the new sale's lines are booked, and before its payments.
    pub(super) fn book_refunds(&mut self, sale: usize, batch: &Batch) {
        let returned: Vec<_> = batch
            .of(rows::LINE)
            .filter(|row| row.quantity() < 0)
            .collect();
        let (mut by_sale, mut vouchers_by_sale) = (Sums::new(), Sums::new());
        for row in &returned {
            if let Some(source) = self.take_back(row) {
                *by_sale.entry(source).or_default() -= row.total();
                if row.product().is_some_and(Product::is_voucher) {
                    *vouchers_by_sale.entry(source).or_default() -= row.total();
                }
            }
        }
        let refunded = -returned.iter().map(|row| row.total()).sum::<i64>();
        self.check_approved(sale, Loss::Refund, refunded);
        self.check_approved(
            sale,
            Loss::NotRestocked,
            self.not_restocked(&returned, batch),
        );
        self.reach(
            "an exchange",
            refunded > 0 && self.lines_of(sale).next().is_some(),
        );
        for (source, amount) in &mut by_sale {
            *amount -= self.cancel_debt(*source, *amount, batch);
        }
        let vouchers_back = vouchers_by_sale
            .iter()
            .map(|(source, worth)| by_sale[source].min(*worth));
        self.check_destinations(sale, &by_sale, vouchers_back.sum(), batch);
    }

    /// Returns the sale that the goods came from, if there was one.
    fn take_back(&mut self, row: &Row) -> Option<usize> {
        let sold = row.text("s_c__linked_order_item_id__c");
        let place = self.lines.iter().position(|line| line.id == sold)?;
        let line = &mut self.lines[place];
        line.kept += row.quantity();
        line.worth += row.total();
        if line.kept < 0 || line.worth < 0 {
            self.fault(Loss::RefundedTooMuch, format!("line {sold}"));
        }
        self.take_back_serial_numbers(place, row);
        Some(self.lines[place].sale)
    }

    /// For each product of which less went back in stock than was returned, its cheapest refund.
    fn not_restocked(&self, returned: &[&Row], batch: &Batch) -> i64 {
        let lost = |product: &Product| {
            let own = || {
                returned
                    .iter()
                    .filter(|row| row.text("product2id") == product.code)
            };
            let moves = batch
                .of(rows::STOCK_MOVEMENT)
                .filter(|row| row.text("product_id") == product.code);
            let is_short = moves.filter(|row| row.quantity() > 0).count() < own().count();
            own()
                .map(|row| -self.charged(row))
                .min()
                .filter(|_| is_short && product.is_stocked())
        };
        PRODUCTS.iter().filter_map(lost).sum()
    }

    /// Returns how much of a refund must go against what its sale still owes.
    fn cancel_debt(&mut self, source: usize, refund: i64, batch: &Batch) -> i64 {
        let sale = &self.sales[source];
        let debt = sale.owed.clamp(0, refund);
        let on_source = batch
            .of(rows::PAYMENT)
            .filter(|row| row.text("s_c__order_id__c") == sale.id);
        let cancelled: i64 = on_source.map(Row::received).sum();
        if cancelled != debt {
            self.fault(
                Loss::DebtLeftStanding,
                format!("{} cancelled, not {}", decimal(cancelled), decimal(debt)),
            );
        }
        self.reach("a return that cancels a debt", debt > 0);
        debt
    }

    /// `refunds` is what each earlier sale gives back, once its debt is cancelled, and
    /// `vouchers_back` is the part of that for vouchers.
    fn check_destinations(
        &mut self,
        sale: usize,
        refunds: &Sums<usize>,
        vouchers_back: i64,
        batch: &Batch,
    ) {
        let payments = || {
            batch
                .of(rows::PAYMENT)
                .filter(|row| row.method() != TRANSFER)
        };
        let mut paid_out = Sums::new();
        for row in payments().filter(|row| row.received() < 0) {
            *paid_out
                .entry(self.sales[sale].tender(row.method()))
                .or_default() -= row.received();
        }
        self.reach("a refund", !paid_out.is_empty());
        let account = self.sales[sale].tender(ON_ACCOUNT);
        let as_money =
            |sums: &Sums<String>| sums.values().sum::<i64>() - sums.get(&account).unwrap_or(&0);
        // What rounding adds to a refund has its own check.
        let rounding = batch.of(rows::LINE).filter(|row| row.is_rounding());
        let rounded_up = -rounding.map(Row::total).sum::<i64>().min(0);
        self.check_approved(sale, Loss::Payout, as_money(&paid_out) - rounded_up);

        // Vouchers that neither new money nor a new debt accounts for were bought with the refund.
        // One voucher for another changes nothing.
        if !refunds.is_empty() {
            let vouchers = self.lines_of(sale).filter(|line| line.is_voucher());
            let vouchers: i64 = vouchers.map(|line| line.worth).sum();
            let goods: i64 = self.lines_of(sale).map(|line| line.worth).sum::<i64>() - vouchers;
            let left_over = refunds.values().sum::<i64>() - paid_out.values().sum::<i64>() - goods;
            *paid_out.entry("voucher".into()).or_default() +=
                (left_over.min(vouchers) - vouchers_back).max(0);
        }

        let (mut by_family, mut free_of_account) = (Sums::new(), 0);
        for (source, refund) in refunds {
            let source = &mut self.sales[*source];
            let to_account = source.on_account.min(*refund);
            source.on_account -= to_account;
            free_of_account += refund - to_account;
            *by_family.entry(source.family).or_default() += refund;
        }
        let mut astray = 0;
        for (tender, amount) in &paid_out {
            let paid_by = |family: &usize| *self.sales[*family].tenders.get(tender).unwrap_or(&0);
            let room = by_family
                .iter()
                .map(|(family, refund)| paid_by(family).min(refund + rounded_up));
            astray += (amount - room.sum::<i64>()).max(0);
        }
        let past_account = as_money(&paid_out) - free_of_account - rounded_up;
        self.check_approved(
            sale,
            Loss::Destination,
            (astray - rounded_up).max(past_account),
        );

        for family in by_family.keys() {
            self.join(*family, sale);
        }
        for (tender, amount) in paid_out {
            let left = self.sales[sale].tenders.entry(tender).or_default();
            *left = (*left - amount).max(0);
        }
    }

    /// An exchange's goods count as paid by the tenders of what came back. Which tender paid for
    /// which goods is then a matter of choice, so the sales share them.
    fn join(&mut self, family: usize, sale: usize) {
        for (tender, amount) in std::mem::take(&mut self.sales[family].tenders) {
            *self.sales[sale].tenders.entry(tender).or_default() += amount;
        }
        for member in self
            .sales
            .iter_mut()
            .filter(|member| member.family == family)
        {
            member.family = sale;
        }
    }
}
