//! What happens at one counter, rung up on its till and written in the ledger.
//!
//! The ledger works out a sale's prices, tax and cash rounding itself. What a refund or a balance
//! comes to depends on what that till has heard so far, so there it takes the till's word.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::accounts::PRESS;
use crate::ledger::{Ledger, Line, Order, Shift, decimal, divide, hundredths};
use crate::till::Till;

pub struct Goods {
    pub code: &'static str,
    pub price: i64,
    /// In hundredths of a percent.
    tax: i64,
    pub stock: i64,
}

pub const MUG: Goods = Goods {
    code: "SKU123",
    price: 1200,
    tax: 825,
    stock: 4000,
};
const COFFEE: Goods = Goods {
    code: "COF111",
    price: 1500,
    tax: 0,
    stock: 2400,
};
pub const PEACHES: Goods = Goods {
    code: "FRM400",
    price: 349,
    tax: 0,
    stock: 4200,
};
pub const CHAIR: Goods = Goods {
    code: "HOM606",
    price: 28900,
    tax: 825,
    stock: 300,
};
pub const GOODS: [Goods; 4] = [MUG, COFFEE, PEACHES, CHAIR];

const DEPOSIT: i64 = 5000;
/// Each till edits its own field of customers that all of them share.
const EDITED: [(&str, &str); 3] = [
    ("phone", "Phone"),
    ("mailingcity", "MailingCity"),
    ("firstname", "FirstName"),
];
pub const REGULARS: [&str; 2] = ["contact-ada", "contact-june"];

pub struct Counter<'a> {
    pub till: &'a mut Till,
    pub place: usize,
    pub ledger: &'a mut Ledger,
    pub rng: &'a mut Rng,
    pub mug_prices: &'a [i64],
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap().into()
}

