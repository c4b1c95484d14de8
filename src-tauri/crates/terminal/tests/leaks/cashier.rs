//! Which action the cashier tries next. Any in the table can come up; trade comes up more.

use fastrand::Rng;
use tillwright_terminal::{Action, actions};

use crate::seen::Seen;

/// The weight of an action that [`weight`] does not name.
const UNNAMED: u32 = 1;

fn weight(action: &str, seen: &Seen) -> u32 {
    let either = |holds: bool, then: u32, otherwise| if holds { then } else { otherwise };
    let when = |holds, weight| either(holds, weight, UNNAMED);
    let has = |key| !seen.under(key).is_empty();
    let holds = |code| seen.lines().iter().any(|line| line["product_code"] == code);
    let is_empty = seen.lines().is_empty();
    let has_goods = !is_empty && seen.due() > 0;
    let is_stuck = seen.failed_payments > 1;
    let lacks_customer = seen.cart["contact_sc_id"].is_null();
    match action {
        "session:sign_in" => when(seen.is_locked, 20_000),
        "shift:open" => when(!seen.has_shift, 5000),
        "cart:add_product" | "cart:item:update" if seen.luck > 0 && !is_empty => 700,
        "cart:add_product" => either(is_empty, 500, 110),
        "cart:scan" => either(is_empty, 90, 20),
        "voucher:sell" => either(is_empty, 70, 15),
        "cart:add_contact" if seen.refusal.starts_with("customer_required") => 5000,
        "cart:add_contact" if lacks_customer && (holds("phone") || holds("trailer")) => 900,
        "cart:add_contact" => either(lacks_customer, 90, 15),
        "cart:remove_contact" => when(!lacks_customer, 10),
        "cart:item:update" => when(!is_empty, 60),
        "cart:item:remove" => when(!is_empty, if is_stuck { 400 } else { 25 }),
        // A small cart is where a deep discount gets approved.
        "cart:discount" if has_goods && seen.due() < 500 => 300,
        "cart:discount" | "cart:deposit:set" | "cart:fulfillment:set" => when(has_goods, 85),
        "cart:park" => when(!is_empty, if is_stuck { 400 } else { 45 }),
        "cart:resume" => when(!seen.parked.is_empty(), if is_empty { 110 } else { 8 }),
        "cart:void" => when(!is_empty, 8),
        "checkout:start" => when(!is_empty, if seen.due() == 0 { 400 } else { 10 }),
        "payment:add" => when(!is_empty, if seen.due() < 0 { 900 } else { 550 }),
        "payment:remove" => when(!is_empty, if is_stuck { 200 } else { 10 }),
        "order:return" => when(has("order_sc_id"), if is_empty { 260 } else { 30 }),
        "order:pay_balance" => when(!seen.owing.is_empty() && is_empty, 250),
        "fulfillment:hand_over" => when(has("fulfillment_sc_id") && is_empty, 120),
        "fulfillment:cancel" => when(has("fulfillment_sc_id") && is_empty, 30),
        "record:save" | "rental:return" | "shift:cash_in" | "shift:cash_out" => 6,
        _ => UNNAMED,
    }
}

/// How keen the cashier is on each of some things. It differs by seed, since a fault that takes
/// much of one thing hides from an even mix.
pub struct Taste(Vec<u32>);

impl Taste {
    pub fn pick<T>(&self, rng: &mut Rng, weighted: impl Iterator<Item = (T, u32)>) -> T {
        let mut total = 0;
        let running = weighted.zip(&self.0).map(|((thing, weight), keenness)| {
            total += weight * keenness;
            (thing, total)
        });
        let running: Vec<_> = running.collect();
        let drawn = rng.u32(..total);
        running.into_iter().find(|(_, sum)| drawn < *sum).unwrap().0
    }
}

pub struct Tastes {
    actions: Taste,
    pub products: Taste,
    pub methods: Taste,
}

impl Tastes {
    pub fn random(rng: &mut Rng) -> Self {
        let mut taste = || {
            Taste(
                actions()
                    .map(|_| rng.choice([1, 2, 2, 6]).unwrap())
                    .collect(),
            )
        };
        Self {
            actions: taste(),
            products: taste(),
            methods: taste(),
        }
    }

    pub fn next_action(&self, rng: &mut Rng, seen: &Seen) -> &'static Action {
        let weighted = actions().map(|action| (action, weight(action.name, seen)));
        self.actions.pick(rng, weighted)
    }
}
