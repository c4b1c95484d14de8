//! What a voucher has paid. A till need not hold the payments: each link tells of its own.

use rust_decimal::Decimal;
use tillwright_pricing::saturating_sum;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Payment, Voucher, VoucherPayment};
use tillwright_store::{Db, Gaps, Record, Tx, object};

use super::state::has_word;
use crate::Clerk;

const OFFLINE_LIMIT_VARIABLE: &str = "pos.payment_options.voucher.offline_limit";
const FAILURES: [&str; 6] = ["fail", "cancel", "void", "declin", "reject", "error"];
const NEEDED: [(&str, &str); 5] = [
    (object::VOUCHER, Voucher::OPENING_BALANCE.name()),
    (object::VOUCHER, Voucher::STATUS.name()),
    (object::VOUCHER, Voucher::EXPIRES_AT.name()),
    (object::VOUCHER_PAYMENT, VoucherPayment::VOUCHER_ID.name()),
    (object::VOUCHER_PAYMENT, VoucherPayment::PAYMENT_ID.name()),
];

pub(crate) struct Spending {
    pub link: Record,
    pub payment: Option<Record>,
}

impl Spending {
    /// A payment that is still pending has a claim on the voucher, but puts nothing on it.
    pub fn amount(&self) -> Option<Decimal> {
        let (amount, status) = match &self.payment {
            Some(payment) => (payment.get(Payment::AMOUNT), payment.get(Payment::STATUS)),
            None => (
                self.link.get(VoucherPayment::AMOUNT),
                self.link.get(VoucherPayment::STATUS),
            ),
        };
        match status.filter(|status| !status.eq_ignore_ascii_case("success")) {
            None => amount,
            Some(status) if has_word(status, &FAILURES) => Some(Decimal::ZERO),
            Some(_) => amount.map(|amount| amount.max(Decimal::ZERO)),
        }
    }
}

/// On any till, and in any store.
pub(crate) fn spendings(db: &Db, voucher: &Record) -> tillwright_store::Result<Vec<Spending>> {
    let links = db.referring(voucher, VoucherPayment::VOUCHER_ID)?;
    let spending = |link| {
        let payment = db.follow(&link, VoucherPayment::PAYMENT_ID)?;
        Ok(Spending { link, payment })
    };
    links.into_iter().map(spending).collect()
}

/// `None` where one of them has no amount.
pub(crate) fn total(spendings: &[Spending]) -> Option<Decimal> {
    let amounts: Option<Vec<_>> = spendings.iter().map(Spending::amount).collect();
    Some(saturating_sum(amounts?))
}

/// A link's stamp does not move with its payment, and the link outlasts the till's copy of that.
pub(crate) fn copy_to_link(
    tx: &Tx,
    payment: &Record,
    link: &Record,
) -> tillwright_store::Result<()> {
    if !link.is_sealed() {
        let link = (link.clone())
            .having(VoucherPayment::AMOUNT, payment.get(Payment::AMOUNT))
            .having(VoucherPayment::STATUS, payment.get(Payment::STATUS));
        tx.put(&link)?;
    }
    Ok(())
}

/// Refuses where the org does not give what balances rest on.
pub(crate) fn require_records(db: &Db) -> Result<()> {
    refuse_gaps(db, &NEEDED)
}

fn refuse_gaps(db: &Db, needed: &[(&str, &str)]) -> Result<()> {
    if let Some(cause) = Gaps::first_among(db, needed)? {
        refuse!(
            TenderRefused,
            "The till cannot tell what a voucher holds. %{cause}"
        );
    }
    Ok(())
}

/// Negative where tills that were apart have spent more than it held. Refused where it cannot be told.
pub fn balance(db: &Db, voucher: &Record) -> Result<Decimal> {
    require_records(db)?;
    let spent = total(&spendings(db, voucher)?);
    if spent.is_none() {
        refuse_gaps(
            db,
            &[(object::VOUCHER_PAYMENT, VoucherPayment::AMOUNT.name())],
        )?;
    }
    match voucher.get(Voucher::OPENING_BALANCE).zip(spent) {
        Some((opening, spent)) => Ok(opening.saturating_sub(spent)),
        None => refuse!(
            TenderRefused,
            "The till cannot tell what a voucher holds, as it or one of its payments has no amount."
        ),
    }
}

/// How much more the store lets this voucher pay while other tills cannot be heard from.
/// `None` where nothing limits it. A limit that cannot be read allows nothing.
pub(crate) fn offline_allowance(
    clerk: &Clerk,
    voucher: &Record,
    is_offline: impl FnOnce() -> Result<bool>,
) -> Result<Option<Decimal>> {
    let hidden = clerk.shop.need_variable(OFFLINE_LIMIT_VARIABLE).err();
    let Some(limit) = (clerk.shop.variable(OFFLINE_LIMIT_VARIABLE)).or(hidden.map(|_| "0")) else {
        return Ok(None);
    };
    if !is_offline()? {
        return Ok(None);
    }
    let mut unsent = spendings(clerk.tx, voucher)?;
    unsent.retain(|spending| spending.link.sfid.is_none());
    let limit = clerk.shop.read_number(limit).unwrap_or_default();
    Ok(Some(limit.saturating_sub(total(&unsent).unwrap_or(limit))))
}
