//! What was paid for a voucher can be spent once, under the code on the receipt.

use serde_json::{Value, json};
use tillwright_standin::org::{Fault, Org, Permission};

use super::{CODE, OPENING, VOUCHER, money, org_with};
use crate::org::{org, set_variable};
use crate::till::Till;

fn sell_voucher(till: &mut Till, method: &str) -> String {
    till.add("GIFT;unit_price=50");
    till.pay(method)["voucher_codes"][0]
        .as_str()
        .unwrap()
        .into()
}

fn activate_orders(org: &Org) {
    for order in org.records("Order").unwrap() {
        let id = order["Id"].as_str().unwrap();
        org.update("Order", id, json!({"Status": "Activated"}))
            .unwrap();
    }
}

/// The code and value of each active voucher but the demo store's own.
fn spendable(org: &Org) -> Vec<String> {
    let vouchers = org.records(VOUCHER).unwrap().into_iter().skip(1);
    let active = vouchers.filter(|voucher| voucher["s_c__Status__c"] == "active");
    let line = |it: Value| format!("{} {}", it[CODE].as_str().unwrap(), money(&it[OPENING]));
    active.map(line).collect()
}

/// Adds 50.00 to the till's last sale, an hour later.
fn pay_in_org(org: &Org, till: &Till, status: &str) {
    let payment = json!({
        "s_c__Order_Id__c": till.context["order_sc_id"], "s_c__Amount__c": 50, "s_c__Status__c": status,
        "s_c__Paid_At__c": org.now() + jiff::SignedDuration::from_hours(1),
    });
    org.insert("s_c__Payment__c", payment).unwrap();
}

fn hide_voucher_key(org: &Org) {
    org.permit("s_c__Voucher__c.s_c__sC_Id__c", Permission::Hidden)
        .unwrap();
}

#[test]
fn fifty_paid_is_fifty_spendable_whatever_the_package_does() {
    for (is_kind, is_virtual) in [(false, false), (false, true), (true, false), (true, true)] {
        let org = org_with(|habits| {
            habits.skips_lines_with_vouchers = is_kind;
            habits.overwrites_codes = !is_kind;
            habits.demands_product_and_recipient = !is_kind;
        });
        let product = json!({"s_c__Virtual__c": is_virtual, "s_c__Voucher_Usage__c": "any_store"});
        org.update("Product2", "product-gift", product).unwrap();
        let mut till = Till::joined(&org, 1);
        till.run("cart:add_contact", "contact_sc_id=contact-ada");
        let code = sell_voucher(&mut till, "card");
        till.sync();
        assert_eq!(spendable(&org), [format!("{code} 50.00")]);
        activate_orders(&org);
        let vouchers = org.records(VOUCHER).unwrap();
        assert_eq!(spendable(&org), [format!("{code} 50.00")]);
        let ada = org.get("Contact", "contact-ada").unwrap();
        assert_eq!(vouchers[1]["s_c__Recipient_Id__c"], ada["Id"]);
        assert_eq!(vouchers[1]["s_c__Usage__c"], "any_store");
        // Nobody is emailed a code that the receipt does not have.
        assert!(org.records("s_c__Voucher_Log__c").unwrap().is_empty());
        till.sync_fully();
        assert_eq!(till.voucher_state(&code), "50.00 active");
    }
}

#[test]
fn another_till_reads_the_line_as_a_voucher_and_its_refund_cancels_it() {
    for has_carrier in [true, false] {
        let org = org();
        if !has_carrier {
            org.delete("Product2", "reserved-voucher").unwrap();
        }
        let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
        let code = sell_voucher(&mut one, "card");
        one.sync();
        activate_orders(&org);
        assert_eq!(spendable(&org), [format!("{code} 50.00")]);
        two.sync();
        let order = one.context["order_sc_id"].as_str().unwrap();
        let cart = two.run("order:return", &format!("order_sc_id={order}"))["cart"].take();
        assert_eq!(cart["items"][0]["name"], "Gift Voucher");
        assert_eq!(two.pay("card")["total"], "-50.00");
        two.sync_fully();
        activate_orders(&org);
        assert!(spendable(&org).is_empty());
        one.sync();
        assert_eq!(one.voucher_state(&code), "50.00 cancelled");
    }
}

