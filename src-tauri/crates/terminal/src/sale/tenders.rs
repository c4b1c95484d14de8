//! The ways to pay, and taking one payment towards a cart.

use super::{returns, vouchers};
use jiff::Timestamp;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{CashRounding, RoundingRule, Tender, TenderKind};
use tillwright_store::{Db, Record};

use crate::cart::{Cart, PricedCart};
use crate::dispatch::Ctx;
use crate::error::{excerpt, refuse};
use crate::shop::Shop;
use crate::{Result, customers};

pub(crate) const CASH: &str = "cash";
pub(crate) const VOUCHER: &str = "voucher";
pub(crate) const ON_ACCOUNT: &str = "on_account";
pub(crate) const ACCOUNT_CREDIT: &str = "account_credit";
pub(crate) const PAY_BY_LINK: &str = "pay_by_link";
/// No tender: it moves an unpaid balance from an order to the return that cancels it.
pub(crate) const BALANCE_TRANSFER: &str = "balance_transfer";

/// Liquid for the address of an order's payment page.
pub(crate) const LINK_VARIABLE: &str = "pos.payment_options.pay_by_link.url";

const METHODS: [(&str, &str); 8] = [
    (CASH, "Cash"),
    ("card", "Card"),
    (VOUCHER, "Voucher"),
    ("bank", "Bank transfer"),
    ("cheque", "Cheque"),
    (ON_ACCOUNT, "Pay on account"),
    (ACCOUNT_CREDIT, "Account credit"),
    (PAY_BY_LINK, "Pay by link"),
];

/// A payment towards a sale that is not yet complete. It can still be taken back.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PartPayment {
    pub sc_id: String,
    pub method: String,
    pub tender: Tender,
    pub reference: Option<String>,
    /// The voucher that is spent or topped up.
    pub voucher: Option<String>,
    pub at: Timestamp,
}

impl PartPayment {
    pub fn needs_customer(&self) -> bool {
        [ON_ACCOUNT, ACCOUNT_CREDIT].contains(&self.method.as_str())
    }
}

fn setting<'a>(shop: &'a Shop, method: &str, name: &str) -> Option<&'a str> {
    let under = |method| shop.variable(&format!("pos.payment_options.{method}.{name}"));
    // Older stores call a bank transfer `transfer`.
    under(method).or_else(|| under("transfer").filter(|_| method == "bank"))
}

fn switch(shop: &Shop, method: &str, name: &str) -> Option<bool> {
    setting(shop, method, name).map(|value| value.eq_ignore_ascii_case("true"))
}

pub(crate) fn label(shop: &Shop, method: &str) -> String {
    let usual = match METHODS.iter().find(|(known, _)| *known == method) {
        Some((_, label)) => label,
        None if method == BALANCE_TRANSFER => "Balance cancelled",
        None => method,
    };
    setting(shop, method, "label").unwrap_or(usual).into()
}

pub(crate) fn known() -> impl Iterator<Item = &'static str> {
    METHODS.into_iter().map(|(method, _)| method)
}

/// The methods that the store takes. Paying by link needs a page to send people to.
pub(crate) fn offered(shop: &Shop) -> impl Iterator<Item = &'static str> {
    known().filter(|method| {
        switch(shop, method, "enabled").unwrap_or(true)
            && (*method != ON_ACCOUNT
                || shop.store.checkbox("s_c__pay_by_account_enabled__c") != Some(false))
            && (*method != PAY_BY_LINK || shop.variable(LINK_VARIABLE).is_some())
    })
}

pub(crate) fn can_be_paid_by_link(priced: &PricedCart) -> bool {
    priced.due >= Decimal::ZERO && priced.cart.balance_of().is_none()
}

pub(crate) fn needs_purchase_order(shop: &Shop, method: &str) -> bool {
    switch(shop, method, "require_purchase_order") == Some(true)
}

