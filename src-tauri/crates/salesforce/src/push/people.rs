//! A new customer in an org with person accounts: one account, whose contact Salesforce makes.

use tillwright_store::fields::{Common, Contact};
use tillwright_store::{Change, object};

use crate::plan::Plan;

/// A person account's name for a field of its contact.
fn on_account(field: &str) -> String {
    let shared = [Contact::FIRST_NAME, Contact::LAST_NAME, Contact::PHONE];
    match field.strip_suffix("__c") {
        Some(stem) => format!("{stem}__pc"),
        None if shared.iter().any(|shared| shared.name() == field) => field.into(),
        None => format!("person{field}"),
    }
}

pub(super) fn recast(plan: &Plan, changes: &mut Vec<Change>) {
    let kind = plan
        .entity(object::ACCOUNT)
        .and_then(|it| it.record_type.as_ref());
    if !kind.is_some_and(|kind| kind.is_person) {
        return;
    }
    let is_new = |change: &Change| change.creates(object::CONTACT);
    for contact in changes
        .iter()
        .filter(|change| is_new(change))
        .cloned()
        .collect::<Vec<_>>()
    {
        let own = contact
            .fields
            .get(Contact::ACCOUNT_ID.name())
            .and_then(|id| id.as_str());
        let is_own = |it: &&mut Change| it.creates(object::ACCOUNT) && Some(&*it.sc_id) == own;
        let Some(account) = changes.iter_mut().find(is_own) else {
            continue;
        };
        account.fields.remove(Common::NAME.name());
        let key = (
            Common::SC_ID.name().to_owned(),
            contact.sc_id.as_str().into(),
        );
        for (field, value) in contact.fields.clone().into_iter().chain([key]) {
            account.fields.insert(on_account(&field), value);
        }
        changes.retain(|change| *change != contact);
    }
}
