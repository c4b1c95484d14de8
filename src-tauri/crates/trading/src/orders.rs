//! Completed sales. [`Sale`] reads one back, whichever till made it.

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde::Deserialize;
use tillwright_pricing::{Charged, Currency, saturating_sum};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Order, OrderItem, Payment, Product};
use tillwright_store::{Db, Record, Select, object};

use crate::{Clerk, Edit, Shop, catalogue, customers};

pub const CASH_ROUNDING: &str = "cash_rounding";

pub struct Sale {
    pub order: Record,
    /// Goods and delivery charges in the order sold, without the rounding.
    pub items: Vec<Record>,
    pub payments: Vec<Record>,
    /// The sum of `items`.
    pub charged: Charged,
    pub rounding: Decimal,
}

impl Sale {
    pub fn load(db: &Db, shop: &Shop, order: Record) -> Result<Self> {
        let (rounding, items): (Vec<_>, Vec<_>) =
            (db.referring(&order, OrderItem::ORDER_ID)?.into_iter())
                .partition(|item| adjustment(item) == Some(CASH_ROUNDING));
        let sum = |lines: &[Record]| {
            let charges: Vec<_> = lines
                .iter()
                .map(|line| charged(line, shop.currency))
                .collect();
            Charged::sum(&charges, shop.currency)
        };
        Ok(Self {
            payments: db.referring(&order, Payment::ORDER_ID)?,
            charged: sum(&items)?,
            rounding: sum(&rounding)?.total,
            order,
            items,
        })
    }

    pub fn paid(&self) -> Decimal {
        all_received(&self.payments)
    }

    /// What the customer still owes.
    pub fn balance(&self) -> Decimal {
        (self.charged.total + self.rounding).saturating_sub(self.paid())
    }

    /// The balance, which must be more than nothing.
    pub fn owing(&self) -> Result<Decimal> {
        let balance = self.balance();
        if balance <= Decimal::ZERO {
            refuse!(
                NotAvailable,
                "Nothing is owed on %{receipt}.",
                receipt = receipt_number(&self.order)
            );
        }
        Ok(balance)
    }
}

/// The order whose receipt carries this number.
pub fn with_receipt_number(db: &Db, number: &str) -> Result<Option<Record>> {
    Ok(db.first(&Select::from(object::ORDER).equal(Order::ORDER_REFERENCE_NUMBER, number))?)
}

/// The order with this receipt number, or else this order number from the org.
pub fn with_number(db: &Db, number: &str) -> Result<Option<Record>> {
    match with_receipt_number(db, number)? {
        None => Ok(db.first(&Select::from(object::ORDER).equal(Order::ORDER_NUMBER, number))?),
        found => Ok(found),
    }
}

/// Whether the order was fetched so long ago that another outlet may since have refunded it, or
/// taken its balance, unseen.
pub fn is_stale(order: &Record, now: Timestamp) -> bool {
    let is_long_ago = |at| now.duration_since(at).abs() > Order::FETCH_LIFE;
    order.get(Order::FETCHED_AT).is_some_and(is_long_ago)
}

/// Refuses to move money on an order from the org unless all that decides it is here, and current.
pub fn refuse_unless_sure(db: &Db, shop: &Shop, order: &Record, now: Timestamp) -> Result<()> {
    if !order.is_sealed() {
        let of_lines: [&str; 3] = [
            OrderItem::TOTAL_PRICE,
            OrderItem::TAX_AMOUNT,
            OrderItem::LINKED_ORDER_ITEM_ID,
        ];
        shop.need(object::ORDER_ITEM, &of_lines)?;
    }
    need_payments(db, shop, order)?;
    if is_stale(order, now) {
        refuse!(
            NotAvailable,
            "Sale %{number} was not made at this outlet, and may have changed. Look it up in Salesforce again.",
            number = receipt_number(order)
        );
    }
    Ok(())
}

/// Even the till's own order may have payments from the org, which may have failed.
pub(crate) fn need_payments(db: &Db, shop: &Shop, order: &Record) -> Result<()> {
    let Err(gap) = shop.need(object::PAYMENT, &[Payment::METHOD, Payment::STATUS]) else {
        return Ok(());
    };
    let payments = db.referring(order, Payment::ORDER_ID)?;
    if order.is_sealed() && payments.iter().all(Record::is_sealed) {
        return Ok(());
    }
    Err(gap)
}

/// Only an org gives an order that status.
pub fn is_cancelled(order: &Record) -> bool {
    let status = order.value(Order::STATUS).to_lowercase();
    ["cancelled", "canceled"].contains(&&*status)
}

pub fn receipt_number(order: &Record) -> &str {
    order
        .get(Order::ORDER_REFERENCE_NUMBER)
        .or(order.get(Order::ORDER_NUMBER))
        .unwrap_or_default()
}

/// What kind of line this is, where it is not goods.
pub fn adjustment(item: &Record) -> Option<&str> {
    item.get(OrderItem::ADJUSTMENT)
}

