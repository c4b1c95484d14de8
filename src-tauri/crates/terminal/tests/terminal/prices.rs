//! Price books, discounts and their limits, and the kinds of product that need more than a scan.

use serde_json::json;
use tillwright_store::object;

use crate::till::Till;

const LINE: &str = "cart_item_sc_id=<cart_item_sc_id>";

fn edit_product(till: &mut Till, code: &str, fields: serde_json::Value) {
    let product = till.product(code);
    till.put("Product2", &product.sc_id, fields);
}

/// Ada's account has a book with the kettle at 40; her membership's has it at 45, the pot at 27.
fn shop_with_books() -> Till {
    let mut till = Till::with(&["A,Kettle,50.00", "B,Pot,30.00", "C,Cup,5.00"]);
    for (book, code, price) in [("own", "A", 40), ("club", "A", 45), ("club", "B", 27)] {
        let product = till.product(code).sc_id;
        till.put("Pricebook2", book, json!({"IsActive": true}));
        till.put(
            "PricebookEntry",
            &format!("{book}{code}"),
            json!({"Pricebook2Id": book, "Product2Id": product, "UnitPrice": price}),
        );
    }
    till.put(
        "s_c__Membership__c",
        "members",
        json!({"s_c__Pricebook_Id__c": "club"}),
    );
    till.put(
        "Account",
        "firm",
        json!({"s_c__Pricebook_Id__c": "own", "s_c__Membership_Id__c": "members"}),
    );
    till.put(
        "Contact",
        "ada",
        json!({"LastName": "Ada", "AccountId": "firm"}),
    );
    till
}

#[test]
fn a_customer_reprices_the_cart_book_by_book_except_for_locked_prices() {
    let mut till = shop_with_books();
    for product in ["A", "B", "C", "A;unit_price=48"] {
        till.add(product);
    }
    // 40 + 27 + 5 + 48, then 50 + 30 + 5 + 48.
    assert_eq!(
        till.run("cart:add_contact", "contact_sc_id=ada")["cart"]["total"],
        "120.00"
    );
    assert_eq!(
        till.run("cart:remove_contact", "")["cart"]["total"],
        "133.00"
    );

    till.put("Pricebook2", "own", json!({"IsActive": false}));
    assert_eq!(
        till.run("cart:add_contact", "contact_sc_id=ada")["cart"]["total"],
        "125.00"
    );
}

#[test]
fn a_sale_price_applies_and_a_later_change_leaves_the_cart_alone() {
    let mut till = Till::with(&["A,Kettle,50.00"]);
    let entry = till.records(object::PRICE_ENTRY).remove(0).sc_id;
    till.put("PricebookEntry", &entry, json!({"s_c__Sale_Price__c": 44}));
    till.add("A");
    till.put("PricebookEntry", &entry, json!({"IsActive": false}));
    assert_eq!(
        till.refusal("cart:add_product", "product_code=A"),
        "not_available"
    );
    assert_eq!(till.pay("card")["total"], "44.00");
}

#[test]
fn an_exempt_customer_pays_no_tax_whether_or_not_prices_include_it() {
    for (inclusive, price) in [(false, "10.00"), (true, "12.00")] {
        let mut till = Till::of(
            json!({"tax": {"rate": "20", "inclusive": inclusive}}),
            &[&format!("A,Pen,{price}")],
        );
        till.put("Account", "school", json!({"s_c__Tax_Entity_Code__c": "E"}));
        till.put(
            "Contact",
            "head",
            json!({"LastName": "Head", "AccountId": "school"}),
        );
        assert_eq!(till.add("A")["total"], "12.00");
        let cart = &till.run("cart:add_contact", "contact_sc_id=head")["cart"];
        assert_eq!([&cart["tax"], &cart["total"]], ["0.00", "10.00"]);
    }
}

#[test]
fn several_rates_stack_while_they_are_in_force() {
    let mut till = Till::of(json!({"tax": {"rate": "5"}}), &["A,Pen,100.00"]);
    till.put(
        "s_c__Tax__c",
        "city",
        json!({"Name": "City", "s_c__Rate_Percentage__c": 9.975}),
    );
    till.put(
        "s_c__Tax__c",
        "old",
        json!({"s_c__Rate_Percentage__c": 7, "s_c__Effective_To__c": "2026-03-09"}),
    );
    assert_eq!(till.add("A")["tax"], "14.98");
}

#[test]
fn a_cashiers_limit_is_on_override_line_and_cart_discounts_together() {
    let mut till = Till::with(&["A,Kettle,50.00"]);
    till.sign_in_cashier();
    till.add("A;unit_price=48");
    assert_eq!(
        till.refusal("cart:item:update", &format!("{LINE};unit_discount=3.01")),
        "approval_needed"
    );
    till.run("cart:item:update", &format!("{LINE};unit_discount=1"));
    // 47 less 5% is 44.65, below the 45 that 10% allows; less 2.00 is exactly 45.
    assert_eq!(
        till.refusal(
            "cart:discount",
            "discount_amount=5;discount_type=percentage"
        ),
        "approval_needed"
    );
    assert_eq!(
        till.run("cart:discount", "discount_amount=2;discount_type=amount")["cart"]["total"],
        "45.00"
    );
}

