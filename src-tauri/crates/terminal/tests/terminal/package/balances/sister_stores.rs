//! Vouchers of other stores, and payments that a till does not hold.

use serde_json::{Value, json};
use tillwright_standin::org::{Org, Permission};

use super::{CODE, OPENING, VOUCHER};
use crate::org::org;
use crate::till::Till;

const PAY: &str = "method=voucher;reference=WELCOME25";

/// The store `sister` is in the demo store's group, and `stranger` is in another.
fn chain() -> Org {
    let org = org();
    for (store, group) in [("sister", "ours"), ("stranger", "theirs")] {
        org.insert("s_c__Store_Group__c", json!({"s_c__sC_Id__c": group}))
            .unwrap();
        let store = json!({"s_c__sC_Id__c": store, "s_c__Store_Group_Id__c": group});
        org.insert("s_c__Store__c", store).unwrap();
    }
    org.update(
        "s_c__Store__c",
        "store",
        json!({"s_c__Store_Group_Id__c": "ours"}),
    )
    .unwrap();
    org
}

fn spend_at_sister(org: &Org, voucher: &str, amount: Value, status: &str) {
    let order = json!({
        "AccountId": "account-walk-in", "EffectiveDate": "2026-03-10", "Status": "Draft",
        "s_c__Store_Id__c": "sister", "OrderReferenceNumber": "SISTER-1",
    });
    let order = org.insert("Order", order).unwrap();
    let payment =
        json!({"s_c__Order_Id__c": order, "s_c__Amount__c": amount, "s_c__Status__c": status});
    let payment = org.insert("s_c__Payment__c", payment).unwrap();
    let link = json!({"s_c__Voucher_Id__c": voucher, "s_c__Payment_Id__c": payment});
    org.insert("s_c__Voucher_Payment__c", link).unwrap();
}

#[test]
fn what_a_voucher_paid_at_a_sister_store_is_gone() {
    let org = chain();
    for (amount, status) in [(15, "success"), (4, "pending"), (3, "failed")] {
        spend_at_sister(&org, "voucher-welcome", amount.into(), status);
    }
    let mut till = Till::joined(&org, 1);
    assert_eq!(till.voucher_state("WELCOME25"), "6.00 active");
    till.add("SKU123");
    assert_eq!(till.run("payment:add", PAY)["cart"]["due"], "6.99");
}

#[test]
fn a_voucher_is_taken_where_its_usage_allows_and_is_its_own_stores_debt() {
    let org = chain();
    for (code, store, usage) in [
        ("GROUP", "sister", "store_group"),
        ("ANY", "stranger", "any_store"),
        ("THEIRS", "stranger", "store_group"),
        ("LOCAL", "sister", "store"),
    ] {
        let voucher =
            json!({CODE: code, OPENING: 5, "s_c__Store_Id__c": store, "s_c__Usage__c": usage});
        let id = org.insert(VOUCHER, voucher).unwrap();
        spend_at_sister(&org, &id, 1.into(), "success");
    }
    let mut till = Till::joined(&org, 1);
    let report = till.run("report:balances", "");
    assert_eq!(report["context"]["vouchers"], "25.00", "{report}");
    till.add("SKU123");
    till.expect_payment_refused("method=voucher;reference=THEIRS", "another store");
    assert_eq!(
        till.refusal("payment:add", "method=voucher;reference=LOCAL"),
        "not_found"
    );
    for (code, due) in [("GROUP", "8.99"), ("ANY", "4.99")] {
        let reply = till.run("payment:add", &format!("method=voucher;reference={code}"));
        assert_eq!(reply["cart"]["due"], due);
    }
    till.pay("cash");
    till.sync_fully();
    assert_eq!(till.voucher_state("ANY"), "0.00 active");
}

#[test]
fn overspending_with_a_sister_store_is_told_with_both_receipts() {
    let org = chain();
    let mut till = Till::joined(&org, 1);
    spend_at_sister(&org, "voucher-welcome", 25.into(), "success");
    till.add("SKU123");
    till.run("payment:add", PAY);
    till.sync();
    let conflict = till.sync_status()["conflicts"][0].take();
    assert_eq!(conflict["excess"], "12.99");
    assert_eq!(conflict["receipts"].as_array().unwrap().len(), 2);
    assert_eq!(conflict["receipts"][1], "SISTER-1");
}

#[test]
fn a_payment_with_no_amount_is_not_taken_for_zero() {
    let org = chain();
    spend_at_sister(&org, "voucher-welcome", Value::Null, "success");
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.expect_payment_refused(PAY, "amount");
    assert_eq!(
        till.refusal("voucher:check", "code=WELCOME25"),
        "tender_refused"
    );
}

#[test]
fn what_the_org_hides_is_named_in_the_refusal() {
    for (hidden, named) in [
        ("s_c__Voucher_Payment__c", "s_c__voucher_payment__c"),
        ("s_c__Voucher__c.s_c__Status__c", "s_c__status__c"),
        ("s_c__Voucher__c.s_c__Expires_At__c", "s_c__expires_at__c"),
    ] {
        let org = org();
        org.permit(hidden, Permission::Hidden).unwrap();
        let mut till = Till::joined(&org, 1);
        till.add("SKU123");
        till.expect_payment_refused(PAY, named);
    }
}

#[test]
fn a_voucher_in_another_currency_is_not_spent_at_face_value() {
    let org = chain();
    (org.update(
        "s_c__Store__c",
        "sister",
        json!({"s_c__Currency__c": "JPY"}),
    ))
    .unwrap();
    let voucher = json!({CODE: "YEN", OPENING: 5000, "s_c__Store_Id__c": "sister", "s_c__Usage__c": "any_store"});
    org.insert(VOUCHER, voucher).unwrap();
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.expect_payment_refused("method=voucher;reference=YEN", "another store");
}

#[test]
fn vouchers_that_cannot_be_fetched_are_named_as_the_cause_and_fail_the_check() {
    let org = org();
    (org.permit("s_c__Voucher__c.s_c__Usage__c", Permission::Hidden)).unwrap();
    let mut till = Till::joined(&org, 1);
    assert_eq!(
        till.refusal("cart:add_product", "product_code=GIFT;unit_price=5"),
        "not_available"
    );
    till.add("SKU123");
    till.expect_payment_refused(PAY, "s_c__usage__c");
    let findings = till.terminal().check_org().unwrap();
    assert!(
        findings
            .iter()
            .any(|it| it.is_error && it.subject == "Every voucher"),
        "{findings:?}"
    );
}
