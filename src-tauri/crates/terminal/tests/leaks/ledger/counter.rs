//! What the cart on the counter may keep when a manager changes the shop's terms under it.

use serde_json::Value;

use super::{Ledger, Sums};
use crate::money::{cents, thousandths};
use crate::seen::lines_of;
use crate::till::Step;

/// It ends when the cart leaves the counter.
#[derive(Default)]
pub struct Grace {
    /// Earlier tax rates hold for the rest of the day, or until a part-paid sale is finished.
    pub tax_rates: Vec<i64>,
    /// By product, what a customer had begun to pay for when it was archived.
    pub archived_units: Sums<String>,
}

impl Ledger {
    pub(super) fn follow_manager(&mut self, step: &Step, cart: &Value) {
        let product = step.params["product_id"].as_str().unwrap_or_default();
        match step.action {
            "tax:save" => {
                let earlier =
                    std::mem::replace(&mut self.terms.tax_rate, cents(&step.params["rate"]));
                self.grace
                    .tax_rates
                    .extend((!lines_of(cart).is_empty()).then_some(earlier));
            }
            "product:archive" if step.params["archived"] == true => {
                let was_on_sale = self.archived.insert(product.into());
                if was_on_sale && self.rows.is_part_paid() {
                    let own = lines_of(cart)
                        .iter()
                        .filter(|line| line["product_code"] == product);
                    let units = own.map(|line| thousandths(&line["quantity"]).max(0)).sum();
                    self.grace.archived_units.insert(product.into(), units);
                }
            }
            "product:archive" => _ = self.archived.remove(product),
            _ => {}
        }
    }

    pub fn begin_a_day(&mut self) {
        if !self.rows.is_part_paid() {
            self.grace.tax_rates.clear();
        }
    }
}
