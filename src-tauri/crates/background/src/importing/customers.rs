//! A customer row as a contact with its account.

use tillwright_import::CustomerRow;
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Contact};
use tillwright_store::{Record, Select, Tx, object};
use tillwright_trading::customers;
use tillwright_trading::ids::stable_id;

use super::ImportReport;
use super::rows::RowWriter;
use crate::Services;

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
        existing = tx.first(&Select::from(object::CONTACT).equal(Contact::EMAIL, &row.code))?;
    }
    let is_new = existing.is_none();
    let mut contact = existing.unwrap_or_else(|| {
        Record::new(object::CONTACT, sc_id).having(Common::CREATED_DATE, services.clock.now())
    });
    let fields = [
        (Contact::FIRST_NAME, &row.first_name),
        (Contact::EMAIL, &row.email),
        (Contact::PHONE, &row.phone),
        (Contact::MOBILE_PHONE, &row.mobile),
        (Contact::MAILING_STREET, &row.street),
        (Contact::MAILING_CITY, &row.city),
        (Contact::MAILING_STATE, &row.state),
        (Contact::MAILING_POSTAL_CODE, &row.postal_code),
        (Contact::MAILING_COUNTRY, &row.country),
    ];
    for (field, text) in fields.into_iter().filter(|(_, text)| text.is_some()) {
        contact.assign(field, text.as_ref());
    }
    contact.assign(Contact::LAST_NAME, &row.last_name);
    let name = customers::full_name(&contact);
    if is_new {
        let account = Record::new(object::ACCOUNT, services.ids.next())
            .having(Common::NAME, row.company.as_ref().unwrap_or(&name));
        tx.put(&account)?;
        contact.assign(Contact::ACCOUNT_ID, &account);
    }
    tx.put(&contact.having(Common::NAME, name))?;
    Ok(is_new)
}
