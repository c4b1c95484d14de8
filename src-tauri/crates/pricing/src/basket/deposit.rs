use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{Currency, Result, SaleLine, Totals, allocate, limits};

/// How much of a line is paid today: never less than its minimum, nor more than its total.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Deposit {
    #[default]
    All,
    /// Nothing beyond the line's minimum.
    None,
    PerUnit(Decimal),
    Line(Decimal),
    /// Of the line's total, tax included.
    Percent(Decimal),
}

impl SaleLine {
    pub(crate) fn pay_now(&self, total: Decimal, currency: Currency) -> Result<Decimal> {
        let asked = match self.deposit {
            Deposit::All => total,
            Deposit::None => Decimal::ZERO,
            Deposit::PerUnit(each) => self.extend("deposit", each, currency)?,
            Deposit::Line(amount) => limits::amount("deposit", amount)?,
            Deposit::Percent(percent) => total * limits::fraction("deposit percentage", percent)?,
        };
        let minimum = self.extend("minimum deposit", self.minimum_deposit, currency)?;
        Ok(currency.round(asked.max(minimum).min(total)))
    }
}

/// Shares a deposit on the whole cart among its lines, for [`Deposit::Line`].
///
/// Shares follow the lines' totals, except that none falls below its entry in `minimums` (for the
/// whole line; zero if missing). Fixed lines stay due in full and count towards `amount`. More than
/// the cart's total pays it all, and less than the minimums pays those.
pub fn spread_deposit(
    amount: Decimal,
    totals: &Totals,
    minimums: &[Decimal],
    currency: Currency,
) -> Result<Vec<Decimal>> {
    let mut shares = Vec::with_capacity(totals.lines.len());
    let mut open = Vec::new();
    for (index, line) in totals.lines.iter().enumerate() {
        let total = limits::signed_amount("total", line.charged.total)?;
        let minimum = minimums.get(index).copied().unwrap_or_default();
        let minimum = currency.round(limits::amount("minimum deposit", minimum)?);
        shares.push(if line.fixed {
            total
        } else {
            minimum.min(total)
        });
        if !line.fixed && total > Decimal::ZERO {
            open.push((index, total));
        }
    }
    let amount = currency.round(limits::amount("deposit", amount)?.min(totals.total));
    let minimum = currency.round(shares.iter().sum());
    if amount <= minimum {
        return Ok(shares);
    }

    // A line held at its minimum leaves less for the others, so go from the highest minimum down.
    open.sort_by_cached_key(|&(index, total)| shares[index] / total);
    let mut left = amount - minimum + open.iter().map(|line| shares[line.0]).sum::<Decimal>();
    let mut whole = limits::amount("total", open.iter().map(|line| line.1).sum())?;
    while let Some((index, total)) = open.pop_if(|line| left * line.1 < shares[line.0] * whole) {
        left -= shares[index];
        whole -= total;
    }
    open.sort();
    let weights: Vec<_> = open.iter().map(|line| line.1).collect();
    for ((index, _), share) in open.into_iter().zip(allocate(left, &weights, currency)?) {
        shares[index] = share;
    }
    Ok(shares)
}
