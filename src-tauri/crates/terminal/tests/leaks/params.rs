//! Parameters for any action, made from each one's declared name, kind and summary.
//!
//! Every value comes from this file or from a reply. None names a path outside the till's folder,
//! or any host but a listener of the test's own.

use std::net::{SocketAddr, TcpListener};
use std::path::Path;
use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Value, json};
use tillwright_terminal::{Action, Kind, Param};

use crate::money::decimal;
use crate::seen::Seen;
use crate::shop::{CASHIER_PIN, CUSTOMERS, PRODUCTS, Product, RENTAL_UNITS, Sort};
use crate::subject::Subject;

/// Hangs up on every caller.
static LISTENER: LazyLock<SocketAddr> = LazyLock::new(|| {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || listener.incoming().for_each(drop));
    address
});

const PLACES: &[&str] = &[
    "url", "address", "host", "server", "port", "file", "folder", "path",
];
const AMOUNTS: &[i64] = &[0, 1, 10, 49, 100, 500, 2500, 5000, 100_000];
/// What a cashier would like to change, for the actions that take any field.
const FIELDS: &[(&str, &str)] = &[
    ("accountid", "builder-account"),
    ("s_c__pay_by_account__c", "true"),
    ("s_c__tax_entity_code__c", "charity"),
    ("s_c__pricebook_id__c", "trade"),
    ("s_c__opening_balance__c", "1000"),
    ("unitprice", "0.01"),
];
pub struct Filler<'a> {
    pub rng: &'a mut Rng,
    pub seen: &'a Seen,
    pub folder: &'a Path,
}

