use serde_json::json;

use super::{APPROVED, LINE, ORDER, plain_shop, rounding_to};
use crate::till::Till;

/// Sells goods for these payments, and returns the order as a parameter.
fn sell(till: &mut Till, goods: &str, payments: &[&str]) -> String {
    till.add(goods);
    for payment in payments {
        till.pay(payment);
    }
    format!(
        "order_sc_id={}",
        till.context["order_sc_id"].as_str().unwrap()
    )
}

#[track_caller]
fn give(till: &mut Till, payments: &[&str]) {
    let (last, first) = payments.split_last().unwrap();
    for payment in first {
        assert!(
            till.pay(payment)["order_sc_id"].is_null(),
            "{payment} settled it"
        );
    }
    assert_eq!(till.pay(last)["balance"], "0.00", "{payments:?}");
}

#[track_caller]
fn astray(till: &mut Till, payment: &str) -> String {
    let shown = till.asks("payment:add", &format!("method={payment}"));
    shown
        .last()
        .unwrap()
        .strip_prefix("destination ")
        .unwrap()
        .into()
}

#[test]
fn a_refund_goes_to_the_tenders_that_paid_each_up_to_its_share() {
    for order in [["card;amount=120", "cash"], ["cash;amount=80", "card"]] {
        let mut till = plain_shop();
        sell(&mut till, "COAT", &["card;amount=120", "cash"]);
        assert_eq!(
            till.asks("order:return", ORDER),
            ["refund 200.00", "payout 200.00"]
        );
        till.approve("order:return", ORDER);
        assert_eq!(astray(&mut till, "card"), "80.00");
        assert_eq!(astray(&mut till, "cash;amount=80.01"), "0.01");
        assert_eq!(astray(&mut till, "voucher;amount=5"), "5.00");
        give(&mut till, &order);
    }
}

#[test]
fn earlier_refunds_use_a_tender_up() {
    let mut till = plain_shop();
    let order = sell(&mut till, "LAMP;quantity=3", &["cash;amount=50", "card"]);
    till.approve("order:return", &format!("{order};quantities=1"));
    give(&mut till, &["cash"]);
    till.approve("order:return", &format!("{order};quantities=1"));
    assert_eq!(astray(&mut till, "cash"), "30.00");
    give(&mut till, &["cash;amount=10", "card"]);
}

#[test]
fn an_approved_destination_is_for_that_tender_and_sum() {
    let mut till = plain_shop();
    sell(&mut till, "COAT", &["card"]);
    till.approve("order:return", ORDER);
    till.pay(&format!("cash;amount=20;{APPROVED}"));
    assert_eq!(astray(&mut till, "cash;amount=1"), "21.00");
    assert_eq!(
        till.refusal("payment:add", "method=bank;amount=1"),
        "approval_needed"
    );
    give(&mut till, &["card"]);
}

#[test]
fn what_is_owed_on_account_is_cancelled_first() {
    let mut till = plain_shop();
    till.run("cart:add_contact", "contact_sc_id=builder");
    let order = sell(
        &mut till,
        "LAMP;quantity=3",
        &["on_account;amount=50", "cash"],
    );
    till.approve("order:return", &format!("{order};quantities=2"));
    assert_eq!(astray(&mut till, "cash;amount=70"), "40.00");
    assert_eq!(
        till.refusal("cart:add_contact", "contact_sc_id=plumber"),
        "approval_needed"
    );
    till.approve("cart:add_contact", "contact_sc_id=plumber");
    assert_eq!(astray(&mut till, "on_account;amount=50"), "50.00");
    till.approve("cart:add_contact", "contact_sc_id=builder");
    // In an exchange for a lamp, the 40.00 that is left still goes against the debt.
    till.add("LAMP");
    assert_eq!(astray(&mut till, "cash;amount=30"), "30.00");
    till.run("cart:item:remove", LINE);
    give(&mut till, &["cash;amount=30", "on_account"]);
}

#[test]
fn a_voucher_gets_back_what_it_paid_and_no_other_does() {
    let mut till = plain_shop();
    let (used, other) = (till.sell_voucher(50, "cash"), till.sell_voucher(5, "cash"));
    sell(&mut till, "LAMP", &[&format!("voucher;reference={used}")]);
    till.approve("order:return", ORDER);
    for elsewhere in ["cash", "voucher", &format!("voucher;reference={other}")] {
        assert_eq!(astray(&mut till, elsewhere), "40.00");
    }
    give(&mut till, &[&format!("voucher;reference={used}")]);
}

#[test]
fn an_exchange_is_no_way_to_another_tender() {
    let mut till = plain_shop();
    sell(&mut till, "LAMP", &["card"]);
    till.approve("order:return", ORDER);
    till.run("voucher:sell", "amount=40");
    assert_eq!(till.asks("checkout:start", ""), ["destination 40.00"]);
    till.run("cart:item:remove", LINE);

    // The coat is paid for by the lamp's 40.00 on the card, and 160.00 in cash.
    let exchange = sell(&mut till, "COAT", &["cash"]);
    till.approve("order:return", &exchange);
    assert_eq!(astray(&mut till, "cash"), "40.00");
    give(&mut till, &["card;amount=40", "cash"]);
}

