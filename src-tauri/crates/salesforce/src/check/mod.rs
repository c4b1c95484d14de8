//! Compares the org with the mapping. It only reads, so it is safe on any org.

mod objects;
mod records;

use std::fmt;

use serde::Serialize;
use serde_json::{Value, json};
use tillwright_store::fields::{CreditLedger, OrderItem, Payment, Voucher};
use tillwright_store::object;
use tillwright_trading::Shop;

use self::objects::Report;
use self::records::check_records;
use crate::mapping::Direction;
use crate::plan::{Column, Entity, Plan};
use crate::rest::MOST_QUERIES;
use crate::rest::soql::Query;
use crate::round::Round;
use crate::{Error, Result};

const AMOUNTS: [(&str, &str); 5] = [
    (object::PAYMENT, Payment::AMOUNT.name()),
    (object::ORDER_ITEM, OrderItem::UNIT_PRICE.name()),
    (object::ORDER_ITEM, OrderItem::TAX_AMOUNT.name()),
    (object::VOUCHER, Voucher::OPENING_BALANCE.name()),
    (object::ACCOUNT_CREDIT_LEDGER, CreditLedger::AMOUNT.name()),
];

/// Something that the mapping expects and the org lacks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it keeps the till from selling, or its sales from arriving.
    pub is_error: bool,
    /// The object or field.
    pub subject: String,
    pub problem: String,
    /// What will not work.
    pub effect: String,
}

impl Finding {
    pub fn new(
        is_error: bool,
        subject: impl Into<String>,
        problem: impl Into<String>,
        effect: impl Into<String>,
    ) -> Self {
        Self {
            is_error,
            subject: subject.into(),
            problem: problem.into(),
            effect: effect.into(),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let level = if self.is_error { "error" } else { "warning" };
        write!(
            out,
            "{level}: {} {}. {}.",
            self.subject, self.problem, self.effect
        )
    }
}

pub(crate) fn check(round: &mut Round) -> Result<Vec<Finding>> {
    round.doubt_schema();
    let plan = round.plan()?;
    let mut findings = check_objects(round, &plan);
    check_scopes(round, &plan, &mut findings)?;
    check_decimals(round, &plan, &mut findings)?;
    check_records(round, &plan, &mut findings)?;
    findings.sort_by_key(|finding| !finding.is_error);
    Ok(findings)
}

/// The org's objects as it describes them, and what they lack. No record is read for it.
pub(crate) fn schema_report(round: &mut Round) -> Result<Value> {
    let plan = round.plan()?;
    let synced = (plan.entities.iter()).filter(|it| it.mapped.direction != Direction::Off);
    let described = synced.map(|entity| {
        let mut described = round.described(&entity.name).cloned();
        let kinds = described.iter_mut().flat_map(|it| &mut it.record_types);
        kinds.for_each(|kind| kind.id.clear());
        (entity.name.as_str(), json!(described))
    });
    Ok(json!({
        "api_version": plan.mapping.settings.api_version,
        "findings": check_objects(round, &plan),
        "objects": described.collect::<Value>(),
    }))
}

fn check_objects(round: &Round, plan: &Plan) -> Vec<Finding> {
    let mut findings = Vec::new();
    for entity in (plan.entities.iter()).filter(|it| it.mapped.direction != Direction::Off) {
        let mut report = Report {
            entity,
            findings: &mut findings,
        };
        match round.described(&entity.name) {
            Some(described) => report.object(described, &plan.mapping.settings.key),
            None => report.absent(),
        }
    }
    if plan.mapping.settings.send_sale_stock {
        findings.push(Finding::new(
            false,
            "send_sale_stock",
            "is true in mapping.toml",
            "If the package moves a sale's stock too, it is taken twice. `org trial` tells which",
        ));
    }
    findings
}

fn check_decimals(round: &Round, plan: &Plan, findings: &mut Vec<Finding>) -> Result<()> {
    let shop = round.store.read(Shop::load);
    let currency = (shop.map_err(|refusal| Error::Invalid(refusal.to_string()))?).currency;
    let (code, places) = (currency.code(), currency.places());
    for (object, field) in AMOUNTS {
        if let Some(entity) = plan.entity(object)
            && let Some(Column { field, .. }) = entity.column(field)
            && field.is_number()
            && field.scale < places
        {
            findings.push(Finding::new(
                true,
                format!("{}.{}", entity.name, field.name),
                format!("keeps {} decimals, and {code} has {places}", field.scale),
                "Sales with finer amounts will be parked or rounded",
            ));
        }
    }
    Ok(())
}

fn check_scopes(round: &Round, plan: &Plan, findings: &mut Vec<Finding>) -> Result<()> {
    let scoped = |entity: &&Entity| {
        entity.scope.is_some() && entity.trouble.is_none() && entity.mapped.direction.pulls()
    };
    for batch in plan
        .entities
        .iter()
        .filter(scoped)
        .collect::<Vec<_>>()
        .chunks(MOST_QUERIES)
    {
        let path = |entity: &&Entity| {
            Query::select("Id", &entity.name)
                .and(entity.scope.clone())
                .first()
                .path()
        };
        let answers = round
            .api
            .get_each(&batch.iter().map(path).collect::<Vec<_>>())?;
        for (entity, answer) in batch.iter().zip(answers) {
            if let Err(refusal) = answer {
                Report { entity, findings }.stops(
                    entity.name.clone(),
                    &format!("refuses its scope: {refusal}"),
                );
            }
        }
    }
    Ok(())
}
