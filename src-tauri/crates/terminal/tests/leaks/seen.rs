//! What the cashier remembers of the replies so far.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::money::cents;

#[derive(Default)]
pub struct Seen {
    /// The ids and codes that replies passed on, by the singular of their key, oldest first.
    named: BTreeMap<String, Vec<String>>,
    /// The orders with a balance, oldest first.
    pub owing: Vec<String>,
    pub cart: Value,
    /// The carts that were parked and not yet resumed, oldest first.
    pub parked: Vec<Value>,
    /// For how many more changes the cashier pushes their luck after an approval.
    pub luck: u32,
    /// The latest refusal's code, until something goes through.
    pub refusal: String,
    /// How many payments have been refused since one was taken or the cart was put away.
    pub failed_payments: u32,
    pub is_locked: bool,
    pub has_shift: bool,
}

pub fn lines_of(cart: &Value) -> &[Value] {
    cart["items"].as_array().map_or(&[], |lines| lines)
}

impl Seen {
    pub fn note(&mut self, action: &str, reply: &Value) {
        let context = &reply["context"];
        for (key, value) in context.as_object().unwrap() {
            let values = value
                .as_array()
                .map_or(std::slice::from_ref(value), |list| list);
            for value in values.iter().filter_map(Value::as_str) {
                let known = self
                    .named
                    .entry(key.trim_end_matches('s').into())
                    .or_default();
                known.retain(|earlier| earlier != value);
                known.push(value.into());
            }
        }
        if let (Some(order), Some(balance)) =
            (context["order_sc_id"].as_str(), context.get("balance"))
        {
            self.owing.retain(|earlier| earlier != order);
            self.owing
                .extend((cents(balance) > 0).then(|| order.into()));
        }
        if action == "cart:park" && reply["ok"] == true {
            self.parked.push(self.cart.clone());
        }
        self.parked
            .retain(|cart| cart["sc_id"] != reply["cart"]["sc_id"]);
        self.luck = self.luck.saturating_sub(1);
        let is_same_cart = self.cart["sc_id"] == reply["cart"]["sc_id"];
        self.cart = reply["cart"].clone();
        self.refusal = reply["error"]["code"].as_str().unwrap_or_default().into();
        self.is_locked = reply["screen"] == "sign_in" || self.refusal == "not_signed_in";
        match (action, &*self.refusal) {
            ("shift:open", "" | "shift_open") => self.has_shift = true,
            (_, "no_shift") => self.has_shift = false,
            ("payment:add", "") => self.failed_payments = 0,
            ("payment:add", _) => self.failed_payments += 1,
            _ if !is_same_cart => self.failed_payments = 0,
            _ => {}
        }
    }

    pub fn under(&self, key: &str) -> &[String] {
        self.named.get(key).map_or(&[], |known| known)
    }

    pub fn ids(&self) -> Vec<String> {
        let ids = self.named.iter().filter(|(key, _)| key.ends_with("_id"));
        ids.flat_map(|(_, known)| known.clone()).collect()
    }

    pub fn lines(&self) -> &[Value] {
        lines_of(&self.cart)
    }

    pub fn due(&self) -> i64 {
        cents(&self.cart["due"])
    }
}
