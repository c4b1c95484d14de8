//! Which numbered units are out with customers.

use std::collections::BTreeSet;

use serde_json::Value;

use super::rows::Row;
use super::{Ledger, Loss};
use crate::money::UNIT;
use crate::shop::Sort;

pub fn listed(numbers: &Value) -> Vec<String> {
    let numbers = numbers.as_str().unwrap_or_default().split(", ");
    numbers
        .filter(|number| !number.is_empty())
        .map(str::to_uppercase)
        .collect()
}

impl Ledger {
    pub(super) fn take_back_serial_numbers(&mut self, place: usize, refund: &Row) {
        let line = &mut self.lines[place];
        let named = listed(&refund.fields["tw_serial_numbers"]);
        line.serial_numbers
            .retain(|number| line.kept > 0 && !named.contains(number));
        let is_serialised = line
            .product
            .is_some_and(|product| product.sort == Sort::Serialised);
        if is_serialised && line.serial_numbers.len() as i64 * UNIT > line.kept {
            line.serial_numbers.clear();
            self.fault(
                Loss::SerialNumber,
                format!("the return {} names no unit", refund.id),
            );
        }
    }

    /// A rental unit's id is its number.
    pub(super) fn take_back_rental(&mut self, unit: &str) {
        for line in self.lines.iter_mut().filter(|line| line.has_left) {
            line.serial_numbers.retain(|number| number != unit);
        }
    }

    pub(super) fn check_serial_numbers(&mut self) {
        let (mut out, mut twice) = (BTreeSet::new(), Vec::new());
        for line in self.lines.iter_mut().filter(|line| line.has_left) {
            let numbered = line
                .product
                .filter(|product| [Sort::Serialised, Sort::Rental].contains(&product.sort));
            let Some(product) = numbered else { continue };
            twice.extend(
                line.serial_numbers
                    .extract_if(.., |number| !out.insert((product.code, number.clone()))),
            );
        }
        self.reach(
            "a serial number",
            out.iter().any(|(code, _)| *code == "phone"),
        );
        for number in twice {
            self.fault(Loss::SerialNumber, format!("{number} is out twice"));
        }
    }
}
