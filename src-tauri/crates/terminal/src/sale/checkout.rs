//! What must hold before any money is taken.

use rust_decimal::Decimal;
use tillwright_store::object;

use super::{Sale, returns, vouchers};
use crate::cart::{Cart, Line, PricedCart, Role};
use crate::dispatch::Ctx;
use crate::error::refuse;
use crate::{Result, catalogue, shift};

/// The current cart, priced, or the reason why it cannot be paid for.
pub(crate) fn ready_to_pay(ctx: &Ctx) -> Result<PricedCart> {
    let mut cart = Cart::current(ctx.tx)?.filled()?;
    shift::require_open(ctx.tx)?;
    for line in &cart.lines {
        match &line.role {
            Role::Sale => check_goods(ctx, &cart, line)?,
            Role::Balance { order } => check_balance(ctx, line, order)?,
            Role::Refund(_) | Role::Shipping => {}
        }
    }
    if cart.fulfillments.iter().any(|plan| plan.needs_confirming) {
        refuse!(
            FulfillmentNeedsAttention,
            "A product was swapped. Confirm its pickup or delivery again."
        );
    }
    // Another cart, or another till, may have taken the same goods back meanwhile.
    returns::reprice(ctx.tx, ctx.shop, &mut cart)?;
    cart.priced(ctx.shop)
}

fn check_goods(ctx: &Ctx, cart: &Cart, line: &Line) -> Result<()> {
    let name = &line.name;
    if line.pending {
        refuse!(
            PendingItems,
            "{name} is still pending. Confirm or remove it."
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
        if rental.held_until <= ctx.now && cart.payments.is_empty() {
            refuse!(
                ExpiredItems,
                "The hold on {name} has run out. Set its days again to renew it."
            );
        }
        return Ok(());
    }
    let Some(product) = line.product_record(ctx.tx)? else {
        return Ok(());
    };
    let is_card = catalogue::is_voucher_card(&product);
    let is_serialised = product.flag("s_c__has_serial_number__c");
    if is_serialised && !is_card && cart.contact.is_none() {
        refuse!(
            CustomerRequiredSerialItem,
            "{name} has a serial number, so the sale needs a customer."
        );
    }
    let leaves_now = is_card || (is_serialised && line.fulfillment.is_none());
    if leaves_now && Decimal::from(line.serial_numbers.len()) < line.quantity {
        refuse!(SerialNumbersNeeded, "Enter the number of each {name}.");
    }
    for code in line.serial_numbers.iter().filter(|_| is_card) {
        vouchers::refuse_if_issued(ctx.tx, code)?;
    }
    Ok(())
}

fn check_balance(ctx: &Ctx, line: &Line, order: &str) -> Result<()> {
    let owed = Sale::load(ctx.tx, ctx.shop, ctx.find(object::ORDER, order, "order")?)?.balance();
    if owed < line.unit_price {
        let owed = ctx.shop.money(owed);
        refuse!(
            NotAvailable,
            "Only {owed} is owed on that order now. Remove this line and start again."
        );
    }
    Ok(())
}
