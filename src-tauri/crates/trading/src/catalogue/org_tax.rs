//! An org's rate applies where it is attached to the product and its zone holds the outlet.

use std::cell::OnceCell;

use jiff::civil::Date;
use rust_decimal::Decimal;
use tillwright_pricing::{MAX_TAX_PERCENT, TaxRate};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{
    Common, Field, ProductTax, Provider, Reference, StoreRecord, TaxGroupLink, TaxRecord,
    VariantLink,
};
use tillwright_store::{Db, Record, Select, object};

use super::certainty::{all, lists_the_till, named, unknown};
use super::tax;
use super::zones::Place;
use crate::Shop;

const VARIANTS_VARIABLE: &str = "pos.settings.tax.variants";

pub(crate) struct OrgTax<'a> {
    db: &'a Db<'a>,
    shop: &'a Shop,
    today: Date,
    outlet: OnceCell<Place<'a>>,
}

impl<'a> OrgTax<'a> {
    pub fn new(db: &'a Db<'a>, shop: &'a Shop, today: Date) -> Self {
        let outlet = OnceCell::new();
        Self {
            db,
            shop,
            today,
            outlet,
        }
    }

    /// `included` is the zone whose tax the price includes, if it names one.
    pub fn rates(&self, product: &Record, included: Option<&Record>) -> Result<Vec<TaxRate>> {
        self.refuse_outside_provider()?;
        let mut attached = self.attached(product)?;
        // A reserved product, which is known by its Id alone, takes no default.
        if attached.is_empty() && !product.fields.is_empty() {
            attached = self.in_place_of_own(product)?;
        }
        let rates = self.chosen(&attached, |tax| self.reaches_outlet(tax))?;
        if let Some(zone) = included
            && self.holds_outlet(zone) != Ok(true)
        {
            let theirs =
                self.chosen(&attached, |tax| Ok(tax.refers_to(TaxRecord::ZONE_ID, zone)))?;
            let sum = |rates: &[TaxRate]| rates.iter().map(|it| it.percent).sum::<Decimal>();
            if sum(&theirs) != sum(&rates) {
                refuse!(
                    NotConfigured,
                    "The price includes the tax of %{name}, which is not this outlet's.",
                    name = zone.name()
                );
            }
        }
        if !rates.is_empty() {
            self.shop.need_tax_rounding()?;
        }
        Ok(rates)
    }

    fn refuse_outside_provider(&self) -> Result<()> {
        let (db, shop, kind) = (self.db, self.shop, object::TAX_PROVIDER);
        let chosen = named(db, shop, &shop.store, StoreRecord::TAX_PROVIDER_ID, kind)?;
        for provider in
            chosen
                .into_iter()
                .chain(db.children(&shop.store, kind, Provider::STORE_ID)?)
        {
            if provider.is_active() && provider.get(Provider::CHANNELS).is_none_or(lists_the_till) {
                refuse!(
                    NotConfigured,
                    "The store's tax is worked out by %{name}, which this till cannot ask.",
                    name = provider.name()
                );
            }
        }
        Ok(())
    }

    /// Directly or through its groups, each rate once.
    fn attached(&self, product: &Record) -> Result<Vec<Record>> {
        let direct = [ProductTax::PRODUCT_ID, ProductTax::TAX_ID];
        let to_group = [TaxGroupLink::PRODUCT_ID, TaxGroupLink::GROUP_ID];
        let to_rate = [TaxGroupLink::GROUP_ID, TaxGroupLink::TAX_ID];
        let mut rates = self.across(product, object::PRODUCT_TAX, direct, object::TAX)?;
        for group in self.across(
            product,
            object::PRODUCT_TAX_GROUP,
            to_group,
            object::TAX_GROUP,
        )? {
            rates.extend(self.across(&group, object::TAX_TAX_GROUP, to_rate, object::TAX)?);
        }
        // In one order for every product, so that receipts list them alike.
        rates.sort_by(|a, b| (&a.sfid, &a.sc_id).cmp(&(&b.sfid, &b.sc_id)));
        rates.dedup_by(|a, b| a.sc_id == b.sc_id);
        Ok(rates)
    }

