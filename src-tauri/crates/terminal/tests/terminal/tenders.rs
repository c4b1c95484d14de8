//! Vouchers, accounts and payment links.

use jiff::SignedDuration;
use serde_json::{Value, json};
use tillwright_store::object;

use crate::till::Till;

fn voucher_shop() -> Till {
    let mut till = Till::with(&["V,Voucher,40.00", "A,Lamp,25.00"]);
    let voucher = till.product("V").sc_id;
    till.put("Product2", &voucher, json!({"s_c__Is_Voucher__c": true}));
    till
}

fn first_code(sale: &Value) -> String {
    sale["voucher_codes"][0].as_str().unwrap().into()
}

fn balance(till: &mut Till, code: &str) -> Value {
    let balance = till.run("voucher:check", &format!("code={code}"))["context"]["balance"].take();
    till.run("modal:close", "");
    balance
}

#[test]
fn a_voucher_is_sold_spent_in_parts_and_then_empty() {
    let mut till = voucher_shop();
    till.add("V");
    let code = first_code(&till.pay("cash"));
    let voucher = format!("voucher;reference={}", code.to_lowercase());
    till.add("A");
    till.pay(&voucher);
    assert_eq!(balance(&mut till, &code), "15.00");

    till.add("A");
    assert_eq!(
        till.refusal("payment:add", &format!("method={voucher};amount=15.01")),
        "tender_refused"
    );
    assert_eq!(
        till.run("payment:add", &format!("method={voucher}"))["cart"]["due"],
        "10.00"
    );
    assert_eq!(
        till.refusal("payment:add", &format!("method={voucher}")),
        "tender_refused"
    );
    assert_eq!(
        till.refusal("payment:add", "method=voucher;reference=NOPE"),
        "not_found"
    );
    till.pay("card");
    assert_eq!(
        till.run("cart:scan", &format!("code={code}"))["context"]["balance"],
        "0.00"
    );
}

#[test]
fn a_voucher_expires_by_the_stores_term_or_by_a_manager() {
    let mut till = voucher_shop();
    let store = till.records(object::STORE).remove(0).sc_id;
    till.put(
        "s_c__Store__c",
        &store,
        json!({"s_c__Voucher_Expiry_Length__c": 2, "s_c__Voucher_Expiry_Unit__c": "week"}),
    );
    till.add("V;quantity=2");
    let codes = till.pay("cash")["voucher_codes"].take();
    let spend = |place: usize| {
        format!(
            "method=voucher;amount=1;reference={}",
            codes[place].as_str().unwrap()
        )
    };
    till.run(
        "voucher:expire",
        &format!("code={}", codes[0].as_str().unwrap()),
    );
    till.add("A");
    assert_eq!(till.refusal("payment:add", &spend(0)), "tender_refused");
    till.wait(SignedDuration::from_hours(13 * 24));
    till.run("payment:add", &spend(1));
    till.wait(SignedDuration::from_hours(24));
    assert_eq!(till.refusal("payment:add", &spend(1)), "tender_refused");
}

#[test]
fn only_an_unspent_voucher_is_refunded_and_that_cancels_it() {
    let mut till = voucher_shop();
    till.add("V;quantity=2");
    let sale = till.pay("cash");
    let order = format!("order_sc_id={}", sale["order_sc_id"].as_str().unwrap());
    till.add("A");
    till.pay(&format!("voucher;reference={}", first_code(&sale)));

    assert_eq!(till.run("order:return", &order)["cart"]["total"], "-40.00");
    till.pay("cash");
    let second = format!("code={}", sale["voucher_codes"][1].as_str().unwrap());
    assert_eq!(
        till.run("voucher:check", &second)["context"]["status"],
        "cancelled"
    );
    assert_eq!(till.refusal("order:return", &order), "not_returnable");
}

#[test]
fn a_refund_can_become_a_new_voucher() {
    let mut till = voucher_shop();
    till.add("A");
    till.pay("cash");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    let code = first_code(&till.pay("voucher"));
    assert_eq!(balance(&mut till, &code), "25.00");
}

#[test]
fn a_printed_card_is_issued_once_under_its_own_number() {
    let mut till = voucher_shop();
    let voucher = till.product("V").sc_id;
    till.put(
        "Product2",
        &voucher,
        json!({"s_c__Voucher_Uses_Assets__c": true}),
    );
    assert_eq!(till.add("V")["items"], json!([]));
    till.add("V;serial_numbers=CARD-7");
    assert_eq!(first_code(&till.pay("cash")), "CARD-7");
    till.add("V;serial_numbers=card-7");
    assert_eq!(till.refusal("checkout:start", ""), "invalid_param");
}

