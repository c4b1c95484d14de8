//! Customers: a contact, and the account that holds their terms and credit.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, Contact, Order, Outlet};
use tillwright_store::{Db, Record, object};

use crate::{Clerk, Shop};

pub fn contact(db: &Db, id: Option<&str>) -> Result<Option<Record>> {
    Ok(db.get_optional(object::CONTACT, id)?)
}

pub fn account_of(db: &Db, contact_id: Option<&str>) -> Result<Option<Record>> {
    let Some(contact) = contact(db, contact_id)? else {
        return Ok(None);
    };
    Ok(db.follow(&contact, Contact::ACCOUNT_ID)?)
}

pub fn full_name(contact: &Record) -> String {
    let parts: Vec<_> = [Contact::FIRST_NAME, Contact::LAST_NAME]
        .iter()
        .filter_map(|part| contact.get(part))
        .collect();
    if parts.is_empty() {
        contact.name().into()
    } else {
        parts.join(" ")
    }
}

/// Checks and saves a contact, under their full name.
pub fn save(clerk: &mut Clerk, contact: &mut Record) -> Result<()> {
    if contact.get(Contact::LAST_NAME).is_none() {
        refuse!(InvalidParam, "Enter the customer's last name.");
    }
    let stored = clerk.tx.get(object::CONTACT, &contact.sc_id)?;
    let known_email = stored
        .as_ref()
        .and_then(|stored| stored.get(Contact::EMAIL));
    let new_email = contact
        .get(Contact::EMAIL)
        .filter(|email| Some(*email) != known_email);
    new_email.map_or(Ok(()), check_email)?;

    let name = full_name(contact);
    if stored.is_none() && contact.get(Contact::ACCOUNT_ID).is_none() {
        // An order needs an account, so every customer has one.
        let account = clerk
            .new_record(object::ACCOUNT)
            .having(Common::NAME, &name);
        clerk.save(&account)?;
        contact.assign(Contact::ACCOUNT_ID, &account);
    }
    contact.assign(Common::NAME, &name);
    clerk.label = Some(format!("Customer {name}"));
    clerk.save(contact)
}

/// Whether this is the contact that the org files anonymous sales under.
pub fn is_anonymous(shop: &Shop, contact: &Record) -> bool {
    shop.outlet
        .refers_to(Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID, contact)
}

/// The order's customer, unless the sale was anonymous.
pub fn buyer(db: &Db, shop: &Shop, order: &Record) -> Result<Option<Record>> {
    let contact = db.follow(order, Order::CONTACT_ID)?;
    Ok(contact.filter(|contact| !is_anonymous(shop, contact)))
}

/// One address, with nothing in it that could start a second or a mail header.
pub fn check_email(address: &str) -> Result<()> {
    let is_plain = |part: &str| {
        let is_stray = |letter: char| {
            letter.is_whitespace() || letter.is_control() || "@,;<>\"()[]\\:".contains(letter)
        };
        !part.is_empty() && !part.contains(is_stray)
    };
    match address.split_once('@') {
        Some((name, host))
            if is_plain(name) && host.contains('.') && host.split('.').all(is_plain) =>
        {
            Ok(())
        }
        _ => refuse!(
            InvalidParam,
            "“%{text}” is not an email address.",
            text = excerpt(address)
        ),
    }
}
