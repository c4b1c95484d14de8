//! Vouchers. A balance is never stored: it is the opening balance less the voucher's payments,
//! so two tills that spend one voucher apart both keep their records.

use jiff::{Span, Timestamp};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Db, Record, Select, object};

use crate::clerk::Clerk;
use crate::ids::random_code;
use crate::orders;

const CODE_LENGTH: usize = 12;
const OFFLINE_LIMIT_VARIABLE: &str = "pos.payment_options.voucher.offline_limit";
const MAX_NAMED_ALIKE: usize = 500;
pub const CODE_FIELD: &str = "s_c__code__c";
pub const STATUS_FIELD: &str = "s_c__status__c";
const ACTIVE: &str = "active";
pub const CANCELLED: &str = "cancelled";
pub const EXPIRED: &str = "expired";

pub fn with_code(db: &Db, code: &str) -> Result<Option<Record>> {
    Ok(db.first(&Select::from(object::VOUCHER).equal(CODE_FIELD, code))?)
}

pub fn require(db: &Db, code: &str) -> Result<Record> {
    match with_code(db, code)? {
        Some(voucher) => Ok(voucher),
        None => refuse!(
            NotFound,
            "This till knows no voucher “%{code}”. Check the code.",
            code = excerpt(code)
        ),
    }
}

/// `active`, or why it cannot be spent.
pub fn status(voucher: &Record, now: Timestamp) -> String {
    let status = voucher.text(STATUS_FIELD).unwrap_or(ACTIVE).to_lowercase();
    let has_run_out = voucher
        .timestamp("s_c__expires_at__c")
        .is_some_and(|end| end <= now);
    if status == ACTIVE && has_run_out {
        EXPIRED.into()
    } else {
        status
    }
}

pub fn require_active(clerk: &Clerk, code: &str) -> Result<Record> {
    let voucher = require(clerk.tx, code)?;
    match status(&voucher, clerk.now).as_str() {
        ACTIVE => Ok(voucher),
        status => refuse!(
            TenderRefused,
            "Voucher %{code} is %{label}, so it cannot be used.",
            code,
            label = status
        ),
    }
}

/// What the voucher has paid, on any till.
pub fn payments(db: &Db, voucher: &Record) -> tillwright_store::Result<Vec<Record>> {
    let mut payments = Vec::new();
    for link in db.children(voucher, object::VOUCHER_PAYMENT, "s_c__voucher_id__c")? {
        payments.extend(db.parent(&link, "s_c__payment_id__c", object::PAYMENT)?);
    }
    Ok(payments)
}

pub fn spent(db: &Db, voucher: &Record) -> Result<Decimal> {
    Ok(orders::all_received(&payments(db, voucher)?))
}

/// How much more the store lets this voucher pay while other tills cannot be heard from.
/// `None` where nothing limits it. A limit that cannot be read allows nothing.
pub fn offline_allowance(
    clerk: &Clerk,
    voucher: &Record,
    is_offline: impl FnOnce() -> Result<bool>,
) -> Result<Option<Decimal>> {
    let Some(limit) = clerk.shop.variable(OFFLINE_LIMIT_VARIABLE) else {
        return Ok(None);
    };
    if !is_offline()? {
        return Ok(None);
    }
    let mut unsent = payments(clerk.tx, voucher)?;
    unsent.retain(|payment| payment.sfid.is_none());
    let limit = clerk.shop.read_number(limit).unwrap_or_default();
    Ok(Some(limit.saturating_sub(orders::all_received(&unsent))))
}

/// Negative where tills that were apart have spent more than it held.
pub fn balance(db: &Db, voucher: &Record) -> Result<Decimal> {
    Ok(voucher
        .amount("s_c__opening_balance__c")
        .saturating_sub(spent(db, voucher)?))
}

pub fn refuse_if_issued(db: &Db, code: &str) -> Result<()> {
    if with_code(db, code)?.is_some() {
        refuse!(
            InvalidParam,
            "Voucher %{code} has been issued already. Use another card.",
            code
        );
    }
    Ok(())
}

