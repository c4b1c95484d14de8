//! The address of the page on which an order can be paid.

use rust_decimal::Decimal;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Record;
use tillwright_store::fields::Order;
use tillwright_template::{Mode, Variables};
use tillwright_trading::{orders, tenders};

use crate::{Scene, drops};

/// Where a customer can pay `amount` on `order`: the org's own link, or the store's pattern.
pub fn payment_link(scene: &Scene, order: &Record, amount: Decimal) -> Result<String> {
    let Some(pattern) = scene.shop.variable(tenders::LINK_VARIABLE) else {
        match order.get(Order::PAYMENT_LINK) {
            Some(link) => return Ok(link.into()),
            None => refuse!(
                NotConfigured,
                "This store has no payment page. A manager can add its address in Settings."
            ),
        }
    };

    let mut variables = Variables::new();
    variables.insert("order", drops::of_record(scene, order.clone())?);
    variables.insert("reference", orders::receipt_number(order));
    variables.insert("amount", scene.shop.currency.round(amount).to_string());
    variables.insert("currency", scene.shop.currency.code());
    let link = scene
        .render(tenders::LINK_VARIABLE, pattern, &variables, Mode::Text)?
        .output;
    if !link.trim().starts_with("https://") {
        refuse!(
            NotConfigured,
            "The payment page's address must start with https://."
        );
    }
    Ok(link.trim().into())
}
