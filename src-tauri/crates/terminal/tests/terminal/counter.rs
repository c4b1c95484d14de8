//! What the cashier's dialogs ask of the core, and what they show.

use jiff::SignedDuration;
use serde_json::json;
use tillwright_store::object;

use crate::till::Till;

#[test]
fn a_store_with_no_voucher_product_can_still_sell_one() {
    let tax = json!({"tax": {"name": "Tax", "rate": "10"}});
    let mut till = Till::of(tax, &["A,Gift wrap,2.00"]);
    assert_eq!(
        till.tap("voucher:sell", "")["modals"],
        json!(["product_options"])
    );
    till.run("close", "");
    assert_eq!(
        till.run("voucher:sell", "amount=40")["cart"]["total"],
        "40.00"
    );
    let code = till.pay("cash")["voucher_codes"][0].take();
    let check = till.run("voucher:check", &format!("code={}", code.as_str().unwrap()));
    assert_eq!(check["context"]["balance"], "40.00");
    assert_eq!(till.records(object::PRODUCT).len(), 2);
}

#[test]
fn a_lay_by_holds_its_goods_but_a_voucher_is_paid_for_and_leaves() {
    let mut till = Till::with(&["A,Bike,300.00"]);
    till.add("A");
    till.run("voucher:sell", "amount=20");
    assert_eq!(
        till.refusal("cart:deposit:set", "pay_now=50;hold=true"),
        "customer_required"
    );
    let reply = till.run("cart:deposit:set", "pay_now=50;hold=true;recipient=Sam");
    assert_eq!(reply["cart"]["due"], "50.00");
    assert_eq!(till.pay("cash")["balance"], "270.00");

    assert_eq!(till.run("nav:fulfillments", "")["screen"], "fulfillments");
    let list = till.html();
    assert!(
        list.contains("Sam") && list.contains("Bike") && list.contains("Owes $270.00"),
        "{list}"
    );
    assert!(!list.contains("Gift voucher"), "{list}");
}

#[test]
fn a_form_returns_line_by_line_with_decimal_commas() {
    let german = json!({"currency": "EUR", "locale": "de-DE"});
    let mut till = Till::of(german, &["A,Nuts,8.00,,kg", "B,Mug,5.00"]);
    till.add("A;quantity=2");
    till.add("B");
    let sold = till.pay("card")["order_item_sc_ids"].take();
    let [nuts, mug] = [0, 1].map(|place| sold[place].as_str().unwrap());
    let form = |fields: String| format!("order_sc_id=<order_sc_id>;{fields}");

    let nothing = form(format!("quantity_{nuts}=0;quantity_{mug}="));
    assert_eq!(till.refusal("order:return", &nothing), "invalid_param");
    assert_eq!(
        till.refusal("order:return", &form("quantity_stray=1".into())),
        "not_found"
    );
    // Half a kilo is 4.00, and 1.50 of the mug.
    let both = form(format!(
        "quantity_{nuts}=0,5;quantity_{mug}=1;amount_{mug}=1,50"
    ));
    assert_eq!(till.run("order:return", &both)["cart"]["total"], "-5.50");

    till.run("checkout:start", "");
    assert!(till.html().contains(r#"id="tender-card""#));
}

#[test]
fn a_fulfillment_needs_an_item_a_current_rate_and_a_type_that_is_on() {
    let mut till = Till::with(&["A,Rug,80.00"]);
    let van = json!({"Name": "Van", "s_c__Amount__c": 12, "s_c__Active__c": false});
    till.put("s_c__Shipping_Rate__c", "van", van);
    till.add("A");
    for (params, code) in [
        ("type=pickup;cart_item_sc_ids=", "invalid_param"),
        (
            "type=delivery;street=1 Quay;city=Harbour;shipping_rate_id=van",
            "not_available",
        ),
        ("type=special_order", "invalid_param"),
    ] {
        assert_eq!(
            till.refusal("cart:fulfillment:set", &format!("recipient=Sam;{params}")),
            code
        );
    }
    till.set_variable("pos.fulfillment_types.special_order.enabled", "true");
    till.set_variable(
        "pos.fulfillment_types.special_order.pluralized_label",
        "Made to order",
    );
    till.run("cart:fulfillment:set", "type=special_order;recipient=Sam");
    till.pay("card");
    till.run("nav:fulfillments", "");
    let list = till.html();
    assert!(
        list.contains("Made to order") && list.contains("Special order ·"),
        "{list}"
    );
}

#[test]
fn a_rental_keeps_to_its_products_terms_and_is_listed_once_late() {
    let mut till = Till::demo();
    let terms = json!({"s_c__Subscription_Min_Terms__c": 2, "s_c__Subscription_Max_Terms__c": 7});
    till.put("Product2", "product-gar705", terms);
    for days in [1, 8] {
        let params = format!("product_code=GAR705;days={days}");
        assert_eq!(till.refusal("cart:add_product", &params), "invalid_param");
    }
    till.add("GAR705;days=2");
    till.run("cart:add_contact", "contact_sc_id=contact-ada");
    till.pay("card");

    for (days, sign) in [(2, ">Due Thu, Mar 12"), (1, "Was due Thu, Mar 12")] {
        till.wait(SignedDuration::from_hours(24 * days));
        till.sign_in_manager();
        till.run("nav:fulfillments", "");
        let answer = json!(till.terminal().paint(true).unwrap());
        let key = answer["paint"]["layers"][1]["key"].as_str().unwrap();
        let view = json!({"show": "rentals"}).as_object().unwrap().clone();
        till.terminal().set_view(key, view).unwrap();
        let list = till.html();
        assert!(list.contains(sign), "{list}");
    }
}

#[test]
fn a_store_can_turn_off_paying_on_account() {
    let mut till = Till::demo();
    till.put(
        "s_c__Store__c",
        "store",
        json!({"s_c__Pay_By_Account_Enabled__c": false}),
    );
    till.add("SKU123");
    till.run("cart:add_contact", "contact_sc_id=contact-gus");
    assert_eq!(
        till.refusal("payment:add", "method=on_account"),
        "tender_refused"
    );
}

#[test]
fn paying_by_link_in_the_window_shows_its_code() {
    let mut till = Till::with(&["A,Mug,5.00"]);
    till.set_variable(
        "pos.payment_options.pay_by_link.url",
        "https://pay.example.com/{{ reference }}",
    );
    till.add("A");
    assert_eq!(
        till.tap("payment:add", "method=pay_by_link")["modals"],
        json!(["pay_by_link"])
    );
    let dialog = till.html();
    assert!(
        dialog.contains("<svg") && dialog.contains("Scan to pay $5.00"),
        "{dialog}"
    );
}

#[test]
fn a_note_goes_on_the_order() {
    let mut till = Till::with(&["A,Mug,5.00"]);
    till.add("A");
    till.run("cart:note", "note=Gift, no price tag");
    till.pay("cash");
    let order = till.records(object::ORDER).remove(0);
    assert_eq!(
        order.text("s_c__customer_notes__c"),
        Some("Gift, no price tag")
    );
}
