//! What in an org's records keeps the till from being sure about money.

mod balances;

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;
use tillwright_refusal::Result;
use tillwright_store::fields::{
    Account, PriceEntry, ProductTax, StoreRecord, TaxGroupLink, TaxRecord,
};
use tillwright_store::{Db, Record, Select, object};

use crate::catalogue::certainty::told;
use crate::catalogue::{OrgTax, account_of, books_of};
use crate::fulfillments::{self, Tariff};
use crate::stock::sheets;
use crate::{PriceList, Shop};

/// Reads as "SUBJECT PROBLEM. EFFECT."
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// Whether something is refused because of it.
    pub is_error: bool,
    pub subject: String,
    pub problem: String,
    pub effect: String,
}

/// Of one kind of record, so that a catalogue with a different fault in each line stays readable.
const MOST_CAUSES: usize = 20;
const OTHER_CAUSES: &str = "there are further causes";

/// It reads the whole catalogue, so it is for `org check`.
pub fn all(db: &Db, shop: &Shop, now: Timestamp) -> Result<Vec<Doubt>> {
    if shop.gaps.is_none() {
        return Ok(Vec::new());
    }
    let mut survey = Survey {
        db,
        shop,
        prices: PriceList::for_contact(db, shop, now, None)?,
        doubts: Vec::new(),
    };
    survey.store()?;
    let needs_weights = survey.deliveries()?;
    survey.products(needs_weights)?;
    let books = survey.customers()?;
    survey.entries(&books)?;
    survey.rates(&OrgTax::new(db, shop, shop.date_of(now)))?;
    let counts = sheets::require_counts(shop);
    survey.check(false, "Every stock count", counts, "Stocktakes are refused")?;
    survey.doubts.extend(balances::all(db, now)?);
    Ok(survey.doubts)
}

/// How many records each cause touches.
#[derive(Default)]
struct Tally(BTreeMap<String, usize>);

impl Tally {
    /// Counts a doubt, and passes on anything else.
    fn note<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        let outcome = told(outcome)?;
        if let Err(cause) = &outcome {
            self.count(cause.to_string());
        }
        Ok(outcome.ok())
    }

    fn count(&mut self, cause: String) {
        let has_room = self.0.len() < MOST_CAUSES || self.0.contains_key(&cause);
        let cause = if has_room { cause } else { OTHER_CAUSES.into() };
        *self.0.entry(cause).or_default() += 1;
    }
}

struct Survey<'a> {
    db: &'a Db<'a>,
    shop: &'a Shop,
    prices: PriceList<'a>,
    doubts: Vec<Doubt>,
}

