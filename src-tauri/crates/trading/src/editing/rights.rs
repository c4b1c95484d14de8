//! Who may change a record directly, outside the action that has rules for it.

use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Account, Common, Contact};
use tillwright_store::{Record, object};

use crate::schema::secrets;
use crate::{Shop, customers};

/// What holds money, goods or rights. Words rather than whole names, so that the objects which
/// the till does not know, such as payment instalments and points ledgers, count too.
const GUARDED: &[(&str, &[&str])] = &[
    (
        "Sales",
        &[
            "order",
            "orderitem",
            "cart",
            "shipment",
            "fulfillment",
            "subscription",
        ],
    ),
    (
        "Payments and credit",
        &["payment", "refund", "credit", "points"],
    ),
    ("Vouchers", &["voucher"]),
    ("Shifts", &["shift"]),
    ("Stock counts and their history", &["stock"]),
    (
        "Staff",
        &[
            "user",
            "userrole",
            "profile",
            "permissionset",
            "permissionsetassignment",
            "pins",
        ],
    ),
    (
        "The till's own records",
        &["tw", "journal", "meta", "outbox", "replies"],
    ),
];

/// These have a guarded word in their names, and are only settings.
const SETTINGS: [&str; 4] = [
    object::OUTLET_STOCK_LOCATION,
    object::STOCK_LOCATION,
    object::FULFILLMENT_STATION,
    object::STORE_STOCK_LOCATION,
];

/// Besides all of StoreConnect's own objects. An asset decides what may be rented or sold.
const MANAGED: [&str; 4] = [
    object::ASSET,
    object::PRICE_BOOK,
    object::PRICE_ENTRY,
    object::PRODUCT,
];

const WORKED_OUT: [&str; 5] = [
    Common::CREATED_DATE.name(),
    Common::LAST_MODIFIED_DATE.name(),
    Common::SYSTEM_MODSTAMP.name(),
    Account::ACCOUNT_CREDIT_BALANCE.name(),
    Account::ACCOUNT_POINTS_BALANCE.name(),
];

/// Refuses an object that only its own actions may change.
pub fn admit_object(name: &str) -> Result<()> {
    let is_the_stores = name.ends_with("__c") && !name.starts_with("s_c__");
    if (is_the_stores && !name.starts_with("tw_")) || SETTINGS.contains(&name) {
        return Ok(());
    }
    let has_word = |words: &[&str]| name.split('_').any(|word| words.contains(&word));
    match GUARDED.iter().find(|(_, words)| has_word(words)) {
        Some((what, _)) => refuse!(
            Forbidden,
            "%{label} cannot be saved or deleted directly.",
            label = what
        ),
        None => Ok(()),
    }
}

pub(super) fn admit_field(field: &str) -> Result<()> {
    if field.starts_with("tw_") || secrets::is_hidden(field) || WORKED_OUT.contains(&field) {
        refuse!(Forbidden, "“%{field}” cannot be set directly.");
    }
    Ok(())
}

/// Refuses to delete what the till cannot sell without.
pub(super) fn admit_deletion(shop: &Shop, record: &Record) -> Result<()> {
    let own = [&shop.store, &shop.outlet, &shop.register];
    if own.iter().any(|own| own.sc_id == record.sc_id) || customers::is_anonymous(shop, record) {
        refuse!(
            Forbidden,
            "This till cannot work without “%{name}”.",
            name = record.name()
        );
    }
    Ok(())
}

/// Whether the change touches prices, settings or a customer's terms. `new` is `None` for a deletion.
pub(super) fn needs_manager(old: &Record, new: Option<&Record>) -> bool {
    let name = old.object.as_str();
    if name.starts_with("s_c__") || MANAGED.contains(&name) {
        return true;
    }
    let is_customer = [object::ACCOUNT, object::CONTACT].contains(&name);
    // The account carries a customer's prices, tax exemption and credit.
    let is_term =
        |field: &&String| field.starts_with("s_c__") || *field == Contact::ACCOUNT_ID.name();
    is_customer
        && new.is_none_or(|new| {
            let mut terms = old.fields.keys().chain(new.fields.keys()).filter(is_term);
            terms.any(|field| old.fields.get(field) != new.fields.get(field))
        })
}
