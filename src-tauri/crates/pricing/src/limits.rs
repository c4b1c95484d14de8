//! Bounds on inputs. The largest amount times the largest quantity or percentage is at most 10^18
//! and an amount squared is 10^24, where a `Decimal` holds 7 x 10^28.

use rust_decimal::{Decimal, dec};

use crate::{Error, Result};

/// The largest price, line, order or tender, in any currency.
pub const MAX_AMOUNT: Decimal = dec!(999_999_999_999);
/// The largest quantity on one line. Every barcode is larger, so a scan cannot pass for one.
pub const MAX_QUANTITY: Decimal = dec!(99_999);
/// The highest tax rate.
pub const MAX_TAX_PERCENT: Decimal = dec!(1000);

/// `value`, if it is from zero to `limit`.
pub(crate) fn up_to(limit: Decimal, what: &'static str, value: Decimal) -> Result<Decimal> {
    if value < Decimal::ZERO {
        Err(Error::Negative(what))
    } else if value > limit {
        Err(Error::TooLarge { what, limit })
    } else {
        Ok(value)
    }
}

pub(crate) fn amount(what: &'static str, value: Decimal) -> Result<Decimal> {
    up_to(MAX_AMOUNT, what, value)
}

pub(crate) fn signed_amount(what: &'static str, value: Decimal) -> Result<Decimal> {
    amount(what, value.abs()).map(|_| value)
}

pub(crate) fn quantity(value: Decimal) -> Result<Decimal> {
    if value <= Decimal::ZERO {
        return Err(Error::NotPositive("quantity"));
    }
    up_to(MAX_QUANTITY, "quantity", value)
}

/// A percentage from 0 to 100, as a fraction of one.
pub(crate) fn fraction(what: &'static str, percent: Decimal) -> Result<Decimal> {
    Ok(up_to(Decimal::ONE_HUNDRED, what, percent)? / Decimal::ONE_HUNDRED)
}
