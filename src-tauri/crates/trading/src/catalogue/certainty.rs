//! Reading what an org gave without guessing. What cannot be told is a `NotConfigured` refusal
//! whose message is the cause.

use rust_decimal::Decimal;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Message, Refusal, Result, message, refusal, refuse};
use tillwright_store::fields::{Field, Number, Reference};
use tillwright_store::{Db, Record, object};

use super::sane_amount;
use crate::Shop;
pub(crate) use crate::shop::unknown;

/// Tells a doubt, which is the inner error, from a failure of the till.
pub(crate) fn told<T>(outcome: Result<T>) -> Result<Result<T, Message>> {
    match outcome {
        Err(doubt) if doubt.code == Code::NotConfigured => Ok(Err(doubt.message)),
        outcome => outcome.map(Ok),
    }
}

/// One yes settles it, whatever else is in doubt.
pub(crate) fn any(answers: impl IntoIterator<Item = Result<bool>>) -> Result<bool> {
    let mut doubt = None;
    for answer in answers {
        match answer {
            Ok(true) => return Ok(true),
            Ok(false) => {}
            Err(cause) => doubt = doubt.or(Some(cause)),
        }
    }
    doubt.map_or(Ok(false), Err)
}

/// One no settles it, whatever else is in doubt.
pub(crate) fn all(answers: impl IntoIterator<Item = Result<bool>>) -> Result<bool> {
    let opposite = |answer: Result<bool>| answer.map(|yes| !yes);
    opposite(any(answers.into_iter().map(opposite)))
}

/// The record of `target` that `field` names. From an org, only a blank field means none.
pub(crate) fn named(
    db: &Db,
    shop: &Shop,
    record: &Record,
    field: &Field<Reference>,
    target: &str,
) -> Result<Option<Record>> {
    shop.need(&record.object, &[field])?;
    let Some(id) = record.get(field) else {
        return Ok(None);
    };
    shop.need(target, &[])?;
    match db.get(target, id)? {
        None if shop.gaps.is_some() => Err(not_held(target, id)),
        found => Ok(found),
    }
}

fn not_held(target: &str, id: &str) -> Refusal {
    let name = match target {
        object::ACCOUNT => message!("the account"),
        object::PRICE_BOOK => message!("the price book"),
        object::TAX => message!("the tax rate"),
        object::ZONE => message!("the zone"),
        other => other.to_owned().into(),
    };
    refusal!(
        NotConfigured,
        "Salesforce names %{name} %{id}, which this till does not hold."
    )
}

/// An amount that may be blank, but from an org may be neither unreadable nor absurd.
pub(crate) fn amount(
    shop: &Shop,
    record: &Record,
    field: &Field<Number>,
) -> Result<Option<Decimal>> {
    shop.need(&record.object, &[field])?;
    match (sane_amount(record, field), record.fields.get(field.name())) {
        (None, Some(value)) if shop.gaps.is_some() => refuse!(
            NotConfigured,
            "%{field} is %{value}, which is no amount.",
            field = format!("{}.{}", record.object, field.name()),
            value = excerpt(&value.to_string())
        ),
        (amount, _) => Ok(amount),
    }
}

/// Whether a multi-select picklist has one of these values.
pub(crate) fn lists(list: &str, values: &[&str]) -> bool {
    (list.split(';')).any(|own| values.iter().any(|it| it.eq_ignore_ascii_case(own.trim())))
}

/// Whether a list of sales channels has the till's.
pub(crate) fn lists_the_till(channels: &str) -> bool {
    lists(channels, &["pos", "point of sale"])
}
