//! The sums that a tally keeps under each key.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// How often something happened, and for how much.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Events {
    pub count: usize,
    pub amount: Decimal,
}

impl Events {
    pub fn one(amount: Decimal) -> Self {
        Self { count: 1, amount }
    }

    pub fn add(&mut self, other: Self) {
        self.count = self.count.saturating_add(other.count);
        self.amount = self.amount.saturating_add(other.amount);
    }

    pub fn average(self) -> Option<Decimal> {
        self.amount.checked_div(self.count.into())
    }
}

/// Amounts are net of refunds. But for a tender's, they are before cash rounding and leave
/// vouchers out.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Row {
    pub label: String,
    /// Whether the label is the till's own word, and so is translated.
    #[serde(skip_serializing_if = "is_unset")]
    pub is_term: bool,
    /// A product's code.
    pub code: String,
    /// A tax rate's.
    #[serde(skip_serializing_if = "is_unset")]
    pub percent: Option<Decimal>,
    /// Sales, or for a tender payments.
    pub count: usize,
    pub quantity: Decimal,
    pub discount: Decimal,
    pub tax: Decimal,
    pub total: Decimal,
    /// Of the lines that kept a cost, if any did.
    #[serde(skip_serializing_if = "is_unset")]
    pub cost: Option<Decimal>,
    /// What those lines sold for, before tax.
    #[serde(skip_serializing_if = "is_unset")]
    pub costed: Decimal,
    /// What was charged for vouchers, and the tax in that.
    #[serde(skip_serializing_if = "is_unset")]
    pub vouchers: Decimal,
    #[serde(skip_serializing_if = "is_unset")]
    pub voucher_tax: Decimal,
    /// The sales in which something was bought, before any refund.
    #[serde(skip_serializing_if = "is_unset")]
    pub purchases: Events,
    /// The sales with a discount or a lowered price, before any refund.
    #[serde(skip_serializing_if = "is_unset")]
    pub reductions: Events,
    #[serde(skip_serializing_if = "is_unset")]
    pub refunds: Events,
}

/// Rows by their key.
pub type Rows = BTreeMap<String, Row>;

fn is_unset<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Row {
    /// Takes the newer row's name, so that what was renamed shows as it is now.
    pub fn add(&mut self, newer: Self) {
        (self.label, self.code) = (newer.label, newer.code);
        (self.is_term, self.percent) = (newer.is_term, newer.percent);
        self.count = self.count.saturating_add(newer.count);
        for (sum, more) in [
            (&mut self.quantity, newer.quantity),
            (&mut self.discount, newer.discount),
            (&mut self.tax, newer.tax),
            (&mut self.total, newer.total),
            (&mut self.costed, newer.costed),
            (&mut self.vouchers, newer.vouchers),
            (&mut self.voucher_tax, newer.voucher_tax),
        ] {
            *sum = sum.saturating_add(more);
        }
        let costs = self.cost.into_iter().chain(newer.cost);
        self.cost = costs.reduce(Decimal::saturating_add);
        self.purchases.add(newer.purchases);
        self.reductions.add(newer.reductions);
        self.refunds.add(newer.refunds);
    }

    #[must_use]
    pub fn named(self, label: &str) -> Self {
        let (label, is_term) = (label.into(), false);
        Self {
            label,
            is_term,
            ..self
        }
    }

    #[must_use]
    pub fn termed(self, term: &str) -> Self {
        Self {
            is_term: true,
            ..self.named(term)
        }
    }

    pub fn net(&self) -> Decimal {
        self.total.saturating_sub(self.tax)
    }

    /// On the lines that kept a cost: an unknown cost is not a cost of nothing.
    pub fn margin(&self) -> Option<Decimal> {
        Some(self.costed.saturating_sub(self.cost?))
    }

    /// What the other lines sold for, before tax.
    pub fn uncosted(&self) -> Decimal {
        self.net().saturating_sub(self.costed)
    }
}
