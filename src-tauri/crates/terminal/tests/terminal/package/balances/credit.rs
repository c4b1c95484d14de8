//! Account credit is spent through its ledger, once.

use std::time::Duration;

use jiff::SignedDuration;
use proptest::prelude::*;
use serde_json::{Value, json};
use tillwright_standin::org::{Fault, Org, Permission};
use tillwright_trading::{Shop, doubts};

use super::{OPENING, money, org_with};
use crate::org::org;
use crate::till::{Till, seeded};

const CREDIT: &str = "s_c__Account_Credit__c";
const LEDGER: &str = "s_c__Account_Credit_Ledger__c";
const PAY: &str = "method=account_credit";
const ADA: &str = "contact_sc_id=contact-ada";

fn grant(org: &Org, amount: &str, expires: Option<&str>) -> String {
    let account = org.get("Contact", "contact-ada").unwrap()["AccountId"].take();
    let credit = json!({
        "s_c__Account_Id__c": account, "s_c__Store_Id__c": "store", OPENING: amount,
        "s_c__Expires_At__c": expires,
    });
    org.insert(CREDIT, credit).unwrap()
}

fn balances(org: &Org) -> Vec<String> {
    let credits = org.records(CREDIT).unwrap();
    let balance = |credit: &Value| money(&credit["s_c__Current_Balance__c"]);
    credits.iter().map(balance).collect()
}

fn debits(org: &Org) -> Vec<Value> {
    let mut rows = org.records(LEDGER).unwrap();
    rows.retain(|row| row["s_c__Entry_Type__c"] == "Debit");
    rows
}

impl Till {
    fn adas_credit(&mut self) -> String {
        self.run("cart:add_contact", ADA);
        self.render("{{ current_account.credit_balance | money: compact: false }}")
    }

    fn ring_up_a_mug_for_ada(&mut self) {
        self.run("cart:add_contact", ADA);
        self.add("SKU123");
    }

    /// It costs 12.99.
    fn sell_a_mug_for_credit(&mut self) {
        self.ring_up_a_mug_for_ada();
        assert_eq!(self.pay("account_credit")["total"], "12.99");
    }

    fn refund_a_mug_to_credit(&mut self) {
        self.ring_up_a_mug_for_ada();
        self.pay("card");
        self.run("order:return", "order_sc_id=<order_sc_id>");
        self.pay("account_credit");
    }
}

#[test]
fn spending_is_one_debit_whatever_the_package_does() {
    for ways in 0..12 {
        let org = org_with(|habits| {
            habits.positive_debits = ways & 1 > 0;
            habits.writes_ledger_for_payments = ways & 2 > 0;
            habits.writes_opening_row = ways / 4 == 0;
            habits.rolls_up_opening_balance = ways / 4 == 1;
        });
        grant(&org, "100", None);
        let [mut till, mut other] = [1, 2].map(|number| Till::joined(&org, number));
        till.sell_a_mug_for_credit();
        assert_eq!(till.adas_credit(), "$87.01", "before sending, {ways}");
        org.inject(Fault::LostReply);
        for step in 0..4 {
            till.sync();
            other.sync();
            let seen = [till.adas_credit(), other.adas_credit()];
            assert_eq!(seen, ["$87.01", "$87.01"], "after sync {step}, {ways}");
        }
        let in_org = if ways / 4 == 2 { "-12.99" } else { "87.01" };
        assert_eq!(balances(&org), [in_org], "{ways}");
        let [debit] = &debits(&org)[..] else {
            panic!("not one debit, {ways}")
        };
        assert_eq!(
            debit["s_c__Payment_Id__c"],
            org.records("s_c__Payment__c").unwrap()[0]["Id"]
        );
        assert_eq!(
            debit["s_c__Contact_Id__c"],
            org.get("Contact", "contact-ada").unwrap()["Id"]
        );
        assert_eq!(till.sync_status()["to_review"], 0);
    }
}

