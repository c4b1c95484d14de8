//! Compares the org with the mapping. It only reads, so it is safe on any org.

mod objects;
mod records;

use std::fmt;

use serde::Serialize;
use serde_json::{Value, json};

use self::objects::Report;
use self::records::check_records;
use crate::Result;
use crate::mapping::Direction;
use crate::plan::{Entity, Plan};
use crate::rest::MOST_QUERIES;
use crate::rest::soql::Query;
use crate::round::Round;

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
    findings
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
