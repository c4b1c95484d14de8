//! The shop's price list and customers, and the terms that vary by seed.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::money::decimal;

pub const LIMIT_PERCENT: i64 = 10;
pub const CASHIER_PIN: &str = "1357";
pub const MANAGER_PIN: &str = "2468";

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Plain,
    Weighed,
    Serialised,
    Rental,
    FixedVoucher,
    VariableVoucher,
}

pub struct Product {
    /// Also its id.
    pub code: &'static str,
    pub sort: Sort,
    pub price: i64,
    /// In the shops that have least prices.
    pub least: i64,
    /// The first seven digits of its scale labels.
    pub label: Option<&'static str>,
}

const fn product(code: &'static str, sort: Sort, price: i64, least: i64) -> Product {
    Product {
        code,
        sort,
        price,
        least,
        label: None,
    }
}

pub const PRODUCTS: &[Product] = &[
    product("bag", Sort::Plain, 10, 0),
    product("pen", Sort::Plain, 249, 0),
    product("soap", Sort::Plain, 1528, 1450),
    product("lamp", Sort::Plain, 4000, 0),
    product("television", Sort::Plain, 99_999, 70_000),
    Product {
        label: Some("2200001"),
        ..product("hamper", Sort::Plain, 4000, 3000)
    },
    Product {
        label: Some("2200002"),
        ..product("pears", Sort::Weighed, 150, 0)
    },
    product("phone", Sort::Serialised, 30_000, 0),
    product("trailer", Sort::Rental, 3000, 2000),
    product("card", Sort::FixedVoucher, 2500, 0),
    product("gift", Sort::VariableVoucher, 100, 0),
];

impl Product {
    pub fn find(code: &str) -> Option<&'static Self> {
        PRODUCTS.iter().find(|product| product.code == code)
    }

    pub fn is_voucher(&self) -> bool {
        matches!(self.sort, Sort::FixedVoucher | Sort::VariableVoucher)
    }

    pub fn is_taxed(&self) -> bool {
        !self.is_voucher() && self.sort != Sort::Weighed
    }

    pub fn is_stocked(&self) -> bool {
        !self.is_voucher() && self.sort != Sort::Rental
    }

    /// The barcode that a scale prints for a pack at this price.
    pub fn label_for(&self, price: i64) -> Option<String> {
        let digits = format!("{}{:05}", self.label?, price % 100_000);
        let weighted = digits.bytes().zip([1, 3].into_iter().cycle());
        let sum: u32 = weighted
            .map(|(digit, by)| u32::from(digit - b'0') * by)
            .sum();
        Some(format!("{digits}{}", (10 - sum % 10) % 10))
    }

    fn records(&self) -> [Value; 2] {
        let Self { code, sort, .. } = *self;
        let product = json!({
            "Name": code, "ProductCode": code, "IsActive": true,
            "s_c__Barcode__c": self.label_for(0),
            "QuantityUnitOfMeasure": (sort == Sort::Weighed).then_some("kg"),
            "s_c__Purchase_Type__c": (sort == Sort::Rental).then_some("rent"),
            "s_c__Has_Serial_Number__c": sort == Sort::Serialised,
            "s_c__Track_Inventory__c": self.is_stocked(),
            "s_c__Is_Voucher__c": self.is_voucher(),
            "s_c__Exclude_From_Price_Reductions__c": sort == Sort::VariableVoucher,
        });
        let entry = json!({
            "Product2Id": code, "UnitPrice": decimal(self.price), "IsActive": true,
            "s_c__Tax_Method__c": (!self.is_taxed()).then_some("exempt"),
            "s_c__Enable_Variable_Pricing__c": sort == Sort::VariableVoucher,
        });
        [
            record("Product2", code, product),
            record("PricebookEntry", &format!("{code}-price"), entry),
        ]
    }
}

pub const CUSTOMERS: &[&str] = &["ada", "builder", "mason", "trader", "charity"];
pub const MAY_PAY_ON_ACCOUNT: &[&str] = &["builder", "mason"];
pub const HAS_CREDIT: &str = "ada";
pub const TAX_EXEMPT: &str = "charity";
/// A customer, and the one product in their own price book with its price.
pub const TRADE_PRICE: (&str, &str, i64) = ("trader", "lamp", 3000);
pub const RENTAL_UNITS: &[&str] = &["T1", "T2", "T3"];
pub const DELIVERY_RATES: &[(&str, i64)] = &[("van", 450), ("express", 1500)];

fn record(object: &str, sc_id: &str, mut fields: Value) -> Value {
    fields["attributes"] = json!({"type": object});
    fields["s_c__sC_Id__c"] = sc_id.into();
    fields
}

