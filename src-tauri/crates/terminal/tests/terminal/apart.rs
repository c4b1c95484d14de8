//! What two tills do while they cannot hear from each other.

use jiff::SignedDuration;
use serde_json::json;

use crate::org::{orders, org, set_variable};
use crate::till::Till;

/// Each sends what it has, and then has all that the other sent.
fn meet(one: &mut Till, other: &mut Till) {
    one.sync();
    other.sync();
    one.sync();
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
