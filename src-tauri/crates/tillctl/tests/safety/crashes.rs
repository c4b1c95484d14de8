//! `TILLWRIGHT_KILLS` sets the number of kills, which the five scenarios share.

use std::fs;

use rusqlite::Connection;
use serde_json::{Value, json};
use tillwright_standin::org::{Config, Org};
use tillwright_standin::printer::VirtualPrinter;

use crate::kill::Killer;
use crate::ledger::{Ledger, expect_in_org, stock_in};
use crate::till::{Till, action, add_one, files_in, pay_cash, receipt};

/// Each till is begun afresh after so many rounds, which keeps judging it quick.
const ROUNDS: usize = 20;

/// A program that sells without end. After a kill it repeats what had no reply, with the same ids.
#[derive(Default)]
struct Cashier {
    answered: usize,
    confirmed: Vec<String>,
}

impl Cashier {
    /// Two of SKU123 make 24.00, and 8.25 % of that is 1.98.
    const CENTS: i64 = 2598;

    fn request(step: usize) -> Value {
        let mut request = match (step % 14, step % 14 % 4) {
            (12, _) => action("shift:close", "counted_cash=162.94;counted_card=15"),
            (13, _) => action("shift:open", "amount=100"),
            (_, 0 | 1) => add_one(),
            (_, 2) => action("payment:add", "method=card;amount=5"),
            _ => pay_cash(),
        };
        request["id"] = json!(step);
        request
    }

    /// Sells until the kill, and judges the file. Returns its sales' receipt numbers.
    fn sell_until_killed(&mut self, till: &Till, killer: &mut Killer) -> Vec<String> {
        let steps = self.answered..self.answered + 28;
        let script = till.script(&steps.map(Self::request).collect::<Vec<_>>());
        let replies = killer.strike_among_replies(till.command(&["run", &script]), 10);
        for reply in replies.iter().skip(1) {
            assert_eq!(reply["ok"], true, "{}", reply["error"]);
            self.answered += 1;
            self.confirmed.extend(receipt(reply));
        }
        let ledger = Ledger::open(&till.database());
        let saved = ledger.receipts();
        assert_eq!(ledger.whole_sales(), vec![Self::CENTS; saved.len()]);
        assert!(
            saved.starts_with(&self.confirmed),
            "a confirmed sale is lost"
        );
        // One sale may be on disk with its reply not yet out.
        assert!(saved.len() <= self.confirmed.len() + 1, "a sale is doubled");
        saved
    }
}

#[test]
fn killed_while_selling() {
    let (mut killer, mut sales) = (Killer::new("sales"), 0);
    while killer.wants_more() {
        let (till, mut cashier) = (Till::demo(), Cashier::default());
        let stock = Ledger::open(&till.database()).stock();
        for _ in 0..ROUNDS {
            if !killer.wants_more() {
                break;
            }
            let saved = cashier.sell_until_killed(&till, &mut killer).len() as i64;
            let ledger = Ledger::open(&till.database());
            assert_eq!(ledger.stock(), stock - 2 * saved);
            assert_eq!(
                ledger.number("SELECT count(*) FROM outbox WHERE is_sale"),
                saved
            );
        }
        till.ok(&["verify"]);
        let files = files_in(&till.data());
        for backup in files
            .iter()
            .filter(|file| file.to_string_lossy().ends_with("-shift.db"))
        {
            Ledger::open(backup).whole_sales();
        }
        sales += cashier.confirmed.len();
    }
    killer.report(format!("{sales} confirmed sales"));
}

#[test]
fn killed_while_printing() {
    let (mut killer, mut sales, mut held) = (Killer::new("printing"), 0, 0);
    while killer.wants_more() {
        let printer = VirtualPrinter::start().unwrap();
        let (till, mut cashier) = (Till::demo(), Cashier::default());
        till.run(&[
            action("printer:add", &format!("address={}", printer.address())),
            action("printer:settings", "automatic=true"),
        ]);
        let mut saved = Vec::new();
        for _ in 0..ROUNDS {
            if !killer.wants_more() {
                break;
            }
            saved = cashier.sell_until_killed(&till, &mut killer);
            if let Some(first) = saved.first() {
                let unsaved = format!("{}-{:06}", &first[..6], saved.len() + 1);
                assert!(!printer.printed().text().contains(&unsaved));
            }
        }
        let jobs = |state: &str| -> Vec<String> {
            let sql = format!("SELECT title FROM jobs WHERE state IN ({state})");
            Ledger::open(&till.database()).column(&sql)
        };
        while !jobs("'waiting', 'sending'").is_empty() {
            till.run(&[]);
        }
        // A receipt that a kill cut into is held for a person, as only they can see the paper.
        let doubtful = jobs("'held'").join("\n");
        let sure = || saved.iter().filter(|number| !doubtful.contains(*number));
        let printed = printer.wait_for(|paper| sure().all(|number| paper.text().contains(number)));
        let papers: Vec<String> = printed
            .events
            .split(|event| matches!(event, tillwright_standin::printer::Event::Cut { .. }))
            .map(|events| events.iter().map(ToString::to_string).collect())
            .collect();
        for number in &saved {
            let copies = papers.iter().filter(|paper| paper.contains(number)).count();
            let least = usize::from(!doubtful.contains(number));
            assert!(
                (least..=1).contains(&copies),
                "{number} printed {copies} times"
            );
        }
        (sales, held) = (sales + saved.len(), held + saved.len() - sure().count());
    }
    killer.report(format!("{sales} sales, {held} receipts held for a person"));
}

