//! Compares the org with the mapping. It only reads, so it is safe on any org.

use std::fmt;

use serde::Serialize;
use tillwright_store::fields::Outlet;
use tillwright_store::object;

use crate::Result;
use crate::mapping::Direction;
use crate::plan::{Entity, Plan, STAMP};
use crate::rest::MOST_QUERIES;
use crate::rest::soql::{self, Query};
use crate::round::Round;
use crate::schema::{Described, Field};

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
    let mut findings = Vec::new();
    for entity in plan
        .entities
        .iter()
        .filter(|entity| entity.mapped.direction != Direction::Off)
    {
        let mut report = Report {
            entity,
            findings: &mut findings,
        };
        match round.described(&entity.name) {
            Some(described) => report.object(described, &plan.mapping.settings.key),
            None => report.stops(
                entity.name.clone(),
                &missing(entity.mapped.name_unconfirmed),
            ),
        }
    }
    check_scopes(round, &plan, &mut findings)?;
    check_records(round, &plan, &mut findings)?;
    findings.sort_by_key(|finding| !finding.is_error);
    Ok(findings)
}

fn missing(is_unconfirmed: bool) -> String {
    let hint = if is_unconfirmed {
        " (the name is unconfirmed: give the org's own in mapping.toml)"
    } else {
        ""
    };
    format!("is missing, or hidden from this user{hint}")
}

struct Report<'r> {
    entity: &'r Entity,
    findings: &'r mut Vec<Finding>,
}

impl Report<'_> {
    fn stops(&mut self, subject: String, problem: &str) {
        let mapped = &self.entity.mapped;
        let effect = format!(
            "Needed for {}",
            mapped.needed_for.as_deref().unwrap_or(&self.entity.label)
        );
        self.findings.push(Finding {
            is_error: mapped.essential,
            subject,
            problem: problem.into(),
            effect,
        });
    }

    fn degrades(&mut self, subject: String, problem: &str, effect: &str) {
        self.findings.push(Finding {
            is_error: false,
            subject,
            problem: problem.into(),
            effect: effect.into(),
        });
    }

    fn object(&mut self, org: &Described, key: &str) {
        let Entity {
            mapped,
            local,
            name,
            ..
        } = self.entity;
        // The catalogue is the org's to keep, so a till may well not be allowed to write it.
        let is_traded = crate::parked::is_money(local)
            || [object::ACCOUNT, object::CONTACT].contains(&local.as_str());
        let writes = mapped.direction.pushes() && org.createable;
        if mapped.direction.pushes() && !(org.createable && org.updateable) {
            let problem = "cannot be created and edited by this user";
            if is_traded {
                self.stops(name.clone(), problem);
            } else {
                self.degrades(
                    name.clone(),
                    problem,
                    "Changes made on a till will not reach the org",
                );
            }
        }
        if writes && self.entity.unique_key().is_none() {
            let (subject, problem) = (
                format!("{name}.{key}"),
                "is not a unique field that this user may set",
            );
            if is_traded || local == object::STOCK_ADJUSTMENT {
                self.stops(subject, problem);
            } else {
                self.degrades(
                    subject,
                    problem,
                    "After a lost reply, a new record is parked for someone to check",
                );
            }
        }
        if org.field(STAMP).is_none() {
            self.stops(format!("{name}.{STAMP}"), &missing(false));
        }
        for field in mapped.fields() {
            let found = org.field(mapped.org_field(field));
            let subject = format!(
                "{name}.{}",
                found.map_or(mapped.org_field(field), |found| &found.name)
            );
            let is_required = mapped.required.contains(field);
            let is_locked = |found: &Field| {
                writes
                    && !found.createable
                    && !found.updateable
                    && !mapped.read_only.contains(field)
            };
            match found {
                None if is_required => {
                    self.stops(subject, &missing(mapped.unconfirmed.contains(field)))
                }
                None => self.degrades(
                    subject,
                    &missing(mapped.unconfirmed.contains(field)),
                    "The till does without it",
                ),
                Some(found) if !is_locked(found) => {}
                Some(_) if is_required && is_traded => {
                    self.stops(subject, "is read-only for this user")
                }
                Some(_) => self.degrades(
                    subject,
                    "is read-only for this user",
                    "The till's value will not reach the org",
                ),
            }
        }
    }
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

/// The records that sales lean on: the walk-in contact and the reserved products.
fn check_records(round: &Round, plan: &Plan, findings: &mut Vec<Finding>) -> Result<()> {
    let mut probes = Vec::new();
    if let Some(query) = walk_in_query(round, plan)? {
        let problem = "has no anonymous checkout contact with an account";
        probes.push((
            query,
            true,
            "The outlet".into(),
            problem,
            "Sales without a customer will be parked",
        ));
    }
    if let Some(entries) = plan.entity(object::PRICE_ENTRY) {
        for name in ["cash_rounding", "shipping"]
            .iter()
            .filter_map(|kind| plan.mapping.reserved.get(*kind))
        {
            let query = Query::select("Id", &entries.name).and(format!(
                "Product2.Name = {} AND IsActive = true",
                soql::quote(name)
            ));
            let problem = "is missing or has no active price";
            probes.push((
                query,
                false,
                format!("The product “{name}”"),
                problem,
                "Sales with such a line will be parked",
            ));
        }
    }
    for (query, is_error, subject, problem, effect) in probes {
        if round
            .api
            .query_each(&[query.first()])?
            .pop()
            .is_none_or(|rows| rows.map_or(true, |rows| rows.is_empty()))
        {
            findings.push(Finding {
                is_error,
                subject,
                problem: problem.into(),
                effect: effect.into(),
            });
        }
    }
    Ok(())
}

fn walk_in_query(round: &Round, plan: &Plan) -> Result<Option<Query>> {
    let outlet = round.store.read(|db| {
        db.get(
            object::OUTLET,
            &db.identity()?.map(|own| own.outlet).unwrap_or_default(),
        )
    })?;
    let query = || {
        let entity = plan.entity(object::OUTLET)?;
        let contact = entity
            .column(Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID)?
            .field
            .relationship
            .as_ref()?;
        let id = soql::quote(&outlet?.sfid?);
        Some(
            Query::select("Id", &entity.name)
                .and(format!("Id = {id} AND {contact}.AccountId != null")),
        )
    };
    Ok(query())
}
