use jiff::SignedDuration;
use serde_json::json;
use tillwright_store::object;

use crate::till::Till;

const BAKERY: [&str; 4] = [
    "BUN,Bun,1.48",
    "LOAF,Loaf,1.52",
    "TART,Tart,1.54",
    "BAG,Bag,0.39",
];

fn bakery_total(round: &str) -> serde_json::Value {
    let mut till = Till::of(json!({"tax": {"rate": "21", "round": round}}), &BAKERY);
    for product in ["BUN;quantity=4", "LOAF", "TART", "BAG"] {
        till.add(product);
    }
    till.pay("cash;amount=20")
}

#[test]
fn tax_is_rounded_on_each_line_or_once_on_the_order() {
    // Net 9.37. By line: 1.24 + 0.32 + 0.32 + 0.08. On the order: 1.9677.
    let by_line = bakery_total("line");
    assert_eq!(
        [&by_line["tax"], &by_line["total"], &by_line["change"]],
        ["1.96", "11.33", "8.67"]
    );
    let by_order = bakery_total("order");
    assert_eq!([&by_order["tax"], &by_order["total"]], ["1.97", "11.34"]);
}

#[test]
fn inclusive_tax_comes_out_of_the_price_in_any_number_of_places() {
    // 1100 x 10/110 = 100; 9.99 x 10/110 = 0.908; 1.255 x 10/110 = 0.11409.
    for (currency, price, tax) in [
        ("JPY", "1100", "100"),
        ("EUR", "9.99", "0.91"),
        ("KWD", "1.255", "0.114"),
    ] {
        let store = json!({"currency": currency, "tax": {"rate": 10, "inclusive": true}});
        let cart = Till::of(store, &[&format!("A,Tea,{price}")]).add("A");
        assert_eq!([&cart["total"], &cart["tax"]], [price, tax]);
    }
}

#[test]
fn products_take_their_own_rates_or_none() {
    let mut till = Till::of(json!({"tax": {"rate": "10"}}), &[]);
    till.import(
        "p.csv",
        "code,name,price,taxable,tax_rate\nA,Pen,10.00,,\nB,Milk,10.00,no,\nC,Book,10.00,,5\n",
    );
    assert_eq!(till.add("A")["tax"], "1.00");
    assert_eq!(till.add("B")["tax"], "1.00");
    assert_eq!(till.add("C")["tax"], "1.50");
}

#[test]
fn an_exact_half_by_weight_rounds_up_and_counted_goods_stay_whole() {
    let mut till = Till::with(&["PLUM,Plums,3.80,,kg", "JAR,Jar,2.00"]);
    assert_eq!(till.add("PLUM;quantity=0.575")["total"], "2.19");
    assert_eq!(
        till.refusal("cart:add_product", "product_code=JAR;quantity=1.5"),
        "invalid_param"
    );
}

#[test]
fn only_the_cash_that_settles_is_rounded() {
    let store = json!({"cash_rounding": {"unit": "0.05", "rule": "nearest_up"}});
    let mut till = Till::of(store, &["A,Soap,15.28"]);
    till.add("A");
    let cash = till.pay("cash;amount=20");
    assert_eq!(
        [&cash["total"], &cash["rounding"], &cash["change"]],
        ["15.28", "0.02", "4.70"]
    );

    till.add("A");
    assert_eq!(
        till.run("payment:add", "method=cash;amount=10")["cart"]["due"],
        "5.28"
    );
    assert_eq!(till.pay("card")["rounding"], "0.00");
    let expected = &till.run("shift:report", "")["context"]["expected"];
    assert_eq!([&expected["cash"], &expected["card"]], ["125.30", "5.28"]);
}

#[test]
fn both_forms_of_a_barcode_land_on_one_line() {
    let mut till = Till::with(&["A,Tissues,3.00,036000291452"]);
    till.run("cart:scan", "code=036000291452");
    let items = till.run("cart:scan", "code=0036000291452")["cart"]["items"].take();
    assert_eq!(
        (items.as_array().unwrap().len(), &items[0]["quantity"]),
        (1, &json!("2"))
    );
    assert_eq!(till.refusal("cart:scan", "code=4006381333931"), "not_found");
}