#[test]
fn a_second_copy_from_the_package_is_cancelled_and_a_manager_is_told() {
    let org = org();
    for name in ["voucher", "promotion", "cash-rounding"] {
        org.delete("Product2", &format!("reserved-{name}")).unwrap();
    }
    let mut till = Till::joined(&org, 1);
    let code = sell_voucher(&mut till, "card");
    till.sync();
    activate_orders(&org);
    assert_eq!(spendable(&org).len(), 2);
    till.sync_fully();
    assert_eq!(spendable(&org), [format!("{code} 50.00")]);
    till.run("screen:open", "name=manage_data");
    till.expect_shown("second voucher of $50.00");
}

#[test]
fn a_refund_voucher_arrives_under_its_printed_code() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    till.run("order:return", "order_sc_id=<order_sc_id>");
    let code = till.pay("voucher")["voucher_codes"][0].take();
    till.sync_fully();
    assert_eq!(
        spendable(&org),
        [format!("{} 12.99", code.as_str().unwrap())]
    );
}

#[test]
fn a_voucher_sold_by_link_works_nowhere_until_it_is_paid_for() {
    for is_paid_in_org in [true, false] {
        let org = org();
        set_variable(
            &org,
            "pos.payment_options.pay_by_link.url",
            "https://pay.example/1",
        );
        let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
        let code = sell_voucher(&mut one, "pay_by_link");
        one.sync_fully();
        two.sync_fully();
        let status = &org.records(VOUCHER).unwrap()[1]["s_c__Status__c"];
        assert_eq!(status, "awaiting_activation");
        assert_eq!(two.voucher_state(&code), "50.00 unpaid");

        let order = one.context["order_sc_id"].as_str().unwrap();
        if is_paid_in_org {
            let payment = json!({"s_c__Order_Id__c": order, "s_c__Amount__c": 50, "s_c__Status__c": "success"});
            org.insert("s_c__Payment__c", payment).unwrap();
            one.sync_fully();
        } else {
            two.run("order:pay_balance", &format!("order_sc_id={order}"));
            two.pay("card");
            assert_eq!(two.voucher_state(&code), "50.00 active");
            two.sync();
        }
        assert_eq!(spendable(&org), [format!("{code} 50.00")]);
    }
}

#[test]
fn one_that_waits_is_refused_by_a_till_without_its_order() {
    let org = org();
    let waiting = json!({"s_c__Status__c": "awaiting_activation"});
    org.update(VOUCHER, "voucher-welcome", waiting).unwrap();
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.expect_payment_refused("method=voucher;reference=WELCOME25", "pending");
}

#[test]
fn the_check_says_which_product_to_add() {
    let org = org();
    org.delete("Product2", "reserved-voucher").unwrap();
    let mut till = Till::joined(&org, 1);
    let findings = till.terminal().salesforce().check().unwrap();
    assert!(
        findings
            .iter()
            .any(|it| it.subject.contains("Tillwright Voucher"))
    );
}

#[test]
fn a_lost_reply_leaves_one_voucher_with_or_without_a_key() {
    for has_key in [true, false] {
        let org = org();
        if !has_key {
            hide_voucher_key(&org);
        }
        let mut till = Till::joined(&org, 1);
        let code = sell_voucher(&mut till, "card");
        till.add("SKU123");
        till.pay(&format!("voucher;reference={code}"));
        org.inject(Fault::LostReply);
        till.sync();
        till.sync_fully();
        assert_eq!(spendable(&org), [format!("{code} 50.00")]);
        assert_eq!(org.records("s_c__Voucher_Payment__c").unwrap().len(), 1);
        assert_eq!(till.records("s_c__voucher__c").len(), 2);
        assert_eq!(till.voucher_state(&code), "37.01 active");
    }
}

#[test]
fn the_orgs_own_words_for_a_status_are_taken_from_describe() {
    let org = org();
    org.add_field(VOUCHER, "State__c: picklist(Pending,Available,Voided)")
        .unwrap();
    let mut till = Till::joined(&org, 1);
    let mapping = "[objects.s_c__voucher__c.rename]\ns_c__status__c = \"State__c\"";
    std::fs::write(till.folder.path().join("till/mapping.toml"), mapping).unwrap();
    till.finish("sync:full", "");
    let code = sell_voucher(&mut till, "card");
    till.sync_fully();
    assert_eq!(org.records(VOUCHER).unwrap()[1]["State__c"], "Available");
    assert_eq!(till.voucher_state(&code), "50.00 active");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("card");
    till.sync_fully();
    assert_eq!(org.records(VOUCHER).unwrap()[1]["State__c"], "Voided");
    assert_eq!(till.voucher_state(&code), "50.00 cancelled");
}

