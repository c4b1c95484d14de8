//! Random trading days, judged by a ledger in whole cents that shares no code with the till.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::{Value, json};
use tillwright_store::object;

use crate::till::{Till, seeded};

const GOODS: [&str; 4] = [
    "A,Bun,1.03,,,50",
    "B,Lamp,24.99,,,50",
    "C,Rug,117.45,,,50",
    "V,Voucher,20.00",
];

#[derive(Clone, Debug)]
enum Step {
    Add {
        product: usize,
        quantity: i64,
    },
    Discount(u8),
    Deposit(u8),
    Return {
        order: usize,
        restock: bool,
    },
    PayBalance(usize),
    Pay {
        method: &'static str,
        cents: Option<i64>,
    },
    TakeBack,
    Park,
    MoveCash(i64),
    Restart,
    Stock(StockStep),
}

#[derive(Clone, Debug)]
enum StockStep {
    Adjust { product: usize, by: i64 },
    Count { product: usize, found: i64 },
    FinishCount,
}

fn step() -> impl Strategy<Value = Step> {
    let method = prop::sample::select(&["cash", "cash", "card", "voucher"][..]);
    prop_oneof![
        6 => (0..GOODS.len(), 1..4_i64).prop_map(|(product, quantity)| Step::Add { product, quantity }),
        6 => (method, prop::option::weighted(0.3, 1..6000_i64)).prop_map(|(method, cents)| Step::Pay { method, cents }),
        3 => (0..8_usize, any::<bool>()).prop_map(|(order, restock)| Step::Return { order, restock }),
        1 => (1..60_u8).prop_map(Step::Discount),
        1 => (0..90_u8).prop_map(Step::Deposit),
        1 => (0..8_usize).prop_map(Step::PayBalance),
        1 => (-900..900_i64).prop_map(Step::MoveCash),
        3 => prop_oneof![
            (0..3_usize, -9..9_i64).prop_map(|(product, by)| StockStep::Adjust { product, by }),
            (0..3_usize, 0..70_i64).prop_map(|(product, found)| StockStep::Count { product, found }),
            Just(StockStep::FinishCount),
        ].prop_map(Step::Stock),
        1 => prop_oneof![Just(Step::TakeBack), Just(Step::Park), Just(Step::Restart)],
    ]
}

fn cents(amount: &Value) -> i64 {
    amount.as_str().unwrap().replace('.', "").parse().unwrap()
}

