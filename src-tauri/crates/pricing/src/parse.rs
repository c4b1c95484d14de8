//! Numbers as people type them.

use rust_decimal::Decimal;

use crate::error::excerpt;
use crate::{Currency, Error, Locale, MAX_AMOUNT, Result, limits};

const MAX_TEXT_BYTES: usize = 100;
const MINUS: [char; 3] = ['-', '−', '–'];
const POINTS: [char; 2] = ['.', ','];

impl Locale {
    /// Reads an amount of money: `28,6`, `1.234,56 €`, `$1,000`, `(5.00)`.
    ///
    /// Either mark is a decimal point wherever it cannot be grouping thousands, so `33.44` is
    /// 33.44 in every locale.
    pub fn parse_amount(self, text: &str, currency: Currency) -> Result<Decimal> {
        let figure = Figure::amount(text, currency)?;
        // With three places, a foreign decimal point is as likely as a thousands mark.
        let amount = match figure.doubtful_mark() {
            Some(mark) if mark == self.group_separator() && currency.places() < 3 => {
                figure.value(Some(self.decimal_separator()))?
            }
            _ => self.read_cautiously(&figure)?,
        };
        if amount.normalize().scale() > currency.places() {
            return Err(Error::TooManyPlaces {
                text: excerpt(text.trim()),
                currency: currency.code(),
                places: currency.places(),
            });
        }
        Ok(currency.round(amount))
    }

    /// Reads a quantity or a percentage (without its `%`). `2.750` in a comma locale is refused:
    /// it is as likely to be a weight as a count.
    pub fn parse_number(self, text: &str) -> Result<Decimal> {
        self.read_cautiously(&Figure::number(text)?)
    }

    fn read_cautiously(self, figure: &Figure<'_>) -> Result<Decimal> {
        let own = self.decimal_separator();
        figure.value(figure.doubtful_mark().filter(|mark| *mark == own))
    }
}

/// A well-formed number whose decimal mark may still be in doubt, as in `1,234`.
///
/// [`Locale::parse_amount`] settles the doubt by the locale. A file's reader can settle it by what
/// the file's other figures show.
#[derive(Debug, Clone, Copy)]
pub struct Figure<'a> {
    text: &'a str,
    negative: bool,
    currency_sign: &'a str,
    whole: &'a str,
    fraction: &'a str,
    /// The mark between `whole` and `fraction`.
    point: Option<char>,
}

impl<'a> Figure<'a> {
    /// A number with no currency sign.
    pub fn number(text: &'a str) -> Result<Self> {
        Self::read(text, |_| false)
    }

    /// A number that may carry a currency sign or code on either side.
    pub fn amount(text: &'a str, currency: Currency) -> Result<Self> {
        Self::read(text, |sign| is_currency_sign(sign, currency))
    }

