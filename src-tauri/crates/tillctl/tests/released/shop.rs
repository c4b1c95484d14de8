//! The demo store, taken through enough trade to give the drops' attributes a value.

use serde_json::{Value, json};
use tillwright_terminal::{Request, Services, Terminal};

use crate::tillctl::Tillctl;

pub struct Shop {
    pub terminal: Terminal,
    pub tillctl: Tillctl,
    /// Each request so far, with its reply.
    pub exchanges: Vec<(Value, Value)>,
}

impl Shop {
    pub fn open() -> Self {
        Self::with(&json!([]))
    }

    pub fn with(records: &Value) -> Self {
        let tillctl = Tillctl::demo();
        let mut all: Vec<Value> = serde_json::from_str(include_str!("shop.json")).unwrap();
        all.extend_from_slice(records.as_array().unwrap());
        tillctl.write("records.json", json!(all).to_string());
        tillctl.ok("import records.json");
        let mut shop = Self {
            terminal: Terminal::open(&tillctl.path("till"), Services::system()).unwrap(),
            tillctl,
            exchanges: Vec::new(),
        };
        shop.act("session:sign_in", json!({"user": "Manager", "pin": "2468"}));
        shop
    }

    pub fn send(&mut self, request: Value) -> Value {
        let parsed = Request::from_json(&request.to_string()).unwrap();
        let reply = json!(self.terminal.handle(parsed));
        self.exchanges.push((request, reply.clone()));
        reply
    }

    /// The context from an action that must succeed.
    #[track_caller]
    pub fn act(&mut self, action: &str, params: Value) -> Value {
        let mut reply = self.send(json!({"action": action, "params": params}));
        assert_eq!(reply["ok"], true, "{action}: {}", reply["error"]);
        reply["context"].take()
    }

    /// Calls `look` at each moment that has something new to show.
    pub fn trade(&mut self, mut look: impl FnMut(&Terminal)) {
        let ada = json!({"contact_sc_id": "contact-ada"});
        let cash = json!({"method": "cash"});
        self.act("shift:open", json!({"amount": 100}));
        self.act("shift:cash_in", json!({"amount": 5, "reason": "Change"}));

        self.act("cart:add_contact", ada.clone());
        let weighed = json!({"product_code": "DEL305", "quantity": 2, "unit_discount": 1});
        self.act("cart:add_product", weighed);
        self.act("cart:note", json!({"note": "Ring first"}));
        let discount = json!({"discount_amount": 1, "discount_type": "amount"});
        self.act("cart:discount", discount);
        let delivery = json!({"type": "delivery", "shipping_rate_id": "shipping-local"});
        self.act("cart:fulfillment:set", delivery);
        let card = json!({"method": "card", "amount": 1, "reference": "A1"});
        self.act("payment:add", card);
        look(&self.terminal);
        self.act("payment:add", json!({"method": "cash", "amount": 100}));

        self.act("cart:add_contact", ada.clone());
        self.act("cart:add_product", json!({"product_code": "PAN512"}));
        let rental = json!({"product_code": "GAR705", "days": 2, "serial_numbers": "PRESS-001"});
        self.act("cart:add_product", rental);
        self.act("voucher:sell", json!({"amount": 20}));
        let discount = json!({"discount_amount": 10, "discount_type": "percentage"});
        self.act("cart:discount", discount);
        look(&self.terminal);
        self.act("payment:add", cash.clone());

        self.act("cart:add_contact", ada.clone());
        let lay_by = json!({"product_code": "HOM606", "pay_now": "50%"});
        self.act("cart:add_product", lay_by);
        look(&self.terminal);
        self.act("payment:add", cash.clone());

        self.act("cart:add_contact", ada.clone());
        self.act("cart:add_product", json!({"product_code": "SKU123"}));
        let order = self.act("payment:add", cash.clone())["order_sc_id"].take();
        self.act("order:return", json!({"order_sc_id": order}));
        look(&self.terminal);
        self.act("payment:add", cash);

        self.act("voucher:check", json!({"code": "WELCOME25"}));
        self.act("shift:report", json!({}));
        self.act("report:sales", json!({}));
        self.act("shift:close", json!({"pieces_2000": 3}));
        look(&self.terminal);
    }
}