#[test]
fn removing_goods_cannot_deepen_a_fixed_discount_past_the_limit() {
    let mut till = Till::with(&["A,Kettle,50.00", "B,Oven,450.00"]);
    till.sign_in_cashier();
    till.add("A");
    till.add("B");
    till.run("cart:discount", "discount_amount=45;discount_type=dollar");
    assert_eq!(till.refusal("cart:item_remove", LINE), "approval_needed");
    till.run("cart:discount", "discount_amount=0;discount_type=amount");
    assert_eq!(till.run("cart:item:remove", LINE)["cart"]["total"], "50.00");
}

#[test]
fn an_approved_discount_is_not_asked_about_again() {
    let mut till = Till::with(&["A,Kettle,50.00"]);
    till.sign_in_cashier();
    till.add("A");
    assert_eq!(
        till.run("cart:discount", "")["modals"],
        json!(["cart_discount"])
    );
    till.run(
        "cart:discount",
        "discount_amount=15;discount_type=percentage;approver=Manager;approver_pin=2468",
    );
    assert_eq!(
        till.refusal("cart:item:update", &format!("{LINE};discount_percent=1")),
        "approval_needed"
    );
    till.run("cart:note", "note=A gift");
    assert_eq!(till.pay("cash")["total"], "42.50");
}

#[test]
fn a_price_floor_binds_managers_too_and_some_goods_take_no_discount() {
    let mut till = Till::with(&["A,Kettle,50.00", "B,Stamp,2.00"]);
    edit_product(&mut till, "A", json!({"s_c__Minimum_Sell_Price__c": 40}));
    edit_product(
        &mut till,
        "B",
        json!({"s_c__Exclude_From_Price_Reductions__c": true}),
    );
    assert_eq!(
        till.refusal("cart:add_product", "product_code=A;unit_price=39.99"),
        "below_minimum_price"
    );
    assert_eq!(
        till.refusal("cart:add_product", "product_code=B;unit_discount=1"),
        "below_minimum_price"
    );
    till.add("A");
    till.add("B");
    assert_eq!(
        till.refusal("cart:discount", "discount_amount=21;discount_type=percent"),
        "below_minimum_price"
    );
    assert_eq!(
        till.refusal("cart:discount", "discount_amount=51;discount_type=amount"),
        "invalid_param"
    );
    assert_eq!(
        till.run("cart:discount", "discount_amount=20;discount_type=percent")["cart"]["total"],
        "42.00"
    );
}

#[test]
fn scale_labels_carry_a_weight_or_a_price_under_the_stores_prefixes() {
    let mut till = Till::with(&[
        "HAM,Ham,3.49,2100001000004,kg,10",
        "BRIE,Brie,20.00,2200002000000,kg,10",
    ]);
    till.sign_in_cashier();
    assert_eq!(
        till.run("cart:scan", "code=2100001027506")["cart"]["total"],
        "9.60"
    );
    // 5.00 at 20.00 a kilo is a quarter of one.
    assert_eq!(
        till.run("cart:scan", "code=2200002005005")["cart"]["total"],
        "14.60"
    );
    till.pay("cash");
    let counts: Vec<_> = till
        .records(object::STOCK_LEVEL)
        .iter()
        .map(|level| level.amount("s_c__count_on_hand__c").to_string())
        .collect();
    assert_eq!(counts, ["7.25", "9.75"]);

    till.set_variable("pos.settings.scale.weight_prefixes", "23");
    assert_eq!(till.refusal("cart:scan", "code=2100001027506"), "not_found");
}

#[test]
fn the_window_asks_for_a_weight_and_a_variable_price_starts_at_the_list_price() {
    let mut till = Till::with(&["PLUM,Plums,4.00,,kg"]);
    assert_eq!(
        till.tap("cart:add_product", "product_code=PLUM")["modals"],
        json!(["product_options"])
    );
    assert_eq!(
        till.tap("cart:add_product", "product_code=PLUM;quantity=0.5")["cart"]["total"],
        "2.00"
    );

    let mut till = Till::demo();
    assert_eq!(till.add("GIFT")["items"], json!([]));
    assert_eq!(
        till.refusal("cart:add_product", "product_code=GIFT;unit_price=9.99"),
        "below_minimum_price"
    );
    assert_eq!(till.add("GIFT;unit_price=35")["total"], "35.00");
}

