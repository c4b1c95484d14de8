mod deposit;
mod levy;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

pub use self::deposit::{Deposit, spread_deposit};
use crate::{Charged, Currency, Result, TaxAmount, TaxRate, TaxRounding, allocate, limits};

/// Everything that decides what a cart costs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Basket {
    pub currency: Currency,
    pub tax_rounding: TaxRounding,
    /// Spread over the discountable lines, before tax is worked out.
    pub discount: Option<Discount>,
    pub lines: Vec<Line>,
}

/// A discount on the whole cart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Discount {
    /// Capped at what the discountable lines come to.
    Amount(Decimal),
    Percent(Decimal),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Line {
    Sale(SaleLine),
    /// A refund (negative) or a balance. It takes no discount and is not taxed again.
    Fixed(Charged),
}

/// Goods being sold now.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SaleLine {
    pub quantity: Decimal,
    pub unit_price: Decimal,
    /// Off each unit, unrounded. Capped at the price.
    pub unit_discount: Decimal,
    pub rates: Vec<TaxRate>,
    pub tax_inclusive: bool,
    /// Whether the line takes a share of the cart's discount.
    pub discountable: bool,
    pub deposit: Deposit,
    /// The least that is paid now for each unit, whatever `deposit` says.
    pub minimum_deposit: Decimal,
}

impl SaleLine {
    /// An untaxed, discountable line that is paid in full.
    pub fn new(quantity: Decimal, unit_price: Decimal) -> Self {
        Self {
            quantity,
            unit_price,
            unit_discount: Decimal::ZERO,
            rates: Vec::new(),
            tax_inclusive: false,
            discountable: true,
            deposit: Deposit::All,
            minimum_deposit: Decimal::ZERO,
        }
    }

    /// What the line's quantity comes to at `each`, rounded.
    pub(crate) fn extend(
        &self,
        what: &'static str,
        each: Decimal,
        currency: Currency,
    ) -> Result<Decimal> {
        let exact = limits::quantity(self.quantity)? * limits::amount(what, each)?;
        limits::amount("total", currency.round(exact))
    }

    fn after_own_discount(&self, currency: Currency) -> Result<Decimal> {
        let price = limits::amount("price", self.unit_price)?;
        let discount = limits::amount("discount", self.unit_discount)?;
        self.extend("price", price - discount.min(price), currency)
    }

    fn charge(
        &self,
        base: Decimal,
        taxes: Vec<TaxAmount>,
        currency: Currency,
    ) -> Result<PricedLine> {
        let subtotal = self.extend("price", self.unit_price, currency)?;
        let tax = currency.round(taxes.iter().map(|tax| tax.amount).sum());
        let total = currency.round(if self.tax_inclusive { base } else { base + tax });
        Ok(PricedLine {
            pay_now: self.pay_now(total, currency)?,
            fixed: false,
            charged: Charged {
                subtotal,
                discount: currency.round(subtotal - base),
                tax,
                total,
                taxes,
            },
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PricedLine {
    pub charged: Charged,
    /// The part of the total that is due today.
    pub pay_now: Decimal,
    /// Whether this was a [`Line::Fixed`], which is always due in full.
    pub fixed: bool,
}

/// A priced basket. Each amount is the sum of its lines'.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Totals {
    /// In the basket's order.
    pub lines: Vec<PricedLine>,
    pub subtotal: Decimal,
    pub discount: Decimal,
    pub tax: Decimal,
    pub total: Decimal,
    pub pay_now: Decimal,
    pub taxes: Vec<TaxAmount>,
}

/// Prices a basket: line discounts, then the cart's discount, then tax, then deposits.
pub fn price(basket: &Basket) -> Result<Totals> {
    let currency = basket.currency;
    let mut sales = price_sales(basket)?.into_iter();
    let lines: Vec<_> = (basket.lines.iter())
        .filter_map(|line| match line {
            Line::Sale(_) => sales.next(),
            Line::Fixed(charged) => Some(PricedLine {
                charged: charged.rounded(currency),
                pay_now: currency.round(charged.total),
                fixed: true,
            }),
        })
        .collect();
    let sum = Charged::sum(lines.iter().map(|line| &line.charged), currency)?;
    Ok(Totals {
        subtotal: sum.subtotal,
        discount: sum.discount,
        tax: sum.tax,
        total: sum.total,
        pay_now: currency.round(lines.iter().map(|line| line.pay_now).sum()),
        taxes: sum.taxes,
        lines,
    })
}

fn price_sales(basket: &Basket) -> Result<Vec<PricedLine>> {
    let currency = basket.currency;
    let sales: Vec<_> = (basket.lines.iter())
        .filter_map(|line| match line {
            Line::Sale(sale) => Some(sale),
            Line::Fixed(_) => None,
        })
        .collect();
    let mut bases = (sales.iter())
        .map(|sale| sale.after_own_discount(currency))
        .collect::<Result<Vec<_>>>()?;
    if let Some(discount) = basket.discount {
        let weights: Vec<_> = (sales.iter().zip(&bases))
            .map(|(sale, base)| {
                if sale.discountable {
                    *base
                } else {
                    Decimal::ZERO
                }
            })
            .collect();
        let amount = discount.off(weights.iter().sum(), currency)?;
        for (base, share) in bases.iter_mut().zip(allocate(amount, &weights, currency)?) {
            *base -= share;
        }
    }
    let taxes = levy::assess(&sales, &bases, basket.tax_rounding, currency)?;
    (sales.into_iter().zip(bases).zip(taxes))
        .map(|((sale, base), taxes)| sale.charge(base, taxes, currency))
        .collect()
}

impl Discount {
    fn off(self, whole: Decimal, currency: Currency) -> Result<Decimal> {
        Ok(match self {
            Self::Amount(amount) => limits::amount("discount", amount)?.min(whole),
            // What is left to pay is rounded, as on a line, so 5% off gives one total either way.
            Self::Percent(percent) => {
                let off = whole * limits::fraction("discount percentage", percent)?;
                whole - currency.round(whole - off)
            }
        })
    }
}