pub fn store_file() -> Value {
    json!({
        "name": "Harbour Stores", "currency": "USD", "timezone": "America/Chicago",
        "staff": [
            {"name": "Manager", "pin": MANAGER_PIN, "role": "manager"},
            {"name": "Cashier", "pin": CASHIER_PIN, "role": "cashier", "max_discount_percent": LIMIT_PERCENT.to_string()},
        ],
    })
}

/// What every shop starts with, in Salesforce's shape.
pub fn records() -> Value {
    let (trader, code, price) = TRADE_PRICE;
    let mut all: Vec<_> = PRODUCTS.iter().flat_map(Product::records).collect();
    let entry = json!({"Product2Id": code, "Pricebook2Id": "trade", "UnitPrice": decimal(price), "IsActive": true});
    all.push(record(
        "Pricebook2",
        "trade",
        json!({"Name": "Trade", "IsActive": true}),
    ));
    all.push(record("PricebookEntry", "trade-price", entry));
    for name in CUSTOMERS {
        let account = format!("{name}-account");
        let terms = json!({
            "Name": name,
            "s_c__Pay_By_Account__c": MAY_PAY_ON_ACCOUNT.contains(name),
            "s_c__Tax_Entity_Code__c": (*name == TAX_EXEMPT).then_some("charity"),
            "s_c__Pricebook_Id__c": (*name == trader).then_some("trade"),
        });
        all.push(record("Account", &account, terms));
        all.push(record(
            "Contact",
            name,
            json!({"LastName": name, "AccountId": account}),
        ));
    }
    let credit = json!({"s_c__Account_Id__c": format!("{HAS_CREDIT}-account"), "s_c__Opening_Balance__c": "60.00"});
    all.push(record("s_c__Account_Credit__c", "credit", credit));
    for unit in RENTAL_UNITS {
        let fields = json!({"Name": unit, "SerialNumber": unit, "Product2Id": "trailer"});
        all.push(record("Asset", unit, fields));
    }
    all.into()
}

/// What a manager does to have the goods counted, so that a return shows if it was restocked.
pub fn stocking() -> Vec<(&'static str, Value)> {
    let mut steps = vec![(
        "session:sign_in",
        json!({"user": "Manager", "pin": MANAGER_PIN}),
    )];
    for product in PRODUCTS.iter().filter(|product| product.is_stocked()) {
        steps.push((
            "stock:enter",
            json!({"sheet": "adjustment", "product_id": product.code, "quantity": 1000}),
        ));
    }
    steps.push(("stock:adjust", json!({"reason": "received"})));
    steps
}

#[derive(Clone, Debug)]
pub struct Terms {
    /// In hundredths of a percent.
    pub tax_rate: i64,
    pub tax_inclusive: bool,
    /// The smallest coin.
    pub coin: i64,
    pub rounding_rule: &'static str,
    pub has_link: bool,
    pub has_least_prices: bool,
    pub has_delivery_rates: bool,
}

impl Terms {
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            tax_rate: rng.choice([0, 825, 2000]).unwrap(),
            tax_inclusive: rng.bool(),
            coin: rng.choice([1, 5, 100]).unwrap(),
            rounding_rule: rng
                .choice(["up", "down", "nearest_up", "nearest_down"])
                .unwrap(),
            has_link: rng.u8(..4) > 0,
            has_least_prices: rng.u8(..3) > 0,
            has_delivery_rates: rng.u8(..4) > 0,
        }
    }

    /// What a manager does to put these terms in force.
    pub fn settings(&self) -> Vec<(&'static str, Value)> {
        let mut store = json!({"tax_inclusive": self.tax_inclusive});
        if self.coin > 1 {
            store["cash_rounding_unit"] = decimal(self.coin).into();
            store["cash_rounding_rule"] = self.rounding_rule.into();
        }
        if self.has_link {
            // Only ever shown: the till does not visit it.
            store["pos.payment_options.pay_by_link.url"] = "https://pay.invalid/order".into();
        }
        let mut settings = vec![("store:save", store)];
        if self.tax_rate > 0 {
            let tax = json!({"name": "Tax", "rate": decimal(self.tax_rate), "default": true});
            settings.push(("tax:save", tax));
        }
        for (name, price) in DELIVERY_RATES.iter().filter(|_| self.has_delivery_rates) {
            settings.push((
                "shipping_rate:save",
                json!({"name": name, "price": decimal(*price)}),
            ));
        }
        for product in PRODUCTS
            .iter()
            .filter(|product| self.has_least_prices && product.least > 0)
        {
            let least = json!({"product_id": product.code, "price": decimal(product.price), "minimum_price": decimal(product.least)});
            settings.push(("product:save", least));
        }
        settings
    }
}
