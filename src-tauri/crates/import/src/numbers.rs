//! Numbers in a file, read by the file's own habits before the store's.

use rust_decimal::Decimal;
use tillwright_pricing::{Currency, Error, Figure, Locale, MAX_AMOUNT, excerpt};

use crate::Field;
use crate::cell::is_exponent_form;
use crate::error::Checked;
use crate::record::Record;
use crate::row::CellType;
use crate::warnings::Topic;

/// Enough for any real figure, and few enough to drop the noise in `3.4899999999999998`.
const MAX_PLACES: u32 = 9;

#[derive(Debug)]
pub(crate) struct Numbers {
    locale: Locale,
    currency: Currency,
    /// The decimal marks that the file's unambiguous figures use.
    marks: Vec<char>,
}

impl Numbers {
    pub fn new(locale: Locale, currency: Currency) -> Self {
        Self {
            locale,
            currency,
            marks: Vec::new(),
        }
    }

    pub fn observe(&mut self, record: &Record<'_>) {
        for field in [Field::Price, Field::Cost, Field::Stock] {
            if record.cell_type(field) == CellType::Text
                && let Ok(figure) = Figure::amount(record.raw(field), self.currency)
                && let Some(mark) = figure.decimal_mark()
                && !self.marks.contains(&mark)
            {
                self.marks.push(mark);
            }
        }
    }

    pub fn price(&self, record: &mut Record<'_>) -> Checked<Decimal> {
        let price = self
            .money(record, Field::Price)?
            .ok_or("It has no price.")?;
        let rounded = self.currency.round(price);
        if rounded != price {
            let error = Error::TooManyPlaces {
                text: excerpt(record.raw(Field::Price)),
                currency: self.currency.code(),
                places: self.currency.places(),
            };
            return Err(format!("The price {error}"));
        }
        Ok(rounded)
    }

    pub fn money(&self, record: &mut Record<'_>, field: Field) -> Checked<Option<Decimal>> {
        match self.number(record, field)? {
            Some(amount) if amount < Decimal::ZERO => {
                Err(format!("The {} “{amount}” is negative.", field.label()))
            }
            amount => Ok(amount),
        }
    }

    pub fn number(&self, record: &mut Record<'_>, field: Field) -> Checked<Option<Decimal>> {
        let Some(text) = record.keyword(field)? else {
            return Ok(None);
        };
        let number = if is_exponent_form(text.trim_start_matches('-')) {
            let number = Decimal::from_scientific(&text.replace(',', ".")).ok();
            number
                .filter(|n| n.abs() <= MAX_AMOUNT)
                .ok_or(Error::NotANumber(excerpt(&text)))
        } else {
            self.figure(&text, record, field)
        };
        match number {
            Ok(number) => Ok(Some(number.round_dp(MAX_PLACES).normalize())),
            Err(Error::TooLarge { limit, .. }) => {
                Err(format!("The {} is more than {limit}.", field.label()))
            }
            Err(error) => Err(format!("The {} {error}", field.label())),
        }
    }

    fn figure(&self, text: &str, record: &mut Record<'_>, field: Field) -> Result<Decimal, Error> {
        let is_money = field != Field::Stock;
        let figure = if is_money {
            Figure::amount(text, self.currency)?
        } else {
            Figure::number(text)?
        };
        let (sign, currency) = (figure.currency_sign(), self.currency);
        let is_ours = |ours: &str| sign.to_lowercase().contains(&ours.to_lowercase());
        if !(sign.is_empty() || is_ours(currency.symbol()) || is_ours(currency.code())) {
            let message = format!("“{text}” was taken to be in {currency}, the store's currency.");
            record.warn(Topic::OtherCurrency, message);
        }
        let Some(doubtful) = figure.doubtful_mark() else {
            return figure.value(None);
        };

        let own = self.locale.decimal_separator();
        let mark = match (self.marks.as_slice(), currency.places()) {
            _ if record.cell_type(field) == CellType::Number => Some('.'),
            (&[mark], _) => Some(mark),
            ([], 0) if is_money && doubtful != own => Some(own),
            ([], 3) if is_money && doubtful == own => Some(own),
            _ => None,
        };
        let value = figure.value(mark)?;
        if mark != Some(doubtful) && currency.places() > 0 {
            let message = format!(
                "“{text}” is ambiguous alone. It was read as {value}, going by the file's other numbers."
            );
            record.warn(Topic::Thousands, message);
        }
        Ok(value)
    }
}
