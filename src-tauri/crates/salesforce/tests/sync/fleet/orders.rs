//! Which orders a till holds, and how they come and go.

use rust_decimal::dec;
use serde_json::{Value, json};
use tillwright_salesforce::reload;
use tillwright_standin::org::Org;
use tillwright_store::object::{ORDER, ORDER_ITEM, PAYMENT, SHIPMENT};

use super::chain::*;
use crate::till::*;

/// The whole store's orders, as a till held them before it knew of outlets.
const STORE_WIDE: &str = "[settings]\norder_days = 0";

fn held(till: &Till, object: &str) -> Vec<String> {
    let mut keys: Vec<_> = till.all(object).into_iter().map(|it| it.sc_id).collect();
    keys.sort();
    keys
}

/// Expects these orders, each with its three lines, and no part of any other.
#[track_caller]
fn expect_whole(till: &Till, orders: &[&str]) {
    assert_eq!(held(till, ORDER), orders);
    let lines = orders
        .iter()
        .flat_map(|order| (0..3).map(move |it| format!("{order}-{it}")));
    assert_eq!(held(till, ORDER_ITEM), Vec::from_iter(lines));
    let paid = orders.iter().map(|order| format!("{order}-paid"));
    assert_eq!(held(till, PAYMENT), Vec::from_iter(paid));
}

fn sold(org: &Org, days: i64, key: &str, shift: Option<&str>, paid: u32) {
    days_ago(org, days, |at| sale(key, shift, at, paid));
}

fn pickup(order: &str, location: &str, state: &str) -> Vec<Value> {
    let fields = json!({"s_c__Order_Id__c": order, "s_c__Stock_Location_Id__c": location, "s_c__State__c": state});
    vec![record(
        "s_c__Shipment__c",
        &format!("{order}-pickup"),
        fields,
    )]
}

/// An exchange at the next outlet, whose first line takes back `line`.
fn exchange(org: &Org, days: i64, key: &str, line: &str) {
    days_ago(org, days, |at| {
        let mut records = sale(key, Some(THERE), at, 10);
        records[1]["Quantity"] = json!(-1);
        records[1]["s_c__Linked_Order_Item_Id__c"] = line.into();
        records
    });
}

fn calls(org: &Org, work: impl FnOnce()) -> usize {
    let before = org.api_calls();
    work();
    org.api_calls() - before
}

#[test]
fn a_new_till_gets_its_outlets_recent_orders_and_what_is_open_there() {
    let org = chain(2);
    sold(&org, 30, "recent", Some(HERE), 30);
    sold(&org, 40, "old", Some(HERE), 30);
    sold(&org, 1, "elsewhere", Some(THERE), 30);
    sold(&org, 1, "posted", None, 30);
    days_ago(&org, 1, |_| pickup("posted", "location-1", "pending"));
    sold(&org, 90, "to-collect", None, 30);
    days_ago(&org, 90, |_| {
        pickup("to-collect", "location-shop", "pending")
    });
    sold(&org, 90, "collected", None, 30);
    days_ago(&org, 90, |_| {
        pickup("collected", "location-shop", "shipped")
    });
    days_ago(&org, 450, |at| {
        let mut records = sale("lay-by", Some(HERE), at, 5);
        records[0]["s_c__POS_Order_Type__c"] = "Layby".into();
        records
    });
    days_ago(&org, 1, |at| {
        let mut records = sale("abandoned", Some(HERE), at, 0);
        records[0]["s_c__Checkout_Step__c"] = "payment".into();
        records
    });
    let till = Till::synced(&org);
    expect_whole(&till, &["lay-by", "recent", "to-collect"]);
    assert_eq!(held(&till, SHIPMENT), ["to-collect-pickup"]);
}

#[test]
fn old_orders_expire_whole_with_no_call_unless_open_or_the_tills_own() {
    let org = chain(2);
    for (key, paid) in [("settled", 30), ("owing", 5), ("waiting", 30)] {
        sold(&org, 30, key, Some(HERE), paid);
    }
    days_ago(&org, 30, |_| pickup("waiting", "location-shop", "pending"));
    days_ago(&org, 30, |at| {
        let mut records = sale("rented", Some(HERE), at, 30);
        records[0]["s_c__Contact_Id__c"] = "contact-ada".into();
        records[1]["s_c__Subscription_Term_Count__c"] = 60.into();
        let unit = json!({"Name": "Unit", "Product2Id": BEANS, "Status": "On Loan", "ContactId": "contact-ada"});
        records.push(record("Asset", "unit", unit));
        records
    });
    let till = Till::synced(&org);
    let sync_after = |days| {
        pass(&org, &till, days * DAY);
        calls(&org, || till.sync())
    };
    let quiet = sync_after(1);
    assert_eq!(sync_after(7), quiet);
    expect_whole(&till, &["owing", "rented", "waiting"]);

    till.sell("own", beans(dec!(1)));
    org.load(&json!([payment("rest", "owing", 25)])).unwrap();
    org.update(
        "s_c__Shipment__c",
        "waiting-pickup",
        json!({"s_c__State__c": "shipped"}),
    )
    .unwrap();
    org.update("Asset", "unit", json!({"Status": "Returned"}))
        .unwrap();
    sync_after(1);
    sync_after(500);
    assert_eq!(
        [ORDER, ORDER_ITEM, PAYMENT, SHIPMENT].map(|it| held(&till, it).len()),
        [1, 1, 1, 0]
    );
    assert!(till.get(ORDER, "own").is_sealed());
}

