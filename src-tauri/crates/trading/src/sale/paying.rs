//! Taking payments towards a cart, and taking them back.

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde_json::json;
use tillwright_refusal::{Code, Result, refuse};
use tillwright_store::fields::{Account, Order, Voucher};
use tillwright_store::{Db, Gaps, Record, object};

use super::completion::{Completed, MakeLink};
use super::{checkout, rounding};
use crate::{Cart, Clerk, PartPayment, PricedCart, credit, customers, tenders, vouchers};

const MAX_PAYMENTS: usize = 50;

/// What a customer offers towards the sale.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub method: &'a str,
    /// Without it, all that the method can cover.
    pub amount: Option<Decimal>,
    pub reference: Option<&'a str>,
    /// Whether other tills may be spending the same voucher unseen. Asked only where that matters.
    pub is_offline: &'a dyn Fn() -> Result<bool>,
}

/// Adds a payment to the cart, and completes the sale if that settles it. Returns the payment's id.
pub fn pay(
    clerk: &mut Clerk,
    mut priced: PricedCart,
    offer: Offer,
    link: MakeLink,
) -> Result<(String, Option<Completed>)> {
    if priced.cart.payments.len() >= MAX_PAYMENTS {
        refuse!(
            LimitReached,
            "A sale takes at most %{most} payments. Take one back first.",
            most = MAX_PAYMENTS
        );
    }
    let payment = take(clerk, &priced, offer)?;
    let (sc_id, settles) = (payment.sc_id.clone(), payment.tender.settles);
    if !priced.due.is_zero() {
        priced.cart.payments.push(payment);
    } else if !payment.tender.tendered.is_zero() {
        refuse!(
            InvalidParam,
            "Nothing is due, so there is nothing to pay. Complete the sale."
        );
    }
    Ok((sc_id, checkout::go_on(clerk, priced, settles, link)?))
}

/// Takes back the payment with this id, or else the latest.
pub fn take_back(clerk: &Clerk, wanted: Option<&str>) -> Result<()> {
    let mut cart = Cart::current(clerk.tx)?;

    let Some(place) = cart
        .payments
        .iter()
        .rposition(|payment| wanted.is_none_or(|id| id == payment.sc_id))
    else {
        refuse!(NotFound, "This sale has no such payment to take back.");
    };
    let payment = cart.payments.remove(place);
    clerk.journal(
        "payment_taken_back",
        json!({"method": payment.method, "amount": payment.tender.amount}),
        &[],
    )?;
    cart.save(clerk)
}

pub fn can_be_paid_by_link(priced: &PricedCart) -> bool {
    priced.due >= Decimal::ZERO && priced.cart.balance_of().is_none()
}

/// Works out a payment towards `priced`.
fn take(clerk: &Clerk, priced: &PricedCart, offer: Offer) -> Result<PartPayment> {
    let Offer {
        amount, reference, ..
    } = offer;
    let method = tenders::require_offered(clerk.shop, offer.method)?;
    let PricedCart { cart, due, .. } = priced;
    tenders::check_reference(clerk.shop, method, reference)?;

    let mut voucher = None;
    let funds = match (method, reference) {
        (tenders::VOUCHER, Some(code)) => {
            let found = voucher.insert(vouchers::require_active(clerk, code)?);
            Some(voucher_funds(clerk, priced, found, offer)?)
        }
        (tenders::VOUCHER, None) if *due > Decimal::ZERO => {
            refuse!(InvalidParam, "Enter the voucher's code.")
        }
        (tenders::ON_ACCOUNT | tenders::ACCOUNT_CREDIT, _) => {
            account_funds(clerk.tx, cart, method, *due, clerk.now)?
        }
        (tenders::PAY_BY_LINK, _) if !can_be_paid_by_link(priced) => {
            refuse!(TenderRefused, "Only a new sale can be paid by link here.");
        }
        _ => None,
    };
    let amount = match funds.filter(|_| *due > Decimal::ZERO) {
        Some(funds) if funds <= Decimal::ZERO || amount > Some(funds) => {
            let (label, funds) = (
                tenders::label(clerk.shop, method),
                clerk.shop.money(funds.max(Decimal::ZERO)),
            );
            refuse!(
                TenderRefused,
                "%{label}: only %{amount} can be used.",
                amount = funds
            );
        }
        Some(funds) => amount.or(Some(funds.min(*due))),
        None => amount,
    };

    if method == tenders::CASH && *due > Decimal::ZERO {
        clerk.shop.need_cash_rounding()?;
    }
    let mut tender = rounding::tender(clerk.tx, clerk.shop, priced, method, amount)?;
    for part in [
        &mut tender.amount,
        &mut tender.tendered,
        &mut tender.change,
        &mut tender.rounding,
    ] {
        *part = clerk.shop.currency.round(*part);
    }
    Ok(PartPayment {
        sc_id: clerk.new_id(),
        method: method.into(),
        tender,
        reference: reference.map(str::to_owned),
        voucher: voucher.map(|voucher| voucher.sc_id),
        at: clerk.now,
    })
}

