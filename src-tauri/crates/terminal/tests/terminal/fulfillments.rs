//! Deposits, lay-by, deliveries and rentals, through to hand-over.

use jiff::SignedDuration;
use serde_json::json;
use tillwright_store::object;

use crate::till::Till;

const SHIPMENT: &str = "fulfillment_sc_id=<fulfillment_sc_id>";

#[test]
fn a_deposit_is_a_share_or_an_amount_and_keeps_each_minimum() {
    let mut till = Till::with(&["A,Bike,300.00", "B,Helmet,100.00"]);
    let (helmet, entry) = (
        till.product("B").sc_id,
        till.records(object::PRICE_ENTRY).remove(1).sc_id,
    );
    till.put(
        "Product2",
        &helmet,
        json!({"s_c__Require_Deposit__c": true}),
    );
    till.put(
        "PricebookEntry",
        &entry,
        json!({"s_c__Deposit_Amount__c": 30}),
    );
    till.add("A");
    till.add("B");
    // A quarter of the bike is 75, and the helmet's 25 is lifted to its minimum of 30.
    for (pay_now, due) in [
        ("25%", "105.00"),
        ("50", "50.00"),
        ("none", "30.00"),
        ("all", "400.00"),
    ] {
        let cart = &till.run("cart:deposit:set", &format!("pay_now={pay_now}"))["cart"];
        assert_eq!([&cart["due"], &cart["total"]], [due, "400.00"], "{pay_now}");
    }
    for pay_now in ["120%", "-5", "some"] {
        assert_eq!(
            till.refusal("cart:deposit:set", &format!("pay_now={pay_now}")),
            "invalid_param"
        );
    }
}

#[test]
fn a_lay_by_is_paid_off_across_shifts_before_it_is_handed_over() {
    let mut till = Till::with(&["A,Bike,300.00"]);
    till.add("A;pay_now=100");
    till.run("cart:fulfillment:set", "type=hold;recipient=Sam");
    assert_eq!(till.pay("cash")["balance"], "200.00");
    assert_eq!(
        till.records(object::ORDER)[0].text("s_c__pos_order_type__c"),
        Some("Layby")
    );
    assert_eq!(
        till.run("shift:close", "counted_cash=200")["context"]["variance"]["cash"],
        "0.00"
    );

    till.run("shift:open", "amount=0");
    assert_eq!(
        till.refusal(
            "order:pay_balance",
            "order_sc_id=<order_sc_id>;amount=200.01"
        ),
        "invalid_param"
    );
    till.run("order:pay_balance", "order_sc_id=<order_sc_id>;amount=50");
    assert_eq!(
        till.refusal("cart:add_product", "product_code=A"),
        "invalid_param"
    );
    assert_eq!(till.pay("cash")["balance"], "150.00");
    assert_eq!(
        till.refusal("fulfillment:hand_over", SHIPMENT),
        "balance_owing"
    );
    assert_eq!(
        till.run("order:pay_balance", "order_sc_id=<order_sc_id>")["cart"]["due"],
        "150.00"
    );
    till.pay("card");
    till.run("fulfillment:hand_over", SHIPMENT);

    let report = &till.run("shift:report", "")["context"];
    assert_eq!(
        (&report["sales_count"], &report["expected"]),
        (&json!(0), &json!({"cash": "50.00", "card": "150.00"}))
    );
    assert_eq!(till.records(object::ORDER).len(), 1);
}

#[test]
fn a_delivery_has_an_address_and_a_charge_that_leaves_with_its_goods() {
    let mut till = Till::with(&["A,Rug,80.00", "B,Mug,5.00"]);
    till.put(
        "s_c__Shipping_Rate__c",
        "van",
        json!({"Name": "Van", "s_c__Amount__c": 12}),
    );
    till.add("B");
    till.add("A");
    let delivery = "type=delivery;cart_item_sc_ids=<cart_item_sc_id>;shipping_rate_id=van";
    assert_eq!(
        till.refusal("cart:fulfillment:set", delivery),
        "customer_required"
    );
    till.run("customer:save", "lastname=Ng;add_to_cart=true");
    assert_eq!(
        till.refusal("cart:fulfillment:set", delivery),
        "invalid_param"
    );
    let delivery = format!("{delivery};street=1 Quay Road;city=Harbour");
    assert_eq!(
        till.run("cart:fulfillment:set", &delivery)["cart"]["total"],
        "97.00"
    );
    assert_eq!(
        till.run(
            "cart:fulfillment:set",
            &format!("{delivery};shipping_price=4")
        )["cart"]["total"],
        "89.00"
    );
    assert_eq!(
        till.run("cart:item:remove", "cart_item_sc_id=<cart_item_sc_id>")["cart"]["total"],
        "5.00"
    );

    till.set_variable("pos.fulfillment_types.pickup.enabled", "false");
    assert_eq!(
        till.refusal("cart:fulfillment:set", "type=pickup"),
        "invalid_param"
    );
}

