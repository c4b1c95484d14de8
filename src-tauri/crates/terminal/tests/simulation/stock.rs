//! Stock work at a counter, and what head office does with orders and transfers meanwhile.

use fastrand::Rng;
use serde_json::{Value, json};
use tillwright_standin::org::Org;

use crate::ledger::{KEY, Ledger, Request, decimal, level_key};
use crate::trading::{Counter, GOODS, MUG, PEACHES, text};

const MUG_KEY: &str = "product-sku123";

impl Counter<'_> {
    pub fn adjust_stock(&mut self) {
        let (code, is_in) = (GOODS[self.rng.usize(..3)].code, self.rng.bool());
        let count = if code == PEACHES.code {
            self.rng.i64(1..900)
        } else {
            self.rng.i64(1..9) * 100
        };
        self.till.run(
            "stock:enter",
            json!({"sheet": "adjustment", "code": code, "quantity": decimal(count)}),
        );
        self.till.run(
            "stock:adjust",
            json!({"reason": if is_in { "received" } else { "damaged" }}),
        );
        *self.ledger.stock.entry(code).or_default() += if is_in { count } else { -count };
    }

    /// Only for a till that has heard of every sale.
    pub fn count_mugs(&mut self) {
        let found = self.rng.i64(0..40);
        let params = json!({"sheet": "stocktake", "code": MUG.code, "quantity": found});
        self.till.run("stock:enter", params);
        self.till.run("stock:finish_count", json!({}));
        self.ledger.stock.insert(MUG.code, found * 100);
    }

    /// Asks the barn for mugs, or takes in however many came of those that any till asked for.
    pub fn ask_or_receive(&mut self) {
        let count = self.rng.i64(1..7);
        let Some(request) = (self.ledger.requests.iter_mut()).find(|request| !request.has_come)
        else {
            let params = json!({"sheet": "request", "code": MUG.code, "quantity": count});
            self.till.run("stock:enter", params);
            let reply = (self.till).run("stock:request", json!({"origin_id": "location-barn"}));
            return self.ledger.requests.push(Request {
                id: text(&reply["context"]["request_sc_id"]),
                ..Request::default()
            });
        };
        let params = json!({"request_sc_id": request.id, format!("received_{MUG_KEY}"): count});
        request.has_come = (self.till.attempt("stock:receive", params, &["not_found"])).is_some();
        if request.has_come {
            self.ledger.barn_mugs -= (count * 100 - request.sent).max(0);
            *self.ledger.stock.entry(MUG.code).or_default() += count * 100;
        }
    }
}

pub struct HeadOffice<'a> {
    pub org: &'a Org,
    pub ledger: &'a mut Ledger,
    pub rng: &'a mut Rng,
}

impl HeadOffice<'_> {
    pub fn work(&mut self) {
        match self.rng.u8(..4) {
            0 => self.take_web_order(),
            1 => self.send_mugs(),
            _ => {
                let mut orders = self.org.records("Order").unwrap();
                orders.retain(|_| self.rng.bool());
                orders.iter().for_each(|order| self.move_on(order));
            }
        }
    }

    pub fn ship_everything(&mut self) {
        for _ in ["Activated", "Shipped"] {
            let orders = self.org.records("Order").unwrap();
            orders.iter().for_each(|order| self.move_on(order));
        }
    }

    fn move_on(&mut self, order: &Value) {
        let status = if order["Status"] == "Draft" {
            "Activated"
        } else {
            "Shipped"
        };
        let key = text(&order[KEY]);
        (self.org.update("Order", &key, json!({"Status": status}))).unwrap();
        if self
            .ledger
            .habits
            .shipped_statuses
            .iter()
            .any(|it| it == status)
        {
            let gone = self.ledger.web_mugs.remove(&key).unwrap_or_default();
            *self.ledger.stock.entry(MUG.code).or_default() -= gone;
            self.ledger.shipped.insert(key);
        }
    }

    fn take_web_order(&mut self) {
        let (key, count) = (format!("web-{}", self.rng.u64(..)), self.rng.i64(1..4));
        let order = json!({
            KEY: key, "AccountId": "account-walk-in", "EffectiveDate": "2026-03-10", "Status": "Draft",
            "Pricebook2Id": "book-retail", "s_c__Store_Id__c": "store", "s_c__Checkout_Step__c": "complete",
        });
        self.org.insert("Order", order).unwrap();
        let line = json!({
            "OrderId": key, "PricebookEntryId": "retail-sku123", "Quantity": count, "UnitPrice": 12,
            "s_c__Stock_Level_Id__c": level_key(MUG.code),
        });
        self.org.insert("OrderItem", line).unwrap();
        self.ledger.web_mugs.insert(key, count * 100);
    }

    /// The org refuses if it has yet to hear of the request, or the barn has too few.
    fn send_mugs(&mut self) {
        let count = self.rng.i64(1..5);
        for request in (self.ledger.requests.iter_mut()).filter(|request| !request.has_come) {
            let line = json!({"s_c__Stock_Transfer_Id__c": request.id, "s_c__Product_Id__c": MUG_KEY, "s_c__Quantity_Sent__c": count});
            if self.org.insert("s_c__Stock_Transfer_Item__c", line).is_ok() {
                request.sent += count * 100;
                self.ledger.barn_mugs -= count * 100;
            }
        }
    }
}
