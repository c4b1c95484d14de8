//! What a delivery rate charges, and for which goods and addresses.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::MAX_AMOUNT;
use tillwright_refusal::{Message, Result, message, refusal, refuse};
use tillwright_store::fields::{Common, Product, Provider, ShippingRate};
use tillwright_store::{Db, Direction, Record, Select, object};

use super::parcel::kilograms;
use super::{Address, Parcel};
use crate::Shop;
use crate::catalogue::certainty::{amount, lists, named, told, unknown};
use crate::catalogue::{Place, sane_amount};

const MAX_RATES: usize = 50;
const UNIT_VARIABLE: &str = "pos.settings.delivery.unit";

/// A rate's terms. A delivery keeps its own copy, so its charge follows its goods and not a sync.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tariff {
    name: String,
    cost: Decimal,
    unit_cost: Decimal,
    /// Whether the unit is that of its weights, rather than an item.
    is_per_weight: bool,
    /// The kilograms in its unit of weight. Without it, the limits are on the goods' value.
    weight_unit: Option<Decimal>,
    limits: [Option<Decimal>; 2],
    method: Option<String>,
}

/// The rates for some goods and an address.
#[derive(Default)]
pub struct Offers {
    /// Each with its charge, cheapest first.
    pub rates: Vec<(Record, Decimal)>,
    /// Why others could not be told.
    pub doubts: Vec<Message>,
}

/// The active rates, cheapest first, whatever their limits.
pub fn current_rates(db: &Db) -> Result<Vec<Record>> {
    let rates = Select::from(object::SHIPPING_RATE).order_by(Common::NAME, Direction::Ascending);
    let mut rates = db.all(&rates)?;
    rates.retain(Record::is_active);
    rates.sort_by_key(cost);
    Ok(rates)
}

fn cost(rate: &Record) -> Option<Decimal> {
    sane_amount(rate, ShippingRate::AMOUNT).or(sane_amount(rate, ShippingRate::COST))
}

/// What a typed charge is measured against, so that leaving the rate out cannot waive it: the
/// cheapest that is offered, or else the cheapest that costs anything.
pub(crate) fn least_charge(
    db: &Db,
    shop: &Shop,
    address: &Address,
    parcel: &Parcel,
) -> Result<Option<Decimal>> {
    match offers(db, shop, address, parcel)?.rates.first() {
        Some((_, charge)) => Ok(Some(*charge)),
        None => Ok((current_rates(db)?.iter().filter_map(cost)).find(|cost| !cost.is_zero())),
    }
}

pub fn offers(db: &Db, shop: &Shop, address: &Address, parcel: &Parcel) -> Result<Offers> {
    let mut offers = Offers::default();
    let mut doubts = Vec::from_iter(told(shop.need(object::SHIPPING_RATE, &[]))?.err());
    for rate in current_rates(db)? {
        let charge = || match Tariff::for_address(db, shop, &rate, Some(address))? {
            Ok(tariff) => tariff.charge(shop, parcel),
            Err(unfit) => Ok(Err(unfit)),
        };
        match told(charge())? {
            Ok(charge) => offers.rates.extend(charge.map(|charge| (rate, charge))),
            Err(cause) if !doubts.contains(&cause) => doubts.push(cause),
            Err(_) => {}
        }
    }
    offers.rates.sort_by_key(|(_, charge)| *charge);
    offers.rates.truncate(MAX_RATES);
    Ok(Offers { doubts, ..offers })
}

/// In its results the outer error is a doubt, and the inner one says why the rate does not apply.
impl Tariff {
    /// With no address, its zone is not asked.
    pub(crate) fn for_address(
        db: &Db,
        shop: &Shop,
        rate: &Record,
        address: Option<&Address>,
    ) -> Result<Result<Self, Message>> {
        let name = rate.display_name();
        if !rate.is_active() || !is_this_stores(db, shop, rate)? {
            return Ok(Err(message!("%{name} is no longer offered.")));
        }
        if shop.gaps.is_some()
            && let Some(zone) = named(db, shop, rate, ShippingRate::ZONE_ID, object::ZONE)?
            && let Some(to) = address
        {
            let parts = [&to.city, &to.state, &to.postal_code, &to.country];
            if !Place::of_delivery(db, shop, parts.map(Option::as_deref)).is_in(&zone)? {
                return Ok(Err(message!("%{name} does not go to that address.")));
            }
        }
        Self::read(shop, rate).map(Ok)
    }

