use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// One tax. Several on a line each apply to its net amount; none is charged on another.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct TaxRate {
    pub name: String,
    pub percent: Decimal,
}

/// What one rate came to.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct TaxAmount {
    pub name: String,
    pub percent: Decimal,
    pub amount: Decimal,
}

impl TaxAmount {
    pub(crate) fn same_rate(&self, other: &Self) -> bool {
        self.name == other.name && self.percent == other.percent
    }

    pub(crate) fn with_amount(&self, amount: Decimal) -> Self {
        Self {
            amount,
            ..self.clone()
        }
    }
}

/// Where tax is rounded to the currency's places.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TaxRounding {
    /// Each rate on each line.
    #[default]
    Line,
    /// Each rate once for the order, then spread over its lines.
    Order,
}
