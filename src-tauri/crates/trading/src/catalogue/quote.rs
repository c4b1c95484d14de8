//! A product's price for a customer, from the first price book that lists it.

use jiff::Timestamp;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{Currency, MAX_TAX_PERCENT, TaxRate};
use tillwright_refusal::{Result, refusal};
use tillwright_store::fields::{Account, Common, PriceBook, PriceEntry, Product, StoreRecord};
use tillwright_store::{Db, Record, object};

use super::{sane_amount, tax};
use crate::{Clerk, Shop};

/// The terms of sale for one unit. A cart line keeps its own copy, so a sync never reprices it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Quote {
    pub entry: Option<String>,
    pub book: Option<String>,
    /// The sale price where there is one.
    pub price: Decimal,
    pub original_price: Decimal,
    pub minimum_price: Decimal,
    pub minimum_deposit: Decimal,
    /// The customer names a price, from `price` up.
    pub variable: bool,
    pub reducible: bool,
    pub rates: Vec<TaxRate>,
    pub tax_inclusive: bool,
    /// Whether the customer's exemption has taken the tax off.
    pub is_exempt: bool,
}

impl Quote {
    /// One of this quote's prices, less any tax that it includes.
    pub fn without_tax(&self, price: Decimal, currency: Currency) -> Decimal {
        if !self.tax_inclusive {
            return price;
        }
        let percent: Decimal = self
            .rates
            .iter()
            .map(|rate| rate.percent.min(MAX_TAX_PERCENT))
            .sum();
        price - currency.round(price * percent / (Decimal::ONE_HUNDRED + percent))
    }

    fn take_tax_out(&mut self, currency: Currency) {
        [self.price, self.original_price, self.minimum_price] =
            [self.price, self.original_price, self.minimum_price]
                .map(|price| self.without_tax(price, currency));
        self.rates.clear();
    }
}

pub struct PriceList<'a> {
    db: &'a Db<'a>,
    shop: &'a Shop,
    today: Date,
    /// Active books in order: the customer's account, its membership, the outlet, the store.
    books: Vec<Record>,
    tax_exempt: bool,
}

impl<'a> PriceList<'a> {
    pub fn new(clerk: &Clerk<'a>, contact_id: Option<&str>) -> Result<Self> {
        Self::for_contact(clerk.tx, clerk.shop, clerk.now, contact_id)
    }

    pub fn for_contact(
        db: &'a Db<'a>,
        shop: &'a Shop,
        now: Timestamp,
        contact_id: Option<&str>,
    ) -> Result<Self> {
        let account = crate::customers::account_of(db, contact_id)?;
        let membership = match &account {
            Some(account) => db.follow(account, Account::MEMBERSHIP_ID)?,
            None => None,
        };
        let mut books = Vec::new();
        for owner in account
            .iter()
            .chain(&membership)
            .chain([&shop.outlet, &shop.store])
        {
            books.extend(db.follow(owner, Common::PRICEBOOK_ID)?);
        }
        books.retain(Record::is_active);
        let entity = account
            .as_ref()
            .and_then(|account| account.get(Account::TAX_ENTITY_CODE));
        let tax_exempt = entity.is_some_and(|code| !code.eq_ignore_ascii_case("taxable"));
        Ok(Self {
            db,
            shop,
            today: shop.date_of(now),
            books,
            tax_exempt,
        })
    }

    pub(crate) fn first_book(&self) -> Option<&Record> {
        self.books.first()
    }

    pub fn require(&self, product: &Record) -> Result<Quote> {
        let unpriced = || {
            refusal!(
                NotAvailable,
                "%{name} has no price at this till.",
                name = product.display_name()
            )
        };
        self.quote(product)?.ok_or_else(unpriced)
    }

    /// For a line's product, which may have gone since.
    pub(crate) fn quote_again(&self, product_id: Option<&str>) -> Result<Option<Quote>> {
        let product = self.db.get_optional(object::PRODUCT, product_id)?;
        product.map_or(Ok(None), |product| self.quote(&product))
    }

