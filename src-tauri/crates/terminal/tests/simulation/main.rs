//! Three tills trade against one stand-in org through every fault that it has, and a ledger judges
//! what the org ends up with. One seed gives one run.
//!
//! `TILLWRIGHT_SEEDS` sets how many are run, and `TILLWRIGHT_FIRST_SEED` where they start.
#![allow(clippy::unwrap_used)]

mod accounts;
mod balances;
mod habits;
mod ledger;
mod ledger_stock;
mod stock;
mod surroundings;
mod till;
mod trading;
mod world;

use std::collections::BTreeMap;
use std::panic::catch_unwind;

use serde_json::json;

use crate::world::World;

const QUICK_SEEDS: u64 = 6;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

#[test]
fn every_sale_arrives_once_and_to_the_cent() {
    let (first, count) = (
        setting("TILLWRIGHT_FIRST_SEED", 0),
        setting("TILLWRIGHT_SEEDS", QUICK_SEEDS),
    );
    let (mut failed, mut seen) = (Vec::new(), BTreeMap::<_, usize>::new());
    for seed in first..first + count {
        let outcome = catch_unwind(|| {
            let world = World::played(seed);
            assert_eq!(world.discrepancies(), [""; 0]);
            world.tally()
        });
        match outcome {
            Ok(tally) => tally
                .into_iter()
                .for_each(|(what, count)| *seen.entry(what).or_default() += count),
            Err(_) => failed.push(seed),
        }
        if (seed + 1) % 10 == 0 || seed + 1 == first + count {
            println!("Seeds {first} to {seed}: {seen:?}, failed {failed:?}");
        }
    }
    assert_eq!(failed, [0; 0], "these seeds failed");
    let has_all = seen.values().all(|count| *count > 0);
    assert!(
        has_all || count < QUICK_SEEDS,
        "the days left something out: {seen:?}"
    );
}

#[test]
fn a_debit_booked_twice_is_corrected_though_its_rows_came_before_its_payments_id() {
    assert_eq!(World::played(224).discrepancies(), [""; 0]);
}

#[test]
fn the_ledger_sees_a_cent_astray_a_doubled_payment_a_stray_unit_and_a_lost_sale() {
    let world = World::played(0);
    let payment = world.org.records("s_c__Payment__c").unwrap().remove(0);
    let [id, order] = ["Id", "s_c__Order_Id__c"].map(|field| payment[field].as_str().unwrap());
    let cents = ledger::hundredths(&payment["s_c__Amount__c"]);
    let set_amount = |cents| {
        let fields = json!({"s_c__Amount__c": ledger::decimal(cents)});
        world.org.update("s_c__Payment__c", id, fields).unwrap();
    };
    set_amount(cents + 1);
    assert_ne!(world.discrepancies(), [""; 0]);
    set_amount(cents);
    assert_eq!(world.discrepancies(), [""; 0]);

    let copy = json!({"s_c__Order_Id__c": order, "s_c__Amount__c": payment["s_c__Amount__c"], "s_c__Method__c": "cash"});
    let copy = world.org.insert("s_c__Payment__c", copy).unwrap();
    assert_ne!(world.discrepancies(), [""; 0]);
    world.org.delete("s_c__Payment__c", &copy).unwrap();
    assert_eq!(world.discrepancies(), [""; 0]);

    for level in ["stock-shop-sku123", "stock-shop-frm400"] {
        for (by, faults) in [(1, 1), (-1, 0)] {
            let delta = json!({"s_c__Change_Quantity__c": by});
            (world.org.update("s_c__Stock_Level__c", level, delta)).unwrap();
            assert_eq!(world.discrepancies().len(), faults);
        }
    }
    let reopened = json!({"Status": "Draft"});
    world.org.update("Order", order, reopened).unwrap();
    world.org.delete("Order", order).unwrap();
    assert_ne!(world.discrepancies(), [""; 0]);
}
