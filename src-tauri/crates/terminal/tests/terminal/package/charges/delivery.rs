//! What an org's delivery rates cost, and where they are offered.

use proptest::prelude::*;
use serde_json::json;
use tillwright_standin::org::Org;

use super::*;
use crate::org::set_variable;
use crate::till::seeded;

const SET: &str = "cart:fulfillment:set";
const RATE: &str = "s_c__Shipping_Rate__c";
pub const GROUND: &str = "type=delivery;recipient=Kim;street=1 Quay;city=Waco;state=TX;\
    shipping_rate_id=shipping-ground";

/// Exempt bread at 7.50, so that totals hold no tax.
const BREAD: &str = "BAK200";

fn with_ground(fields: Value) -> (Org, Till) {
    joined(|org| update(org, RATE, "shipping-ground", fields))
}

impl Till {
    #[track_caller]
    fn deliver(&mut self, params: &str) -> Value {
        self.run(SET, params)["cart"]["total"].take()
    }

    fn delivery_form(&mut self) -> String {
        self.tap("screen:open", "name=cart_fulfillment");
        self.type_in_form(json!({"type": "delivery"}))
    }

    fn type_in_form(&mut self, values: Value) -> String {
        self.look(values);
        self.painted()
    }
}

#[test]
fn a_rate_costs_its_cost_and_follows_the_goods_with_its_cost_per_unit() {
    let (_org, mut till) = with_ground(json!({"_Unit_Cost_Amount": "1.25"}));
    till.add(&format!("{BREAD};quantity=2"));
    // 15.00, 9.50 and 2.50.
    assert_eq!(till.deliver(GROUND), "27.00");
    assert!(till.delivery_form().contains("Ground shipping $12"));
    let line = "cart_item_sc_id=<cart_item_sc_id>";
    let cart = &till.run("cart:item:update", &format!("{line};quantity=4"))["cart"];
    assert_eq!(cart["total"], "44.50");

    assert_eq!(
        till.deliver(&format!("{GROUND};shipping_price=20")),
        "50.00"
    );
    let cart = &till.run("cart:item:update", &format!("{line};quantity=1"))["cart"];
    assert_eq!(cart["total"], "27.50");
}

#[test]
fn free_delivery_ends_when_the_goods_fall_below_its_minimum() {
    let limits = json!({"_Cost": 0, "_Order_Price_Minimum": 15, "_Order_Price_Maximum": 20});
    let (_org, mut till) = with_ground(limits);
    till.add(BREAD);
    till.expect_refusal(SET, GROUND, "value");
    assert!(!till.delivery_form().contains("shipping-ground"));
    till.add(BREAD);
    assert_eq!(till.deliver(GROUND), "15.00");
    for quantity in [1, 3] {
        let change = format!("cart_item_sc_id=<cart_item_sc_id>;quantity={quantity}");
        till.run("cart:item:update", &change);
        till.expect_refusal("payment:add", "method=cash", "value");
    }
}

#[test]
fn a_rate_by_weight_needs_each_products_weight() {
    let (org, mut till) = with_ground(json!({
        "_Order_Total_Range_Type": "weight", "_Order_Total_Range_Unit": "kg",
        "_Order_Weight_Maximum": 1,
    }));
    till.add(&format!("{BREAD};quantity=2"));
    till.expect_refusal(SET, GROUND, "no shipping weight");
    till.expect_doubt(true, "shipping weight");
    let weight = json!({"_Shipping_Weight": 500, "_Shipping_Weight_Unit": "g"});
    update(&org, "Product2", "product-bak200", weight);
    till.sync();
    assert_eq!(till.deliver(GROUND), "24.50");
    // And 0.4 lb of peaches.
    till.add("FRM400;quantity=0.4");
    till.expect_refusal(SET, GROUND, "this weight");

    let per_unit = json!({"_Order_Weight_Maximum": null, "_Unit_Cost_Amount": 10});
    update(&org, RATE, "shipping-ground", per_unit);
    till.sync();
    till.expect_refusal(SET, GROUND, "pos.settings.delivery.unit");
    set_variable(&org, "pos.settings.delivery.unit", "weight");
    till.sync();
    // 15.00, 1.40, 9.50, and 11.81 for 1.181436948 kg.
    assert_eq!(till.deliver(GROUND), "37.71");
}

#[test]
fn a_rate_keeps_to_its_zone_by_the_delivery_address() {
    let (_org, mut till) = with_ground(json!({"_Zone_Id": "zone-texas"}));
    till.add(BREAD);
    for country in ["", "US", "usa", "United States"] {
        assert_eq!(
            till.deliver(&format!("{GROUND};country={country}")),
            "17.00"
        );
    }
    till.expect_refusal(SET, &GROUND.replace("TX", "OK"), "that address");
    till.expect_refusal(SET, &format!("{GROUND};country=Mexico"), "that address");
    till.expect_refusal(SET, &format!("{GROUND};country=Narnia"), "Narnia");
    till.expect_refusal(SET, &GROUND.replace("state=TX;", ""), "has no state");

    assert!(till.delivery_form().contains("shipping-ground"));
    assert!(!(till.type_in_form(json!({"state": "OK"}))).contains("shipping-ground"));
}

