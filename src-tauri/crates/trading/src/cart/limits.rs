//! The rules that every change to a cart must keep: its size, price floors and discount limits.
//!
//! They are checked on the whole cart, as removing one line can deepen the discount on another.

use std::collections::HashSet;

use rust_decimal::Decimal;
use tillwright_pricing::Discount;
use tillwright_refusal::{Result, message, refuse};

use super::{Cart, Line, Role};
use crate::Clerk;

const MAX_LINES: usize = 1_000;
/// Shares come from divisions, whose last digits must not decide a comparison.
const SHARE_PLACES: u32 = 12;

pub(super) fn enforce(clerk: &mut Clerk, cart: &mut Cart) -> Result<()> {
    if cart.lines.len() > MAX_LINES {
        refuse!(
            LimitReached,
            "A cart holds %{most} lines. Finish this sale and start another.",
            most = MAX_LINES
        );
    }
    if cart.balance_of().is_some() && cart.lines.len() > 1 {
        refuse!(
            InvalidParam,
            "This cart takes an order's balance. Finish or remove that first."
        );
    }
    check_serial_numbers(cart)?;
    // Pricing refuses figures beyond its limits, which keeps the sums below from overflowing.
    cart.totals(clerk.shop)?;

    let cart_share = cart_share(cart);
    let own_limit = clerk.user()?.max_discount_percent / Decimal::ONE_HUNDRED;
    let mut deepest = None;
    for line in cart.lines.iter_mut().filter(|line| line.role == Role::Sale) {
        let reduction = reduction(clerk, line, cart_share)?;
        // An approval is for the units that the manager saw.
        if !line.allowed_reduction.is_zero() && has_grown(line, &cart.stored_lines) {
            line.allowed_reduction = Decimal::ZERO;
        }
        if reduction
            > own_limit
                .max(line.allowed_reduction)
                .max(cart.allowed_reduction)
        {
            deepest = deepest.max(Some(reduction));
        }
        line.allowed_reduction = reduction;
    }
    if let Some(share) = deepest {
        let percent = clerk
            .shop
            .locale
            .format_number((share * Decimal::ONE_HUNDRED).round_dp(2).normalize());
        clerk.require_approval(message!("A discount of %{percent}%"))?;
    }
    // A marked-up line can bear any cart discount, which must not then pass to other goods unasked.
    let granted = own_limit
        .max(cart.allowed_reduction)
        .max(deepest.unwrap_or_default());
    cart.allowed_reduction = cart_share.min(granted);
    Ok(())
}

fn has_grown(line: &Line, stored: &[Line]) -> bool {
    (stored.iter()).any(|old| old.quantity < line.quantity && old.sc_id == line.sc_id)
}

/// The share that the cart's discount takes off each line that it reaches.
fn cart_share(cart: &Cart) -> Decimal {
    let share = match cart.discount {
        None => Decimal::ZERO,
        Some(Discount::Percent(percent)) => percent / Decimal::ONE_HUNDRED,
        Some(Discount::Amount(amount)) => {
            let reached = cart
                .lines
                .iter()
                .filter(|line| line.quote.reducible && line.refund().is_none());
            let whole = reached
                .map(|line| line.quantity * (line.unit_price - line.unit_discount))
                .sum();
            amount.checked_div(whole).unwrap_or_default()
        }
    };
    share
        .clamp(Decimal::ZERO, Decimal::ONE)
        .round_dp(SHARE_PLACES)
}

/// The share off a line's quoted price, with override, line discount and cart discount together.
fn reduction(clerk: &Clerk, line: &Line, cart_share: Decimal) -> Result<Decimal> {
    let (name, quoted) = (&line.name, line.quoted_price());
    if line.unit_discount > line.unit_price {
        refuse!(
            InvalidParam,
            "The discount on %{name} is more than its price."
        );
    }
    if line.quote.variable && line.unit_price < quoted {
        refuse!(
            BelowMinimumPrice,
            "%{name} starts at %{amount}.",
            amount = clerk.shop.money(quoted)
        );
    }
    let cart_share = if line.quote.reducible {
        cart_share
    } else {
        Decimal::ZERO
    };
    let net = (line.unit_price - line.unit_discount) * (Decimal::ONE - cart_share);
    // A customer's own price is the one that a discount comes off.
    let full = if line.quote.variable {
        line.unit_price
    } else {
        quoted
    };
    if net >= full {
        return Ok(Decimal::ZERO);
    }
    if !line.quote.reducible {
        refuse!(BelowMinimumPrice, "%{name} cannot be discounted.");
    }
    let floor = line.quote.minimum_price * line.days();
    if net.round_dp(SHARE_PLACES / 2) < floor {
        refuse!(
            BelowMinimumPrice,
            "%{name} cannot be sold for less than %{amount}.",
            amount = clerk.shop.money(floor)
        );
    }
    Ok((Decimal::ONE - net / full).round_dp(SHARE_PLACES))
}

fn check_serial_numbers(cart: &Cart) -> Result<()> {
    let mut seen = HashSet::new();
    for line in cart.lines.iter().filter(|line| line.role == Role::Sale) {
        if Decimal::from(line.serial_numbers.len()) > line.quantity.ceil() {
            refuse!(
                InvalidParam,
                "%{name} has more serial numbers than units.",
                name = line.name
            );
        }
        let mut serials = line.serial_numbers.iter();
        if let Some(serial) =
            serials.find(|serial| !seen.insert((&line.product, serial.to_lowercase())))
        {
            refuse!(
                InvalidParam,
                "Serial number %{serial} is in the cart already."
            );
        }
    }
    Ok(())
}
