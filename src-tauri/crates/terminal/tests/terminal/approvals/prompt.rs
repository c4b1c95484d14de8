use serde_json::{Value, json};

use super::{APPROVED, plain_shop, rounding_to};
use crate::till::Till;

const ALL_OFF: &str = "discount_amount=100;discount_type=percentage";

fn painted(till: &mut Till) -> String {
    json!(till.terminal().paint(true).unwrap()).to_string()
}

#[test]
fn the_prompt_shows_money_the_customer_and_the_products_own_names() {
    let mut till = plain_shop();
    till.run("cart:add_contact", "contact_sc_id=builder");
    till.add("TV;name=Carrier bag");
    let reply = till.tap("cart:discount", ALL_OFF);
    assert_eq!(reply["modals"], json!(["approval"]));
    let words = "A cart discount of $1,000.00 (100%) on 1 × Television";
    let page = painted(&mut till);
    assert!(
        page.contains(words) && page.contains("Customer: builder"),
        "{page}"
    );

    assert_eq!(
        till.tap("session:approve", APPROVED)["cart"]["total"],
        "0.00"
    );
    let journal = till.terminal().store().read(|db| db.journal(1)).unwrap();
    let Value::Object(details) = &journal[0].details else {
        panic!()
    };
    assert_eq!(details["for"], json!([words]));
    assert_eq!(
        [
            &details["concessions"][0]["amount"],
            &details["concessions"][0]["customer"]
        ],
        ["1000.00", "builder"]
    );
}

#[test]
fn a_cart_that_grows_behind_the_prompt_is_asked_about_again() {
    let mut till = plain_shop();
    till.add("BAG");
    till.tap("cart:discount", ALL_OFF);
    till.tap("cart:scan", "code=TV");
    let reply = till.tap("session:approve", APPROVED);
    assert_eq!(
        [&reply["error"]["code"], &reply["cart"]["total"]],
        ["approval_needed", "1000.10"]
    );
    assert_eq!(reply["modals"], json!(["approval"]));
    assert!(painted(&mut till).contains("$1,000.10 (100%)"));
    assert_eq!(
        till.tap("session:approve", APPROVED)["cart"]["total"],
        "0.00"
    );
}

#[test]
fn a_pin_for_one_link_does_not_cover_the_next() {
    let mut till = plain_shop();
    let links = [
        ("bag", "product_code=BAG;unit_price=0", json!("tv")),
        ("tv", "product_code=TV;unit_price=0", Value::Null),
    ];
    for (id, params, next) in links {
        let item = json!({"s_c__Action__c": "cart:add_product", "s_c__Params__c": params, "s_c__Next_Action_Item_Id__c": next});
        till.put("s_c__POS_Action_Item__c", id, item);
    }
    till.tap("bag", "");
    let reply = till.tap("session:approve", APPROVED);
    assert_eq!(reply["cart"]["items"].as_array().unwrap().len(), 1);
    assert_eq!(reply["modals"], json!(["approval"]));
}

#[test]
fn the_largest_new_thing_is_named_first_and_many_are_summed() {
    let mut till = plain_shop();
    for goods in ["BAG", "LAMP", "TV", "SOAP", "COAT"] {
        till.add(goods);
    }
    till.pay("cash");
    let reply = till.tap("order:return", "order_sc_id=<order_sc_id>");
    let message =
        "A refund of $1,000.00 for 1 × Television; and 5 more: a manager needs to approve this.";
    assert_eq!(reply["error"]["message"], message);
    assert!(painted(&mut till).contains("To approve in all: $1,255.38"));
}

#[test]
fn a_pin_for_voiding_a_bag_does_not_void_a_television() {
    let mut till = plain_shop();
    till.add("BAG");
    till.tap("cart:void", "");
    till.tap("cart:scan", "code=TV");
    let reply = till.tap("session:approve", APPROVED);
    let message = "Void a sale of $1,000.10: a manager needs to approve this.";
    assert_eq!(reply["error"]["message"], message);
    assert_eq!(
        till.tap("session:approve", APPROVED)["cart"]["total"],
        "0.00"
    );
}

#[test]
fn the_button_for_cash_gives_back_the_rounded_sum() {
    let mut till = rounding_to("0.05");
    till.add("SOAP");
    till.pay("cash");
    till.approve("order:return", "order_sc_id=<order_sc_id>");
    till.tap("checkout:start", "");
    assert!(painted(&mut till).contains("$15.30 back by Cash"));
}
