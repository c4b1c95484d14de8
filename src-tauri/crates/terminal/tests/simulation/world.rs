//! The org, its tills, and what goes wrong between them.

use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};
use tillwright_standin::org::{Config, Fault, Org};
use tillwright_store::object;

use crate::accounts::PRESS;
use crate::balances;
use crate::habits;
use crate::ledger::{self, Ledger, Order};
use crate::stock::HeadOffice;
use crate::till::Till;
use crate::trading::{CHAIR, Counter, GOODS, MUG};

const STEPS: usize = 70;
const FAULTS: [Fault; 9] = [
    Fault::DroppedRequest,
    Fault::Unavailable,
    Fault::HtmlPage,
    Fault::LostReply,
    Fault::GatewayTimeout,
    Fault::Straggler,
    Fault::RowLock,
    Fault::LateCommit(Duration::from_mins(9)),
    Fault::ShortPage,
];

pub struct World {
    pub org: Org,
    pub ledger: Ledger,
    tills: Vec<Till>,
    rng: Rng,
    /// Every price that the mug has had, since a till may hold any of them.
    mug_prices: Vec<i64>,
}

fn org() -> Org {
    let org = Org::start(Config {
        clock: "2026-03-10T14:00:00Z".parse().ok(),
        query_log: std::env::var_os("TILLWRIGHT_QUERY_LOG").map(Into::into),
        ..Config::demo()
    });
    let org = org.unwrap();
    org.update(
        "s_c__Store__c",
        "store",
        json!({"s_c__Cash_Rounding_Unit__c": "0.05"}),
    )
    .unwrap();
    // So that nothing lies in the overlap, to be fetched again and again.
    org.advance_clock(Duration::from_hours(1));
    org
}

/// A till just after its first sync, which is the same for every seed.
static SYNCED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let org = org();
    let till = Till::connected(&org, 1, Rng::with_seed(0), &[]);
    till.terminal().salesforce().sync().unwrap();
    till.into_file()
});

impl World {
    /// A day of trading and faults, after which the network heals and every till catches up.
    /// Then come a stocktake and the shipping of every order.
    pub fn played(seed: u64) -> Self {
        let mut world = Self::new(seed);
        for _ in 0..STEPS {
            world.step();
        }
        world.org.heal();
        world.org.clear_rules();
        world.catch_up();
        assert_eq!(world.discrepancies(), [""; 0], "before the orders shipped");
        world.counter(0).count_mugs();
        world.head_office().ship_everything();
        world.catch_up();
        world
    }

    fn catch_up(&self) {
        // Thrice round, so that the first has what the last sent, and then corrected.
        for place in [0, 1, 2].repeat(3) {
            self.tills[place].terminal().salesforce().sync().unwrap();
        }
    }

    fn new(seed: u64) -> Self {
        let (org, mut rng) = (org(), Rng::with_seed(seed));
        let tills: Vec<_> = (1..=3)
            .map(|number| Till::connected(&org, number, rng.fork(), &SYNCED))
            .collect();
        let mut ledger = Ledger {
            barn_mugs: 4800,
            ..Ledger::default()
        };
        org.configure(|settings| {
            let mapping = habits::draw(&mut rng, settings);
            tills.iter().for_each(|till| till.map(&mapping));
            ledger.habits = settings.stock.clone();
        });
        balances::draw_habits(&org, seed);
        habits::break_some_payments(&mut rng, &org);
        let roughness = rng.f64() * 0.12;
        org.inject_randomly(seed, &FAULTS.map(|fault| (fault, roughness * rng.f64())));

        ledger
            .stock
            .extend(GOODS.iter().map(|goods| (goods.code, goods.stock)));
        ledger.vouchers.insert("WELCOME25".into(), (2500, 0));
        let mut world = Self {
            org,
            ledger,
            tills,
            rng,
            mug_prices: vec![MUG.price],
        };
        for place in 0..3 {
            world.tills[place].sign_in();
            world.counter(place).open_shift();
        }
        world
    }