#[test]
fn killed_while_syncing() {
    let (mut killer, mut sales) = (Killer::new("sync"), 0);
    while killer.wants_more() {
        let org = Org::start(Config::demo()).unwrap();
        let (till, stock) = (Till::empty(), stock_in(&org));
        till.connect(&org);
        killer.strike(till.command(&["sync"]));
        till.ok(&["sync"]);
        till.run(&[action("shift:open", "amount=100")]);
        let mut receipts = Vec::new();
        for _ in 0..ROUNDS {
            if !killer.wants_more() {
                break;
            }
            if Ledger::open(&till.database()).number("SELECT count(*) FROM outbox") < 2 {
                receipts.extend(till.sell(2));
            }
            killer.strike(till.command(&["sync"]));
        }
        till.ok(&["sync"]);
        expect_in_org(&org, &receipts, stock);
        let ledger = Ledger::open(&till.database());
        assert_eq!(ledger.whole_sales(), vec![1299; receipts.len()]);
        assert_eq!(ledger.stock() as f64, stock_in(&org));
        till.ok(&["verify"]);
        sales += receipts.len();
    }
    killer.report(format!("{sales} sales in the org"));
}

#[test]
fn killed_while_importing() {
    const ROWS: i64 = 150;
    let (mut killer, mut rounds, mut landed) = (Killer::new("import"), 0, 0);
    let original = Till::demo();
    let receipts = original.sell(2);
    let rows: String = (0..ROWS)
        .map(|row| format!("NEW{row},New {row},777.77\n"))
        .collect();
    let file = original.file("products.csv", format!("code,name,price\n{rows}"));
    while killer.wants_more() {
        let till = original.copy();
        killer.strike(till.command(&["import", &file]));
        let ledger = Ledger::open(&till.database());
        let count = |filter| ledger.number(&format!("SELECT count(*) FROM records WHERE {filter}"));
        let products = count("object = 'product2' AND fields ->> 'productcode' LIKE 'NEW%'");
        let prices = count("object = 'pricebookentry' AND fields LIKE '%777.77%'");
        assert!(
            [(0, 0), (ROWS, ROWS)].contains(&(products, prices)),
            "{products}, {prices}"
        );
        assert_eq!(ledger.receipts(), receipts);
        let scan = till.replies(&[action("cart:scan", "code=NEW149")]);
        assert_eq!(scan[0]["ok"], products == ROWS);
        (rounds, landed) = (rounds + 1, landed + products / ROWS);
    }
    killer.report(format!(
        "{landed} of {rounds} imports went in whole, the rest not at all"
    ));
}

#[test]
fn killed_while_upgrading() {
    let (mut killer, mut rounds, mut early) = (Killer::new("upgrade"), 0, 0);
    let original = Till::demo();
    let receipts = original.sell(3);
    let (old, format) = (original.path("old.db"), "PRAGMA user_version");
    let latest = Ledger::open(&original.database()).number(format);
    let first_format = format!(
        "{} PRAGMA user_version = 1; PRAGMA journal_mode = WAL; ATTACH '{}' AS new;
         INSERT INTO records SELECT id, object, sc_id, sfid, sealed_by, fields FROM new.records;
         INSERT INTO journal SELECT seq, body, hash FROM new.journal;
         INSERT INTO meta SELECT key, value FROM new.meta;
         INSERT INTO outbox SELECT id, created_at, label, changes, parked FROM new.outbox;",
        include_str!("../../../../../migrations/0001_records.sql"),
        original.database().display(),
    );
    Connection::open(&old)
        .unwrap()
        .execute_batch(&first_format)
        .unwrap();
    let unsent = "SELECT count(*) FROM outbox";
    let rows = Ledger::open(old.as_ref()).number(unsent);

    while killer.wants_more() {
        let till = Till::empty();
        fs::create_dir(till.data()).unwrap();
        fs::copy(&old, till.database()).unwrap();
        killer.strike(till.command(&["run"]));
        let found = Ledger::open(&till.database()).number(format);
        assert!([1, latest].contains(&found));
        (rounds, early) = (rounds + 1, early + i32::from(found == 1));

        till.ok(&["run"]);
        let backups = files_in(&till.data().join("backups"));
        assert!(!backups.is_empty());
        let files = backups.iter().map(|backup| (backup.clone(), 1));
        for (file, expected) in files.chain([(till.database(), latest)]) {
            let ledger = Ledger::open(&file);
            assert_eq!(
                (ledger.number(format), ledger.number(unsent)),
                (expected, rows)
            );
            assert_eq!(
                (ledger.receipts(), ledger.whole_sales()),
                (receipts.clone(), vec![1299; 3])
            );
        }
    }
    killer.report(format!(
        "{early} of {rounds} tills were left in the old format, the rest in the new"
    ));
}