#[test]
fn paying_on_account_needs_an_account_in_good_standing() {
    let mut till = Till::with(&["A,Lamp,25.00"]);
    till.put(
        "Contact",
        "ada",
        json!({"LastName": "Ada", "AccountId": "inn"}),
    );
    till.set_variable(
        "pos.payment_options.on_account.require_purchase_order",
        "true",
    );
    till.add("A");
    let pay = "method=on_account;reference=PO 12";
    assert_eq!(till.refusal("payment:add", pay), "customer_required");
    till.run("cart:add_contact", "contact_sc_id=ada");
    for (allowed, on_hold) in [(false, false), (true, true)] {
        till.put(
            "Account",
            "inn",
            json!({"s_c__Pay_By_Account__c": allowed, "s_c__Credit_Hold__c": on_hold}),
        );
        assert_eq!(till.refusal("payment:add", pay), "tender_refused");
    }
    till.put("Account", "inn", json!({"s_c__Credit_Hold__c": false}));
    assert_eq!(
        till.refusal("payment:add", "method=on_account"),
        "invalid_param"
    );
    assert_eq!(till.run("payment:add", pay)["context"]["total"], "25.00");
}

#[test]
fn account_credit_is_earned_by_a_refund_and_spent_no_further() {
    let mut till = Till::with(&["A,Lamp,25.00"]);
    till.run("customer:save", "lastname=Ng;add_to_cart=true");
    till.add("A");
    till.pay("cash");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("account_credit");

    till.run("cart:add_contact", "contact_sc_id=<contact_sc_id>");
    till.add("A;quantity=2");
    assert_eq!(
        till.run("payment:add", "method=account_credit")["cart"]["due"],
        "25.00"
    );
    assert_eq!(till.refusal("cart:remove_contact", ""), "payment_taken");
    till.pay("cheque");
    till.run("cart:add_contact", "contact_sc_id=<contact_sc_id>");
    assert_eq!(
        till.render("{{ current_account.credit_balance | money }}"),
        "$0"
    );
}

#[test]
fn store_variables_switch_and_label_tenders() {
    let mut till = Till::with(&["A,Lamp,25.00"]);
    till.set_variable("pos.payment_options.cheque.enabled", "false");
    till.set_variable("pos.payment_options.transfer.label", "EFT");
    till.add("A");
    assert_eq!(
        till.refusal("payment:add", "method=cheque"),
        "tender_refused"
    );
    assert_eq!(
        till.refusal("payment:add", "method=card_integrated"),
        "invalid_param"
    );
    till.pay("transfer;amount=5");
    assert_eq!(
        till.render("{{ current_cart.payments.first.description }}"),
        "EFT"
    );
}

#[test]
fn a_payment_link_leaves_the_order_owing_until_it_is_paid() {
    let mut till = Till::with(&["A,Lamp,25.00"]);
    till.add("A");
    assert_eq!(
        till.refusal("payment:add", "method=pay_by_link"),
        "tender_refused"
    );
    till.set_variable(
        "pos.payment_options.pay_by_link.url",
        "https://pay.example.com/{{ reference }}?due={{ amount }}",
    );
    till.pay("cash;amount=5");
    let sale = till.pay("pay_by_link");
    assert_eq!(sale["balance"], "20.00");

    let link = format!(
        "https://pay.example.com/{}?due=20.00",
        sale["receipt_number"].as_str().unwrap()
    );
    assert_eq!(
        till.run("pay_by_link:generate", "order_sc_id=<order_sc_id>")["context"]["payment_link"],
        link
    );
    assert_eq!(
        till.run("modal:open:pay_by_link", "order_sc_id=<order_sc_id>")["modals"],
        json!(["pay_by_link"])
    );
    till.run("order:pay_balance", "order_sc_id=<order_sc_id>");
    assert_eq!(till.pay("bank")["balance"], "0.00");
    assert_eq!(
        till.refusal("pay_by_link:generate", "order_sc_id=<order_sc_id>"),
        "not_available"
    );
}

#[test]
fn a_voucher_that_is_paying_for_a_sale_cannot_be_refunded_in_it() {
    let mut till = voucher_shop();
    till.add("V");
    let code = first_code(&till.pay("cash"));
    till.add("A;quantity=4");
    till.pay(&format!("voucher;reference={code}"));
    let back = "order_sc_id=<order_sc_id>";
    assert_eq!(till.refusal("order:return", back), "not_returnable");
    till.run("payment:remove", "");
    assert_eq!(till.run("order:return", back)["cart"]["due"], "60.00");
}
