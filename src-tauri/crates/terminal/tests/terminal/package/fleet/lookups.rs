//! Returning and paying off another outlet's sale.

use std::time::Duration;

use jiff::SignedDuration;
use serde_json::json;
use tillwright_standin::org::Org;

use crate::org::org;
use crate::till::Till;

/// A till at Mill Street, and one at a second outlet with the same staff.
fn two_outlets() -> (Org, Till, Till) {
    let org = org();
    let outlet = json!({"Name": "Quay", "s_c__Store_Id__c": "store", "s_c__Pricebook_Id__c": "book-retail", "s_c__Anonymous_Checkout_Contact_Id__c": "contact-walk-in"});
    let outlet = org.insert("s_c__Outlet__c", outlet).unwrap();
    let register =
        json!({"Name": "Register 9", "s_c__Outlet_Id__c": outlet, "s_c__Active__c": true});
    org.insert("s_c__Register__c", register).unwrap();
    for member in org.records("s_c__Outlet_User__c").unwrap() {
        let (user, role) = (
            &member["s_c__User_Id__c"],
            &member["s_c__Outlet_User_Type_Id__c"],
        );
        let fields = json!({"s_c__Outlet_Id__c": outlet, "s_c__User_Id__c": user, "s_c__Outlet_User_Type_Id__c": role, "s_c__Active__c": true});
        org.insert("s_c__Outlet_User__c", fields).unwrap();
    }
    let (here, there) = (Till::joined(&org, 1), Till::joined(&org, 9));
    (org, here, there)
}

/// Syncs, and returns the receipt number of the till's first sale.
fn receipt(till: &mut Till) -> String {
    till.sync();
    let order = till.records("order").remove(0);
    order.text("orderreferencenumber").unwrap().into()
}

fn pass(org: &Org, tills: [&Till; 2], minutes: u32) {
    org.advance_clock(Duration::from_mins(minutes.into()));
    tills
        .iter()
        .for_each(|till| till.wait(SignedDuration::from_mins(minutes.into())));
}

#[test]
fn a_scanned_receipt_is_fetched_and_refunded_once_whichever_outlet_is_asked_again() {
    let (org, mut here, mut there) = two_outlets();
    here.sell_a_mug();
    let number = receipt(&mut here);
    let order = format!("order_sc_id={number}");
    pass(&org, [&here, &there], 100 * 24 * 60);
    there.sync();
    assert_eq!(there.refusal("order:return", &order), "not_found");

    let scan = format!("code={number}");
    assert_eq!(there.refusal("cart:scan", &scan), "not_found");
    there.tap("cart:scan", &scan);
    there.terminal().wait_for_sync();
    there.expect_shown("$12.99");
    there.run("order:return", &order);
    // 12.00 and 8.25 % of it.
    assert_eq!(there.pay("cash")["total"], "-12.99");
    there.sync();
    here.sync();
    for till in [&mut here, &mut there] {
        assert_eq!(till.refusal("order:return", &order), "not_returnable");
    }
}

#[test]
fn a_fetched_sale_follows_the_org_and_then_goes_stale_even_in_a_cart() {
    let (org, mut here, mut there) = two_outlets();
    here.add("SKU123;quantity=2");
    here.pay("cash");
    let number = receipt(&mut here);
    let (order, fetch) = (format!("order_sc_id={number}"), format!("number={number}"));
    there.finish("order:fetch", &fetch);
    here.run("order:return", &format!("{order};quantities=1"));
    here.pay("cash");
    here.sync();
    there.sync();
    assert_eq!(
        there.refusal("order:return", &format!("{order};quantities=2")),
        "not_returnable"
    );

    there.run("order:return", &order);
    here.run("order:return", &order);
    here.pay("cash");
    here.sync();
    pass(&org, [&here, &there], 16);
    assert_eq!(there.refusal("payment:add", "method=cash"), "not_available");
    assert_eq!(there.refusal("order:return", &order), "not_available");
    there.finish("modal:open:return", &order);
    assert_eq!(
        there.refusal("payment:add", "method=cash"),
        "not_returnable"
    );
}

#[test]
fn a_balance_paid_at_another_outlet_is_not_asked_for_again() {
    let (org, mut here, mut there) = two_outlets();
    here.add("SKU123");
    here.run("cart:add_contact", "contact_sc_id=contact-ada");
    here.run("cart:deposit:set", "pay_now=5");
    here.pay("card");
    let number = receipt(&mut here);
    let order = format!("order_sc_id={number}");
    pass(&org, [&here, &there], 100 * 24 * 60);
    there.finish("order:fetch", &format!("number={number}"));
    assert_eq!(
        there.run("order:pay_balance", &order)["cart"]["total"],
        "7.99"
    );
    there.pay("card");
    there.sync();
    here.sync();
    for till in [&mut here, &mut there] {
        assert_eq!(till.refusal("order:pay_balance", &order), "not_available");
    }
}

#[test]
fn the_search_says_how_it_stands() {
    let (org, mut here, mut there) = two_outlets();
    here.sell_a_mug();
    let number = receipt(&mut here);
    let mut look = |number: &str, outcome: &str, shown: &str| {
        let reply = there.tap("order:fetch", &format!("number={number}"));
        assert_eq!(reply["context"]["outcome"], "looking");
        there.terminal().wait_for_lookup();
        there.expect_shown(shown);
        assert_eq!(there.run("order:fetch", "")["context"]["outcome"], outcome);
    };
    look("ZZZZZZ-000001", "not_found", "Salesforce has no sale");
    org.partition(true);
    look(&number, "offline", "This till is offline");
    org.heal();
    look(&number, "found", "$12.99");
    assert_eq!(
        Till::demo().refusal("cart:scan", "code=ZZZZZZ-000001"),
        "not_found"
    );
}
