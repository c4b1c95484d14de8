//! The shape in which a sale reaches the org.

use rust_decimal::{Decimal, dec};
use serde_json::{Value, json};
use tillwright_standin::org::{Fault, Org, Permission};

use crate::org::org;
use crate::till::Till;

pub fn number(value: &Value) -> Decimal {
    value.to_string().parse().unwrap()
}

pub fn amounts(org: &Org, object: &str, field: &str) -> Vec<Decimal> {
    let records = org.records(object).unwrap();
    records
        .iter()
        .map(|record| number(&record[field]))
        .collect()
}

pub fn drain(till: &mut Till) {
    till.sync();
    let status = till.sync_status();
    assert_eq!(
        [&status["parked_changes"], &status["unsent"]],
        [&json!([]), &json!(0)]
    );
}

#[test]
fn a_balance_in_rounded_cash_reaches_an_activated_order() {
    // 289.00 and 23.84 tax, less the deposit, leaves 262.84 or 262.82.
    for (deposit, balance, rounding) in [
        (dec!(50), dec!(262.84), dec!(0.01)),
        (dec!(50.02), dec!(262.82), dec!(-0.02)),
    ] {
        let org = org();
        let unit = json!({"s_c__Cash_Rounding_Unit__c": "0.05"});
        org.update("s_c__Store__c", "store", unit).unwrap();
        let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
        one.add("HOM606");
        one.run("cart:deposit:set", &format!("pay_now={deposit}"));
        one.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
        let order = one.pay("card")["order_sc_id"].take();
        let order = order.as_str().unwrap();
        drain(&mut one);
        org.update("Order", order, json!({"Status": "Activated"}))
            .unwrap();

        let pay_off = format!("order_sc_id={order}");
        one.run("order:pay_balance", &pay_off);
        one.pay("cash");
        org.inject(Fault::LostReply);
        one.sync();
        drain(&mut one);
        assert_eq!(
            amounts(&org, "Order", "TotalAmount"),
            [dec!(312.84), rounding]
        );
        let mut paid = amounts(&org, "s_c__Payment__c", "s_c__Amount__c");
        paid.sort();
        assert_eq!(paid, [rounding, deposit, balance]);
        for till in [&mut one, &mut two] {
            till.sync();
            assert_eq!(till.sync_status()["to_review"], 0);
            assert_eq!(till.refusal("order:pay_balance", &pay_off), "not_available");
        }
    }
}

#[test]
fn a_tender_too_large_for_its_field_is_left_out_and_the_payment_arrives() {
    let org = org();
    let price = json!({"UnitPrice": "120000"});
    org.update("PricebookEntry", "retail-sku123", price)
        .unwrap();
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.pay("cash;amount=130000");
    drain(&mut till);
    // 120,000 and 8.25 % is 129,900.
    assert_eq!(
        amounts(&org, "s_c__Payment__c", "s_c__Amount__c"),
        [dec!(129900)]
    );
    assert_eq!(
        amounts(&org, "s_c__Payment__c", "s_c__Change_Given__c"),
        [dec!(100)]
    );
    assert!(org.records("s_c__Payment__c").unwrap()[0]["s_c__Amount_Tendered__c"].is_null());
}

#[test]
fn a_customer_at_the_counter_gets_no_email_from_the_web_shop() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let saved = till.run("customer:save", "lastname=Lee;email=lee@example.com");
    let id = saved["context"]["contact_sc_id"].as_str().unwrap();
    till.add("SKU123");
    till.run("cart:add_contact", &format!("contact_sc_id={id}"));
    till.pay("cash");
    drain(&mut till);
    assert_eq!(
        org.records("Order").unwrap()[0]["s_c__Checkout_Email__c"],
        "lee@example.com"
    );
    assert_eq!(org.records("EmailMessage").unwrap(), [""; 0]);
}

fn deliver_two_mugs(till: &mut Till) {
    till.add("SKU123;quantity=2");
    till.run(
        "cart:fulfillment:set",
        "type=delivery;recipient=Sam;street=1 Elm St;city=Austin;state=TX;postal_code=78701;country=US;shipping_price=0",
    );
    till.pay("card");
}

#[test]
fn a_delivery_arrives_with_its_address_and_its_items() {
    let org = org();
    org.use_address_picklists().unwrap();
    // The names of the lookups are not published.
    let line = "s_c__OrderItem_Id__c: lookup(OrderItem)";
    org.replace_field("s_c__Fulfillment_Item__c", "s_c__Order_Item_Id__c", line)
        .unwrap();
    let mut till = Till::joined(&org, 1);
    deliver_two_mugs(&mut till);
    drain(&mut till);
    let first = |object| org.records(object).unwrap().remove(0);
    let (order, shipment) = (first("Order"), first("s_c__Shipment__c"));
    assert_eq!(
        [&order["ShippingStreet"], &order["ShippingState"]],
        ["1 Elm St", "Texas"]
    );
    assert_eq!(
        [
            &shipment["s_c__Shipping_Street__c"],
            &shipment["s_c__Shipping_Postal_Code__c"]
        ],
        ["1 Elm St", "78701"]
    );
    let item = first("s_c__Fulfillment_Item__c");
    assert_eq!(
        amounts(&org, "s_c__Fulfillment_Item__c", "s_c__Quantity__c"),
        [dec!(2)]
    );
    assert_eq!(item["s_c__Shipment_Id__c"], shipment["Id"]);
    let line = org.get("OrderItem", item["s_c__OrderItem_Id__c"].as_str().unwrap());
    assert_eq!(line.unwrap()["Quantity"].to_string().parse(), Ok(dec!(2)));
}

