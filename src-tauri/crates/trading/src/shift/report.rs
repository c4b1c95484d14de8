//! A shift's figures: its X and Z reports. Each is summed from records, and these always hold:
//!
//! ```text
//! gross − discounts − refunds + tax_added = sales_total
//! sales_total + vouchers_sold − owed + collected + rounding = the tenders
//! float + the cash tender + cash_in − cash_out = the expected cash
//! ```

use std::collections::{BTreeMap, HashSet};

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{Charged, saturating_sum};
use tillwright_refusal::Result;
use tillwright_store::fields::{CashMovement, Common, Order, OrderItem, Payment, Shift};
use tillwright_store::{Db, Record, object};

use crate::{Sale, Shop, orders, shift, tenders};

/// A closed shift stores this as JSON, so a field keeps its name.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Report {
    /// Whether the shift was closed before reports were stored, when a voucher counted as a sale.
    #[serde(skip)]
    pub is_early_form: bool,
    pub whole: Takings,
    /// By the user's id.
    pub by_staff: BTreeMap<String, Takings>,

    /// As priced, and so with tax only where prices include it. So are `discounts` and `refunds`.
    pub gross: Decimal,
    pub discounts: Decimal,
    pub refunds: Decimal,
    /// The tax that prices did not include.
    pub tax_added: Decimal,
    pub refunds_count: usize,
    /// What all returned lines gave back, with tax.
    pub refunds_total: Decimal,
    /// On all lines, less those on returned ones.
    pub discounts_kept: Decimal,

    /// Within the sales, whether added or included.
    pub tax: Decimal,
    pub taxes: Vec<RateTotal>,
    /// Sales that bore no tax.
    pub untaxed: Decimal,

    /// Less those returned.
    pub vouchers_sold: Decimal,
    /// Within `vouchers_sold`, where a store taxes them.
    pub voucher_tax: Decimal,
    /// What this shift's payments left unpaid on its own sales.
    pub owed: Decimal,
    /// Paid off other shifts' sales, in money before cash rounding or by goods that came back.
    pub collected: Decimal,
    /// The part of `collected` that returns cancelled.
    pub written_off: Decimal,
    pub rounding: Decimal,

    /// What each method took.
    pub tenders: BTreeMap<String, Decimal>,
    pub float: Decimal,
    pub cash_in: Decimal,
    pub cash_out: Decimal,
}

/// The sales of a shift, or of one person in it.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Takings {
    /// Every completed order, refunds included.
    pub orders: usize,
    /// The orders that sold something other than a voucher.
    pub purchases: usize,
    /// What those sold, with tax.
    pub sold: Decimal,
    /// Net of refunds, with tax, before cash rounding, and without vouchers.
    pub total: Decimal,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct RateTotal {
    pub name: String,
    /// `None` for tax that another till stated without its rates.
    pub percent: Option<Decimal>,
    /// What it was charged on. A line with several rates counts under each.
    pub net: Decimal,
    pub tax: Decimal,
}

/// An org's records can hold any number, and `+=` would panic on an overflow.
fn add(sum: &mut Decimal, amount: Decimal) {
    *sum = sum.saturating_add(amount);
}

impl Report {
    /// As it was stored at the close, or else as the records stand.
    pub fn of(db: &Db, shop: &Shop, shift: &Record) -> Result<Self> {
        if let Some(stored) = shift.get(Shift::REPORT) {
            return Ok(Self::deserialize(stored)?);
        }
        let mut report = Self {
            is_early_form: shift::is_closed(shift),
            float: shift.value(Shift::START_BALANCE),
            tenders: [tenders::CASH, "card"]
                .map(|method| (method.into(), Decimal::ZERO))
                .into(),
            ..Self::default()
        };
        let mut own_orders = HashSet::new();
        for order in db.all(&shift::orders(shift))? {
            own_orders.extend(order.ids().map(str::to_owned));
            report.add_sale(db, shop, &Sale::load(db, shop, order)?)?;
        }
        report.add_payments(db, shift, &own_orders)?;
        for movement in db.referring(shift, CashMovement::SHIFT_ID)? {
            match movement.value(CashMovement::AMOUNT) {
                amount if amount > Decimal::ZERO => add(&mut report.cash_in, amount),
                amount => add(&mut report.cash_out, amount.abs()),
            }
        }
        Ok(report)
    }

    pub fn net(&self) -> Decimal {
        saturating_sum([self.gross, -self.discounts, -self.refunds])
    }

    pub fn average_sale(&self) -> Option<Decimal> {
        self.whole.sold.checked_div(self.whole.purchases.into())
    }