fn require_offered(shop: &Shop, typed: &str) -> Result<&'static str> {
    let lower = typed.to_lowercase();
    let wanted = if lower == "transfer" { "bank" } else { &lower };
    if let Some(method) = offered(shop).find(|method| *method == wanted) {
        return Ok(method);
    }
    if known().any(|method| method == wanted) {
        refuse!(
            TenderRefused,
            "{} is not switched on in this store.",
            label(shop, wanted)
        );
    }
    let methods = offered(shop).collect::<Vec<_>>().join(", ");
    refuse!(
        InvalidParam,
        "“{}” is not a way to pay. Use one of: {methods}.",
        excerpt(typed)
    )
}

/// Works out a payment towards `priced`; without an amount, of all that the method can cover.
pub(crate) fn take(
    ctx: &Ctx,
    priced: &PricedCart,
    method: &str,
    amount: Option<Decimal>,
    reference: Option<&str>,
) -> Result<PartPayment> {
    let method = require_offered(ctx.shop, method)?;
    let PricedCart { cart, due, .. } = priced;
    check_reference(ctx.shop, method, reference)?;

    let mut voucher = None;
    let funds = match (method, reference) {
        (VOUCHER, Some(code)) => {
            let found = voucher.insert(vouchers::require_active(ctx, code)?);
            Some(voucher_funds(ctx, priced, found, amount)?)
        }
        (VOUCHER, None) if *due > Decimal::ZERO => {
            refuse!(InvalidParam, "Enter the voucher's code.")
        }
        (ON_ACCOUNT | ACCOUNT_CREDIT, _) => account_funds(ctx.tx, cart, method, *due)?,
        (PAY_BY_LINK, _) if !can_be_paid_by_link(priced) => {
            refuse!(TenderRefused, "Only a new sale can be paid by link here.");
        }
        _ => None,
    };
    let amount = match funds.filter(|_| *due > Decimal::ZERO) {
        Some(funds) if funds <= Decimal::ZERO || amount > Some(funds) => {
            let (label, funds) = (
                label(ctx.shop, method),
                ctx.shop.money(funds.max(Decimal::ZERO)),
            );
            refuse!(TenderRefused, "{label}: only {funds} can be used.");
        }
        Some(funds) => amount.or(Some(funds.min(*due))),
        None => amount,
    };

    let mut tender = work_out(ctx, priced, method, amount)?;
    for part in [
        &mut tender.amount,
        &mut tender.tendered,
        &mut tender.change,
        &mut tender.rounding,
    ] {
        *part = ctx.shop.currency.round(*part);
    }
    Ok(PartPayment {
        sc_id: ctx.new_id(),
        method: method.into(),
        tender,
        reference: reference.map(str::to_owned),
        voucher: voucher.map(|voucher| voucher.sc_id),
        at: ctx.now,
    })
}

/// Cash rounding, on the sale or on its refunds, must not hand back more than was ever paid.
fn work_out(
    ctx: &Ctx,
    priced: &PricedCart,
    method: &str,
    amount: Option<Decimal>,
) -> Result<Tender> {
    let kind = |rounding| {
        if method == CASH {
            TenderKind::Cash(rounding)
        } else {
            TenderKind::Exact
        }
    };
    let rounding = ctx.shop.cash_rounding();
    if priced.due >= Decimal::ZERO {
        return Ok(tillwright_pricing::tender(
            priced.due,
            amount,
            kind(rounding),
        )?);
    }
    let slack = returns::rounding_slack(ctx.tx, &priced.cart)?;
    let most = (-priced.due + slack).max(Decimal::ZERO);
    let owed = most.min(-priced.due);
    let rounds_past = rounding.map(|rounding| rounding.apply(owed)).transpose()? > Some(most);
    let down = rounding.map(|rounding| CashRounding {
        rule: RoundingRule::Down,
        ..rounding
    });
    let mut tender = tillwright_pricing::tender(
        -owed,
        amount,
        kind(if rounds_past { down } else { rounding }),
    )?;
    if tender.settles {
        tender.rounding = tender.amount - priced.due;
    }
    Ok(tender)
}