#[test]
fn one_sales_cash_does_not_cover_anothers_card() {
    let mut till = plain_shop();
    till.add("BAG");
    let in_cash = sell(&mut till, "TV", &["cash"]);
    let by_card = sell(&mut till, "COAT", &["card"]);
    till.approve("order:return", &format!("{in_cash};quantities=1,0"));
    till.approve("order:return", &by_card);
    assert_eq!(astray(&mut till, "cash"), "200.00");
    give(&mut till, &["cash;amount=0.10", "card"]);
}

#[test]
fn more_money_out_or_goods_kept_out_of_stock_ask_again() {
    let mut till = plain_shop();
    let order = sell(&mut till, "COAT", &["cash"]);
    till.add("LAMP");
    let reply = till.approve("order:return", &order);
    assert_eq!(till.asks("cart:item:remove", LINE), ["payout 200.00"]);
    let coat = reply["context"]["cart_item_sc_ids"][0].as_str().unwrap();
    let shown = till.asks(
        "cart:item:update",
        &format!("cart_item_sc_id={coat};restock=false"),
    );
    assert_eq!(shown, ["not_restocked 200.00"]);
}

#[test]
fn a_rounded_split_sale_comes_back_as_it_was_paid_in_any_order() {
    // 15.28 less the card leaves 5.28, which is 5.30, or 5.22, which is 5.20.
    for (card, cash, rounding) in [("10", "5.30", "-0.02"), ("10.06", "5.20", "0.02")] {
        let (card, cash) = (format!("card;amount={card}"), format!("cash;amount={cash}"));
        for order in [
            [&*card, &*cash],
            [&cash, &card],
            [&cash, "card"],
            [&card, "cash"],
        ] {
            let mut till = rounding_to("0.05");
            sell(&mut till, "SOAP", &[&card, "cash"]);
            till.approve("order:return", ORDER);
            give(&mut till, &order);
            assert_eq!(till.context["rounding"], rounding);
            let report = till.approve("shift:report", "")["context"].take();
            assert_eq!(
                report["expected"],
                json!({"card": "0.00", "cash": "100.00"}),
                "{order:?}"
            );
        }
    }
}

#[test]
fn cash_that_was_not_rounded_comes_back_unrounded() {
    let mut till = rounding_to("0.05");
    sell(&mut till, "SOAP", &["cash;amount=5.03", "card"]);
    till.approve("order:return", ORDER);
    give(&mut till, &["card;amount=10.25", "cash"]);
    assert_eq!(till.context["rounding"], "0.00");
}

#[test]
fn an_approved_sum_is_for_as_many_units_as_the_manager_saw() {
    let mut till = plain_shop();
    let order = sell(&mut till, "LAMP;quantity=5", &["cash"]);
    till.add("BAG");
    let reply = till.approve("order:return", &format!("{order};quantities=2;amounts=40"));
    assert_eq!(
        till.asks("order:return", &format!("{order};quantities=3;amounts=0")),
        ["refund 40.00"]
    );
    let line = reply["context"]["cart_item_sc_ids"][0].as_str().unwrap();
    till.run("cart:item:remove", &format!("cart_item_sc_id={line}"));
    assert_eq!(
        till.asks("order:return", &format!("{order};quantities=1")),
        ["refund 40.00"]
    );
}

#[test]
fn an_absurd_list_price_from_an_org_does_not_stop_a_return() {
    let mut till = plain_shop();
    till.put("Order", "web", json!({"OrderNumber": "W-1"}));
    let line = r#"{"OrderId": "web", "Quantity": 2, "UnitPrice": 5, "ListPrice": 70000000000000000000000000000}"#;
    till.put("OrderItem", "line", serde_json::from_str(line).unwrap());
    till.approve("order:return", "order_sc_id=web;restock=false");
    assert_eq!(till.run("checkout:start", "")["context"]["total"], "-10.00");
}

#[test]
fn a_line_that_is_split_is_approved_as_the_whole_that_was_shown() {
    let mut till = plain_shop();
    let order = sell(&mut till, "COAT;quantity=2", &["cash"]);
    let item = till.context["order_item_sc_ids"][0]
        .as_str()
        .unwrap()
        .to_owned();
    let split = format!("{order};order_item_sc_ids={item},{item};quantities=1,1;amounts=100%,0%");
    let free = till.approve("order:return", &split)["context"]["cart_item_sc_ids"][1].take();
    let remove = format!("cart_item_sc_id={}", free.as_str().unwrap());
    assert_eq!(till.asks("cart:item:remove", &remove), ["refund 200.00"]);
}