fn voucher_funds(
    clerk: &Clerk,
    priced: &PricedCart,
    voucher: &Record,
    offer: Offer,
) -> Result<Decimal> {
    let PricedCart { cart, due, .. } = priced;
    let sold_on = voucher.get(Voucher::ORDER_ITEM_ID);
    if cart.lines.iter().any(|line| {
        line.refund()
            .is_some_and(|refund| Some(&*refund.order_item) == sold_on)
    }) {
        refuse!(
            TenderRefused,
            "That voucher is being returned in this cart, so it cannot pay for it."
        );
    }
    let own = taken_from(cart, voucher);
    let funds = left_on_voucher(clerk.tx, cart, voucher)?;
    let allowed = vouchers::offline_allowance(clerk, voucher, offer.is_offline)?
        .map(|allowed| allowed.saturating_sub(own).max(Decimal::ZERO));
    match allowed.filter(|allowed| *allowed < funds && *due > Decimal::ZERO) {
        Some(allowed) if allowed.is_zero() || offer.amount > Some(allowed) => refuse!(
            TenderRefused,
            "While the till is offline, only %{amount} more of this voucher can be used.",
            amount = clerk.shop.money(allowed)
        ),
        allowed => Ok(allowed.unwrap_or(funds)),
    }
}

fn taken_from(cart: &Cart, voucher: &Record) -> Decimal {
    let is_own = |part: &&PartPayment| part.voucher.as_ref() == Some(&voucher.sc_id);
    cart.payments
        .iter()
        .filter(is_own)
        .map(|part| part.tender.amount)
        .sum()
}

/// Its balance, less what this cart has taken from it already.
pub fn left_on_voucher(db: &Db, cart: &Cart, voucher: &Record) -> Result<Decimal> {
    Ok(vouchers::balance(db, voucher)?.saturating_sub(taken_from(cart, voucher)))
}

/// What the customer's account can cover; `None` where it has no set limit.
pub fn account_funds(
    db: &Db,
    cart: &Cart,
    method: &str,
    due: Decimal,
    now: Timestamp,
) -> Result<Option<Decimal>> {
    let Some(account) = customers::account_of(db, cart.contact.as_deref())? else {
        refuse!(
            CustomerRequired,
            "Add the customer to the sale to use their account."
        );
    };
    if method == tenders::ACCOUNT_CREDIT {
        let own = cart.paid_by(tenders::ACCOUNT_CREDIT).unwrap_or_default();
        let left = credit::balance(db, &account, now).map(|left| left.saturating_sub(own));
        if due <= Decimal::ZERO {
            return credit::require_ledger(db).map(|()| left.ok());
        }
        let contact = customers::contact(db, cart.contact.as_deref())?;
        contact.map_or(Ok(()), |contact| credit::require_allowed(db, &contact))?;
        return left.map(Some);
    }
    if !account.value(Account::PAY_BY_ACCOUNT) {
        refuse!(
            TenderRefused,
            "%{name} is not set up to pay on account.",
            name = account.name()
        );
    }
    // The debt is filed under the order's account, whoever is on the cart.
    let order = db.get_optional(object::ORDER, cart.balance_of())?;
    if order.is_some_and(|order| !order.refers_to(Order::ACCOUNT_ID, &account)) {
        refuse!(
            TenderRefused,
            "That order is not %{name}'s, so its balance cannot go on their account.",
            name = account.name()
        );
    }
    if due > Decimal::ZERO
        && let Some(cause) = Gaps::first_among(db, &[(object::ACCOUNT, Account::CREDIT_HOLD)])?
    {
        return Err(Code::TenderRefused.refusal(cause));
    }
    if account.value(Account::CREDIT_HOLD) && due > Decimal::ZERO {
        refuse!(
            TenderRefused,
            "%{name} is on credit hold. Take another payment.",
            name = account.name()
        );
    }
    Ok(None)
}
