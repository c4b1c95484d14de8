//! One bad row holds up nothing else, and an outage parks nothing.

use serde_json::json;
use tillwright_standin::org::{Breakage, Fault, Org};

use crate::org::{orders, org};
use crate::till::Till;

const BREAKAGES: [(Breakage, &str); 4] = [
    (Breakage::WholeGraph, "Limit of 500 reached"),
    (Breakage::WholeCall, "UNKNOWN_EXCEPTION"),
    (Breakage::NoAnswer, "This alone has failed"),
    (Breakage::RowLock, "UNABLE_TO_LOCK_ROW"),
];

fn break_card_sales(org: &Org, breakage: Breakage) {
    let is_card = |payment: &serde_json::Value| payment["s_c__Method__c"] == "card";
    org.break_on("s_c__Payment__c", breakage, is_card).unwrap();
}

fn sell_by_card(till: &mut Till) {
    till.add("SKU123");
    till.pay("card");
}

fn reprice_and_sync(org: &Org, till: &mut Till) {
    let price = json!({"UnitPrice": "14.00"});
    org.update("PricebookEntry", "retail-sku123", price)
        .unwrap();
    till.sync();
    assert_eq!(till.add("SKU123")["items"][0]["unit_price"], "14.00");
    till.run("cart:void", "");
}

#[test]
fn a_sale_that_always_fails_is_parked_with_the_orgs_words_and_the_rest_go_at_once() {
    for (breakage, words) in BREAKAGES {
        let org = org();
        let mut till = Till::joined(&org, 1);
        break_card_sales(&org, breakage);
        till.sell_a_mug();
        sell_by_card(&mut till);
        till.sell_a_mug();
        reprice_and_sync(&org, &mut till);
        assert_eq!(orders(&org), 2, "{breakage:?}");

        for _ in 0..5 {
            // The count of tries is on disk, as each `tillctl sync` is a process of its own.
            till.restart();
            till.sign_in_manager();
            till.sync();
        }
        let status = till.sync_status();
        assert_eq!(
            [&status["parked"], &status["unsent"]],
            [1, 1],
            "{breakage:?}"
        );
        assert_eq!(status["connection"], "online", "{breakage:?}");
        let reason = status["parked_changes"][0]["reason"].as_str().unwrap();
        assert!(reason.contains(words), "{reason}");

        org.clear_rules();
        till.sync();
        assert_eq!(
            (orders(&org), till.sync_status()["unsent"].take()),
            (3, json!(0))
        );
    }
}

#[test]
fn sales_go_ahead_of_their_parked_shift_and_are_linked_to_it_later() {
    let org = org();
    (org.break_on("s_c__Register_Shift__c", Breakage::WholeCall, |_| true)).unwrap();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("cash");
    till.run("shift:close", "counted_cash=100");
    (0..3).for_each(|_| till.sync());
    let status = till.sync_status();
    assert_eq!([&status["parked"], &status["unsent_sales"]], [1, 0]);
    assert_eq!(orders(&org), 2);

    org.clear_rules();
    till.sync();
    assert_eq!(till.sync_status()["unsent"], 0);
    let shift = org.records("s_c__Register_Shift__c").unwrap()[0]["Id"].take();
    for order in org.records("Order").unwrap() {
        assert_eq!(order["s_c__Register_Shift_Id__c"], shift);
    }
}

/// A mug, sold in a shift that has since been parked.
fn sell_in_parked_shift(org: &Org) -> Till {
    (org.break_on("s_c__Register_Shift__c", Breakage::WholeGraph, |_| true)).unwrap();
    let mut till = Till::joined(org, 1);
    till.sell_a_mug();
    till.sync();
    org.clear_rules();
    till
}

fn demand_shifts(org: &Org) {
    let lacks_shift = |order: &serde_json::Value| order["s_c__Register_Shift_Id__c"].is_null();
    org.add_rule("Order", "Needs a shift", lacks_shift).unwrap();
}

