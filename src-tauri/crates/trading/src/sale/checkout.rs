//! Starting a checkout, and what must hold before any money is taken.

use rust_decimal::Decimal;
use tillwright_pricing::Deposit;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::Product;
use tillwright_store::object;

use super::completion::{Completed, MakeLink, complete};
use super::returns;
use crate::cart::{Stage, judge};
use crate::{Cart, Clerk, Line, PricedCart, Role, Sale, catalogue, customers, shift, vouchers};

/// The current cart, priced, or the reason why it cannot be paid for.
pub fn ready_to_pay(clerk: &Clerk) -> Result<PricedCart> {
    let mut cart = Cart::current(clerk.tx)?.filled()?;
    shift::require_open(clerk.tx)?;
    cart.refuse_if_stale(clerk)?;
    for line in &cart.lines {
        match &line.role {
            Role::Sale => check_goods(clerk, &cart, line)?,
            Role::Balance { order } => check_balance(clerk, line, order)?,
            Role::Refund(_) | Role::Shipping => {}
        }
    }
    if cart.fulfillments.iter().any(|plan| plan.needs_confirming) {
        refuse!(
            FulfillmentNeedsAttention,
            "A product was swapped. Confirm its pickup or delivery again."
        );
    }
    cart.check_deliveries(clerk)?;
    // Another cart, or another till, may have taken the same goods back meanwhile.
    returns::refuse_stale_sales(clerk, &cart)?;
    returns::reprice(clerk.tx, clerk.shop, &mut cart)?;
    cart.priced(clerk.shop)
}

fn check_goods(clerk: &Clerk, cart: &Cart, line: &Line) -> Result<()> {
    let name = &line.name;
    if line.pending {
        refuse!(
            PendingItems,
            "%{name} is still pending. Confirm or remove it."
        );
    }
    if let Some(rental) = &line.rental {
        if cart.contact.is_none() {
            refuse!(
                CustomerRequiredSubscription,
                "A rental needs a customer. Add one to the sale."
            );
        }
        // Once money has been taken, a slow second payment must not strand the sale.
        if rental.held_until <= clerk.now && cart.payments.is_empty() {
            refuse!(
                ExpiredItems,
                "The hold on %{name} has run out. Set its days again to renew it."
            );
        }
        return Ok(());
    }
    let Some(product) = line.product_record(clerk.tx)? else {
        return Ok(());
    };
    let is_card = catalogue::is_voucher_card(&product);
    let is_serialised = product.value(Product::HAS_SERIAL_NUMBER);
    if is_serialised && !is_card && cart.contact.is_none() {
        refuse!(
            CustomerRequiredSerialItem,
            "%{name} has a serial number, so the sale needs a customer."
        );
    }
    let leaves_now = is_card || (is_serialised && line.fulfillment.is_none());
    if leaves_now && Decimal::from(line.serial_numbers.len()) < line.quantity {
        refuse!(SerialNumbersNeeded, "Enter the number of each %{name}.");
    }
    for code in line.serial_numbers.iter().filter(|_| is_card) {
        vouchers::refuse_if_issued(clerk.tx, code)?;
    }
    cart.refuse_units_that_are_out(clerk, line, &product)
}

fn check_balance(clerk: &Clerk, line: &Line, order: &str) -> Result<()> {
    let owed = Sale::load(
        clerk.tx,
        clerk.shop,
        clerk.find(object::ORDER, order, "order")?,
    )?
    .balance();
    if owed < line.unit_price {
        let owed = clerk.shop.money(owed);
        refuse!(
            NotAvailable,
            "Only %{amount} is owed on that order now. Remove this line and start again.",
            amount = owed
        );
    }
    Ok(())
}

/// Readies the cart for its first payment. With nothing due, it completes the sale instead.
pub fn start(clerk: &mut Clerk, link: MakeLink) -> Result<Option<Completed>> {
    let priced = ready_to_pay(clerk)?;
    let settles = priced.due.is_zero();
    go_on(clerk, priced, settles, link)
}

/// The only way to a completed sale, so that none is written unjudged.
pub(super) fn go_on(
    clerk: &mut Clerk,
    mut priced: PricedCart,
    settles: bool,
    link: MakeLink,
) -> Result<Option<Completed>> {
    judge(clerk, &mut priced, Stage::Paying)?;
    match settles {
        true => complete(clerk, priced, link).map(Some),
        false => priced.cart.save(clerk).map(|()| None),
    }
}

/// Sets the cart aside for one that takes an order's balance, or `amount` of it, in a line called `name`.
/// The sale must have arrived whole, which only the sync can tell.
pub fn take_balance(
    clerk: &mut Clerk,
    sale: &Sale,
    amount: Option<Decimal>,
    name: String,
) -> Result<()> {
    let balance = sale.owing()?;
    let amount = amount.unwrap_or(balance);
    if amount.is_zero() || amount > balance {
        refuse!(
            InvalidParam,
            "Enter an amount up to the %{amount} that is owed.",
            amount = clerk.shop.money(balance)
        );
    }
    Cart::set_current_aside(clerk)?;
    let order = sale.order.sc_id.clone();
    let mut line = Line::charge(clerk.new_id(), Role::Balance { order }, name, balance);
    line.deposit = Deposit::Line(amount);
    let mut cart = Cart::default();
    cart.lines.push(line);
    let buyer = customers::buyer(clerk.tx, clerk.shop, &sale.order)?;
    cart.change_contact(clerk, buyer.map(|buyer| buyer.sc_id))
}
