//! The settings of the store, its outlet and this register.

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_pricing::{is_percentage, whole_number};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, Outlet, PriceBook, StoreRecord, StoreVariable};
use tillwright_store::{Fields, Record, Select, object};

use super::setup::{Rounding, StoreFile};
use super::variables;
use crate::shop::has_traded;
use crate::{Cart, Clerk, Edit, Shop, catalogue, tenders};

/// The settings as they were typed.
pub struct Form<'a> {
    pub name: Edit<&'a str>,
    pub register_name: Edit<&'a str>,
    pub address1: Edit<&'a str>,
    pub address2: Edit<&'a str>,
    pub city: Edit<&'a str>,
    pub state: Edit<&'a str>,
    pub zip_code: Edit<&'a str>,
    pub phone: Edit<&'a str>,
    pub tax_number: Edit<&'a str>,
    pub locale: Edit<&'a str>,
    pub currency: Edit<&'a str>,
    pub timezone: Edit<&'a str>,
    pub cash_rounding_rule: Edit<&'a str>,
    pub voucher_expiry_unit: Edit<&'a str>,
    pub minimum_deposit_percent: Edit<Decimal>,
    pub cash_rounding_unit: Edit<Decimal>,
    pub voucher_expiry_length: Edit<Decimal>,
    pub tax_inclusive: Option<bool>,
    pub variables: &'a Fields,
}

pub fn save(clerk: &Clerk, form: &Form) -> Result<()> {
    Cart::current(clerk.tx)?.refuse_if_part_paid("changing the store's settings")?;
    let shop = clerk.shop;
    let store = with_voucher_expiry(store(shop, form)?, form)?;
    let is_same_currency = store.get(StoreRecord::CURRENCY) == Some(shop.currency.code());
    if !is_same_currency && has_traded(clerk.tx)? {
        refuse!(
            InvalidParam,
            "The currency cannot change once there is a sale, a cart or a closed shift."
        );
    }
    let book = with_minimum_deposit(clerk, form)?;
    let (mut outlet, mut register) = (shop.outlet.clone(), shop.register.clone());
    form.address1.apply(&mut outlet, Outlet::ADDRESS1);
    form.address2.apply(&mut outlet, Outlet::ADDRESS2);
    form.city.apply(&mut outlet, Outlet::CITY);
    form.state.apply(&mut outlet, Outlet::STATE);
    form.zip_code.apply(&mut outlet, Outlet::ZIP_CODE);
    form.phone.apply(&mut outlet, Outlet::PHONE);
    form.tax_number.apply(&mut outlet, Outlet::TAX_NUMBER);

    // A shop that was set up at the till has one name for both.
    if outlet.name() == shop.store.name() {
        outlet.assign(Common::NAME, store.name());
    }
    if form.register_name.is_given() {
        register.assign(Common::NAME, form.register_name.require("register_name")?);
    }

    let mut changed = Vec::new();
    for record in [&store, &outlet, &register].into_iter().chain(&book) {
        let change = clerk.tx.put(record)?.into_iter();
        changed.extend(
            change
                .flat_map(|change| change.fields)
                .map(|(field, _)| field),
        );
    }
    for (key, value) in form.variables {
        if set_variable(clerk, key, value)? {
            changed.push(key.clone());
        }
    }
    if tenders::offered(&Shop::load(clerk.tx)?).next().is_none() {
        refuse!(InvalidParam, "Leave at least one way to pay switched on.");
    }

    clerk.journal("settings_saved", json!({"changed": changed}), &[])
}

/// The store's record, checked as a new store's is.
fn store(shop: &Shop, form: &Form) -> Result<Record> {
    let mut store = shop.store.clone();
    form.name.apply(&mut store, Common::NAME);
    form.cash_rounding_rule
        .apply(&mut store, StoreRecord::CASH_ROUNDING_RULE);
    form.cash_rounding_unit
        .apply(&mut store, StoreRecord::CASH_ROUNDING_UNIT);
    let kept = |typed: Edit<&str>, field| typed.value().or(store.get(field)).map(str::to_owned);
    let file = StoreFile {
        name: store.name().into(),
        currency: form.currency.value().unwrap_or(shop.currency.code()).into(),
        locale: kept(form.locale, StoreRecord::LOCALE),
        timezone: kept(form.timezone, StoreRecord::DEFAULT_TIMEZONE).unwrap_or("UTC".into()),
        tax: None,
        cash_rounding: store
            .get(StoreRecord::CASH_ROUNDING_UNIT)
            .map(|unit| Rounding {
                unit,
                rule: kept(form.cash_rounding_rule, StoreRecord::CASH_ROUNDING_RULE),
            }),
        staff: Vec::new(),
    };
    let inclusive = form
        .tax_inclusive
        .unwrap_or(store.value(StoreRecord::TAX_INCLUSIVE));
    Ok(file
        .fill_store(store)?
        .having(StoreRecord::TAX_INCLUSIVE, inclusive))
}

/// The store's price book, if its least deposit is to be set.
fn with_minimum_deposit(clerk: &Clerk, form: &Form) -> Result<Option<Record>> {
    if !form.minimum_deposit_percent.is_given() {
        return Ok(None);
    }
    let percent = form.minimum_deposit_percent.value();
    if percent.is_some_and(|percent| !is_percentage(percent)) {
        refuse!(InvalidParam, "A deposit is a percentage from 0 to 100.");
    }
    let book = catalogue::own_book(clerk.tx, clerk.shop)?;
    Ok(Some(
        book.having(PriceBook::MINIMUM_DEPOSIT_PERCENT, percent),
    ))
}

fn with_voucher_expiry(mut store: Record, form: &Form) -> Result<Record> {
    let length = form.voucher_expiry_length.value();
    let is_count = |count: u16| (1..=1000).contains(&count);
    if length.is_some_and(|length| !whole_number(length).is_some_and(is_count)) {
        refuse!(
            InvalidParam,
            "A voucher's life is a whole number from 1 to 1000."
        );
    }
    form.voucher_expiry_length
        .apply(&mut store, StoreRecord::VOUCHER_EXPIRY_LENGTH);
    match form.voucher_expiry_unit.value() {
        Some(unit @ ("day" | "week" | "month" | "year")) => {
            store.assign(StoreRecord::VOUCHER_EXPIRY_UNIT, unit)
        }
        Some(_) => refuse!(
            InvalidParam,
            "A voucher's life is in days, weeks, months or years."
        ),
        None => {}
    }
    Ok(store)
}

/// Returns whether the value changed.
fn set_variable(clerk: &Clerk, key: &str, value: &Value) -> Result<bool> {
    let value = variables::check(clerk.shop, key, value)?;
    if value.as_deref() == clerk.shop.variable(key) {
        return Ok(false);
    }
    for old in clerk
        .tx
        .all(&Select::from(object::STORE_VARIABLE).equal(StoreVariable::KEY, key))?
    {
        clerk.tx.delete(&old)?;
    }
    if let Some(value) = value {
        let variable = (clerk.new_record(object::STORE_VARIABLE))
            .having(StoreVariable::STORE_ID, &clerk.shop.store)
            .having(StoreVariable::KEY, key)
            .having(StoreVariable::VALUE, value)
            .having(StoreVariable::AVAILABLE_IN_LIQUID, true);
        clerk.tx.put(&variable)?;
    }
    Ok(true)
}
