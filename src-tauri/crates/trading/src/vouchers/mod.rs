//! Vouchers. A balance is never stored: it is the opening balance less the voucher's payments,
//! so two tills that spend one voucher apart both keep their records.

mod spending;
mod state;
mod upkeep;

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::{excerpt, saturating_sum};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, Order, OrderItem, Payment, PriceEntry, Product, Voucher};
use tillwright_store::{Db, Record, Select, object};

pub use self::spending::balance;
pub(crate) use self::spending::{
    copy_to_link, offline_allowance, require_records, spendings, total,
};
use self::state::{ACTIVE, is_usable_here, stored_status};
pub use self::state::{CANCELLED, PENDING, status_meant};
pub(crate) use self::state::{EXPIRED, is_foreign};
pub use self::upkeep::awaits_payment;
pub(crate) use self::upkeep::{activate_if_paid, cancel_second_copies, now_paid_for};
use crate::ids::random_code;
use crate::{Clerk, Sale, Shop, orders};

const CODE_LENGTH: usize = 12;
const MAX_NAMED_ALIKE: usize = 500;
const UNPAID: &str = "unpaid";
const ELSEWHERE: &str = "elsewhere";

pub fn with_code(db: &Db, code: &str) -> Result<Option<Record>> {
    Ok(db.first(&Select::from(object::VOUCHER).equal(Voucher::CODE, code))?)
}

pub fn require(db: &Db, code: &str) -> Result<Record> {
    if let Some(voucher) = with_code(db, code)? {
        return Ok(voucher);
    }
    require_records(db)?;
    refuse!(
        NotFound,
        "This till knows no voucher “%{code}”. Check the code.",
        code = excerpt(code)
    )
}

/// What the voucher's own record says, whether or not it has been paid for.
pub(crate) fn own_status(voucher: &Record, now: Timestamp) -> String {
    let status = stored_status(voucher);
    let has_run_out = voucher
        .get(Voucher::EXPIRES_AT)
        .is_some_and(|end| end <= now);
    if status == ACTIVE && has_run_out {
        EXPIRED.into()
    } else {
        status
    }
}

/// `active`, or why it cannot be spent.
pub fn status(db: &Db, shop: &Shop, voucher: &Record, now: Timestamp) -> Result<String> {
    let status = own_status(voucher, now);
    if status == ACTIVE && !is_usable_here(db, shop, voucher)? {
        return Ok(ELSEWHERE.into());
    }
    if [ACTIVE, PENDING].contains(&&*status)
        && let Some(item) = db.follow(voucher, Voucher::ORDER_ITEM_ID)?
        && let Some(order) = db.follow(&item, OrderItem::ORDER_ID)?
        && tells_of_payment(db, &order)?
        && !unpaid_on(db, &Sale::load(db, shop, order)?)?.is_zero()
    {
        return Ok(UNPAID.into());
    }
    Ok(status)
}

/// An order with neither a payment nor a link is one whose payments have not reached this till.
fn tells_of_payment(db: &Db, order: &Record) -> Result<bool> {
    Ok(order.get(Order::PAYMENT_LINK).is_some()
        || !db.referring(order, Payment::ORDER_ID)?.is_empty())
}

/// What is still to pay for a sale's vouchers. Its payments go to them before its goods.
pub(crate) fn unpaid_on(db: &Db, sale: &Sale) -> Result<Decimal> {
    let mut unpaid = sale.balance();
    for item in &sale.items {
        if unpaid > Decimal::ZERO && !orders::is_refund(item) && !orders::is_voucher(db, item)? {
            let kept = orders::refunds_of(db, item)?
                .into_iter()
                .chain([item.clone()]);
            unpaid = unpaid.saturating_sub(saturating_sum(
                kept.map(|line| line.value(OrderItem::TOTAL_PRICE)),
            ));
        }
    }
    Ok(unpaid.max(Decimal::ZERO))
}

pub(crate) fn require_active(clerk: &Clerk, code: &str) -> Result<Record> {
    let voucher = require(clerk.tx, code)?;
    refuse_unless_active(&status(clerk.tx, clerk.shop, &voucher, clerk.now)?, code)?;
    Ok(voucher)
}

fn refuse_unless_active(status: &str, code: &str) -> Result<()> {
    match status {
        ACTIVE => Ok(()),
        UNPAID => refuse!(
            TenderRefused,
            "Voucher %{code} has not been paid for yet. Take its sale's balance first."
        ),
        ELSEWHERE => refuse!(
            TenderRefused,
            "Voucher %{code} is from another store, and is not valid in this one."
        ),
        status => refuse!(
            TenderRefused,
            "Voucher %{code} is %{label}, so it cannot be used.",
            label = status
        ),
    }
}

