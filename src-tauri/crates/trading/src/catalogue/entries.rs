//! The prices that the till itself edits: those in its outlet's book, or else its store's.

use tillwright_refusal::{Result, refusal};
use tillwright_store::fields::{Common, PriceEntry};
use tillwright_store::{Db, Record};

use crate::Shop;

pub fn own_book(db: &Db, shop: &Shop) -> Result<Record> {
    let book = |owner| db.follow(owner, Common::PRICEBOOK_ID);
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
    let entries = db.referring(product, PriceEntry::PRODUCT_ID)?;
    Ok((entries.into_iter()).find(|entry| entry.refers_to(PriceEntry::PRICE_BOOK_ID, &book)))
}

pub fn is_exempt(entry: &Record) -> bool {
    (entry.get(Common::TAX_METHOD)).is_some_and(|method| method.eq_ignore_ascii_case("exempt"))
}
