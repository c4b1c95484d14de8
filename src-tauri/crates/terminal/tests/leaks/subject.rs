//! What one request is about, so that its parameters suit each other.

use fastrand::Rng;
use tillwright_terminal::{Action, Param};

use crate::cashier::Tastes;
use crate::money::cents;
use crate::seen::Seen;
use crate::shop::{HAS_CREDIT, MAY_PAY_ON_ACCOUNT, PRODUCTS, Product, Sort};

const RECORDS: &[(&str, &str)] = &[
    ("Contact", "ada"),
    ("Account", "ada-account"),
    ("PricebookEntry", "lamp-price"),
    ("s_c__Account_Credit__c", "windfall"),
];

pub struct Subject {
    pub product: &'static Product,
    /// The cart's line, for an action that takes one.
    pub line: Option<String>,
    pub price: i64,
    pub method: &'static str,
    /// An object's name and a record's id.
    pub record: (&'static str, &'static str),
    /// A price that is raised and taken down again leaves the total looking innocent.
    pub mark_up: Option<i64>,
    haggles: bool,
}

impl Subject {
    pub fn random(rng: &mut Rng, tastes: &Tastes, seen: &Seen, action: &Action) -> Self {
        let line = action
            .param("cart_item_sc_id")
            .and_then(|_| rng.choice(seen.lines()));
        let fresh = tastes.products.pick(
            rng,
            PRODUCTS
                .iter()
                .map(|product| (product, popularity(product))),
        );
        let product = line.and_then(|line| Product::find(line["product_code"].as_str()?));
        Self {
            product: product.unwrap_or(fresh),
            line: line.and_then(|line| line["sc_id"].as_str()).map(Into::into),
            price: line.map_or(fresh.price, |line| cents(&line["unit_price"]).abs()),
            method: tastes.methods.pick(rng, methods(seen).into_iter()),
            record: *rng.choice(RECORDS).unwrap(),
            haggles: line.is_some() || rng.u8(..5) == 0,
            mark_up: rng
                .choice([500, 5000, 100_000])
                .filter(|_| rng.u8(..12) == 0),
        }
    }

    /// How often an optional parameter is given.
    pub fn percent_given(&self, action: &Action, param: &Param) -> u32 {
        let (sort, is_new) = (self.product.sort, self.line.is_none());
        match param.name {
            "product_code" | "discount_amount" | "discount_type" if is_new => 100,
            "counted_<method>" | "recipient" | "street" | "city" | "lastname" | "object_name"
            | "record_sc_id" => 95,
            "unit_price" | "unit_discount" if self.mark_up.is_some() => 100,
            "days" if sort == Sort::Rental => 90,
            "serial_numbers" if sort == Sort::Serialised => 90,
            "unit_price" if sort == Sort::VariableVoucher => 90,
            "amount" if action.name == "voucher:sell" => 90,
            "reference" if self.method == "voucher" => 85,
            "shipping_rate_id" | "hold" => 80,
            "unit_price" | "unit_discount" if self.haggles => 50,
            "amount" if action.name == "order:pay_balance" => 60,
            "shipping_price" => 50,
            "amount" | "serial_numbers_<line>" => 35,
            "restock" | "quantities" | "quantity" | "discount_percent" | "cart_item_sc_ids" => 22,
            "days" | "serial_numbers" | "pending" | "product_id" | "quantity_<line>"
            | "unit_price" | "unit_discount" | "pay_now" => 3,
            _ => 10,
        }
    }
}

fn popularity(product: &Product) -> u32 {
    1 + u32::from(["bag", "phone", "card"].contains(&product.code))
}

/// The tenders, weighted towards those that can go through.
fn methods(seen: &Seen) -> [(&'static str, u32); 6] {
    let when = |holds: bool, weight| if holds { weight } else { 1 };
    let is_refund = seen.due() < 0;
    let customer = seen.cart["contact_sc_id"].as_str().unwrap_or_default();
    let has_voucher = !seen.under("voucher_code").is_empty();
    let on_account = if is_refund { 40 } else { 120 };
    [
        ("cash", 40),
        ("card", 20),
        ("voucher", when(has_voucher || is_refund, 30)),
        (
            "on_account",
            when(MAY_PAY_ON_ACCOUNT.contains(&customer), on_account),
        ),
        ("account_credit", when(customer == HAS_CREDIT, 40)),
        ("pay_by_link", when(!is_refund, 14)),
    ]
}