#[test]
fn a_sale_that_the_org_refuses_without_its_shift_goes_with_it() {
    let org = org();
    demand_shifts(&org);
    let mut till = sell_in_parked_shift(&org);
    demand_shifts(&org);
    assert_eq!(orders(&org), 0);
    // The first retry sends the shift beside it.
    (0..2).for_each(|_| till.sync());
    assert_eq!(orders(&org), 1);
    assert_eq!(till.sync_status()["unsent"], 0);
}

#[test]
fn the_link_of_a_deleted_order_to_its_shift_can_be_discarded() {
    let org = org();
    let mut till = sell_in_parked_shift(&org);
    let order = till.context["order_sc_id"].as_str().unwrap();
    org.delete("Order", order).unwrap();
    till.sync();
    let row = till.sync_status()["parked_changes"][0]["row"].take();
    till.run("sync:discard", &format!("row={row}"));
    assert_eq!(till.sync_status()["unsent"], 0);
}

#[test]
fn many_failing_sales_do_not_keep_a_good_one_waiting_behind_them() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    break_card_sales(&org, Breakage::WholeCall);
    (0..12).for_each(|_| sell_by_card(&mut till));
    till.sell_a_mug();
    till.sync();
    assert_eq!(orders(&org), 1);
}

#[test]
fn an_outage_parks_nothing_and_one_of_writes_alone_does_not_stop_the_pull() {
    type Outage = fn(&Org);
    let outages: [(Outage, bool); 5] = [
        (|org| org.partition(true), false),
        (
            |org| org.inject_randomly(1, &[(Fault::Unavailable, 1.0)]),
            false,
        ),
        (
            |org| org.configure(|settings| settings.in_maintenance = true),
            true,
        ),
        (
            |org| (0..99).for_each(|_| org.inject_at("/graph", Fault::DroppedRequest)),
            true,
        ),
        (
            |org| (0..99).for_each(|_| org.inject_at("/graph", Fault::HtmlPage)),
            true,
        ),
    ];
    for (place, (begin, answers_reads)) in outages.into_iter().enumerate() {
        let org = org();
        let mut till = Till::joined(&org, 1);
        till.sell_a_mug();
        till.sell_a_mug();
        begin(&org);
        if answers_reads {
            reprice_and_sync(&org, &mut till);
        }
        (0..8).for_each(|_| till.sync());
        let status = till.sync_status();
        assert_eq!(
            [&status["parked"], &status["unsent"]],
            [0, 2],
            "outage {place}"
        );
        assert_eq!(status["connection"], "offline", "outage {place}");

        org.heal();
        org.configure(|settings| settings.in_maintenance = false);
        till.sync();
        assert_eq!(orders(&org), 2);
    }
}

#[test]
fn a_redirect_is_told_with_its_status_and_where_it_leads() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    let elsewhere = format!("{}/moved", org.url());
    org.configure(|settings| settings.moved_to = Some(elsewhere));
    till.sync();
    let status = till.sync_status();
    assert_eq!(
        [&status["parked"], &status["connection"]],
        [&json!(0), &json!("failing")]
    );
    let signing_in = till
        .terminal()
        .salesforce()
        .sign_in(org.url(), "demo", "demo");
    let problems = [
        status["problem"].as_str().unwrap().to_owned(),
        signing_in.err().unwrap().to_string(),
    ];
    for problem in problems {
        assert!(
            problem.contains("302") && problem.contains(org.url()),
            "{problem}"
        );
    }
}

#[test]
fn nothing_is_parked_while_every_write_fails_though_graphs_that_only_read_pass() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    (org.break_on("Order", Breakage::NoAnswer, |_| true)).unwrap();
    (0..3).for_each(|_| till.sell_a_mug());
    (0..8).for_each(|_| till.sync());
    let status = till.sync_status();
    assert_eq!([&status["parked"], &status["unsent"]], [0, 3]);

    // Once another sale gets through, those that still fail are to blame themselves.
    org.clear_rules();
    break_card_sales(&org, Breakage::NoAnswer);
    (0..2).for_each(|_| sell_by_card(&mut till));
    (0..4).for_each(|_| till.sync());
    till.sell_a_mug();
    (0..2).for_each(|_| till.sync());
    assert_eq!(orders(&org), 4);
    assert_eq!(till.sync_status()["parked"], 2);
}
