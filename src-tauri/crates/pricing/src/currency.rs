use std::fmt;

use iso_currency::{Currency as Iso, IntoEnumIterator};
use rust_decimal::{Decimal, RoundingStrategy};

use crate::error::excerpt;
use crate::{Error, MAX_AMOUNT, Result};

/// An ISO 4217 currency.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Currency {
    code: &'static str,
    places: u32,
}

impl Currency {
    /// Looks up a three-letter code, in any case.
    pub fn from_code(code: &str) -> Result<Self> {
        Iso::from_code(&code.trim().to_ascii_uppercase())
            .and_then(Self::in_circulation)
            .ok_or_else(|| Error::UnknownCurrency(excerpt(code)))
    }

    /// Every currency, in order of code.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut all: Vec<_> = Iso::iter().filter_map(Self::in_circulation).collect();
        all.sort_by_key(|currency| currency.code);
        all.into_iter()
    }

    fn in_circulation(iso: Iso) -> Option<Self> {
        // A store may be set up in BGN or VES, which the crate calls superseded. VED doubles VES.
        let kept = matches!(iso, Iso::BGN | Iso::VES) || iso.flags().is_empty() && iso != Iso::VED;
        let (code, places) = (iso.code(), iso.exponent()?.into());
        kept.then_some(Self { code, places })
    }

    pub fn code(self) -> &'static str {
        self.code
    }

    /// The number of decimal places: 0, 2 or 3.
    pub fn places(self) -> u32 {
        self.places
    }

    /// The sign that a shop at home writes, or else the code.
    pub fn symbol(self) -> &'static str {
        // Most of `iso_currency`'s signs differ: `HK$` for `$`, `L` for `lei`.
        match self.code {
            "ARS" | "AUD" | "BBD" | "BMD" | "BND" | "BSD" | "BZD" | "CAD" | "CLP" | "COP"
            | "FJD" | "GYD" | "HKD" | "JMD" | "KYD" | "MXN" | "NAD" | "NZD" | "SBD" | "SGD"
            | "TTD" | "TWD" | "USD" | "UYU" | "XCD" => "$",
            "FKP" | "GBP" | "GIP" | "SHP" => "£",
            "DKK" | "ISK" | "NOK" | "SEK" => "kr",
            "CNY" | "JPY" => "¥",
            "LKR" | "MUR" | "NPR" | "PKR" => "Rs",
            "BRL" => "R$",
            "CZK" => "Kč",
            "EUR" => "€",
            "HUF" => "Ft",
            "IDR" => "Rp",
            "ILS" => "₪",
            "INR" => "₹",
            "KRW" => "₩",
            "MYR" => "RM",
            "NGN" => "₦",
            "PEN" => "S/",
            "PHP" => "₱",
            "PLN" => "zł",
            "RON" => "lei",
            "RUB" => "₽",
            "THB" => "฿",
            "TRY" => "₺",
            "UAH" => "₴",
            "VND" => "₫",
            "ZAR" => "R",
            code => code,
        }
    }

    /// Rounds halves away from zero, to exactly [`places`](Self::places) digits and never to `-0`.
    pub fn round(self, amount: Decimal) -> Decimal {
        let mut rounded =
            amount.round_dp_with_strategy(self.places, RoundingStrategy::MidpointAwayFromZero);
        rounded.rescale(self.places);
        if rounded.is_zero() {
            rounded.set_sign_positive(true);
        }
        rounded
    }

    /// What a customer is likely to hand over: the next multiples of 5, 10, 20 and 50 above `due`
    /// (of 500 and up in yen, and so on), smallest first. Empty when nothing is due.
    pub fn quick_tenders(self, due: Decimal) -> Vec<Decimal> {
        if due <= Decimal::ZERO || due > MAX_AMOUNT {
            return Vec::new();
        }
        let mut amounts: Vec<_> = self
            .notes()
            .into_iter()
            .map(Decimal::from)
            .map(|note| self.round(due - due % note + note))
            .filter(|amount| *amount <= MAX_AMOUNT)
            .collect();
        amounts.sort();
        amounts.dedup();
        amounts
    }

    fn notes(self) -> [u32; 4] {
        let scale = match self.code {
            "JPY" | "ISK" => return [500, 1000, 5000, 10_000],
            "KRW" => return [1000, 5000, 10_000, 50_000],
            "CZK" | "DKK" | "EGP" | "HKD" | "INR" | "KES" | "MXN" | "NOK" | "NPR" | "PHP"
            | "RUB" | "SEK" | "THB" | "TRY" | "TWD" | "UAH" | "UYU" | "ZAR" => 10,
            "ARS" | "CRC" | "HUF" | "JMD" | "KZT" | "LKR" | "NGN" | "PKR" | "RSD" => 100,
            "COP" | "IDR" | "IQD" | "IRR" | "LAK" | "LBP" | "PYG" | "UGX" | "UZS" => 1000,
            "VND" => 10_000,
            _ if self.places == 0 => 100,
            _ => 1,
        };
        [5, 10, 20, 50].map(|note| note * scale)
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code)
    }
}
