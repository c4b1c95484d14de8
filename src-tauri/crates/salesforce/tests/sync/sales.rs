//! A sale arrives whole, once and to the cent.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rust_decimal::{Decimal, dec};
use serde_json::json;
use tillwright_salesforce::Parked;
use tillwright_standin::org::{Fault, Org};
use tillwright_store::{Record, object};

use crate::till::*;

/// `count` products, each with ten in stock.
fn stock_up(org: &Org, count: usize) -> Vec<Record> {
    let lines = (0..count).map(|place| {
        let key = format!("bulk-{place}");
        add_product(org, &key, "book-retail");
        let level = json!({"s_c__Product_Id__c": key, "s_c__Stock_Location_Id__c": "location-shop", "s_c__Count_On_Hand__c": 10});
        org.insert("s_c__Stock_Level__c", level).unwrap();
        line(&key, dec!(3), dec!(1.00))
    });
    lines.collect()
}

#[test]
fn an_anonymous_sale_goes_to_the_walk_in_account_and_is_anonymous_on_other_tills() {
    let org = org();
    let till = Till::synced(&org);
    till.sell("s1", vec![line(BEANS, dec!(2), dec!(25.00))]);
    assert_eq!(till.status().unsent_sales, 1);
    till.drain();

    let order = org.get("Order", "s1").unwrap();
    assert_eq!(
        order["AccountId"],
        org.get("Account", "account-walk-in").unwrap()["Id"]
    );
    assert_eq!(
        (
            order_total(&org, "s1"),
            total(&org, "s_c__Payment__c", "s_c__Amount__c")
        ),
        (dec!(25), dec!(25))
    );
    assert_eq!(
        (beans_in(&org), till.beans(), till.status().unsent_sales),
        (dec!(22), dec!(22), 0)
    );
    assert_eq!(
        till.get(object::ORDER, "s1").text("ordernumber"),
        order["OrderNumber"].as_str()
    );
    assert_eq!(till.read(|db| Ok(db.verify()?)).problems, [""; 0]);
    assert_eq!(
        Till::synced(&org)
            .get(object::ORDER, "s1")
            .text("accountid"),
        None
    );
}

#[test]
fn no_fault_loses_or_doubles_a_sale_or_its_stock() {
    let org = org();
    let mut till = Till::synced(&org);
    let faults = [
        Fault::LostReply,
        Fault::GatewayTimeout,
        Fault::Straggler,
        Fault::DroppedRequest,
        Fault::Unavailable,
        Fault::HtmlPage,
        Fault::RowLock,
    ];
    for (place, fault) in faults.into_iter().enumerate() {
        till.sell(&format!("s{place}"), beans(dec!(10.00)));
        org.inject_and_hang_up(fault);
        assert!(
            till.salesforce.sync().unwrap_err().is_transient(),
            "{fault:?}"
        );
        till.restart();
        till.drain();
        assert!(till.get(object::ORDER, &format!("s{place}")).sfid.is_some());
    }
    assert_eq!(org.faults_fired(), faults);
    assert_eq!(
        (count(&org, "Order"), total(&org, "Order", "TotalAmount")),
        (7, dec!(70))
    );
    assert_eq!(
        (count(&org, "s_c__Payment__c"), beans_in(&org), till.beans()),
        (7, dec!(17), dec!(17))
    );
}

#[test]
fn a_till_restored_from_a_backup_sends_nothing_twice() {
    let org = org();
    let (till, restored) = (Till::synced(&org), Till::synced(&org));
    for number in 0..20 {
        till.sell(&format!("s{number}"), beans(dec!(10.00)));
        restored.sell(&format!("s{number}"), beans(dec!(10.00)));
    }
    restored.sell("new", beans(dec!(7.25)));
    till.drain();
    restored.drain();
    assert_eq!(
        (count(&org, "Order"), total(&org, "Order", "TotalAmount")),
        (21, dec!(207.25))
    );
    assert_eq!((beans_in(&org), restored.beans()), (dec!(3), dec!(3)));
}

#[test]
fn a_sale_of_500_lines_arrives_whole_or_not_at_all() {
    let org = org();
    let lines = stock_up(&org, 500);
    let stock = total(&org, "s_c__Stock_Level__c", "s_c__Count_On_Hand__c");
    org.configure(|settings| settings.stock.pos_orders_move_stock = false);
    let till = Till::synced(&org);
    till.map("[settings]\nsend_sale_stock = true");
    till.sell("big", lines);
    org.add_rule("OrderItem", "Not this one", |line| line[KEY] == "big-499")
        .unwrap();
    till.sync();
    assert!(till.reasons()[0].contains("Not this one"));
    assert_eq!(
        [
            count(&org, "Order"),
            count(&org, "OrderItem"),
            count(&org, "s_c__Payment__c")
        ],
        [0; 3]
    );

    org.clear_rules();
    till.write(Parked::retry_all);
    // The sale, then each of the two parts of its stock.
    for _ in 0..3 {
        org.inject_and_hang_up(Fault::LostReply);
        till.salesforce.sync().unwrap_err();
        assert_eq!(order_total(&org, "big"), dec!(500));
    }
    till.drain();
    assert_eq!(
        (count(&org, "Order"), count(&org, "s_c__Payment__c")),
        (1, 1)
    );
    assert_eq!(
        total(&org, "s_c__Stock_Level__c", "s_c__Count_On_Hand__c"),
        stock - dec!(1500)
    );
}

