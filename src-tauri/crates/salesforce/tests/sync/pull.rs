//! Cursors, deletes, scope and pauses.

use std::sync::Arc;
use std::time::Duration;

use rust_decimal::dec;
use serde_json::json;
use tillwright_salesforce::{
    ObjectState, ObjectStatus, Options, Salesforce, pause, reload, resume,
};
use tillwright_standin::org::{Config, Fault, Org};
use tillwright_store::object::{self, PRICE_ENTRY, PRODUCT};

use crate::till::*;

fn rename(org: &Org, name: &str) {
    org.update("Product2", BEANS, json!({"Name": name}))
        .unwrap();
}

#[test]
fn a_first_sync_brings_the_store_and_an_idle_poll_costs_a_call_per_five_objects() {
    let org = org();
    let till = Till::synced(&org);
    let objects = till.read(ObjectStatus::all);
    assert!(
        objects
            .iter()
            .all(|object| object.state == ObjectState::Synced),
        "{objects:?}"
    );
    assert_eq!(
        till.get(PRICE_ENTRY, "retail-cof101").amount("unitprice"),
        dec!(2.50)
    );
    assert_eq!(till.object(object::CONTACT).count, count(&org, "Contact"));
    assert_eq!(
        till.get(object::VOUCHER, "voucher-welcome")
            .text("s_c__activated_at__c"),
        Some("2026-01-05T15:00:00Z")
    );

    org.advance_clock(Duration::from_mins(5));
    let calls = org.api_calls();
    assert_eq!(till.salesforce.sync().unwrap().received, 0);
    assert_eq!(org.api_calls() - calls, objects.len().div_ceil(5));
}

#[test]
fn pins_are_hashed_and_the_register_code_never_comes() {
    let org = org();
    let (pin, code) = ("918273645546", "PAIRING-SECRET-0123456789");
    let user = org
        .query("SELECT Id FROM User WHERE Name = 'Manager'")
        .unwrap()[0]["Id"]
        .as_str()
        .unwrap()
        .to_owned();
    org.update("User", &user, json!({"s_c__PIN__c": pin}))
        .unwrap();
    org.update(
        "s_c__Outlet__c",
        "outlet-mill-street",
        json!({"s_c__Register_Code__c": code}),
    )
    .unwrap();
    for (object, field) in [
        ("User", "s_c__PIN__c"),
        ("s_c__Outlet__c", "s_c__Register_Code__c"),
    ] {
        org.insert(
            "s_c__Custom_Data_Mapping__c",
            json!({"s_c__Object_API_Name__c": object, "s_c__Field_API_Name__c": field}),
        )
        .unwrap();
    }
    let till = Till::synced(&org);
    // A user has no key of its own, and goes by its Id.
    assert!(till.read(|db| Ok(db.pin(&user)?)).unwrap().matches(pin));
    assert_eq!(
        [files_holding(&till, pin), files_holding(&till, code)].concat(),
        [""; 0]
    );
    assert!(
        !org.queries()
            .iter()
            .any(|query| query.contains("Register_Code"))
    );

    org.update("User", &user, json!({"s_c__PIN__c": null}))
        .unwrap();
    till.sync();
    assert!(till.read(|db| Ok(db.pin(&user)?)).is_none());
}

#[test]
fn late_commits_and_edits_in_one_second_arrive_whatever_the_tills_clock_says() {
    let org = org();
    let till = Till::synced(&org);
    till.wait(3 * 60 * 60);
    for name in ["First", "Second"] {
        rename(&org, name);
        till.sync();
        assert_eq!(till.get(PRODUCT, BEANS).name(), name);
    }
    org.advance_clock(Duration::from_hours(1));
    till.sync();
    org.commit_late(Duration::from_mins(10), || rename(&org, "Late"));
    till.sync();
    assert_eq!(till.get(PRODUCT, BEANS).name(), "Late");
}

#[test]
fn a_first_sync_of_short_pages_resumes_where_it_was_cut_off() {
    let org = Arc::new(
        Org::start(Config {
            generated_products: 2500,
            ..config()
        })
        .unwrap(),
    );
    org.configure(|settings| settings.longest_page = 700);
    let mut till = Till::connected(&org);
    let (watched, store) = (Arc::clone(&org), till.store.clone());
    let cut_off = move || {
        let objects = store.read(ObjectStatus::all).unwrap();
        watched.partition(
            objects
                .iter()
                .any(|object| object.name == PRODUCT && object.done == Some(1400)),
        );
    };
    let options = Options {
        on_change: Arc::new(cut_off),
        ..options(&till.seconds)
    };
    Salesforce::new(till.store.clone(), options)
        .sync()
        .unwrap_err();
    let (products, in_org) = (till.object(PRODUCT), count(&org, "Product2"));
    assert_eq!(
        (products.state, products.done, products.total),
        (ObjectState::Syncing, Some(1400), Some(in_org as u64))
    );

    org.heal();
    org.expire_tokens();
    till.restart();
    let asked = org.queries().len();
    till.sync();
    assert_eq!(
        org.queries()[asked..]
            .iter()
            .filter(|query| query.contains("FROM Product2"))
            .count(),
        2
    );
    // The five reserved products are not kept.
    assert_eq!(
        (till.object(PRODUCT).count, till.object(PRICE_ENTRY).count),
        (in_org - 5, count(&org, "PricebookEntry"))
    );
}