    /// The records of `target` that `links` join to `record`.
    fn across(
        &self,
        record: &Record,
        links: &str,
        [from, to]: [&Field<Reference>; 2],
        target: &str,
    ) -> Result<Vec<Record>> {
        self.shop.need(links, &[from])?;
        let links = self.db.children(record, links, from)?;
        let ends = links
            .iter()
            .map(|link| named(self.db, self.shop, link, to, target));
        ends.filter_map(Result::transpose).collect()
    }

    /// For a product with no rates attached: its master's, or those made at a disconnected till.
    fn in_place_of_own(&self, product: &Record) -> Result<Vec<Record>> {
        let choice = self.shop.variable(VARIANTS_VARIABLE);
        if choice != Some("own") {
            (self.shop).need(object::VARIANT, &[VariantLink::MASTER_PRODUCT_ID])?;
            let link = self
                .db
                .referring(product, VariantLink::VARIANT_PRODUCT_ID)?
                .pop();
            let masters = match link
                .as_ref()
                .and_then(|it| it.get(VariantLink::MASTER_PRODUCT_ID))
            {
                // The master may be another store's, and not held. Its rates are.
                Some(id) => {
                    let held = self.db.get(object::PRODUCT, id)?;
                    self.attached(&held.unwrap_or_else(|| Record::new(object::PRODUCT, id)))?
                }
                None => Vec::new(),
            };
            let applying = self.chosen(&masters, |tax| self.reaches_outlet(tax))?;
            match choice {
                _ if applying.is_empty() => {}
                Some("master") => return Ok(masters),
                Some(other) => return Err(unknown(VARIANTS_VARIABLE, other)),
                None => refuse!(
                    NotConfigured,
                    "Tax is attached to the master and not to its variant. Attach it, or set %{name}.",
                    name = VARIANTS_VARIABLE
                ),
            }
        }
        let defaults = Select::from(object::TAX).equal(TaxRecord::DEFAULT, true);
        let mut defaults = self.db.all(&defaults)?;
        defaults.retain(|tax| tax.sfid.is_none());
        Ok(defaults)
    }

    fn chosen(
        &self,
        taxes: &[Record],
        is_here: impl Fn(&Record) -> Result<bool>,
    ) -> Result<Vec<TaxRate>> {
        let mut rates = Vec::new();
        for tax in taxes {
            if all([self.is_in_force(tax), is_here(tax)])? {
                rates.push(tax::rate(tax, self.percent(tax)?));
            }
        }
        Ok(rates)
    }

    fn percent(&self, tax: &Record) -> Result<Decimal> {
        self.shop.need(object::TAX, &[TaxRecord::RATE_PERCENTAGE])?;
        let is_sane = |percent: &Decimal| (Decimal::ZERO..=MAX_TAX_PERCENT).contains(percent);
        (tax.get(TaxRecord::RATE_PERCENTAGE).filter(is_sane)).ok_or_else(|| {
            refusal!(
                NotConfigured,
                "The rate %{name} has no percentage from 0 to %{most}.",
                name = tax.display_name(),
                most = MAX_TAX_PERCENT
            )
        })
    }

    fn is_in_force(&self, tax: &Record) -> Result<bool> {
        let dates: [&str; 2] = [TaxRecord::EFFECTIVE_FROM, TaxRecord::EFFECTIVE_TO];
        self.shop.need(object::TAX, &dates)?;
        let today = tax::is_in_force(tax, self.today);
        let mut around = [self.today.yesterday(), self.today.tomorrow()]
            .into_iter()
            .flatten();
        if around.any(|day| tax::is_in_force(tax, day) != today) {
            self.shop.need_time_zone()?;
        }
        Ok(today)
    }

    pub fn reaches_outlet(&self, tax: &Record) -> Result<bool> {
        match named(self.db, self.shop, tax, TaxRecord::ZONE_ID, object::ZONE)? {
            Some(zone) => self.holds_outlet(&zone),
            None if tax.sfid.is_none() => Ok(true),
            None => refuse!(
                NotConfigured,
                "The rate %{name} has no zone.",
                name = tax.get(Common::NAME).unwrap_or(&tax.sc_id)
            ),
        }
    }

    fn holds_outlet(&self, zone: &Record) -> Result<bool> {
        let outlet = || (self.outlet).get_or_init(|| Place::of_outlet(self.db, self.shop));
        let mut known = self.shop.outlet_zones.borrow_mut();
        let answer = known.entry(zone.sc_id.clone());
        answer.or_insert_with(|| outlet().is_in(zone)).clone()
    }
}
