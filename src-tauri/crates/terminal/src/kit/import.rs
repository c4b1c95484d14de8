//! Loads a kit in one transaction, which commits only if the checks find no error.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use tillwright_background::importing::records;
use tillwright_background::kit::Kit;
use tillwright_background::kit::handover::{self, KitReport};
use tillwright_background::kit::part::{INDEX, Part, RECORDS, Texts};
use tillwright_drawing::lint::Severity;
use tillwright_drawing::{Runaways, resources};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Error, Refusal, Result, message, refuse};
use tillwright_store::fields::{Common, Resource, StyleBlock};
use tillwright_store::{Fields, Record, SC_ID_FIELD, Select, Tx, object};
use tillwright_trading::ids::stable_id;

use super::check::check;
use crate::terminal::Terminal;

/// The object and sc_id of each record that the last kit loaded.
const LOADED_KEY: &str = "kit:records";

/// The file that each record came from, by object and sc_id.
type Origins<'a> = BTreeMap<(String, String), &'a str>;

fn invalid(cause: impl ToString) -> Refusal {
    Code::InvalidFile.refusal(cause.to_string())
}

fn within(path: &str, error: Refusal) -> Refusal {
    error
        .code
        .refusal(message!("%{path}: %{cause}", cause = error.message))
}

impl Terminal {
    /// Makes this the till's kit. Any fault refuses all of it, with a line for each.
    pub fn import_kit(&mut self, kit: &Kit) -> Result<KitReport, Error> {
        if !self.is_set_up()? {
            refuse!(NotSetUp, "Set up the till first.");
        }
        let report = self.store.write(|tx| load(tx, kit))?;
        self.session.runaways = Runaways::default();
        Ok(report)
    }

    /// Loads the kit that is on offer, and answers whoever left it. Returns whether it went in.
    pub fn take_offered_kit(&mut self) -> Result<bool, Error> {
        let folder = self.store.folder().to_owned();
        Ok(handover::take_offer(&folder, |kit| self.import_kit(kit))?)
    }

    pub fn export_kit(&self) -> Result<Kit, Error> {
        Ok(self.store.read(Kit::of_till)?)
    }
}

fn load(tx: &Tx, kit: &Kit) -> Result<KitReport> {
    let known_faults = check(tx, &[])?;
    let index = read_index(kit).map_err(|error| within(INDEX, error))?;
    let (mut origins, mut errors) = (Origins::new(), Vec::new());
    for (path, content) in kit.files() {
        let written = write(tx, path, content, index.get(path));
        match written.and_then(|records| note(&mut origins, path, records)) {
            Err(error) if [Code::InvalidFile, Code::InvalidParam].contains(&error.code) => {
                errors.push(format!("error: {}", within(path, error)));
            }
            other => other?,
        }
    }

    let mut report = KitReport {
        records: origins.len(),
        ..KitReport::default()
    };
    for path in index.keys().filter(|path| !kit.files().contains_key(*path)) {
        let warning = format!("warning: {INDEX}: There is no file {}.", excerpt(path));
        report.warnings.push(warning);
    }
    for id in tx
        .meta::<Vec<(String, String)>>(LOADED_KEY)?
        .unwrap_or_default()
    {
        if let Some(record) = tx.get(&id.0, &id.1)?.filter(|_| !origins.contains_key(&id)) {
            tx.delete(&record)?;
            report.removed += 1;
        }
    }
    tx.set_meta(LOADED_KEY, &Vec::from_iter(origins.keys()))?;

    // A file that could not be read would make every reference to it look wrong too.
    let findings = if errors.is_empty() {
        check(tx, &[])?
    } else {
        Vec::new()
    };
    for mut finding in findings {
        let mut files = origins.iter();
        match files.find(|((_, sc_id), _)| finding.sc_id.as_ref() == Some(sc_id)) {
            Some((_, path)) if matches!(Part::at(path)?, Part::Records) => {
                finding.name = format!("{} in {path}", finding.name);
            }
            Some((_, path)) => (finding.kind, finding.name) = ("file", (*path).into()),
            // What was wrong with the org's own records is no reason to refuse a kit.
            None if known_faults.contains(&finding) => continue,
            None => {}
        }
        match finding.severity {
            Severity::Error => errors.push(finding.to_string()),
            Severity::Warning => report.warnings.push(finding.to_string()),
        }
    }
    if !errors.is_empty() {
        refuse!(
            InvalidFile,
            "The kit has faults, so nothing was changed.\n%{errors}",
            errors = errors.join("\n")
        );
    }
    Ok(report)
}