#[test]
fn a_sale_too_large_for_one_transaction_is_complete_only_at_its_end() {
    let org = org();
    add_product(&org, "nail", "book-retail");
    let till = Till::synced(&org);
    till.sell("huge", vec![line("nail", dec!(1), dec!(0.10)); 1200]);
    org.inject_and_hang_up(Fault::LostReply);
    till.salesforce.sync().unwrap_err();
    assert!(org.get("Order", "huge").unwrap()["s_c__Checkout_Step__c"].is_null());
    till.drain();
    assert_eq!(
        org.get("Order", "huge").unwrap()["s_c__Checkout_Step__c"],
        "pos-complete"
    );
    assert_eq!(
        (count(&org, "OrderItem"), order_total(&org, "huge")),
        (1200, dec!(120))
    );
}

#[test]
fn any_sale_totals_the_same_in_the_org_and_line_by_line_on_another_till() {
    let quantity = prop_oneof![
        (1..9_i64).prop_map(Decimal::from),
        (1..5000_i64).prop_map(|grams| Decimal::new(grams, 3))
    ];
    let name = prop_oneof![
        Just("Tea [2 for 1.00]".to_owned()),
        Just("é".repeat(300)),
        Just("@{r0.id}".to_owned()),
        "[a-z]{1,9}"
    ];
    let lines = prop::collection::vec((quantity, 0..50_000_i64, any::<bool>(), name), 1..6);
    for (negative_quantities, has_reserved) in [(true, true), (false, true), (true, false)] {
        let org = org();
        org.configure(|settings| settings.negative_quantities = negative_quantities);
        if !has_reserved {
            org.update(
                "Product2",
                "reserved-cash-rounding",
                json!({"Name": "Other"}),
            )
            .unwrap();
        }
        let till = Till::synced(&org);
        let mut runner = TestRunner::new(Config {
            rng_seed: RngSeed::Fixed(3),
            ..Config::default()
        });
        for sale in 0..25 {
            let lines = lines
                .new_tree(&mut runner)
                .unwrap()
                .current()
                .into_iter()
                .map(|(quantity, cents, is_refund, name)| {
                    let sign = if is_refund { dec!(-1) } else { dec!(1) };
                    line(BEANS, quantity * sign, Decimal::new(cents, 2) * sign)
                        .with("description", name)
                });
            till.sell(&format!("s{sale}"), lines.collect());
        }
        till.drain();
        let other = Till::synced(&org);
        for order in till.all(object::ORDER) {
            assert_eq!(order_total(&org, &order.sc_id), order.amount("totalamount"));
        }
        assert_eq!(
            other.all(object::ORDER_ITEM).len(),
            till.all(object::ORDER_ITEM).len()
        );
        for sold in till.all(object::ORDER_ITEM) {
            let pulled = other.get(object::ORDER_ITEM, &sold.sc_id);
            let facts = |line: &Record| {
                let name: String = line
                    .text("description")
                    .unwrap()
                    .chars()
                    .take(200)
                    .collect();
                (line.amount("quantity"), line.amount("totalprice"), name)
            };
            assert_eq!(facts(&pulled), facts(&sold));
        }
    }
}

#[test]
fn three_for_ten_keeps_its_quantity_and_the_odd_cent_gets_a_line() {
    let org = org();
    let till = Till::synced(&org);
    till.sell(
        "s1",
        vec![line(BEANS, dec!(3), dec!(10.00)).with("description", "Beans")],
    );
    till.drain();
    let lines = org.records("OrderItem").unwrap();
    let read = |place: usize| {
        (
            number(&lines[place]["Quantity"]),
            number(&lines[place]["UnitPrice"]),
        )
    };
    assert_eq!(
        [read(0), read(1)],
        [(dec!(3), dec!(3.33)), (dec!(1), dec!(0.01))]
    );
    assert_eq!(lines[0]["Description"], "Beans [3 for 10.00]");

    // Once someone changes the line in the org, its note no longer counts.
    org.update("OrderItem", "s1-0", json!({"Quantity": 2}))
        .unwrap();
    assert_eq!(
        Till::synced(&org)
            .get(object::ORDER_ITEM, "s1-0")
            .amount("totalprice"),
        dec!(6.66)
    );
}

