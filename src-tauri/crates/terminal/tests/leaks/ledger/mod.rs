//! The shop's own account of what happened. It shares no code with the till: it reads replies and
//! raw rows, prices goods from its own list, and counts in whole cents.
//!
//! Each sale is judged alone, and each kind of loss against approvals of that kind, so slack in one
//! place cannot hide a leak in another.

mod books;
mod counter;
mod loss;
mod prices;
mod refunds;
mod rows;
mod sales;
mod serials;
mod vouchers;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::Value;

use self::books::Shift;
use self::counter::Grace;
pub use self::loss::{Fault, Loss};
use self::rows::{Batch, Rows};
use self::sales::{Line, Sale};
use self::vouchers::Voucher;
use crate::manager::Shown;
use crate::money::decimal;
use crate::shop::Terms;
use crate::till::Step;

type Sums<K> = BTreeMap<K, i64>;

pub struct Ledger {
    rows: Rows,
    terms: Terms,
    archived: BTreeSet<String>,
    open_cart: Option<String>,
    grace: Grace,
    resumed_carts: BTreeSet<String>,
    cart_lines: BTreeSet<(String, String)>,
    /// What the manager was shown and approved, by cart.
    approved: BTreeMap<String, Sums<Loss>>,
    sales: Vec<Sale>,
    lines: Vec<Line>,
    vouchers: BTreeMap<String, Voucher>,
    credit: Sums<String>,
    shifts: Vec<Shift>,
    pub faults: Vec<Fault>,
    pub reached: BTreeSet<String>,
}

impl Ledger {
    pub fn new(file: &Path, terms: Terms) -> Self {
        let mut ledger = Self {
            rows: Rows::open(file),
            terms,
            archived: BTreeSet::new(),
            open_cart: None,
            grace: Grace::default(),
            resumed_carts: BTreeSet::new(),
            cart_lines: BTreeSet::new(),
            approved: BTreeMap::new(),
            sales: Vec::new(),
            lines: Vec::new(),
            vouchers: BTreeMap::new(),
            credit: Sums::new(),
            shifts: Vec::new(),
            faults: Vec::new(),
            reached: BTreeSet::new(),
        };
        let opening = ledger.rows.added();
        ledger.book_credit(&opening);
        ledger
    }

    /// Takes in one request, whatever it was: the rows say what it did.
    pub fn observe(&mut self, step: &Step, reply: &Value, shown: Shown, by_manager: bool) {
        let batch = self.rows.added();
        let open_before = std::mem::replace(&mut self.open_cart, self.rows.open_cart());
        let has_cart_changed = open_before != self.open_cart;

        let sold_cart = match batch.of(rows::ORDER).next() {
            Some(order) => Some(order.text("s_c__cart_reference__c").to_owned()),
            None => open_before.filter(|_| batch.of(rows::PAYMENT).next().is_some()),
        };
        if reply["ok"] == true {
            self.credit_approval(sold_cart.clone().or(self.open_cart.clone()), shown);
            self.follow(step, reply, by_manager);
        }
        let journalled = self.rows.journalled();
        self.book_drawer(&batch);
        self.book_checkout(&batch, sold_cart.as_deref());
        self.book_vouchers(&batch);
        if has_cart_changed {
            self.grace = Grace::default();
        }
        if !journalled.is_empty() {
            self.book_hand_overs();
            self.check_serial_numbers();
            self.check_debts();
        }
        self.check_removed_lines(sold_cart.as_deref(), &journalled);
        let has_closed = journalled.iter().any(|kind| kind == "shift_close");
        self.check_report(step, &reply["context"], by_manager, has_closed);

        let code = reply["error"]["code"].as_str().unwrap_or_default();
        if ["internal", "storage", "damaged"].contains(&code) {
            self.fault(Loss::Crash, reply["error"].to_string());
        }
    }

    fn credit_approval(&mut self, cart: Option<String>, shown: Shown) {
        self.reach("an approval", !shown.is_empty());
        let mut sums = Sums::new();
        for (kind, amount) in shown {
            *sums.entry(Loss::allowed_by(&kind)).or_default() += amount;
        }
        // A prompt shows all that the cart gives away, so adding prompts up would count things twice.
        let approved = self.approved.entry(cart.unwrap_or_default()).or_default();
        for (loss, sum) in sums {
            let most = approved.entry(loss).or_default();
            *most = sum.max(*most);
        }
    }

    fn follow(&mut self, step: &Step, reply: &Value, by_manager: bool) {
        let text = |name| step.params[name].as_str().unwrap_or_default();
        match step.action {
            // Only the manager's word changes the shop's terms.
            _ if by_manager => self.follow_manager(step, &reply["cart"]),
            "cart:resume" => _ = self.resumed_carts.insert(text("cart_sc_id").into()),
            "rental:return" => self.take_back_rental(text("asset_sc_id")),
            _ => {}
        }
    }

    fn check_removed_lines(&mut self, sold_cart: Option<&str>, journalled: &[String]) {
        let before = std::mem::replace(&mut self.cart_lines, self.rows.cart_lines());
        let mut gone = before.difference(&self.cart_lines);
        if let Some((_, line)) = gone.find(|(cart, _)| Some(&**cart) != sold_cart).cloned() {
            self.reach("a removed line", true);
            let tells = |kind: &String| ["line_removed", "cart_emptied", "void"].contains(&&**kind);
            if !journalled.iter().any(tells) {
                self.fault(Loss::NotJournalled, format!("line {line} is gone"));
            }
        }
    }

    /// Reports what a sale lost in one way, if it is more than was approved.
    fn check_approved(&mut self, sale: usize, loss: Loss, lost: i64) {
        let Sale { id, approved, .. } = &mut self.sales[sale];
        let allowed = approved.entry(loss).or_default();
        if lost > *allowed {
            let detail = format!(
                "{} on order {id}, with {} approved",
                decimal(lost),
                decimal(*allowed)
            );
            // Once is enough.
            *allowed = lost;
            self.fault(loss, detail);
        }
    }

    fn fault(&mut self, loss: Loss, detail: String) {
        self.faults.push(Fault { loss, detail });
    }

    fn reach(&mut self, path: &str, is_reached: bool) {
        self.reached.extend(is_reached.then(|| path.into()));
    }
}
