//! Editing the store's settings on a till that has no org.

use serde_json::{Value, json};
use tillwright_pricing::{is_percentage, whole_number};
use tillwright_store::{Record, Select, object};

use super::refuse_if_org_is_in_charge;
use crate::cart::Cart;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::refuse;
use crate::sale::tenders;
use crate::shop::setup::{Rounding, StoreFile};
use crate::shop::{Shop, has_traded, variables};
use crate::{Result, catalogue};

const ADDRESS: [(&str, &str); 7] = [
    ("address1", "s_c__address1__c"),
    ("address2", "s_c__address2__c"),
    ("city", "s_c__city__c"),
    ("state", "s_c__state__c"),
    ("zip_code", "s_c__zip_code__c"),
    ("phone", "s_c__phone__c"),
    ("tax_number", "s_c__tax_number__c"),
];

pub(crate) const ACTIONS: &[Action] =
    &[
        Action::new("store:save", "Change the store's settings", save)
            .access(Access::Manager)
            .params(&[
                Param::optional("name", Kind::Text, "The store's name"),
                Param::optional("register_name", Kind::Text, "This register's name"),
                Param::optional("address1", Kind::Text, "The address on receipts"),
                Param::optional("address2", Kind::Text, "Its second line"),
                Param::optional("city", Kind::Text, "Its city"),
                Param::optional("state", Kind::Text, "Its state or region"),
                Param::optional("zip_code", Kind::Text, "Its postal code"),
                Param::optional("phone", Kind::Text, "The phone number on receipts"),
                Param::optional("tax_number", Kind::Text, "The tax number on receipts"),
                Param::optional(
                    "locale",
                    Kind::Text,
                    "The language, and how numbers and dates are written, such as `es-MX`",
                ),
                Param::optional(
                    "currency",
                    Kind::Text,
                    "Such as `EUR`; only before the first sale",
                ),
                Param::optional(
                    "minimum_deposit_percent",
                    Kind::Number,
                    "The least that a lay-by pays at once; empty for none",
                ),
                Param::optional("timezone", Kind::Text, "Such as `America/Chicago`"),
                Param::optional("tax_inclusive", Kind::Flag, "Whether prices include tax"),
                Param::optional(
                    "cash_rounding_unit",
                    Kind::Number,
                    "The smallest coin; empty for no rounding",
                ),
                Param::optional(
                    "cash_rounding_rule",
                    Kind::Text,
                    "`up`, `down`, `nearest_up` or `nearest_down`",
                ),
                Param::optional(
                    "voucher_expiry_length",
                    Kind::Number,
                    "How long a voucher lasts; empty for ever",
                ),
                Param::optional(
                    "voucher_expiry_unit",
                    Kind::Text,
                    "`day`, `week`, `month` or `year`",
                ),
            ])
            .extra_params(
                "Store variables by key, such as `pos.settings.tax.round`. An empty one is unset",
            ),
    ];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "the store's settings")?;
    Cart::current(ctx.tx)?.refuse_if_part_paid("changing the store's settings")?;
    let shop = ctx.shop;
    let store = with_voucher_expiry(store(shop, args)?, args)?;
    let is_same_currency = store.text("s_c__currency__c") == Some(shop.currency.code());
    if !is_same_currency && has_traded(ctx.tx)? {
        refuse!(
            InvalidParam,
            "The currency cannot change once there is a sale, a cart or a closed shift."
        );
    }
    let book = with_minimum_deposit(ctx, args)?;
    let (mut outlet, mut register) = (shop.outlet.clone(), shop.register.clone());
    args.copy_texts(&mut outlet, &ADDRESS);
    // A shop that was set up at the till has one name for both.
    if outlet.name() == shop.store.name() {
        outlet.set("name", store.name());
    }
    if args.has("register_name") {
        register.set("name", args.require::<&str>("register_name")?);
    }

    let mut changed = Vec::new();
    for record in [&store, &outlet, &register].into_iter().chain(&book) {
        let change = ctx.tx.put(record)?.into_iter();
        changed.extend(
            change
                .flat_map(|change| change.fields)
                .map(|(field, _)| field),
        );
    }
    for (key, value) in &args.extra {
        if set_variable(ctx, key, value)? {
            changed.push(key.clone());
        }
    }
    if tenders::offered(&Shop::load(ctx.tx)?).next().is_none() {
        refuse!(InvalidParam, "Leave at least one way to pay switched on.");
    }
    ctx.session.notice = Some("Settings saved.".into());
    ctx.journal("settings_saved", json!({"changed": changed}), &[])
}

