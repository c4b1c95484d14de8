//! The limits that no approval lifts: a cart's size and its price floors. Also how deep each line
//! is cut, which takes the whole cart, as removing one line can deepen the discount on another.

use std::collections::HashSet;

use rust_decimal::Decimal;
use tillwright_pricing::Discount;
use tillwright_refusal::{Result, refuse};

use super::{Cart, Line, Role};
use crate::Shop;

const MAX_LINES: usize = 1_000;
/// Shares come from divisions, whose last digits must not decide a comparison.
const SHARE_PLACES: u32 = 12;

/// What comes off one unit of a line. Shares are from 0 to 1.
#[derive(Default)]
pub(super) struct Cut {
    /// By its price, its label and its own discount.
    pub own: Decimal,
    pub own_share: Decimal,
    /// By the cart's discount.
    pub shared: Decimal,
    pub cart_share: Decimal,
    /// Both together, of the line's worth.
    pub share: Decimal,
    pub is_beyond_limit: bool,
}

pub(super) fn check_shape(cart: &Cart) -> Result<()> {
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
    check_serial_numbers(cart)
}

/// Each line's cut against a cashier's `limit`. What is within it stays allowed for the next
/// cashier. The cart must have been priced, which keeps these sums from overflowing.
pub(super) fn cuts(shop: &Shop, cart: &mut Cart, limit: Decimal) -> Result<Vec<Cut>> {
    let cart_share = cart_share(cart.discount, &cart.lines);
    let cut_of = |line: &mut Line| {
        let mut cut = match line.role {
            Role::Sale | Role::Shipping => cut(shop, line, cart_share)?,
            Role::Refund(_) | Role::Balance { .. } => Cut::default(),
        };
        cut.is_beyond_limit = cut.share > limit
            && (cut.share > line.allowed_share || has_grown(line, &cart.stored_lines));
        line.allowed_share = if cut.is_beyond_limit {
            Decimal::ZERO
        } else {
            cut.share
        };
        Ok(cut)
    };
    cart.lines.iter_mut().map(cut_of).collect()
}

fn has_grown(line: &Line, stored: &[Line]) -> bool {
    (stored.iter()).any(|old| old.quantity < line.quantity && old.sc_id == line.sc_id)
}

/// The share that a cart's discount takes off each line that it reaches.
pub(super) fn cart_share(discount: Option<Discount>, lines: &[Line]) -> Decimal {
    let share = match discount {
        None => Decimal::ZERO,
        Some(Discount::Percent(percent)) => percent / Decimal::ONE_HUNDRED,
        Some(Discount::Amount(amount)) => {
            let reached =
                (lines.iter()).filter(|line| line.quote.reducible && line.refund().is_none());
            let whole = reached.map(|line| line.quantity * line.net_price()).sum();
            amount.checked_div(whole).unwrap_or_default()
        }
    };
    share
        .clamp(Decimal::ZERO, Decimal::ONE)
        .round_dp(SHARE_PLACES)
}

fn cut(shop: &Shop, line: &Line, cart_share: Decimal) -> Result<Cut> {
    let (name, worth) = (&line.name, line.worth());
    if line.unit_discount > line.unit_price {
        refuse!(
            InvalidParam,
            "The discount on %{name} is more than its price."
        );
    }
    if line.quote.variable && line.unit_price < line.list_price() {
        refuse!(
            BelowMinimumPrice,
            "%{name} starts at %{amount}.",
            amount = shop.money(line.list_price())
        );
    }
    let cart_share = if line.quote.reducible {
        cart_share
    } else {
        Decimal::ZERO
    };
    let net = line.net_price() * (Decimal::ONE - cart_share);
    if net >= worth {
        return Ok(Cut::default());
    }
    if !line.quote.reducible && line.role == Role::Sale {
        refuse!(BelowMinimumPrice, "%{name} cannot be discounted.");
    }
    let floor = line.quote.minimum_price * line.pack_weight.unwrap_or(line.days());
    if net.round_dp(SHARE_PLACES / 2) < floor {
        refuse!(
            BelowMinimumPrice,
            "%{name} cannot be sold for less than %{amount}.",
            amount = shop.money(floor)
        );
    }
    let own = (worth - line.net_price()).max(Decimal::ZERO);
    Ok(Cut {
        own,
        own_share: (own / worth).round_dp(SHARE_PLACES),
        shared: worth - net - own,
        cart_share,
        share: (Decimal::ONE - net / worth).round_dp(SHARE_PLACES),
        is_beyond_limit: false,
    })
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
        if line
            .serial_numbers
            .iter()
            .any(|serial| serial.contains(','))
        {
            refuse!(InvalidParam, "A serial number cannot hold a comma.");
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