    fn read(shop: &Shop, rate: &Record) -> Result<Self> {
        let name = rate.display_name();
        let cost = match (amount(shop, rate, ShippingRate::AMOUNT), cost(rate)) {
            (Ok(_), Some(cost)) => cost,
            // A lone till's own rate may be left blank.
            (Ok(_), None) if rate.sfid.is_none() => rate.value(ShippingRate::AMOUNT),
            (Ok(_), None) => refuse!(NotConfigured, "The rate %{name} has no cost."),
            (Err(doubt), _) => sane_amount(rate, ShippingRate::COST).ok_or(doubt)?,
        };
        let mut tariff = Self {
            name: name.into(),
            cost,
            ..Self::default()
        };
        if shop.gaps.is_none() {
            return Ok(tariff);
        }
        shop.need(
            object::SHIPPING_RATE,
            &[ShippingRate::METHOD, ShippingRate::RANGE_TYPE],
        )?;
        tariff.method = rate.get(ShippingRate::METHOD).map(str::to_owned);
        tariff.unit_cost = amount(shop, rate, ShippingRate::UNIT_COST)?.unwrap_or_default();
        let [least, most] = match &*rate.value(ShippingRate::RANGE_TYPE).to_lowercase() {
            "" | "price" => [ShippingRate::LEAST_PRICE, ShippingRate::MOST_PRICE],
            "weight" => {
                tariff.weight_unit = Some(kilograms(shop, rate, ShippingRate::RANGE_UNIT)?);
                tariff.is_per_weight = !tariff.unit_cost.is_zero() && is_per_weight(shop, name)?;
                [ShippingRate::LEAST_WEIGHT, ShippingRate::MOST_WEIGHT]
            }
            other => return Err(unknown(ShippingRate::RANGE_TYPE, other)),
        };
        tariff.limits = [amount(shop, rate, least)?, amount(shop, rate, most)?];
        Ok(tariff)
    }

    pub(crate) fn needs_weights(&self) -> bool {
        let is_limited = self.limits[0] > Some(Decimal::ZERO) || self.limits[1].is_some();
        self.weight_unit.is_some() && (is_limited || self.is_per_weight)
    }

    pub(crate) fn charge(&self, shop: &Shop, parcel: &Parcel) -> Result<Result<Decimal, Message>> {
        let name = &self.name;
        if let Some(method) = &self.method {
            shop.need(object::PRODUCT, &[Product::SHIPPING_METHODS])?;
            let goes_otherwise = |product: &&Record| {
                (product.get(Product::SHIPPING_METHODS)).is_some_and(|own| !lists(own, &[method]))
            };
            if let Some(product) = parcel.products().find(goes_otherwise) {
                let label = product.display_name();
                return Ok(Err(message!("%{name} cannot carry %{label}.")));
            }
        }
        let too_much = || refusal!(NotConfigured, "The charge for %{name} is too large.");
        let measure = match self.weight_unit {
            Some(_) if !self.needs_weights() => Decimal::ZERO,
            Some(unit) => (parcel.kilograms(shop)?.checked_div(unit)).ok_or_else(too_much)?,
            None => parcel.value(),
        };
        let [least, most] = self.limits;
        if least.is_some_and(|least| measure < least) || most.is_some_and(|most| measure > most) {
            return Ok(Err(match self.weight_unit {
                Some(_) => message!("%{name} is not for goods of this weight."),
                None => message!("%{name} is not for goods of this value."),
            }));
        }
        if self.unit_cost.is_zero() {
            return Ok(Ok(self.cost));
        }
        let units = if self.is_per_weight {
            measure
        } else {
            parcel.items()
        };
        let charge = self
            .cost
            .saturating_add(self.unit_cost.saturating_mul(units));
        match charge <= MAX_AMOUNT {
            true => Ok(Ok(shop.currency.round(charge))),
            false => Err(too_much()),
        }
    }
}

/// A rate with no provider, or whose provider names no store, is every store's.
fn is_this_stores(db: &Db, shop: &Shop, rate: &Record) -> Result<bool> {
    let kind = object::SHIPPING_PROVIDER;
    let Some(provider) = named(db, shop, rate, ShippingRate::PROVIDER_ID, kind)? else {
        return Ok(true);
    };
    shop.need(kind, &[Provider::STORE_ID, Common::ACTIVE])?;
    let store = provider.get(Provider::STORE_ID);
    Ok(provider.is_active() && store.is_none_or(|id| shop.store.has_id(id)))
}

fn is_per_weight(shop: &Shop, name: &str) -> Result<bool> {
    match shop.variable(UNIT_VARIABLE) {
        Some("weight") => Ok(true),
        Some("item") => Ok(false),
        Some(other) => Err(unknown(UNIT_VARIABLE, other)),
        None => refuse!(
            NotConfigured,
            "%{name} may charge by the item or by weight. Set %{label}.",
            label = UNIT_VARIABLE
        ),
    }
}
