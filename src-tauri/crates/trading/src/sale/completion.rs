//! Turning a paid cart into a sale. The order, its lines, payments, number, stock movements,
//! journal entry and outbox row are all written in the caller's one transaction.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde_json::json;
use tillwright_pricing::{Charged, PricedLine};
use tillwright_refusal::Result;
use tillwright_store::{Record, object};

use super::{payments, receipt_numbers, returns};
use crate::cart::{Cart, Line, PricedCart, Refund, Role};
use crate::catalogue::{self, PriceList};
use crate::clerk::Clerk;
use crate::orders::{ADJUSTMENT_FIELD, CASH_ROUNDING, CHARGED_FIELD, Sale, receipt_number};
use crate::{customers, fulfillments, rentals, shift, stock, tenders, vouchers};

/// What is being written, gathered for the journal and the reply.
#[derive(Default)]
pub(super) struct Written {
    pub sealed: Vec<Record>,
    pub voucher_codes: Vec<String>,
}

impl Written {
    pub fn seal(&mut self, clerk: &mut Clerk, record: Record) -> Result<()> {
        clerk.save(&record)?;
        self.sealed.push(record);
        Ok(())
    }

    pub fn issue(&mut self, clerk: &mut Clerk, voucher: &Record) -> Result<()> {
        self.voucher_codes
            .extend(voucher.text(vouchers::CODE_FIELD).map(str::to_owned));
        clerk.save(voucher)
    }
}

/// Gives the address at which an amount can be paid on an order that is about to be sealed.
pub type MakeLink<'a> = &'a dyn Fn(&Record, Decimal) -> Result<String>;

pub struct Completed {
    pub sale: Sale,
    /// As it last stood on the counter, which it has now left.
    pub cart: PricedCart,
    pub rounding: Decimal,
    pub change: Decimal,
    pub voucher_codes: Vec<String>,
    pub moved_cash: bool,
    pub awaits_link_payment: bool,
}

/// Completes a cart on which nothing is due.
pub(super) fn complete(clerk: &mut Clerk, priced: PricedCart, link: MakeLink) -> Result<Completed> {
    let shift = shift::require_open(clerk.tx)?;
    let cart = &priced.cart;
    let rounding: Decimal = cart
        .payments
        .iter()
        .map(|payment| payment.tender.rounding)
        .sum();
    let change: Decimal = cart
        .payments
        .iter()
        .map(|payment| payment.tender.change)
        .sum();

    let mut written = Written::default();
    let (order, kind, label) = match cart.balance_of() {
        Some(order) => (
            clerk.find(object::ORDER, order, "order")?,
            "balance_payment",
            "Payment on",
        ),
        None => (
            write_order(clerk, &priced, &shift, rounding, link, &mut written)?,
            "sale",
            "Sale",
        ),
    };
    if !rounding.is_zero() {
        let charged = Charged {
            subtotal: rounding,
            total: rounding,
            ..Charged::default()
        };
        let item = item_record(clerk, &order, "Cash rounding", Decimal::ONE, &charged)?;
        written.seal(
            clerk,
            item.with(ADJUSTMENT_FIELD, CASH_ROUNDING)
                .with(shift::SHIFT_FIELD, &shift),
        )?;
    }
    payments::write(clerk, cart, &order, &shift, &mut written)?;

    let sale = Sale::load(clerk.tx, clerk.shop, order)?;
    let number = receipt_number(&sale.order);
    let details = json!({"receipt": number, "order": sale.order.sc_id, "paid": (cart.paid() + rounding).to_string()});
    clerk.journal(kind, details, &written.sealed)?;

    clerk.label = Some(format!("{label} {number}"));

    cart.discard(clerk)?;
    Ok(Completed {
        sale,
        rounding,
        change,
        voucher_codes: written.voucher_codes,
        moved_cash: cart.paid_by(tenders::CASH).is_some(),
        awaits_link_payment: cart.paid_by(tenders::PAY_BY_LINK).is_some(),
        cart: priced,
    })
}