fn typed(cents: i64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

#[derive(Default)]
struct Ledger {
    cart: Value,
    /// Method, amount and voucher code of each payment on the open cart.
    part_paid: Vec<(&'static str, i64, Option<String>)>,
    /// Refund lines whose goods do not go back on the shelf.
    scrapped: Vec<Value>,
    taken: BTreeMap<&'static str, i64>,
    moved: i64,
    sold: BTreeMap<String, i64>,
    /// By product: what adjustments and finished counts added, and what the open count found over.
    adjusted: [i64; 3],
    found_over: BTreeMap<usize, i64>,
    vouchers: BTreeMap<String, i64>,
    orders: Vec<String>,
    sales_total: i64,
    rounding: i64,
}

impl Ledger {
    fn on_hand(&self, product: usize) -> i64 {
        50 + self.adjusted[product] - self.sold.get(&GOODS[product][..1]).unwrap_or(&0)
    }

    fn keep_stock(&mut self, till: &mut Till, step: &StockStep) {
        let mut enter = |sheet: &str, product: usize, quantity: i64| {
            let code = &GOODS[product][..1];
            till.run(
                "stock:enter",
                &format!("sheet={sheet};code={code};quantity={quantity}"),
            );
        };
        match *step {
            StockStep::Adjust { by: 0, .. } => {}
            StockStep::Adjust { product, by } => {
                enter("adjustment", product, by.abs());
                till.run(
                    "stock:adjust",
                    if by > 0 {
                        "reason=received"
                    } else {
                        "reason=lost"
                    },
                );
                self.adjusted[product] += by;
            }
            StockStep::Count { product, found } => {
                enter("stocktake", product, found);
                self.found_over
                    .insert(product, found - self.on_hand(product));
            }
            StockStep::FinishCount if self.found_over.is_empty() => {}
            StockStep::FinishCount => {
                till.run("stock:finish_count", "");
                for (product, over) in std::mem::take(&mut self.found_over) {
                    self.adjusted[product] += over;
                }
            }
        }
    }

    fn reconcile_sales_report(&self, till: &mut Till) {
        for by in ["day", "hour", "product", "staff", "tender"] {
            let report =
                till.run("report:sales", &format!("from=2026-03-10;by={by}"))["context"].take();
            let rows = report["rows"].as_array().unwrap();
            let expected = if by == "tender" {
                self.taken.values().sum()
            } else {
                self.sales_total - cents(&report["vouchers_sold"])
            };
            assert_eq!(
                rows.iter().map(|row| cents(&row["total"])).sum::<i64>(),
                expected,
                "{by}"
            );
            assert_eq!(report["sales_count"], self.orders.len());
        }
    }

    fn play(&mut self, till: &mut Till, step: Step) {
        // The day runs past midnight.
        till.wait(jiff::SignedDuration::from_mins(25));
        let order = |place: usize| {
            self.orders
                .get(place % self.orders.len().max(1))
                .cloned()
                .unwrap_or_default()
        };
        let voucher = self
            .vouchers
            .keys()
            .next()
            .cloned()
            .filter(|_| cents(&self.cart["due"]) > 0);
        let (action, params) = match &step {
            Step::Add { product, quantity } => (
                "cart:add_product",
                json!({"product_code": GOODS[*product][..1], "quantity": quantity}),
            ),
            Step::Discount(percent) => (
                "cart:discount",
                json!({"discount_amount": percent, "discount_type": "percentage"}),
            ),
            Step::Deposit(percent) => (
                "cart:deposit:set",
                json!({"pay_now": format!("{percent}%")}),
            ),
            Step::Return {
                order: place,
                restock,
            } => (
                "order:return",
                json!({"order_sc_id": order(*place), "quantities": "1", "restock": restock}),
            ),
            Step::PayBalance(place) => ("order:pay_balance", json!({"order_sc_id": order(*place)})),
            Step::Pay { method, cents } => {
                let reference = voucher.as_ref().filter(|_| *method == "voucher");
                (
                    "payment:add",
                    json!({"method": method, "amount": cents.map(typed), "reference": reference}),
                )
            }
            Step::Stock(step) => return self.keep_stock(till, step),
            Step::TakeBack => ("payment:remove", json!({})),
            Step::Park => ("cart:park", json!({})),
            Step::MoveCash(cents) => (
                ["shift:cash_in", "shift:cash_out"][usize::from(*cents < 0)],
                json!({"amount": typed(cents.abs()), "reason": "Coins"}),
            ),
            Step::Restart => {
                till.restart();
                ("session:sign_in", json!({"user": "Manager", "pin": "2468"}))
            }
        };
        let reply = till.send(json!({"action": action, "params": params}));
        assert_ne!(reply["error"]["code"], "internal");
        if reply["ok"] == false || matches!(step, Step::Restart) {
            return assert_eq!(reply["cart"], self.cart, "{step:?} changed the cart");
        }
        match step {
            Step::Pay { method, .. } => {
                self.pay(method, voucher.filter(|_| method == "voucher"), &reply)
            }
            Step::Return { restock: false, .. } => self.scrapped.extend(
                reply["context"]["cart_item_sc_ids"]
                    .as_array()
                    .unwrap()
                    .clone(),
            ),
            Step::TakeBack => drop(self.part_paid.pop()),
            Step::MoveCash(cents) => self.moved += cents,
            _ => {}
        }
        self.cart = reply["cart"].clone();
    }

    fn pay(&mut self, method: &'static str, voucher: Option<String>, reply: &Value) {
        let (context, due) = (&reply["context"], cents(&self.cart["due"]));
        let Some(order) = context["order_sc_id"].as_str() else {
            return self
                .part_paid
                .push((method, due - cents(&reply["cart"]["due"]), voucher));
        };
        let rounding = cents(&context["rounding"]);
        assert!(
            rounding.abs() < 10
                && (method != "cash" || due <= 0 || rounding == 0 || (due + rounding) % 5 == 0)
        );
        self.rounding += rounding;
        self.part_paid.push((method, due + rounding, voucher));

        let items = self.cart["items"].as_array().unwrap().clone();
        let quantity = |item: &Value| item["quantity"].as_str().unwrap().parse::<i64>().unwrap();
        let sold_vouchers: i64 = items
            .iter()
            .filter(|item| item["product_code"] == "V")
            .map(|item| quantity(item).max(0))
            .sum();
        let mut new_values = vec![2000; sold_vouchers as usize];
        for (method, amount, voucher) in self.part_paid.drain(..) {
            *self.taken.entry(method).or_default() += amount;
            match voucher {
                Some(code) => *self.vouchers.get_mut(&code).unwrap() -= amount,
                None if method == "voucher" && amount != 0 => new_values.push(-amount),
                None => {}
            }
        }
        let codes = context["voucher_codes"].as_array().unwrap();
        assert_eq!(codes.len(), new_values.len());
        self.vouchers.extend(
            codes
                .iter()
                .map(|code| code.as_str().unwrap().to_owned())
                .zip(new_values),
        );

        if !self.orders.iter().any(|known| known == order) {
            self.orders.push(order.into());
            self.sales_total += cents(&context["total"]);
            for item in items
                .iter()
                .filter(|item| !self.scrapped.contains(&item["sc_id"]))
            {
                *self
                    .sold
                    .entry(item["product_code"].as_str().unwrap().into())
                    .or_default() += quantity(item);
            }
        }
    }

    fn reconcile(&self, till: &mut Till) {
        self.part_paid
            .iter()
            .for_each(|_| drop(till.run("payment:remove", "")));
        for (code, balance) in &self.vouchers {
            assert!(*balance >= 0);
            assert_eq!(
                cents(&till.run("voucher:check", &format!("code={code}"))["context"]["balance"]),
                *balance
            );
        }
        for (product, level) in till.records(object::STOCK_LEVEL).iter().enumerate() {
            assert_eq!(
                level.amount("s_c__count_on_hand__c"),
                self.on_hand(product).into()
            );
        }

        self.reconcile_sales_report(till);
        let z = till.run("shift:close", "counted_cash=0")["context"].take();
        self.reconcile_sales_report(till);
        let of = |name: &str| cents(&z[name]);
        assert_eq!(
            (&z["sales_count"], of("sales_total") + of("vouchers_sold")),
            (&json!(self.orders.len()), self.sales_total)
        );
        assert_eq!(
            of("gross") - of("discounts") - of("refunds") + of("tax_added"),
            of("sales_total")
        );
        assert_eq!(
            self.sales_total - of("owed") + self.rounding,
            ["cash", "card", "voucher"]
                .iter()
                .filter_map(|method| self.taken.get(method))
                .sum::<i64>()
        );
        assert_eq!(cents(&z["rounding"]), self.rounding);
        for method in ["cash", "card", "voucher"] {
            let drawer = if method == "cash" {
                10_000 + self.moved
            } else {
                0
            };
            assert_eq!(
                z["expected"].get(method).map_or(0, cents),
                drawer + self.taken.get(method).unwrap_or(&0),
                "{method}"
            );
        }

        // What was charged was either paid or is still owed, and no order is paid beyond its total.
        let owed = |order: &String| {
            let liquid = "{{ record.total_payable | times: 100 | round }}";
            till.send(json!({"render": liquid, "record": order}))["output"]
                .as_str()
                .unwrap()
                .parse::<i64>()
                .unwrap()
        };
        let owed: Vec<_> = self.orders.iter().map(owed).collect();
        assert!(owed.iter().all(|owed| *owed >= 0));
        assert_eq!(
            self.sales_total + self.rounding,
            self.taken.values().sum::<i64>() + owed.iter().sum::<i64>()
        );
        assert!(
            till.terminal()
                .store()
                .read(|db| db.verify())
                .unwrap()
                .problems
                .is_empty()
        );
    }
}

proptest! {
    #![proptest_config(seeded(std::env::var("TRADING_DAYS").map_or(16, |days| days.parse().unwrap())))]

    #[test]
    fn the_drawer_stock_vouchers_and_z_report_reconcile(
        inclusive in any::<bool>(),
        round in prop::sample::select(&["line", "order"][..]),
        steps in prop::collection::vec(step(), 40..90),
    ) {
        let tax = json!({"rate": "8.25", "inclusive": inclusive, "round": round});
        let mut till = Till::of(json!({"tax": tax, "cash_rounding": {"unit": "0.05"}}), &GOODS);
        let voucher = till.product("V").sc_id;
        till.put("Product2", &voucher, json!({"s_c__Is_Voucher__c": true}));

        let mut ledger = Ledger { cart: till.run("shift:report", "")["cart"].take(), ..Ledger::default() };
        steps.into_iter().for_each(|step| ledger.play(&mut till, step));
        ledger.reconcile(&mut till);
    }
}