/// Whether the line sells or takes back vouchers, which are a debt and no sale.
/// Where a line does not say, as one from another till does not, its product does.
pub fn is_voucher(db: &Db, item: &Record) -> Result<bool> {
    let said = item.get(OrderItem::IS_VOUCHER);
    if let Some(is_voucher) = said.or(item.get(OrderItem::PRODUCT_IS_VOUCHER)) {
        return Ok(is_voucher);
    }
    let product = db.follow(item, OrderItem::PRODUCT_ID)?;
    Ok(product.is_some_and(|product| product.value(Product::IS_VOUCHER)))
}

/// The lines of completed sales that took some of `item` back.
pub fn refunds_of(db: &Db, item: &Record) -> tillwright_store::Result<Vec<Record>> {
    let mut linked = db.referring(item, OrderItem::LINKED_ORDER_ITEM_ID)?;
    linked.retain(is_refund);
    Ok(linked)
}

pub fn is_refund(line: &Record) -> bool {
    line.value(OrderItem::QUANTITY) < Decimal::ZERO
        || line.value(OrderItem::TOTAL_PRICE) < Decimal::ZERO
}

/// How many of `item` have come back in completed sales.
pub fn quantity_returned(db: &Db, item: &Record) -> tillwright_store::Result<Decimal> {
    let refunds = refunds_of(db, item)?;
    let quantities = refunds.iter().map(|line| line.value(OrderItem::QUANTITY));
    Ok(saturating_sum(quantities).abs())
}

/// A payment's amount, or nothing while it is only promised.
pub fn received(payment: &Record) -> Decimal {
    let status = payment.get(Payment::STATUS);
    let succeeded = status.is_none_or(|status| status.eq_ignore_ascii_case("success"));
    if succeeded {
        payment.value(Payment::AMOUNT)
    } else {
        Decimal::ZERO
    }
}

pub(crate) fn all_received(payments: &[Record]) -> Decimal {
    saturating_sum(payments.iter().map(received))
}

/// An order line's amounts. One from another till has only its total, tax and discount.
pub fn charged(item: &Record, currency: Currency) -> Charged {
    if let Some(Ok(charged)) = item.get(OrderItem::CHARGED).map(Charged::deserialize) {
        return charged;
    }
    let by_unit = || {
        item.value(OrderItem::UNIT_PRICE)
            .saturating_mul(item.value(OrderItem::QUANTITY))
    };
    let total = currency.round(item.get(OrderItem::TOTAL_PRICE).unwrap_or_else(by_unit));
    let (tax, discount) = (
        item.value(OrderItem::TAX_AMOUNT),
        item.value(OrderItem::TOTAL_OF_DISCOUNTS),
    );
    let subtotal = total.saturating_sub(tax).saturating_add(discount);
    Charged {
        subtotal,
        discount,
        tax,
        total,
        taxes: Vec::new(),
    }
}

/// How an order line reads on a screen or receipt.
pub struct Goods {
    pub name: String,
    pub code: String,
    pub unit: Option<String>,
    /// As it stood in the cart: before discounts, and with tax only where prices include it.
    pub unit_price: Decimal,
}

impl Goods {
    pub fn of(db: &Db, item: &Record) -> Result<Self> {
        // A line from another till brings less with it, and leans on its product.
        let is_ours = item.fields.contains_key(OrderItem::CHARGED.name());
        let product = if is_ours {
            None
        } else {
            db.follow(item, OrderItem::PRODUCT_ID)?
        };
        let product = product.as_ref();
        Ok(Self {
            name: item
                .get(OrderItem::DESCRIPTION)
                .or(product.map(Record::display_name))
                .unwrap_or_default()
                .into(),
            code: item
                .get(OrderItem::CODE)
                .or(product.and_then(|product| product.get(Product::PRODUCT_CODE)))
                .unwrap_or_default()
                .into(),
            unit: item
                .get(OrderItem::UNIT)
                .or(product.and_then(catalogue::weight_unit))
                .map(str::to_owned),
            unit_price: item
                .get(OrderItem::CART_UNIT_PRICE)
                .or(item.get(OrderItem::LIST_PRICE))
                .unwrap_or(item.value(OrderItem::UNIT_PRICE)),
        })
    }
}

/// By its receipt or order number, or else by its id.
pub fn find(clerk: &Clerk, id: &str) -> Result<Record> {
    with_number(clerk.tx, id)?.map_or_else(|| clerk.find(object::ORDER, id, "order"), Ok)
}

/// Changes how an order is sent on, which is all that may change once it is sealed.
pub fn amend(
    clerk: &mut Clerk,
    mut order: Record,
    email: Edit<&str>,
    order_type: Edit<&str>,
    send_email: Option<bool>,
) -> Result<()> {
    email.value().map_or(Ok(()), customers::check_email)?;
    email.apply(&mut order, Order::CHECKOUT_EMAIL);
    order_type.apply(&mut order, Order::POS_ORDER_TYPE);
    if let Some(send) = send_email {
        order.assign(Order::SEND_POS_EMAIL, send);
    }
    clerk.label = Some(format!("Change to {}", receipt_number(&order)));
    clerk.save(&order)
}

pub fn set_payment_link(clerk: &mut Clerk, order: Record, link: &str) -> Result<()> {
    clerk.save(&order.having(Order::PAYMENT_LINK, link))
}