fn read_index(kit: &Kit) -> Result<BTreeMap<String, Fields>> {
    let json = kit.files().get(INDEX).map_or("{}", String::as_str);
    serde_json::from_str(json).map_err(invalid)
}

fn note<'a>(origins: &mut Origins<'a>, path: &'a str, records: Vec<Record>) -> Result<()> {
    for Record { object, sc_id, .. } in records {
        let id = excerpt(&sc_id);
        if let Some(other) = origins.insert((object, sc_id), path) {
            refuse!(
                InvalidFile,
                "the id “%{id}” is also that of a record in %{text}.",
                text = other
            );
        }
    }
    Ok(())
}

fn write(tx: &Tx, path: &str, content: &str, others: Option<&Fields>) -> Result<Vec<Record>> {
    Ok(match Part::at(path)? {
        Part::Index => Vec::new(),
        Part::Records => write_records(tx, content)?,
        Part::Text(texts, name) => vec![write_text(tx, texts, name, content, others)?],
        Part::Resource => {
            let new = || Record::new(object::RESOURCE, stable_id(object::RESOURCE, path));
            let record = resources::record(tx, path)?.unwrap_or_else(new);
            let record = record
                .having(Resource::KEY, path)
                .having(Common::CONTENT, content);
            tx.put(&record)?;
            vec![record]
        }
    })
}

fn write_records(tx: &Tx, json: &str) -> Result<Vec<Record>> {
    let write = |(place, item): (usize, Value)| {
        let object = item["attributes"]["type"]
            .as_str()
            .unwrap_or_default()
            .to_lowercase();
        if RECORDS
            .iter()
            .all(|(_, objects)| !objects.contains(&object.as_str()))
        {
            refuse!(
                InvalidFile,
                "the “attributes.type” of record %{place} is not that of a layout, its field or \
                 filter, an action group or item, or a mapping."
            );
        }
        records::replace(tx, item).map_err(|error| within(&format!("record {place}"), error))
    };
    (1..).zip(records::items(json)?).map(write).collect()
}

fn write_text(
    tx: &Tx,
    texts: &Texts,
    name: &str,
    text: &str,
    others: Option<&Fields>,
) -> Result<Record> {
    let mut item = json!({texts.named_by: name});
    // An exported record has its id and all its fields, so a switch that it lacks is off.
    let is_id = |field: &String| field.eq_ignore_ascii_case(SC_ID_FIELD);
    let is_exported = others.is_some_and(|others| others.keys().any(is_id));
    if texts.object == object::STYLE_BLOCK && !is_exported {
        item[Common::ACTIVE.name()] = true.into();
        item[StyleBlock::GLOBAL.name()] = true.into();
        item[StyleBlock::CHANNELS.name()] = "pos".into();
    }
    for (field, value) in others.into_iter().flatten() {
        item[field.to_lowercase()] = value.clone();
    }
    item["attributes"] = json!({"type": texts.object});
    if item.get(SC_ID_FIELD).is_none() {
        let name = item[texts.named_by].clone();
        let new_id = stable_id(texts.object, &name.to_string());
        let same = tx.first(&Select::from(texts.object).equal(texts.named_by, name))?;
        item[SC_ID_FIELD] = same.map_or(new_id, |record| record.sc_id).into();
    }
    let record = records::replace(tx, item)?.with(texts.content, text);
    tx.put(&record)?;
    Ok(record)
}
