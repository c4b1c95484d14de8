//! Other stores' records, customers in their millions, and the pace of a chain.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rust_decimal::dec;
use serde_json::{Value, json};
use tillwright_salesforce::{Options, Salesforce, Status};
use tillwright_standin::org::Org;
use tillwright_store::object::{self, ACCOUNT, CONTACT, PRICE_ENTRY, PRODUCT, STOCK_LEVEL};

use super::chain::*;
use crate::till::*;

fn holds<const N: usize>(till: &Till, object: &str, keys: [&str; N]) -> [bool; N] {
    keys.map(|key| till.find(object, key).is_some())
}

fn listing(product: &str, store: &str) -> Value {
    let fields =
        json!({"s_c__Product_Id__c": product, "s_c__Category_Id__c": format!("{store}-range")});
    record(
        "s_c__Products_Product_Categories__c",
        &format!("{product}-in-{store}"),
        fields,
    )
}

fn two_stores() -> Org {
    let org = org();
    org.insert("s_c__Store__c", json!({KEY: "other"})).unwrap();
    for store in ["store", "other"] {
        org.load(&json!([
            record(
                "s_c__Taxonomy__c",
                &format!("{store}-tree"),
                json!({"s_c__Store_Id__c": store})
            ),
            record(
                "s_c__Product_Category__c",
                &format!("{store}-range"),
                json!({"s_c__Taxonomy_Id__c": format!("{store}-tree")})
            ),
            record(
                "s_c__Style_Block__c",
                &format!("{store}-style"),
                json!({"s_c__Store_Id__c": store})
            ),
            record(
                "Contact",
                &format!("{store}-customer"),
                json!({"LastName": "C", "s_c__Store_Id__c": store})
            ),
        ]))
        .unwrap();
    }
    org
}

#[test]
fn only_what_is_plainly_another_stores_is_left_out() {
    let org = two_stores();
    let keys = ["ours", "both", "unlisted", "theirs"];
    keys.iter()
        .for_each(|key| add_product(&org, key, "book-retail"));
    let listings = [
        ("ours", "store"),
        ("both", "store"),
        ("both", "other"),
        ("theirs", "other"),
    ];
    org.load(
        &listings
            .map(|(product, store)| listing(product, store))
            .into(),
    )
    .unwrap();
    org.update(
        "Contact",
        "contact-walk-in",
        json!({"s_c__Store_Id__c": "other"}),
    )
    .unwrap();
    let till = Till::synced(&org);
    assert_eq!(holds(&till, PRODUCT, keys), [true, true, true, false]);
    assert_eq!(
        holds(&till, PRICE_ENTRY, ["both-price", "theirs-price"]),
        [true, false]
    );
    assert_eq!(
        holds(&till, object::CATEGORY, ["store-range", "other-range"]),
        [true, false]
    );
    assert_eq!(
        holds(&till, object::STYLE_BLOCK, ["store-style", "other-style"]),
        [true, false]
    );
    let contacts = [
        "store-customer",
        "contact-ada",
        "contact-walk-in",
        "other-customer",
    ];
    assert_eq!(holds(&till, CONTACT, contacts), [true, true, true, false]);

    pass(&org, &till, HOUR);
    org.load(&json!([
        listing("theirs", "store"),
        listing("unlisted", "other")
    ]))
    .unwrap();
    till.sync();
    assert_eq!(holds(&till, PRODUCT, keys), [true, true, false, true]);
    assert_eq!(
        holds(&till, PRICE_ENTRY, ["unlisted-price", "theirs-price"]),
        [false, true]
    );

    till.map("[objects.product2]\nscope = ''");
    till.sync();
    assert_eq!(
        holds(&till, PRICE_ENTRY, ["unlisted-price", "theirs-price"]),
        [true; 2]
    );
    assert_eq!(holds(&till, PRODUCT, keys), [true; 4]);
}

#[test]
fn a_store_that_lists_nothing_keeps_the_whole_catalogue() {
    let org = two_stores();
    add_product(&org, "theirs", "book-retail");
    org.load(&json!([listing("theirs", "other")])).unwrap();
    assert_eq!(holds(&Till::synced(&org), PRODUCT, ["theirs"]), [true]);
}

