//! Returns and exchanges: never more than was paid, however it is split.

use serde_json::{Value, json};
use tillwright_store::object;

use crate::till::Till;

/// Returns the order and its lines.
fn sell(till: &mut Till, payment: &str) -> (String, Vec<String>) {
    let sale = till.pay(payment);
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    (
        text(&sale["order_sc_id"]),
        sale["order_item_sc_ids"]
            .as_array()
            .unwrap()
            .iter()
            .map(text)
            .collect(),
    )
}

fn take_back(till: &mut Till, order: &str, params: &str) -> Value {
    till.run("order:return", &format!("order_sc_id={order};{params}"))["cart"].take()
}

fn cash_expected(till: &mut Till) -> Value {
    till.run("shift:report", "")["context"]["expected"]["cash"].take()
}

#[test]
fn a_cart_discount_comes_back_in_proportion_and_only_once() {
    let mut till = Till::with(&["A,Lamp,50.00", "B,Rug,30.00"]);
    till.add("A");
    till.add("B");
    till.run("cart:discount", "discount_amount=15;discount_type=amount");
    let (order, items) = sell(&mut till, "cash");
    // The lines carry 9.375 and 5.625 of the discount; the odd cent goes to the first.
    assert_eq!(
        take_back(
            &mut till,
            &order,
            &format!("order_item_sc_ids={}", items[1])
        )["total"],
        "-24.38"
    );
    assert_eq!(take_back(&mut till, &order, "")["total"], "-65.00");
    assert_eq!(
        till.refusal("order:return", &format!("order_sc_id={order}")),
        "not_returnable"
    );
    assert_eq!(till.pay("cash")["total"], "-65.00");
    assert_eq!(cash_expected(&mut till), "100.00");
}

#[test]
fn no_more_comes_back_than_was_sold_even_through_a_parked_cart() {
    let mut till = Till::with(&["A,Mug,12.50,,,5"]);
    till.add("A;quantity=2");
    let (order, _) = sell(&mut till, "cash");
    assert_eq!(
        till.refusal("order:return", &format!("order_sc_id={order};quantities=3")),
        "not_returnable"
    );
    take_back(&mut till, &order, "quantities=1");
    take_back(&mut till, &order, "quantities=1;new_cart=true");
    till.pay("cash");
    take_back(&mut till, &order, "restock=false");
    till.pay("cash");

    let parked = till.records(object::CART).remove(0).sc_id;
    assert_eq!(
        till.refusal("checkout:start", &format!("cart_sc_id={parked}")),
        "not_returnable"
    );
    assert_eq!(cash_expected(&mut till), "100.00");
    assert_eq!(
        till.records(object::STOCK_LEVEL)[0].amount("s_c__count_on_hand__c"),
        4.into()
    );
}

#[test]
fn part_of_the_price_can_be_refunded_but_never_more() {
    let mut till = Till::of(
        json!({"tax": {"rate": "10"}}),
        &["A,Lamp,50.00", "B,Rug,30.00"],
    );
    till.add("A");
    till.add("B");
    let (order, _) = sell(&mut till, "card");
    for amounts in ["55.01", "101%"] {
        till.refusal(
            "order:return",
            &format!("order_sc_id={order};amounts={amounts}"),
        );
    }
    // Half of 55.00, and 11.00; an eleventh of each is tax.
    let cart = take_back(&mut till, &order, "amounts=50%,11");
    assert_eq!([&cart["total"], &cart["tax"]], ["-38.50", "-3.50"]);
}

#[test]
fn an_exchange_settles_the_difference_and_an_even_one_needs_no_payment() {
    let mut till = Till::with(&["A,Lamp,50.00", "B,Rug,30.00"]);
    till.add("A;quantity=2");
    let (order, _) = sell(&mut till, "cash");
    take_back(&mut till, &order, "quantities=1");
    assert_eq!(till.add("B")["due"], "-20.00");
    till.pay("cash");
    take_back(&mut till, &order, "");
    till.add("A");
    assert_eq!(till.run("checkout:start", "")["context"]["total"], "0.00");
    assert_eq!(cash_expected(&mut till), "180.00");
}

#[test]
fn cash_rounding_never_refunds_more_than_was_taken() {
    let store = json!({"cash_rounding": {"unit": "0.05", "rule": "nearest_up"}});
    let mut till = Till::of(store, &["A,Bun,1.03", "B,Vase,22.92"]);
    till.add("A;quantity=2");
    let (order, _) = sell(&mut till, "cash");
    // 2.05 was taken, so after 1.05 only 1.00 is left.
    for rounding in ["-0.02", "0.03"] {
        take_back(&mut till, &order, "quantities=1");
        assert_eq!(till.pay("cash")["rounding"], rounding);
    }
    assert_eq!(cash_expected(&mut till), "100.00");

    till.add("B");
    let (order, _) = sell(&mut till, "cash");
    take_back(&mut till, &order, "");
    till.pay("card");
    assert_eq!(
        till.run("shift:report", "")["context"]["expected"]["card"],
        "-22.90"
    );
}

#[test]
fn returning_goods_on_deposit_refunds_only_the_deposit() {
    let mut till = Till::with(&["A,Bike,300.00"]);
    till.add("A;pay_now=25%");
    let (order, _) = sell(&mut till, "cash");
    let cart = take_back(&mut till, &order, "");
    assert_eq!([&cart["total"], &cart["due"]], ["-300.00", "-75.00"]);
    assert_eq!(till.pay("cash")["balance"], "0.00");
    assert_eq!(
        till.refusal("order:pay_balance", &format!("order_sc_id={order}")),
        "not_available"
    );
    assert_eq!(cash_expected(&mut till), "100.00");
}

#[test]
fn a_scanned_receipt_finds_its_order_and_a_cashier_needs_approval_to_refund() {
    let mut till = Till::with(&["A,Mug,12.50"]);
    till.sign_in_cashier();
    till.add("A");
    let (order, _) = sell(&mut till, "cash");
    assert_eq!(
        till.run("cart:scan", "code=<receipt_number>")["context"]["order_sc_id"],
        *order
    );
    till.run("close", "");
    assert_eq!(
        till.run("modal:open:return", "order_sc_id=<receipt_number>")["modals"],
        json!(["return"])
    );
    assert_eq!(
        till.refusal("order:return", "order_sc_id=<order_sc_id>"),
        "approval_needed"
    );
    assert_eq!(
        take_back(&mut till, &order, "approver=Manager;approver_pin=2468")["due"],
        "-12.50"
    );
}

#[test]
fn an_order_changes_only_in_how_it_is_sent_on() {
    let mut till = Till::with(&["A,Mug,12.50"]);
    till.add("A");
    till.pay("cash");
    assert_eq!(
        till.refusal("order:update", "order_sc_id=<order_sc_id>;totalamount=1"),
        "invalid_param"
    );
    till.run(
        "order:update",
        "order_sc_id=<order_sc_id>;checkout_email=a@example.com;send_email=true;order_type=Gift",
    );
    let order = till.records(object::ORDER).remove(0);
    assert_eq!(order.text("s_c__checkout_email__c"), Some("a@example.com"));
    assert!(
        order.flag("s_c__send_pos_email__c")
            && order.text("s_c__pos_order_type__c") == Some("Gift")
    );
    assert!(
        till.terminal()
            .store()
            .read(|db| db.verify())
            .unwrap()
            .problems
            .is_empty()
    );
}
