//! The price books that a customer buys from, and a product's entry in them.

use tillwright_refusal::Result;
use tillwright_store::fields::{Account, Common, Contact, PriceBook, PriceEntry};
use tillwright_store::{Db, Record, object};

use super::certainty::named;
use crate::Shop;

/// Active books in order: the customer's account, its membership, the outlet, the store.
/// One that cannot be told keeps its place, since a later one must not stand in for it.
pub(super) struct Books(Vec<Result<Record>>);

pub(crate) fn account_of(db: &Db, shop: &Shop, contact: &Record) -> Result<Option<Record>> {
    named(db, shop, contact, Contact::ACCOUNT_ID, object::ACCOUNT)
}

/// The account's own book, and its membership's.
pub(crate) fn books_of(db: &Db, shop: &Shop, account: &Record) -> [Result<Option<Record>>; 2] {
    let membership = named(
        db,
        shop,
        account,
        Account::MEMBERSHIP_ID,
        object::MEMBERSHIP,
    );
    [
        book_of(db, shop, account),
        membership.and_then(|it| it.map_or(Ok(None), |it| book_of(db, shop, &it))),
    ]
}

fn book_of(db: &Db, shop: &Shop, owner: &Record) -> Result<Option<Record>> {
    let book = named(db, shop, owner, Common::PRICEBOOK_ID, object::PRICE_BOOK)?;
    shop.need(object::PRICE_BOOK, &[Common::IS_ACTIVE])?;
    Ok(book.filter(Record::is_active))
}

impl Books {
    pub fn new(db: &Db, shop: &Shop, account: Option<&Record>) -> Self {
        let customers = account.into_iter().flat_map(|it| books_of(db, shop, it));
        let shops = [&shop.outlet, &shop.store].map(|owner| book_of(db, shop, owner));
        Self(
            customers
                .chain(shops)
                .filter_map(Result::transpose)
                .collect(),
        )
    }

    pub fn first(&self) -> Option<&Record> {
        self.0.iter().flatten().next()
    }

    /// The entry to sell by, with its book. After our own books comes the standard one.
    pub fn entry(&self, db: &Db, shop: &Shop, product: &Record) -> Result<Option<[Record; 2]>> {
        let deciding: [&str; 3] = [
            PriceEntry::PRODUCT_ID,
            PriceEntry::PRICE_BOOK_ID,
            Common::IS_ACTIVE,
        ];
        shop.need(object::PRICE_ENTRY, &deciding)?;
        let mut entries = db.referring(product, PriceEntry::PRODUCT_ID)?;
        entries.retain(Record::is_active);
        if entries.is_empty() {
            return Ok(None);
        }
        for book in &self.0 {
            let book = book.as_ref().map_err(Clone::clone)?;
            if let Some(place) = entries
                .iter()
                .position(|entry| entry.refers_to(PriceEntry::PRICE_BOOK_ID, book))
            {
                return Ok(Some([entries.swap_remove(place), book.clone()]));
            }
        }
        shop.need(object::PRICE_BOOK, &[PriceBook::IS_STANDARD])?;
        for entry in entries {
            match db.follow(&entry, PriceEntry::PRICE_BOOK_ID)? {
                Some(book) if book.value(PriceBook::IS_STANDARD) && book.is_active() => {
                    return Ok(Some([entry, book]));
                }
                None if entry.get(PriceEntry::PRICE_BOOK_ID).is_none() => {
                    return Ok(Some([entry, Record::new(object::PRICE_BOOK, "")]));
                }
                _ => {}
            }
        }
        Ok(None)
    }
}
