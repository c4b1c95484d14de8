//! What a manager can do about a row that the org refused.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;
use tillwright_store::fields::{Common, Contact, Order, OrderItem, Payment, Shift, Voucher};
use tillwright_store::{Change, ChangeKind, Db, OutboxItem, Record, Tx, object};

use crate::round::labels_key;
use crate::{Error, Result, control};

/// The reason for which a row is retried only when a person asks for that very row.
pub(crate) const MAY_HAVE_ARRIVED: &str = "The reply was lost, and this object has no key to ask by. \
    Look in Salesforce: discard this if it is there, and try again if it is not.";

const CUSTOMER: &str = Order::CONTACT_ID.name();
/// Of a sale or shift, only what has no bearing on money can be mended.
const MENDABLE_IN_MONEY: [&str; 10] = [
    CUSTOMER,
    Order::ASSISTED_BY_USER_ID.name(),
    Shift::BANK_DEPOSIT_REFERENCE.name(),
    Order::CHECKOUT_EMAIL.name(),
    // Two tills that were apart may have sold one printed voucher card.
    Voucher::CODE.name(),
    OrderItem::LINKED_ORDER_ITEM_ID.name(),
    Shift::NOTES.name(),
    Order::REGISTER_SHIFT_ID.name(),
    Payment::RESPONSE.name(),
    Payment::TRANSACTION_NUMBER.name(),
];
/// Offered even when empty, since an empty one is the usual reason for a refusal.
const CONTACT_FIELDS: [&str; 9] = [
    Contact::FIRST_NAME.name(),
    Contact::LAST_NAME.name(),
    Contact::EMAIL.name(),
    Contact::PHONE.name(),
    Contact::MAILING_STREET.name(),
    Contact::MAILING_CITY.name(),
    Contact::MAILING_STATE.name(),
    Contact::MAILING_POSTAL_CODE.name(),
    Contact::MAILING_COUNTRY.name(),
];
const TEXT_TYPES: [&str; 6] = ["string", "textarea", "email", "phone", "url", "picklist"];

/// Whether the object is part of the books, so that a record of it may never be discarded.
pub(crate) fn is_money(name: &str) -> bool {
    use object::*;
    [
        ORDER,
        ORDER_ITEM,
        PAYMENT,
        SHIFT,
        SHIFT_TOTAL,
        VOUCHER,
        VOUCHER_PAYMENT,
        ACCOUNT_CREDIT,
        ACCOUNT_CREDIT_LEDGER,
    ]
    .contains(&name)
}

/// An order line has a description in place of a name, and a shift has only its start.
fn called(record: &Record) -> &str {
    let day = || record.text(Shift::STARTED_AT)?.get(..10);
    let name = record
        .get(Common::NAME)
        .or(record.get(OrderItem::DESCRIPTION));
    name.or_else(day).unwrap_or("(unnamed)")
}

/// A row of the outbox that the org refused.
pub struct Parked(OutboxItem);

/// A field of a parked row that [`Parked::mend`] takes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mendable {
    pub object: String,
    pub sc_id: String,
    pub field: String,
    /// What the org calls the field.
    pub label: String,
    /// For a link to another record, that record's name.
    pub value: String,
    /// A link can only be cleared.
    pub is_link: bool,
}

impl Parked {
    pub fn get(db: &Db, row: i64) -> Result<Self> {
        let item = db
            .parked(row.saturating_sub(1), 1)?
            .pop()
            .filter(|item| item.id == row);
        item.map(Self)
            .ok_or_else(|| Error::Invalid("That change is no longer parked.".into()))
    }

    pub fn item(&self) -> &OutboxItem {
        &self.0
    }

    pub fn can_discard(&self) -> bool {
        // An order's email address, status or shift is no part of the books.
        let is_aside = |change: &Change| {
            change.kind == ChangeKind::Update
                && change.object == object::ORDER
                && change.fields.keys().all(|field| {
                    Record::is_open_field(field) || field == Order::REGISTER_SHIFT_ID.name()
                })
        };
        // An admin may have made the correction by hand.
        let is_correction = |change: &Change| {
            change.kind != ChangeKind::Create && change.object == object::ACCOUNT_CREDIT_LEDGER
        };
        let mut changes = self.0.changes.iter();
        changes.all(|change| !is_money(&change.object) || is_aside(change) || is_correction(change))
    }

