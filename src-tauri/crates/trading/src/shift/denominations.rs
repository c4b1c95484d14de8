//! The notes and coins that a drawer is counted in.

use rust_decimal::Decimal;
use tillwright_pricing::{MAX_AMOUNT, MAX_QUANTITY, excerpt, whole_number};
use tillwright_refusal::{Result, refuse};

use crate::Shop;

/// A store's own list, such as `50 20 10 0.50`.
pub(crate) const VARIABLE: &str = "pos.settings.cash.denominations";
/// Starts the name of a count of pieces. The rest is one piece's worth in minor units.
pub const PREFIX: &str = "pieces_";

fn usual(shop: &Shop) -> &'static str {
    match (shop.currency.code(), shop.currency.places()) {
        ("USD", _) => "100 50 20 10 5 2 1 0.50 0.25 0.10 0.05 0.01",
        ("CAD", _) => "100 50 20 10 5 2 1 0.25 0.10 0.05",
        ("AUD", _) => "100 50 20 10 5 2 1 0.50 0.20 0.10 0.05",
        ("NZD", _) => "100 50 20 10 5 2 1 0.50 0.20 0.10",
        ("GBP", _) => "50 20 10 5 2 1 0.50 0.20 0.10 0.05 0.02 0.01",
        ("CHF", _) => "1000 200 100 50 20 10 5 2 1 0.50 0.20 0.10 0.05",
        ("JPY", _) => "10000 5000 2000 1000 500 100 50 10 5 1",
        (_, 0) => "50000 20000 10000 5000 2000 1000 500 200 100 50 10 5 1",
        _ => "500 200 100 50 20 10 5 2 1 0.50 0.20 0.10 0.05 0.02 0.01",
    }
}

/// The values in `list`, largest first; `None` unless each is an amount of the store's currency.
pub fn parse(shop: &Shop, list: &str) -> Option<Vec<Decimal>> {
    let value = |word| {
        let value = shop.read_number(word).ok()?;
        let is_money = value > Decimal::ZERO && value <= MAX_AMOUNT;
        Some(shop.currency.round(value)).filter(|rounded| is_money && *rounded == value)
    };
    let words = list.split([' ', ';']).filter(|word| !word.is_empty());
    let mut values = words.map(value).collect::<Option<Vec<_>>>()?;
    values.sort_by(|one, other| other.cmp(one));
    values.dedup();
    Some(values).filter(|values| (1..=40).contains(&values.len()))
}

pub fn of(shop: &Shop) -> Vec<Decimal> {
    (shop.variable(VARIABLE).and_then(|list| parse(shop, list)))
        .or_else(|| parse(shop, usual(shop)))
        .unwrap_or_default()
}

/// `2000` for a note of 20.00.
pub fn key(shop: &Shop, value: Decimal) -> String {
    shop.currency.round(value).mantissa().to_string()
}

/// Each value with its number of pieces, largest first, from counts by [`key`].
pub fn count<'a>(
    shop: &Shop,
    counts: impl Iterator<Item = (&'a str, Decimal)>,
) -> Result<Vec<(Decimal, u32)>> {
    let values = of(shop);
    let mut pieces = Vec::new();
    for (name, count) in counts {
        let Some(&value) = values.iter().find(|value| key(shop, **value) == name) else {
            refuse!(
                InvalidParam,
                "“%{prefix}%{name}” is no note or coin of this store.",
                prefix = PREFIX,
                name = excerpt(name)
            );
        };
        let Some(count) = whole_number::<u32>(count).filter(|_| count <= MAX_QUANTITY) else {
            refuse!(
                InvalidParam,
                "Count the %{amount} pieces as a whole number, up to %{most}.",
                amount = shop.money(value),
                most = MAX_QUANTITY
            );
        };
        pieces.push((value, count));
    }
    pieces.sort_by(|one, other| other.cmp(one));
    Ok(pieces)
}

pub fn total(pieces: &[(Decimal, u32)]) -> Decimal {
    let worth = |(value, count): &(Decimal, u32)| value * Decimal::from(*count);
    pieces.iter().map(worth).sum()
}
