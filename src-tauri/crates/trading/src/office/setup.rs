//! Making a till from a shop's own few answers.

use rust_decimal::Decimal;
use serde::Deserialize;
use tillwright_pricing::{Currency, Locale, MAX_TAX_PERCENT, RoundingRule, excerpt, is_percentage};
use tillwright_refusal::{Refusal, Result, refusal, refuse};
use tillwright_store::fields::{
    Common, Outlet, OutletStockLocation, OutletUser, OutletUserType, Register, StoreRecord,
    StoreVariable, TaxRecord,
};
use tillwright_store::{Identity, PinHash, Record, Tx, object};

use crate::Ids;
use crate::shop::{DEFAULT_LOCALE, TAX_ROUNDING_VARIABLE};

/// A shop's own store, as `tillctl init --store` reads it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoreFile {
    pub name: String,
    pub currency: String,
    pub locale: Option<String>,
    pub timezone: String,
    pub tax: Option<Tax>,
    pub cash_rounding: Option<Rounding>,
    pub staff: Vec<Member>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tax {
    pub name: Option<String>,
    pub rate: Decimal,
    #[serde(default)]
    pub inclusive: bool,
    pub round: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rounding {
    pub unit: Decimal,
    pub rule: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    pub name: String,
    pub pin: String,
    #[serde(default)]
    pub role: Position,
    pub max_discount_percent: Option<Decimal>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Position {
    Manager,
    #[default]
    Cashier,
}

impl StoreFile {
    pub fn parse(json: &str) -> Result<Self> {
        let invalid = |error: serde_json::Error| {
            refusal!(
                InvalidFile,
                "The store file cannot be read: %{cause}.",
                cause = error
            )
        };
        serde_json::from_str(json.trim_start_matches('\u{feff}')).map_err(invalid)
    }

    pub fn create(&self, tx: &Tx, ids: &dyn Ids, register_name: &str) -> Result<()> {
        let new =
            |object, name: &str| Record::new(object, ids.next()).having(Common::NAME, name.trim());
        let book = new(object::PRICE_BOOK, "Retail").having(Common::IS_ACTIVE, true);
        let store = self
            .fill_store(new(object::STORE, &self.name))?
            .having(Common::PRICEBOOK_ID, &book);
        let outlet = new(object::OUTLET, &self.name).having(Outlet::STORE_ID, &store);

        let register = (new(object::REGISTER, register_name))
            .having(Register::OUTLET_ID, &outlet)
            .having(Common::ACTIVE, true);
        let location = new(object::STOCK_LOCATION, &self.name).having(Common::ACTIVE, true);
        let stocked = (new(object::OUTLET_STOCK_LOCATION, ""))
            .having(OutletStockLocation::OUTLET_ID, &outlet)
            .having(OutletStockLocation::STOCK_LOCATION_ID, &location);
        for record in [&book, &store, &outlet, &register, &location, &stocked] {
            tx.put(record)?;
        }
        if let Some(tax) = &self.tax {
            tax.create(tx, ids, &store)?;
        }
        self.check_staff()?;
        for member in &self.staff {
            member.create(tx, ids, &outlet)?;
        }
        let (store, outlet, register) = (store.sc_id, outlet.sc_id, register.sc_id);
        Ok(tx.set_identity(&Identity {
            store,
            outlet,
            register,
            demo: false,
        })?)
    }

    pub(crate) fn fill_store(&self, mut store: Record) -> Result<Record> {
        if store.name().is_empty() {
            refuse!(InvalidParam, "The store needs a name.");
        }
        let currency = Currency::from_code(&self.currency)?;
        let locale = self.locale.as_deref().unwrap_or(DEFAULT_LOCALE);
        Locale::from_tag(locale)?;
        if jiff::tz::TimeZone::get(&self.timezone).is_err() {
            let zone = excerpt(&self.timezone);
            refuse!(
                InvalidParam,
                "“%{zone}” is not a time zone. Use a name such as America/Chicago."
            );
        }
        if let Some(Rounding { unit, rule }) = &self.cash_rounding {
            if !(Decimal::ZERO..=Decimal::ONE_THOUSAND).contains(unit)
                || currency.round(*unit) != *unit
            {
                refuse!(
                    InvalidParam,
                    "Cash cannot be rounded to %{count} in %{currency}.",
                    count = unit,
                    currency = currency.code()
                );
            }
            let rule = rule.as_deref().unwrap_or("nearest_up");
            rule.parse::<RoundingRule>()?;
            store.assign(StoreRecord::CASH_ROUNDING_UNIT, *unit);
            store.assign(StoreRecord::CASH_ROUNDING_RULE, rule);
        }
        Ok(store
            .having(StoreRecord::CURRENCY, currency.code())
            .having(StoreRecord::LOCALE, locale)
            .having(StoreRecord::DEFAULT_TIMEZONE, &self.timezone)
            .having(
                StoreRecord::TAX_INCLUSIVE,
                self.tax.as_ref().is_some_and(|tax| tax.inclusive),
            ))
    }

    fn check_staff(&self) -> Result<()> {
        if !self
            .staff
            .iter()
            .any(|member| member.role == Position::Manager)
        {
            refuse!(InvalidParam, "The store needs at least one manager.");
        }
        let mut names = std::collections::HashSet::new();
        match self
            .staff
            .iter()
            .find(|member| !names.insert(member.name.trim().to_lowercase()))
        {
            Some(member) => refuse!(
                InvalidParam,
                "Two people are called %{name}. Tell them apart.",
                name = member.name
            ),
            None => Ok(()),
        }
    }
}

impl Tax {
    fn create(&self, tx: &Tx, ids: &dyn Ids, store: &Record) -> Result<()> {
        if !(Decimal::ZERO..=MAX_TAX_PERCENT).contains(&self.rate) {
            refuse!(
                InvalidParam,
                "The tax rate is a percentage from 0 to %{most}.",
                most = MAX_TAX_PERCENT
            );
        }
        let round = self.round.as_deref().unwrap_or("line");
        if !["line", "order"].contains(&round) {
            refuse!(
                InvalidParam,
                "Tax is rounded by line or order, not “%{text}”.",
                text = excerpt(round)
            );
        }
        let rate = Record::new(object::TAX, ids.next())
            .having(Common::NAME, self.name.as_deref().unwrap_or("Tax"))
            .having(TaxRecord::RATE_PERCENTAGE, self.rate)
            .having(TaxRecord::DEFAULT, true);
        let rounding = Record::new(object::STORE_VARIABLE, ids.next())
            .having(StoreVariable::STORE_ID, store)
            .having(StoreVariable::KEY, TAX_ROUNDING_VARIABLE)
            .having(StoreVariable::VALUE, round);
        tx.put(&rate)?;
        tx.put(&rounding)?;
        Ok(())
    }
}

impl Position {
    /// A new, unsaved user type. Each person has their own, since a discount limit lives there.
    pub fn role(self, ids: &dyn Ids, limit: Option<Decimal>) -> Result<Record> {
        let (title, limit) = match self {
            Self::Manager => ("Manager", limit.unwrap_or(Decimal::ONE_HUNDRED)),
            Self::Cashier => ("Cashier", limit.unwrap_or_default()),
        };
        if !is_percentage(limit) {
            refuse!(
                InvalidParam,
                "A discount limit is a percentage from 0 to 100."
            );
        }
        Ok(Record::new(object::OUTLET_USER_TYPE, ids.next())
            .having(Common::NAME, title)
            .having(OutletUserType::MAXIMUM_DISCOUNT_PERCENTAGE, limit))
    }
}

impl Member {
    pub fn create(&self, tx: &Tx, ids: &dyn Ids, outlet: &Record) -> Result<Record> {
        let name = self.name.trim();
        if name.is_empty() {
            refuse!(InvalidParam, "Everyone on the staff needs a name.");
        }
        let named = |cause: Refusal| refusal!(InvalidParam, "%{name}: %{cause}");
        let role = (self.role.role(ids, self.max_discount_percent)).map_err(named)?;
        let pin = PinHash::new(&self.pin).map_err(|cause| named(cause.into()))?;
        let new = |object| Record::new(object, ids.next());
        let user = new(object::USER)
            .having(Common::NAME, name)
            .having(Common::IS_ACTIVE, true);
        let post = (new(object::OUTLET_USER))
            .having(OutletUser::OUTLET_ID, outlet)
            .having(OutletUser::USER_ID, &user)
            .having(OutletUser::OUTLET_USER_TYPE_ID, &role)
            .having(Common::ACTIVE, true);
        for record in [&user, &role, &post] {
            tx.put(record)?;
        }
        tx.set_pin(&user.sc_id, Some(&pin))?;
        Ok(user)
    }
}