impl Survey<'_> {
    fn add(&mut self, is_error: bool, subject: &str, problem: &str, effect: &str) {
        self.doubts.push(Doubt {
            is_error,
            subject: subject.into(),
            problem: problem.trim_end_matches('.').into(),
            effect: effect.into(),
        });
    }

    fn report(&mut self, tally: Tally, noun: &str, effect: &str) {
        for (cause, count) in tally.0 {
            let (plural, is) = if count == 1 { ("", "is") } else { ("s", "are") };
            let subject = format!("{count} {noun}{plural}");
            self.add(true, &subject, &format!("{is} in doubt: {cause}"), effect);
        }
    }

    fn check(
        &mut self,
        is_error: bool,
        subject: &str,
        outcome: Result<()>,
        effect: &str,
    ) -> Result<()> {
        if let Err(cause) = told(outcome)? {
            self.add(is_error, subject, &format!("is in doubt: {cause}"), effect);
        }
        Ok(())
    }

    fn store(&mut self) -> Result<()> {
        let shop = self.shop;
        self.check(
            true,
            "Cash rounding",
            shop.need_cash_rounding(),
            "Cash is refused",
        )?;
        let is_rounded = shop.cash_rounding().is_some_and(|it| !it.unit.is_zero());
        if is_rounded && shop.store.get(StoreRecord::CASH_ROUNDING_RULE).is_none() {
            let effect = "Cash goes to the nearest unit, and up on a tie";
            self.add(false, "Cash rounding", "has a unit but no rule", effect);
        }
        let effect = "Days follow this computer's clock";
        self.check(false, "The date", shop.need_time_zone(), effect)
    }

    /// Returns whether any rate goes by the weight of the goods.
    fn deliveries(&mut self) -> Result<bool> {
        let (db, shop) = (self.db, self.shop);
        if shop.store.get(StoreRecord::SHIPPING_ENABLED) == Some(false) {
            return Ok(false);
        }
        let (mut tally, mut needs_weights) = (Tally::default(), false);
        for rate in fulfillments::current_rates(db)? {
            let tariff = tally.note(Tariff::for_address(db, shop, &rate, None))?;
            needs_weights |= matches!(tariff, Some(Ok(tariff)) if tariff.needs_weights());
        }
        self.report(tally, "delivery rate", "A rate in doubt is not offered");
        let rates = shop.need(object::SHIPPING_RATE, &[]);
        self.check(true, "Every delivery rate", rates, "None is offered")?;
        let tax = self.prices.delivery(0.into()).map(drop);
        self.check(true, "The tax on deliveries", tax, "Deliveries are refused")?;
        Ok(needs_weights)
    }

    fn products(&mut self, needs_weights: bool) -> Result<()> {
        let (mut prices, mut weights) = (Tally::default(), Tally::default());
        let (mut is_any_sold, mut is_any_taxed) = (false, false);
        for product in self.db.stream(object::PRODUCT) {
            let product = product?;
            let Some(Some(quote)) = prices.note(self.prices.tell(&product))? else {
                continue;
            };
            is_any_sold = true;
            is_any_taxed |= !quote.rates.is_empty();
            if needs_weights
                && weights.note(fulfillments::shipping_weight(self.shop, &product))? == Some(None)
            {
                weights.count("the shipping weight is blank".into());
            }
        }
        if is_any_sold && !is_any_taxed && prices.0.is_empty() {
            let effect = "Sales are untaxed until a rate is attached and its zone holds the outlet";
            self.add(false, "No product", "gets any tax", effect);
        }
        self.report(prices, "product", "A product in doubt cannot be sold");
        self.report(
            weights,
            "product",
            "Rates by weight are not offered for a product in doubt",
        );
        Ok(())
    }

    /// Returns the books of accounts and memberships, by each of their ids.
    fn customers(&mut self) -> Result<HashMap<String, Record>> {
        let (db, shop) = (self.db, self.shop);
        let (mut contacts, mut accounts) = (Tally::default(), Tally::default());
        for contact in db.stream(object::CONTACT) {
            contacts.note(account_of(db, shop, &contact?))?;
        }
        let mut books = HashMap::new();
        for account in db.stream(object::ACCOUNT) {
            accounts.note(shop.need(object::ACCOUNT, &[Account::TAX_ENTITY_CODE]))?;
            for book in books_of(db, shop, &account?) {
                if let Some(Some(book)) = accounts.note(book)? {
                    books.extend(book.ids().map(|id| (id.to_owned(), book.clone())));
                }
            }
        }
        self.report(
            contacts,
            "customer",
            "Nothing can be sold to a customer in doubt",
        );
        self.report(
            accounts,
            "account",
            "Nothing can be sold to an account in doubt",
        );
        Ok(books)
    }

    fn entries(&mut self, books: &HashMap<String, Record>) -> Result<()> {
        let mut tally = Tally::default();
        for entry in self.db.stream(object::PRICE_ENTRY) {
            let entry = entry?;
            if let Some(book) = books.get(entry.value(PriceEntry::PRICE_BOOK_ID))
                && entry.is_active()
                && let Some(product) = self.db.follow(&entry, PriceEntry::PRODUCT_ID)?
                && !self.prices.is_withheld(&product)?
            {
                tally.note(self.prices.by_entry(&product, &entry, book))?;
            }
        }
        // A cause that holds for everyone has been named.
        (tally.0).retain(|cause, _| {
            let cause = cause.trim_end_matches('.');
            !self
                .doubts
                .iter()
                .any(|doubt| doubt.problem.ends_with(cause))
        });
        self.report(
            tally,
            "customer price",
            "A price in doubt cannot be charged",
        );
        Ok(())
    }

    fn rates(&mut self, tax: &OrgTax) -> Result<()> {
        let (mut unattached, mut elsewhere) = (Vec::new(), Vec::new());
        for rate in self.db.all(&Select::from(object::TAX))? {
            if rate.sfid.is_some() && !is_attached(self.db, &rate)? {
                unattached.push(rate.display_name().to_owned());
            } else if told(tax.reaches_outlet(&rate))? == Ok(false) {
                let zone = self.db.follow(&rate, TaxRecord::ZONE_ID)?;
                elsewhere.extend(zone.map(|zone| zone.name().to_owned()));
            }
        }
        for (mut names, noun, problem, effect) in [
            (
                unattached,
                "tax rate",
                "is attached to no product",
                "It is never charged",
            ),
            (
                elsewhere,
                "zone",
                "does not hold this outlet",
                "Its rates are not charged here",
            ),
        ] {
            names.sort();
            names.dedup();
            for name in names.iter().take(MOST_CAUSES) {
                self.add(false, &format!("The {noun} {name}"), problem, effect);
            }
            if let Some(more @ 1..) = names.len().checked_sub(MOST_CAUSES) {
                self.add(false, &format!("Each of {more} more"), problem, effect);
            }
        }
        Ok(())
    }
}

fn is_attached(db: &Db, rate: &Record) -> Result<bool> {
    let is_linked = |links: &str, field: &str, target: &Record| -> Result<bool> {
        Ok((db.first(&Select::from(links).referring_to(field, target))?).is_some())
    };
    for link in db.referring(rate, TaxGroupLink::TAX_ID)? {
        if let Some(group) = db.follow(&link, TaxGroupLink::GROUP_ID)?
            && is_linked(object::PRODUCT_TAX_GROUP, TaxGroupLink::GROUP_ID, &group)?
        {
            return Ok(true);
        }
    }
    is_linked(object::PRODUCT_TAX, ProductTax::TAX_ID, rate)
}