    pub fn mendable(&self, db: &Db) -> Result<Vec<Mendable>> {
        let mut mendable = Vec::new();
        for change in self
            .0
            .changes
            .iter()
            .filter(|change| change.kind != ChangeKind::Delete)
        {
            let is_money = is_money(&change.object);
            let mut fields = if change.creates(object::CONTACT) {
                CONTACT_FIELDS.to_vec()
            } else {
                Vec::new()
            };
            let own = change
                .fields
                .keys()
                .map(String::as_str)
                .filter(|field| !fields.contains(field));
            fields.extend(
                own.filter(|field| !is_money || MENDABLE_IN_MONEY.contains(field))
                    .collect::<Vec<_>>(),
            );
            if fields.is_empty() {
                continue;
            }
            let types: BTreeMap<String, String> = db
                .meta(&format!("schema:{}", change.object))?
                .unwrap_or_default();
            let labels: BTreeMap<String, String> =
                db.meta(&labels_key(&change.object))?.unwrap_or_default();
            for field in fields {
                let kind = types.get(field).map_or("", String::as_str);
                let mut value = change
                    .fields
                    .get(field)
                    .and_then(Value::as_str)
                    .unwrap_or_default()
                    .to_owned();
                let is_link = is_money && kind == "reference";
                if is_link {
                    value = db
                        .get_any(&value)?
                        .map_or("(deleted)".into(), |parent| called(&parent).into());
                }
                // An order can do without its shift, but a shift's totals cannot.
                if is_link && change.object == object::SHIFT_TOTAL {
                    continue;
                }
                let is_worked_out =
                    change.object == object::CONTACT && field == Common::NAME.name();
                if (is_link || TEXT_TYPES.contains(&kind)) && !is_worked_out {
                    let (object, sc_id) = (change.object.clone(), change.sc_id.clone());
                    mendable.push(Mendable {
                        object,
                        sc_id,
                        field: field.into(),
                        label: labels.get(field).map_or(field, String::as_str).into(),
                        value,
                        is_link,
                    });
                }
            }
        }
        Ok(mendable)
    }

    /// Changes what the org will be sent, and the till's own record too unless it is sealed.
    pub fn mend(&mut self, tx: &Tx, target: &Mendable, text: &str) -> Result<()> {
        let (field, text) = (target.field.as_str(), text.trim());
        if target.is_link && !text.is_empty() {
            return Err(Error::Invalid(
                "A link to another record can only be cleared.".into(),
            ));
        }
        let is_target =
            |change: &&mut Change| change.sc_id == target.sc_id && change.object == target.object;
        for change in self.0.changes.iter_mut().filter(is_target) {
            change.fields.insert(
                field.into(),
                Some(text).filter(|text| !text.is_empty()).into(),
            );
            if field == CUSTOMER {
                change.fields.remove(Order::ACCOUNT_ID.name());
            }
        }
        if let Some(record) = tx
            .get(&target.object, &target.sc_id)?
            .filter(|record| !record.is_sealed())
        {
            tx.put(&record.with(field, text))?;
        }
        Ok(tx.rewrite_outbox(self.0.id, &self.0.changes)?)
    }

    /// Lets the row be sent again, with any text that was since corrected on its records.
    pub fn retry(mut self, tx: &Tx) -> Result<()> {
        for target in self
            .mendable(tx)?
            .iter()
            .filter(|target| !is_money(&target.object))
        {
            let held = tx.get(&target.object, &target.sc_id)?;
            let text = held
                .as_ref()
                .map(|record| record.text(&target.field).unwrap_or_default());
            if let Some(text) = text.filter(|text| *text != target.value) {
                self.mend(tx, target, text)?;
            }
        }
        Ok(tx.set_parked(self.0.id, None)?)
    }

    /// Retries every parked row that cannot be doubled by it, and returns how many there were.
    pub fn retry_all(tx: &Tx) -> Result<usize> {
        let (mut count, mut after) = (0, 0);
        while let Some(item) = tx.parked(after, 1)?.pop() {
            after = item.id;
            if item.parked.as_deref() != Some(MAY_HAVE_ARRIVED) {
                Self(item).retry(tx)?;
                count += 1;
            }
        }
        Ok(count)
    }

    /// Gives the change up, so that the till takes the org's records again. Never a sale's.
    pub fn discard(self, tx: &Tx) -> Result<()> {
        if !self.can_discard() {
            return Err(Error::Invalid(
                "Sales, payments and shifts cannot be discarded. Mend the cause and try again."
                    .into(),
            ));
        }
        tx.rewrite_outbox(self.0.id, &[])?;
        let pulled = control::pulled_objects(tx)?;
        for change in &self.0.changes {
            let held = tx.get(&change.object, &change.sc_id)?;
            let is_only_here = |record: &Record| record.sfid.is_none() && !record.is_sealed();
            if let Some(record) = held.filter(is_only_here) {
                tx.delete(&record)?;
            }
            let object = if change.object == object::STOCK_MOVEMENT {
                object::STOCK_LEVEL
            } else {
                &change.object
            };
            let was_in_org = change.kind != ChangeKind::Create || object != change.object;
            if was_in_org && pulled.iter().any(|(local, _)| local == object) {
                control::reload(tx, Some(object))?;
            }
        }
        Ok(())
    }
}
