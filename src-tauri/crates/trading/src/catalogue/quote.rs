//! A product's price for a customer, from the first price book that lists it.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{Currency, MAX_TAX_PERCENT, TaxRate};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{Account, Common, PriceBook, PriceEntry, Product, StoreRecord};
use tillwright_store::{Db, Record, object};

use super::books::{Books, account_of};
use super::certainty::{amount, lists, lists_the_till, named, told, unknown};
use super::{OrgTax, master_of, tax};
use crate::{Clerk, Shop};

/// Where the sync keeps the Ids of the org's reserved products, by kind.
pub const RESERVED_KEY: &str = "sync:reserved";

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

/// Making one never fails for a doubt, so that only the lines that it touches are refused.
pub struct PriceList<'a> {
    db: &'a Db<'a>,
    shop: &'a Shop,
    today: Date,
    books: Books,
    org_tax: OrgTax<'a>,
    tax_exempt: Result<bool>,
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
        let contact = crate::customers::contact(db, contact_id)?;
        let account = contact.map_or(Ok(None), |contact| account_of(db, shop, &contact));
        let is_exempt = |account: Record| {
            shop.need(object::ACCOUNT, &[Account::TAX_ENTITY_CODE])?;
            let entity = account.get(Account::TAX_ENTITY_CODE);
            Ok(entity.is_some_and(|code| !code.eq_ignore_ascii_case("taxable")))
        };
        let today = shop.date_of(now);
        Ok(Self {
            db,
            shop,
            today,
            books: Books::new(db, shop, account.iter().flatten().next()),
            org_tax: OrgTax::new(db, shop, today),
            tax_exempt: account.and_then(|account| account.map_or(Ok(false), is_exempt)),
        })
    }

    pub(crate) fn first_book(&self) -> Option<&Record> {
        self.books.first()
    }

    pub fn require(&self, product: &Record) -> Result<Quote> {
        let name = product.display_name();
        match self.explained(product)? {
            Some(quote) => Ok(quote),
            None if self.is_withheld(product)? => {
                refuse!(NotAvailable, "%{name} is not on sale at this till.")
            }
            None => refuse!(NotAvailable, "%{name} has no price at this till."),
        }
    }

    /// For a line's product, which may have gone since. A doubt is a refusal.
    pub(crate) fn quote_again(&self, product_id: Option<&str>) -> Result<Option<Quote>> {
        let product = self.db.get_optional(object::PRODUCT, product_id)?;
        product.map_or(Ok(None), |product| self.explained(&product))
    }

    /// To show: `None` too where the price or its tax cannot be told.
    pub fn quote(&self, product: &Record) -> Result<Option<Quote>> {
        Ok(told(self.tell(product))?.unwrap_or_default())
    }

    fn explained(&self, product: &Record) -> Result<Option<Quote>> {
        let name = product.display_name();
        told(self.tell(product))?
            .map_err(|cause| refusal!(NotAvailable, "%{name} cannot be sold. %{cause}"))
    }

    /// Fails with the bare cause of a doubt.
    pub(crate) fn tell(&self, product: &Record) -> Result<Option<Quote>> {
        if self.is_withheld(product)? {
            return Ok(None);
        }
        let found = self.books.entry(self.db, self.shop, product)?;
        found.map_or(Ok(None), |[entry, book]| {
            self.by_entry(product, &entry, &book)
        })
    }

    /// Whether an org keeps it, or the master that it sells through, from tills. StoreConnect's own
    /// registers sell a product that is merely inactive.
    pub(crate) fn is_withheld(&self, product: &Record) -> Result<bool> {
        let is_kept = |it: &Record| lists_the_till(it.value(Product::EXCLUDED_CHANNELS));
        Ok(self.shop.gaps.is_some()
            && (is_kept(product) || master_of(self.db, product)?.as_ref().is_some_and(is_kept)))
    }

    pub(crate) fn by_entry(
        &self,
        product: &Record,
        entry: &Record,
        book: &Record,
    ) -> Result<Option<Quote>> {
        let shop = self.shop;
        shop.need_currency()?;
        let kind: [&str; 3] = [
            Product::IS_VOUCHER,
            Product::QUANTITY_UNIT_OF_MEASURE,
            Product::PURCHASE_TYPE,
        ];
        shop.need(object::PRODUCT, &kind)?;
        if product.value(Product::IS_VOUCHER) {
            shop.need_voucher_terms()?;
        }
        shop.need(object::PRICE_ENTRY, &[PriceEntry::ENABLE_VARIABLE_PRICING])?;
        let Some(original_price) = amount(shop, entry, PriceEntry::UNIT_PRICE)? else {
            return Ok(None);
        };
        let price = amount(shop, entry, PriceEntry::SALE_PRICE)?.unwrap_or(original_price);
        let floor = |record| amount(shop, record, Common::MINIMUM_SELL_PRICE);
        let quote = Quote {
            entry: Some(entry.sc_id.clone()),
            book: Some(book.sc_id.clone()).filter(|id| !id.is_empty()),
            price: self.with_places(price),
            original_price: self.with_places(original_price),
            minimum_price: match floor(entry)? {
                Some(own) => own,
                None => floor(product)?.unwrap_or_default(),
            },
            minimum_deposit: self.minimum_deposit(product, entry, book, price)?,
            variable: entry.value(PriceEntry::ENABLE_VARIABLE_PRICING),
            reducible: self.is_reducible(product, entry)?,
            ..Quote::default()
        };
        self.taxed(quote, product, &[entry, book]).map(Some)
    }

    /// A delivery's charge, with the tax of an org's reserved product for shipping.
    pub(crate) fn delivery(&self, price: Decimal) -> Result<Quote> {
        let quote = Quote {
            price,
            ..Quote::default()
        };
        if self.shop.gaps.is_none() {
            return Ok(quote);
        }
        let reserved: Option<BTreeMap<String, String>> = self.db.meta(RESERVED_KEY)?;
        let Some(id) = reserved.unwrap_or_default().remove("shipping") else {
            return Ok(quote);
        };
        let product = Record::new(object::PRODUCT, id);
        match &self.books.entry(self.db, self.shop, &product)? {
            Some([entry, book]) => self.taxed(quote, &product, &[entry, book]),
            None => self.taxed(quote, &product, &Vec::from_iter(self.first_book())),
        }
    }

    pub(crate) fn is_exempt(&self) -> bool {
        self.tax_exempt == Ok(true)
    }

    /// `terms` are the entry and the book, of which the first to name a method or a zone decides.
    fn taxed(&self, mut quote: Quote, product: &Record, terms: &[&Record]) -> Result<Quote> {
        let (db, shop) = (self.db, self.shop);
        let method = self.tax_method(terms)?;
        quote.is_exempt = self.tax_exempt.clone()?;
        quote.tax_inclusive = method == "inclusive";
        if shop.gaps.is_none() && method != "exempt" {
            let zone = terms.iter().find_map(|it| it.get(Common::TAX_ZONE_ID));
            let zone = zone.or(shop.store.get(StoreRecord::ZONE_ID));
            quote.rates = tax::rates(db, product, zone, self.today)?;
        } else if quote.tax_inclusive {
            let zone = |it: &&Record| named(db, shop, it, Common::TAX_ZONE_ID, object::ZONE);
            let zone = terms
                .iter()
                .find_map(|it| zone(it).transpose())
                .transpose()?;
            quote.rates = self.org_tax.rates(product, zone.as_ref())?;
        } else if method == "exclusive" && !quote.is_exempt {
            quote.rates = self.org_tax.rates(product, None)?;
        } else if !["exclusive", "exempt"].contains(&&*method) {
            return Err(unknown(Common::TAX_METHOD, &method));
        }
        if quote.is_exempt {
            quote.take_tax_out(shop.currency);
        }
        Ok(quote)
    }

    fn tax_method(&self, terms: &[&Record]) -> Result<String> {
        for record in terms {
            self.shop.need(&record.object, &[Common::TAX_METHOD])?;
            let method = record.get(Common::TAX_METHOD).map(str::to_lowercase);
            if let Some(method) = method.filter(|method| method != "inherit") {
                return Ok(method);
            }
        }
        (self.shop).need(object::STORE, &[StoreRecord::TAX_INCLUSIVE])?;
        let is_included = self.shop.store.value(StoreRecord::TAX_INCLUSIVE);
        Ok(if is_included {
            "inclusive"
        } else {
            "exclusive"
        }
        .into())
    }

    /// An org lists the reductions that are excluded, and a lone till has a checkbox.
    fn is_reducible(&self, product: &Record, entry: &Record) -> Result<bool> {
        if self.shop.store.sfid.is_some() && product.value(Product::IS_VOUCHER) {
            return Ok(false);
        }
        let field = Product::EXCLUDE_FROM_PRICE_REDUCTIONS;
        for record in [entry, product] {
            self.shop.need(&record.object, &[field])?;
            if let Some(list) = record.text(field) {
                // The till has no promotions.
                return Ok((list.split(';')).all(|it| lists(it, &["promotions", "false"])));
            } else if record.value(field) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn minimum_deposit(
        &self,
        product: &Record,
        entry: &Record,
        book: &Record,
        price: Decimal,
    ) -> Result<Decimal> {
        let shop = self.shop;
        shop.need(object::PRODUCT, &[Product::REQUIRE_DEPOSIT])?;
        let deposit = |record| amount(shop, record, Common::DEPOSIT_AMOUNT).transpose();
        let own = (product.value(Product::REQUIRE_DEPOSIT))
            .then(|| deposit(entry).or(deposit(&shop.store)));
        let percent = amount(shop, book, PriceBook::MINIMUM_DEPOSIT_PERCENT)?;
        let rules = [
            own.flatten().transpose()?,
            amount(shop, book, PriceBook::MINIMUM_DEPOSIT_AMOUNT)?,
            percent.map(|percent| price * percent / Decimal::ONE_HUNDRED),
        ];
        let most = rules.into_iter().flatten().max();
        Ok(most.unwrap_or_default().min(price))
    }

    /// `3.5` as `3.50`; a price finer than the currency stays as it is.
    fn with_places(&self, price: Decimal) -> Decimal {
        Some(self.shop.currency.round(price))
            .filter(|rounded| *rounded == price)
            .unwrap_or(price)
    }
}
