//! Small readings of a number that a person typed or a record holds.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

/// The number as a count of type `T`, unless it is negative, too large or has a fraction.
pub fn whole_number<T: TryFrom<u64>>(number: Decimal) -> Option<T> {
    let whole = number.to_u64().filter(|_| number.is_integer())?;
    whole.try_into().ok()
}

pub fn is_percentage(number: Decimal) -> bool {
    (Decimal::ZERO..=Decimal::ONE_HUNDRED).contains(&number)
}

/// An org's records can hold any number, and `sum` would panic on an overflow.
pub fn saturating_sum(amounts: impl IntoIterator<Item = Decimal>) -> Decimal {
    (amounts.into_iter()).fold(Decimal::ZERO, Decimal::saturating_add)
}
