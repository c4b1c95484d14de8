//! Web orders that a till hands over or refunds.

use super::*;

/// Two mugs, paid for and waiting at the shop.
fn till_with_pickup() -> (Org, Till) {
    let org = org();
    order_mugs(&org, "web", "complete", 2, Some(MUGS));
    let payment =
        json!({"s_c__Order_Id__c": "web", "s_c__Amount__c": 24, "s_c__Status__c": "success"});
    org.insert("s_c__Payment__c", payment).unwrap();
    let pickup = json!({
        KEY: "pickup", "s_c__Order_Id__c": "web", "s_c__Stock_Location_Id__c": "location-shop",
        "s_c__Fulfillment_Type__c": "pickup", "s_c__State__c": "waiting_for_pick_up",
    });
    org.insert("s_c__Shipment__c", pickup).unwrap();
    let line = org.records("OrderItem").unwrap()[0]["Id"].take();
    let link = json!({"s_c__Shipment_Id__c": "pickup"});
    (org.update("OrderItem", line.as_str().unwrap(), link)).unwrap();
    let till = Till::joined(&org, 1);
    // So that no poll reads the level again.
    org.advance_clock(std::time::Duration::from_secs(3600));
    (org, till)
}

fn refund(till: &mut Till) {
    till.run("fulfillment:cancel", "fulfillment_sc_id=pickup");
    till.run("order:return", "order_sc_id=web");
    till.pay("card");
    drain(till);
}

#[test]
fn a_pickup_leaves_the_shelf_when_it_is_handed_over() {
    let (org, mut till) = till_with_pickup();
    (0..2).for_each(|_| drain(&mut till));
    assert_eq!(shown(&mut till, MUGS), "40");
    till.run("fulfillment:hand_over", "fulfillment_sc_id=pickup");
    drain(&mut till);
    assert_eq!(shown(&mut till, MUGS), "38");
    ship_all(&org);
    drain(&mut till);
    assert_eq!(
        (counts(&org, MUGS), shown(&mut till, MUGS)),
        ([38., 38.], "38".into())
    );
}

#[test]
fn goods_that_never_left_do_not_come_back() {
    let (org, mut till) = till_with_pickup();
    refund(&mut till);
    assert_eq!(shown(&mut till, MUGS), "40");
    ship_all(&org);
    drain(&mut till);
    assert_eq!(
        (counts(&org, MUGS), shown(&mut till, MUGS)),
        ([40., 40.], "40".into())
    );
}

#[test]
fn a_cancelled_order_is_not_handed_over_nor_its_stock_given_back_twice() {
    let (org, mut till) = till_with_pickup();
    set_status(&org, "web", "Cancelled");
    drain(&mut till);
    let refusal = till.refusal("fulfillment:hand_over", "fulfillment_sc_id=pickup");
    assert_eq!(refusal, "not_available");
    refund(&mut till);
    assert_eq!(
        (counts(&org, MUGS)[1], shown(&mut till, MUGS)),
        (40., "40".into())
    );
}

#[test]
fn only_the_status_cancelled_or_the_orgs_mapped_word_for_it_stops_a_hand_over() {
    for (status, is_cancelled) in [("Cancel Declined", false), ("Void", true)] {
        let (org, mut till) = till_with_pickup();
        let statuses = format!("Status: picklist(Draft,{status})");
        org.replace_field("Order", "Status", &statuses).unwrap();
        map(&till, "[objects.order.values.status]\nCancelled = 'Void'");
        set_status(&org, "web", status);
        till.finish("sync:full", "");
        let params = "fulfillment_sc_id=pickup";
        let reply = till.send(json!({"action": "fulfillment:hand_over", "params": params}));
        assert_eq!(reply["ok"], !is_cancelled, "{status}: {}", reply["error"]);
    }
}