#[test]
fn a_shared_barcode_is_a_choice() {
    let mut till = Till::with(&[
        "A,Red cap,3.00,4006381333931",
        "B,Blue cap,4.00,4006381333931",
    ]);
    let scanned = till.run("cart:scan", "code=4006381333931");
    assert_eq!(
        (&scanned["modals"], &scanned["cart"]["total"]),
        (&json!(["product_choice"]), &json!("0.00"))
    );
    let chosen = till.run("cart:add_product", "product_code=B");
    assert_eq!(
        (&chosen["modals"], &chosen["cart"]["total"]),
        (&json!([]), &json!("4.00"))
    );
}

#[test]
fn a_half_paid_cart_survives_a_restart() {
    let mut till = Till::with(&["A,Scarf,14.50"]);
    till.add("A;quantity=2");
    till.pay("card;amount=20;reference=AUTH 4471");
    till.restart();
    assert_eq!(till.refusal("payment:add", "method=cash"), "not_signed_in");
    till.sign_in_manager();
    assert_eq!(till.pay("cash;amount=10")["change"], "1.00");

    let closed = till.run("shift:close", "counted_cash=108;counted_card=20")["context"].take();
    assert_eq!(
        (&closed["sales_count"], &closed["variance"]),
        (&json!(1), &json!({"cash": "-1.00", "card": "0.00"}))
    );
}

#[test]
fn a_part_paid_cart_cannot_shrink_below_its_payments_or_be_left_behind() {
    let mut till = Till::with(&["A,Scarf,14.50"]);
    till.add("A;quantity=2");
    till.pay("card;amount=20");
    assert_eq!(
        till.refusal(
            "cart:item:update",
            "cart_item_sc_id=<cart_item_sc_id>;quantity=1"
        ),
        "payment_taken"
    );
    assert_eq!(
        till.refusal("cart:item:remove", "cart_item_sc_id=<cart_item_sc_id>"),
        "payment_taken"
    );
    for (action, params) in [
        ("cart:park", ""),
        ("cart:void", ""),
        ("shift:close", "counted_cash=100"),
    ] {
        assert_eq!(till.refusal(action, params), "payment_taken");
    }
    assert_eq!(till.run("payment:remove", "")["cart"]["due"], "29.00");
    assert_eq!(till.run("cart:void", "")["cart"]["items"], json!([]));
}

#[test]
fn a_card_number_is_never_kept() {
    let mut till = Till::with(&["A,Scarf,14.50"]);
    till.add("A");
    for reference in [
        "4111111111111111",
        "visa 4111 1111 1111 1111 12 28",
        "3782-822463-10005",
    ] {
        assert_eq!(
            till.refusal("payment:add", &format!("method=card;reference={reference}")),
            "invalid_param"
        );
    }
    assert_eq!(
        till.refusal("payment:add", "method=card;amount=20"),
        "invalid_param"
    );
    assert_eq!(
        till.refusal("payment:add", "method=cash;amount=4006381333931"),
        "invalid_param"
    );
}

#[test]
fn parking_and_resuming_swap_carts() {
    let mut till = Till::with(&["A,Scarf,14.50", "B,Hat,9.00"]);
    till.add("A");
    assert_eq!(till.run("cart:park", "")["cart"]["total"], "0.00");
    till.add("B");
    assert_eq!(
        till.run("cart:resume", "cart_sc_id=<cart_sc_id>")["cart"]["total"],
        "14.50"
    );
    till.pay("cash");
    assert_eq!(
        till.refusal("cart:resume", "cart_sc_id=<cart_sc_id>"),
        "not_available"
    );

    let hat = till.records(object::CART).remove(0).sc_id;
    let started = till.run("checkout:start", &format!("cart_sc_id={hat}"));
    assert_eq!(
        [&started["screen"], &started["cart"]["due"]],
        ["checkout", "9.00"]
    );
}