impl Counter<'_> {
    pub fn serve(&mut self) {
        match self.rng.u8(..110) {
            0..26 => self.sell(),
            26..31 => self.rent_or_take_back(),
            31..36 => self.use_credit(),
            36..41 => self.sell_voucher(),
            41..57 => self.take_back(),
            57..62 => self.lay_by(),
            62..70 => self.take_balance(),
            70..76 => self.add_customer(),
            76..85 => self.edit_customer(),
            85..91 => self.adjust_stock(),
            91..97 => self.move_cash(),
            97..107 => self.ask_or_receive(),
            _ => self.change_shift(),
        }
    }

    fn shift(&mut self) -> &mut Shift {
        self.ledger
            .shifts
            .entry(self.till.shift.clone())
            .or_default()
    }

    pub fn open_shift(&mut self) {
        let reply = self.till.run("shift:open", json!({"amount": "900"}));
        self.till.shift = text(&reply["context"]["shift_sc_id"]);
        self.shift().drawer = 90_000;
    }

    fn change_shift(&mut self) {
        self.till.run("shift:close", json!({"counted_cash": "900"}));
        self.shift().is_closed = true;
        self.open_shift();
    }

    fn move_cash(&mut self) {
        let (amount, is_in) = (self.rng.i64(1..400) * 5, self.rng.bool());
        let action = if is_in {
            "shift:cash_in"
        } else {
            "shift:cash_out"
        };
        self.till.run(
            action,
            json!({"amount": decimal(amount), "reason": "Change"}),
        );
        self.shift().drawer += if is_in { amount } else { -amount };
    }

    fn add_customer(&mut self) {
        let name = format!("O'Neil @{{r0.id}} {}", self.rng.u32(..));
        let reply = self.till.run("customer:save", json!({"lastname": name}));
        // The name holds a Composite reference, which is broken up on its way to the org.
        let in_org = name.replace("@{", "@\u{2060}{");
        self.ledger.customers.insert(
            text(&reply["context"]["contact_sc_id"]),
            [("LastName", in_org)].into(),
        );
    }

    fn any_customer(&mut self) -> String {
        let known = REGULARS
            .into_iter()
            .chain(self.ledger.customers.keys().map(String::as_str));
        self.rng.choice(known.collect::<Vec<_>>()).unwrap().into()
    }

    fn edit_customer(&mut self) {
        let (id, value, (param, field)) = (
            self.any_customer(),
            self.rng.u32(..).to_string(),
            EDITED[self.place],
        );
        if self
            .till
            .attempt(
                "customer:save",
                json!({"contact_sc_id": id, param: value}),
                &["not_found"],
            )
            .is_some()
        {
            self.ledger
                .customers
                .entry(id)
                .or_default()
                .insert(field, value);
        }
    }

    pub fn add(&mut self, order: &mut Order, goods: &Goods) {
        let quantity = match goods.code {
            "FRM400" => self.rng.i64(5..400),
            "HOM606" => 100,
            _ => self.rng.i64(1..8) * 100,
        };
        let reply = self.till.run(
            "cart:add_product",
            json!({"product_code": goods.code, "quantity": decimal(quantity)}),
        );
        let price =
            hundredths(&reply["cart"]["items"].as_array().unwrap().last().unwrap()["unit_price"]);
        assert!(
            price == goods.price || (goods.code == MUG.code && self.mug_prices.contains(&price))
        );
        let net = divide(price * quantity, 100);
        let total = net + divide(net * goods.tax, 10_000);
        order.total += total;
        order.goods.push(Line {
            id: String::new(),
            code: goods.code,
            quantity,
            total,
        });
    }

    fn sell(&mut self) {
        let (mut order, mut goods) = (Order::default(), [MUG, COFFEE, PEACHES]);
        if self.rng.bool() {
            let id = self.any_customer();
            let added = self.till.attempt(
                "cart:add_contact",
                json!({"contact_sc_id": id}),
                &["not_found"],
            );
            order.customer = added.map(|_| id);
        }
        self.rng.shuffle(&mut goods);
        for goods in &goods[..self.rng.usize(1..=3)] {
            self.add(&mut order, goods);
        }
        let mut due = order.total;
        if self.rng.u8(..3) == 0 {
            let code = self
                .rng
                .choice(self.ledger.vouchers.keys())
                .unwrap()
                .clone();
            let amount = self.rng.i64(500..=2000).min(due - 10);
            let params = json!({"method": "voucher", "reference": code, "amount": decimal(amount)});
            if self
                .till
                .attempt("payment:add", params, &["not_found", "tender_refused"])
                .is_some()
            {
                self.ledger.vouchers.entry(code).or_default().1 += amount;
                order.payments.push(("voucher".into(), amount));
                due -= amount;
            }
        }
        self.complete(order, due);
    }

    fn sell_voucher(&mut self) {
        let total = self.rng.i64(1000..3000);
        self.till.run(
            "cart:add_product",
            json!({"product_code": "GIFT", "unit_price": decimal(total)}),
        );
        let goods = vec![Line {
            id: String::new(),
            code: "GIFT",
            quantity: 100,
            total,
        }];
        let context = self.complete(
            Order {
                total,
                goods,
                ..Order::default()
            },
            total,
        );
        self.ledger
            .vouchers
            .insert(text(&context["voucher_codes"][0]), (total, 0));
    }

    fn lay_by(&mut self) {
        let mut order = Order::default();
        self.add(&mut order, &CHAIR);
        self.till
            .run("cart:deposit:set", json!({"pay_now": decimal(DEPOSIT)}));
        let planned = self.till.run(
            "cart:fulfillment:set",
            json!({"type": "pickup", "recipient": "Sam"}),
        );
        let pickup = text(&planned["context"]["fulfillment_sc_id"]);
        let id = text(&self.complete(order, DEPOSIT)["order_sc_id"]);
        self.ledger.pickups.insert(id, (pickup, false));
    }

    fn any_line(&mut self, wanted: fn(&Line) -> bool) -> Option<(String, Line)> {
        let orders = self.ledger.orders.iter();
        let lines = orders
            .flat_map(|(id, order)| order.goods.iter().map(|line| (id.clone(), line.clone())));
        self.rng
            .choice(lines.filter(|(_, line)| wanted(line)).collect::<Vec<_>>())
    }

    fn take_balance(&mut self) {
        let Some((id, _)) = self.any_line(|line| line.code == CHAIR.code) else {
            return;
        };
        let refusals = ["not_found", "invalid_param", "not_available"];
        let Some(reply) =
            self.till
                .attempt("order:pay_balance", json!({"order_sc_id": id}), &refusals)
        else {
            return;
        };
        let mut order = self.ledger.orders.remove(&id).unwrap();
        let due = hundredths(&reply["cart"]["due"]);
        assert!(
            due <= order.goods[0].total - DEPOSIT,
            "the deposit on {id} was asked for again"
        );
        self.pay(&mut order, due);
        let (pickup, is_handed_over) = self.ledger.pickups.get_mut(&id).unwrap();
        let params = json!({"fulfillment_sc_id": pickup});
        let refusals = ["not_found", "not_available"];
        *is_handed_over |= (self
            .till
            .attempt("fulfillment:hand_over", params, &refusals))
        .is_some();
        self.ledger.orders.insert(id, order);
    }

    /// A refund of one unit or of a whole weighed line, and sometimes other goods in exchange.
    fn take_back(&mut self) {
        let is_returnable =
            |line: &Line| line.quantity > 0 && !["GIFT", CHAIR.code, PRESS].contains(&line.code);
        let Some((id, sold)) = self.any_line(is_returnable) else {
            return;
        };
        let quantity = if sold.code == PEACHES.code {
            sold.quantity
        } else {
            100
        };
        let restock = self.rng.u8(..4) > 0;
        let params = json!({"order_sc_id": id, "order_item_sc_ids": [sold.id], "quantities": [decimal(quantity)], "restock": restock});
        let Some(reply) = self.till.attempt(
            "order:return",
            params,
            &["not_found", "not_returnable", "not_available"],
        ) else {
            return;
        };
        let total = hundredths(&reply["cart"]["total"]);
        assert!(
            (total + divide(sold.total * quantity, sold.quantity)).abs() <= 2,
            "{total} is no share of {}",
            sold.total
        );
        if !restock {
            *self.ledger.stock.entry(sold.code).or_default() -= quantity;
        }
        let mut order = Order {
            customer: self.ledger.orders[&id]
                .customer
                .clone()
                .filter(|_| !reply["cart"]["contact_sc_id"].is_null()),
            total,
            goods: vec![Line {
                quantity: -quantity,
                total,
                ..sold
            }],
            ..Order::default()
        };
        if self.rng.u8(..3) == 0 {
            self.add(&mut order, &MUG);
        }
        let due = order.total;
        self.complete(order, due);
    }

    /// Pays all that is due by cash or card, and returns the completed sale's context.
    fn pay(&mut self, order: &mut Order, due: i64) -> Value {
        let method = if self.rng.bool() { "cash" } else { "card" };
        let context = self.till.run("payment:add", json!({"method": method}))["context"].take();
        let rounding = match (method, due > 0) {
            ("cash", true) => divide(due, 5) * 5 - due,
            (_, true) => 0,
            (_, false) => hundredths(&context["rounding"]),
        };
        let paid = due + rounding;
        order.total += rounding;
        order
            .payments
            .extend((due != 0).then(|| (method.into(), paid)));
        let shift = self.shift();
        *(if method == "cash" {
            &mut shift.drawer
        } else {
            &mut shift.card
        }) += paid;
        context
    }

    pub fn complete(&mut self, mut order: Order, due: i64) -> Value {
        let context = self.pay(&mut order, due);
        self.write_down(order, context)
    }

    pub fn write_down(&mut self, mut order: Order, context: Value) -> Value {
        for (place, line) in order.goods.iter_mut().enumerate() {
            line.id = text(&context["order_item_sc_ids"][place]);
            self.ledger
                .stock
                .entry(line.code)
                .and_modify(|count| *count -= line.quantity);
        }
        order.shift.clone_from(&self.till.shift);
        self.ledger
            .orders
            .insert(text(&context["order_sc_id"]), order);
        context
    }
}