#[test]
fn a_voucher_that_an_admin_put_on_hold_stays_so() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let code = sell_voucher(&mut till, "card");
    till.sync_fully();
    let id = org.records(VOUCHER).unwrap()[1]["Id"].take();
    let held = json!({"s_c__Status__c": "awaiting_activation"});
    org.update(VOUCHER, id.as_str().unwrap(), held).unwrap();
    till.sync_fully();
    assert_eq!(till.voucher_state(&code), "50.00 pending");
    for status in ["failed", "success"] {
        pay_in_org(&org, &till, status);
        till.sync_fully();
        assert!(spendable(&org).is_empty(), "{status}");
    }
}

#[test]
fn a_payment_whose_status_is_hidden_pays_for_nothing_on_the_tills_own_sale() {
    let org = org();
    let link = "pos.payment_options.pay_by_link.url";
    set_variable(&org, link, "https://pay.example/1");
    let mut till = Till::joined(&org, 1);
    sell_voucher(&mut till, "pay_by_link");
    till.sync_fully();
    (org.permit("s_c__Payment__c.s_c__Status__c", Permission::Hidden)).unwrap();
    pay_in_org(&org, &till, "failed");
    till.finish("sync:full", "");
    till.sync_fully();
    assert!(spendable(&org).is_empty());
    for action in ["order:return", "order:pay_balance"] {
        let params = json!({"order_sc_id": till.context["order_sc_id"]});
        let reply = till.send(json!({"action": action, "params": params}));
        let message = reply["error"]["message"].to_string();
        assert!(message.contains("s_c__status__c"), "{}", reply["error"]);
    }
}

#[test]
fn refunding_a_voucher_that_another_till_has_spent_is_told() {
    let org = org();
    let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
    let code = sell_voucher(&mut one, "card");
    one.sync();
    two.sync();
    two.add("SKU123");
    two.run("payment:add", &format!("method=voucher;reference={code}"));
    two.sync();
    one.run("order:return", "order_sc_id=<order_sc_id>");
    one.pay("card");
    for mut till in [one, two] {
        till.sync();
        assert_eq!(till.sync_status()["conflicts"][0]["excess"], "12.99");
    }
}

#[test]
fn no_voucher_is_sold_whose_expiry_cannot_be_told() {
    for unit in [Some("months"), Some("fortnights"), None] {
        let org = org();
        let terms =
            json!({"s_c__Voucher_Expiry_Length__c": 6, "s_c__Voucher_Expiry_Unit__c": unit});
        org.update("s_c__Store__c", "store", terms).unwrap();
        if unit == Some("months") {
            let length = "s_c__Store__c.s_c__Voucher_Expiry_Length__c";
            org.permit(length, Permission::Hidden).unwrap();
        }
        let mut till = Till::joined(&org, 1);
        let params = "product_code=GIFT;unit_price=50";
        assert_eq!(till.refusal("cart:add_product", params), "not_available");
        let findings = till.terminal().check_org().unwrap();
        assert!(findings.iter().any(|it| it.is_error), "{unit:?}");
    }
}

#[test]
fn one_is_activated_when_paid_for_though_the_org_keeps_no_time_of_activation() {
    let org = org();
    let link = "pos.payment_options.pay_by_link.url";
    set_variable(&org, link, "https://pay.example/1");
    let mut till = Till::joined(&org, 1);
    till.map_with("objects.s_c__voucher__c.rename.s_c__activated_at__c = ''");
    sell_voucher(&mut till, "pay_by_link");
    till.sync_fully();
    assert!(spendable(&org).is_empty());
    till.wait(jiff::SignedDuration::from_mins(1));
    till.run("order:pay_balance", "order_sc_id=<order_sc_id>");
    till.pay("card");
    till.sync_fully();
    assert_eq!(spendable(&org).len(), 1);
}