    /// The currency sign or code as written, or nothing.
    pub fn currency_sign(&self) -> &'a str {
        self.currency_sign
    }

    /// The decimal mark that this figure proves its writer to use, if it proves one.
    pub fn decimal_mark(&self) -> Option<char> {
        match (self.point, self.whole.matches(POINTS).next()) {
            (Some(point), _) => self.doubtful_mark().is_none().then_some(point),
            (None, Some(".")) => Some(','),
            (None, Some(_)) => Some('.'),
            (None, None) => None,
        }
    }

    /// The mark that could equally separate thousands or decimals, if there is one.
    pub fn doubtful_mark(&self) -> Option<char> {
        let could_group = self.fraction.len() == 3
            && (1..=3).contains(&self.whole.len())
            && !self.whole.starts_with('0');
        self.point.filter(|_| could_group)
    }

    /// The value. `decimal_mark` settles a doubtful mark, which without it is an error.
    pub fn value(&self, decimal_mark: Option<char>) -> Result<Decimal> {
        let places = match (self.doubtful_mark(), decimal_mark) {
            (Some(mark), None) => return Err(self.ambiguity(mark)),
            (Some(mark), Some(decimal)) if mark != decimal => 0,
            _ => self.fraction.len(),
        };
        // Digits this far out are the noise of a spreadsheet's floats.
        let kept = places.min(15);
        let fraction = &self.fraction[..self.fraction.len() - (places - kept)];
        let value = (self.whole.bytes().chain(fraction.bytes()))
            .filter(u8::is_ascii_digit)
            .try_fold(0i128, |value, digit| {
                value.checked_mul(10)?.checked_add((digit - b'0').into())
            })
            .and_then(|digits| Decimal::try_from_i128_with_scale(digits, kept as u32).ok())
            .unwrap_or(Decimal::MAX);
        let value = limits::up_to(MAX_AMOUNT, "number", value)?;
        Ok(if self.negative && !value.is_zero() {
            -value
        } else {
            value
        })
    }

    fn ambiguity(&self, mark: char) -> Error {
        let Self {
            whole, fraction, ..
        } = self;
        let clear_fraction = match fraction.strip_suffix('0') {
            Some(shorter) => shorter.to_owned(),
            None => format!("{fraction}0"),
        };
        Error::Ambiguous {
            text: excerpt(self.text),
            whole: format!("{whole}{fraction}"),
            fraction: format!("{whole}{mark}{clear_fraction}"),
        }
    }

    fn read(text: &'a str, is_sign: impl Fn(&str) -> bool) -> Result<Self> {
        let text = text.trim();
        if text.is_empty() {
            return Err(Error::Blank);
        }
        Self::split(text)
            .filter(|figure| figure.currency_sign.is_empty() || is_sign(figure.currency_sign))
            .ok_or_else(|| Error::NotANumber(excerpt(text)))
    }

    fn split(text: &'a str) -> Option<Self> {
        if text.len() > MAX_TEXT_BYTES {
            return None;
        }
        let bracketed = text.strip_prefix('(').and_then(|t| t.strip_suffix(')'));
        let (before, digits, after) = around_digits(bracketed.unwrap_or(text))?;
        let signed = before.strip_prefix(MINUS).or(before.strip_suffix(MINUS));
        let before = signed.or(before.strip_prefix('+')).unwrap_or(before).trim();
        if (signed.is_some() && bracketed.is_some()) || !(before.is_empty() || after.is_empty()) {
            return None;
        }
        let point = (digits.chars().rfind(|c| POINTS.contains(c)))
            .filter(|point| digits.matches(*point).count() == 1);
        let (whole, fraction) = point
            .and_then(|point| digits.split_once(point))
            .unwrap_or((digits, ""));
        (is_well_grouped(whole) && is_digits(fraction)).then_some(Self {
            text,
            negative: signed.is_some() || bracketed.is_some(),
            currency_sign: if before.is_empty() { after } else { before },
            whole,
            fraction,
            point,
        })
    }
}

/// Splits text into what precedes the number, the number with its marks, and what follows.
fn around_digits(text: &str) -> Option<(&str, &str, &str)> {
    let mut start = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    // The point of `$.50` belongs to the number, and that of `Rs.50` to the sign.
    if let Some(sign) = text[..start].strip_suffix(POINTS)
        && !sign.ends_with(char::is_alphabetic)
    {
        start -= 1;
    }
    // `12,-` and `12.` are whole amounts.
    let after = &text[end..];
    let after = match after.strip_prefix(POINTS) {
        Some(rest) if is_digits(&text[start..end]) || rest.starts_with(MINUS) => {
            rest.trim_start_matches(MINUS)
        }
        _ => after,
    };
    Some((text[..start].trim(), &text[start..end], after.trim()))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `whole` is bare digits, or digits in thousands (or Indian lakhs) with one kind of mark.
fn is_well_grouped(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return true;
    };
    let groups: Vec<_> = whole.split(mark).collect();
    let [first, middle @ .., last] = groups.as_slice() else {
        return false;
    };
    let grouped_by =
        |size| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    ".,'’ \u{a0}\u{202f}\u{2009}".contains(mark)
        && groups.iter().all(|group| is_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (grouped_by(3) || (mark == ',' && grouped_by(2)))
}

/// Bare letters count only as a currency's code or this one's symbol, so that `5k` is not 5.
fn is_currency_sign(sign: &str, currency: Currency) -> bool {
    let sign = sign.strip_suffix('.').unwrap_or(sign);
    let symbol = sign.trim_matches(|c: char| c.is_ascii_uppercase() || c == ' ');
    let mut symbols = symbol.chars();
    let is_symbol = matches!(
        (symbols.next(), symbols.next()),
        (
            Some('$' | '£' | '¥' | '฿' | '₠'..='₿' | '￥' | '円' | '元'),
            None
        )
    );
    (is_symbol && sign.len() - symbol.len() <= 4)
        || sign.eq_ignore_ascii_case(currency.symbol())
        || sign.eq_ignore_ascii_case(currency.code())
        || (symbol.is_empty() && Currency::from_code(sign).is_ok())
}
