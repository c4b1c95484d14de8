use rust_decimal::Decimal;
use tillwright_refusal::{Code, Message, Refusal, Refuses, message};

/// The result of anything in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a figure was refused, in words for the person who gave it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub enum Error {
    UnknownCurrency(String),
    UnknownLocale(String),
    UnknownRoundingRule(String),
    Blank,
    NotANumber(String),
    Ambiguous {
        text: String,
        whole: String,
        fraction: String,
    },
    TooManyPlaces {
        text: String,
        currency: &'static str,
        places: u32,
    },
    TooLarge {
        what: &'static str,
        limit: Decimal,
    },
    Negative(&'static str),
    NotPositive(&'static str),
    NothingToSpreadOver(Decimal),
    OverReturn {
        left: Decimal,
    },
    OverRefund {
        most: Decimal,
    },
    OverTender {
        due: Decimal,
    },
}

impl Error {
    pub fn message(&self) -> Message {
        match self {
            Self::UnknownCurrency(text) => {
                message!("“%{text}” is not a currency code. Use three letters, such as USD or EUR.")
            }
            Self::UnknownLocale(text) => message!(
                "“%{text}” is not a known locale. Use a language and country, such as en-US or de-DE."
            ),
            Self::UnknownRoundingRule(text) => message!(
                "“%{text}” is not a rounding rule. Use up, down, nearest_up or nearest_down."
            ),
            Self::Blank => message!("Enter a number."),
            Self::NotANumber(text) => message!("“%{text}” is not a number."),
            Self::Ambiguous {
                text,
                whole,
                fraction,
            } => message!(
                "“%{text}” is ambiguous: its separator could mark thousands or decimals. Write %{whole} or %{fraction}."
            ),
            Self::TooManyPlaces {
                text,
                currency,
                places,
            } => message!("“%{text}” has too many decimal places: %{currency} has %{places}."),
            Self::TooLarge { what, limit } => message!(
                "The %{label} is too large. The most allowed is %{most}.",
                label = what,
                most = limit
            ),
            Self::Negative(label) => message!("The %{label} cannot be negative."),
            Self::NotPositive(label) => message!("The %{label} must be more than zero."),
            Self::NothingToSpreadOver(count) => {
                message!("There is nothing to spread %{count} over.")
            }
            Self::OverReturn { left } => message!(
                "Only %{count} of this line can still be returned.",
                count = left
            ),
            Self::OverRefund { most } => {
                message!("No more than %{count} can be refunded.", count = most)
            }
            Self::OverTender { due } => message!(
                "Only cash gives change. Enter %{count} or less.",
                count = due
            ),
        }
    }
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
        code.refusal(self.message())
    }
}
