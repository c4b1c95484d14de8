//! "Subtotal" is what the lines on show come to, wherever they are shown.

use crate::paper::assert_lines;
use crate::till::Till;
use crate::window::words;

/// Two gloves at 54.95 and a hat at 20.10, less 10%: 98.91 and 18.09.
fn discounted_cart() -> Till {
    let tax = serde_json::json!({"tax": {"name": "Tax", "rate": "8.25"}});
    let mut till = Till::of(tax, &["G,Glove,54.95", "H,Hat,20.10"]);
    till.add("H");
    till.add("G;quantity=2");
    let ten_off = "discount_type=percentage;discount_amount=10";
    let cart = till.run("cart:discount", ten_off)["cart"].take();
    assert_eq!(cart["subtotal"], "130.00", "a reply's is before discounts");
    till
}

#[test]
fn the_cart_checkout_order_and_receipt_agree() {
    let mut till = discounted_cart();
    let printer = till.pair("");
    let totals = "Subtotal after $13.00 off $117.00 Tax 8.25% $9.65 Total $126.65";
    let cart = words(&till.region("cart"));
    assert!(cart.contains(totals), "{cart}");
    till.run("checkout:start", "");
    till.assert_shows(&format!("Hat $18.09 2 × Glove $98.91 {totals}"));
    till.pay("card");
    till.run("nav:orders:record", "order_id=<order_sc_id>");
    till.assert_shows(&format!(
        "$2.01 off $18.09 2 × Glove G $10.99 off $98.91 {totals}"
    ));
    let paper = ["Glove $109.90", "Discount -$10.99", "Subtotal $117.00"];
    assert_lines(&till.printed(&printer), &paper);
}

#[test]
fn each_returned_glove_prints_its_price() {
    let mut till = discounted_cart();
    let sale = till.pay("card");
    let (order, gloves) = (&sale["order_sc_id"], &sale["order_item_sc_ids"][1]);
    let one =
        serde_json::json!({"order_sc_id": order, "order_item_sc_ids": [gloves], "quantities": "1"});
    let printer = till.pair("");
    for _ in 0..2 {
        till.send(serde_json::json!({"action": "order:return", "params": one}));
        assert_eq!(till.add("G")["subtotal"], "0.00");
        till.pay("card");
    }
    let returned = "Return: Glove -$54.95";
    let paper = [returned, "Discount $5.49", returned, "Discount $5.50"];
    assert_lines(&till.printed(&printer), &paper);
}
