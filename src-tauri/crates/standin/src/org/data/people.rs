//! Record types, and person accounts: an account that Salesforce keeps a contact for.

use super::db::Record;
use super::schema::KEY;
use super::txn::Txn;
use crate::org::error::{Result, refuse_if};

/// What turning person accounts on adds to Account.
pub const PERSON_FIELDS: [&str; 7] = [
    "IsPersonAccount: checkbox readonly",
    "FirstName PersonMobilePhone PersonMailingCity: text(40)",
    "LastName PersonMailingState PersonMailingCountry: text(80)",
    "PersonEmail: email",
    "PersonMailingStreet: text",
    "PersonMailingPostalCode: text(20)",
    "s_c__sC_Id__pc: text(36)",
];

/// Each field of a person account, and the field of its contact that it stands for.
const MIRRORED: [(&str, &str); 11] = [
    ("FirstName", "FirstName"),
    ("LastName", "LastName"),
    ("Name", "Name"),
    ("Phone", "Phone"),
    ("PersonEmail", "Email"),
    ("PersonMobilePhone", "MobilePhone"),
    ("PersonMailingStreet", "MailingStreet"),
    ("PersonMailingCity", "MailingCity"),
    ("PersonMailingState", "MailingState"),
    ("PersonMailingPostalCode", "MailingPostalCode"),
    ("PersonMailingCountry", "MailingCountry"),
];

impl<'a> Txn<'a> {
    /// Runs before the required fields are looked for, since it may fill in the name.
    pub(super) fn apply_record_type(&self, new: &mut Record<'a>) -> Result<()> {
        if let (true, Some(usual)) = (
            new.get("RecordTypeId").is_null(),
            new.object.default_record_type,
        ) {
            new.set("RecordTypeId", usual);
        }
        if new.object.name != "Account" {
            return Ok(());
        }
        let kind = self.parent_of(new, "RecordTypeId");
        let is_person = kind.is_ok_and(|kind| kind.get("IsPersonType").is_true());
        let foreign = if is_person { "Name" } else { "LastName" };
        let message = format!("{foreign} does not belong to an account of this record type");
        refuse_if(
            !new.get(foreign).is_null(),
            "INVALID_FIELD_FOR_INSERT_UPDATE",
            &message,
        )?;
        if is_person {
            let message = "Required fields are missing: [LastName]";
            refuse_if(
                new.get("LastName").is_null(),
                "REQUIRED_FIELD_MISSING",
                message,
            )?;
            let name = format!(
                "{} {}",
                new.get("FirstName").text(),
                new.get("LastName").text()
            );
            new.set("Name", name.trim());
            new.set("IsPersonAccount", true);
        }
        Ok(())
    }

    pub(super) fn on_new_account(&mut self, account: &Record<'a>) -> Result<()> {
        if !account.get("IsPersonAccount").is_true() {
            return Ok(());
        }
        let mut contact = self.blank(self.object("Contact")?);
        for (own, theirs) in MIRRORED.into_iter().chain([("s_c__sC_Id__pc", KEY)]) {
            contact.set(theirs, account.get(own).clone());
        }
        contact.set("AccountId", account.id);
        self.check_unique(&contact)?;
        self.store(contact);
        Ok(())
    }

    pub(super) fn refuse_second_person(&self, contact: &Record<'a>) -> Result<()> {
        let account = self.parent_of(contact, "AccountId");
        refuse_if(
            account.is_ok_and(|account| account.get("IsPersonAccount").is_true()),
            "INVALID_FIELD",
            "Can not select a person account",
        )
    }
}
