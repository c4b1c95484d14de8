use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{Charged, Currency, Error, MAX_QUANTITY, Result, TaxAmount, allocate, limits};

/// A line as it was sold, or the sum of its returns so far. Every figure is positive.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Returnable {
    pub quantity: Decimal,
    pub charged: Charged,
}

/// How much of what was paid for the returned quantity goes back.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Portion {
    #[default]
    Full,
    Percent(Decimal),
    /// For the whole returned quantity, tax included.
    Amount(Decimal),
}

/// The (negative) line that takes back `quantity` of `sold`, after the returns in `already`.
///
/// However a line is split into returns, they never add up to more than was paid, and full returns
/// of all of it give back exactly that, tax by tax.
pub fn refund(
    sold: &Returnable,
    already: &Returnable,
    quantity: Decimal,
    portion: Portion,
    currency: Currency,
) -> Result<Charged> {
    let quantity = limits::quantity(quantity)?;
    for line in [sold, already] {
        limits::up_to(MAX_QUANTITY, "quantity", line.quantity)?;
        limits::amount("amount paid", line.charged.total)?;
    }
    let left = (sold.quantity - already.quantity).max(Decimal::ZERO);
    if quantity > left {
        let left = left.normalize();
        return Err(Error::OverReturn { left });
    }
    let paid = &sold.charged;
    let unrefunded = Charged::sum([paid, &already.charged.negated()], currency)?;
    // The difference of two running totals, so that rounding never accumulates.
    let slice = |amount: Decimal, unrefunded: Decimal| {
        let up_to = |units: Decimal| currency.round(amount * units / sold.quantity);
        let slice = up_to(already.quantity + quantity) - up_to(already.quantity);
        currency.round(slice.min(unrefunded).max(Decimal::ZERO))
    };

    let most = slice(paid.total, unrefunded.total);
    let total = portion.of(most, currency)?;
    let mut tax = tax_within(total, &unrefunded, currency)?;
    let tax_was_added = paid.tax_is_added();
    let base = |tax| if tax_was_added { total - tax } else { total };
    let discount = if total < most {
        currency.round(slice(paid.discount, unrefunded.discount) * total / most)
    } else if quantity == left && total == unrefunded.total {
        unrefunded.discount
    } else {
        // The goods keep their price: an odd cent goes to the discount, or failing that to the tax.
        let price = slice(paid.subtotal, unrefunded.subtotal);
        let discount = (price - base(tax)).min(unrefunded.discount);
        let discount = currency.round(discount.max(Decimal::ZERO));
        let net = price - discount;
        let can_hold = |part: Decimal, whole| (Decimal::ZERO..=whole).contains(&part);
        if tax_was_added
            && can_hold(net, unrefunded.total - unrefunded.tax)
            && can_hold(total - net, unrefunded.tax)
        {
            tax = currency.round(total - net);
        }
        discount
    };
    let refund = Charged {
        subtotal: currency.round(base(tax) + discount),
        discount,
        tax,
        total,
        taxes: by_rate(tax, &unrefunded.taxes, currency)?,
    };
    Ok(refund.negated())
}

impl Portion {
    fn of(self, most: Decimal, currency: Currency) -> Result<Decimal> {
        let amount = currency.round(match self {
            Self::Full => most,
            Self::Percent(percent) => most * limits::fraction("refund percentage", percent)?,
            Self::Amount(amount) => limits::amount("refund", amount)?,
        });
        if amount > most {
            return Err(Error::OverRefund { most });
        }
        Ok(amount)
    }
}

/// The tax in a refund of `total`. Taking it from what is unrefunded means that it is never overdrawn.
fn tax_within(total: Decimal, unrefunded: &Charged, currency: Currency) -> Result<Decimal> {
    let parts = [unrefunded.tax, unrefunded.total - unrefunded.tax];
    Ok(allocate(total, &parts.map(|part| part.max(Decimal::ZERO)), currency)?[0])
}

fn by_rate(tax: Decimal, rates: &[TaxAmount], currency: Currency) -> Result<Vec<TaxAmount>> {
    let weights: Vec<_> = rates.iter().map(|r| r.amount.max(Decimal::ZERO)).collect();
    // A sale made elsewhere may state its tax without the rates.
    if !tax.is_zero() && weights.iter().all(Decimal::is_zero) {
        return Ok(Vec::new());
    }
    let shares = rates.iter().zip(allocate(tax, &weights, currency)?);
    Ok(shares.map(|(r, share)| r.with_amount(share)).collect())
}
