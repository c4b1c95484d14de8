use jiff::SignedDuration;
use serde_json::{Value, json};
use tillwright_store::fields::OrderItem;
use tillwright_store::{JournalEntry, Record, object};

use super::{assert_shows, exported, rows, sell, values};
use crate::office::APPROVED;
use crate::till::Till;

fn exceptions(till: &mut Till, params: &str) -> Value {
    till.run("report:exceptions", params)["context"].take()
}

fn journal(till: &mut Till, at: &str, kind: &str, total: Value) {
    let users = till.records(object::USER);
    let cashier = users.into_iter().find(|user| user.name() == "Cashier");
    let entry = JournalEntry {
        at: at.parse().unwrap(),
        kind: kind.into(),
        user: cashier.map(|user| user.sc_id),
        approver: None,
        details: json!({"total": total, "items": [["A", "1"]]}),
    };
    let store = till.terminal().store();
    store.write(|tx| tx.append_journal(entry, &[])).unwrap();
}

#[test]
fn each_exception_counts_against_whoever_asked() {
    let mut till = Till::with(&["A,Lamp,40.00"]);
    till.add("A;quantity=2");
    till.run(
        "cart:discount",
        "discount_amount=25;discount_type=percentage",
    );
    till.pay("card");
    till.run("shift:close", "counted_cash=100");
    till.run("shift:open", "amount=100");

    till.sign_in_cashier();
    let one_back = format!("order_sc_id=<order_sc_id>;quantities=1;{APPROVED}");
    till.run("order:return", &one_back);
    till.pay("card");
    // A voided return of 30.00 must not hide a voided sale of 120.00.
    let first = till.records(object::ORDER).remove(0).sc_id;
    till.run("order:return", &format!("order_sc_id={first};{APPROVED}"));
    till.run("cart:void", APPROVED);
    till.add("A;quantity=3");
    till.run("cart:void", APPROVED);
    let now = "2026-03-10T14:00:00Z";
    for (kind, total) in [
        ("line_removed", json!("4.00")),
        ("line_removed", json!("1.50")),
        ("cart_emptied", json!("9.00")),
        ("price_lowered", json!("2.25")),
        ("no_sale", Value::Null),
    ] {
        journal(&mut till, now, kind, total);
    }
    till.sign_in_manager();

    assert_eq!(
        exported(&mut till, "report=exceptions"),
        "staff,voids,voids_total,removed_lines,removed_lines_total,emptied_carts,\
         emptied_carts_total,lowered_prices,lowered_prices_total,discounts,discounts_total,\
         refunds,refunds_total,no_sales\n\
         Cashier,2,150.00,2,5.50,1,9.00,1,2.25,0,0.00,1,30.00,1\n\
         Manager,0,0.00,0,0.00,0,0.00,0,0.00,1,20.00,0,0.00,0\n"
    );
    let whole = values(&exceptions(&mut till, ""), "voids discounts_total no_sales");
    assert_eq!(whole, "2|20.00|1");
    till.run("office:open", "name=exceptions_report");
    assert_shows(&mut till, json!({}), "Cashier 2 $150.00 2 $5.50");
}

#[test]
fn a_price_typed_below_the_list_is_a_discount() {
    let mut till = Till::with(&["A,Lamp,40.00"]);
    sell(&mut till, "A", "card");
    assert!(rows(&exceptions(&mut till, ""), "staff").is_empty());

    let cut = Record::new(object::ORDER_ITEM, "cut")
        .with("orderid", till.context["order_sc_id"].as_str().unwrap())
        .with("totalprice", 30_i64)
        .with("s_c__total_of_discounts__c", 3_i64)
        .having(OrderItem::PRICE_CUT, 7_i64);
    till.terminal().store().write(|tx| tx.put(&cut)).unwrap();
    assert_eq!(
        rows(&exceptions(&mut till, ""), "discounts discounts_total"),
        ["1|10.00"]
    );
}

#[test]
fn a_period_is_of_the_stores_own_days() {
    let mut till = Till::with(&[]);
    // Chicago is five hours behind.
    for (at, total) in [
        ("2026-03-10T04:59:59.9Z", "1"),
        ("2026-03-10T05:00:00Z", "20"),
        ("2026-03-11T04:59:59.9Z", "300"),
        ("2026-03-11T05:00:00Z", "4000"),
    ] {
        journal(&mut till, at, "void", total.into());
    }
    assert_eq!(exceptions(&mut till, "")["voids_total"], "320.00");
    till.wait(SignedDuration::from_hours(24));
    assert_eq!(exceptions(&mut till, "")["voids_total"], "4000.00");
    let always = exceptions(&mut till, "from=0000-01-01;to=9999-12-31");
    assert_eq!(always["voids_total"], "4321.00");
    assert_eq!(
        till.refusal("report:exceptions", "from=soon"),
        "invalid_param"
    );
}
