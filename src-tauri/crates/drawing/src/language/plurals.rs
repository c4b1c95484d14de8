//! Which plural form a count takes, under the names that Unicode's CLDR gives them.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

pub(super) const FORMS: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];

/// `tag` is in lower case. A language with no rule here counts as English and Spanish do.
pub(super) fn form_for(tag: &str, count: Decimal) -> &'static str {
    let count = count.abs();
    let whole = count.to_u128().filter(|_| count.is_integer());
    let last_two = whole.map(|whole| whole % 100);
    // The last digit, where it decides: not in the teens, and not in a fraction.
    let last = last_two.filter(|n| !(11..=19).contains(n)).map(|n| n % 10);
    let language = tag.split('-').next().unwrap_or_default();
    match (language, whole, last_two, last) {
        ("id" | "ja" | "ko" | "ms" | "th" | "vi" | "zh", ..) => "other",
        (_, Some(1), ..) => "one",
        ("fr" | "pt", ..) if count < Decimal::TWO && tag != "pt-pt" => "one",
        ("bs" | "hr" | "lt" | "ru" | "sr" | "uk", _, _, Some(1)) => "one",
        ("bs" | "hr" | "pl" | "ru" | "sr" | "uk", _, _, Some(2..=4)) => "few",
        ("pl" | "ru" | "uk", Some(_), ..) => "many",
        ("cs" | "sk", Some(2..=4), ..) | ("lt", _, _, Some(2..=9)) => "few",
        ("cs" | "lt" | "sk", None, ..) => "many",
        ("ro", None | Some(0), ..) | ("ro", _, Some(1..=19), _) => "few",
        ("ar" | "he", Some(2), ..) => "two",
        ("ar", _, Some(3..=10), _) => "few",
        ("ar", _, Some(11..), _) => "many",
        _ => "other",
    }
}