#[test]
fn a_refund_made_elsewhere_comes_whole_and_stays_as_long_as_its_sale() {
    let org = chain(2);
    sold(&org, 10, "lay-by", Some(HERE), 5);
    let till = Till::synced(&org);
    pass(&org, &till, 100 * DAY);
    exchange(&org, 60, "swap", "lay-by-0");
    for _ in 0..2 {
        till.sync();
        expect_whole(&till, &["lay-by", "swap"]);
        pass(&org, &till, 100 * DAY);
    }
}

#[test]
fn an_order_is_fetched_by_either_number_with_its_refunds_and_its_customer() {
    let org = chain(3);
    let till = Till::synced(&org);
    till.map("[objects.contact]\nscope = \"LastName = 'Customer'\"");
    till.sync();
    sold(&org, 300, "far", Some("shift-2"), 30);
    org.update("Order", "far", json!({"s_c__Contact_Id__c": "contact-ada"}))
        .unwrap();
    exchange(&org, 200, "swap", "far-0");
    exchange(&org, 100, "swap-again", "swap-1");
    assert_eq!(till.find("contact", "contact-ada"), None);
    let number = org.get("Order", "far").unwrap()["OrderNumber"].take();
    for number in ["far", number.as_str().unwrap().trim_start_matches('0')] {
        assert_eq!(
            till.salesforce.fetch_order(number).unwrap().unwrap().sc_id,
            "far"
        );
    }
    assert_eq!(held(&till, ORDER), ["far", "swap", "swap-again"]);
    assert_eq!(
        [ORDER_ITEM, PAYMENT].map(|it| held(&till, it).len()),
        [9, 3]
    );
    assert_eq!(till.get("contact", "contact-ada").name(), "Ada Whitlock");
    for number in [
        "",
        "nothing",
        "' OR Id != '",
        "\\",
        "@{r0.Id}",
        &"9".repeat(5000),
    ] {
        assert_eq!(
            till.salesforce.fetch_order(number).unwrap(),
            None,
            "{number}"
        );
    }
    pass(&org, &till, 8 * DAY);
    till.sync();
    expect_whole(&till, &[]);
}

#[test]
fn deleted_orders_leave_whole_even_after_weeks_away() {
    let org = chain(2);
    for key in ["binned", "kept", "purged", "unseen"] {
        sold(&org, 0, key, Some(HERE), 30);
    }
    let till = Till::synced(&org);
    pass(&org, &till, HOUR);
    org.delete("Order", "binned").unwrap();
    org.hard_delete("Order", "purged").unwrap();
    pass(&org, &till, HOUR);
    till.sync();
    expect_whole(&till, &["kept", "unseen"]);
    org.hard_delete("Order", "unseen").unwrap();
    pass(&org, &till, 31 * DAY);
    sold(&org, 20, "meanwhile", Some(HERE), 30);
    till.sync();
    expect_whole(&till, &["kept", "meanwhile"]);
}

#[test]
fn an_order_that_is_completed_long_after_its_lines_comes_whole() {
    let org = chain(2);
    let till = Till::synced(&org);
    let mut records = sale("slow", Some(HERE), org.now(), 30);
    records[0]["s_c__Checkout_Step__c"] = Value::Null;
    org.load(&records.into()).unwrap();
    pass(&org, &till, HOUR);
    till.sync();
    org.update(
        "Order",
        "slow",
        json!({"s_c__Checkout_Step__c": "pos-complete"}),
    )
    .unwrap();
    till.sync();
    expect_whole(&till, &["slow"]);
}

#[test]
fn a_till_that_held_the_whole_store_sheds_it_without_listing_ids() {
    let org = chain(2);
    for (shift, name) in [(HERE, "here"), (THERE, "there")] {
        sold(&org, 5, &format!("{name}-new"), Some(shift), 30);
        sold(&org, 200, &format!("{name}-old"), Some(shift), 30);
        sold(&org, 200, &format!("{name}-owing"), Some(shift), 5);
    }
    let till = Till::connected(&org);
    till.map(&format!(
        "{STORE_WIDE}\n[objects.order.through]\ntw_outlet_id = ''"
    ));
    till.sync();
    assert_eq!(held(&till, ORDER).len(), 6);
    pass(&org, &till, HOUR);
    till.map("");
    let asked = org.queries().len();
    till.sync();
    expect_whole(&till, &["here-new", "here-owing"]);
    let is_listing = |query: &&String| query.starts_with("SELECT Id FROM Order");
    assert_eq!(org.queries()[asked..].iter().find(is_listing), None);
}

#[test]
fn an_admins_scope_is_held_as_written_and_nothing_in_it_expires() {
    let org = chain(2);
    sold(&org, 200, "there", Some(THERE), 30);
    sold(&org, 450, "too-old", Some(THERE), 30);
    let till = Till::connected(&org);
    till.map("[objects.order]\nscope = \"s_c__Store_Id__c = {store} AND EffectiveDate >= LAST_N_DAYS:300\"");
    for _ in 0..3 {
        till.sync();
        assert_eq!(
            (held(&till, ORDER), held(&till, ORDER_ITEM).len()),
            (vec!["there".into()], 3)
        );
        pass(&org, &till, DAY);
    }
    till.salesforce.fetch_order("too-old").unwrap().unwrap();
    till.write(|tx| reload(tx, None));
    till.sync();
    assert_eq!(held(&till, ORDER_ITEM).len(), 6);
}
