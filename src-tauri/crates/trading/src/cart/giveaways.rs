//! Working out what a cart gives away, by every route.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use tillwright_refusal::Result;

use super::limits::Cut;
use super::{Line, PricedCart, Role};
use crate::concession::{Concession, Kind};
use crate::{Clerk, tenders};

/// Adds up concessions of one kind and subject.
struct Tally<'a> {
    priced: &'a PricedCart,
    found: BTreeMap<(Kind, String), Concession>,
}

impl<'a> Tally<'a> {
    fn new(priced: &'a PricedCart) -> Self {
        let found = BTreeMap::new();
        Self { priced, found }
    }

    fn add(
        &mut self,
        kind: Kind,
        subject: &str,
        amount: Decimal,
        lines: &[&Line],
    ) -> &mut Concession {
        let new = || Concession {
            kind,
            subject: subject.into(),
            amount: Decimal::ZERO,
            share: Decimal::ZERO,
            goods: BTreeMap::new(),
            customer: self.priced.cart.contact.clone(),
        };
        let concession = (self.found.entry((kind, subject.into()))).or_insert_with(new);
        concession.amount += amount;
        for line in lines {
            *concession.goods.entry(line.goods().into()).or_default() += line.stock_quantity();
        }
        concession
    }

    fn add_cut(&mut self, kind: Kind, subject: &str, line: &Line, each: Decimal, share: Decimal) {
        if each > Decimal::ZERO {
            let concession = self.add(kind, subject, each * line.quantity, &[line]);
            concession.share = concession.share.max(share);
        }
    }

    fn finish(self, clerk: &Clerk) -> Vec<Concession> {
        let round = |one: Concession| Concession {
            amount: clerk.shop.currency.round(one.amount),
            ..one
        };
        // A return for nothing still moves stock, and ends a voucher.
        let counts = |one: &Concession| one.amount > Decimal::ZERO || one.kind == Kind::Refund;
        self.found.into_values().map(round).filter(counts).collect()
    }
}

/// Prices, discounts and refunds. `cuts` has one for each line.
pub(super) fn in_lines(
    clerk: &Clerk,
    priced: &PricedCart,
    cuts: &[Cut],
) -> Result<Vec<Concession>> {
    let mut tally = Tally::new(priced);
    for ((line, priced_line), cut) in priced.lines().zip(cuts) {
        let charged = &priced_line.charged;
        match &line.role {
            Role::Refund(refund) => {
                tally.add(Kind::Refund, &refund.order_item, -charged.total, &[line]);
                if !refund.restock && !refund.of_charge && !line.is_voucher {
                    let worth = line.unit_price * line.quantity;
                    tally.add(Kind::NotRestocked, &refund.order_item, worth, &[line]);
                }
            }
            // No limit covers this: a cheap voucher would buy a larger one, and so on without end.
            Role::Sale if line.is_voucher && !charged.discount.is_zero() => {
                let gift = tally.add(Kind::Voucher, line.goods(), charged.discount, &[line]);
                gift.share = gift.share.max(cut.share);
            }
            _ if line.is_voucher || !cut.is_beyond_limit => {}
            Role::Shipping => tally.add_cut(Kind::Charge, "", line, cut.own, cut.own_share),
            Role::Sale | Role::Balance { .. } => {
                tally.add_cut(Kind::Price, line.goods(), line, cut.own, cut.own_share);
                tally.add_cut(Kind::CartDiscount, "", line, cut.shared, cut.cart_share);
            }
        }
    }
    tally.add(Kind::Payout, "", -priced.payable(), &[]);
    if priced.cart.paid() < Decimal::ZERO {
        for (route, amount) in priced.refund_routes(clerk.tx)?.astray {
            tally.add(Kind::Destination, &route.to_string(), amount, &[]);
        }
    }
    Ok(tally.finish(clerk))
}

/// Goods and vouchers that leave before their money is in.
pub(super) fn in_terms(clerk: &Clerk, priced: &PricedCart) -> Result<Vec<Concession>> {
    let PricedCart { cart, totals, .. } = priced;
    let (mut leaving, mut cards) = (Vec::new(), Vec::new());
    let [mut leaving_total, mut voucher_total, mut held_total] = [Decimal::ZERO; 3];
    for (line, priced_line) in priced.lines() {
        let total = priced_line.charged.total;
        match line.role {
            Role::Sale if line.is_voucher => {
                cards.push(line);
                voucher_total += total;
            }
            Role::Sale | Role::Shipping if line.fulfillment.is_some() => held_total += total,
            Role::Sale => {
                leaving.push(line);
                leaving_total += total;
            }
            _ => {}
        }
    }
    let by = |method| cart.paid_by(method).unwrap_or_default().max(Decimal::ZERO);
    let mut tally = Tally::new(priced);

    // Goods that are held stand for their own price, and a voucher waits until it is paid for.
    let owing = totals.total - totals.pay_now + by(tenders::PAY_BY_LINK);
    let unpaid = (owing - held_total).min(leaving_total);
    tally.add(Kind::Unpaid, "", unpaid, &leaving);

    // A sale's money goes to its vouchers first, so a link or a deposit must not hide what paid.
    let mut spendable = voucher_total - (owing - held_total - leaving_total).max(Decimal::ZERO);
    let tendered = priced.payable().max(Decimal::ZERO) - by(tenders::PAY_BY_LINK);
    tally.add(
        Kind::Destination,
        tenders::VOUCHER,
        spendable - tendered,
        &cards,
    );
    let on_account = by(tenders::ON_ACCOUNT);
    if !on_account.is_zero() && cart.balance_of().is_some() {
        spendable = priced.owed_for_vouchers(clerk.tx, clerk.shop)?;
    }
    let on_credit = spendable.min(tendered) - (tendered - on_account);
    tally.add(Kind::VoucherOnAccount, "", on_credit, &cards);
    Ok(tally.finish(clerk))
}
