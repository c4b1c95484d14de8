use serde_json::json;

use super::{APPROVED, LINE, plain_shop};

fn percent(off: u32) -> String {
    format!("discount_amount={off};discount_type=percentage")
}

fn amount(off: &str) -> String {
    format!("discount_amount={off};discount_type=amount")
}

#[test]
fn an_approval_for_a_bag_does_not_make_a_television_free() {
    for approved in [percent(100), amount("0.10")] {
        let mut till = plain_shop();
        till.add("BAG");
        till.approve("cart:discount", &approved);
        till.run("cart:discount", &percent(100));
        assert_eq!(
            till.asks("cart:add_product", "product_code=TV"),
            ["cart_discount 1000.10"]
        );
        assert_eq!(
            till.asks("cart:add_product", "product_code=BAG"),
            ["cart_discount 0.20"]
        );
        assert_eq!(
            till.asks("cart:item:update", &format!("{LINE};product_code=TV")),
            ["cart_discount 1000.00"]
        );
    }
}

#[test]
fn an_approved_sum_may_spread_over_more_goods_but_not_move_to_others() {
    let mut till = plain_shop();
    till.add("COAT");
    let coat = till.context["cart_item_sc_id"].as_str().unwrap().to_owned();
    till.approve("cart:discount", &amount("60"));
    assert_eq!(till.add("LAMP;quantity=5")["total"], "340.00");
    // Five lamps cost what the coat does, so only the goods differ.
    assert_eq!(
        till.asks("cart:item:remove", &format!("cart_item_sc_id={coat}")),
        ["cart_discount 60.00"]
    );
    till.run("cart:item:remove", LINE);
    assert_eq!(till.pay("cash")["total"], "140.00");
}

#[test]
fn two_approvals_that_were_given_apart_do_not_stack() {
    let mut till = plain_shop();
    till.add(&format!("COAT;unit_discount=100;{APPROVED}"));
    till.run("cart:item:update", &format!("{LINE};unit_discount=0"));
    till.approve("cart:discount", &percent(50));
    let both = till.asks("cart:item:update", &format!("{LINE};unit_discount=100"));
    assert_eq!(both, ["price 100.00"]);
}

#[test]
fn an_approval_is_for_its_customer_and_ends_with_its_cart() {
    let mut till = plain_shop();
    till.run("cart:add_contact", "contact_sc_id=builder");
    till.add(&format!("COAT;unit_price=120;{APPROVED}"));
    assert_eq!(
        till.asks("cart:add_contact", "contact_sc_id=plumber"),
        ["price 80.00"]
    );
    assert_eq!(till.asks("cart:remove_contact", ""), ["price 80.00"]);
    assert_eq!(
        till.asks(
            "cart:add_product",
            "product_code=COAT;unit_price=120;name=Other"
        ),
        ["price 160.00"]
    );
    till.run("cart:item:remove", LINE);
    assert_eq!(
        till.asks("cart:add_product", "product_code=COAT;unit_price=120"),
        ["price 80.00"]
    );
}

#[test]
fn what_a_manager_or_a_senior_cashier_gave_stays_but_does_not_grow() {
    for user in ["user=Manager;pin=2468", "user=Senior;pin=9753"] {
        let mut till = plain_shop();
        till.approve("staff:save", "name=Senior;pin=9753;max_discount_percent=30");
        till.run("session:sign_in", user);
        till.add("COAT");
        till.run("cart:discount", &percent(25));
        till.sign_in_cashier();
        assert_eq!(
            till.refusal("cart:add_product", "product_code=TV"),
            "approval_needed"
        );
        assert_eq!(
            till.refusal("cart:add_product", "product_code=COAT"),
            "approval_needed"
        );
        assert_eq!(till.pay("cash")["total"], "150.00");
    }
}

#[test]
fn a_voucher_is_never_worth_more_than_is_paid_without_a_manager() {
    let mut till = plain_shop();
    till.list(
        "FIXED",
        25,
        json!({"s_c__Is_Voucher__c": true, "s_c__Exclude_From_Price_Reductions__c": true}),
    );
    till.list("CARD", 25, json!({"s_c__Is_Voucher__c": true}));
    let inflated = "unit_price=1000;unit_discount=975";
    let fixed = format!("product_code=FIXED;{inflated};{APPROVED}");
    assert_eq!(
        till.refusal("cart:add_product", &fixed),
        "below_minimum_price"
    );
    assert_eq!(
        till.asks("cart:add_product", &format!("product_code=CARD;{inflated}")),
        ["voucher 975.00"]
    );
    // Within the cashier's 10%, but each such voucher would buy a larger one.
    till.add("CARD;quantity=2");
    assert_eq!(till.asks("cart:discount", &percent(4)), ["voucher 2.00"]);
}

#[test]
fn a_price_label_is_held_to_the_limit_and_the_least_price() {
    let mut till = plain_shop();
    till.approve(
        "product:save",
        "name=Hamper;code=H;barcode=2200001000001;price=40;minimum_price=30",
    );
    let cent = format!("code=2200001000018;{APPROVED}");
    assert_eq!(till.refusal("cart:scan", &cent), "below_minimum_price");
    assert_eq!(till.asks("cart:scan", "code=2200001032002"), ["price 8.00"]);
    assert_eq!(
        till.run("cart:scan", "code=2200001037007")["cart"]["total"],
        "37.00"
    );
}

#[test]
fn a_weighed_pack_keeps_to_the_least_price_for_its_weight() {
    let mut till = plain_shop();
    till.approve(
        "product:save",
        "name=Ham;code=H;barcode=2200001000001;price=20;minimum_price=19;unit=kg",
    );
    assert_eq!(
        till.refusal("cart:scan", "code=2200001000018"),
        "invalid_param"
    );
    // 32.00 is 1.6 kg, whose least price is 30.40.
    till.run("cart:scan", "code=2200001032002");
    assert_eq!(
        till.refusal("cart:item:update", &format!("{LINE};unit_discount=1.61")),
        "below_minimum_price"
    );
    till.run("cart:item:update", &format!("{LINE};unit_discount=1.60"));
}

#[test]
fn a_delivery_charge_is_waived_only_within_the_limit() {
    let mut till = plain_shop();
    till.approve("shipping_rate:save", "name=Local;price=8");
    till.approve("shipping_rate:save", "name=Freight;price=50");
    till.add("TV");
    let delivery = "type=delivery;recipient=Sam;street=1 High St;city=Leeds";
    let freight = format!("{delivery};shipping_rate_id=<shipping_rate_id>");
    assert_eq!(
        till.asks(
            "cart:fulfillment:set",
            &format!("{freight};shipping_price=0")
        ),
        ["charge 50.00"]
    );
    assert_eq!(
        till.asks(
            "cart:fulfillment:set",
            &format!("{delivery};shipping_price=1")
        ),
        ["charge 7.00"]
    );
    till.run(
        "cart:fulfillment:set",
        &format!("{freight};shipping_price=45"),
    );
    assert_eq!(till.pay("card")["total"], "1045.00");
}