#[test]
fn the_soonest_to_expire_goes_first_and_expired_credit_not_at_all() {
    let org = org();
    grant(&org, "20", None);
    grant(&org, "50", Some("2026-03-01T00:00:00Z"));
    grant(&org, "10", Some("2026-06-01T00:00:00Z"));
    grant(&org, "8", Some("2026-03-11T00:00:00Z"));
    let mut till = Till::joined(&org, 1);
    assert_eq!(till.adas_credit(), "$38.00");
    till.sell_a_mug_for_credit();
    // The 8.00 was spent in time, though the org hears of it only after it has expired.
    till.wait(SignedDuration::from_hours(24));
    org.advance_clock(Duration::from_hours(24));
    till.sign_in_manager();
    till.sell_a_mug_for_credit();
    assert_eq!(till.adas_credit(), "$12.02");
    till.sync_fully();
    assert_eq!(balances(&org), ["12.02", "50.00", "0.00", "0.00"]);
    till.ring_up_a_mug_for_ada();
    till.expect_payment_refused("method=account_credit;amount=12.03", "$12.02");
}

#[test]
fn a_refund_to_credit_can_be_spent_before_the_org_has_heard_of_it() {
    for package_writes in [false, true] {
        let org = org_with(|habits| {
            habits.writes_ledger_for_payments = package_writes;
            (habits.writes_opening_row, habits.rolls_up_opening_balance) = (false, false);
        });
        let mut till = Till::joined(&org, 1);
        till.refund_a_mug_to_credit();
        till.refund_a_mug_to_credit();
        till.sell_a_mug_for_credit();
        assert_eq!(till.adas_credit(), "$12.99");
        till.sync_fully();
        let account = org.get("Account", "account-whitlock").unwrap();
        assert_eq!(money(&account["s_c__Account_Credit_Balance__c"]), "12.99");
        assert_eq!(till.adas_credit(), "$12.99");
        assert_eq!(
            till.run("report:balances", "")["context"]["credit"],
            "12.99"
        );
    }
}

#[test]
fn credit_spent_on_two_tills_stands_and_both_managers_are_told() {
    let org = org();
    grant(&org, "20", None);
    let mut tills = [1, 2, 3].map(|number| Till::joined(&org, number));
    tills[..2].iter_mut().for_each(Till::sell_a_mug_for_credit);
    for place in [0, 1, 2, 0] {
        tills[place].sync();
    }
    assert_eq!(balances(&org), ["-5.98"]);
    assert_eq!(tills[2].sync_status()["to_review"], 0);
    for till in &mut tills[..2] {
        let conflict = till.sync_status()["conflicts"][0].take();
        assert_eq!(conflict["receipts"].as_array().unwrap().len(), 2);
        till.run("screen:open", "name=manage_data");
        till.expect_shown("spent $5.98 more credit");
    }
}

#[test]
fn credit_that_cannot_be_told_or_may_not_be_used_is_refused_with_its_cause() {
    let hide = |name: &'static str| move |org: &Org| org.permit(name, Permission::Hidden).unwrap();
    let forbid = |org: &Org| {
        let contact = json!({"s_c__Can_Use_Account_Credit__c": false});
        org.update("Contact", "contact-ada", contact).unwrap();
    };
    let misbook = |org: &Org| {
        let credit = org.records(CREDIT).unwrap()[0]["Id"].take();
        let row = json!({"s_c__Account_Credit_Id__c": credit, "s_c__Entry_Type__c": "Debit", "s_c__Amount__c": 50});
        org.insert(LEDGER, row).unwrap();
    };
    type Case<'a> = (&'a dyn Fn(&Org), &'a str);
    let cases: [Case; 5] = [
        (&forbid, "may not use"),
        (&misbook, "does not add up"),
        (&hide(LEDGER), "s_c__account_credit_ledger__c"),
        (
            &hide("s_c__Account_Credit__c.s_c__Expires_At__c"),
            "s_c__expires_at__c",
        ),
        (
            &hide("Contact.s_c__Can_Use_Account_Credit__c"),
            "s_c__can_use_account_credit__c",
        ),
    ];
    for (spoil, cause) in cases {
        let org = org();
        grant(&org, "100", None);
        spoil(&org);
        let mut till = Till::joined(&org, 1);
        till.ring_up_a_mug_for_ada();
        till.expect_payment_refused(PAY, cause);
    }
}

