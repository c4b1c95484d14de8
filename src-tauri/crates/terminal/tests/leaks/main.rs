//! A cashier tries random sequences of every action, a manager approves only small things, and a
//! ledger checks that the shop loses nothing more and that its books add up. One seed gives one day.
//!
//! `TILLWRIGHT_SEEDS` sets how many are played, and `TILLWRIGHT_FIRST_SEED` where they start.
#![allow(clippy::unwrap_used)]

mod cashier;
mod day;
mod ledger;
mod manager;
mod money;
mod outcome;
mod params;
mod seen;
mod shop;
mod subject;
#[path = "../simulation/surroundings.rs"]
mod surroundings;
mod till;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Mutex;

use fastrand::Rng;
use tillwright_terminal::actions;

use crate::day::Day;
use crate::ledger::Loss;
use crate::manager::Manager;
use crate::outcome::Outcome;

const QUICK_SEEDS: u64 = 100;
/// That test stops as soon as it has seen every loss, which is far sooner.
const MOST_RUBBER_STAMP_SEEDS: u64 = 400;
const DEEP_PATHS: &[&str] = &[
    "a sale",
    "a refund",
    "an exchange",
    "a return that cancels a debt",
    "a balance paid",
    "a balance paid in a later shift",
    "a hand-over",
    "a delivery",
    "a price label",
    "a serial number",
    "a rental",
    "a voucher sold",
    "a voucher spent",
    "a cash rounding",
    "a resumed cart sold",
    "paid by pay_by_link",
    "paid by on_account",
    "paid by account_credit",
    "a closed shift",
    "an approval",
    "a change behind a prompt",
    "a repeated id",
    "a removed line",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

/// Plays the seeds on every core, until they run out or `take` has had enough.
fn play(
    seeds: Range<u64>,
    manager: fn(&mut Rng) -> Manager,
    take: impl FnMut(Outcome) -> bool + Send,
) {
    let (seeds, take) = (Mutex::new(seeds), Mutex::new(take));
    let next = || seeds.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(outcome) = next().map(|seed| Day::play(seed, manager))
                    && take.lock().unwrap()(outcome)
                {}
            });
        }
    });
}

#[test]
fn the_shop_loses_no_more_than_the_limit_and_what_was_approved() {
    let (first, count) = (
        setting("TILLWRIGHT_FIRST_SEED", 0),
        setting("TILLWRIGHT_SEEDS", QUICK_SEEDS),
    );
    let mut failed = BTreeMap::<Loss, BTreeSet<u64>>::new();
    let mut reached = BTreeMap::<String, u64>::new();
    play(first..first + count, Manager::careful, |outcome| {
        if outcome
            .faults
            .iter()
            .any(|(_, fault)| !failed.contains_key(&fault.loss))
        {
            println!("{}", outcome.story());
        }
        for (taken, fault) in &outcome.faults {
            if failed.entry(fault.loss).or_default().insert(outcome.seed) {
                println!(
                    "Seed {}, step {}: {:?}: {}",
                    outcome.seed,
                    taken - 1,
                    fault.loss,
                    fault.detail
                );
            }
        }
        for path in outcome.reached {
            *reached.entry(path).or_default() += 1;
        }
        true
    });
    let depth: Vec<_> = DEEP_PATHS
        .iter()
        .map(|path| (path, reached.get(*path).unwrap_or(&0)))
        .collect();
    println!("Of {count} seeds, these reached {depth:?}");
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");

    let wanted = actions()
        .map(|action| action.name)
        .chain(DEEP_PATHS.iter().copied());
    let missed: Vec<_> = wanted.filter(|name| !reached.contains_key(*name)).collect();
    assert!(
        missed.is_empty() || count < QUICK_SEEDS,
        "never reached: {missed:?}"
    );
}

#[test]
fn the_ledger_reports_each_loss_that_a_rubber_stamp_lets_through() {
    let mut unseen = Loss::GUARDED_BY_APPROVAL.to_vec();
    play(
        0..MOST_RUBBER_STAMP_SEEDS,
        |_| Manager::RubberStamp,
        |outcome| {
            unseen.retain(|loss| !outcome.has(*loss));
            !unseen.is_empty()
        },
    );
    assert_eq!(unseen, []);
}
