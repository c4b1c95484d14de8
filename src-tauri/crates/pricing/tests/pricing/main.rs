#![allow(clippy::unwrap_used)]

mod barcodes;
mod currencies;
mod paying;
mod properties;
mod selling;
mod typing;

use rust_decimal::Decimal;
use tillwright_pricing::{Basket, Currency, Line, SaleLine, TaxRate, TaxRounding};

fn d(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn currency(code: &str) -> Currency {
    Currency::from_code(code).unwrap()
}

fn usd() -> Currency {
    currency("USD")
}

fn line(quantity: &str, price: &str, percents: &[&str]) -> SaleLine {
    let rate = |percent: &&str| TaxRate {
        name: format!("Tax {percent}"),
        percent: d(percent),
    };
    SaleLine {
        rates: percents.iter().map(rate).collect(),
        ..SaleLine::new(d(quantity), d(price))
    }
}

fn basket(lines: impl IntoIterator<Item = SaleLine>) -> Basket {
    Basket {
        currency: usd(),
        tax_rounding: TaxRounding::Line,
        discount: None,
        lines: lines.into_iter().map(Line::Sale).collect(),
    }
}

/// Amounts as text, so that a comparison also checks their places and sign.
fn shown(amounts: impl IntoIterator<Item = Decimal>) -> String {
    let amounts: Vec<_> = amounts.into_iter().map(|a| a.to_string()).collect();
    amounts.join(" ")
}
