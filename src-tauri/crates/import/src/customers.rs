//! From rows to customers.

use serde::Serialize;
use tillwright_pricing::excerpt;

use crate::Field;
use crate::codes::FirstRows;
use crate::error::Checked;
use crate::record::Record;

/// One customer. A field is `None` where the file lacks the column or leaves the cell blank.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct CustomerRow {
    /// As a spreadsheet numbers it.
    pub row: u32,
    /// The customer's identity, in lower case and unique in the file: their number if they have
    /// one, else their email address, else their name with their phone number and postal code.
    pub code: String,
    pub first_name: Option<String>,
    /// Never empty, as Salesforce requires: a lone name, a company or an email address stands in.
    pub last_name: String,
    pub email: Option<String>,
    pub phone: Option<String>,
    pub mobile: Option<String>,
    pub company: Option<String>,
    pub street: Option<String>,
    pub city: Option<String>,
    pub state: Option<String>,
    pub postal_code: Option<String>,
    pub country: Option<String>,
}

pub(crate) fn read(record: &Record<'_>, seen: &mut FirstRows) -> Checked<CustomerRow> {
    let email = record.text(Field::Email)?.map(email).transpose()?;
    let company = record.text(Field::Company)?;
    let (first_name, last_name) = names(record)?;
    let last_name = last_name
        .or_else(|| company.clone())
        .or_else(|| email.clone());
    let street = [record.text(Field::Street)?, record.text(Field::Street2)?];
    let mut customer = CustomerRow {
        row: record.number(),
        code: String::new(),
        first_name,
        last_name: last_name.ok_or("It has no name, company or email address.")?,
        email,
        phone: record.identifier(Field::Phone)?,
        mobile: record.identifier(Field::Mobile)?,
        company,
        street: street
            .into_iter()
            .flatten()
            .reduce(|a, b| format!("{a}, {b}")),
        city: record.text(Field::City)?,
        state: record.text(Field::State)?,
        postal_code: record.identifier(Field::PostalCode)?,
        country: record.text(Field::Country)?,
    };
    let (code, shared) = match (record.identifier(Field::Code)?, &customer.email) {
        (Some(code), _) => (code, "customer number"),
        (None, Some(email)) => (email.clone(), "email address"),
        (None, None) => (personal_code(&customer), "name and details"),
    };
    customer.code = code.to_lowercase();
    match seen.claim(&customer.code, customer.row) {
        Ok(()) => Ok(customer),
        Err(first) => Err(format!("It has the same {shared} as row {first}.")),
    }
}

fn names(record: &Record<'_>) -> Checked<(Option<String>, Option<String>)> {
    let first = record.text(Field::FirstName)?;
    Ok(
        match (
            first,
            record.text(Field::LastName)?,
            record.text(Field::Name)?,
        ) {
            (first, Some(last), _) => (first, Some(last)),
            (first, None, None) => (None, first),
            // Beside a first name, "Name" is the full name in some files and the surname in others.
            (Some(first), None, Some(name)) => {
                let last = name.strip_prefix(&format!("{first} ")).unwrap_or(&name);
                (Some(first), Some(last.to_owned()))
            }
            (None, None, Some(full)) => {
                let reversed = full.split_once(", ").map(|(last, first)| (first, last));
                match reversed
                    .or(full.rsplit_once(' '))
                    .filter(|(_, last)| !last.is_empty())
                {
                    Some((first, last)) => (Some(first.to_owned()), Some(last.to_owned())),
                    None => (None, Some(full)),
                }
            }
        },
    )
}

fn email(text: String) -> Checked<String> {
    let address = text.strip_prefix("mailto:").unwrap_or(&text);
    let is_one_address = address.split_once('@').is_some_and(|(user, domain)| {
        let has_parts = domain.contains('.') && !domain.split('.').any(str::is_empty);
        !user.is_empty() && has_parts && !domain.contains('@')
    });
    if !is_one_address || address.contains([' ', ',', ';', '<', '>']) {
        return Err(format!("“{}” is not an email address.", excerpt(&text)));
    }
    Ok(address.to_owned())
}

fn personal_code(customer: &CustomerRow) -> String {
    let phone = customer.phone.as_ref().or(customer.mobile.as_ref());
    let digits: String = phone
        .iter()
        .flat_map(|p| p.matches(char::is_numeric))
        .collect();
    let parts = [
        customer.first_name.as_deref().unwrap_or_default(),
        &customer.last_name,
        &digits,
        customer.postal_code.as_deref().unwrap_or_default(),
    ];
    parts.join("|")
}