fn write_order(
    clerk: &mut Clerk,
    priced: &PricedCart,
    shift: &Record,
    rounding: Decimal,
    link: MakeLink,
    written: &mut Written,
) -> Result<Record> {
    let PricedCart { cart, totals, .. } = priced;
    let mut order = (order_record(clerk, cart)?)
        .with("s_c__register_shift_id__c", shift)
        .with(
            "s_c__pos_order_type__c",
            (totals.pay_now < totals.total).then_some("Layby"),
        )
        .with("totalamount", totals.total + rounding)
        .with("s_c__total_tax_amount__c", totals.tax);
    if let Some(amount) = cart.paid_by(tenders::PAY_BY_LINK) {
        order.set("s_c__payment_link__c", link(&order, amount)?);
    }
    written.seal(clerk, order.clone())?;

    for plan in &cart.fulfillments {
        let is_charge = |line: &Line| {
            line.role == Role::Shipping && line.fulfillment.as_ref() == Some(&plan.sc_id)
        };
        let charge = priced
            .lines()
            .filter(|(line, _)| is_charge(line))
            .map(|(_, priced)| priced.charged.total);
        clerk.save(&plan.shipment(clerk, &order, charge.sum())?)?;
    }
    for (line, priced) in priced.lines() {
        let item = line_record(clerk, &order, line, priced)?;
        written.seal(clerk, item.clone())?;
        let Some(product) = line.product_record(clerk.tx)? else {
            continue;
        };
        match line.refund() {
            Some(refund) => take_back(clerk, &order, line, refund, &product, written)?,
            None => hand_over(clerk, &order, line, &item, &product, written)?,
        }
    }
    Ok(order)
}

fn order_record(clerk: &Clerk, cart: &Cart) -> Result<Record> {
    let contact = customers::contact(clerk.tx, cart.contact.as_deref())?;
    let contact = contact.as_ref();
    let prices = PriceList::new(clerk, cart.contact.as_deref())?;
    let mut order = (clerk.new_record(object::ORDER))
        .with("orderreferencenumber", receipt_numbers::next_number(clerk)?)
        .with("status", "Draft")
        .with("effectivedate", clerk.shop.date_of(clerk.now).to_string())
        .with("pricebook2id", prices.first_book())
        .with(
            "accountid",
            contact.and_then(|contact| contact.text("accountid")),
        )
        .with("s_c__contact_id__c", contact)
        .with(
            "s_c__checkout_email__c",
            contact.and_then(|contact| contact.text("email")),
        )
        .with("s_c__store_id__c", &clerk.shop.store)
        .with("s_c__assisted_by_user_id__c", clerk.user_id.as_ref())
        .with("s_c__checkout_step__c", "pos-complete")
        .with("s_c__submitted_date__c", clerk.now)
        .with("s_c__cart_reference__c", cart.sc_id.as_ref())
        .with("s_c__customer_notes__c", cart.note.as_ref())
        .with("tw_customer_name", contact.map(customers::full_name))
        .with("tw_currency", clerk.shop.currency.code())
        .with(
            "tw_tax_rounding",
            serde_json::to_value(clerk.shop.tax_rounding())?,
        );
    if let Some(plan) = cart
        .fulfillments
        .iter()
        .find(|plan| plan.address.street.is_some())
    {
        for (part, value) in plan.address.parts() {
            order.set(&format!("shipping{part}"), value);
        }
    }
    Ok(order)
}

fn item_record(
    clerk: &Clerk,
    order: &Record,
    name: &str,
    quantity: Decimal,
    charged: &Charged,
) -> Result<Record> {
    Ok((clerk.new_record(object::ORDER_ITEM))
        .with("orderid", order)
        .with("description", name)
        .with("quantity", quantity)
        .with(
            "unitprice",
            clerk.shop.currency.round(charged.total / quantity),
        )
        .with("totalprice", charged.total)
        .with("s_c__tax_amount__c", charged.tax)
        .with("s_c__total_of_discounts__c", charged.discount)
        .with(CHARGED_FIELD, serde_json::to_value(charged)?))
}

