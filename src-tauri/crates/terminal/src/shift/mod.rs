//! The register's shift, and what its drawer should hold.

pub(crate) mod denominations;

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use tillwright_pricing::{Charged, TaxAmount};
use tillwright_store::{Db, Record, Select, Tx, object};

use crate::sale::{self, Sale, tenders};
use crate::scene::Scene;
use crate::shop::Shop;
use crate::{Code, Result};

/// On a payment or a rounding line: the shift in which the money moved.
pub(crate) const SHIFT_FIELD: &str = "tw_shift_id";
/// Unless this is `false`, a cashier counts the drawer without knowing what it should hold.
pub(crate) const BLIND_COUNT_VARIABLE: &str = "pos.settings.shift.blind_count";
/// The X report's page. Only `shift:report` opens it, so it stands for a manager's approval.
pub(crate) const X_REPORT_PAGE: &str = "x_report";
/// On a closed shift: the notes and coins that were counted.
pub(crate) const PIECES_FIELD: &str = "tw_pieces";
const OPEN_SHIFT: &str = "open_shift";

pub(crate) fn current(db: &Db) -> Result<Option<Record>> {
    let id = db.meta::<String>(OPEN_SHIFT)?;
    Ok(db.get_optional(object::SHIFT, id.as_deref())?)
}

pub(crate) fn set_current(tx: &Tx, shift: Option<&Record>) -> Result<()> {
    Ok(match shift {
        Some(shift) => tx.set_meta(OPEN_SHIFT, &shift.sc_id),
        None => tx.remove_meta(OPEN_SHIFT),
    }?)
}

pub(crate) fn require_open(db: &Db) -> Result<Record> {
    current(db)?
        .ok_or_else(|| Code::NoShift.because("No shift is open. Open one with its float first."))
}

pub(crate) fn is_blind(shop: &Shop) -> bool {
    shop.switch(BLIND_COUNT_VARIABLE).unwrap_or(true)
}

/// Whether the shift's amounts must be kept from whoever is at the till.
pub(crate) fn hides_takings(scene: &Scene, shift: &Record) -> Result<bool> {
    let is_approved = (scene.session.pages().iter()).any(|page| page.name == X_REPORT_PAGE);
    Ok(shift.text("s_c__ended_at__c").is_none()
        && is_blind(scene.shop)
        && !is_approved
        && scene.user()?.is_none_or(|member| !member.is_manager))
}

pub(crate) fn orders(shift: &Record) -> Select {
    Select::from(object::ORDER).referring_to("s_c__register_shift_id__c", shift)
}

/// The payments in which money moved at this till, each with its method.
pub(crate) fn takings(db: &Db, shift: &Record) -> Result<Vec<(String, Record)>> {
    let taken = |payment: Record| {
        let method = payment.text("s_c__method__c").unwrap_or_default();
        let moves_money = ![tenders::BALANCE_TRANSFER, tenders::PAY_BY_LINK].contains(&method);
        moves_money.then(|| method.to_owned()).zip(Some(payment))
    };
    let payments = db.children(shift, object::PAYMENT, SHIFT_FIELD)?;
    Ok(payments.into_iter().filter_map(taken).collect())
}

/// A shift's figures, worked out from its sales, payments and cash movements.
#[derive(Debug, Default)]
pub(crate) struct Report {
    /// Every completed order, refunds included.
    pub sales_count: usize,
    /// Net of refunds, before cash rounding.
    pub sales_total: Decimal,
    pub refunds_count: usize,
    pub refunds_total: Decimal,
    pub discounts: Decimal,
    pub tax: Decimal,
    pub taxes: Vec<TaxAmount>,
    pub rounding: Decimal,
    pub float: Decimal,
    pub cash_in: Decimal,
    pub cash_out: Decimal,
    /// By method. Cash includes the float and cash moved in or out.
    pub expected: BTreeMap<String, Decimal>,
    /// How many sales each user made, and for how much, by the user's id.
    pub by_staff: BTreeMap<String, (usize, Decimal)>,
}

impl Report {
    pub fn of(db: &Db, shop: &Shop, shift: &Record) -> Result<Self> {
        let mut report = Self {
            float: shift.amount("s_c__start_balance__c"),
            ..Self::default()
        };
        for order in db.all(&orders(shift))? {
            report.add_sale(shop, &Sale::load(db, shop, order)?);
        }
        for line in db.children(shift, object::ORDER_ITEM, SHIFT_FIELD)? {
            report.rounding += line.amount("totalprice");
        }
        for movement in db.children(shift, object::CASH_MOVEMENT, "shift_id")? {
            let amount = movement.amount("amount");
            *(if amount > Decimal::ZERO {
                &mut report.cash_in
            } else {
                &mut report.cash_out
            }) += amount.abs();
        }

        let cash = report.float + report.cash_in - report.cash_out;
        report.expected = [(tenders::CASH.into(), cash), ("card".into(), Decimal::ZERO)].into();
        for (method, payment) in takings(db, shift)? {
            *report.expected.entry(method).or_default() += sale::received(&payment);
        }
        Ok(report)
    }

    fn add_sale(&mut self, shop: &Shop, sale: &Sale) {
        let Charged {
            discount,
            tax,
            total,
            taxes,
            ..
        } = &sale.charged;
        self.sales_count += 1;
        self.sales_total += total;
        let user = sale.order.text("s_c__assisted_by_user_id__c");
        let own = self
            .by_staff
            .entry(user.unwrap_or_default().into())
            .or_default();
        *own = (own.0 + 1, own.1 + total);
        self.discounts += discount;
        self.tax += tax;
        for tax in taxes {
            match self
                .taxes
                .iter_mut()
                .find(|seen| seen.name == tax.name && seen.percent == tax.percent)
            {
                Some(seen) => seen.amount += tax.amount,
                None => self.taxes.push(tax.clone()),
            }
        }
        let totals = sale
            .items
            .iter()
            .map(|item| sale::charged(item, shop.currency).total);
        let refunded: Decimal = totals.filter(|total| *total < Decimal::ZERO).sum();
        self.refunds_count += usize::from(!refunded.is_zero());
        self.refunds_total -= refunded;
    }
}
