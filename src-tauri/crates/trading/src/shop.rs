//! The store, outlet and register that this till is, and their settings.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use tillwright_pricing::{CashRounding, Currency, Locale, RoundingRule, TaxRounding};
use tillwright_refusal::Result;
use tillwright_store::fields::{StoreRecord, StoreVariable};
use tillwright_store::{Db, Record, Select, object};

pub const DEFAULT_LOCALE: &str = "en-US";
pub(crate) const TAX_ROUNDING_VARIABLE: &str = "pos.settings.tax.round";
pub(crate) const IDLE_LOCK_VARIABLE: &str = "pos.settings.lock.inactivity_timeout_minutes";

pub const LOGO_VARIABLE: &str = "pos.receipt.logo_url";
pub const FOOTER_VARIABLE: &str = "pos.receipt.footer";

/// Whether any record holds amounts that another currency would misstate.
pub fn has_traded(db: &Db) -> Result<bool> {
    for object in [object::ORDER, object::CART_ITEM, object::SHIFT_TOTAL] {
        if db.first(&Select::from(object))?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Read afresh for each request, so that a sync's changes apply from the next one.
pub struct Shop {
    pub is_set_up: bool,
    pub store: Record,
    pub outlet: Record,
    pub register: Record,
    pub currency: Currency,
    pub locale: Locale,
    pub zone: TimeZone,
    variables: BTreeMap<String, String>,
}

impl Shop {
    pub fn load(db: &Db) -> Result<Self> {
        let identity = db.identity()?;
        let record = |object, id: Option<&String>| -> Result<Record> {
            let id = id.map_or("", String::as_str);
            Ok(db
                .get(object, id)?
                .unwrap_or_else(|| Record::new(object, id)))
        };
        let store = record(object::STORE, identity.as_ref().map(|own| &own.store))?;
        let outlet = record(object::OUTLET, identity.as_ref().map(|own| &own.outlet))?;
        let register = record(object::REGISTER, identity.as_ref().map(|own| &own.register))?;

        let mut variables = BTreeMap::new();
        for variable in db.all(&Select::from(object::STORE_VARIABLE))? {
            let is_ours = variable
                .get(StoreVariable::STORE_ID)
                .is_none_or(|id| store.has_id(id));
            let value = variable.fields.get(StoreVariable::VALUE.name());
            if let (true, Some(key), Some(value)) =
                (is_ours, variable.get(StoreVariable::KEY), value)
            {
                let value = value
                    .as_str()
                    .map_or_else(|| value.to_string(), |text| text.trim().into());
                variables.insert(key.to_owned(), value);
            }
        }

        // A setting that an org got wrong must not keep the till from opening.
        let setting = |field| store.value(field);
        Ok(Self {
            is_set_up: identity.is_some(),
            currency: Currency::from_code(setting(StoreRecord::CURRENCY))
                .or_else(|_| Currency::from_code("USD"))?,
            locale: Locale::from_tag(setting(StoreRecord::LOCALE)).unwrap_or_default(),
            zone: TimeZone::get(setting(StoreRecord::DEFAULT_TIMEZONE))
                .unwrap_or_else(|_| TimeZone::system()),
            store,
            outlet,
            register,
            variables,
        })
    }

    pub fn variable(&self, key: &str) -> Option<&str> {
        self.variables
            .get(key)
            .map(String::as_str)
            .filter(|value| !value.is_empty())
    }

    pub(crate) fn switch(&self, key: &str) -> Option<bool> {
        self.variable(key)
            .map(|value| value.eq_ignore_ascii_case("true"))
    }

    /// How long the window may go untouched before it locks; `None` for ever.
    pub fn idle_lock_ms(&self) -> Option<u32> {
        let minutes: Decimal = self.variable(IDLE_LOCK_VARIABLE)?.parse().ok()?;
        let ms = minutes.checked_mul(60_000.into())?.to_u32()?;
        // Any sooner, and a slip in an org's setting would leave no time to do anything.
        (ms > 0).then_some(ms.max(10_000))
    }

    pub fn variables(&self) -> &BTreeMap<String, String> {
        &self.variables
    }

    pub(crate) fn tax_rounding(&self) -> TaxRounding {
        match self.variable(TAX_ROUNDING_VARIABLE) {
            Some("order") => TaxRounding::Order,
            _ => TaxRounding::Line,
        }
    }

    pub fn cash_rounding(&self) -> Option<CashRounding> {
        let unit = self.store.get(StoreRecord::CASH_ROUNDING_UNIT)?;
        let rule = self
            .store
            .get(StoreRecord::CASH_ROUNDING_RULE)
            .and_then(|rule| rule.parse().ok());
        Some(CashRounding {
            unit,
            rule: rule.unwrap_or(RoundingRule::NearestUp),
        })
    }

    pub fn date_of(&self, time: Timestamp) -> Date {
        self.zone.to_datetime(time).date()
    }

    /// A quantity or percentage: plain digits with a point, or else typed as the locale does.
    pub fn read_number(&self, text: &str) -> Result<Decimal> {
        let is_plain = text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.');
        let number = match Decimal::from_str_exact(text) {
            Ok(number) if is_plain => number,
            _ => self.locale.parse_number(text)?,
        };
        Ok(number.normalize())
    }

    /// As [`Self::read_number`], with or without a minus.
    pub fn read_signed(&self, text: &str) -> Result<Decimal> {
        match text.strip_prefix('-') {
            Some(digits) => Ok(-self.read_number(digits)?),
            None => self.read_number(text),
        }
    }

    /// Money, typed as the locale does.
    pub fn read_amount(&self, text: &str) -> Result<Decimal> {
        Ok(self.locale.parse_amount(text, self.currency)?)
    }

    /// A date and time in ISO 8601. Without an offset, it is in the store's zone.
    pub fn read_time(&self, text: &str) -> Option<Timestamp> {
        let local = || self.zone.to_timestamp(text.parse().ok()?).ok();
        text.parse().ok().or_else(local)
    }

    /// An amount as people here read it.
    pub fn money(&self, amount: Decimal) -> String {
        self.locale.format_money(amount, self.currency)
    }
}
