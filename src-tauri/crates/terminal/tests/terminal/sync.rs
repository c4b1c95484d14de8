//! The sync actions, parked changes, and what two tills do while they are apart.

use std::time::Duration;

use jiff::SignedDuration;
use serde_json::{Value, json};
use tillwright_standin::org::Org;
use tillwright_store::object;

use crate::org::{orders, org};
use crate::till::Till;

fn mug_price(till: &mut Till) -> Value {
    let price = till.add("SKU123")["items"][0]["unit_price"].take();
    till.run("cart:void", "");
    price
}

fn reprice_mug(org: &Org, price: &str) {
    org.update(
        "PricebookEntry",
        "retail-sku123",
        json!({"UnitPrice": price}),
    )
    .unwrap();
}

fn set_variable(org: &Org, key: &str, value: &str) {
    let variable = json!({"s_c__Store_Id__c": "store", "s_c__Key__c": key, "s_c__Value__c": value});
    org.insert("s_c__Store_Variable__c", variable).unwrap();
}

/// Each sends what it has, and then has all that the other sent.
fn meet(one: &mut Till, other: &mut Till) {
    one.sync();
    other.sync();
    one.sync();
}

#[test]
fn in_the_background_a_sale_is_sent_unasked() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.terminal().sync_in_background();
    till.sell_a_mug();
    till.terminal().wait_for_sync();
    assert_eq!(orders(&org), 1);
}

#[test]
fn offline_is_calm_and_counts_the_sales() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.partition(true);
    till.sell_a_mug();
    till.sell_a_mug();
    till.sync();
    till.expect_shown("Offline · 2 sales to send");
    till.run("screen:open", "name=manage_data");
    till.expect_shown("Waiting to be sent");
}

#[test]
fn a_pause_outlives_a_restart_and_resuming_syncs_at_once() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.run("sync:pause", "");
    till.restart();
    till.sign_in_manager();
    reprice_mug(&org, "13.00");
    till.sell_a_mug();
    till.sync();
    assert_eq!((mug_price(&mut till), orders(&org)), (json!("12.00"), 1));
    till.finish("sync:resume", "object=orders");
    assert_eq!(mug_price(&mut till), "12.00");
    till.finish("sync:resume", "object=PricebookEntry");
    assert_eq!(mug_price(&mut till), "13.00");
    till.finish("sync:resume", "");
    assert_eq!(till.sync_status()["paused"], false);
}

#[test]
fn a_full_sync_finds_what_a_cursor_missed_and_keeps_unsent_work() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.commit_late(Duration::from_hours(2), || reprice_mug(&org, "14.00"));
    org.add_rule("Order", "Not today", |_| true).unwrap();
    till.sell_a_mug();
    for alias in ["orders", "stores", "fulfillments", "s_c__cart__c"] {
        till.finish("sync:full", &format!("object={alias}"));
    }
    assert_eq!(mug_price(&mut till), "12.00");
    assert_eq!(till.refusal("sync:full", "object=teapots"), "invalid_param");
    till.finish("sync:full", "");
    assert_eq!(mug_price(&mut till), "14.00");
    assert_eq!(till.sync_status()["parked"], 1);
    org.clear_rules();
    till.sync();
    assert_eq!(orders(&org), 1);
}

#[test]
fn a_sync_never_reprices_a_cart_that_is_being_paid() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.pay("cash;amount=5");
    reprice_mug(&org, "20.00");
    till.sync();
    assert_eq!(till.pay("card")["total"], "12.99");
}

#[test]
fn without_an_org_the_sync_actions_only_say_so() {
    let mut till = Till::demo();
    for (action, params) in [
        ("sync:pause", ""),
        ("sync:resume", ""),
        ("sync:full", "object=product2"),
        ("sync", ""),
    ] {
        till.finish(action, params);
    }
    till.expect_shown("not connected to Salesforce");
    assert_eq!(till.refusal("org:disconnect", ""), "not_configured");
}

#[test]
fn a_refused_customer_is_mended_and_its_sale_follows() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.add_rule("Contact", "A phone number is needed", |contact| {
        contact["Phone"].is_null()
    })
    .unwrap();
    till.run("customer:save", "lastname=Okafor;add_to_cart=true");
    till.sell_a_mug();
    till.sync();
    till.expect_shown("1 to review");
    let row = till.sync_status()["parked_changes"][0]["row"].take();
    let fields = till.run("sync:inspect", &format!("row={row}"))["context"]["fields"].take();
    till.expect_shown("A phone number is needed");
    let phone = fields
        .as_array()
        .unwrap()
        .iter()
        .position(|field| field["field"] == "phone")
        .unwrap();
    till.finish("sync:mend", &format!("row={row};field_{phone}=555 0100"));
    assert_eq!(
        (orders(&org), till.sync_status()["unsent"].take()),
        (1, json!(0))
    );
    assert_eq!(
        till.refusal("sync:mend", &format!("row={row}")),
        "not_found"
    );
}

#[test]
fn a_refused_edit_can_be_discarded_but_never_a_sale() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.add_rule("Contact", "No edits", |_| true).unwrap();
    org.add_rule("Order", "No sales", |_| true).unwrap();
    till.run("customer:save", "contact_sc_id=contact-walk-in;phone=1");
    till.sell_a_mug();
    till.sync();
    let parked = till.sync_status()["parked_changes"].take();
    assert_eq!(
        till.refusal("sync:discard", &format!("row={}", parked[1]["row"])),
        "invalid_param"
    );
    till.finish("sync:discard", &format!("row={}", parked[0]["row"]));
    assert!(
        till.records(object::CONTACT)
            .iter()
            .all(|contact| contact.text("phone") != Some("1"))
    );
    assert_eq!(till.sync_status()["unsent"], 1);
}