#[test]
fn an_earlier_releases_negative_credits_add_up_and_its_unsent_ones_become_debits() {
    let org = org_with(|habits| {
        habits.refuses_negative_credit = false;
        (habits.writes_opening_row, habits.rolls_up_opening_balance) = (false, false);
    });
    grant(&org, "100", None);
    grant(&org, "-11.04", None);
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug_for_credit();
    // That release did not say which payment a credit was for.
    let forget = till.terminal().store().write(|tx| {
        let mut row = tx.outbox(0, 1)?.remove(0);
        let change = row.changes.last_mut().unwrap();
        assert!(change.fields.remove("tw_payment_id").is_some());
        change.fields.remove("tw_contact_id");
        tx.put(&change.to_record())?;
        tx.rewrite_outbox(row.id, &row.changes)
    });
    forget.unwrap();
    assert_eq!(till.adas_credit(), "$75.97");
    till.sync_fully();
    assert_eq!(till.adas_credit(), "$75.97");
    let [debit] = &debits(&org)[..] else {
        panic!("not one debit")
    };
    assert_eq!(money(&debit["s_c__Amount__c"]), "-12.99");
    assert!(debit["s_c__Payment_Id__c"].is_string() && debit["s_c__Contact_Id__c"].is_string());
}

#[test]
fn settings_spare_an_org_that_refuses_overdrafts_any_wrong_row() {
    for (package_writes, setting) in [
        (true, "send_credit_debits = false"),
        (false, "positive_debits = true"),
    ] {
        let org = org_with(|habits| {
            habits.writes_ledger_for_payments = package_writes;
            (habits.positive_debits, habits.refuses_overdraft) = (true, true);
        });
        grant(&org, "15", None);
        let mut till = Till::joined(&org, 1);
        let mapping = till.folder.path().join("till/mapping.toml");
        std::fs::write(mapping, format!("[settings]\n{setting}")).unwrap();
        till.sell_a_mug_for_credit();
        till.sync();
        assert_eq!(balances(&org), ["2.01"]);
        assert_eq!(till.adas_credit(), "$2.01");
    }
}

#[test]
fn the_check_doubts_spending_that_nobody_booked() {
    let org = org();
    grant(&org, "100", None);
    let mut till = Till::joined(&org, 1);
    let problems = |till: &mut Till| {
        let doubts =
            (till.terminal().store()).read(|db| doubts::all(db, &Shop::load(db)?, org.now()));
        Vec::from_iter(doubts.unwrap().into_iter().map(|doubt| doubt.problem))
    };
    assert!(problems(&mut till).is_empty());
    let mapping = till.folder.path().join("till/mapping.toml");
    std::fs::write(mapping, "[settings]\nsend_credit_debits = false").unwrap();
    till.sell_a_mug_for_credit();
    till.sync();
    assert_eq!(till.adas_credit(), "$87.01");
    assert_eq!(
        problems(&mut till),
        ["has no ledger row for a payment that this till sent"]
    );
}

#[test]
fn spending_all_of_it_is_not_mistaken_for_a_wrong_sign() {
    let org = org_with(|habits| habits.writes_opening_row = false);
    grant(&org, "12.99", None);
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug_for_credit();
    till.sync_fully();
    assert_eq!(balances(&org), ["0.00"]);
    assert_eq!(till.adas_credit(), "$0.00");
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn till_and_org_agree_to_the_cent(
        grants in prop::collection::vec(700..1500_i64, 1..4),
        payments in prop::collection::vec((1..175_i64, any::<bool>()), 4),
    ) {
        let dollars = |cents: i64| format!("{}.{:02}", cents / 100, cents % 100);
        let org = org();
        // The first to be drawn on is small, so that a payment is split.
        grant(&org, "1.00", Some("2026-04-01T00:00:00Z"));
        let mut left = 100;
        for cents in grants {
            grant(&org, &dollars(cents), None);
            left += cents;
        }
        let mut till = Till::joined(&org, 1);
        for (cents, syncs) in payments {
            till.ring_up_a_mug_for_ada();
            till.pay(&format!("account_credit;amount={}", dollars(cents)));
            till.pay("card");
            left -= cents;
            if syncs {
                till.sync();
            }
            prop_assert_eq!(till.adas_credit(), format!("${}", dollars(left)));
        }
        till.sync_fully();
        let account = org.get("Account", "account-whitlock").unwrap();
        prop_assert_eq!(money(&account["s_c__Account_Credit_Balance__c"]), dollars(left));
        prop_assert!(balances(&org).iter().all(|balance| !balance.starts_with('-')));
    }
}
