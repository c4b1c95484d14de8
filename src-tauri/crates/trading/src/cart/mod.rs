//! The sale being rung up. It is on disk after every action, part payments included.

mod adding;
mod changing;
mod giveaways;
mod judging;
mod limits;
mod line;
mod plans;
mod rechecking;
mod storage;
mod terms;
mod traces;
mod wording;

use std::collections::BTreeMap;

use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{Basket, Discount, PricedLine, Totals};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::{Db, Record, object};

pub use adding::{Added, Addition, Need};
pub(crate) use judging::{Stage, judge};
pub use line::{Line, Refund, Role, parse_deposit};
pub use plans::Wish;
pub use rechecking::Recheck;

use crate::concession::Concession;
use crate::refund_routes::{Purse, RefundRoutes, Route};
use crate::{Clerk, Fulfillment, PartPayment, PriceList, Sale, Shop, customers, serials, vouchers};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Cart {
    /// Empty until the cart is first saved.
    #[serde(skip)]
    pub sc_id: Option<String>,
    #[serde(skip)]
    pub lines: Vec<Line>,
    /// The lines as they are on disk, so that only changed ones are written.
    #[serde(skip)]
    stored_lines: Vec<Line>,
    #[serde(skip)]
    stored_discount: Option<Discount>,
    pub contact: Option<String>,
    pub discount: Option<Discount>,
    /// What a manager has seen this cart give away.
    approved: Vec<Concession>,
    /// The day whose tax rates its lines have.
    taxed_on: Option<Date>,
    /// Whether it has been parked, or left overnight.
    has_waited: bool,
    pub payments: Vec<PartPayment>,
    pub fulfillments: Vec<Fulfillment>,
    /// By order: the part of a return that cancels an unpaid balance instead of being paid out.
    pub written_off: BTreeMap<String, Decimal>,
    pub note: Option<String>,
}

#[derive(Debug)]
pub struct PricedCart {
    pub cart: Cart,
    pub totals: Totals,
    /// What is left to pay today; negative where the shop owes it.
    pub due: Decimal,
}

impl PricedCart {
    pub fn lines(&self) -> impl Iterator<Item = (&Line, &PricedLine)> {
        self.cart.lines.iter().zip(&self.totals.lines)
    }

    /// What changes hands today, in all; negative where the shop pays it.
    pub(crate) fn payable(&self) -> Decimal {
        self.cart.payable(&self.totals)
    }

    /// How much of the cart pays for vouchers: its own, or those of the order whose balance it takes.
    pub(crate) fn owed_for_vouchers(&self, db: &Db, shop: &Shop) -> Result<Decimal> {
        if let Some(order) = db.get_optional(object::ORDER, self.cart.balance_of())? {
            return vouchers::unpaid_on(db, &Sale::load(db, shop, order)?);
        }
        let sold = self
            .lines()
            .filter(|(line, _)| line.is_voucher && line.role == Role::Sale);
        Ok(sold.map(|(_, priced)| priced.charged.total).sum())
    }

    /// Where the money of its refunds may go, and where any has gone astray.
    pub fn refund_routes(&self, db: &Db) -> Result<RefundRoutes> {
        let cart = &self.cart;
        let mut credits = cart.refunded_by_order();
        for (order, credit) in &mut credits {
            *credit -= cart.written_off.get(order).copied().unwrap_or_default();
        }
        let account = customers::account_of(db, cart.contact.as_deref())?;
        let account = account.as_ref().map(|account| &*account.sc_id);
        let mut given = Purse::new();
        for PartPayment {
            method,
            voucher,
            tender,
            ..
        } in &cart.payments
        {
            // Cash rounding goes to no tender, whichever way it falls.
            let amount = -tender.amount.max(tender.amount - tender.rounding);
            *given
                .entry(Route::new(method, voucher.as_deref(), account))
                .or_default() += amount;
        }
        RefundRoutes::of(db, credits, -self.payable(), &given)
    }
}

impl Cart {
    pub fn totals(&self, shop: &Shop) -> Result<Totals> {
        Ok(tillwright_pricing::price(&Basket {
            currency: shop.currency,
            tax_rounding: shop.tax_rounding(),
            discount: self.discount,
            lines: self.lines.iter().map(Line::for_pricing).collect(),
        })?)
    }

    pub fn priced(self, shop: &Shop) -> Result<PricedCart> {
        let totals = self.totals(shop)?;
        let due = self.payable(&totals) - self.paid();
        Ok(PricedCart {
            cart: self,
            totals,
            due: shop.currency.round(due),
        })
    }

    fn payable(&self, totals: &Totals) -> Decimal {
        totals.pay_now + self.written_off.values().sum::<Decimal>()
    }

