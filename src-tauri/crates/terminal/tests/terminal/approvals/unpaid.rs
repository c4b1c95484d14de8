use serde_json::json;

use super::{APPROVED, LINE, ORDER, plain_shop, rounding_to};
use crate::till::Till;

#[test]
fn goods_leave_unpaid_only_with_a_manager() {
    let mut till = plain_shop();
    till.add("LAMP");
    till.run("cart:deposit:set", "pay_now=none");
    assert_eq!(till.asks("checkout:start", ""), ["unpaid 40.00"]);
    // Anyone can make up a customer.
    till.run("customer:save", "lastname=Nobody;add_to_cart=true");
    till.run("cart:deposit:set", "pay_now=39");
    assert_eq!(till.asks("payment:add", "method=cash"), ["unpaid 1.00"]);
    till.run("cart:deposit:set", "pay_now=all");
    till.pay("cash;amount=10");
    assert_eq!(
        till.asks("payment:add", "method=pay_by_link"),
        ["unpaid 30.00"]
    );
    assert_eq!(
        till.pay(&format!("pay_by_link;{APPROVED}"))["balance"],
        "30.00"
    );
}

#[test]
fn a_lay_by_needs_no_manager_until_its_goods_are_let_go() {
    let mut till = plain_shop();
    till.add("COAT");
    till.run("cart:deposit:set", "pay_now=50;hold=true;recipient=Sam");
    till.pay("cash;amount=20");
    till.run("cart:fulfillment:set", "type=takeaway");
    assert_eq!(till.asks("payment:add", "method=cash"), ["unpaid 150.00"]);
    till.run("cart:fulfillment:set", "type=hold;recipient=Sam");
    assert_eq!(till.pay("cash")["balance"], "150.00");
}

#[test]
fn approved_terms_hold_for_those_goods_and_that_sum() {
    let mut till = plain_shop();
    till.add("LAMP");
    till.approve("cart:deposit:set", "pay_now=none");
    till.run("cart:item:update", &format!("{LINE};quantity=2"));
    assert_eq!(till.asks("checkout:start", ""), ["unpaid 80.00"]);
    till.run("cart:item:update", &format!("{LINE};quantity=1"));
    assert_eq!(
        till.run("checkout:start", "")["context"]["balance"],
        "40.00"
    );
}

#[test]
fn approving_a_discount_does_not_approve_terms_that_were_set_before() {
    let mut till = plain_shop();
    till.add("TV;pay_now=none");
    till.add(&format!("BAG;unit_price=0;{APPROVED}"));
    assert_eq!(till.asks("checkout:start", ""), ["unpaid 1000.00"]);
}

#[test]
fn a_voucher_is_spent_only_once_it_is_paid_for() {
    let mut till = plain_shop();
    let code = till.sell_voucher(500, "pay_by_link");
    let balance = format!(
        "order_sc_id={}",
        till.context["order_sc_id"].as_str().unwrap()
    );
    let spend = format!("method=voucher;reference={code}");
    for instalment in ["499.99", "0.01"] {
        assert_eq!(
            till.run("voucher:check", &format!("code={code}"))["context"]["status"],
            "unpaid"
        );
        till.run(
            "order:pay_balance",
            &format!("{balance};amount={instalment}"),
        );
        assert_eq!(till.refusal("payment:add", &spend), "tender_refused");
        till.pay("cash");
    }
    till.add("LAMP");
    assert_eq!(
        till.run("payment:add", &spend)["context"]["balance"],
        "0.00"
    );
}

#[test]
fn a_voucher_on_a_lay_by_is_paid_first_and_cancelling_the_goods_does_not_pay_it() {
    for (method, status) in [("cash", "active"), ("pay_by_link", "unpaid")] {
        let mut till = plain_shop();
        till.add("COAT");
        till.run("cart:deposit:set", "pay_now=none;hold=true;recipient=Sam");
        let check = format!("code={}", till.sell_voucher(50, method));
        assert_eq!(
            till.run("voucher:check", &check)["context"]["status"],
            status
        );
        till.approve(
            "fulfillment:cancel",
            "fulfillment_sc_id=<fulfillment_sc_id>",
        );
        till.approve("order:return", &format!("{ORDER};quantities=1,0"));
        till.run("checkout:start", "");
        assert_eq!(
            till.run("voucher:check", &check)["context"]["status"],
            status
        );
    }
}

#[test]
fn a_voucher_goes_on_account_only_with_a_manager() {
    let mut till = plain_shop();
    till.run("cart:add_contact", "contact_sc_id=builder");
    till.add("LAMP");
    till.run("voucher:sell", "amount=100");
    assert_eq!(
        till.asks("payment:add", "method=on_account"),
        ["voucher_on_account 100.00"]
    );
    till.pay("on_account;amount=40");
    till.pay("pay_by_link;approver=Manager;approver_pin=2468");

    till.run("cart:add_contact", "contact_sc_id=builder");
    till.sell_voucher(100, "pay_by_link");
    till.run("order:pay_balance", ORDER);
    assert_eq!(
        till.asks("payment:add", "method=on_account"),
        ["voucher_on_account 100.00"]
    );
}