#[test]
fn an_overwritten_value_stays_in_view_until_it_is_cleared() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.update("Contact", "contact-walk-in", json!({"Phone": "555 0111"}))
        .unwrap();
    till.run(
        "customer:save",
        "contact_sc_id=contact-walk-in;phone=555 0122",
    );
    till.sync();
    till.run("screen:open", "name=manage_data");
    till.expect_shown("555 0111");
    till.run("sync:acknowledge", "");
    assert!(!till.painted().contains("555 0111"));
}

#[test]
fn a_voucher_spent_on_two_tills_stands_and_both_managers_are_told() {
    let org = org();
    let [mut one, mut two, mut bystander] = [1, 2, 3].map(|number| Till::joined(&org, number));
    for till in [&mut one, &mut two] {
        till.add("SKU123");
        till.pay("voucher;reference=WELCOME25");
    }
    meet(&mut one, &mut two);
    bystander.sync();
    assert_eq!(org.records("s_c__Voucher_Payment__c").unwrap().len(), 2);
    assert_eq!(bystander.sync_status()["to_review"], 0);
    for till in [&mut one, &mut two] {
        till.run("screen:open", "name=manage_data");
        // 12.99 twice, from 25.00.
        till.expect_shown("Voucher WELCOME25 paid $0.98 more than it held");
        till.expect_shown("1 to review");
        assert_eq!(
            till.sync_status()["conflicts"][0]["receipts"]
                .as_array()
                .unwrap()
                .len(),
            2
        );
    }
    one.sign_in_cashier();
    assert_eq!(
        one.refusal("sync:acknowledge", "conflict=voucher-welcome"),
        "approval_needed"
    );
    two.run("sync:acknowledge", "conflict=voucher-welcome");
    two.finish("sync:full", "");
    assert_eq!(two.sync_status()["to_review"], 0);
}

#[test]
fn a_line_refunded_on_two_tills_stands_and_a_manager_is_told() {
    let org = org();
    let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
    one.add("SKU123;quantity=3");
    let order = one.pay("card")["order_sc_id"].take();
    let refund_one_each = |one: &mut Till, two: &mut Till| {
        meet(one, two);
        for till in [&mut *one, &mut *two] {
            till.run(
                "order:return",
                &format!("order_sc_id={};quantities=1", order.as_str().unwrap()),
            );
            till.pay("card");
        }
        meet(one, two);
    };
    refund_one_each(&mut one, &mut two);
    assert_eq!(one.sync_status()["to_review"], 0);
    refund_one_each(&mut one, &mut two);
    assert_eq!(orders(&org), 5);
    for till in [&mut one, &mut two] {
        let conflict = till.sync_status()["conflicts"][0].take();
        assert_eq!(
            [&conflict["kind"], &conflict["excess"]],
            ["refunded_twice", "12.99"]
        );
    }
}

#[test]
fn a_lay_by_paid_off_in_rounded_cash_arrives_and_paying_it_twice_is_told() {
    let org = org();
    org.update(
        "s_c__Store__c",
        "store",
        json!({"s_c__Cash_Rounding_Unit__c": "0.05"}),
    )
    .unwrap();
    let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
    // 289.00 and 23.84 tax, less a deposit of 50.00, leaves 262.84: 262.85 in cash.
    one.add("HOM606");
    one.run("cart:deposit:set", "pay_now=50");
    one.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
    let order = one.pay("card")["order_sc_id"].take();
    meet(&mut one, &mut two);
    for (till, method) in [(&mut one, "cash"), (&mut two, "card")] {
        till.run(
            "order:pay_balance",
            &format!("order_sc_id={}", order.as_str().unwrap()),
        );
        till.pay(method);
    }
    meet(&mut one, &mut two);
    assert_eq!(
        org.records("Order").unwrap()[0]["TotalAmount"].to_string(),
        "312.85"
    );
    let conflict = two.sync_status()["conflicts"][0].take();
    assert_eq!(
        [&conflict["kind"], &conflict["excess"]],
        ["paid_twice", "262.84"]
    );
}

#[test]
fn a_store_can_cap_what_a_voucher_pays_offline() {
    let org = org();
    set_variable(&org, "pos.payment_options.voucher.offline_limit", "10");
    let mut till = Till::joined(&org, 1);
    org.partition(true);
    till.sync();
    till.add("SKU123");
    assert_eq!(
        till.refusal(
            "payment:add",
            "method=voucher;reference=WELCOME25;amount=10.01"
        ),
        "tender_refused"
    );
    assert_eq!(
        till.run("payment:add", "method=voucher;reference=WELCOME25")["cart"]["due"],
        "2.99"
    );
    till.pay("cash");
    till.add("SKU123");
    assert_eq!(
        till.refusal("payment:add", "method=voucher;reference=WELCOME25"),
        "tender_refused"
    );

    org.heal();
    till.sync();
    // A till that has heard nothing for a while is offline, though no call has failed.
    till.wait(SignedDuration::from_mins(16));
    assert_eq!(
        till.refusal(
            "payment:add",
            "method=voucher;reference=WELCOME25;amount=12.99"
        ),
        "tender_refused"
    );
    till.sync();
    assert_eq!(till.pay("voucher;reference=WELCOME25")["total"], "12.99");
}

#[test]
fn a_receipt_is_emailed_through_the_org() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    till.run(
        "print:email_receipt",
        "order_sc_id=<order_sc_id>;email=ada@example.com",
    );
    till.terminal().printers().settle(Duration::from_mins(5));
    let emails = org.emails();
    assert!(emails.len() == 1 && emails[0].body.contains("Enamel Camp Mug"));
}