#[test]
fn deleted_purged_and_out_of_scope_records_leave() {
    let org = org();
    add_product(&org, "gone", "book-retail");
    org.insert("Contact", json!({KEY: "binned", "LastName": "B"}))
        .unwrap();
    org.insert("Contact", json!({KEY: "purged", "LastName": "P"}))
        .unwrap();
    let till = Till::synced(&org);
    org.delete("Contact", "binned").unwrap();
    org.hard_delete("Contact", "purged").unwrap();
    org.hard_delete("PricebookEntry", "gone-price").unwrap();
    org.insert("s_c__Store__c", json!({KEY: "other"})).unwrap();
    org.update(
        "s_c__Store_Variable__c",
        "variable-check-label",
        json!({"s_c__Store_Id__c": "other"}),
    )
    .unwrap();
    org.advance_clock(Duration::from_mins(5));
    till.sync();
    assert_eq!(
        (
            till.find(object::CONTACT, "binned"),
            till.find(PRICE_ENTRY, "gone-price")
        ),
        (None, None)
    );

    till.wait(6 * 60 * 60);
    till.sync();
    assert_eq!(
        (
            till.find(object::CONTACT, "purged"),
            till.find(object::STORE_VARIABLE, "variable-check-label")
        ),
        (None, None)
    );
    assert_eq!(till.object(object::CONTACT).count, count(&org, "Contact"));
}

#[test]
fn a_till_that_was_away_for_months_catches_up() {
    let org = org();
    add_product(&org, "gone", "book-retail");
    let till = Till::synced(&org);
    org.hard_delete("PricebookEntry", "gone-price").unwrap();
    rename(&org, "New");
    org.advance_clock(Duration::from_hours(24 * 60));
    till.wait(60 * 24 * 60 * 60);
    till.sync();
    assert_eq!(
        (
            till.get(PRODUCT, BEANS).name(),
            till.find(PRICE_ENTRY, "gone-price")
        ),
        ("New", None)
    );
}

#[test]
fn an_old_user_who_joins_the_outlet_arrives() {
    let org = org();
    let user = org
        .insert(
            "User",
            json!({"Name": "Noor", "IsActive": true, "s_c__PIN__c": "4321"}),
        )
        .unwrap();
    org.advance_clock(Duration::from_hours(1));
    let till = Till::synced(&org);
    assert_eq!(till.find(object::USER, &user), None);
    org.insert(
        "s_c__Outlet_User__c",
        json!({"s_c__Outlet_Id__c": "outlet-mill-street", "s_c__User_Id__c": user}),
    )
    .unwrap();
    till.sync();
    assert!(till.read(|db| Ok(db.pin(&user)?)).unwrap().matches("4321"));
}

#[test]
fn a_record_keeps_its_key_when_the_org_gives_it_one_later() {
    let org = org();
    let id = org
        .insert(
            "Product2",
            json!({"Name": "Keyless", "s_c__Cost_Price__c": 90_000_000}),
        )
        .unwrap();
    let till = Till::synced(&org);
    org.update("Product2", &id, json!({KEY: "late-key", "Name": "Keyed"}))
        .unwrap();
    till.sync();
    let product = till.get(PRODUCT, &id);
    assert_eq!(
        (product.sc_id.as_str(), product.name()),
        (id.as_str(), "Keyed")
    );
    assert_eq!(product.fields["s_c__cost_price__c"].to_string(), "90000000");
}

#[test]
fn a_pause_outlives_a_restart_and_never_holds_back_a_sale() {
    let org = org();
    let mut till = Till::synced(&org);
    till.write(|tx| pause(tx, None));
    till.restart();
    rename(&org, "New");
    till.sell("s1", beans(dec!(1.00)));
    till.drain();
    assert_ne!(till.get(PRODUCT, BEANS).name(), "New");

    till.write(|tx| {
        [
            "Product2",
            "orders",
            "stores",
            "fulfillments",
            "s_c__cart__c",
        ]
        .into_iter()
        .try_for_each(|name| resume(tx, Some(name)))
    });
    assert!(till.store.write(|tx| resume(tx, Some("nothing"))).is_err());
    till.sync();
    assert_eq!(till.get(PRODUCT, BEANS).name(), "New");
    let states = [
        object::ORDER,
        object::STORE,
        object::SHIPMENT,
        object::CONTACT,
    ]
    .map(|name| till.object(name).state);
    assert_eq!(
        states,
        [
            ObjectState::Synced,
            ObjectState::Synced,
            ObjectState::Synced,
            ObjectState::Paused
        ]
    );
}

#[test]
fn a_reload_finds_what_a_cursor_cannot() {
    let org = org();
    let till = Till::synced(&org);
    org.commit_late(Duration::from_hours(2), || rename(&org, "Backdated"));
    org.inject(Fault::ShortPage);
    till.sync();
    assert_ne!(till.get(PRODUCT, BEANS).name(), "Backdated");
    till.write(|tx| reload(tx, Some("PRODUCT2")));
    assert_eq!(till.object(PRODUCT).state, ObjectState::Waiting);
    till.sync();
    assert_eq!(till.get(PRODUCT, BEANS).name(), "Backdated");
}

#[test]
fn a_pull_that_is_cut_off_never_leaves_an_order_without_its_lines_and_payment() {
    let org = org();
    let (seller, till) = (Till::synced(&org), Till::synced(&org));
    till.map("[objects.s_c__membership__c]\ndirection = 'off'\n[objects.s_c__shipping_rate__c]\ndirection = 'off'");
    for calls in 0..13 {
        seller.sell(&format!("s{calls}"), beans(dec!(1.00)));
        seller.drain();
        let allowance = org.api_calls() + calls;
        org.configure(|settings| settings.allowance = allowance);
        let _ = till.salesforce.sync();
        org.configure(|settings| settings.allowance = 100_000);
        let orders = till.all(object::ORDER).len();
        assert_eq!(
            [
                till.all(object::ORDER_ITEM).len(),
                till.all(object::PAYMENT).len()
            ],
            [orders; 2]
        );
    }
    assert_eq!(till.all(object::ORDER).len(), 13);
}
