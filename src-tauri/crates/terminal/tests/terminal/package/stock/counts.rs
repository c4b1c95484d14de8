//! Counting and adjusting while orders have claimed stock.

use proptest::prelude::*;
use tillwright_standin::org::{Breakage, Fault, Permission};

use super::*;
use crate::till::seeded;

fn count_mugs(till: &mut Till, found: u32) {
    till.run(
        "stock:enter",
        &format!("sheet=stocktake;code=SKU123;quantity={found}"),
    );
    till.run("stock:finish_count", "");
    drain(till);
}

#[track_caller]
fn expect_no_count(till: &mut Till, cause: &str) {
    let reply =
        till.send(json!({"action": "stock:enter", "params": "sheet=stocktake;code=SKU123"}));
    let message = reply["error"]["message"].to_string().to_lowercase();
    assert!(message.contains(cause), "{cause}: {}", reply["error"]);
}

#[test]
fn a_stocktake_misses_neither_what_was_sold_nor_what_waits_for_a_web_order() {
    for package_adjusts in [false, true] {
        let org = org();
        org.configure(|settings| settings.stock.adjustments_move_stock = package_adjusts);
        let [mut seller, mut counter] = [1, 2].map(|number| Till::joined(&org, number));
        map(
            &counter,
            &format!("[settings]\nsend_adjustment_stock = {}", !package_adjusts),
        );
        order_mugs(&org, "web", "complete", 5, Some(MUGS));
        sell(&mut seller, "SKU123;quantity=3");
        drain(&mut seller);
        drain(&mut counter);
        assert_eq!(
            (counts(&org, MUGS), shown(&mut counter, MUGS)),
            ([40., 32.], "37".into())
        );
        count_mugs(&mut counter, 36);
        assert_eq!(
            (counts(&org, MUGS), shown(&mut counter, MUGS)),
            ([39., 31.], "36".into())
        );
        set_status(&org, "web", "Shipped");
        drain(&mut counter);
        assert_eq!(shown(&mut counter, MUGS), "31");
        ship_all(&org);
        drain(&mut counter);
        assert_eq!(
            (counts(&org, MUGS), shown(&mut counter, MUGS)),
            ([31., 31.], "31".into())
        );
    }
}

#[test]
fn a_return_that_has_not_shipped_hides_no_web_order() {
    for (returned, ordered) in [(1, 2), (2, 2), (3, 2)] {
        let org = org();
        let [mut seller, mut counter] = [1, 2].map(|number| Till::joined(&org, number));
        sell(&mut seller, &format!("SKU123;quantity={returned}"));
        drain(&mut seller);
        ship_all(&org);
        drain(&mut counter);
        seller.run("order:return", "order_sc_id=<order_sc_id>;restock=true");
        seller.pay("card");
        order_mugs(&org, "web", "complete", ordered, Some(MUGS));
        for till in [&mut seller, &mut counter] {
            drain(till);
            assert_eq!(
                shown(till, MUGS),
                "40",
                "{returned} back, {ordered} ordered"
            );
        }
        count_mugs(&mut counter, 40);
        ship_all(&org);
        drain(&mut counter);
        assert_eq!(
            (counts(&org, MUGS), shown(&mut counter, MUGS)),
            ([38., 38.], "38".into())
        );
    }
}

#[test]
fn a_sale_in_place_of_a_cancelled_web_order_leaves_the_shelf() {
    let org = org();
    let [mut seller, mut counter] = [1, 2].map(|number| Till::joined(&org, number));
    order_mugs(&org, "web", "complete", 2, Some(MUGS));
    drain(&mut counter);
    set_status(&org, "web", "Cancelled");
    sell(&mut seller, "SKU123;quantity=2");
    drain(&mut seller);
    drain(&mut counter);
    assert_eq!(
        (counts(&org, MUGS), shown(&mut counter, MUGS)),
        ([40., 38.], "38".into())
    );
}

