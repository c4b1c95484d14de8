//! Mistakes that other tills have made at the counter, each with the right value.

use serde_json::json;
use tillwright_store::object;

use crate::till::Till;

#[test]
fn five_percent_off_2_30_is_2_19_on_the_line_and_in_the_total() {
    let mut till = Till::with(&["A,Bun,2.30"]);
    till.add("A");
    let line = "cart_item_sc_id=<cart_item_sc_id>";
    let cart = &till.run("cart:item:update", &format!("{line};discount_percent=5"))["cart"];
    assert_eq!([&cart["items"][0]["total"], &cart["total"]], ["2.19"; 2]);

    till.run("cart:item:update", &format!("{line};unit_discount="));
    let cart = &till.run("cart:discount", "discount_type=percent;discount_amount=5")["cart"];
    assert_eq!([&cart["items"][0]["total"], &cart["total"]], ["2.19"; 2]);
}

#[test]
fn cash_rounded_to_whole_units_leaves_nothing_open() {
    let rounding = json!({"cash_rounding": {"unit": "1", "rule": "nearest_up"}});
    let mut till = Till::of(rounding, &["A,Lamp,22.90"]);
    till.add("A");
    let sale = till.pay("cash;amount=23");
    assert_eq!(
        [&sale["rounding"], &sale["change"], &sale["balance"]],
        ["0.10", "0.00", "0.00"]
    );
}

#[test]
fn the_larger_line_of_a_discounted_sale_refunds_only_its_share() {
    let mut till = Till::with(&["A,Lamp,50.00", "B,Rug,30.00"]);
    till.add("A");
    till.add("B");
    till.run("cart:discount", "discount_amount=15;discount_type=dollar");
    till.pay("card");
    let returned = till.run("order:return", "order_sc_id=<order_sc_id>;quantities=1,0");
    assert_eq!(returned["cart"]["total"], "-40.62");
}

#[test]
fn a_restart_never_repeats_a_receipt_number() {
    let mut till = Till::with(&["A,Lamp,18.40", "B,Rug,7.25"]);
    till.add("A");
    let first = till.pay("cash");
    till.restart();
    till.sign_in_manager();
    till.add("B");
    assert_ne!(till.pay("cash")["receipt_number"], first["receipt_number"]);
    assert_eq!(till.records(object::ORDER).len(), 2);
    let report = till.run("shift:report", "");
    assert_eq!(report["context"]["sales_total"], "25.65");
}

#[test]
fn change_is_not_counted_as_takings() {
    let mut till = Till::with(&["A,Desk,749.00"]);
    till.run("shift:close", "counted_cash=100");
    till.run("shift:open", "amount=500");
    till.add("A");
    assert_eq!(till.pay("cash;amount=1000")["change"], "251.00");
    let report = till.run("shift:report", "");
    assert_eq!(report["context"]["expected"]["cash"], "1249.00");
}

#[test]
fn a_decimal_comma_is_read_and_a_point_never_multiplies() {
    let german = json!({"currency": "EUR", "locale": "de-DE"});
    let mut till = Till::of(german, &["A,Bonbon,1.00"]);
    for (typed, change) in [
        ("28,6", "27.60"),
        ("1.234,56", "1233.56"),
        ("33.44", "32.44"),
    ] {
        till.add("A");
        assert_eq!(till.pay(&format!("cash;amount={typed}"))["change"], change);
    }
}