#[test]
fn goods_on_their_way_are_refunded_only_once_that_is_cancelled_or_done() {
    let mut till = Till::with(&["A,Rug,80.00"]);
    till.add("A");
    till.run(
        "cart:fulfillment:set",
        "type=delivery;recipient=Sam;street=1 Quay Road;city=Harbour;shipping_price=12",
    );
    assert_eq!(
        till.pay("card")["order_item_sc_ids"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
    till.run("fulfillment:ready", SHIPMENT);
    assert_eq!(
        till.records(object::SHIPMENT)[0].text("s_c__state__c"),
        Some("ready_to_ship")
    );
    assert_eq!(
        till.refusal("order:return", "order_sc_id=<order_sc_id>"),
        "not_returnable"
    );

    till.run("fulfillment:cancel", SHIPMENT);
    assert_eq!(
        till.refusal("fulfillment:hand_over", SHIPMENT),
        "not_available"
    );
    // What was never delivered is not charged for either.
    assert_eq!(
        till.run("order:return", "order_sc_id=<order_sc_id>")["cart"]["total"],
        "-92.00"
    );
}

#[test]
fn a_rental_holds_its_unit_for_ten_minutes_and_goes_out_and_comes_back() {
    let mut till = Till::with(&["R,Trailer,30.00"]);
    let product = till.product("R").sc_id;
    till.put(
        "Product2",
        &product,
        json!({"s_c__Purchase_Type__c": "rent"}),
    );
    till.put(
        "Asset",
        "t1",
        json!({"Name": "Trailer 1", "SerialNumber": "T1", "Product2Id": product}),
    );
    assert_eq!(till.add("R")["items"], json!([]));
    assert_eq!(till.add("R;days=3")["total"], "90.00");
    assert_eq!(
        till.refusal("cart:add_product", "product_code=R;days=1"),
        "not_available"
    );
    assert_eq!(
        till.refusal("checkout:start", ""),
        "customer_required_subscription"
    );

    till.run("customer:save", "lastname=Ng;add_to_cart=true");
    till.wait(SignedDuration::from_mins(10));
    assert_eq!(till.refusal("checkout:start", ""), "expired_items");
    till.run(
        "cart:item:update",
        "cart_item_sc_id=<cart_item_sc_id>;days=2",
    );
    assert_eq!(till.pay("card")["total"], "60.00");
    let asset = till.records(object::ASSET).remove(0);
    assert_eq!(
        [asset.text("status"), asset.text("tw_due_back")],
        [Some("On Loan"), Some("2026-03-12")]
    );
    assert_eq!(
        till.refusal("cart:add_product", "product_code=R;days=1"),
        "not_available"
    );

    till.run("rental:return", "asset_sc_id=t1");
    till.add("R;days=1");
    till.run("cart:item:remove", "cart_item_sc_id=<cart_item_sc_id>");
    assert_eq!(till.add("R;days=1;serial_numbers=t1")["total"], "30.00");
}

#[test]
fn hand_over_asks_for_the_serial_numbers_that_the_sale_left_out() {
    let mut till = Till::demo();
    till.run("cart:add_contact", "contact_sc_id=contact-ada");
    till.add("GAR704;quantity=3;serial_numbers=A1");
    till.add("GAR705;days=1");
    till.add("SKU123");
    till.run("cart:fulfillment:set", "type=pickup");
    let line = till.pay("card")["order_item_sc_ids"][0].clone();
    let field = format!("serial_numbers_{}", line.as_str().unwrap());
    till.run(
        "screen:open",
        "name=fulfillment;record_id=<fulfillment_sc_id>",
    );
    assert_eq!(till.html().matches("name=\"serial_numbers_").count(), 2);
    assert!(till.html().contains(&field));

    for (serials, code) in [
        ("", "serial_numbers_needed"),
        ("B2,", "serial_numbers_needed"),
        ("B2,a1", "invalid_param"),
        ("B2,b2", "invalid_param"),
        ("B2,C3,D4", "invalid_param"),
    ] {
        let params = format!("{SHIPMENT};{field}={serials}");
        assert_eq!(till.refusal("fulfillment:hand_over", &params), code);
    }
    till.run(
        "fulfillment:hand_over",
        &format!("{SHIPMENT};{field}=B2,C3"),
    );
    till.run(
        "screen:open",
        "name=fulfillment;record_id=<fulfillment_sc_id>",
    );
    till.expect_shown("A1, B2, C3");
    let checked = till.terminal().store().read(|db| db.verify()).unwrap();
    assert_eq!(checked.problems, [""; 0]);
}
