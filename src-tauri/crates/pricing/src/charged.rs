use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{Currency, Result, TaxAmount, limits};

/// The amounts of one line, as charged.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Charged {
    /// Quantity times price, rounded. It includes tax if the price does.
    pub subtotal: Decimal,
    /// The line's own discount and its share of the cart's.
    pub discount: Decimal,
    pub tax: Decimal,
    /// What the customer pays, tax included.
    pub total: Decimal,
    /// `tax`, rate by rate.
    pub taxes: Vec<TaxAmount>,
}

impl Charged {
    /// The same amounts with the opposite sign.
    #[must_use]
    pub fn negated(&self) -> Self {
        self.map(|amount| if amount.is_zero() { amount } else { -amount })
    }

    /// Whether its tax came on top of its price.
    pub fn tax_is_added(&self) -> bool {
        self.subtotal.saturating_sub(self.discount) != self.total
    }

    /// Adds lines up, keeping one entry for each tax rate.
    pub fn sum<'a>(lines: impl IntoIterator<Item = &'a Self>, currency: Currency) -> Result<Self> {
        let mut sum = Self::default();
        for line in lines {
            line.check()?;
            sum.subtotal += line.subtotal;
            sum.discount += line.discount;
            sum.tax += line.tax;
            sum.total += line.total;
            for tax in &line.taxes {
                match sum.taxes.iter_mut().find(|seen| seen.same_rate(tax)) {
                    Some(seen) => seen.amount += tax.amount,
                    None => sum.taxes.push(tax.clone()),
                }
            }
        }
        sum.check()?;
        Ok(sum.rounded(currency))
    }

    pub(crate) fn rounded(&self, currency: Currency) -> Self {
        self.map(|amount| currency.round(amount))
    }

    pub(crate) fn check(&self) -> Result<()> {
        [self.subtotal, self.discount, self.tax, self.total]
            .into_iter()
            .chain(self.taxes.iter().map(|tax| tax.amount))
            .try_for_each(|amount| limits::signed_amount("total", amount).map(drop))
    }

    fn map(&self, change: impl Fn(Decimal) -> Decimal) -> Self {
        Self {
            subtotal: change(self.subtotal),
            discount: change(self.discount),
            tax: change(self.tax),
            total: change(self.total),
            taxes: (self.taxes.iter())
                .map(|tax| tax.with_amount(change(tax.amount)))
                .collect(),
        }
    }
}