#[test]
fn rounding_and_shipping_go_on_reserved_products_that_are_not_for_sale() {
    let org = org();
    let till = Till::synced(&org);
    let adjustment = |kind, amount| line("", dec!(1), amount).with("tw_adjustment", kind);
    till.sell(
        "s1",
        vec![
            line(BEANS, dec!(1), dec!(10.02)),
            adjustment("shipping", dec!(5.00)),
            adjustment("cash_rounding", dec!(-0.02)),
        ],
    );
    till.drain();
    assert_eq!(order_total(&org, "s1"), dec!(15));
    assert_eq!(
        org.get("OrderItem", "s1-1").unwrap()["Product2Id"],
        org.get("Product2", "reserved-shipping").unwrap()["Id"]
    );

    let other = Till::synced(&org);
    let rounding = other.get(object::ORDER_ITEM, "s1-2");
    assert_eq!(
        (rounding.text("tw_adjustment"), rounding.text("product2id")),
        (Some("cash_rounding"), None)
    );
    assert_eq!(other.find(object::PRODUCT, "reserved-shipping"), None);
}

#[test]
fn a_line_priced_from_another_book_keeps_its_price() {
    let org = org();
    add_product(&org, "trade-only", "book-trade");
    let till = Till::synced(&org);
    till.sell(
        "s1",
        vec![line("product-cof101", dec!(1), dec!(2.00)).with("pricebookentryid", "trade-cof101")],
    );
    till.sell(
        "s2",
        vec![
            line("trade-only", dec!(1), dec!(4.00)),
            line(BEANS, dec!(1), dec!(9.00)),
        ],
    );
    // This entry is retired while the till is away.
    org.update(
        "PricebookEntry",
        "retail-cof111",
        json!({"IsActive": false}),
    )
    .unwrap();
    till.sell("s3", beans(dec!(12.00)));
    till.drain();
    assert_eq!(
        ["s1", "s2", "s3"].map(|id| order_total(&org, id)),
        [dec!(2), dec!(13), dec!(12)]
    );
}

#[test]
fn a_movement_on_its_own_counts_once_after_a_lost_reply() {
    let org = org();
    let till = Till::synced(&org);
    for (id, fault) in [("m1", Fault::LostReply), ("m2", Fault::Straggler)] {
        till.save(&[Record::new(object::STOCK_MOVEMENT, id)
            .with("stock_level_id", BEANS_LEVEL)
            .with("quantity", 5_i64)]);
        org.inject_and_hang_up(fault);
        till.salesforce.sync().unwrap_err();
        till.drain();
    }
    assert_eq!((beans_in(&org), till.beans()), (dec!(34), dec!(34)));
}

#[test]
fn a_shift_closes_with_a_tender_that_the_picklist_lacks() {
    let org = org();
    let till = Till::synced(&org);
    let shift = Record::new(object::SHIFT, "shift")
        .with("s_c__register_id__c", "register-1")
        .with("s_c__start_balance__c", dec!(100.00));
    till.save(std::slice::from_ref(&shift));
    let counted = |method: &str, amount: Decimal| {
        Record::new(object::SHIFT_TOTAL, method)
            .with("s_c__register_shift_id__c", "shift")
            .with("s_c__method__c", method)
            .with("s_c__amount__c", amount)
    };
    till.save(&[
        shift.with("s_c__ended_at__c", START),
        counted("cash", dec!(120.50)),
        counted("on_account", dec!(8.00)),
    ]);
    till.drain();
    assert_eq!(
        org.get("s_c__Register_Shift__c", "shift").unwrap()["s_c__Ended_At__c"],
        "2026-03-02T15:00:00.000+0000"
    );
    assert_eq!(
        org.get("s_c__Register_Shift_Total__c", "cash").unwrap()["s_c__Method__c"],
        "cash"
    );
    assert_eq!(
        org.get("s_c__Register_Shift_Total__c", "on_account")
            .unwrap()["Name"],
        "on_account"
    );
    assert_eq!(
        total(&org, "s_c__Register_Shift_Total__c", "s_c__Amount__c"),
        dec!(128.50)
    );
}

#[test]
fn a_backlog_shares_calls_whatever_order_the_org_runs_a_graph_in() {
    let org = org();
    org.configure(|settings| settings.reorder_graph_nodes = true);
    let till = Till::synced(&org);
    (0..150).for_each(|number| till.sell(&format!("s{number}"), beans(dec!(1.10))));
    till.drain();
    let pushes = org
        .call_log()
        .iter()
        .filter(|call| call.ends_with("/graph"))
        .count();
    assert_eq!(
        (pushes, total(&org, "Order", "TotalAmount")),
        (2, dec!(165))
    );
}
