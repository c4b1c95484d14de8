//! A scratch till's hold on a sandbox, where it may also do what an admin would.

use std::path::Path;
use std::sync::atomic::Ordering;

use serde_json::{Map, Value};
use tillwright_store::fields::Common;
use tillwright_store::{Db, Record, object};

use super::Salesforce;
use crate::plan::{Entity, Plan};
use crate::push::MARKS_TESTS_KEY;
use crate::rest::Api;
use crate::rest::soql::{self, Query};
use crate::{Error, Link, MAPPING_FILE, Result};

/// Objects and fields go by the till's own names.
pub struct Sandbox {
    scratch: Salesforce,
}

/// A till's sign-in, while a trial has it. The trial renews it, and would save that over a newer one.
pub struct Loan(Salesforce);

impl Drop for Loan {
    fn drop(&mut self) {
        self.0.0.is_lent.store(false, Ordering::SeqCst);
    }
}

impl Salesforce {
    /// Until the loan is dropped, the till cannot connect, disconnect or lend again.
    pub fn lend(&self) -> Result<Loan> {
        refuse_if_lent(self.0.is_lent.swap(true, Ordering::SeqCst))?;
        Ok(Loan(self.clone()))
    }

    /// Fails while there is a loan.
    pub fn refuse_while_lent(&self) -> Result<()> {
        refuse_if_lent(self.0.is_lent.load(Ordering::SeqCst))
    }
}

fn refuse_if_lent(is_lent: bool) -> Result<()> {
    let message = tillwright_refusal::message!("A trial is running. Wait for it to end.");
    if is_lent {
        return Err(Error::Invalid(message.to_string()));
    }
    Ok(())
}

impl Loan {
    /// The lender's folder.
    pub fn folder(&self) -> &Path {
        self.0.store().folder()
    }

    /// Makes the empty till `scratch` the lender's register, under its sign-in and mapping.
    /// It fails unless the org says that it is a sandbox.
    pub fn sandbox(&self, scratch: &Salesforce) -> Result<Sandbox> {
        let (lender, api) = (&self.0, self.0.api()?);
        let query = Query::select("Id,IsSandbox", "Organization");
        let rows = api
            .query_each(&[query])?
            .pop()
            .ok_or_else(Error::unreadable)??;
        if rows
            .first()
            .is_none_or(|own| own.get("IsSandbox") != Some(&Value::Bool(true)))
        {
            let message = tillwright_refusal::message!(
                "This org is not a sandbox. A trial makes sales in it, so connect a till to a sandbox."
            );
            return Err(Error::Invalid(message.to_string()));
        }
        let (link, own, records) = lender.store().read(place)?;
        scratch.store().write(|tx| {
            records
                .iter()
                .try_for_each(|record| tx.put(record).map(drop))?;
            tx.set_identity(&own)?;
            tx.set_meta(MARKS_TESTS_KEY, &true)?;
            link.save(tx)
        })?;
        let [from, to] = [lender, scratch].map(|till| till.store().folder().join(MAPPING_FILE));
        if from.exists() {
            std::fs::copy(from, to).map_err(|error| Error::Mapping(error.to_string()))?;
        }
        // A second session would replay a rotated token, which ends the sign-in.
        *scratch.0.api.lock() = Some(api);
        Ok(Sandbox {
            scratch: scratch.clone(),
        })
    }
}

fn place(db: &Db) -> Result<(Link, tillwright_store::Identity, Vec<Record>)> {
    let (link, own) = Link::read(db)?
        .zip(db.identity()?)
        .ok_or(Error::NotConnected)?;
    let mut records = Vec::new();
    for (object, id) in [
        (object::STORE, &own.store),
        (object::OUTLET, &own.outlet),
        (object::REGISTER, &own.register),
    ] {
        records.extend(db.get(object, id)?);
    }
    Ok((link, own, records))
}

impl Sandbox {
    /// Puts this text on top of the mapping file, in place of any before it.
    pub fn try_mapping(&self, changes: &str) {
        changes.clone_into(&mut self.scratch.0.tried_mapping.lock());
    }

