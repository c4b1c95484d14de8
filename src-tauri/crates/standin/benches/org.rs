//! Shows that the stand-in is not what a sync benchmark measures.
#![allow(clippy::unwrap_used)]

#[allow(dead_code)]
#[path = "../tests/org/client.rs"]
mod client;

use std::time::Instant;

use client::{Session, column, sale};
use serde_json::json;

const PRODUCTS: usize = 100_000;
const FIELDS: &str = "Id, s_c__sC_Id__c, Name, ProductCode, IsActive, IsDeleted, SystemModstamp";

fn main() {
    measure("orgs started and stopped", || {
        (0..1000).map(|_| Session::new()).map(|_| 1).sum()
    });
    let org = Session::with_products(PRODUCTS);
    for object in ["Product2", "PricebookEntry"] {
        measure(&format!("{object} rows by locator"), || {
            by_locator(&org, object)
        });
        measure(&format!("{object} rows by keyset"), || {
            by_keyset(&org, object)
        });
    }
    for half in 0..2 {
        measure("sales of three lines, one to a call", || {
            for n in 0..2500 {
                let graphs = json!({"graphs": [sale(&format!("s{half}-{n}"), 3)]});
                assert_eq!(
                    org.send("POST", "/composite/graph", graphs).body["graphs"][0]["isSuccessful"],
                    true
                );
            }
            2500
        });
    }
}

fn measure(what: &str, work: impl FnOnce() -> usize) {
    let start = Instant::now();
    let count = work();
    println!(
        "{count} {what}: {:.0} a second",
        count as f64 / start.elapsed().as_secs_f64()
    );
}

fn by_locator(org: &Session, object: &str) -> usize {
    let mut page = org.soql(&format!(
        "SELECT {FIELDS} FROM {object} ORDER BY SystemModstamp, Id"
    ));
    let mut count = column(&page, "Id").len();
    while let Some(next) = page.body["nextRecordsUrl"].as_str() {
        page = org.fetch(next);
        count += column(&page, "Id").len();
    }
    count
}

fn by_keyset(org: &Session, object: &str) -> usize {
    let (mut count, mut filter) = (0, String::new());
    loop {
        let page = org.soql(&format!(
            "SELECT {FIELDS} FROM {object} {filter} ORDER BY SystemModstamp, Id LIMIT 2000"
        ));
        let (ids, stamps) = (column(&page, "Id"), column(&page, "SystemModstamp"));
        let Some((id, stamp)) = ids.last().zip(stamps.last()) else {
            return count;
        };
        count += ids.len();
        filter =
            format!("WHERE SystemModstamp > {stamp} OR (SystemModstamp = {stamp} AND Id > '{id}')");
    }
}
