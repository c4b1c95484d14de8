//! `org trial` finds out which way each of the stand-in's switches is set.

use std::time::Duration;

use serde_json::json;
use tillwright_standin::org::{Breakage, Org, Settings};
use tillwright_terminal::{Trial, Verdict};

use crate::org::{orders, org};
use crate::till::Till;

fn sandbox(change: fn(&mut Settings)) -> (Org, Till) {
    let org = org();
    org.make_sandbox().unwrap();
    org.configure(change);
    let till = Till::joined(&org, 1);
    (org, till)
}

fn try_org(till: &mut Till) -> Trial {
    till.terminal().try_org(Duration::ZERO).unwrap()
}

fn titles(trial: &Trial, verdict: Verdict) -> Vec<&str> {
    let items = trial.items.iter().filter(|item| item.verdict == verdict);
    items.map(|item| item.title).collect()
}

#[test]
fn nothing_is_rung_up_outside_a_sandbox() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let customers = org.records("Contact").unwrap().len();
    till.finish("org:trial", "wait=0");
    till.expect_shown("This org is not a sandbox");
    assert_eq!(
        (orders(&org), org.records("Contact").unwrap().len()),
        (0, customers)
    );
    assert!(!till.folder.path().join("trial").exists());
}

#[test]
fn an_org_as_documented_passes_with_marked_sales_that_stay_out_of_the_books() {
    let (org, mut till) = sandbox(|settings| settings.duplicate_contact_rule = true);
    org.use_address_picklists().unwrap();
    let unit = json!({"s_c__Cash_Rounding_Unit__c": "0.05"});
    org.update("s_c__Store__c", "store", unit).unwrap();
    let trial = try_org(&mut till);
    assert_eq!(titles(&trial, Verdict::Passed).len(), 18, "{trial:#?}");
    assert_eq!(
        (titles(&trial, Verdict::ByHand).len(), &*trial.settings),
        (2, "")
    );
    let made = org.records("Order").unwrap();
    assert!(made.len() > 10 && made.iter().all(|order| order["s_c__Test_Order__c"] == true));

    till.sync();
    assert_eq!(
        till.run("shift:close", "counted_cash=100")["context"]["sales_count"],
        0
    );
}

#[test]
fn the_settings_that_it_offers_are_those_that_the_org_needs() {
    type Case = (fn(&mut Settings), &'static str);
    let cases: [Case; 2] = [
        (
            |settings| {
                settings.stock.pos_orders_move_stock = false;
                settings.balances.writes_ledger_for_payments = true;
            },
            "[settings]\nsend_credit_debits = false\nsend_sale_stock = true\n",
        ),
        (
            |settings| {
                settings.stock.negative_lines_restock = false;
                settings.stock.adjustments_move_stock = true;
                settings.balances.positive_debits = true;
            },
            "[settings]\npositive_debits = true\nsend_adjustment_stock = false\nsend_return_stock = true\n",
        ),
    ];
    for (change, expected) in cases {
        let (_org, mut till) = sandbox(change);
        let trial = try_org(&mut till);
        assert_eq!(
            (&*trial.settings, titles(&trial, Verdict::Failed)),
            (expected, vec![]),
            "{trial:#?}"
        );
    }
}

#[test]
fn what_the_org_refuses_is_shown_in_its_own_words() {
    let (org, mut till) = sandbox(|_| {});
    org.add_rule("s_c__Voucher__c", "Vouchers need a campaign", |_| true)
        .unwrap();
    till.finish("org:trial", "wait=0");
    till.expect_shown("Vouchers need a campaign");
    assert_eq!(till.painted().matches("Must be mended").count(), 1);
}

#[test]
fn prices_that_could_not_be_activated_again_are_named() {
    let (org, mut till) = sandbox(|_| {});
    let is_active = |entry: &serde_json::Value| entry["IsActive"] == true;
    (org.break_on("PricebookEntry", Breakage::NoAnswer, is_active)).unwrap();
    let trial = try_org(&mut till);
    let mut failed = trial
        .items
        .iter()
        .filter(|it| it.verdict == Verdict::Failed);
    let is_told = failed.any(|item| item.detail.contains("left inactive"));
    assert!(is_told, "{trial:#?}");
}

#[test]
fn neither_the_sign_in_can_change_nor_another_trial_start_under_a_trial() {
    let (_org, mut till) = sandbox(|_| {});
    let own = till.terminal().salesforce().clone();
    let lent = own.lend().unwrap();
    let second = till.terminal().try_org(Duration::ZERO).unwrap_err();
    for refusal in [
        second.to_string(),
        own.disconnect().unwrap_err().to_string(),
    ] {
        assert!(refusal.contains("A trial is running"), "{refusal}");
    }
    for action in ["org:disconnect", "org:trial"] {
        let reply = till.send(json!({"action": action}));
        let message = reply["error"]["message"].to_string();
        assert!(
            message.contains("A trial is running"),
            "{action}: {message}"
        );
    }
    assert_eq!(till.sync_status()["connection"], "online");
    drop(lent);
    own.disconnect().unwrap();
}