/// The store's record, checked as a new store's is.
fn store(shop: &Shop, args: &Args) -> Result<Record> {
    let mut store = shop.store.clone();
    args.copy_texts(
        &mut store,
        &[
            ("name", "name"),
            ("cash_rounding_rule", "s_c__cash_rounding_rule__c"),
        ],
    );
    if args.has("cash_rounding_unit") {
        store.set(
            "s_c__cash_rounding_unit__c",
            args.number("cash_rounding_unit"),
        );
    }
    let kept = |param, field| args.text(param).or(store.text(field)).map(str::to_owned);
    let file = StoreFile {
        name: store.name().into(),
        currency: args.text("currency").unwrap_or(shop.currency.code()).into(),
        locale: kept("locale", "s_c__locale__c"),
        timezone: kept("timezone", "s_c__default_timezone__c").unwrap_or("UTC".into()),
        tax: None,
        cash_rounding: store
            .decimal("s_c__cash_rounding_unit__c")
            .map(|unit| Rounding {
                unit,
                rule: kept("cash_rounding_rule", "s_c__cash_rounding_rule__c"),
            }),
        staff: Vec::new(),
    };
    let inclusive = args
        .get("tax_inclusive")
        .unwrap_or(store.flag("s_c__tax_inclusive__c"));
    Ok(file
        .fill_store(store)?
        .with("s_c__tax_inclusive__c", inclusive))
}

/// The store's price book, if its least deposit is to be set.
fn with_minimum_deposit(ctx: &Ctx, args: &Args) -> Result<Option<Record>> {
    if !args.has("minimum_deposit_percent") {
        return Ok(None);
    }
    let percent = args.number("minimum_deposit_percent");
    if percent.is_some_and(|percent| !is_percentage(percent)) {
        refuse!(InvalidParam, "A deposit is a percentage from 0 to 100.");
    }
    let book = catalogue::own_book(ctx.tx, ctx.shop)?;
    Ok(Some(book.with(catalogue::DEPOSIT_PERCENT_FIELD, percent)))
}

fn with_voucher_expiry(mut store: Record, args: &Args) -> Result<Record> {
    let length = args.number("voucher_expiry_length");
    let is_count = |count: u16| (1..=1000).contains(&count);
    if length.is_some_and(|length| !whole_number(length).is_some_and(is_count)) {
        refuse!(
            InvalidParam,
            "A voucher's life is a whole number from 1 to 1000."
        );
    }
    if args.has("voucher_expiry_length") {
        store.set("s_c__voucher_expiry_length__c", length);
    }
    match args.text("voucher_expiry_unit") {
        Some(unit @ ("day" | "week" | "month" | "year")) => {
            store.set("s_c__voucher_expiry_unit__c", unit)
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
fn set_variable(ctx: &Ctx, key: &str, value: &Value) -> Result<bool> {
    let value = variables::check(ctx.shop, key, value)?;
    if value.as_deref() == ctx.shop.variable(key) {
        return Ok(false);
    }
    for old in ctx
        .tx
        .all(&Select::from(object::STORE_VARIABLE).equal("s_c__key__c", key))?
    {
        ctx.tx.delete(&old)?;
    }
    if let Some(value) = value {
        let variable = (ctx.new_record(object::STORE_VARIABLE))
            .with("s_c__store_id__c", &ctx.shop.store)
            .with("s_c__key__c", key)
            .with("s_c__value__c", value)
            .with("s_c__available_in_liquid__c", true);
        ctx.tx.put(&variable)?;
    }
    Ok(true)
}