/// A new voucher, not yet saved, under a printed card's code or a random one.
pub fn issue(clerk: &Clerk, value: Decimal, card_code: Option<&str>) -> Result<Record> {
    let code = card_code.map_or_else(|| random_code(clerk.ids, CODE_LENGTH), str::to_owned);
    refuse_if_issued(clerk.tx, &code)?;
    Ok((clerk.new_record(object::VOUCHER))
        .with(CODE_FIELD, code)
        .with("s_c__opening_balance__c", value)
        .with("s_c__store_id__c", &clerk.shop.store)
        .with("s_c__usage__c", "store")
        .with(STATUS_FIELD, ACTIVE)
        .with("s_c__activated_at__c", clerk.now)
        .with("s_c__expires_at__c", expiry(clerk)))
}

/// The products that sell vouchers. A store with no org is given one when it first needs it,
/// called `name`.
pub fn products(clerk: &Clerk, name: &str) -> Result<Vec<Record>> {
    let mut products = Vec::new();
    // Found by name, as the flag has no index and the catalogue may be huge.
    for word in ["voucher", "gift"] {
        let named = Select::from(object::PRODUCT).search(word);
        for product in clerk.tx.page(&named, 0, MAX_NAMED_ALIKE)? {
            if product.flag("s_c__is_voucher__c") && !products.contains(&product) {
                products.push(product);
            }
        }
    }
    if products.is_empty() {
        products.extend(clerk.tx.get(object::PRODUCT, &own_product_id(clerk))?);
    }
    if products.is_empty() {
        products.push(create_product(clerk, name)?);
    }
    Ok(products)
}

fn own_product_id(clerk: &Clerk) -> String {
    format!("{}-voucher", clerk.shop.store.sc_id)
}

fn create_product(clerk: &Clerk, name: &str) -> Result<Record> {
    if clerk.shop.store.sfid.is_some() {
        refuse!(
            NotConfigured,
            "No product named as a voucher or gift card is on sale. Search for yours by name."
        );
    }
    let product = Record::new(object::PRODUCT, own_product_id(clerk))
        .with("name", name)
        .with("isactive", true)
        .with("s_c__is_voucher__c", true)
        .with("s_c__exclude_from_price_reductions__c", true);
    let entry = (clerk.new_record(object::PRICE_ENTRY))
        .with("product2id", &product)
        .with(
            "pricebook2id",
            clerk.shop.store.text("s_c__pricebook_id__c"),
        )
        .with("unitprice", Decimal::ONE)
        .with("isactive", true)
        .with("s_c__tax_method__c", "exempt")
        .with("s_c__enable_variable_pricing__c", true);
    clerk.tx.put(&product)?;
    clerk.tx.put(&entry)?;
    Ok(product)
}

fn expiry(clerk: &Clerk) -> Option<Timestamp> {
    let store = &clerk.shop.store;
    let length = store
        .decimal("s_c__voucher_expiry_length__c")?
        .to_i64()
        .filter(|length| *length > 0)?;
    let span = match store
        .text("s_c__voucher_expiry_unit__c")?
        .to_lowercase()
        .trim_end_matches('s')
    {
        "day" => Span::new().try_days(length),
        "week" => Span::new().try_weeks(length),
        "month" => Span::new().try_months(length),
        "year" => Span::new().try_years(length),
        _ => return None,
    };
    Some(
        clerk
            .now
            .to_zoned_datetime(clerk.shop.zone.clone())
            .checked_add(span.ok()?)
            .ok()?
            .timestamp(),
    )
}

/// The vouchers sold on an order line that have been neither spent nor cancelled.
pub fn untouched(db: &Db, order_item: &Record) -> Result<Vec<Record>> {
    let mut untouched = Vec::new();
    for voucher in db.children(order_item, object::VOUCHER, "s_c__order_item_id__c")? {
        if voucher.text(STATUS_FIELD) != Some(CANCELLED) && spent(db, &voucher)?.is_zero() {
            untouched.push(voucher);
        }
    }
    Ok(untouched)
}

pub fn expire(clerk: &mut Clerk, code: &str) -> Result<()> {
    let voucher = require_active(clerk, code)?;
    let balance = balance(clerk.tx, &voucher)?;
    clerk.journal(
        "voucher_expired",
        json!({"voucher": voucher.sc_id, "balance": balance}),
        &[],
    )?;
    clerk.save(
        &voucher
            .with(STATUS_FIELD, EXPIRED)
            .with("s_c__expires_at__c", clerk.now),
    )
}