#[test]
fn web_orders_that_are_wrongly_taken_for_open_add_nothing() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    map(&till, "[settings]\nclosed_order_statuses = ['Cancelled']");
    order_mugs(&org, "web", "complete", 5, Some(MUGS));
    drain(&mut till);
    ship_all(&org);
    drain(&mut till);
    assert_eq!(shown(&mut till, MUGS), "35");
}

#[test]
fn nothing_is_counted_against_a_figure_that_the_till_cannot_tell() {
    for hidden in [
        "s_c__Stock_Level__c.s_c__Count_On_Hand__c",
        "s_c__Stock_Level__c.s_c__Available_To_Sell__c",
        "OrderItem.s_c__Stock_Level_Id__c",
    ] {
        let org = org();
        org.permit(hidden, Permission::Hidden).unwrap();
        let mut till = Till::joined(&org, 1);
        expect_no_count(&mut till, &hidden.split_once('.').unwrap().1.to_lowercase());
        till.run("stock:enter", "sheet=adjustment;code=SKU123");
    }
}

#[test]
fn nothing_is_counted_until_the_org_has_told_what_the_web_claims() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    order_mugs(&org, "web", "complete", 5, Some(MUGS));
    org.configure(|settings| settings.slow_object = Some("Quantity < 0".into()));
    till.sync();
    expect_no_count(&mut till, "query_timeout");
    org.configure(|settings| settings.slow_object = None);
    till.sync();
    count_mugs(&mut till, 40);
    assert_eq!(counts(&org, MUGS), [40., 35.]);
}

#[test]
fn a_sale_that_lands_after_it_was_parked_counts_once() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    sell(&mut till, "SKU123;quantity=3");
    (org.break_on("Order", Breakage::NoAnswer, |_| true)).unwrap();
    (0..2).for_each(|_| till.sync());
    org.clear_rules();
    org.inject_at("/graph", Fault::Straggler);
    till.sync();
    assert_eq!(
        (counts(&org, MUGS), shown(&mut till, MUGS)),
        ([40., 37.], "37".into())
    );
    assert_eq!(till.sync_status()["unsent"], 0);
}

#[test]
fn a_parked_sale_stays_off_the_count_through_a_pull() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.add_rule("Order", "Not now", |_| true).unwrap();
    sell(&mut till, "SKU123;quantity=3");
    (org.update(LEVEL, MUGS, json!({"s_c__Change_Quantity__c": 10}))).unwrap();
    till.sync();
    assert_eq!(shown(&mut till, MUGS), "47");
    org.clear_rules();
    drain(&mut till);
    assert_eq!(
        (counts(&org, MUGS), shown(&mut till, MUGS)),
        ([50., 47.], "47".into())
    );
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn any_weights_leave_the_till_exact_and_the_org_within_a_unit(
        moves in prop::collection::vec((0..3_u8, 1..3000_i32, any::<bool>()), 4..12),
        package_adjusts: bool,
    ) {
        let org = org();
        org.configure(|settings| settings.stock.adjustments_move_stock = package_adjusts);
        let mut till = Till::joined(&org, 1);
        map(&till, &format!("[settings]\nsend_adjustment_stock = {}", !package_adjusts));
        let mut thousandths = 42_000;
        for (kind, weight, syncs) in moves {
            let goods = format!("FRM400;quantity={}", f64::from(weight.max(10)) / 1000.);
            if kind == 0 {
                sell(&mut till, &goods);
            } else {
                till.run("stock:enter", &format!("sheet=adjustment;code={goods}"));
                till.run("stock:adjust", if kind == 1 { "reason=damaged" } else { "reason=received" });
            }
            thousandths += weight.max(10) * if kind == 2 { 1 } else { -1 };
            if syncs {
                drain(&mut till);
            }
        }
        drain(&mut till);
        ship_all(&org);
        drain(&mut till);
        let (left, [on_hand, available]) = (f64::from(thousandths) / 1000., counts(&org, PEACHES));
        prop_assert_eq!(shown(&mut till, PEACHES), left.to_string());
        prop_assert!((on_hand - left).abs() < 1. && on_hand == available, "{on_hand} for {left}");
    }
}
