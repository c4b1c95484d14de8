use jiff::SignedDuration;
use serde_json::{Value, json};

use super::{assert_shows, exported, rows, sell, values};
use crate::till::Till;

fn balances(till: &mut Till, params: &str) -> Value {
    till.run("report:balances", params)["context"].take()
}

fn sell_voucher(till: &mut Till, amount: u32, method: &str) -> String {
    till.run("voucher:sell", &format!("amount={amount}"));
    till.pay(method)["voucher_codes"][0]
        .as_str()
        .unwrap()
        .into()
}

#[test]
fn a_voucher_is_a_debt_until_it_is_spent_ended_or_returned() {
    let mut till = Till::with(&["A,Lamp,20.00"]);
    let [part_spent, spent, ended, _] =
        [50, 20, 7, 9].map(|sum| sell_voucher(&mut till, sum, "card"));
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("card");
    for code in [&part_spent, &spent] {
        sell(&mut till, "A", &format!("voucher;reference={code}"));
    }
    till.run("voucher:expire", &format!("code={ended}"));
    let short = json!({
        "s_c__Code__c": "AB12", "s_c__Opening_Balance__c": 5,
        "s_c__Expires_At__c": "2026-03-11T00:00:00Z",
    });
    till.put("s_c__Voucher__c", "short", short);

    let report = balances(&mut till, "");
    let hint = format!("…{}", &part_spent[8..]);
    assert_eq!(
        rows(&report, "reference shop_owes"),
        [format!("{hint}|30.00"), "…2|5.00".into()]
    );
    assert_eq!(
        values(&report, "vouchers shop_owes shop_is_owed"),
        "35.00|35.00|0.00"
    );
    let csv = exported(&mut till, "report=balances");
    assert!(csv.contains(&hint) && !csv.contains(&part_spent));

    till.wait(SignedDuration::from_hours(24));
    assert_eq!(balances(&mut till, "")["vouchers"], "30.00");
}

#[test]
fn an_unpaid_voucher_is_both_a_debt_and_a_balance() {
    let mut till = Till::with(&[]);
    till.set_variable(
        "pos.payment_options.pay_by_link.url",
        "https://pay.example/order",
    );
    sell_voucher(&mut till, 500, "pay_by_link");
    let whole = values(&balances(&mut till, ""), "vouchers unpaid deposits");
    assert_eq!(whole, "500.00|500.00|0.00");
}

#[test]
fn a_lay_by_is_owed_until_it_is_paid_off() {
    let mut till = Till::with(&["A,Coat,200.00"]);
    sell(&mut till, "A", "card");
    till.run("customer:save", "lastname=Ames;add_to_cart=true");
    till.add("A");
    till.run("cart:deposit:set", "pay_now=50;hold=true;recipient=Sam");
    till.pay("cash");
    till.run("order:pay_balance", "order_sc_id=<order_sc_id>;amount=30");
    till.pay("card");

    let report = balances(&mut till, "");
    assert_eq!(
        rows(&report, "kind customer day shop_is_owed deposit"),
        ["Lay-by|Ames|2026-03-10|120.00|80.00"]
    );
    assert_eq!(
        values(&report, "laybys unpaid deposits"),
        "120.00|0.00|80.00"
    );
    till.run("order:pay_balance", "order_sc_id=<order_sc_id>");
    till.pay("card");
    assert!(rows(&balances(&mut till, ""), "kind").is_empty());
}

#[test]
fn charges_and_credit_are_summed_for_each_account() {
    let mut till = Till::with(&["A,Drill,80.00"]);
    let firm = json!({"Name": "Builders", "s_c__Pay_By_Account__c": true});
    till.put("Account", "firm", firm);
    for name in ["Ann", "Bob"] {
        till.put(
            "Contact",
            name,
            json!({"LastName": name, "AccountId": "firm"}),
        );
        till.add("A;quantity=2");
        till.run("cart:add_contact", &format!("contact_sc_id={name}"));
        till.pay("on_account");
    }
    till.run("order:return", "order_sc_id=<order_sc_id>;quantities=1");
    till.pay("on_account");

    till.run("customer:save", "lastname=Cole;add_to_cart=true");
    sell(&mut till, "A;quantity=3", "card");
    for _ in 0..2 {
        till.run("order:return", "order_sc_id=<order_sc_id>;quantities=1");
        let order = till.context["order_sc_id"].clone();
        till.pay("account_credit");
        till.context["order_sc_id"] = order;
    }

    let report = balances(&mut till, "");
    assert_eq!(
        rows(&report, "kind customer shop_owes shop_is_owed"),
        [
            "On account|Builders|?|240.00",
            "Account credit|Cole|160.00|?"
        ]
    );
    assert_eq!(values(&report, "credit on_account"), "160.00|240.00");
    let credit = balances(&mut till, "kind=credit");
    assert_eq!(rows(&credit, "customer"), ["Cole"]);
    assert_eq!(credit["on_account"], "240.00");
    assert_eq!(till.refusal("report:balances", "kind=x"), "invalid_param");

    till.run("office:open", "name=balances_report");
    assert_shows(
        &mut till,
        json!({}),
        "does not learn when an account is settled",
    );
    assert_shows(&mut till, json!({"kind": "credit"}), "Total $160.00 $0.00");
}
