//! What the journal keeps of a cart that became cheaper: money may have been taken for it before.

use std::collections::HashMap;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_pricing::Discount;
use tillwright_refusal::Result;

use super::{Cart, Line, Role, limits};
use crate::Clerk;

#[derive(Default)]
struct Trace {
    total: Decimal,
    items: Vec<Value>,
}

impl Trace {
    fn add(&mut self, line: &Line, quantity: Decimal, each: Decimal) {
        // A return that is dropped must not offset goods that are.
        self.total += quantity.abs() * each;
        self.items.push(json!([line.code, quantity, line.name]));
    }

    fn journal(self, clerk: &Clerk, kind: &str) -> Result<()> {
        if self.items.is_empty() {
            return Ok(());
        }
        let total = clerk.shop.currency.round(self.total);
        clerk.journal(kind, json!({"total": total, "items": self.items}), &[])
    }
}

/// Journals how the cart differs from its stored self, if that is by fewer goods or lower prices.
pub(super) fn leave(clerk: &Clerk, cart: &Cart) -> Result<()> {
    let mut before: HashMap<_, _> = cart
        .stored_lines
        .iter()
        .map(|line| (key(line), line))
        .collect();
    let (mut removed, mut lowered) = (Trace::default(), Trace::default());
    let deeper = deepening(cart);
    for line in &cart.lines {
        let old = before.remove(&key(line));
        if line.refund().is_some() {
            continue;
        }
        if let Some(old) = old.filter(|old| old.quantity > line.quantity) {
            removed.add(old, old.quantity - line.quantity, old.net_price());
        }
        let own = match old {
            None => line.worth() - line.net_price(),
            // A customer's own price book, or fewer days of a rental, lower nothing.
            Some(old) if !line.price_locked => line.unit_discount - old.unit_discount,
            Some(old) => old.net_price() - line.net_price(),
        };
        let shared = deeper.filter(|_| line.quote.reducible).unwrap_or_default();
        let each = own.max(Decimal::ZERO) + shared * line.net_price();
        if each > Decimal::ZERO {
            lowered.add(line, line.quantity, each);
        }
    }
    // A charge goes with its delivery, which is planned anew whenever it changes.
    for old in (cart.stored_lines.iter()).filter(|old| old.role != Role::Shipping) {
        if before.contains_key(&key(old)) {
            removed.add(old, old.signed_quantity(), old.net_price());
        }
    }
    let kind = if cart.lines.is_empty() {
        "cart_emptied"
    } else {
        "line_removed"
    };
    removed.journal(clerk, kind)?;
    lowered.journal(clerk, "price_lowered")
}

/// A line that is swapped keeps its id, but its old product has gone.
fn key(line: &Line) -> (&str, Option<&str>) {
    (&line.sc_id, line.product.as_deref())
}

/// The further share that a new cart discount takes.
fn deepening(cart: &Cart) -> Option<Decimal> {
    let share = |discount: Option<Discount>| limits::cart_share(discount, &cart.lines);
    (cart.discount != cart.stored_discount)
        .then(|| (share(cart.discount) - share(cart.stored_discount)).max(Decimal::ZERO))
}