    pub fn paid(&self) -> Decimal {
        self.payments
            .iter()
            .map(|payment| payment.tender.amount - payment.tender.rounding)
            .sum()
    }

    /// What cash rounding has added to the total.
    pub(crate) fn rounding(&self) -> Decimal {
        self.payments.iter().map(|part| part.tender.rounding).sum()
    }

    /// The sum of the payments by this method, if there are any.
    pub(crate) fn paid_by(&self, method: &str) -> Option<Decimal> {
        let own = self.payments.iter().filter(|part| part.method == method);
        own.map(|part| part.tender.amount)
            .reduce(Decimal::saturating_add)
    }

    pub fn line_mut(&mut self, sc_id: &str) -> Result<&mut Line> {
        let line = self.lines.iter_mut().find(|line| line.sc_id == sc_id);
        line.ok_or_else(|| refusal!(NotFound, "That item is not in the cart."))
    }

    /// The order whose balance this cart takes, if that is what it is for.
    pub(crate) fn balance_of(&self) -> Option<&str> {
        self.lines.iter().find_map(|line| match &line.role {
            Role::Balance { order } => Some(order.as_str()),
            _ => None,
        })
    }

    /// Saves a changed cart, unless the change breaks a rule.
    pub fn check_and_save(mut self, clerk: &mut Clerk) -> Result<()> {
        plans::tidy(&mut self);
        if self.lines.is_empty() {
            (self.discount, self.approved) = (None, Vec::new());
        }
        if self.stored_lines.is_empty() {
            (self.taxed_on, self.has_waited) = (Some(clerk.shop.date_of(clerk.now)), false);
        }
        limits::check_shape(&self)?;
        self.recharge_deliveries(clerk)?;

        let mut priced = self.priced(clerk.shop)?;
        let (paid, due) = (priced.cart.paid(), priced.due);
        let overpaid = !due.is_zero() && due.is_sign_negative() != paid.is_sign_negative();
        if !paid.is_zero() && overpaid {
            let paid = clerk.shop.money(paid.abs());
            refuse!(
                PaymentTaken,
                "%{amount} has changed hands already. Take that payment back first.",
                amount = paid
            );
        }
        judge(clerk, &mut priced, Stage::Ringing)?;
        traces::leave(clerk, &priced.cart)?;
        priced.cart.save(clerk)
    }

    /// Refuses a line's serial numbers that another customer has, unless this cart takes them back.
    pub(crate) fn refuse_units_that_are_out(
        &self,
        clerk: &Clerk,
        line: &Line,
        product: &Record,
    ) -> Result<()> {
        // A rental's unit and a voucher's card have records of their own.
        if line.rental.is_some() || line.is_voucher {
            return Ok(());
        }
        let is_its_return = |other: &&Line| {
            other.refund().is_some() && other.product.as_ref().is_some_and(|id| product.has_id(id))
        };
        let mut leaving = line.serial_numbers.clone();
        leaving.retain(|serial| {
            !(self.lines.iter().filter(is_its_return))
                .any(|back| serials::is_listed(serial, &back.serial_numbers))
        });
        serials::refuse_if_out(clerk.tx, product, &leaving)
    }

    /// Sets the customer, and prices the goods again for them. Locked prices stay.
    pub fn change_contact(mut self, clerk: &mut Clerk, contact: Option<String>) -> Result<()> {
        let is_another = self.contact != contact;
        if is_another && self.payments.iter().any(PartPayment::needs_customer) {
            refuse!(
                PaymentTaken,
                "A payment came from this customer's account. Take it back first."
            );
        }
        self.contact = contact;
        let prices = PriceList::new(clerk, self.contact.as_deref())?;
        for line in self.lines.iter_mut().filter(|line| line.role == Role::Sale) {
            match prices.quote_again(line.product.as_deref())? {
                Some(quote) => line.set_quote(quote),
                // It would keep the last customer's price and tax.
                None if is_another => refuse!(
                    NotAvailable,
                    "%{name} has no price for that customer. Remove it first.",
                    name = line.name
                ),
                None => {}
            }
        }
        self.check_and_save(clerk)
    }

    pub fn filled(self) -> Result<Self> {
        if self.lines.is_empty() {
            refuse!(
                EmptyCart,
                "The cart is empty. Scan or search for a product first."
            );
        }
        Ok(self)
    }

    pub(crate) fn refuse_if_part_paid(&self, doing: &str) -> Result<()> {
        if !self.payments.is_empty() {
            refuse!(
                PaymentTaken,
                "The sale is part paid. Finish it or take the payment back before %{label}.",
                label = doing
            );
        }
        Ok(())
    }
}
