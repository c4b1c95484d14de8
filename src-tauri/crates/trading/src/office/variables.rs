//! The store variables that a manager can set at the till, and what each may hold.

use rust_decimal::{Decimal, dec};
use serde_json::Value;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};

use crate::shift::{self, denominations};
use crate::shop::{FOOTER_VARIABLE, IDLE_LOCK_VARIABLE, LOGO_VARIABLE, TAX_ROUNDING_VARIABLE};
use crate::{Shop, catalogue, fulfillments, stock, tenders};

const MAX_LENGTH: usize = 1_000;

#[derive(Clone, Copy)]
enum Holds {
    Text,
    Switch,
    Minutes,
    Count,
    TaxRounding,
    Denominations,
    ScalePrefixes,
    Address,
}

const SETTINGS: &[(&str, Holds)] = &[
    (IDLE_LOCK_VARIABLE, Holds::Minutes),
    (TAX_ROUNDING_VARIABLE, Holds::TaxRounding),
    (denominations::VARIABLE, Holds::Denominations),
    (shift::BLIND_COUNT_VARIABLE, Holds::Switch),
    (stock::LOW_VARIABLE, Holds::Count),
    (tenders::LINK_VARIABLE, Holds::Address),
    (FOOTER_VARIABLE, Holds::Text),
    (LOGO_VARIABLE, Holds::Address),
    (catalogue::PRICE_PREFIXES_VARIABLE, Holds::ScalePrefixes),
    (catalogue::WEIGHT_PREFIXES_VARIABLE, Holds::ScalePrefixes),
];

fn holds(key: &str) -> Option<Holds> {
    if let Some((_, holds)) = SETTINGS.iter().find(|(known, _)| *known == key) {
        return Some(*holds);
    }
    let is_tender = |name| tenders::known().any(|known| known == name);
    let is_kind = |name| fulfillments::known().any(|known| known == name);
    match key.split('.').collect::<Vec<_>>()[..] {
        ["pos", "payment_options", method, "label"] if is_tender(method) => Some(Holds::Text),
        [
            "pos",
            "payment_options",
            method,
            "enabled" | "require_purchase_order",
        ] if is_tender(method) => Some(Holds::Switch),
        ["pos", "fulfillment_types", kind, "label"] if is_kind(kind) => Some(Holds::Text),
        ["pos", "fulfillment_types", kind, "enabled"] if is_kind(kind) => Some(Holds::Switch),
        _ => None,
    }
}

pub fn is_setting(key: &str) -> bool {
    holds(key).is_some()
}

/// The value as it is to be stored; `None` unsets the variable.
pub fn check(shop: &Shop, key: &str, value: &Value) -> Result<Option<String>> {
    let Some(holds) = holds(key) else {
        refuse!(
            InvalidParam,
            "The store has no setting “%{key}”.",
            key = excerpt(key)
        );
    };
    let text = match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().replace("\r\n", "\n"),
        Value::Bool(_) | Value::Number(_) => value.to_string(),
        _ => refuse!(
            InvalidParam,
            "“%{field}” takes a single value.",
            field = key
        ),
    };
    if text.is_empty() {
        return Ok(None);
    }
    if text.chars().count() > MAX_LENGTH {
        refuse!(
            InvalidParam,
            "“%{text}” is longer than %{most} characters.",
            text = excerpt(&text),
            most = MAX_LENGTH
        );
    }
    let minutes = || shop.read_number(&text).ok();
    let is_prefix = |prefix: &str| {
        (1..=7).contains(&prefix.trim().len())
            && prefix.trim().bytes().all(|byte| byte.is_ascii_digit())
    };
    let (is_valid, rule) = match holds {
        Holds::Text => (true, ""),
        Holds::Switch => (
            ["true", "false"].contains(&&*text),
            "A switch is true or false",
        ),
        Holds::Minutes => {
            match minutes().filter(|minutes| (Decimal::ONE..=dec!(1440)).contains(minutes)) {
                Some(minutes) => return Ok(Some(minutes.to_string())),
                None => (false, "The till locks after 1 to 1440 minutes"),
            }
        }
        Holds::Count => (text.parse::<u32>().is_ok(), "A count is a whole number"),
        Holds::TaxRounding => (
            ["line", "order"].contains(&&*text),
            "Tax is rounded by line or order",
        ),
        Holds::Denominations => match denominations::parse(shop, &text) {
            // Written with points, so that a change of locale cannot change their meaning.
            Some(values) => {
                let values: Vec<_> = values.iter().map(Decimal::to_string).collect();
                return Ok(Some(values.join(" ")));
            }
            None => (
                false,
                "Notes and coins are amounts with spaces between them",
            ),
        },
        Holds::ScalePrefixes => (
            text.split([',', ';']).all(is_prefix),
            "A scale's prefixes are digits, such as 21, 23",
        ),
        Holds::Address => (
            text.starts_with("https://"),
            "A web address starts with https://",
        ),
    };
    if !is_valid {
        refuse!(
            InvalidParam,
            "%{what}. Check “%{text}”.",
            what = rule,
            text = excerpt(&text)
        );
    }
    Ok(Some(text))
}
