//! Turning a paid cart into a sale. The order, its lines, payments, number, stock movements,
//! journal entry and outbox row are all written in the caller's one transaction.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::{Charged, PricedLine, Totals};
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Contact, Order, OrderItem, Voucher};
use tillwright_store::{Record, object};

use super::{payment_records, receipt_numbers, voucher_records};
use crate::cart::Refund;
use crate::orders::{self, CASH_ROUNDING, receipt_number};
use crate::{
    Cart, Clerk, Line, PriceList, PricedCart, Role, Sale, catalogue, customers, rentals, shift,
    stock, tenders,
};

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
            .extend(voucher.get(Voucher::CODE).map(str::to_owned));
        clerk.save(voucher)
    }
}

/// Gives the address at which an amount can be paid on an order that is about to be sealed.
pub type MakeLink<'a> = &'a dyn Fn(&Record, Decimal) -> Result<String>;

/// A sale that is written. Its cart stays on the counter, for the receipt to see, until
/// [`Self::clear_counter`].
#[must_use]
pub struct Completed {
    pub sale: Sale,
    /// What the cart came to, before cash rounding.
    pub totals: Totals,
    cart: Cart,
    pub rounding: Decimal,
    pub change: Decimal,
    pub voucher_codes: Vec<String>,
    pub moved_cash: bool,
    pub awaits_link_payment: bool,
}

impl Completed {
    pub fn clear_counter(self, clerk: &Clerk) -> Result<()> {
        self.cart.discard(clerk)
    }
}

