//! The sync actions, and parked changes.

use std::collections::BTreeSet;
use std::time::Duration;

use serde_json::{Value, json};
use tillwright_standin::org::Org;
use tillwright_store::object;

use crate::org::{orders, org, set_variable};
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
fn a_refund_is_sent_without_the_sale_and_shift_that_the_org_deleted() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    till.sync();
    let (order, line) = (
        till.records(object::ORDER),
        till.records(object::ORDER_ITEM),
    );
    let (order, line) = (&order[0].sc_id, &line[0].sc_id);
    org.delete("Order", order).unwrap();
    let shift = &till.records(object::SHIFT)[0].sc_id;
    org.delete("s_c__Register_Shift__c", shift).unwrap();
    till.run(
        "order:update",
        &format!("order_sc_id={order};checkout_email=a@example.com"),
    );
    till.run(
        "order:return",
        &format!("order_sc_id={order};order_item_sc_ids={line}"),
    );
    till.pay("cash");
    till.sync();

    let parked = till.sync_status()["parked_changes"].take();
    till.finish("sync:discard", &format!("row={}", parked[0]["row"]));
    let mut params = format!("row={}", parked[1]["row"]);
    let fields = till.run("sync:inspect", &params)["context"]["fields"].take();
    for (number, field) in fields.as_array().unwrap().iter().enumerate() {
        if field["is_link"] == true {
            params += &format!(";field_{number}=");
        }
    }
    till.finish("sync:mend", &params);
    assert_eq!(till.sync_status()["unsent"], 0);
    assert_eq!(
        org.records("Order").unwrap()[0]["TotalAmount"].as_f64(),
        Some(-12.99)
    );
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
fn every_kind_of_sale_reaches_the_org_and_totals_the_same_on_another_till() {
    let org = org();
    set_variable(
        &org,
        "pos.payment_options.pay_by_link.url",
        "https://pay.example.com/{{ reference }}",
    );
    let mut till = Till::joined(&org, 1);
    let note = "Wrap it twice. ".repeat(30);
    let sales = [
        ("SKU123", "cart:note", format!("note={note}"), "on_account"),
        (
            "SKU123",
            "cart:fulfillment:set",
            "type=delivery;street=1 Quay Road;city=Harbour;shipping_price=5".into(),
            "cheque",
        ),
        ("GAR705;days=2", "cart:note", "note=Rental".into(), "bank"),
        (
            "GAR704;serial_numbers=A-1",
            "cart:note",
            "note=Serial".into(),
            "pay_by_link",
        ),
        (
            "COF111;quantity=7",
            "cart:discount",
            "discount_type=amount;discount_amount=1".into(),
            "card",
        ),
    ];
    for (product, action, params, method) in sales {
        till.run("cart:add_contact", "contact_sc_id=contact-gus");
        till.add(product);
        till.run(action, &params);
        till.pay(method);
    }
    let coffee = till.records(object::ORDER).remove(4).sc_id;
    for method in ["account_credit", "voucher"] {
        till.run(
            "order:return",
            &format!("order_sc_id={coffee};quantities=1"),
        );
        till.pay(method);
    }
    till.run(
        "fulfillment:hand_over",
        "fulfillment_sc_id=<fulfillment_sc_id>",
    );
    till.run("rental:return", "asset_sc_id=asset-press-1");
    till.run("voucher:expire", "code=WELCOME25");
    till.run("shift:close", "counted_cash=100");
    till.sync();
    let status = till.sync_status();
    assert_eq!(status["unsent"], 0, "{}", status["parked_changes"]);
    assert_eq!(
        org.records("Order").unwrap()[0]["s_c__Customer_Notes_Long__c"],
        note.trim()
    );

    let totals = |till: &mut Till| {
        let lines = till.records(object::ORDER_ITEM).into_iter();
        lines
            .map(|line| (line.amount("totalprice"), line.sc_id))
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(totals(&mut Till::joined(&org, 2)), totals(&mut till));
}