fn line_record(clerk: &Clerk, order: &Record, line: &Line, priced: &PricedLine) -> Result<Record> {
    let rental = line.rental.as_ref();
    let is_charge =
        line.role == Role::Shipping || line.refund().is_some_and(|refund| refund.of_charge);
    let is_deposit = priced.pay_now != priced.charged.total;
    Ok(item_record(
        clerk,
        order,
        &line.name,
        line.signed_quantity(),
        &priced.charged,
    )?
    .with("product2id", line.product.as_ref())
    .with("pricebookentryid", line.quote.entry.as_ref())
    .with("listprice", line.quote.original_price)
    .with(
        "s_c__deposit_amount__c",
        is_deposit.then_some(priced.pay_now),
    )
    .with("s_c__shipment_id__c", line.fulfillment.as_ref())
    .with(
        "s_c__subscription_term_count__c",
        rental.map(|rental| i64::from(rental.days)),
    )
    .with(
        returns::LINK_FIELD,
        line.refund().map(|refund| &refund.order_item),
    )
    .with(
        rentals::HELD_ASSET_FIELD,
        rental.map(|rental| &rental.asset),
    )
    .with(ADJUSTMENT_FIELD, is_charge.then_some("shipping"))
    .with("tw_code", &line.code)
    .with("tw_unit", line.unit.as_ref())
    .with("tw_pack_weight", line.pack_weight)
    .with("tw_unit_price", line.unit_price)
    .with("tw_tax_inclusive", line.quote.tax_inclusive)
    .with(fulfillments::SERIALS_FIELD, line.serial_numbers.join(", ")))
}

fn hand_over(
    clerk: &mut Clerk,
    order: &Record,
    line: &Line,
    item: &Record,
    product: &Record,
    written: &mut Written,
) -> Result<()> {
    if line.rental.is_some() {
        let stage = if line.fulfillment.is_some() {
            rentals::PACKED
        } else {
            rentals::ON_LOAN
        };
        return rentals::set_stage(clerk, order, item, stage);
    }
    if line.is_voucher {
        let count = line.quantity.to_usize().unwrap_or_default();
        for place in 0..count {
            let card = line
                .serial_numbers
                .get(place)
                .filter(|_| catalogue::is_voucher_card(product));
            let voucher = vouchers::issue(clerk, line.unit_price, card.map(String::as_str))?;
            written.issue(
                clerk,
                &voucher
                    .with("s_c__product_id__c", product)
                    .with("s_c__order_item_id__c", item),
            )?;
        }
    }
    let quantity = line.quantity * line.pack_weight.unwrap_or(Decimal::ONE);
    written.sealed.extend(stock::move_stock(
        clerk,
        product,
        -quantity,
        "sale",
        Some(order),
    )?);
    Ok(())
}

fn take_back(
    clerk: &mut Clerk,
    order: &Record,
    line: &Line,
    refund: &Refund,
    product: &Record,
    written: &mut Written,
) -> Result<()> {
    let sold = clerk.find(object::ORDER_ITEM, &refund.order_item, "order line")?;
    let count = line.quantity.to_usize().unwrap_or_default();
    for voucher in vouchers::untouched(clerk.tx, &sold)?
        .into_iter()
        .take(count)
    {
        clerk.save(&voucher.with(vouchers::STATUS_FIELD, vouchers::CANCELLED))?;
    }
    if catalogue::is_rental(product) {
        return rentals::set_stage(clerk, order, &sold, rentals::RETURNED);
    }
    if refund.restock {
        let each = sold.decimal("tw_pack_weight").unwrap_or(Decimal::ONE);
        written.sealed.extend(stock::move_stock(
            clerk,
            product,
            line.quantity * each,
            "return",
            Some(order),
        )?);
    }
    Ok(())
}
