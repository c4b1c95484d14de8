//! The one rule on what a sale may give away. It looks at the whole cart, whatever changed it.

use rust_decimal::Decimal;
use tillwright_refusal::Result;

use super::{Cart, PricedCart, giveaways, limits, wording};
use crate::Clerk;
use crate::concession::Concession;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    /// A later change may yet hold the goods or pay for them, so the terms can wait.
    Ringing,
    Paying,
}

/// Passes if the cart gives away no more than its cashier may or a manager has seen.
pub(crate) fn judge(clerk: &mut Clerk, priced: &mut PricedCart, stage: Stage) -> Result<()> {
    let user = clerk.user()?;
    // All that a manager gives counts as approved, so that it is held to what they saw.
    let limit = match user.is_manager {
        true => Decimal::ZERO,
        false => user.max_discount_percent / Decimal::ONE_HUNDRED,
    };
    let cuts = limits::cuts(clerk.shop, &mut priced.cart, limit)?;
    let mut given = giveaways::in_lines(clerk, priced, &cuts)?;
    let is_new =
        |given: &[Concession]| !given.iter().all(|one| one.is_among(&priced.cart.approved));
    let is_with_a_manager = user.is_manager || (clerk.approver.is_some() && clerk.shown.is_none());
    if stage == Stage::Paying {
        given.extend(giveaways::in_terms(clerk, priced)?);
    } else if is_with_a_manager || is_new(&given) {
        given.extend(terms_just_set(clerk, priced)?);
    }
    if !is_new(&given) {
        return Ok(());
    }
    if !user.is_manager {
        clerk.require_approval_of(wording::question(clerk, &priced.cart, &given)?)?;
    }
    let approved = &mut priced.cart.approved;
    approved.retain(|old| !old.kind.stacks() && !given.iter().any(|new| new.is_like(old)));
    approved.extend(given);
    Ok(())
}

/// A manager who approves a change approves the terms that it sets, but none that were set before.
fn terms_just_set(clerk: &Clerk, priced: &PricedCart) -> Result<Vec<Concession>> {
    let mut terms = giveaways::in_terms(clerk, priced)?;
    if !terms.is_empty() {
        let before = Cart::current(clerk.tx)?.priced(clerk.shop)?;
        let before = giveaways::in_terms(clerk, &before)?;
        terms.retain(|one| one.is_among(&priced.cart.approved) || !one.is_among(&before));
    }
    Ok(terms)
}
