//! What the journal keeps of a cart that became cheaper: money may have been taken for it before.

use std::collections::HashMap;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_pricing::Discount;
use tillwright_refusal::Result;
use tillwright_store::Record;

use super::{Cart, Line, Role, limits};
use crate::Clerk;

/// Lines, each with a quantity and the amount for each unit.
#[derive(Default)]
struct Trace<'a>(Vec<(&'a Line, Decimal, Decimal)>);

impl<'a> Trace<'a> {
    fn add(&mut self, line: &'a Line, quantity: Decimal, each: Decimal) {
        self.0.push((line, quantity, each));
    }

    fn journal(self, clerk: &Clerk, kind: &str) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        // A return that is dropped must not offset goods that are.
        let total = self
            .0
            .iter()
            .map(|(_, quantity, each)| quantity.abs() * each);
        let total = clerk.shop.currency.round(total.sum());
        let items = listed(
            clerk,
            self.0.iter().map(|&(line, quantity, _)| (line, quantity)),
        )?;
        clerk.journal(kind, json!({"total": total, "items": items}), &[])
    }
}

/// Each as its code, its quantity and its product's own name, since a line can be called anything.
pub(super) fn listed<'a>(
    clerk: &Clerk,
    lines: impl Iterator<Item = (&'a Line, Decimal)>,
) -> Result<Vec<Value>> {
    let item = |(line, quantity): (&Line, Decimal)| {
        let product = line.product_record(clerk.tx)?;
        let name = product.as_ref().map_or(&*line.name, Record::display_name);
        Ok(json!([line.code, quantity, name]))
    };
    lines.map(item).collect()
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
    // A delivery that is changed gets a new charge in place of its old one.
    let is_charge = |line: &&Line| line.role == Role::Shipping;
    let is_among = |line: &Line, lines: &[Line]| lines.iter().any(|its| its.sc_id == line.sc_id);
    let is_replanned =
        (cart.lines.iter().filter(is_charge)).any(|new| !is_among(new, &cart.stored_lines));
    let replaced =
        (cart.stored_lines.iter().filter(is_charge)).filter(|old| !is_among(old, &cart.lines));
    let old_charges: Decimal = replaced.map(Line::net_price).sum();
    for line in &cart.lines {
        let old = before.remove(&key(line));
        if line.refund().is_some() {
            continue;
        }
        if let Some(old) = old.filter(|old| old.quantity > line.quantity) {
            removed.add(old, old.quantity - line.quantity, old.net_price());
        }
        let own = match old {
            None if is_charge(&line) => line.worth().max(old_charges) - line.net_price(),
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
    for old in (cart.stored_lines.iter()).filter(|old| !(is_replanned && is_charge(old))) {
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