pub(crate) fn refuse_if_issued(db: &Db, code: &str) -> Result<()> {
    if with_code(db, code)?.is_some() {
        refuse!(
            InvalidParam,
            "Voucher %{code} has been issued already. Use another card."
        );
    }
    Ok(())
}

/// A new voucher, not yet saved, under a printed card's code or a random one.
pub(crate) fn issue(clerk: &Clerk, value: Decimal, card_code: Option<&str>) -> Result<Record> {
    let code = card_code.map_or_else(|| random_code(clerk.ids, CODE_LENGTH), str::to_owned);
    refuse_if_issued(clerk.tx, &code)?;
    clerk.shop.need_voucher_terms()?;
    Ok((clerk.new_record(object::VOUCHER))
        .having(Voucher::CODE, code)
        .having(Voucher::OPENING_BALANCE, value)
        .having(Voucher::STORE_ID, &clerk.shop.store)
        .having(Voucher::USAGE, "store")
        .having(Voucher::STATUS, ACTIVE)
        .having(Voucher::ACTIVATED_AT, clerk.now)
        .having(Voucher::EXPIRES_AT, expiry(clerk)))
}

/// The products that sell vouchers. A store with no org is given one when it first needs it,
/// called `name`.
pub fn products(clerk: &Clerk, name: &str) -> Result<Vec<Record>> {
    let mut products = Vec::new();
    // Found by name, as the flag has no index and the catalogue may be huge.
    for word in ["voucher", "gift"] {
        let named = Select::from(object::PRODUCT).search(word);
        for product in clerk.tx.page(&named, 0, MAX_NAMED_ALIKE)? {
            if product.value(Product::IS_VOUCHER) && !products.contains(&product) {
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
        .having(Common::NAME, name)
        .having(Common::IS_ACTIVE, true)
        .having(Product::IS_VOUCHER, true)
        .having(Product::EXCLUDE_FROM_PRICE_REDUCTIONS, true);
    let entry = (clerk.new_record(object::PRICE_ENTRY))
        .having(PriceEntry::PRODUCT_ID, &product)
        .having(
            PriceEntry::PRICE_BOOK_ID,
            clerk.shop.store.get(Common::PRICEBOOK_ID),
        )
        .having(PriceEntry::UNIT_PRICE, Decimal::ONE)
        .having(Common::IS_ACTIVE, true)
        .having(Common::TAX_METHOD, "exempt")
        .having(PriceEntry::ENABLE_VARIABLE_PRICING, true);
    clerk.tx.put(&product)?;
    clerk.tx.put(&entry)?;
    Ok(product)
}

fn expiry(clerk: &Clerk) -> Option<Timestamp> {
    let life = clerk.shop.voucher_life().ok()??;
    let now = clerk.now.to_zoned_datetime(clerk.shop.zone.clone());
    Some(now.checked_add(life).ok()?.timestamp())
}

/// The vouchers sold on an order line that are known to be neither spent nor cancelled.
pub(crate) fn untouched(db: &Db, order_item: &Record) -> Result<Vec<Record>> {
    let mut untouched = Vec::new();
    for voucher in db.referring(order_item, Voucher::ORDER_ITEM_ID)? {
        if stored_status(&voucher) != CANCELLED
            && total(&spendings(db, &voucher)?) == Some(Decimal::ZERO)
        {
            untouched.push(voucher);
        }
    }
    Ok(untouched)
}

/// The refunds of its sale, if it is cancelled.
pub(crate) fn refunds(db: &Db, voucher: &Record) -> tillwright_store::Result<Vec<Record>> {
    match db.follow(voucher, Voucher::ORDER_ITEM_ID)? {
        Some(line) if stored_status(voucher) == CANCELLED => orders::refunds_of(db, &line),
        _ => Ok(Vec::new()),
    }
}

pub fn expire(clerk: &mut Clerk, code: &str) -> Result<()> {
    let voucher = require(clerk.tx, code)?;
    let status = status(clerk.tx, clerk.shop, &voucher, clerk.now)?;
    if status != UNPAID {
        refuse_unless_active(&status, code)?;
    }
    let balance = balance(clerk.tx, &voucher)?;
    clerk.journal(
        "voucher_expired",
        json!({"voucher": voucher.sc_id, "balance": balance}),
        &[],
    )?;
    clerk.save(
        &voucher
            .having(Voucher::STATUS, EXPIRED)
            .having(Voucher::EXPIRES_AT, clerk.now),
    )
}
