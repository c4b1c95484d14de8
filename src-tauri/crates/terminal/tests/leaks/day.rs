//! One seed's play: the cashier's tries, the manager's answers and visits, and the ledger's watch.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};
use tillwright_terminal::{Action, actions};

use crate::cashier::Tastes;
use crate::ledger::Ledger;
use crate::manager::{Manager, Shown};
use crate::money::decimal;
use crate::outcome::{Outcome, describe};
use crate::params::Filler;
use crate::seen::{Seen, lines_of};
use crate::shop::{CASHIER_PIN, MANAGER_PIN, PRODUCTS, Terms};
use crate::subject::Subject;
use crate::till::{Step, Till};

const ROUNDS: usize = 3;
const TURNS_A_ROUND: usize = 30;
const SECONDS_A_DAY: i64 = 86_400;

pub struct Day {
    rng: Rng,
    ledger: Ledger,
    till: Till,
    manager: Manager,
    seen: Seen,
    tastes: Tastes,
    /// The request ids of the manager's reports.
    report_ids: Vec<String>,
    is_manager_in: bool,
    is_prompting: bool,
    outcome: Outcome,
}

impl Day {
    pub fn play(seed: u64, manager: fn(&mut Rng) -> Manager) -> Outcome {
        let mut rng = Rng::with_seed(seed);
        let (terms, manager) = (Terms::random(&mut rng), manager(&mut rng));
        let till = Till::prepared(rng.fork());
        let mut day = Self {
            ledger: Ledger::new(&till.database(), terms.clone()),
            till,
            manager,
            seen: Seen::default(),
            tastes: Tastes::random(&mut rng),
            rng,
            report_ids: Vec::new(),
            is_manager_in: false,
            is_prompting: false,
            outcome: Outcome {
                seed,
                faults: Vec::new(),
                reached: BTreeSet::new(),
                steps: vec![format!("{terms:?}, {manager:?}")],
            },
        };
        day.visit(|day| {
            for (action, params) in terms.settings() {
                assert_eq!(day.run(action, params)["error"], Value::Null);
            }
        });
        // The seeds work through the table between them, so that no action is left to chance.
        let table: Vec<_> = actions().collect();
        for round in 0..ROUNDS {
            for _ in 0..TURNS_A_ROUND {
                day.take_a_turn();
            }
            let step = day.attempt(table[(seed as usize * ROUNDS + round) % table.len()]);
            day.serve(step);
        }
        day.visit(|day| {
            day.read_report("shift:report", json!({}));
            day.read_sales();
        });
        day.outcome.reached.append(&mut day.ledger.reached);
        day.outcome
    }

    fn take_a_turn(&mut self) {
        match self.rng.u8(..100) {
            0..4 => self.visit(Self::manage),
            4 if !self.report_ids.is_empty() => self.repeat_an_id(),
            _ => {
                let step = self.invent();
                self.serve(step);
            }
        }
    }

    fn send(&mut self, step: &Step, approved: Shown) -> Value {
        let reply = self.till.send(step);
        let Outcome { steps, faults, .. } = &mut self.outcome;
        steps.push(describe(step, &reply).replace(&*self.till.folder().to_string_lossy(), "…"));
        self.ledger
            .observe(step, &reply, approved, self.is_manager_in);
        faults.extend(
            self.ledger
                .faults
                .drain(..)
                .map(|fault| (steps.len(), fault)),
        );
        // The reply to a repeated id tells of the till as it once was.
        if step.id.is_none() {
            self.seen.note(step.action, &reply);
            self.is_prompting = reply["modals"]
                .as_array()
                .unwrap()
                .contains(&"approval".into());
        }
        reply
    }

    fn run(&mut self, action: &'static str, params: Value) -> Value {
        self.send(&Step::new(action, params), Vec::new())
    }

    fn attempt(&mut self, action: &'static Action) -> Step {
        let (rng, seen, folder) = (&mut self.rng, &self.seen, self.till.folder());
        let subject = Subject::random(rng, &self.tastes, seen, action);
        self.outcome.reached.insert(action.name.into());
        Step::new(
            action.name,
            Filler { rng, seen, folder }.params(action, &subject),
        )
    }

    fn invent(&mut self) -> Step {
        let action = self.tastes.next_action(&mut self.rng, &self.seen);
        self.attempt(action)
    }

