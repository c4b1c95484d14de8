//! Vouchers and account credit: money that the shop owes.

use super::rows::{self, Row};
use super::{Batch, Ledger, Loss};
use crate::money::{UNIT, decimal};

pub struct Voucher {
    /// The line that sold it. A refund's voucher has none.
    line: Option<usize>,
    face: i64,
    spent: i64,
}

/// Each voucher that paid or was paid, with the amount.
fn spending(batch: &Batch) -> impl Iterator<Item = (&str, i64)> {
    batch.of(rows::VOUCHER_PAYMENT).map(|link| {
        let payment = batch
            .of(rows::PAYMENT)
            .find(|row| row.id == link.text("s_c__payment_id__c"));
        (link.text("s_c__voucher_id__c"), payment.unwrap().received())
    })
}

fn paid_by(batch: &Batch, method: &str) -> i64 {
    batch
        .of(rows::PAYMENT)
        .filter(|row| row.method() == method)
        .map(Row::received)
        .sum()
}

impl Ledger {
    /// Comes before the payments are booked, so that a voucher cannot pay for itself.
    pub(super) fn check_vouchers_are_paid(&mut self, batch: &Batch) {
        for (id, amount) in spending(batch).filter(|(_, amount)| *amount > 0) {
            self.reach("a voucher spent", true);
            let Some(line) = self.vouchers[id].line else {
                continue;
            };
            self.lines[line].has_left = true;
            let sale = self.lines[line].sale;
            let rest = self
                .lines_of(sale)
                .filter(|line| !(line.is_voucher() && line.has_left));
            if self.sales[sale].owed > rest.map(|line| line.worth).sum() {
                let owed = decimal(self.sales[sale].owed);
                self.fault(
                    Loss::UnpaidVoucherSpent,
                    format!("{} of {id}, with {owed} owed", decimal(amount)),
                );
            }
        }
    }

    pub(super) fn book_vouchers(&mut self, batch: &Batch) {
        let (mut sold, mut underpaid) = (None, 0);
        // What vouchers paid must have come off vouchers, and a refund's must match the refund.
        let mut from_nowhere = paid_by(batch, "voucher");
        for row in batch.of(rows::VOUCHER) {
            let line = self
                .lines
                .iter()
                .position(|line| line.id == row.text("s_c__order_item_id__c"));
            let face = row.cents("s_c__opening_balance__c");
            self.vouchers.insert(
                row.id.clone(),
                Voucher {
                    line,
                    face,
                    spent: 0,
                },
            );
            from_nowhere += if line.is_none() { face } else { 0 };
        }
        for (place, line) in self.lines.iter().enumerate() {
            if line.is_voucher() && batch.of(rows::LINE).any(|row| row.id == line.id) {
                let own = self
                    .vouchers
                    .values()
                    .filter(|voucher| voucher.line == Some(place));
                underpaid += (own.map(|voucher| voucher.face).sum::<i64>() - line.worth).max(0);
                sold = Some(line.sale);
            }
        }
        if let Some(sale) = sold {
            self.reach("a voucher sold", true);
            self.check_approved(sale, Loss::VoucherUnderpaid, underpaid);
        }
        for (id, amount) in spending(batch) {
            self.vouchers.get_mut(id).unwrap().spent += amount;
            from_nowhere -= amount;
        }
        from_nowhere += paid_by(batch, "account_credit") + self.book_credit(batch);
        if from_nowhere != 0 {
            self.fault(
                Loss::Overspent,
                format!("{} came from nowhere", decimal(from_nowhere)),
            );
        }
        if batch.of(rows::PAYMENT).next().is_some() {
            self.check_balances();
        }
    }

    /// Returns how much more the shop owes in credit.
    pub(super) fn book_credit(&mut self, batch: &Batch) -> i64 {
        let book = |row: &Row| {
            let amount = row.cents("s_c__opening_balance__c");
            *self
                .credit
                .entry(row.text("s_c__account_id__c").into())
                .or_default() += amount;
            amount
        };
        batch.of(rows::CREDIT).map(book).sum()
    }

    fn check_balances(&mut self) {
        let is_overspent = |voucher: &Voucher| {
            // A voucher that was returned must not have been spent, before or since.
            let is_used = |other: &&Voucher| other.line == voucher.line && other.spent > 0;
            let used = self.vouchers.values().filter(is_used).count() as i64;
            voucher.spent > voucher.face
                || voucher
                    .line
                    .is_some_and(|line| used * UNIT > self.lines[line].kept)
        };
        let voucher = self
            .vouchers
            .iter()
            .find(|(_, voucher)| is_overspent(voucher))
            .map(|(id, _)| id);
        let account = self
            .credit
            .iter()
            .find(|(_, credit)| **credit < 0)
            .map(|(id, _)| id);
        if let Some(id) = voucher.or(account).cloned() {
            self.fault(Loss::Overspent, id);
        }
    }
}
