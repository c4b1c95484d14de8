use std::cmp::Reverse;

use rust_decimal::Decimal;

use crate::{Currency, Error, Result, limits};

/// Weights count to this many places, so that an amount times a weight fits an `i128`.
const WEIGHT_PLACES: u32 = 9;

/// Splits `amount` in proportion to `weights`, so that the shares add up to it exactly.
///
/// Spare cents go by largest remainder, the earlier share first on a tie. A negative amount splits
/// as the mirror of the positive one.
pub fn allocate(amount: Decimal, weights: &[Decimal], currency: Currency) -> Result<Vec<Decimal>> {
    let amount = currency.round(limits::signed_amount("amount", amount)?);
    let weights = weights
        .iter()
        .map(|weight| {
            let mut weight = limits::amount("share", *weight)?;
            weight.rescale(WEIGHT_PLACES);
            Ok(weight.mantissa())
        })
        .collect::<Result<Vec<_>>>()?;
    if amount.is_zero() {
        return Ok(vec![amount; weights.len()]);
    }
    let whole: i128 = weights.iter().sum();
    if whole == 0 {
        return Err(Error::NothingToSpreadOver(amount));
    }

    let units = amount.mantissa().abs();
    let mut shares: Vec<_> = weights.iter().map(|w| units * w / whole).collect();
    let spare = units - shares.iter().sum::<i128>();
    let mut by_remainder: Vec<_> = (0..weights.len()).collect();
    by_remainder.sort_by_cached_key(|&index| Reverse(units * weights[index] % whole));
    for (index, _) in by_remainder.into_iter().zip(0..spare) {
        shares[index] += 1;
    }
    let sign = amount.mantissa().signum();
    Ok(shares
        .into_iter()
        .map(|share| Decimal::from_i128_with_scale(sign * share, currency.places()))
        .collect())
}
