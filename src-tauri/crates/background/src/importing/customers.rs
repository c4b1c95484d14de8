//! A customer row as a contact with its account.

use tillwright_import::CustomerRow;
use tillwright_refusal::Result;
use tillwright_store::{Record, Select, Tx, object};
use tillwright_trading::customers;
use tillwright_trading::ids::stable_id;

use super::ImportReport;
use super::rows::RowWriter;
use crate::services::Services;

pub(super) struct Customers<'a>(pub &'a Services);

impl RowWriter<CustomerRow> for Customers<'_> {
    fn write(&mut self, tx: &Tx, row: CustomerRow, report: &mut ImportReport) -> Result<()> {
        report.count(write(tx, self.0, &row)?);
        Ok(())
    }
}

/// Returns whether the customer is new.
fn write(tx: &Tx, services: &Services, row: &CustomerRow) -> Result<bool> {
    let sc_id = stable_id("contact", &row.code);
    let mut existing = tx.get(object::CONTACT, &sc_id)?;
    // Someone who was added at the till is known by their email address.
    if existing.is_none()
        && row
            .email
            .as_ref()
            .is_some_and(|email| email.to_lowercase() == row.code)
    {
        existing = tx.first(&Select::from(object::CONTACT).equal("email", &row.code))?;
    }
    let is_new = existing.is_none();
    let mut contact = existing.unwrap_or_else(|| {
        Record::new(object::CONTACT, sc_id).with("createddate", services.clock.now())
    });
    let fields = [
        ("firstname", &row.first_name),
        ("email", &row.email),
        ("phone", &row.phone),
        ("mobilephone", &row.mobile),
        ("mailingstreet", &row.street),
        ("mailingcity", &row.city),
        ("mailingstate", &row.state),
        ("mailingpostalcode", &row.postal_code),
        ("mailingcountry", &row.country),
    ];
    for (field, text) in fields.into_iter().filter(|(_, text)| text.is_some()) {
        contact.set(field, text.as_ref());
    }
    contact.set("lastname", &row.last_name);
    let name = customers::full_name(&contact);
    if is_new {
        let account = Record::new(object::ACCOUNT, services.ids.next())
            .with("name", row.company.as_ref().unwrap_or(&name));
        tx.put(&account)?;
        contact.set("accountid", &account);
    }
    tx.put(&contact.with("name", name))?;
    Ok(is_new)
}
