//! What an org's words for a voucher's status and usage mean. Their exact values are not published.

use tillwright_refusal::Result;
use tillwright_store::fields::{StoreRecord, Voucher};
use tillwright_store::{Db, Gaps, Record};

use crate::Shop;

pub const ACTIVE: &str = "active";
/// Waiting to be activated.
pub const PENDING: &str = "pending";
pub const CANCELLED: &str = "cancelled";
pub const EXPIRED: &str = "expired";
const USABLE: [&str; 6] = [
    ACTIVE,
    "activated",
    "available",
    "available_for_use",
    "usable",
    "enabled",
];

pub(super) fn has_word(text: &str, stems: &[&str]) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| stems.iter().any(|stem| word.starts_with(stem)))
}

/// The till's word for a status. One that it does not know stays as it is, and cannot be spent.
pub fn status_meant(text: &str) -> String {
    let lower = text.to_lowercase();
    if USABLE.contains(&&*lower.replace(' ', "_")) {
        ACTIVE.into()
    } else if has_word(text, &["cancel", "void"]) {
        CANCELLED.into()
    } else if has_word(
        text,
        &["pending", "await", "waiting", "inactive", "unactivated"],
    ) {
        PENDING.into()
    } else {
        lower
    }
}

pub(super) fn stored_status(voucher: &Record) -> String {
    status_meant(voucher.get(Voucher::STATUS).unwrap_or(ACTIVE))
}

/// Whether another store of the org issued it.
pub(crate) fn is_foreign(shop: &Shop, voucher: &Record) -> bool {
    shop.store.sfid.is_some()
        && voucher.get(Voucher::STORE_ID).is_some()
        && !voucher.refers_to(Voucher::STORE_ID, &shop.store)
}

pub(super) fn is_usable_here(db: &Db, shop: &Shop, voucher: &Record) -> Result<bool> {
    if !is_foreign(shop, voucher) {
        return Ok(true);
    }
    // Until then, its payments may not all be here.
    if Gaps::read(db)?.is_none() {
        return Ok(false);
    }
    let issuer = db.follow(voucher, Voucher::STORE_ID)?;
    let currency = issuer.as_ref().and_then(|it| it.get(StoreRecord::CURRENCY));
    if currency.is_some_and(|code| !code.eq_ignore_ascii_case(shop.currency.code())) {
        return Ok(false);
    }
    let usage = voucher.value(Voucher::USAGE);
    if !has_word(usage, &["group", "storegroup"]) {
        return Ok(has_word(usage, &["any", "all"]));
    }
    let group = Voucher::STORE_GROUP_ID;
    let ours = shop.store.get(group);
    Ok(ours.is_some() && issuer.is_some_and(|issuer| issuer.get(group) == ours))
}