#[test]
fn pending_and_serial_items_hold_up_checkout() {
    let mut till = Till::with(&["A,Radio,40.00"]);
    edit_product(&mut till, "A", json!({"s_c__Has_Serial_Number__c": true}));
    till.add("A;quantity=2;pending=true");
    assert_eq!(till.refusal("checkout:start", ""), "pending_items");
    till.run("cart:item:update", &format!("{LINE};pending=false"));
    assert_eq!(
        till.refusal("checkout:start", ""),
        "customer_required_serial_item"
    );
    till.run("customer:save", "lastname=Okafor;add_to_cart=true");
    assert_eq!(till.refusal("checkout:start", ""), "serial_numbers_needed");
    for serials in ["R1,r1", "R1,R2,R3"] {
        assert_eq!(
            till.refusal(
                "cart:item:update",
                &format!("{LINE};serial_numbers={serials}")
            ),
            "invalid_param"
        );
    }
    till.run("cart:item:update", &format!("{LINE};serial_numbers=R1,R2"));
    till.run("cart:note", "note=Gift wrap");
    till.pay("card");
    assert_eq!(
        till.records(object::ORDER_ITEM)[0].text("tw_serial_numbers"),
        Some("R1, R2")
    );
    assert_eq!(
        till.records(object::ORDER)[0].text("s_c__customer_notes__c"),
        Some("Gift wrap")
    );
}

#[test]
fn a_swap_takes_the_new_products_price_and_needs_its_fulfillment_confirmed() {
    let mut till = Till::demo();
    till.add("COF101;quantity=2;unit_price=1");
    till.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
    for product in [
        "product_code=COF100",
        "product_code=GAR705",
        "product_code=GIFT;product_id=product-gift",
    ] {
        assert_eq!(
            till.refusal("cart:item:update", &format!("{LINE};{product}")),
            "invalid_param"
        );
    }
    let item =
        &till.run("cart:item:update", &format!("{LINE};product_code=HOM606"))["cart"]["items"][0];
    assert_eq!(
        [&item["product_code"], &item["total"]],
        ["HOM606", "578.00"]
    );
    assert_eq!(
        till.refusal("checkout:start", ""),
        "fulfillment_needs_attention"
    );
    till.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
    assert_eq!(till.run("checkout:start", "")["screen"], "checkout");
}

#[test]
fn a_customer_is_made_with_an_account_and_edited_field_by_field() {
    let mut till = Till::with(&[]);
    assert_eq!(
        till.refusal("customer:save", "firstname=Ada"),
        "invalid_param"
    );
    assert_eq!(
        till.refusal("customer:save", "lastname=Ng;email=ada@example"),
        "invalid_param"
    );
    till.run("customer:save", "firstname=Ada;lastname=Ng;phone=555-0101");
    till.run(
        "customer:save",
        "contact_sc_id=<contact_sc_id>;phone=;email=ada@example.com",
    );

    assert_eq!(till.records(object::ACCOUNT)[0].name(), "Ada Ng");
    let edit = till
        .terminal()
        .store()
        .read(|db| db.outbox(0, 10))
        .unwrap()
        .pop()
        .unwrap();
    assert_eq!(
        json!(edit.changes[0].fields),
        json!({"phone": null, "email": "ada@example.com"})
    );
}

#[test]
fn a_marked_up_line_does_not_win_a_cart_discount_for_other_goods() {
    let mut till = Till::with(&["A,Lamp,100.00", "B,Rug,100.00"]);
    till.sign_in_cashier();
    till.add("A;unit_price=200");
    till.run(
        "cart:discount",
        "discount_type=percentage;discount_amount=50",
    );
    for (action, params) in [
        ("cart:add_product", "product_code=B"),
        (
            "cart:item:update",
            "cart_item_sc_id=<cart_item_sc_id>;unit_price=100",
        ),
        (
            "cart:item:update",
            "cart_item_sc_id=<cart_item_sc_id>;product_code=B",
        ),
    ] {
        assert_eq!(till.refusal(action, params), "approval_needed", "{params}");
    }
    let approved = "B;approver=Manager;approver_pin=2468";
    assert_eq!(till.add(approved)["total"], "150.00");
    assert_eq!(
        till.refusal("cart:add_product", "product_code=A"),
        "approval_needed"
    );
}

#[test]
fn a_free_product_has_the_currencys_places() {
    let mut till = Till::with(&["A,Sample,0"]);
    assert_eq!(till.add("A")["items"][0]["unit_price"], "0.00");
}

#[test]
fn an_approved_price_is_for_the_units_that_the_manager_saw() {
    let mut till = Till::with(&["A,Lamp,100.00"]);
    till.sign_in_cashier();
    till.add("A;quantity=2;unit_price=40;approver=Manager;approver_pin=2468");
    let to = |quantity| format!("cart_item_sc_id=<cart_item_sc_id>;quantity={quantity}");
    assert_eq!(till.refusal("cart:item:update", &to(3)), "approval_needed");
    assert_eq!(
        till.run("cart:item:update", &to(1))["cart"]["total"],
        "40.00"
    );

    till.add("A;unit_discount=10");
    assert_eq!(
        till.run("cart:item:update", &to(3))["cart"]["total"],
        "310.00"
    );
}