#[test]
fn with_the_opt_in_field_only_chosen_customers_come_and_those_that_tills_need() {
    const MADE_AT_A_TILL: &str = "0b9f4c1e-52a7-4d0e-9c1b-7f3a2e6d8c45";
    let org = org();
    for object in ["Contact", "Account"] {
        org.add_field(object, "StoreConnect_Sync__c: picklist")
            .unwrap();
    }
    let chosen = json!({"StoreConnect_Sync__c": "enable_sync"});
    for (object, key) in [
        ("Contact", "contact-ada"),
        ("Account", "account-whitlock"),
        ("Contact", "contact-rosa"),
    ] {
        org.update(object, key, chosen.clone()).unwrap();
    }
    org.insert("Contact", json!({KEY: MADE_AT_A_TILL, "LastName": "New"}))
        .unwrap();
    let till = Till::synced(&org);
    // Rosa's account, which holds her prices, is not chosen.
    let contacts = [
        "contact-ada",
        "contact-walk-in",
        MADE_AT_A_TILL,
        "contact-gus",
        "contact-rosa",
    ];
    assert_eq!(
        holds(&till, CONTACT, contacts),
        [true, true, true, false, false]
    );
    let accounts = [
        "account-whitlock",
        "account-walk-in",
        "supplier-mill",
        "account-old-ferry-inn",
    ];
    assert_eq!(holds(&till, ACCOUNT, accounts), [true, true, true, false]);
    till.sell("s1", beans(dec!(1)));
    till.drain();
}

fn add_contacts(org: &Org, count: usize) {
    let contacts =
        (0..count).map(|it| record("Contact", &format!("crm-{it}"), json!({"LastName": "Lead"})));
    org.load(&contacts.collect()).unwrap();
}

#[test]
fn trading_starts_before_the_customers_have_all_come() {
    let org = org();
    add_contacts(&org, 1000);
    pass(&org, &Till::empty(), HOUR);
    org.update("Contact", "contact-walk-in", json!({"Phone": "1"}))
        .unwrap();
    org.configure(|settings| settings.longest_page = 200);
    let till = Till::connected(&org);
    let (store, held_at_opening) = (till.store.clone(), Arc::new(AtomicUsize::new(usize::MAX)));
    let noted = Arc::clone(&held_at_opening);
    let on_change = Arc::new(move || {
        if !store.read(Status::read).unwrap().in_first_sync {
            assert!(
                store
                    .read(|db| db.get(CONTACT, "contact-walk-in"))
                    .unwrap()
                    .is_some()
            );
            noted.fetch_min(
                store.read(|db| db.sfids(CONTACT)).unwrap().len(),
                Ordering::Relaxed,
            );
        }
    });
    let options = Options {
        on_change,
        ..options(&till.seconds)
    };
    Salesforce::new(till.store.clone(), options).sync().unwrap();
    assert!(held_at_opening.load(Ordering::Relaxed) < 500);
    assert_eq!(till.object(CONTACT).count, count(&org, "Contact"));
}

#[test]
fn one_purged_contact_among_many_is_found_without_listing_them_all() {
    let org = org();
    add_contacts(&org, 4500);
    pass(&org, &Till::empty(), HOUR);
    let till = Till::synced(&org);
    org.hard_delete("Contact", "crm-2000").unwrap();
    pass(&org, &till, 6 * HOUR);
    let asked = org.queries().len();
    till.sync();
    assert_eq!(till.object(CONTACT).count, count(&org, "Contact"));
    let is_listing = |query: &&String| query.starts_with("SELECT Id FROM Contact");
    // A fifth of them, where all would take three pages.
    assert_eq!(org.queries()[asked..].iter().filter(is_listing).count(), 1);
}

#[test]
fn in_a_chain_sales_gather_but_a_refund_goes_at_once() {
    let org = chain(50);
    let till = Till::synced(&org);
    assert_eq!(
        holds(&till, STOCK_LEVEL, [BEANS_LEVEL, "level-1"]),
        [true, false]
    );
    let sent = || {
        till.salesforce
            .sync_if_due()
            .map_or(0, |round| round.unwrap().sent)
    };
    for id in ["s1", "s2"] {
        till.sell(id, beans(dec!(1)));
        assert_eq!(sent(), 0);
    }
    pass(&org, &till, till.status().gather_seconds.into());
    let before = org.api_calls();
    assert_eq!((sent(), org.api_calls() - before), (2, 1));
    till.sell(
        "r1",
        vec![line(BEANS, dec!(-1), dec!(-1)).with("s_c__linked_order_item_id__c", "s1-0")],
    );
    assert_eq!(sent(), 1);
}

#[test]
fn a_small_allowance_slows_a_small_chain() {
    let gathers = [115_000, 15_000].map(|allowance| {
        let org = chain(5);
        org.configure(|settings| settings.allowance = allowance);
        Till::synced(&org).status().gather_seconds > 0
    });
    assert_eq!(gathers, [false, true]);
}