/// Completes a cart on which nothing is due.
pub(super) fn complete(clerk: &mut Clerk, priced: PricedCart, link: MakeLink) -> Result<Completed> {
    let shift = shift::require_open(clerk.tx)?;
    let cart = &priced.cart;
    let rounding = cart.rounding();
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
            item.having(OrderItem::ADJUSTMENT, CASH_ROUNDING)
                .having(Common::SHIFT_ID, &shift),
        )?;
    }
    payment_records::write(clerk, cart, &order, &shift, &mut written)?;
    voucher_records::activate_paid_off(clerk, cart)?;

    let sale = Sale::load(clerk.tx, clerk.shop, order)?;
    let number = receipt_number(&sale.order);
    let details = json!({"receipt": number, "order": sale.order.sc_id, "paid": (cart.paid() + rounding).to_string()});
    clerk.journal(kind, details, &written.sealed)?;

    clerk.label = Some(format!("{label} {number}"));

    Ok(Completed {
        sale,
        rounding,
        change,
        voucher_codes: written.voucher_codes,
        moved_cash: cart.paid_by(tenders::CASH).is_some(),
        awaits_link_payment: cart.paid_by(tenders::PAY_BY_LINK).is_some(),
        totals: priced.totals,
        cart: priced.cart,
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
        .having(Order::REGISTER_SHIFT_ID, shift)
        .having(
            Order::POS_ORDER_TYPE,
            (totals.pay_now < totals.total).then_some("Layby"),
        )
        .having(Order::TOTAL_AMOUNT, totals.total + rounding)
        .having(Order::TOTAL_TAX_AMOUNT, totals.tax);
    if let Some(amount) = cart.paid_by(tenders::PAY_BY_LINK) {
        order.assign(Order::PAYMENT_LINK, link(&order, amount)?);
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
        let product = line.product_record(clerk.tx)?;
        let item = line_record(clerk, &order, line, priced)?
            .having(OrderItem::COST, cost(clerk, line, product.as_ref())?);
        written.seal(clerk, item.clone())?;
        // Even where the product has since left the till.
        match line.refund() {
            Some(refund) => voucher_records::cancel(clerk, line, refund)?,
            None if line.is_voucher => {
                voucher_records::issue(clerk, line, &item, product.as_ref(), written)?
            }
            None => {}
        }
        let Some(product) = product else {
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
        .having(
            Order::ORDER_REFERENCE_NUMBER,
            receipt_numbers::next_number(clerk)?,
        )
        .having(Order::STATUS, "Draft")
        .having(Order::EFFECTIVE_DATE, clerk.shop.date_of(clerk.now))
        .having(Order::PRICE_BOOK_ID, prices.first_book())
        .having(
            Order::ACCOUNT_ID,
            contact.and_then(|contact| contact.get(Contact::ACCOUNT_ID)),
        )
        .having(Order::CONTACT_ID, contact)
        .having(
            Order::CHECKOUT_EMAIL,
            contact.and_then(|contact| contact.get(Contact::EMAIL)),
        )
        .having(Order::STORE_ID, &clerk.shop.store)
        .having(Order::ASSISTED_BY_USER_ID, clerk.user_id.as_ref())
        .having(Order::CHECKOUT_STEP, "pos-complete")
        .having(Order::SUBMITTED_DATE, clerk.now)
        .having(Order::CART_REFERENCE, cart.sc_id.as_ref())
        .having(Order::CUSTOMER_NOTES, cart.note.as_ref())
        .having(Order::CUSTOMER_NAME, contact.map(customers::full_name))
        .having(Order::CURRENCY, clerk.shop.currency.code())
        .having(
            Order::TAX_ROUNDING,
            serde_json::to_value(clerk.shop.tax_rounding())?,
        );
    if let Some(plan) = cart
        .fulfillments
        .iter()
        .find(|plan| plan.address.street.is_some())
    {
        for (field, value) in plan.address.parts() {
            order.assign(field, value);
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
        .having(OrderItem::ORDER_ID, order)
        .having(OrderItem::DESCRIPTION, name)
        .having(OrderItem::QUANTITY, quantity)
        .having(
            OrderItem::UNIT_PRICE,
            clerk.shop.currency.round(charged.total / quantity),
        )
        .having(OrderItem::TOTAL_PRICE, charged.total)
        .having(OrderItem::TAX_AMOUNT, charged.tax)
        .having(OrderItem::TOTAL_OF_DISCOUNTS, charged.discount)
        .having(OrderItem::CHARGED, serde_json::to_value(charged)?))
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
    .having(OrderItem::PRODUCT_ID, line.product.as_ref())
    .having(OrderItem::PRICE_BOOK_ENTRY_ID, line.quote.entry.as_ref())
    .having(OrderItem::LIST_PRICE, line.quote.original_price)
    .having(Common::DEPOSIT_AMOUNT, is_deposit.then_some(priced.pay_now))
    .having(OrderItem::SHIPMENT_ID, line.fulfillment.as_ref())
    .having(
        OrderItem::SUBSCRIPTION_TERM_COUNT,
        rental.map(|rental| i64::from(rental.days)),
    )
    .having(
        OrderItem::LINKED_ORDER_ITEM_ID,
        line.refund().map(|refund| &refund.order_item),
    )
    .having(Common::ASSET_ID, rental.map(|rental| &rental.asset))
    .having(OrderItem::ADJUSTMENT, is_charge.then_some("shipping"))
    .having(OrderItem::CODE, &line.code)
    .having(OrderItem::IS_VOUCHER, line.is_voucher)
    .having(OrderItem::UNIT, line.unit.as_ref())
    .having(OrderItem::PACK_WEIGHT, line.pack_weight)
    .having(OrderItem::CART_UNIT_PRICE, line.unit_price)
    .having(OrderItem::PRICE_CUT, line.price_cut(clerk.shop))
    .having(OrderItem::TAX_INCLUSIVE, line.quote.tax_inclusive)
    .having(OrderItem::SERIAL_NUMBERS, line.serial_numbers.join(", ")))
}

/// A return takes back its share of the sale's own cost, unless the goods are written off.
fn cost(clerk: &Clerk, line: &Line, product: Option<&Record>) -> Result<Option<Decimal>> {
    let Some(refund) = line.refund() else {
        let each = product.and_then(catalogue::cost);
        let each = each.filter(|_| line.rental.is_none() && !line.is_voucher);
        return Ok(each.map(|each| clerk.shop.currency.round(each * line.stock_quantity())));
    };
    let sold = clerk.find(object::ORDER_ITEM, &refund.order_item, "order line")?;
    let Some(whole) = sold.get(OrderItem::COST) else {
        return Ok(None);
    };
    if !refund.restock {
        return Ok(Some(Decimal::ZERO));
    }
    // The difference of two running totals, so that all of it back is all of its cost.
    let earlier = orders::quantity_returned(clerk.tx, &sold)?;
    let up_to = |units: Decimal| {
        let share = units.checked_div(sold.value(OrderItem::QUANTITY));
        (clerk.shop.currency).round(whole.saturating_mul(share.unwrap_or_default()))
    };
    Ok(Some(up_to(earlier) - up_to(earlier + line.quantity)))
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
    written.sealed.extend(stock::move_stock(
        clerk,
        product,
        -line.stock_quantity(),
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
    if catalogue::is_rental(product) {
        return rentals::set_stage(clerk, order, &sold, rentals::RETURNED);
    }
    if refund.restock {
        let each = sold.get(OrderItem::PACK_WEIGHT).unwrap_or(Decimal::ONE);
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
