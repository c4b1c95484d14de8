//! The ways to pay, and which of them a store takes.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use tillwright_pricing::{Tender, excerpt};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::StoreRecord;

use crate::Shop;

pub const CASH: &str = "cash";
pub const VOUCHER: &str = "voucher";
pub const ON_ACCOUNT: &str = "on_account";
pub const ACCOUNT_CREDIT: &str = "account_credit";
pub const PAY_BY_LINK: &str = "pay_by_link";
/// No tender: it moves an unpaid balance from an order to the return that cancels it.
pub(crate) const BALANCE_TRANSFER: &str = "balance_transfer";
/// Liquid for the address of an order's payment page.
pub const LINK_VARIABLE: &str = "pos.payment_options.pay_by_link.url";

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
pub struct PartPayment {
    pub sc_id: String,
    pub method: String,
    pub tender: Tender,
    pub reference: Option<String>,
    /// The voucher that is spent or topped up.
    pub voucher: Option<String>,
    pub at: Timestamp,
}

impl PartPayment {
    pub(crate) fn needs_customer(&self) -> bool {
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

pub fn label(shop: &Shop, method: &str) -> String {
    let usual = match METHODS.iter().find(|(known, _)| *known == method) {
        Some((_, label)) => label,
        None if method == BALANCE_TRANSFER => "Balance cancelled",
        None => method,
    };
    setting(shop, method, "label").unwrap_or(usual).into()
}

pub fn known() -> impl Iterator<Item = &'static str> {
    METHODS.into_iter().map(|(method, _)| method)
}

/// The methods that the store takes. Paying by link needs a page to send people to.
pub fn offered(shop: &Shop) -> impl Iterator<Item = &'static str> {
    known().filter(|method| {
        switch(shop, method, "enabled").unwrap_or(true)
            && (*method != ON_ACCOUNT
                || shop.store.get(StoreRecord::PAY_BY_ACCOUNT_ENABLED) != Some(false))
            && (*method != PAY_BY_LINK || shop.variable(LINK_VARIABLE).is_some())
    })
}

pub fn needs_purchase_order(shop: &Shop, method: &str) -> bool {
    switch(shop, method, "require_purchase_order") == Some(true)
}

pub(crate) fn require_offered(shop: &Shop, typed: &str) -> Result<&'static str> {
    let lower = typed.to_lowercase();
    let wanted = if lower == "transfer" { "bank" } else { &lower };
    if let Some(method) = offered(shop).find(|method| *method == wanted) {
        return Ok(method);
    }
    if known().any(|method| method == wanted) {
        refuse!(
            TenderRefused,
            "%{label} is not switched on in this store.",
            label = label(shop, wanted)
        );
    }
    let methods = offered(shop).collect::<Vec<_>>().join(", ");
    refuse!(
        InvalidParam,
        "“%{text}” is not a way to pay. Use one of: %{methods}.",
        text = excerpt(typed)
    )
}

pub(crate) fn check_reference(shop: &Shop, method: &str, reference: Option<&str>) -> Result<()> {
    if reference.is_none() && needs_purchase_order(shop, method) {
        refuse!(
            InvalidParam,
            "%{label} needs a purchase order number as its reference.",
            label = label(shop, method)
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
