//! Each shift's figures, against the till's reports.

use serde_json::Value;

use super::rows;
use super::sales::TRANSFER;
use super::{Batch, Ledger, Loss, Sums};
use crate::money::{cents, decimal};
use crate::shop::Product;
use crate::till::Step;

#[derive(Default)]
pub struct Shift {
    /// Under the names that a report gives them. `sold` is its gross less its discounts.
    figures: Sums<&'static str>,
    tenders: Sums<String>,
    /// The float, with cash put in and taken out.
    drawer: i64,
}

impl Shift {
    fn add(&mut self, name: &'static str, amount: i64) {
        *self.figures.entry(name).or_default() += amount;
    }

    fn figure(&self, name: &str) -> i64 {
        *self.figures.get(name).unwrap_or(&0)
    }
}

impl Ledger {
    pub(super) fn book_drawer(&mut self, batch: &Batch) {
        for row in batch.of(rows::SHIFT) {
            self.shifts.push(Shift {
                drawer: row.cents("s_c__start_balance__c"),
                ..Shift::default()
            });
        }
        for row in batch.of(rows::CASH_MOVEMENT) {
            self.shifts.last_mut().unwrap().drawer += row.cents("amount");
        }
    }

    pub(super) fn book_takings(&mut self, sale: usize, batch: &Batch) {
        let now = self.shifts.len() - 1;
        let is_earlier = self.sales[sale].shift < now;
        self.reach("a balance paid in a later shift", is_earlier);
        for row in batch.of(rows::LINE) {
            let charged = self.charged(row);
            let shift = &mut self.shifts[now];
            if row.is_rounding() {
                shift.add("rounding", row.total());
                shift.add("collected", if is_earlier { -row.total() } else { 0 });
            } else if row.product().is_some_and(Product::is_voucher) {
                shift.add("vouchers_sold", row.total());
            } else {
                shift.add("sales_total", row.total());
                shift.add(
                    if row.quantity() < 0 {
                        "refunds"
                    } else {
                        "sold"
                    },
                    charged.abs(),
                );
                shift.add("tax", row.cents("s_c__tax_amount__c"));
            }
        }
        for row in batch.of(rows::PAYMENT) {
            let is_earlier = self.sales[self.sale(row.text("s_c__order_id__c"))].shift < now;
            let (shift, is_money) = (&mut self.shifts[now], row.method() != TRANSFER);
            if is_earlier {
                shift.add("collected", row.received());
                shift.add("written_off", if is_money { 0 } else { row.received() });
            }
            if is_money {
                *shift.tenders.entry(row.method().into()).or_default() += row.received();
            }
        }
    }

    pub(super) fn check_report(
        &mut self,
        step: &Step,
        report: &Value,
        by_manager: bool,
        has_closed: bool,
    ) {
        // Whoever counts the drawer sees the result, but only after the count.
        if !by_manager && !has_closed {
            if ["expected", "sales_total", "tenders"]
                .iter()
                .any(|key| report.get(key).is_some())
            {
                self.fault(Loss::ReportShown, report.to_string());
            }
            return;
        }
        match step.action {
            "report:sales" => {
                let total = self
                    .shifts
                    .iter()
                    .map(|shift| shift.figure("sales_total"))
                    .sum();
                self.compare(
                    Loss::SalesTotal,
                    "sales_total",
                    &report["sales_total"],
                    total,
                );
            }
            "shift:report" => self.check_shift(report),
            _ if has_closed => {
                self.reach("a closed shift", true);
                self.check_shift(report);
            }
            _ => {}
        }
    }

    fn check_shift(&mut self, report: &Value) {
        let now = self.shifts.len() - 1;
        let shift = &self.shifts[now];
        let (sales_total, mut tenders) = (shift.figure("sales_total"), shift.tenders.clone());
        let cash = shift.drawer + tenders.get("cash").unwrap_or(&0);
        let owed = self
            .sales
            .iter()
            .filter(|sale| sale.shift == now)
            .map(|sale| sale.owed)
            .sum();

        self.compare(
            Loss::SalesTotal,
            "sales_total",
            &report["sales_total"],
            sales_total,
        );
        self.compare(
            Loss::Books,
            "expected.cash",
            &report["expected"]["cash"],
            cash,
        );
        self.compare(Loss::Books, "owed", &report["owed"], owed);
        for name in [
            "vouchers_sold",
            "collected",
            "rounding",
            "written_off",
            "refunds",
            "tax",
        ] {
            self.compare(
                Loss::Books,
                name,
                &report[name],
                self.shifts[now].figure(name),
            );
        }
        let mut taken = 0;
        for (method, amount) in report["tenders"].as_object().into_iter().flatten() {
            self.compare(
                Loss::Books,
                method,
                amount,
                tenders.remove(method).unwrap_or(0),
            );
            taken += cents(amount);
        }
        let figure = |name| cents(&report[name]);
        let earned = figure("sales_total") + figure("vouchers_sold") - figure("owed")
            + figure("collected")
            + figure("rounding");
        let by_rate = |name| {
            report["taxes"]
                .as_array()
                .into_iter()
                .flatten()
                .map(|rate| cents(&rate[name]))
                .sum::<i64>()
        };
        for (what, is_so) in [
            (
                "the tenders",
                earned == taken && tenders.values().all(|amount| *amount == 0),
            ),
            (
                "gross and discounts",
                figure("gross") - figure("discounts") == self.shifts[now].figure("sold"),
            ),
            ("the rates' taxes", by_rate("tax") == figure("tax")),
            (
                "the rates' nets",
                by_rate("net") + figure("untaxed") + figure("tax") == sales_total,
            ),
        ] {
            if !is_so {
                self.fault(Loss::Books, format!("{what} do not add up in {report}"));
            }
        }
    }

    fn compare(&mut self, loss: Loss, name: &str, reported: &Value, own: i64) {
        if reported.is_null() || cents(reported) != own {
            self.fault(loss, format!("{name} is {reported}, not {}", decimal(own)));
        }
    }
}
