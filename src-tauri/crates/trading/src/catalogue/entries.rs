//! The prices that the till itself edits: those in its outlet's book, or else its store's.

use tillwright_refusal::{Result, refusal};
use tillwright_store::{Db, Record, object};

use crate::shop::Shop;

pub const SALE_PRICE_FIELD: &str = "s_c__sale_price__c";
pub const MINIMUM_PRICE_FIELD: &str = "s_c__minimum_sell_price__c";
pub const DEPOSIT_FIELD: &str = "s_c__deposit_amount__c";
pub const DEPOSIT_PERCENT_FIELD: &str = "s_c__minimum_deposit_percent__c";
pub const TAX_METHOD_FIELD: &str = "s_c__tax_method__c";

pub fn own_book(db: &Db, shop: &Shop) -> Result<Record> {
    let book = |owner| db.parent(owner, "s_c__pricebook_id__c", object::PRICE_BOOK);
    (book(&shop.outlet)?.or(book(&shop.store)?)).ok_or_else(|| {
        refusal!(
            NotConfigured,
            "This store has no price book to put prices in."
        )
    })
}

/// The product's entry in that book, active or not.
pub fn own_entry(db: &Db, shop: &Shop, product: &Record) -> Result<Option<Record>> {
    let book = own_book(db, shop)?;
    let entries = db.children(product, object::PRICE_ENTRY, "product2id")?;
    Ok((entries.into_iter()).find(|entry| entry.refers_to("pricebook2id", &book)))
}

pub fn is_exempt(entry: &Record) -> bool {
    (entry.text(TAX_METHOD_FIELD)).is_some_and(|method| method.eq_ignore_ascii_case("exempt"))
}