#[test]
fn each_payment_says_which_lines_it_paid_for() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    // A mug at 12.99 to take away, and 50.00 down on 312.84.
    till.add("HOM606");
    till.run("cart:deposit:set", "pay_now=50");
    till.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
    till.add("SKU123");
    till.pay("cash;amount=55");
    let order = till.pay("card")["order_sc_id"].take();
    till.run(
        "order:pay_balance",
        &format!("order_sc_id={}", order.as_str().unwrap()),
    );
    till.pay("card");
    drain(&mut till);
    let mut items = org.records("s_c__Payment_Item__c").unwrap();
    items.sort_by_key(|item| number(&item["s_c__Amount__c"]));
    let paid: Vec<_> = (items.iter())
        .map(|item| number(&item["s_c__Amount__c"]))
        .collect();
    assert_eq!(paid, [dec!(5), dec!(7.99), dec!(50), dec!(262.84)]);
    let same = |field, one: usize, other: usize| items[one][field] == items[other][field];
    assert!(same("s_c__Order_Item_Id__c", 0, 1) && same("s_c__Order_Item_Id__c", 2, 3));
    assert!(same("s_c__Payment_Id__c", 0, 2) && !same("s_c__Payment_Id__c", 0, 1));
}

#[test]
fn items_that_the_org_refuses_are_parked_apart_from_their_sale() {
    let org = org();
    org.add_rule("s_c__Fulfillment_Item__c", "Give a station", |_| true)
        .unwrap();
    let mut till = Till::joined(&org, 1);
    deliver_two_mugs(&mut till);
    till.sync();
    assert_eq!(
        amounts(&org, "s_c__Payment__c", "s_c__Amount__c"),
        [dec!(25.98)]
    );
    let status = till.sync_status();
    assert_eq!([&status["unsent_sales"], &status["parked"]], [0, 1]);
    org.clear_rules();
    drain(&mut till);
    assert_eq!(
        amounts(&org, "s_c__Fulfillment_Item__c", "s_c__Quantity__c"),
        [dec!(2)]
    );
    assert_eq!(
        amounts(&org, "s_c__Payment_Item__c", "s_c__Amount__c"),
        [dec!(25.98)]
    );
}

#[test]
fn two_unsent_instalments_each_pay_their_own_share_though_a_reply_is_lost() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.add("HOM606");
    till.run("cart:deposit:set", "pay_now=60");
    till.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
    till.pay("card");
    drain(&mut till);
    let order = format!(
        "order_sc_id={}",
        till.context["order_sc_id"].as_str().unwrap()
    );
    till.run("order:pay_balance", &format!("{order};amount=100"));
    till.pay("card");
    till.run("order:pay_balance", &order);
    till.pay("card");
    org.inject_at("/composite/graph", Fault::LostReply);
    till.sync();
    drain(&mut till);

    let items = org.records("s_c__Payment_Item__c").unwrap();
    let paid_for = |line: &Value| -> Decimal {
        let own = (items.iter()).filter(|item| item["s_c__Order_Item_Id__c"] == line["Id"]);
        own.map(|item| number(&item["s_c__Amount__c"])).sum()
    };
    let lines = org.records("OrderItem").unwrap();
    assert_eq!(
        Vec::from_iter(lines.iter().map(paid_for)),
        [dec!(12.99), dec!(312.84)]
    );
}

#[test]
fn another_tills_sale_is_not_refunded_from_fields_that_the_org_hides() {
    for hidden in [
        "OrderItem.s_c__Tax_Amount__c",
        "OrderItem.s_c__Linked_Order_Item_Id__c",
        "s_c__Payment__c.s_c__Status__c",
        "s_c__Payment__c.s_c__Method__c",
    ] {
        let org = org();
        let mut one = Till::joined(&org, 1);
        one.sell_a_mug();
        drain(&mut one);
        org.permit(hidden, Permission::Hidden).unwrap();
        let mut two = Till::joined(&org, 2);
        let order = format!(
            "order_sc_id={}",
            one.context["order_sc_id"].as_str().unwrap()
        );
        let reply = two.send(json!({"action": "order:return", "params": order}));
        let field = hidden.split_once('.').unwrap().1.to_lowercase();
        let message = reply["error"]["message"].to_string().to_lowercase();
        assert!(message.contains(&field), "{reply}");
    }
}

#[test]
fn a_sale_is_neither_refunded_nor_paid_off_before_its_payments_have_arrived() {
    let org = org();
    let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
    two.run("sync:pause", "object=s_c__Payment__c");
    org.advance_clock(std::time::Duration::from_hours(1));
    one.sell_a_mug();
    drain(&mut one);
    two.sync();
    let order = format!(
        "order_sc_id={}",
        one.context["order_sc_id"].as_str().unwrap()
    );
    for action in ["order:return", "order:pay_balance"] {
        let reply = two.send(json!({"action": action, "params": order}));
        assert!(
            reply["error"]["message"]
                .to_string()
                .contains("still on its way"),
            "{reply}"
        );
    }
    two.run("sync:resume", "object=s_c__Payment__c");
    two.sync();
    assert_eq!(two.run("order:return", &order)["cart"]["total"], "-12.99");
}