    fn counter(&mut self, place: usize) -> Counter<'_> {
        let Self {
            tills,
            ledger,
            rng,
            mug_prices,
            ..
        } = self;
        Counter {
            till: &mut tills[place],
            place,
            ledger,
            rng,
            mug_prices,
        }
    }

    fn head_office(&mut self) -> HeadOffice<'_> {
        HeadOffice {
            org: &self.org,
            ledger: &mut self.ledger,
            rng: &mut self.rng,
        }
    }

    fn step(&mut self) {
        let seconds = if self.rng.u8(..40) == 0 {
            3 * 3600
        } else {
            self.rng.u32(..90)
        };
        self.org.advance_clock(Duration::from_secs(seconds.into()));
        self.tills
            .iter()
            .for_each(|till| till.move_clock(seconds.into()));

        if self.rng.u8(..6) == 0 {
            self.head_office().work();
        }
        let place = self.rng.usize(..3);
        let till = &mut self.tills[place];
        match self.rng.u8(..100) {
            0..3 => till.restart(),
            3..6 => till.move_clock(self.rng.i64(-90_000..90_000)),
            6..13 => till.is_cut_off = !till.is_cut_off,
            13..15 => self.org.expire_tokens(),
            15..17 => {
                let price = self.rng.i64(900..1600);
                self.mug_prices.push(price);
                let fields = json!({"UnitPrice": ledger::decimal(price)});
                self.org
                    .update("PricebookEntry", "retail-sku123", fields)
                    .unwrap();
            }
            17..19 => {
                let objects = [
                    object::ORDER,
                    object::ORDER_ITEM,
                    object::STOCK_LEVEL,
                    object::CONTACT,
                ];
                let object = self.rng.choice(objects);
                till.terminal()
                    .store()
                    .write(|tx| tillwright_salesforce::reload(tx, object))
                    .unwrap();
            }
            _ => self.counter(place).serve(),
        }
        if self.rng.u8(..3) > 0 {
            self.sync(place);
        }
    }

    /// What the till's worker would do now, on this thread so that a seed repeats.
    fn sync(&self, place: usize) {
        let till = &self.tills[place];
        self.org.partition(till.is_cut_off);
        if let Some(Err(error)) = till.terminal().salesforce().sync_if_due() {
            assert!(error.is_transient(), "{error}");
        }
    }

    /// How much of each kind happened, since a till may refuse what it is asked.
    pub fn tally(&self) -> [(&'static str, usize); 13] {
        let Ledger {
            orders, vouchers, ..
        } = &self.ledger;
        let credit = || self.ledger.credit.values().flatten();
        let requests = || self.ledger.requests.iter();
        let count =
            |is_one: fn(&Order) -> bool| orders.values().filter(|order| is_one(order)).count();
        [
            ("orders", orders.len()),
            ("refunds", count(|order| order.goods[0].quantity < 0)),
            (
                "exchanges",
                count(|order| order.goods[0].quantity < 0 && order.goods.len() > 1),
            ),
            (
                "lay-bys paid off",
                count(|order| order.goods[0].code == CHAIR.code && order.payments.len() > 1),
            ),
            (
                "vouchers overspent",
                vouchers
                    .values()
                    .filter(|(value, spent)| spent > value)
                    .count(),
            ),
            (
                "pickups handed over",
                self.ledger
                    .pickups
                    .values()
                    .filter(|(_, is_gone)| *is_gone)
                    .count(),
            ),
            ("rentals", count(|order| order.goods[0].code == PRESS)),
            (
                "rentals back",
                self.ledger
                    .rentals
                    .values()
                    .filter(|out| out.is_none())
                    .count(),
            ),
            (
                "credit given",
                credit().filter(|amount| **amount > 0).count(),
            ),
            (
                "credit spent",
                credit().filter(|amount| **amount < 0).count(),
            ),
            (
                "transfers sent",
                requests().filter(|it| it.has_come && it.sent > 0).count(),
            ),
            (
                "transfers only asked for",
                requests().filter(|it| it.has_come && it.sent == 0).count(),
            ),
            ("faults", self.org.faults_fired().len()),
        ]
    }

    pub fn discrepancies(&self) -> Vec<String> {
        let records = |object: &str| self.org.records(object).unwrap();
        let mut found = self.ledger.judge(&records);
        found.extend(
            self.ledger
                .judge_stock(&records, &|level| self.counts(level)),
        );
        found.extend(balances::credit_differences(
            &self.ledger,
            &self.org,
            &self.tills,
        ));
        let emails = records("EmailMessage").into_iter();
        found.extend(emails.map(|email| format!("the web shop emailed {}", email["ToAddress"])));
        let statuses: Vec<_> = self
            .tills
            .iter()
            .map(|till| till.terminal().sync_status().unwrap())
            .collect();
        for status in statuses.iter().filter(|status| status["unsent"] != 0) {
            found.push(format!(
                "left unsent: {} {}",
                status["parked_changes"], status["waiting_changes"]
            ));
        }
        let conflicts = statuses
            .iter()
            .flat_map(|status| status["conflicts"].as_array().unwrap());
        let told: Vec<&Value> = conflicts.map(|conflict| &conflict["subject"]).collect();
        for (code, (value, spent)) in &self.ledger.vouchers {
            if (spent > value) != told.iter().any(|subject| *subject == code) {
                found.push(format!(
                    "voucher {code} paid {spent} of {value}, and managers were told of {told:?}"
                ));
            }
        }
        found
    }

    fn counts(&self, level: &str) -> Vec<i64> {
        let count = |till: &Till| {
            let level = (till.terminal().store()).read(|db| db.get(object::STOCK_LEVEL, level));
            ledger::hundredths(&level.unwrap().unwrap().fields["s_c__count_on_hand__c"])
        };
        self.tills.iter().map(count).collect()
    }
}