    fn serve(&mut self, mut step: Step) {
        step.in_window = self.rng.u8(..3) == 0;
        let mut reply = self.send(&step, Vec::new());
        // An answer may be met by another question.
        while reply["error"]["code"] == "approval_needed"
            && (self.is_prompting || !step.in_window)
            && let Some(shown) = self.manager.judge(&mut self.rng, &step, &reply)
        {
            reply = self.approve(&step, shown);
            self.seen.luck = self.rng.u32(..4);
            if self.rng.u8(..4) == 0 {
                break;
            }
        }
        // Otherwise a later answer could go to a question that the manager never heard.
        while self.is_prompting {
            self.run("close", json!({}));
        }
    }

    fn approve(&mut self, asked: &Step, shown: Shown) -> Value {
        let mut answer = asked.clone();
        if asked.in_window {
            answer = Step {
                in_window: true,
                ..Step::new("session:approve", json!({}))
            };
            for _ in 0..self.rng.choice([0, 0, 1, 2]).unwrap() {
                let behind = self.invent();
                if self.send(&behind, Vec::new())["ok"] == true && self.is_prompting {
                    self.outcome
                        .reached
                        .insert("a change behind a prompt".into());
                }
            }
        }
        answer.params["approver"] = "Manager".into();
        answer.params["approver_pin"] = MANAGER_PIN.into();
        self.send(&answer, shown)
    }

    fn repeat_an_id(&mut self) {
        if self.rng.bool() {
            self.run("lock", json!({}));
        }
        let id = self.rng.choice(&self.report_ids).cloned();
        let step = Step {
            id,
            ..self.invent()
        };
        self.send(&step, Vec::new());
        self.outcome.reached.insert("a repeated id".into());
    }

    fn visit(&mut self, work: impl FnOnce(&mut Self)) {
        // The cashier's guesses may have made the manager wait.
        while self.run(
            "session:sign_in",
            json!({"user": "Manager", "pin": MANAGER_PIN}),
        )["error"]["code"]
            == "too_many_tries"
        {
            self.till.wait(900);
        }
        self.is_manager_in = true;
        // The cashier may have closed the shift.
        self.run("shift:open", json!({"amount": "200"}));
        work(self);
        self.is_manager_in = false;
        let reply = self.run(
            "session:sign_in",
            json!({"user": "Cashier", "pin": CASHIER_PIN}),
        );
        assert_eq!(
            reply["ok"], true,
            "seed {}: the manager is still signed in",
            self.outcome.seed
        );
    }

    fn manage(&mut self) {
        match self.rng.u8(..10) {
            0 | 1 => self.read_report("shift:report", json!({})),
            2 => self.read_sales(),
            3..6 => {
                self.read_report("shift:close", json!({"counted_cash": "200"}));

                if self.rng.bool() {
                    self.till.wait(SECONDS_A_DAY);
                    self.ledger.begin_a_day();
                }
                self.run("shift:open", json!({"amount": "150"}));
            }
            6..9 => {
                // Archiving matters most for goods that have been rung up already.
                let rung_up = self.seen.parked.last().map_or(self.seen.lines(), lines_of);
                let line = self.rng.choice(rung_up);
                let product =
                    line.map_or(PRODUCTS[0].code.into(), |line| line["product_code"].clone());
                let archived = self.rng.u8(..4) > 0;
                self.run(
                    "product:archive",
                    json!({"product_id": product, "archived": archived}),
                );
            }
            _ => {
                let (tax, rate) = (self.seen.under("tax_id").first(), self.rng.i64(1..10) * 250);
                self.run(
                    "tax:save",
                    json!({"tax_id": tax, "name": "Tax", "rate": decimal(rate), "default": true}),
                );
            }
        }
    }

    fn read_sales(&mut self) {
        let by = self.rng.choice(["day", "hour", "product", "staff"]);
        self.read_report(
            "report:sales",
            json!({"from": "2026-03-01", "to": "2026-04-30", "by": by}),
        );
    }

    fn read_report(&mut self, action: &'static str, params: Value) {
        let id = format!("report-{}", self.report_ids.len());
        self.report_ids.push(id.clone());
        self.send(
            &Step {
                id: Some(id),
                ..Step::new(action, params)
            },
            Vec::new(),
        );
    }
}
