//! The background sync: polling, backing off and sparing the allowance.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use rust_decimal::dec;
use tillwright_salesforce::{Connection, Options, Salesforce, Worker};

use crate::till::*;

/// How many seconds pass before the till next tries anything.
fn seconds_to_next_round(till: &Till, step: i64) -> i64 {
    let mut waits = (1..).map(|steps| steps * step);
    let is_due = |_: &i64| {
        till.wait(step);
        till.salesforce.sync_if_due().is_some()
    };
    waits.find(is_due).unwrap()
}

#[test]
fn a_sale_costs_one_call_and_a_poll_four_with_the_rest_every_half_hour() {
    let org = org();
    let till = Till::synced(&org);
    assert!(till.salesforce.sync_if_due().is_none());
    let before = org.api_calls();
    till.sell("s1", beans(dec!(1.00)));
    assert_eq!(till.salesforce.sync_if_due().unwrap().unwrap().sent, 1);
    assert_eq!(org.api_calls() - before, 1);

    let polls = [(); 12].map(|()| {
        let before = org.api_calls();
        assert_eq!(seconds_to_next_round(&till, 60), 300);
        org.api_calls() - before
    });
    // The sold level arrives twice, as polls overlap, and each time the web's share of it is asked.
    assert_eq!(polls, [5, 4, 4, 4, 4, 12, 5, 4, 4, 4, 4, 12]);
}

#[test]
fn what_taxes_a_new_product_comes_with_the_same_poll_as_the_product() {
    let org = org();
    let till = Till::synced(&org);
    let before = org.queries().len();
    assert_eq!(seconds_to_next_round(&till, 60), 300);
    let queries = org.queries().split_off(before);
    for object in [
        "Product2",
        "s_c__Product_Tax__c",
        "s_c__Product_Tax_Group__c",
        "s_c__Product_Variant__c",
    ] {
        let from = format!("FROM {object} ");
        assert!(
            queries.iter().any(|query| query.contains(&from)),
            "{object}"
        );
    }
}

#[test]
fn failures_back_off_with_jitter_and_a_clock_set_back_does_not_stall() {
    let org = org();
    let mut till = Till::synced(&org);
    org.partition(true);
    till.sell("s1", beans(dec!(1.00)));
    till.salesforce.sync().unwrap_err();
    assert_eq!(
        [(); 9].map(|()| seconds_to_next_round(&till, 1)),
        [4, 8, 16, 32, 64, 128, 256, 300, 300]
    );
    assert_eq!(till.status().connection, Connection::Offline);

    till.salesforce = Salesforce::new(
        till.store.clone(),
        Options {
            jitter: Arc::new(|| 2),
            ..options(&till.seconds)
        },
    );
    till.salesforce.sync().unwrap_err();
    assert_eq!([(); 2].map(|()| seconds_to_next_round(&till, 1)), [2, 6]);

    org.heal();
    till.wait(-365 * 24 * 60 * 60);
    assert_eq!(till.salesforce.sync_if_due().unwrap().unwrap().sent, 1);
    assert_eq!(till.status().connection, Connection::Online);
}

#[test]
fn polls_thin_out_near_the_allowance_and_sales_wait_past_it() {
    let org = org();
    org.configure(|settings| settings.allowance = 10_000);
    let till = Till::synced(&org);
    let waits = [7000, 1000, 1000].map(|calls| {
        org.spend_allowance(calls);
        till.sync();
        seconds_to_next_round(&till, 60)
    });
    assert_eq!(waits, [600, 1200, 3600]);

    org.spend_allowance(1000);
    till.sell("s1", beans(dec!(1.00)));
    assert!(
        till.salesforce
            .sync()
            .unwrap_err()
            .to_string()
            .contains("REQUEST_LIMIT_EXCEEDED")
    );
    assert_eq!((till.status().unsent, till.status().parked), (1, 0));
}

#[test]
fn the_worker_sends_a_sale_once_it_follows_the_schedule() {
    let org = org();
    let till = Till::synced(&org);
    let (changed, changes) = mpsc::channel();
    let on_change = Arc::new(move || changed.send(()).unwrap());
    let worker = Worker::start(&Salesforce::new(
        till.store.clone(),
        Options {
            on_change,
            ..options(&till.seconds)
        },
    ))
    .unwrap();
    till.sell("s1", beans(dec!(1.00)));
    worker.remote().follow_schedule();
    while till.status().unsent > 0 {
        changes.recv_timeout(Duration::from_secs(60)).unwrap();
    }
    drop(worker);
    assert_eq!(count(&org, "Order"), 1);
}
