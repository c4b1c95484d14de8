//! Terms for the whole cart: its discount, and how much of it is paid now.

use rust_decimal::Decimal;
use tillwright_pricing::{Deposit, Discount, PricedLine, excerpt};
use tillwright_refusal::{Result, refuse};

use super::{Cart, Line, Role, parse_deposit};
use crate::Shop;

impl Cart {
    /// Replaces the cart's discount with one as typed. Zero removes it.
    pub fn set_discount(&mut self, shop: &Shop, kind: &str, typed: &str) -> Result<()> {
        let discount = match kind.to_lowercase().as_str() {
            "amount" | "dollar" => Discount::Amount(shop.read_amount(typed)?),
            "percentage" | "percent" => {
                Discount::Percent(shop.read_number(typed.trim_end_matches(['%', ' ']))?)
            }
            other => refuse!(
                InvalidParam,
                "A discount is an amount or a percentage, not “%{text}”.",
                text = excerpt(other)
            ),
        };
        self.discount = None;
        let totals = self.totals(shop)?;
        let reached = (self.lines.iter().zip(&totals.lines))
            .filter(|(line, _)| line.role == Role::Sale && line.quote.reducible);
        let most: Decimal = reached
            .map(|(_, priced)| priced.charged.subtotal - priced.charged.discount)
            .sum();
        let (Discount::Amount(size) | Discount::Percent(size)) = discount;
        if size > Decimal::ZERO
            && (most.is_zero() || matches!(discount, Discount::Amount(amount) if amount > most))
        {
            refuse!(
                InvalidParam,
                "Only %{amount} of this cart can be discounted.",
                amount = shop.money(most)
            );
        }
        self.discount = Some(discount).filter(|_| !size.is_zero());
        Ok(())
    }

    /// Sets every line's deposit from `all`, `none`, `25%` or an amount for the whole cart.
    pub fn set_deposit(&mut self, shop: &Shop, typed: &str) -> Result<()> {
        let deposits = match parse_deposit(typed, shop)? {
            Deposit::PerUnit(whole) => {
                let totals = self.totals(shop)?;
                let least = |(line, priced): (&Line, &PricedLine)| {
                    if line.is_voucher {
                        priced.charged.total
                    } else {
                        line.quote.minimum_deposit * line.quantity
                    }
                };
                let minimums: Vec<_> = self.lines.iter().zip(&totals.lines).map(least).collect();
                let shares =
                    tillwright_pricing::spread_deposit(whole, &totals, &minimums, shop.currency)?;
                shares.into_iter().map(Deposit::Line).collect()
            }
            deposit => vec![deposit; self.lines.len()],
        };
        for (line, deposit) in self.lines.iter_mut().zip(deposits) {
            if line.refund().is_none() {
                line.deposit = deposit;
            }
        }
        Ok(())
    }
}
