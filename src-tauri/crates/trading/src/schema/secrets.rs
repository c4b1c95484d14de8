//! What no template may read, filter on or sort by.
//!
//! PIN hashes and the org's tokens are not records at all. This guards what a record might hold.

use tillwright_store::fields::{Register, Shift, StoreVariable, User, Voucher};
use tillwright_store::{Record, Select, Test, object};

/// StoreConnect's and the till's own bookkeeping, and the codes that pair a register or unlock a voucher.
const HIDDEN_FIELDS: &[&str] = &[
    "_hc_err",
    "_hc_lastop",
    "id",
    "isdeleted",
    "last_sync_timestamp",
    "last_touched_at",
    Shift::REPORT.name(),
    Voucher::ACTIVATION_CODE.name(),
    User::PIN.name(),
    Register::REGISTER_CODE.name(),
];

/// A field whose name ends in one of these is a secret, as is a variable whose key holds one.
const SECRET_WORDS: &[&str] = &[
    "api_key",
    "password",
    "password_hash",
    "pin_hash",
    "private_key",
    "secret",
    "secret_key",
    "signing_key",
    "token",
];

pub fn is_hidden(field: &str) -> bool {
    let stem = field.strip_suffix("__c").unwrap_or(field);
    HIDDEN_FIELDS.contains(&field) || SECRET_WORDS.iter().any(|word| stem.ends_with(word))
}

pub(crate) fn is_secret_variable(record: &Record) -> bool {
    let key = || record.value(StoreVariable::KEY).to_lowercase();
    record.object == object::STORE_VARIABLE && SECRET_WORDS.iter().any(|word| key().contains(word))
}

/// The record without its hidden fields.
pub fn withhold(mut record: Record) -> Record {
    let is_private = record.object == object::STORE_VARIABLE
        && !record.value(StoreVariable::AVAILABLE_IN_LIQUID);
    if is_private || is_secret_variable(&record) {
        record.fields.clear();
    }
    record.fields.retain(|field, _| !is_hidden(field));
    record
}

/// The records of `object` that a template may know of.
pub fn visible(object: &str) -> Select {
    let all = Select::from(object);
    if object != object::STORE_VARIABLE {
        return all;
    }
    let patterns = SECRET_WORDS
        .iter()
        .map(|word| Test::Like(format!("%{word}%")));
    all.filter(StoreVariable::AVAILABLE_IN_LIQUID, Test::ticked())
        .filter(
            StoreVariable::KEY,
            Test::Not(Box::new(Test::AnyOf(patterns.collect()))),
        )
}