fn check_reference(shop: &Shop, method: &str, reference: Option<&str>) -> Result<()> {
    if reference.is_none() && needs_purchase_order(shop, method) {
        refuse!(
            InvalidParam,
            "{} needs a purchase order number as its reference.",
            label(shop, method)
        );
    }
    if method != VOUCHER && reference.is_some_and(holds_card_number) {
        refuse!(
            InvalidParam,
            "That looks like a card number, which is never kept. Enter the terminal's reference."
        );
    }
    Ok(())
}

/// Whether `text` holds 13 to 19 digits, grouped or not, that start and end as a card's do.
fn holds_card_number(text: &str) -> bool {
    text.split(|letter: char| !letter.is_ascii_digit() && !" -.".contains(letter))
        .any(|run| {
            let groups: Vec<_> = run.split([' ', '-', '.']).collect();
            (0..groups.len()).any(|first| {
                let mut digits = String::new();
                groups[first..].iter().take(6).any(|group| {
                    digits.push_str(group);
                    (13..=19).contains(&digits.len())
                        && digits.starts_with(['2', '3', '4', '5', '6'])
                        && passes_luhn(&digits)
                })
            })
        })
}

fn passes_luhn(digits: &str) -> bool {
    const DOUBLED: [u32; 10] = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];
    let values = digits
        .chars()
        .rev()
        .filter_map(|digit| digit.to_digit(10))
        .enumerate();
    let sum: u32 = values
        .map(|(place, digit)| {
            if place % 2 == 1 {
                DOUBLED[digit as usize]
            } else {
                digit
            }
        })
        .sum();
    sum.is_multiple_of(10)
}

fn voucher_funds(
    ctx: &Ctx,
    priced: &PricedCart,
    voucher: &Record,
    wanted: Option<Decimal>,
) -> Result<Decimal> {
    let PricedCart { cart, due, .. } = priced;
    let sold_on = voucher.text("s_c__order_item_id__c");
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
    let funds = left_on_voucher(ctx.tx, cart, voucher)?;
    let allowed = vouchers::offline_allowance(ctx, voucher)?
        .map(|allowed| allowed.saturating_sub(own).max(Decimal::ZERO));
    match allowed.filter(|allowed| *allowed < funds && *due > Decimal::ZERO) {
        Some(allowed) if allowed.is_zero() || wanted > Some(allowed) => refuse!(
            TenderRefused,
            "While the till is offline, only {} more of this voucher can be used.",
            ctx.shop.money(allowed)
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
pub(crate) fn left_on_voucher(db: &Db, cart: &Cart, voucher: &Record) -> Result<Decimal> {
    Ok(vouchers::balance(db, voucher)?.saturating_sub(taken_from(cart, voucher)))
}

/// What the customer's account can cover; `None` where it has no set limit.
pub(crate) fn account_funds(
    db: &Db,
    cart: &Cart,
    method: &str,
    due: Decimal,
) -> Result<Option<Decimal>> {
    let Some(account) = customers::account_of(db, cart.contact.as_deref())? else {
        refuse!(
            CustomerRequired,
            "Add the customer to the sale to use their account."
        );
    };
    if method == ACCOUNT_CREDIT {
        let own = cart.paid_by(ACCOUNT_CREDIT).unwrap_or_default();
        return Ok(Some(
            customers::credit_balance(db, &account)?.saturating_sub(own),
        ));
    }
    if !account.flag("s_c__pay_by_account__c") {
        refuse!(
            TenderRefused,
            "{} is not set up to pay on account.",
            account.name()
        );
    }
    if account.flag("s_c__credit_hold__c") && due > Decimal::ZERO {
        refuse!(
            TenderRefused,
            "{} is on credit hold. Take another payment.",
            account.name()
        );
    }
    Ok(None)
}
