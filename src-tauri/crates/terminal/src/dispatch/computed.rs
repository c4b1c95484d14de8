//! Amounts that a program or a template worked out, rather than a person typed.
//!
//! Their point is a decimal point in every locale, so a tenth off 2.49 is not 2,241 euros in Berlin.

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_pricing::Currency;
use tillwright_store::Fields;

use crate::actions::{Action, Kind};

/// Declared as text, since they may also hold a word, a minus or a percentage.
const MAY_HOLD_MONEY: [&str; 3] = ["amount", "discount_amount", "pay_now"];
/// No locale groups digits in fours, so with this many places a point has one meaning.
const CLEAR_PLACES: u32 = 4;
/// Digits beyond these are the noise of a float, as in 0.30000000000000004.
const TRUSTED_PLACES: u32 = 9;

/// Makes numbers of the amounts that Liquid printed: those neither in `source` nor `typed` in a form.
pub(super) fn recognise(action: &Action, given: &mut Fields, source: &str, typed: &Fields) {
    for value in amounts(action, given) {
        if let Some(text) = value.as_str()
            && !source.contains(text)
            && !typed.values().any(|entry| entry == text)
            && let Ok(number) = text.parse::<serde_json::Number>()
        {
            *value = number.into();
        }
    }
}

/// Rounds amounts that are numbers to the currency, as a template seldom does.
pub(super) fn round(action: &Action, given: &mut Fields, currency: Currency) {
    rewrite(action, given, |amount| currency.round(amount));
}

/// Spells amounts that are numbers so that every locale reads them alike.
pub(super) fn clarify(action: &Action, given: &mut Fields) {
    rewrite(action, given, |amount| {
        amount.round_dp(TRUSTED_PLACES).normalize()
    });
}

fn rewrite(action: &Action, given: &mut Fields, change: impl Fn(Decimal) -> Decimal) {
    for value in amounts(action, given) {
        if let Some(Ok(amount)) = value.as_number().map(|number| number.as_str().parse()) {
            let mut amount = change(amount);
            amount.rescale(amount.scale().max(CLEAR_PLACES));
            *value = amount.to_string().into();
        }
    }
}

fn amounts<'a>(action: &'a Action, given: &'a mut Fields) -> impl Iterator<Item = &'a mut Value> {
    let kind = given.get("discount_type").and_then(Value::as_str);
    let is_percentage = kind.is_some_and(|kind| kind.to_lowercase().starts_with("percent"));
    given.iter_mut().filter_map(move |(name, value)| {
        let param = action.param(name)?;
        let may_hold_money = MAY_HOLD_MONEY.contains(&param.name) && !is_percentage;
        (matches!(param.kind, Kind::Amount | Kind::Net) || may_hold_money).then_some(value)
    })
}