#[test]
fn a_rate_keeps_to_its_providers_store_and_its_products_methods() {
    let (org, mut till) = joined(|org| {
        insert(org, "Store", "sister", json!({}));
        let provider = json!({"_Active": true, "_Store_Id": "sister"});
        insert(org, "Shipping_Provider", "post", provider);
        update(
            org,
            RATE,
            "shipping-ground",
            json!({"_Shipping_Provider_Id": "post"}),
        );
    });
    till.add(BREAD);
    till.expect_refusal(SET, GROUND, "no longer offered");
    update(
        &org,
        "s_c__Shipping_Provider__c",
        "post",
        json!({"_Store_Id": "store"}),
    );
    till.sync();
    assert_eq!(till.deliver(GROUND), "17.00");
    let methods = json!({"_Shipping_Methods": "pick_up;Express Post"});
    update(&org, "Product2", "product-bak200", methods);
    till.sync();
    till.expect_refusal(SET, GROUND, "cannot carry");
}

#[test]
fn a_cost_that_cannot_be_told_is_never_nothing() {
    for field in [
        "s_c__Cost__c",
        "s_c__Unit_Cost_Amount__c",
        "s_c__Zone_Id__c",
    ] {
        let (_org, mut till) = joined(|org| hide(org, &format!("{RATE}.{field}")));
        till.add(BREAD);
        till.expect_refusal(SET, GROUND, field);
        till.expect_doubt(true, field);
        let form = till.delivery_form().to_lowercase();
        assert!(!form.contains("shipping-ground") && form.contains(&field.to_lowercase()));
        assert_eq!(till.deliver(&format!("{GROUND};shipping_price=4")), "11.50");
    }
    let (_org, mut till) = with_ground(json!({"_Cost": -2}));
    till.add(BREAD);
    till.expect_refusal(SET, GROUND, "-2");
}

#[test]
fn a_delivery_is_taxed_by_the_rates_on_the_shipping_product() {
    let (org, mut till) = joined(|org| attach(org, "tax-sales", "reserved-shipping"));
    till.add(BREAD);
    // 7.50, 9.50 and 0.78.
    assert_eq!(till.deliver(GROUND), "17.78");
    let exempt = till.run("cart:add_contact", "contact_sc_id=contact-sam");
    assert_eq!(exempt["cart"]["total"], "17.00");
    till.run("cart:add_contact", "contact_sc_id=contact-ada");
    till.pay("cash");
    till.sync();
    assert_eq!(
        org.records("Order").unwrap()[0]["TotalAmount"].to_string(),
        "17.78"
    );
}

#[test]
fn a_mapping_that_names_the_price_field_is_obeyed() {
    for (field, total) in [("s_c__Cost__c", "17.00"), ("Price__c", "10.50")] {
        let (_org, mut till) = joined(|org| {
            org.add_field(RATE, "Price__c: currency").unwrap();
            update(org, RATE, "shipping-ground", json!({"Price__c": 3}));
        });
        let mapping =
            format!("[objects.s_c__shipping_rate__c.rename]\ns_c__amount__c = \"{field}\"");
        std::fs::write(till.folder.path().join("till/mapping.toml"), mapping).unwrap();
        till.sync();
        till.add(BREAD);
        assert_eq!(till.deliver(GROUND), total);
    }
}

#[test]
fn the_lone_demo_keeps_its_rates_and_can_change_them() {
    let mut till = Till::demo();
    till.add(BREAD);
    assert_eq!(till.deliver(GROUND), "17.00");
    till.run("office:open", "name=edit_shipping_rates");
    till.expect_shown("$9.50");
    till.run(
        "shipping_rate:save",
        "shipping_rate_id=shipping-ground;name=Van;price=2",
    );
    assert_eq!(till.deliver(GROUND), "9.50");
}

#[test]
fn a_cashier_cannot_waive_a_delivery_that_no_rate_covers() {
    let (_org, mut till) = joined(|org| {
        for rate in ["shipping-ground", "shipping-local"] {
            update(org, RATE, rate, json!({"_Zone_Id": "zone-texas"}));
        }
    });
    till.sign_in_cashier();
    till.add(BREAD);
    let abroad = "type=delivery;recipient=Kim;street=1 Quay;city=Reno;state=NV;shipping_price=0";
    assert_eq!(till.refusal(SET, abroad), "approval_needed");
}

#[test]
fn goods_cannot_outgrow_their_rate_once_a_payment_is_taken() {
    let (_org, mut till) = with_ground(json!({"_Order_Price_Maximum": 10}));
    let line = till.add(BREAD)["items"][0]["sc_id"].take();
    till.deliver(GROUND);
    till.run("payment:add", "method=cash;amount=1");
    let more = format!("cart_item_sc_id={};quantity=4", line.as_str().unwrap());
    till.expect_refusal("cart:item:update", &more, "value");
}

#[test]
fn a_delivery_that_waited_overnight_takes_the_new_days_tax() {
    let (org, mut till) = joined(|_| {});
    till.add(BREAD);
    assert_eq!(till.deliver(GROUND), "17.00");
    attach(&org, "tax-sales", "reserved-shipping");
    till.sync();
    till.wait(jiff::SignedDuration::from_hours(24));
    till.expect_refusal("payment:add", "method=card", "$17.78");
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn a_rate_is_its_cost_and_so_much_each_or_else_is_refused(
        cost in 0..5000_u32, each in 0..500_u32, least in 0..40_u32, loaves in 1..9_u32,
    ) {
        let money = |cents: u32| format!("{}.{:02}", cents / 100, cents % 100);
        let (_org, mut till) = with_ground(json!({
            "_Cost": money(cost), "_Unit_Cost_Amount": money(each), "_Order_Price_Minimum": least,
        }));
        till.add(&format!("{BREAD};quantity={loaves}"));
        if 750 * loaves >= 100 * least {
            prop_assert_eq!(till.deliver(GROUND), money(cost + (750 + each) * loaves));
        } else {
            till.expect_refusal(SET, GROUND, "value");
        }
    }
}
