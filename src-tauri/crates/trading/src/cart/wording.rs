//! Concessions in words and money, for the manager who is asked and for the journal.

use std::cmp::Reverse;

use rust_decimal::Decimal;
use tillwright_refusal::{Message, Result, message};
use tillwright_store::object;

use super::Cart;
use crate::concession::{Concession, Kind, Point, Question};
use crate::{Clerk, customers, tenders};

const MOST_NAMED: usize = 5;

pub(super) fn question(clerk: &Clerk, cart: &Cart, given: &[Concession]) -> Result<Question> {
    let mut points = Vec::new();
    for concession in given {
        points.push(Point {
            words: describe(clerk, concession)?,
            is_new: !concession.is_among(&cart.approved),
            concession: concession.clone(),
        });
    }
    points.sort_by_key(
        |Point {
             concession, is_new, ..
         }| {
            (
                !is_new,
                concession.kind == Kind::Payout,
                Reverse(concession.amount),
            )
        },
    );
    let customer = customers::contact(clerk.tx, cart.contact.as_deref())?;
    let customer = customer.as_ref().map(customers::full_name);
    Ok(Question { points, customer })
}

fn describe(clerk: &Clerk, concession: &Concession) -> Result<Message> {
    let (amount, goods) = (
        clerk.shop.money(concession.amount),
        goods(clerk, concession)?,
    );
    let percent = (concession.share * Decimal::ONE_HUNDRED).round_dp(2);
    let percent = clerk.shop.locale.format_number(percent.normalize());
    Ok(match concession.kind {
        Kind::Price => message!("A discount of %{amount} (%{percent}%) on %{goods}"),
        Kind::CartDiscount => message!("A cart discount of %{amount} (%{percent}%) on %{goods}"),
        Kind::Voucher => message!("%{goods} for %{amount} less than its value"),
        Kind::Charge => message!("%{amount} off the delivery charge"),
        Kind::Unpaid => message!("%{amount} stays unpaid on goods that leave now: %{goods}"),
        Kind::Refund => message!("A refund of %{amount} for %{goods}"),
        Kind::NotRestocked => message!("Not going back in stock: %{goods}, priced at %{amount}"),
        Kind::Payout => message!("%{amount} goes back to the customer"),
        Kind::Destination if !goods.is_empty() => message!("%{amount} of the refund buys %{goods}"),
        Kind::Destination => {
            let method = concession.subject.split(' ').next().unwrap_or_default();
            message!(
                "%{amount} is refunded by %{label}, which is not how it was paid",
                label = tenders::label(clerk.shop, method)
            )
        }
        Kind::VoucherOnAccount => message!("%{amount} of vouchers is bought on account"),
    })
}

/// By the products' own names, since a cashier can call a line anything.
fn goods(clerk: &Clerk, concession: &Concession) -> Result<String> {
    let mut named = Vec::new();
    for (id, quantity) in concession.goods.iter().take(MOST_NAMED) {
        let product = clerk.tx.get(object::PRODUCT, id)?;
        let name = product
            .as_ref()
            .map_or(&**id, |product| product.display_name());
        let quantity = clerk.shop.locale.format_number(quantity.normalize());
        named.push(format!("{quantity} × {name}"));
    }
    if concession.goods.len() > MOST_NAMED {
        named.push(format!("+{}", concession.goods.len() - MOST_NAMED));
    }
    Ok(named.join(", "))
}