    pub fn total_taken(&self) -> Decimal {
        saturating_sum(self.tenders.values().copied())
    }

    pub fn cash_taken(&self) -> Decimal {
        self.tenders.get(tenders::CASH).copied().unwrap_or_default()
    }

    pub fn expected_cash(&self) -> Decimal {
        saturating_sum([self.float, self.cash_taken(), self.cash_in, -self.cash_out])
    }

    /// What a count should find, by method.
    pub fn expected(&self) -> BTreeMap<String, Decimal> {
        let mut expected = self.tenders.clone();
        expected.insert(tenders::CASH.into(), self.expected_cash());
        expected
    }

    /// Loading a sale bounds its amounts, so none of these sums can overflow.
    fn add_sale(&mut self, db: &Db, shop: &Shop, sale: &Sale) -> Result<()> {
        let (mut sold, mut total, mut refunded) = (Decimal::ZERO, Decimal::ZERO, Decimal::ZERO);
        let mut is_purchase = self.is_early_form;
        for item in &sale.items {
            let line = orders::charged(item, shop.currency);
            let is_voucher = !self.is_early_form && orders::is_voucher(db, item)?;
            refunded -= line.total.min(Decimal::ZERO);
            if is_voucher {
                self.vouchers_sold += line.total;
                self.voucher_tax += line.tax;
                continue;
            }
            self.add_tax(&line);
            total += line.total;
            if item.value(OrderItem::QUANTITY).min(line.total) < Decimal::ZERO {
                self.refunds -= line.subtotal - line.discount;
            } else {
                self.gross += line.subtotal;
                self.discounts += line.discount;
                sold += line.total;
                is_purchase = true;
            }
        }
        self.refunds_count += usize::from(!refunded.is_zero());
        self.refunds_total += refunded;
        self.discounts_kept += sale.charged.discount;
        self.owed += sale.charged.total;

        let user = sale.order.value(Order::ASSISTED_BY_USER_ID);
        for takings in [
            &mut self.whole,
            self.by_staff.entry(user.into()).or_default(),
        ] {
            takings.orders += 1;
            takings.purchases += usize::from(is_purchase);
            takings.sold += sold;
            takings.total += total;
        }
        Ok(())
    }

    fn add_tax(&mut self, line: &Charged) {
        self.tax += line.tax;
        if line.tax_is_added() {
            self.tax_added += line.tax;
        } else if line.taxes.is_empty() && line.tax.is_zero() {
            self.untaxed += line.total;
        }
        let net = line.total - line.tax;
        let rated = (line.taxes.iter()).map(|rate| (&*rate.name, Some(rate.percent), rate.amount));
        let unrated =
            (line.taxes.is_empty() && !line.tax.is_zero()).then_some(("", None, line.tax));
        for (name, percent, tax) in rated.chain(unrated) {
            let mut seen = self.taxes.iter_mut();
            match seen.find(|seen| seen.name == name && seen.percent == percent) {
                Some(seen) => (seen.net, seen.tax) = (seen.net + net, seen.tax + tax),
                None => self.taxes.push(RateTotal {
                    name: name.into(),
                    percent,
                    net,
                    tax,
                }),
            }
        }
    }

    /// Only what this shift itself wrote, and so no payment that came by sync.
    fn add_payments(&mut self, db: &Db, shift: &Record, own: &HashSet<String>) -> Result<()> {
        // A payment includes its rounding, which pays nothing off.
        let mut paid_off = Vec::new();
        let lines = db.children(shift, object::ORDER_ITEM, Common::SHIFT_ID)?;
        for line in &lines {
            let rounding = line.value(OrderItem::TOTAL_PRICE);
            add(&mut self.rounding, rounding);
            paid_off.push((line.value(OrderItem::ORDER_ID), -rounding, false));
        }
        let payments = db.children(shift, object::PAYMENT, Common::SHIFT_ID)?;
        for payment in &payments {
            let (method, amount) = (payment.value(Payment::METHOD), orders::received(payment));
            let is_transfer = method == tenders::BALANCE_TRANSFER;
            if shift::moves_money(method) {
                add(self.tenders.entry(method.into()).or_default(), amount);
            } else if !is_transfer {
                continue;
            }
            paid_off.push((payment.value(Payment::ORDER_ID), amount, is_transfer));
        }
        for (order, amount, is_transfer) in paid_off {
            if own.contains(order) {
                add(&mut self.owed, -amount);
                continue;
            }
            add(&mut self.collected, amount);
            if is_transfer {
                add(&mut self.written_off, amount);
            }
        }
        Ok(())
    }
}
