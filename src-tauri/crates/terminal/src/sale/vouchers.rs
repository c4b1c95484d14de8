//! Vouchers. A balance is never stored: it is the opening balance less the voucher's payments,
//! so two tills that spend one voucher apart both keep their records.

use jiff::{Span, Timestamp};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use tillwright_store::{Db, Record, Select, object};

use crate::dispatch::Ctx;
use crate::error::{excerpt, refuse};
use crate::{Result, sale};

const CODE_LENGTH: usize = 12;
const OFFLINE_LIMIT_VARIABLE: &str = "pos.payment_options.voucher.offline_limit";
const MAX_NAMED_ALIKE: usize = 500;
pub(crate) const CODE_FIELD: &str = "s_c__code__c";
pub(crate) const STATUS_FIELD: &str = "s_c__status__c";
const ACTIVE: &str = "active";
pub(crate) const CANCELLED: &str = "cancelled";
pub(crate) const EXPIRED: &str = "expired";

pub(crate) fn with_code(db: &Db, code: &str) -> Result<Option<Record>> {
    Ok(db.first(&Select::from(object::VOUCHER).equal(CODE_FIELD, code))?)
}

pub(crate) fn require(db: &Db, code: &str) -> Result<Record> {
    match with_code(db, code)? {
        Some(voucher) => Ok(voucher),
        None => refuse!(
            NotFound,
            "This till knows no voucher “{}”. Check the code.",
            excerpt(code)
        ),
    }
}

/// `active`, or why it cannot be spent.
pub(crate) fn status(voucher: &Record, now: Timestamp) -> String {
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

pub(crate) fn require_active(ctx: &Ctx, code: &str) -> Result<Record> {
    let voucher = require(ctx.tx, code)?;
    match status(&voucher, ctx.now).as_str() {
        ACTIVE => Ok(voucher),
        status => refuse!(
            TenderRefused,
            "Voucher {code} is {status}, so it cannot be used."
        ),
    }
}

/// What the voucher has paid, on any till.
pub(crate) fn payments(db: &Db, voucher: &Record) -> tillwright_store::Result<Vec<Record>> {
    let mut payments = Vec::new();
    for link in db.children(voucher, object::VOUCHER_PAYMENT, "s_c__voucher_id__c")? {
        payments.extend(db.parent(&link, "s_c__payment_id__c", object::PAYMENT)?);
    }
    Ok(payments)
}

pub(crate) fn spent(db: &Db, voucher: &Record) -> Result<Decimal> {
    Ok(sale::all_received(&payments(db, voucher)?))
}

/// How much more the store lets this voucher pay while other tills cannot be heard from.
/// `None` where nothing limits it. A limit that cannot be read allows nothing.
pub(crate) fn offline_allowance(ctx: &Ctx, voucher: &Record) -> Result<Option<Decimal>> {
    let Some(limit) = ctx.shop.variable(OFFLINE_LIMIT_VARIABLE) else {
        return Ok(None);
    };
    if !crate::org::is_offline(ctx.tx, ctx.now)? {
        return Ok(None);
    }
    let mut unsent = payments(ctx.tx, voucher)?;
    unsent.retain(|payment| payment.sfid.is_none());
    let limit = ctx.shop.read_number(limit).unwrap_or_default();
    Ok(Some(limit.saturating_sub(sale::all_received(&unsent))))
}

/// Negative where tills that were apart have spent more than it held.
pub(crate) fn balance(db: &Db, voucher: &Record) -> Result<Decimal> {
    Ok(voucher
        .amount("s_c__opening_balance__c")
        .saturating_sub(spent(db, voucher)?))
}

pub(crate) fn refuse_if_issued(db: &Db, code: &str) -> Result<()> {
    if with_code(db, code)?.is_some() {
        refuse!(
            InvalidParam,
            "Voucher {code} has been issued already. Use another card."
        );
    }
    Ok(())
}

/// A new voucher, not yet saved, under a printed card's code or a random one.
pub(crate) fn issue(ctx: &Ctx, value: Decimal, card_code: Option<&str>) -> Result<Record> {
    let code = card_code.map_or_else(|| ctx.services.random_code(CODE_LENGTH), str::to_owned);
    refuse_if_issued(ctx.tx, &code)?;
    Ok((ctx.new_record(object::VOUCHER))
        .with(CODE_FIELD, code)
        .with("s_c__opening_balance__c", value)
        .with("s_c__store_id__c", &ctx.shop.store)
        .with("s_c__usage__c", "store")
        .with(STATUS_FIELD, ACTIVE)
        .with("s_c__activated_at__c", ctx.now)
        .with("s_c__expires_at__c", expiry(ctx)))
}

/// The products that sell vouchers. A store with no org is given one when it first needs it.
pub(crate) fn products(ctx: &Ctx) -> Result<Vec<Record>> {
    let mut products = Vec::new();
    // Found by name, as the flag has no index and the catalogue may be huge.
    for word in ["voucher", "gift"] {
        let named = Select::from(object::PRODUCT).search(word);
        for product in ctx.tx.page(&named, 0, MAX_NAMED_ALIKE)? {
            if product.flag("s_c__is_voucher__c") && !products.contains(&product) {
                products.push(product);
            }
        }
    }
    if products.is_empty() {
        products.extend(ctx.tx.get(object::PRODUCT, &own_product_id(ctx))?);
    }
    if products.is_empty() {
        products.push(create_product(ctx)?);
    }
    Ok(products)
}

fn own_product_id(ctx: &Ctx) -> String {
    format!("{}-voucher", ctx.shop.store.sc_id)
}

fn create_product(ctx: &Ctx) -> Result<Record> {
    if ctx.shop.store.sfid.is_some() {
        refuse!(
            NotConfigured,
            "No product named as a voucher or gift card is on sale. Search for yours by name."
        );
    }
    let product = Record::new(object::PRODUCT, own_product_id(ctx))
        .with("name", ctx.scene().language().name("Gift voucher"))
        .with("isactive", true)
        .with("s_c__is_voucher__c", true)
        .with("s_c__exclude_from_price_reductions__c", true);
    let entry = (ctx.new_record(object::PRICE_ENTRY))
        .with("product2id", &product)
        .with("pricebook2id", ctx.shop.store.text("s_c__pricebook_id__c"))
        .with("unitprice", Decimal::ONE)
        .with("isactive", true)
        .with("s_c__tax_method__c", "exempt")
        .with("s_c__enable_variable_pricing__c", true);
    ctx.tx.put(&product)?;
    ctx.tx.put(&entry)?;
    Ok(product)
}

fn expiry(ctx: &Ctx) -> Option<Timestamp> {
    let store = &ctx.shop.store;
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
        ctx.now
            .to_zoned_datetime(ctx.shop.zone.clone())
            .checked_add(span.ok()?)
            .ok()?
            .timestamp(),
    )
}

/// The vouchers sold on an order line that have been neither spent nor cancelled.
pub(crate) fn untouched(db: &Db, order_item: &Record) -> Result<Vec<Record>> {
    let mut untouched = Vec::new();
    for voucher in db.children(order_item, object::VOUCHER, "s_c__order_item_id__c")? {
        if voucher.text(STATUS_FIELD) != Some(CANCELLED) && spent(db, &voucher)?.is_zero() {
            untouched.push(voucher);
        }
    }
    Ok(untouched)
}
