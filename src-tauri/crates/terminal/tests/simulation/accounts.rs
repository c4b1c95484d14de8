//! What only a known customer can do: rent, and keep credit on their account.

use serde_json::json;

use crate::ledger::{Line, Order, decimal, divide};
use crate::trading::{Counter, MUG, REGULARS, text};

pub const PRESS: &str = "GAR705";
const PRESS_A_DAY: i64 = 2500;
/// In hundredths of a percent.
const PRESS_TAX: i64 = 825;
const CREDIT: &str = "account_credit";

impl Counter<'_> {
    fn order_for(&mut self, customer: &str) -> Order {
        let params = json!({"contact_sc_id": customer});
        self.till.run("cart:add_contact", params);
        Order {
            customer: Some(customer.into()),
            ..Order::default()
        }
    }

    /// Each till has a unit of its own, as two that are offline cannot agree on who has one.
    pub fn rent_or_take_back(&mut self) {
        let number = self.place + 1;
        let unit = format!("asset-press-{number}");
        if self.ledger.rentals.get(&unit).is_some_and(Option::is_some) {
            self.till.run("rental:return", json!({"asset_sc_id": unit}));
            self.ledger.rentals.insert(unit, None);
            return;
        }
        let (customer, days) = (self.rng.choice(REGULARS).unwrap(), self.rng.i64(1..5));
        let mut order = self.order_for(customer);
        let serial = format!("PRESS-00{number}");
        let params = json!({"product_code": PRESS, "days": days, "serial_numbers": serial});
        self.till.run("cart:add_product", params);
        let total = PRESS_A_DAY * days + divide(PRESS_A_DAY * days * PRESS_TAX, 10_000);
        order.total = total;
        order.goods.push(Line {
            id: String::new(),
            code: PRESS,
            quantity: 100,
            total,
        });
        self.complete(order, total);
        self.ledger.rentals.insert(unit, Some(customer.into()));
    }

    /// Sells mugs, partly for credit. Where this till knows of none, they come back for some.
    pub fn use_credit(&mut self) {
        let customer = REGULARS[0];
        let mut order = self.order_for(customer);
        self.add(&mut order, &MUG);
        let (total, amount) = (order.total, self.rng.i64(100..900));
        let params = json!({"method": CREDIT, "amount": decimal(amount)});
        if self
            .till
            .attempt("payment:add", params, &["tender_refused"])
            .is_some()
        {
            order.payments.push((CREDIT.into(), amount));
            self.complete(order, total - amount);
            self.ledger
                .credit
                .entry(customer.into())
                .or_default()
                .push(-amount);
            return;
        }
        let id = text(&self.complete(order, total)["order_sc_id"]);
        let sold = self.ledger.orders[&id].goods[0].clone();
        self.till.run("order:return", json!({"order_sc_id": id}));
        let mut reply = self.till.run("payment:add", json!({"method": CREDIT}));
        // Cash rounded down at the sale is not handed back.
        let owed = total.min(self.ledger.orders[&id].total);
        let refund = Order {
            customer: Some(customer.into()),
            total: -owed,
            payments: vec![(CREDIT.into(), -owed)],
            goods: vec![Line {
                quantity: -sold.quantity,
                total: -total,
                ..sold
            }],
            ..Order::default()
        };
        self.write_down(refund, reply["context"].take());
        self.ledger
            .credit
            .entry(customer.into())
            .or_default()
            .push(owed);
    }
}
