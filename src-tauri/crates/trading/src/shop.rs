//! The store, outlet and register that this till is, and their settings.

use std::cell::RefCell;
use std::collections::BTreeMap;

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use tillwright_pricing::{
    CashRounding, Currency, Locale, MAX_AMOUNT, RoundingRule, TaxRounding, excerpt,
};
use tillwright_refusal::{Code, Refusal, Result, refusal, refuse};
use tillwright_store::fields::{StoreRecord, StoreVariable};
use tillwright_store::{Db, Gaps, Record, Select, object};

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
    /// The keys of those with no value, which the org may be hiding.
    blank_variables: Vec<String>,
    /// With these, the till's records are an org's, and nothing about money may be assumed.
    pub(crate) gaps: Option<Gaps>,
    /// Whether each zone that has been asked about holds the outlet.
    pub(crate) outlet_zones: RefCell<BTreeMap<String, Result<bool>>>,
}

/// The doubt that a value from an org raises.
pub(crate) fn unknown(field: &str, value: &str) -> Refusal {
    let value = excerpt(value);
    refusal!(
        NotConfigured,
        "%{field} is “%{value}”, which this till does not know."
    )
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

        let (mut variables, mut blank_variables) = (BTreeMap::new(), Vec::new());
        for variable in db.all(&Select::from(object::STORE_VARIABLE))? {
            let is_ours = variable
                .get(StoreVariable::STORE_ID)
                .is_none_or(|id| store.has_id(id));
            let value = variable.fields.get(StoreVariable::VALUE.name());
            let Some(key) = variable.get(StoreVariable::KEY).filter(|_| is_ours) else {
                continue;
            };
            if let Some(value) = value {
                let value = value
                    .as_str()
                    .map_or_else(|| value.to_string(), |text| text.trim().into());
                variables.insert(key.to_owned(), value);
            } else {
                blank_variables.push(key.to_owned());
            }
        }

        // A setting that an org got wrong must not keep the till from opening, only from selling.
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
            blank_variables,
            gaps: Gaps::read(db)?,
            outlet_zones: RefCell::default(),
        })
    }

    /// Fails, with the cause, if the org does not give this object or one of these fields.
    pub(crate) fn need(&self, object: &str, fields: &[&str]) -> Result<()> {
        let cause = self.gaps.as_ref().and_then(|gaps| {
            let mut in_fields = fields
                .iter()
                .filter_map(|field| gaps.in_field(object, field));
            gaps.in_object(object).or(in_fields.next())
        });
        cause.map_or(Ok(()), |cause| {
            Err(Code::NotConfigured.refusal(cause.to_owned()))
        })
    }

    /// Fails if the currency is only the one that the till falls back on.
    pub(crate) fn need_currency(&self) -> Result<()> {
        self.need(object::STORE, &[StoreRecord::CURRENCY])?;
        let code = self.store.value(StoreRecord::CURRENCY);
        match self.gaps.is_some() && Currency::from_code(code).is_err() {
            true => Err(unknown(StoreRecord::CURRENCY, code)),
            false => Ok(()),
        }
    }

    pub(crate) fn need_time_zone(&self) -> Result<()> {
        self.need(object::STORE, &[StoreRecord::DEFAULT_TIMEZONE])?;
        if self.gaps.is_some()
            && TimeZone::get(self.store.value(StoreRecord::DEFAULT_TIMEZONE)).is_err()
        {
            refuse!(
                NotConfigured,
                "The store has no time zone that this till knows."
            );
        }
        Ok(())
    }

    /// Fails if a new voucher could not reach the org, or its expiry cannot be told.
    pub(crate) fn need_voucher_terms(&self) -> Result<()> {
        self.need(object::VOUCHER, &[])?;
        let expiry: [&str; 2] = [
            StoreRecord::VOUCHER_EXPIRY_LENGTH,
            StoreRecord::VOUCHER_EXPIRY_UNIT,
        ];
        self.need(object::STORE, &expiry)?;
        match self.gaps {
            Some(_) => self.voucher_life().map(drop),
            None => Ok(()),
        }
    }

    /// `None` where vouchers never expire.
    pub(crate) fn voucher_life(&self) -> Result<Option<Span>> {
        let length = self
            .store
            .value(StoreRecord::VOUCHER_EXPIRY_LENGTH)
            .to_i64();
        let Some(length) = length.filter(|length| *length > 0) else {
            return Ok(None);
        };
        let unit = self.store.value(StoreRecord::VOUCHER_EXPIRY_UNIT);
        let span = match unit.to_lowercase().trim_end_matches('s') {
            "day" => Span::new().try_days(length),
            "week" => Span::new().try_weeks(length),
            "month" => Span::new().try_months(length),
            "year" => Span::new().try_years(length),
            _ => return Err(unknown(StoreRecord::VOUCHER_EXPIRY_UNIT, unit)),
        };
        Ok(span.ok())
    }

    /// Fails if the store has this variable and the org does not give its value.
    pub(crate) fn need_variable(&self, key: &str) -> Result<()> {
        match self.blank_variables.iter().any(|blank| blank == key) {
            true => self.need(object::STORE_VARIABLE, &[StoreVariable::VALUE]),
            false => Ok(()),
        }
    }

    pub(crate) fn need_tax_rounding(&self) -> Result<()> {
        self.need_variable(TAX_ROUNDING_VARIABLE)?;
        match self.variable(TAX_ROUNDING_VARIABLE) {
            None | Some("line" | "order") => Ok(()),
            Some(other) => Err(unknown(TAX_ROUNDING_VARIABLE, other)),
        }
    }

    pub(crate) fn need_cash_rounding(&self) -> Result<()> {
        self.need(object::STORE, &[StoreRecord::CASH_ROUNDING_UNIT])?;
        let unit = self.store.value(StoreRecord::CASH_ROUNDING_UNIT);
        if self.gaps.is_none() || unit.is_zero() {
            return Ok(());
        }
        self.need(object::STORE, &[StoreRecord::CASH_ROUNDING_RULE])?;
        let rule = self.store.value(StoreRecord::CASH_ROUNDING_RULE);
        let is_known = rule.is_empty() || rule.parse::<RoundingRule>().is_ok();
        if !is_known || !(Decimal::ZERO..=MAX_AMOUNT).contains(&unit) {
            refuse!(
                NotConfigured,
                "This till does not know cash rounding to %{amount} by the rule “%{name}”.",
                amount = unit,
                name = excerpt(rule)
            );
        }
        Ok(())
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

    /// `None` too where an org's rule cannot be told, so that refunds go out unrounded.
    pub fn cash_rounding(&self) -> Option<CashRounding> {
        self.need_cash_rounding().ok()?;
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
