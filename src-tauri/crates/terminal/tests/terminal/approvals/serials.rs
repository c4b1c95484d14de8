use serde_json::json;

use super::{APPROVED, ORDER, plain_shop};
use crate::till::Till;

/// Two phones are out, and `<order_sc_id>` is their sale.
fn phones() -> Till {
    let mut till = plain_shop();
    till.list("PHONE", 300, json!({"s_c__Has_Serial_Number__c": true}));
    till.run("cart:add_contact", "contact_sc_id=builder");
    till.add("LAMP");
    till.add("PHONE;serial_numbers=SN1,SN2");
    till.pay("card");
    till
}

fn can_sell(till: &mut Till, serial: &str) -> bool {
    till.run("cart:add_contact", "contact_sc_id=plumber");
    till.add(&format!("PHONE;serial_numbers={serial}"));
    let reply = till.send(json!({"action": "checkout:start"}));
    till.run("cart:void", APPROVED);
    assert!(
        reply["ok"] == true || reply["error"]["code"] == "not_available",
        "{reply}"
    );
    reply["ok"] == true
}

#[test]
fn a_unit_is_sold_again_only_once_a_return_has_named_it() {
    let mut till = phones();
    assert_eq!(
        ["SN1", "sn2", "SN", "SN12"].map(|serial| can_sell(&mut till, serial)),
        [false, false, true, true]
    );
    let one = format!("{ORDER};quantities=0,1;{APPROVED}");
    assert_eq!(till.refusal("order:return", &one), "serial_numbers_needed");
    assert_eq!(
        till.refusal("order:return", &format!("{one};serial_numbers=SN9")),
        "not_returnable"
    );
    assert_eq!(
        till.refusal("order:return", &format!("{one};serial_numbers=SN1,SN2")),
        "invalid_param"
    );
    let reply = till.approve("order:return", &format!("{ORDER};serial_numbers=sn2"));
    assert_eq!(reply["cart"]["total"], "-300.00");
    till.pay("card");
    assert_eq!(
        ["SN1", "SN2"].map(|serial| can_sell(&mut till, serial)),
        [false, true]
    );
}

#[test]
fn the_last_units_need_no_naming_and_can_go_out_in_the_same_cart() {
    let mut till = phones();
    till.approve("order:return", &format!("{ORDER};quantities=0,2"));
    till.add("PHONE;serial_numbers=SN1");
    till.pay("card");
    assert_eq!(
        ["SN1", "SN2"].map(|serial| can_sell(&mut till, serial)),
        [false, true]
    );
}

#[test]
fn two_parked_returns_cannot_name_the_same_unit() {
    let mut till = phones();
    let same = format!(
        "order_sc_id={};serial_numbers=SN1",
        till.context["order_sc_id"].as_str().unwrap()
    );
    till.approve("order:return", &same);
    till.run("cart:park", "");
    till.approve("order:return", &same);
    till.pay("card");
    assert_eq!(
        till.refusal("checkout:start", "cart_sc_id=<cart_sc_id>"),
        "not_returnable"
    );
}

#[test]
fn a_person_is_told_as_they_enter_the_number() {
    let reply = phones().tap("cart:add_product", "product_code=PHONE;serial_numbers=SN1");
    let message = reply["error"]["message"].as_str().unwrap();
    assert!(
        message.starts_with("Serial number SN1 was sold on "),
        "{message}"
    );
}

#[test]
fn a_number_that_is_given_at_hand_over_counts_too() {
    let mut till = phones();
    till.run("cart:add_contact", "contact_sc_id=builder");
    till.add("PHONE");
    till.run("cart:fulfillment:set", "type=pickup");
    let line = till.pay("card")["order_item_sc_ids"][0].take();
    let numbered = |serial| {
        format!(
            "fulfillment_sc_id=<fulfillment_sc_id>;serial_numbers_{}={serial}",
            line.as_str().unwrap()
        )
    };
    assert_eq!(
        till.refusal("fulfillment:hand_over", &numbered("SN1")),
        "not_available"
    );
    till.run("fulfillment:hand_over", &numbered("SN3"));
    assert!(!can_sell(&mut till, "SN3"));
}

#[test]
fn the_voucher_card_that_is_named_is_the_one_that_ends() {
    let mut till = plain_shop();
    till.list(
        "CARD",
        25,
        json!({"s_c__Is_Voucher__c": true, "s_c__Voucher_Uses_Assets__c": true}),
    );
    till.add("CARD;serial_numbers=C1,C2");
    till.pay("cash");
    till.approve("order:return", &format!("{ORDER};serial_numbers=C2"));
    till.pay("cash");
    let status = |code| till.run("voucher:check", code)["context"]["status"].take();
    assert_eq!(["code=C1", "code=C2"].map(status), ["active", "cancelled"]);
}