    pub fn quote(&self, product: &Record) -> Result<Option<Quote>> {
        let Some((entry, book)) = self.entry(product)? else {
            return Ok(None);
        };
        let Some(original_price) = sane_amount(&entry, PriceEntry::UNIT_PRICE) else {
            return Ok(None);
        };
        let price = sane_amount(&entry, PriceEntry::SALE_PRICE).unwrap_or(original_price);
        let floor = |record| sane_amount(record, Common::MINIMUM_SELL_PRICE);

        let method = [&entry, &book].into_iter().find_map(|record| {
            Some(record.get(Common::TAX_METHOD)?.to_lowercase())
                .filter(|method| method != "inherit")
        });
        let zone = [&entry, &book]
            .into_iter()
            .find_map(|record| record.get(Common::TAX_ZONE_ID));
        let zone = zone.or(self.shop.store.get(StoreRecord::ZONE_ID));
        let mut quote = Quote {
            entry: Some(entry.sc_id.clone()),
            book: Some(book.sc_id.clone()).filter(|id| !id.is_empty()),
            price: self.with_places(price),
            original_price: self.with_places(original_price),
            minimum_price: floor(&entry).or(floor(product)).unwrap_or_default(),
            minimum_deposit: self.minimum_deposit(product, &entry, &book, price),
            variable: entry.value(PriceEntry::ENABLE_VARIABLE_PRICING),
            reducible: !product.value(Product::EXCLUDE_FROM_PRICE_REDUCTIONS),
            rates: match method.as_deref() {
                Some("exempt") => Vec::new(),
                _ => tax::rates(self.db, product, zone, self.today)?,
            },
            tax_inclusive: match method.as_deref() {
                Some(method) => method == "inclusive",
                None => self.shop.store.value(StoreRecord::TAX_INCLUSIVE),
            },
            is_exempt: self.tax_exempt,
        };
        if self.tax_exempt {
            quote.take_tax_out(self.shop.currency);
        }
        Ok(Some(quote))
    }

    /// The entry to sell by, with its book. After our own books comes the standard one.
    fn entry(&self, product: &Record) -> Result<Option<(Record, Record)>> {
        let mut entries = self.db.referring(product, PriceEntry::PRODUCT_ID)?;
        entries.retain(Record::is_active);
        for book in &self.books {
            if let Some(place) = entries
                .iter()
                .position(|entry| entry.refers_to(PriceEntry::PRICE_BOOK_ID, book))
            {
                return Ok(Some((entries.swap_remove(place), book.clone())));
            }
        }
        for entry in entries {
            match self.db.follow(&entry, PriceEntry::PRICE_BOOK_ID)? {
                Some(book) if book.value(PriceBook::IS_STANDARD) && book.is_active() => {
                    return Ok(Some((entry, book)));
                }
                None if entry.get(PriceEntry::PRICE_BOOK_ID).is_none() => {
                    return Ok(Some((entry, Record::new(object::PRICE_BOOK, ""))));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn minimum_deposit(
        &self,
        product: &Record,
        entry: &Record,
        book: &Record,
        price: Decimal,
    ) -> Decimal {
        let deposit = |record| sane_amount(record, Common::DEPOSIT_AMOUNT);
        let own = deposit(entry).or(deposit(&self.shop.store));
        let percent = sane_amount(book, PriceBook::MINIMUM_DEPOSIT_PERCENT);
        let rules = [
            own.filter(|_| product.value(Product::REQUIRE_DEPOSIT)),
            sane_amount(book, PriceBook::MINIMUM_DEPOSIT_AMOUNT),
            percent.map(|percent| price * percent / Decimal::ONE_HUNDRED),
        ];
        rules
            .into_iter()
            .flatten()
            .max()
            .unwrap_or_default()
            .min(price)
    }

    /// `3.5` as `3.50`; a price finer than the currency stays as it is.
    fn with_places(&self, price: Decimal) -> Decimal {
        Some(self.shop.currency.round(price))
            .filter(|rounded| *rounded == price)
            .unwrap_or(price)
    }
}
