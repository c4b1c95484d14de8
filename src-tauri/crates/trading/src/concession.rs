//! One thing that a sale gives away, as a manager is shown it and as their approval is kept.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_refusal::{Message, message};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// Off one product, by a typed price, a label or a line's discount.
    Price,
    CartDiscount,
    /// What vouchers are worth beyond their price.
    Voucher,
    /// Off the delivery rate.
    Charge,
    /// Goods that leave before they are paid for.
    Unpaid,
    Refund,
    NotRestocked,
    /// The part of the refunds that leaves as money, rather than as other goods.
    Payout,
    /// A refund that goes anywhere but where the money came from.
    Destination,
    VoucherOnAccount,
}

impl Kind {
    /// These can fall on the same goods, so two that were approved apart must not be combined.
    pub(crate) fn stacks(self) -> bool {
        matches!(self, Self::Price | Self::CartDiscount)
    }

    /// Whether the same sum is no worse over more goods. It can never move to other goods.
    fn spreads(self) -> bool {
        matches!(self, Self::CartDiscount | Self::Unpaid)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Concession {
    pub kind: Kind,
    /// What tells it from others of its kind: a product, an order line or a tender.
    pub subject: String,
    pub amount: Decimal,
    /// The deepest that it cuts, from 0 to 1.
    pub share: Decimal,
    /// Quantities by product id, or by name for what is no product.
    pub goods: BTreeMap<String, Decimal>,
    pub customer: Option<String>,
}

impl Concession {
    /// Whether one of `seen` is the same thing, and at least as bad for the shop.
    pub(crate) fn is_among(&self, seen: &[Self]) -> bool {
        seen.iter().any(|seen| {
            self.is_like(seen)
                && self.amount <= seen.amount
                && self.share <= seen.share
                && (self.kind != Kind::Refund || self.is_no_more_for_each(seen))
                && (seen.customer.is_none() || seen.customer == self.customer)
                && (seen.has_goods_of(self) || (self.kind.spreads() && self.has_goods_of(seen)))
        })
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.kind == other.kind && self.subject == other.subject
    }

    /// To within the odd cent that a share of a line can carry.
    fn is_no_more_for_each(&self, seen: &Self) -> bool {
        let units = |one: &Self| one.goods.values().sum::<Decimal>();
        let less_a_cent = self.amount - Decimal::new(1, self.amount.scale());
        less_a_cent.saturating_mul(units(seen)) <= seen.amount.saturating_mul(units(self))
    }

    fn has_goods_of(&self, other: &Self) -> bool {
        (other.goods.iter()).all(|(id, quantity)| self.goods.get(id) >= Some(quantity))
    }
}

/// What a manager is asked to approve.
#[derive(Clone, Debug, Default)]
pub struct Question {
    /// All that the cart gives away: what is new first, and the largest of that first, so that
    /// small things cannot push a large one out of sight.
    pub points: Vec<Point>,
    /// The name of the cart's customer.
    pub customer: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Point {
    pub concession: Concession,
    pub words: Message,
    /// False for what a manager has approved already.
    pub is_new: bool,
}

/// What prompts have shown the manager whose PIN answers them.
#[derive(Clone, Debug, Default)]
pub struct Shown {
    /// The refusals that opened them.
    pub reasons: Vec<Message>,
    pub concessions: Vec<Concession>,
}

impl Question {
    /// The first point, and how many more are new, for a program or a view that shows no list.
    pub(crate) fn reason(&self) -> Message {
        let mut new = self.points.iter().filter(|point| point.is_new);
        let label = new
            .next()
            .map_or(String::new().into(), |point| point.words.clone());
        match new.count() {
            0 => label,
            count => message!("%{label}; and %{count} more"),
        }
    }

    /// The sum of what is new. A payout is its refunds over again.
    pub fn total(&self) -> Decimal {
        let counts = |point: &&Point| point.is_new && point.concession.kind != Kind::Payout;
        self.points
            .iter()
            .filter(counts)
            .map(|point| point.concession.amount)
            .sum()
    }
}