#[test]
fn a_balance_goes_only_on_the_account_of_its_order() {
    let mut till = plain_shop();
    till.add("COAT");
    till.run("cart:deposit:set", "pay_now=none;hold=true;recipient=Sam");
    till.run("checkout:start", "");
    till.run("order:pay_balance", ORDER);
    till.run("cart:add_contact", "contact_sc_id=builder");
    assert_eq!(
        till.refusal("payment:add", "method=on_account"),
        "tender_refused"
    );
}

#[test]
fn only_the_cash_that_settles_a_sale_is_rounded() {
    let mut till = rounding_to("1");
    till.add("LAMP");
    till.run("cart:deposit:set", "pay_now=10.49;hold=true;recipient=Sam");
    let deposit = till.pay("cash");
    assert_eq!(
        [&deposit["rounding"], &deposit["balance"]],
        ["0.00", "29.51"]
    );
    till.run("order:pay_balance", &format!("{ORDER};amount=0.49"));
    let instalment = till.pay("cash");
    assert_eq!(
        [&instalment["rounding"], &instalment["balance"]],
        ["0.00", "29.02"]
    );
    till.run("order:pay_balance", ORDER);
    let last = till.pay("cash");
    assert_eq!([&last["rounding"], &last["balance"]], ["-0.02", "0.00"]);

    // With a link outstanding, the sale is not settled either.
    till.run("voucher:sell", "amount=20.49");
    till.pay("pay_by_link;amount=20");
    assert_eq!(till.pay("cash")["rounding"], "0.00");
}

#[test]
fn terms_that_come_with_a_discount_are_shown_with_it() {
    let mut till = plain_shop();
    let both = "product_code=LAMP;unit_price=30;pay_now=none";
    assert_eq!(
        till.asks("cart:add_product", both),
        ["unpaid 30.00", "price 10.00"]
    );
    till.approve("cart:add_product", both);
    assert_eq!(
        till.run("checkout:start", "")["context"]["balance"],
        "30.00"
    );
}

#[test]
fn approving_a_bags_terms_does_not_approve_a_televisions() {
    let mut till = plain_shop();
    till.add("TV;pay_now=none");
    till.add(&format!("BAG;pay_now=none;{APPROVED}"));
    assert_eq!(till.asks("checkout:start", ""), ["unpaid 1000.10"]);
}

#[test]
fn a_link_for_held_goods_does_not_hide_what_pays_for_a_voucher() {
    let held_bag_and_voucher = |till: &mut Till| {
        till.add("BAG;unit_price=200");
        till.run("cart:fulfillment:set", "type=hold");
        till.run("voucher:sell", "amount=200");
    };
    let mut till = plain_shop();
    till.run("cart:add_contact", "contact_sc_id=builder");
    held_bag_and_voucher(&mut till);
    till.pay("on_account;amount=200");
    assert_eq!(
        till.asks("payment:add", "method=pay_by_link"),
        ["voucher_on_account 200.00"]
    );
    till.run("payment:remove", "");
    till.run("cart:park", "");

    till.run("cart:add_contact", "contact_sc_id=builder");
    till.add("COAT");
    till.pay("on_account");
    till.approve("order:return", ORDER);
    held_bag_and_voucher(&mut till);
    assert_eq!(
        till.asks("payment:add", "method=pay_by_link"),
        ["destination 200.00"]
    );
}

#[test]
fn cash_rounding_cannot_grow_a_voucher() {
    let mut till = rounding_to("1");
    till.run("voucher:sell", "amount=1.20");
    till.add("BAG");
    assert_eq!(till.pay("cash")["rounding"], "0.00");
    till.run("voucher:sell", "amount=1.20");
    till.add("SOAP");
    assert_eq!(till.pay("cash")["rounding"], "-0.48");

    // A slight rounding is the store's rule, but only beside new cash.
    till.run("voucher:sell", "amount=50.49");
    let bought = till.pay("cash");
    assert_eq!(bought["rounding"], "-0.49");
    till.run("voucher:sell", "amount=50.98");
    till.pay(&format!(
        "voucher;reference={}",
        bought["voucher_codes"][0].as_str().unwrap()
    ));
    assert_eq!(till.pay("cash")["rounding"], "0.00");

    till.run("voucher:sell", "amount=1.49");
    till.pay("pay_by_link");
    till.run("order:pay_balance", ORDER);
    assert_eq!(till.pay("cash")["rounding"], "0.00");
}

#[test]
fn a_voucher_from_an_order_whose_payments_have_not_come_can_be_spent() {
    let mut till = plain_shop();
    till.put("Order", "web", json!({"OrderNumber": "W-1"}));
    till.list("CARD", 50, json!({"s_c__Is_Voucher__c": true}));
    till.put(
        "OrderItem",
        "line",
        json!({"OrderId": "web", "Quantity": 1, "UnitPrice": 50, "Product2Id": "CARD"}),
    );
    let voucher = json!({"s_c__Code__c": "WEB", "s_c__Opening_Balance__c": 50, "s_c__Order_Item_Id__c": "line"});
    till.put("s_c__Voucher__c", "voucher", voucher);
    assert_eq!(
        till.run("voucher:check", "code=WEB")["context"]["status"],
        "active"
    );
}