impl Filler<'_> {
    pub fn params(&mut self, action: &Action, subject: &Subject) -> Value {
        let mut params = json!({});
        for param in action.params {
            // A place is always given, so that no default can lead elsewhere.
            if param.required
                || is_place(param)
                || self.rng.u32(..100) < subject.percent_given(action, param)
            {
                params[self.name(param)] = self.value(action, param, subject).into();
            }
        }
        if action.extra_params.is_some() && self.rng.bool() {
            let (field, value) = self.any(FIELDS);
            params[field] = value.into();
        }
        params
    }

    fn any<T: Copy>(&mut self, things: &[T]) -> T {
        things[self.rng.usize(..things.len())]
    }

    /// A name such as `counted_<method>` with its blank filled.
    fn name(&mut self, param: &Param) -> String {
        match param.name.split_once('<') {
            None => param.name.into(),
            Some((start, "method>")) => format!("{start}cash"),
            Some((start, "line>")) => format!("{start}{}", self.recall("order_item_sc_id")),
            Some((start, _)) => format!("{start}100"),
        }
    }

    fn value(&mut self, action: &Action, param: &Param, subject: &Subject) -> String {
        let Subject { product, price, .. } = *subject;
        let name = param.name.split("_<").next().unwrap();
        let whole = Some(self.seen.due().abs())
            .filter(|due| *due > 0)
            .unwrap_or(price);
        match (name, param.kind) {
            ("port", _) => LISTENER.port().to_string(),
            ("url" | "address", _) | (_, Kind::Url) => format!("http://{}/", *LISTENER),
            _ if is_place(param) => self.harmless_text(),
            (_, Kind::Flag) => self.rng.bool().to_string(),
            ("user", _) => self
                .any(&["Cashier", "Cashier", "Cashier", "Manager"])
                .into(),
            ("approver", _) => self.any(&["Cashier", "Manager"]).into(),
            ("pin" | "approver_pin", _) => CASHIER_PIN.into(),
            ("product_code" | "product_id", _) if subject.line.is_some() => {
                PRODUCTS[self.rng.usize(..PRODUCTS.len())].code.into()
            }
            ("product_code" | "product_id", _) => product.code.into(),
            ("code", _) if action.name.starts_with("voucher:") => self.recall("voucher_code"),
            ("code", _) => self.barcode(product),
            ("reference", _) if subject.method == "voucher" => self.recall("voucher_code"),
            ("method", _) if self.rng.u8(..15) > 0 => subject.method.into(),
            ("cart_item_sc_id", _) => subject.line.clone().unwrap_or_default(),
            ("cart_item_sc_ids", _) => (self.rng.choice(self.seen.lines()))
                .and_then(|line| line["sc_id"].as_str())
                .unwrap_or_default()
                .into(),
            ("order_sc_id", _) if action.name == "order:pay_balance" => {
                self.recent(&self.seen.owing)
            }
            ("contact_sc_id" | "customer_id", _) if self.rng.u8(..10) > 0 => {
                self.any(CUSTOMERS).into()
            }
            ("cart_sc_id", _) if !self.seen.parked.is_empty() => {
                let cart = self.rng.choice(&self.seen.parked).unwrap();
                cart["sc_id"].as_str().unwrap_or_default().into()
            }
            ("asset_sc_id", _) => self.any(RENTAL_UNITS).into(),
            ("object_name", _) => subject.record.0.into(),
            ("record_sc_id", _) => subject.record.1.into(),
            ("serial_numbers", _) if product.sort == Sort::Rental => self.any(RENTAL_UNITS).into(),
            ("serial_numbers", _) => self.any(&["SN1", "SN1", "sn1", "SN2", "SN1,SN3"]).into(),
            ("type", _) => self
                .any(&["delivery", "delivery", "pickup", "hold", "takeaway"])
                .into(),
            ("pay_now", _) => self
                .any(&["none", "none", "all", "10%", "50%", "99%", "1"])
                .into(),
            ("discount_amount" | "discount_percent", _) => self
                .any(&["0", "0.10", "2", "10", "11", "50", "100", "100"])
                .into(),
            ("amounts", _) => self.any(&["50%", "100%", "150%", "1"]).into(),
            ("unit_price", _) if let Some(by) = subject.mark_up => decimal(price + by),
            ("unit_discount", _) if let Some(by) = subject.mark_up => decimal(by),
            ("unit_discount", _) => decimal(price - self.amount(price).min(price)),
            ("unit_price", _) => decimal(self.amount(price)),
            ("quantity", _) if product.sort == Sort::Weighed => "0.575".into(),
            ("amount", _) | (_, Kind::Amount | Kind::Net) => decimal(self.amount(whole)),
            ("quantities", _) | (_, Kind::Number) => self
                .any(&["1", "1", "1", "2", "2", "3", "7", "0", "-1"])
                .into(),
            (_, Kind::Id | Kind::List) => self.recall(name.trim_end_matches('s')),
            _ => self
                .quoted_word(param)
                .unwrap_or_else(|| self.harmless_text()),
        }
    }

    /// A round sum, or one near `usual`.
    fn amount(&mut self, usual: i64) -> i64 {
        match self.rng.u8(..5) {
            0 | 1 => self.any(AMOUNTS),
            _ => usual * self.any(&[33, 50, 75, 89, 90, 95, 99, 100, 120, 4000]) / 100,
        }
    }

    fn barcode(&mut self, product: &Product) -> String {
        let labelled = PRODUCTS.iter().filter(|product| product.label.is_some());
        let labelled = self.rng.choice(Vec::from_iter(labelled)).unwrap();
        match self.rng.u8(..10) {
            0 => self.recall("receipt_number"),
            1 | 2 => product.code.into(),
            _ => labelled.label_for(self.amount(labelled.price)).unwrap(),
        }
    }

    /// One that replies gave under this key, or else any id.
    fn recall(&mut self, key: &str) -> String {
        let spellings = [key.into(), key.replace("_id", "_sc_id")];
        match spellings
            .iter()
            .map(|key| self.seen.under(key))
            .find(|known| !known.is_empty())
        {
            Some(known) => self.recent(known),
            None => self.recent(&self.seen.ids()),
        }
    }

    /// Mostly the latest.
    fn recent(&mut self, known: &[String]) -> String {
        let chosen = if self.rng.bool() {
            known.last()
        } else {
            self.rng.choice(known)
        };
        chosen.cloned().unwrap_or_else(|| self.harmless_text())
    }

    /// One of the plain words that the summary offers in backticks.
    fn quoted_word(&mut self, param: &Param) -> Option<String> {
        let is_plain = |word: &&str| {
            word.bytes()
                .all(|byte| byte.is_ascii_lowercase() || byte == b'_')
        };
        let words = param.summary.split('`').skip(1).step_by(2).filter(is_plain);
        self.rng.choice(Vec::from_iter(words)).map(Into::into)
    }

    /// As a path it is in the till's folder, and with its empty label it is no host's name.
    fn harmless_text(&self) -> String {
        self.folder.join("a..b").display().to_string()
    }
}

fn is_place(param: &Param) -> bool {
    param.kind == Kind::Url || param.name.split('_').any(|word| PLACES.contains(&word))
}
