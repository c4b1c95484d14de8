use rust_decimal::Decimal;
use tillwright_refusal::{Code, Refusal, Refuses};

/// The result of anything in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a figure was refused, in words for the person who gave it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("“{0}” is not a currency code. Use three letters, such as USD or EUR.")]
    UnknownCurrency(String),
    #[error("“{0}” is not a known locale. Use a language and country, such as en-US or de-DE.")]
    UnknownLocale(String),
    #[error("“{0}” is not a rounding rule. Use up, down, nearest_up or nearest_down.")]
    UnknownRoundingRule(String),
    #[error("Enter a number.")]
    Blank,
    #[error("“{0}” is not a number.")]
    NotANumber(String),
    #[error(
        "“{text}” is ambiguous: its separator could mark thousands or decimals. Write {whole} or {fraction}."
    )]
    Ambiguous {
        text: String,
        whole: String,
        fraction: String,
    },
    #[error("“{text}” has too many decimal places: {currency} has {places}.")]
    TooManyPlaces {
        text: String,
        currency: &'static str,
        places: u32,
    },
    #[error("The {what} is too large. The most allowed is {limit}.")]
    TooLarge { what: &'static str, limit: Decimal },
    #[error("The {0} cannot be negative.")]
    Negative(&'static str),
    #[error("The {0} must be more than zero.")]
    NotPositive(&'static str),
    #[error("There is nothing to spread {0} over.")]
    NothingToSpreadOver(Decimal),
    #[error("Only {left} of this line can still be returned.")]
    OverReturn { left: Decimal },
    #[error("No more than {most} can be refunded.")]
    OverRefund { most: Decimal },
    #[error("Only cash gives change. Enter {due} or less.")]
    OverTender { due: Decimal },
}

/// The start of `text`, so that a pasted page does not become the message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl Refuses for Error {
    fn into_refusal(self) -> Refusal {
        let code = match self {
            Self::OverReturn { .. } | Self::OverRefund { .. } => Code::NotReturnable,
            _ => Code::InvalidParam,
        };
        code.refusal(self.to_string())
    }
}
