//! What no template may read, filter on or sort by.
//!
//! PIN hashes and the org's tokens are not records at all. This guards what a record might hold.

use tillwright_store::{Record, Select, Test, object};

/// StoreConnect's own bookkeeping, and the codes that pair a register or unlock a voucher.
const HIDDEN_FIELDS: &[&str] = &[
    "_hc_err",
    "_hc_lastop",
    "id",
    "isdeleted",
    "last_sync_timestamp",
    "last_touched_at",
    "s_c__activation_code__c",
    "s_c__pin__c",
    "s_c__register_code__c",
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

const KEY_FIELD: &str = "s_c__key__c";
const AVAILABLE_FIELD: &str = "s_c__available_in_liquid__c";

pub fn is_hidden(field: &str) -> bool {
    let stem = field.strip_suffix("__c").unwrap_or(field);
    HIDDEN_FIELDS.contains(&field) || SECRET_WORDS.iter().any(|word| stem.ends_with(word))
}

pub fn is_secret_variable(record: &Record) -> bool {
    let key = || record.text(KEY_FIELD).unwrap_or_default().to_lowercase();
    record.object == object::STORE_VARIABLE && SECRET_WORDS.iter().any(|word| key().contains(word))
}

/// The record without its hidden fields.
pub fn withhold(mut record: Record) -> Record {
    let is_private = record.object == object::STORE_VARIABLE && !record.flag(AVAILABLE_FIELD);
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
    all.filter(AVAILABLE_FIELD, Test::ticked()).filter(
        KEY_FIELD,
        Test::Not(Box::new(Test::AnyOf(patterns.collect()))),
    )
}