#[test]
fn a_sale_commits_with_its_number_stock_journal_entry_and_outbox_row() {
    let mut till = Till::with(&["A,Scarf,14.50,,,10"]);
    let numbers = [1, 2].map(|quantity| {
        till.add(&format!("A;quantity={quantity}"));
        till.pay("cash")["receipt_number"]
            .as_str()
            .unwrap()
            .to_owned()
    });
    assert!(
        numbers[0].ends_with("-000001") && numbers[1] == numbers[0].replace("-000001", "-000002")
    );
    assert_eq!(
        till.records(object::STOCK_LEVEL)[0].amount("s_c__count_on_hand__c"),
        7.into()
    );

    let store = till.terminal().store();
    let last = store.read(|db| db.outbox(0, 10)).unwrap().pop().unwrap();
    let objects: Vec<_> = last
        .changes
        .iter()
        .map(|change| change.object.as_str())
        .collect();
    assert_eq!(
        objects,
        [
            object::ORDER,
            object::ORDER_ITEM,
            object::STOCK_MOVEMENT,
            object::PAYMENT
        ]
    );
    assert_eq!(
        store.read(|db| db.journal(1)).unwrap()[0].details["receipt"],
        numbers[1]
    );
    assert!(store.read(|db| db.verify()).unwrap().problems.is_empty());

    let mut other = Till::with(&["A,Scarf,14.50"]);
    other.add("A");
    assert_ne!(other.pay("cash")["receipt_number"], numbers[0]);
}

#[test]
fn bad_input_changes_nothing() {
    let mut till = Till::with(&["A,Scarf,14.50"]);
    assert_eq!(till.refusal("checkout:start", ""), "empty_cart");
    let cart = till.add("A");
    for params in [
        "unit_price=-1",
        "unit_price=1.005",
        "quantity=0",
        "quantity=1e400",
        "unit_discount=15",
        "colour=red",
        "pending=perhaps",
    ] {
        let params = format!("cart_item_sc_id=<cart_item_sc_id>;{params}");
        assert_eq!(
            till.refusal("cart:item:update", &params),
            "invalid_param",
            "{params}"
        );
    }
    assert_eq!(till.refusal("cart:explode", ""), "unknown_action");
    assert_eq!(till.run("lock", "")["cart"], cart);
    assert_eq!(
        till.refusal("cart:add_product", "product_code=A"),
        "not_signed_in"
    );
}

#[test]
fn wrong_pins_are_slowed_across_restarts() {
    let mut till = Till::with(&[]);
    for _ in 0..5 {
        assert_eq!(
            till.refusal("session:sign_in", "user=Cashier;pin=0000"),
            "wrong_pin"
        );
    }
    till.restart();
    assert_eq!(
        till.refusal("session:sign_in", "user=Cashier;pin=1357"),
        "too_many_tries"
    );
    till.sign_in_manager();

    till.wait(SignedDuration::from_secs(31));
    assert_eq!(
        till.refusal("session:sign_in", "user=Cashier;pin=0000"),
        "wrong_pin"
    );
    till.wait(SignedDuration::from_secs(31));
    assert_eq!(
        till.refusal("session:sign_in", "user=Cashier;pin=1357"),
        "too_many_tries"
    );
    till.wait(SignedDuration::from_secs(30));
    till.sign_in_cashier();
}

#[test]
fn money_is_taken_only_in_an_open_shift() {
    let mut till = Till::with(&["A,Scarf,14.50"]);
    assert_eq!(till.refusal("shift:open", "amount=5"), "shift_open");
    assert_eq!(till.refusal("shift:close", ""), "invalid_param");
    till.run("shift:close", "counted_cash=100");
    till.add("A");
    assert_eq!(till.refusal("payment:add", "method=cash"), "no_shift");
}

#[test]
fn the_demo_store_sells_and_is_never_overwritten() {
    let mut till = Till::demo();
    assert_eq!(till.add("SKU123")["items"][0]["product_code"], "SKU123");
    assert_eq!(
        till.render("{{ current_store.name }}: {{ current_cart.item_count }}"),
        "Juniper & Rye: 1"
    );
    assert_eq!(till.refusal("setup:demo", ""), "already_set_up");
    assert!(
        till.records(object::USER)
            .iter()
            .all(|user| !json!(user.fields).to_string().contains("2468"))
    );
}
