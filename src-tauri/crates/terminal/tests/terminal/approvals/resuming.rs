use jiff::SignedDuration;
use serde_json::json;

use super::{LINE, plain_shop};
use crate::till::Till;

const PARKED: &str = "cart_sc_id=<cart_sc_id>";

/// 5% until the end of today, and 8% from tomorrow.
fn tax_rises_tonight() -> Till {
    let mut till = plain_shop();
    till.put(
        "s_c__Tax__c",
        "old",
        json!({"s_c__Rate_Percentage__c": 5, "s_c__Effective_To__c": "2026-03-10"}),
    );
    till.put(
        "s_c__Tax__c",
        "new",
        json!({"s_c__Rate_Percentage__c": 8, "s_c__Effective_From__c": "2026-03-11"}),
    );
    assert_eq!(till.add("LAMP")["total"], "42.00");
    till
}

#[test]
fn a_resumed_cart_takes_todays_tax_at_its_old_price_and_says_so() {
    let mut till = tax_rises_tonight();
    till.run("cart:park", "");
    till.approve("product:save", "product_id=<product_id>;price=55");
    till.wait(SignedDuration::from_hours(24));
    let reply = till.tap("cart:resume", PARKED);
    assert_eq!(
        [&reply["cart"]["total"], &reply["context"]["previous_total"]],
        ["43.20", "42.00"]
    );
    assert_eq!(reply["modals"], json!(["alert"]));
    let page = json!(till.terminal().paint(true).unwrap()).to_string();
    assert!(
        page.contains("the total is $43.20 and no longer $42.00"),
        "{page}"
    );
}

#[test]
fn a_cart_left_on_the_counter_overnight_is_not_paid_at_an_unseen_total() {
    let mut till = tax_rises_tonight();
    till.wait(SignedDuration::from_hours(24));
    assert_eq!(till.refusal("payment:add", "method=card"), "not_available");
    assert_eq!(
        till.run("checkout:start", "")["context"]["previous_total"],
        "42.00"
    );
    assert_eq!(till.pay("card")["total"], "43.20");
}

#[test]
fn midnight_does_not_change_a_sale_that_is_part_paid() {
    let mut till = tax_rises_tonight();
    till.pay("card;amount=20");
    till.wait(SignedDuration::from_hours(24));
    assert_eq!(till.pay("cash")["total"], "42.00");
}

#[test]
fn an_archived_product_is_not_sold_from_a_parked_cart() {
    let mut till = plain_shop();
    till.add("BAG");
    till.add("LAMP;quantity=2");
    till.run("cart:park", "");
    till.approve("product:archive", "product_id=<product_id>");
    assert_eq!(till.tap("cart:resume", PARKED)["modals"], json!(["alert"]));
    assert_eq!(
        till.refusal("cart:item:update", &format!("{LINE};quantity=3")),
        "not_available"
    );
    assert_eq!(till.refusal("payment:add", "method=cash"), "not_available");
    till.run("cart:item:remove", LINE);
    assert_eq!(till.pay("cash")["total"], "0.10");
}

#[test]
fn goods_that_have_no_price_cannot_keep_the_last_customers_terms() {
    let mut till = tax_rises_tonight();
    till.put(
        "Account",
        "builders",
        json!({"s_c__Tax_Entity_Code__c": "charity"}),
    );
    till.run("cart:add_contact", "contact_sc_id=builder");
    till.pay("card;amount=10");
    till.approve("product:archive", "product_id=<product_id>");
    assert_eq!(till.refusal("cart:remove_contact", ""), "not_available");
}

#[test]
fn a_parked_price_does_not_hold_for_more_units() {
    let mut till = plain_shop();
    till.add("LAMP");
    till.run("cart:park", "");
    till.approve("product:save", "product_id=<product_id>;price=55");
    assert_eq!(till.run("cart:resume", PARKED)["cart"]["total"], "40.00");
    assert_eq!(
        till.run("cart:item:update", &format!("{LINE};quantity=10"))["cart"]["total"],
        "550.00"
    );
}

#[test]
fn nor_does_yesterdays_price_on_the_counter() {
    let mut till = plain_shop();
    till.add("LAMP");
    till.pay("cash;amount=0.01");
    till.approve("product:save", "product_id=<product_id>;price=55");
    till.wait(SignedDuration::from_hours(24));
    assert_eq!(
        till.run("cart:item:update", &format!("{LINE};quantity=10"))["cart"]["total"],
        "550.00"
    );
}