    /// The first of the mapping's statuses for a shipped or cancelled order, if the org has it.
    pub fn shipped_status(&self) -> Result<Option<String>> {
        self.with(object::ORDER, |_, plan, orders| {
            let status = orders.column(tillwright_store::fields::Order::STATUS);
            let wanted = plan.mapping.settings.closed_order_statuses.first();
            let choice = status
                .zip(wanted)
                .and_then(|(status, wanted)| status.field.choice(wanted));
            Ok(choice.map(|choice| choice.value.clone()))
        })
    }

    /// The org's records with this value in a field, just as it holds them.
    pub fn find(&self, object: &str, field: &str, value: &str) -> Result<Vec<Record>> {
        self.with(object, |api, _, entity| {
            let name = match &entity.key {
                _ if field == "id" => "Id",
                Some(key) if field == Common::SC_ID.name() => &key.name,
                _ => {
                    &entity
                        .column(field)
                        .ok_or_else(|| lacks(entity, field))?
                        .field
                        .name
                }
            };
            let condition = format!("{name} = {}", soql::quote(value));
            let query = Query::select(&entity.selection(), &entity.name).and(condition);
            let rows = api
                .query_each(&[query])?
                .pop()
                .ok_or_else(Error::unreadable)??;
            let records = rows.iter().map(|row| {
                let mut record = Record::new(object, "");
                record.sfid = soql::id(row).map(str::to_owned);
                let columns = entity.columns.iter();
                columns.fold(record, |record, it| record.with(&it.local, it.read(row)))
            });
            Ok(records.collect())
        })
    }

    /// Creates the record, or with a Salesforce Id sets its fields. Returns that Id.
    pub fn save(&self, record: &Record) -> Result<String> {
        self.with(&record.object, |api, _, entity| {
            let mut body = Map::new();
            for (field, value) in &record.fields {
                let column = entity.column(field).ok_or_else(|| lacks(entity, field))?;
                let value = column.to_org(value).map_err(Error::Invalid)?;
                body.extend(value.map(|value| (column.field.name.clone(), value)));
            }
            let method = if record.sfid.is_some() {
                "PATCH"
            } else {
                "POST"
            };
            let reply = write(api, entity, record, method, Some(body))?;
            let id = record.sfid.as_deref().or(reply["id"].as_str());
            id.map(str::to_owned).ok_or_else(Error::unreadable)
        })
    }

    pub fn delete(&self, record: &Record) -> Result<()> {
        self.with(&record.object, |api, _, entity| {
            write(api, entity, record, "DELETE", None).map(drop)
        })
    }

    fn with<T>(
        &self,
        object: &str,
        work: impl FnOnce(&Api, &Plan, &Entity) -> Result<T>,
    ) -> Result<T> {
        self.scratch
            .in_round(&mut self.scratch.0.state.lock().memory, |round| {
                let plan = round.plan()?;
                let entity = plan.entity(object);
                let entity = entity
                    .ok_or_else(|| Error::Invalid(format!("The mapping has no {object}.")))?;
                match &entity.trouble {
                    Some(trouble) => Err(Error::Invalid(trouble.clone())),
                    None => work(round.api, &plan, entity),
                }
            })
    }
}

fn lacks(entity: &Entity, field: &str) -> Error {
    Error::Invalid(crate::names::lacks_field(&entity.name, field))
}

fn write(
    api: &Api,
    entity: &Entity,
    record: &Record,
    method: &str,
    body: Option<Map<String, Value>>,
) -> Result<Value> {
    let id = record
        .sfid
        .iter()
        .map(|id| format!("/{}", soql::encode(id)));
    let url = format!(
        "{}/sobjects/{}{}",
        api.root,
        entity.name,
        id.collect::<String>()
    );
    let mut request =
        serde_json::json!({"method": method, "url": url, "referenceId": crate::rest::reference(0)});
    if let Some(body) = body {
        request["body"] = body.into();
    }
    Ok(api
        .composite(vec![request], true)?
        .pop()
        .ok_or_else(Error::unreadable)??)
}
