use rust_decimal::Decimal;

use crate::error::excerpt;
use crate::{Currency, Error, Result};

const NO_BREAK_SPACE: char = '\u{a0}';

/// How a place writes numbers and money.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Locale {
    decimal: char,
    group: char,
    /// Digits in each group but the last: two in India, three elsewhere.
    group_size: usize,
    symbol: SymbolPosition,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum SymbolPosition {
    Before,
    BeforeSpaced,
    After,
}

/// The options of the `money` filter.
#[derive(Debug, Clone, Copy, Default)]
pub struct MoneyStyle<'a> {
    /// `None` drops the places of a whole amount, `true` trims all trailing zeros, `false` keeps them.
    pub compact: Option<bool>,
    /// Replaces the currency's symbol.
    pub unit: Option<&'a str>,
}

impl Default for Locale {
    /// `en-US`.
    fn default() -> Self {
        Self {
            decimal: '.',
            group: ',',
            group_size: 3,
            symbol: SymbolPosition::Before,
        }
    }
}

impl Locale {
    /// Reads `de-DE`, `de_DE` or `de`. A region with no habits of its own follows its language.
    pub fn from_tag(tag: &str) -> Result<Self> {
        use SymbolPosition::{After, Before, BeforeSpaced};

        let lower = tag.trim().to_ascii_lowercase();
        let mut parts = lower.split(['-', '_', '.']);
        let language = parts.next().unwrap_or_default();
        let region = parts.find(|part| part.len() == 2).unwrap_or_default();
        let (decimal, group, symbol) = match (language, region) {
            ("de" | "it" | "en", "ch" | "li") => ('.', '\'', BeforeSpaced),
            ("de", "at") | ("nl", _) => (',', '.', BeforeSpaced),
            ("en", "za") | ("af", _) => (',', NO_BREAK_SPACE, Before),
            ("es", "mx" | "us" | "pr" | "do" | "gt" | "hn" | "ni" | "pa" | "pe" | "sv") => {
                ('.', ',', Before)
            }
            ("es", "ar" | "cl" | "co" | "ec" | "py" | "uy" | "ve") | ("pt", "br" | "") => {
                (',', '.', BeforeSpaced)
            }
            ("id" | "tr", _) => (',', '.', Before),
            (
                "ar" | "bn" | "cy" | "en" | "fil" | "ga" | "he" | "hi" | "iw" | "ja" | "ko" | "mi"
                | "ms" | "mt" | "sw" | "ta" | "th" | "tl" | "ur" | "zh",
                _,
            ) => ('.', ',', Before),
            (
                "bs" | "ca" | "da" | "de" | "el" | "es" | "eu" | "gl" | "hr" | "is" | "it" | "lb"
                | "mk" | "ro" | "sl" | "sr" | "vi",
                _,
            ) => (',', '.', After),
            (
                "bg" | "cs" | "et" | "fi" | "fr" | "hu" | "hy" | "ka" | "kk" | "lt" | "lv" | "nb"
                | "nn" | "no" | "pl" | "pt" | "ru" | "sk" | "sq" | "sv" | "uk",
                _,
            ) => (',', NO_BREAK_SPACE, After),
            _ => return Err(Error::UnknownLocale(excerpt(tag))),
        };
        let indian = region == "in" || language == "hi";
        Ok(Self {
            decimal,
            group,
            group_size: if indian { 2 } else { 3 },
            symbol,
        })
    }

    pub fn decimal_separator(self) -> char {
        self.decimal
    }

    pub fn group_separator(self) -> char {
        self.group
    }

    /// An amount with its symbol and all its places: `$12.00`, `1.234,56 €`.
    pub fn format_money(self, amount: Decimal, currency: Currency) -> String {
        let style = MoneyStyle {
            compact: Some(false),
            unit: None,
        };
        self.format_money_with(amount, currency, style)
    }

    /// An amount as the `money` filter writes it.
    pub fn format_money_with(
        self,
        amount: Decimal,
        currency: Currency,
        style: MoneyStyle<'_>,
    ) -> String {
        let amount = currency.round(amount);
        let compact = style.compact.unwrap_or(amount.is_integer());
        let digits = self.digits(if compact { amount.normalize() } else { amount });
        let sign = minus(amount);
        let unit = style.unit.unwrap_or(currency.symbol());
        let spelt_out = style.unit.is_none() && unit == currency.code();
        match self.symbol {
            _ if unit.is_empty() => format!("{sign}{digits}"),
            SymbolPosition::After => format!("{sign}{digits} {unit}"),
            SymbolPosition::Before if !spelt_out => format!("{sign}{unit}{digits}"),
            _ => format!("{sign}{unit} {digits}"),
        }
    }

    /// A quantity or percentage, grouped and without trailing zeros.
    pub fn format_number(self, number: Decimal) -> String {
        format!("{}{}", minus(number), self.digits(number.normalize()))
    }

    fn digits(self, number: Decimal) -> String {
        let plain = number.abs().to_string();
        let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
        let mut text = String::new();
        for (index, digit) in whole.chars().enumerate() {
            let left = whole.len() - index;
            if index > 0 && left >= 3 && (left - 3).is_multiple_of(self.group_size) {
                text.push(self.group);
            }
            text.push(digit);
        }
        if !fraction.is_empty() {
            text.push(self.decimal);
            text.push_str(fraction);
        }
        text
    }
}

fn minus(number: Decimal) -> &'static str {
    if number < Decimal::ZERO { "-" } else { "" }
}
