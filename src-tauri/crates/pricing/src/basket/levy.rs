use std::collections::BTreeMap;

use rust_decimal::Decimal;

use crate::{
    Currency, MAX_TAX_PERCENT, Result, SaleLine, TaxAmount, TaxRate, TaxRounding, allocate, limits,
};

/// One rate on one line: the exact tax is `base * percent / divisor`.
struct Levy {
    line: usize,
    rate: usize,
    base: Decimal,
    divisor: Decimal,
}

/// The taxes of each line, given what each costs after discounts.
pub(super) fn assess(
    lines: &[&SaleLine],
    bases: &[Decimal],
    rounding: TaxRounding,
    currency: Currency,
) -> Result<Vec<Vec<TaxAmount>>> {
    let mut taxes = Vec::with_capacity(lines.len());
    let mut rounded_together = BTreeMap::<_, Vec<Levy>>::new();
    for (line, (sale, &base)) in lines.iter().zip(bases).enumerate() {
        let divisor = divisor(sale)?;
        let scope = (rounding == TaxRounding::Line).then_some(line);
        let mut line_taxes = Vec::with_capacity(sale.rates.len());
        for (rate, TaxRate { name, percent }) in sale.rates.iter().enumerate() {
            let levies = rounded_together.entry((scope, name, *percent)).or_default();
            levies.push(Levy {
                line,
                rate,
                base,
                divisor,
            });
            line_taxes.push(TaxAmount {
                name: name.clone(),
                percent: *percent,
                amount: Decimal::ZERO,
            });
        }
        taxes.push(line_taxes);
    }
    for ((_, _, percent), levies) in rounded_together {
        for (levy, amount) in levies.iter().zip(round_once(percent, &levies, currency)?) {
            taxes[levy.line][levy.rate].amount = amount;
        }
    }
    Ok(taxes)
}

/// The line's price as a percentage of its net amount.
fn divisor(line: &SaleLine) -> Result<Decimal> {
    let mut divisor = Decimal::ONE_HUNDRED;
    for rate in &line.rates {
        let percent = limits::up_to(MAX_TAX_PERCENT, "tax rate", rate.percent)?;
        if line.tax_inclusive {
            divisor += percent;
        }
    }
    Ok(divisor)
}

fn round_once(percent: Decimal, levies: &[Levy], currency: Currency) -> Result<Vec<Decimal>> {
    let exact: Decimal = levies.iter().map(|l| l.base * percent / l.divisor).sum();
    // Recurring quotients can add up to a hair under an exact half; this restores it.
    let tax = currency.round(exact.round_dp(14));
    // Scaled so that lines taxed alike weigh exactly their bases, and a tie stays a tie.
    let least = levies.iter().map(|l| l.divisor).min().unwrap_or_default();
    let weights: Vec<_> = levies.iter().map(|l| least / l.divisor * l.base).collect();
    allocate(tax, &weights, currency)
}
