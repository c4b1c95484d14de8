//! `org check`: what the org lacks of the mapping, and what in its records leaves money in doubt.

use jiff::Timestamp;
use serde_json::{Value, json};
use tillwright_refusal::Result;
use tillwright_salesforce::{Error, Finding, Salesforce};
use tillwright_store::Db;
use tillwright_trading::office::enrolment;
use tillwright_trading::{Shop, doubts};

/// Errors first. It fetches what the till lacks, and writes nothing to the org.
pub fn findings(salesforce: &Salesforce, now: Timestamp) -> Result<Vec<Finding>, Error> {
    let mut findings = salesforce.check()?;
    salesforce.fetch()?;
    let in_records = salesforce.store().read(|db| in_records(db, now));
    findings.extend(in_records.map_err(|refusal| Error::Invalid(refusal.to_string()))?);
    findings.sort_by_key(|finding| !finding.is_error);
    Ok(findings)
}

/// For an admin to send in. Findings about records name them, so only their effects are given.
pub fn report(salesforce: &Salesforce, findings: &[Finding]) -> Result<Value> {
    let mut report = salesforce.schema_report()?;
    let of_schema = report["findings"].as_array().cloned().unwrap_or_default();
    let of_records = findings
        .iter()
        .filter(|finding| !of_schema.contains(&json!(finding)));
    report["record_findings"] = of_records
        .map(|finding| json!({"is_error": finding.is_error, "effect": finding.effect}))
        .collect();
    report["tillwright"] = env!("CARGO_PKG_VERSION").into();
    Ok(report)
}

fn in_records(db: &Db, now: Timestamp) -> Result<Vec<Finding>> {
    let shop = Shop::load(db)?;
    let doubts = doubts::all(db, &shop, now)?.into_iter();
    let mut findings: Vec<_> = doubts
        .map(|it| Finding::new(it.is_error, it.subject, it.problem, it.effect))
        .collect();
    let enrolled = enrolment::enrolled(db, &shop)?.len();
    if enrolment::is_open(db, &shop)? {
        findings.push(Finding::new(
            !enrolment::has_manager(db, &shop)?,
            "The outlet",
            "has no manager with a PIN that this user can read",
            "Mend that in Salesforce, or enrol staff on the till with `tillctl org enrol`",
        ));
    } else if enrolled > 0 {
        findings.push(Finding::new(
            false,
            "This till",
            format!("has staff that the org does not know: {enrolled}"),
            "They can sign in until a manager deactivates them under Staff",
        ));
    }
    Ok(findings)
}
