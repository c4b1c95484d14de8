//! What the package does with vouchers and credit, and whether each amount of credit moved once.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};
use tillwright_standin::org::{Org, Permission};
use tillwright_store::object;
use tillwright_trading::credit;

use crate::ledger::{Ledger, hundredths};
use crate::till::Till;

/// No till is told how these fall.
pub fn draw_habits(org: &Org, seed: u64) {
    let mut rng = Rng::with_seed(!seed);
    org.configure(|settings| {
        let habits = &mut settings.balances;
        for switch in [
            &mut habits.skips_lines_with_vouchers,
            &mut habits.overwrites_codes,
            &mut habits.demands_product_and_recipient,
            &mut habits.writes_opening_row,
            &mut habits.rolls_up_opening_balance,
            &mut habits.positive_debits,
            &mut habits.writes_ledger_for_payments,
            &mut habits.refuses_negative_credit,
        ] {
            *switch = rng.bool();
        }
    });
    let product = json!({"s_c__Virtual__c": rng.bool()});
    org.update("Product2", "product-gift", product).unwrap();
    if rng.u8(..4) == 0 {
        org.permit("s_c__Voucher__c.s_c__sC_Id__c", Permission::Hidden)
            .unwrap();
    }
}

fn credit_at(till: &Till, account: &Value, org: &Org) -> Value {
    let balance = till.terminal().store().read(|db| {
        let account = db.get(object::ACCOUNT, account["Id"].as_str().unwrap())?;
        credit::balance(db, &account.unwrap(), org.now())
    });
    balance.ok().map(|balance| balance.to_string()).into()
}

/// Each payment has its amount in the ledger, and the org and every till have each customer's sum.
pub fn credit_differences(ledger: &Ledger, org: &Org, tills: &[Till]) -> Vec<String> {
    let mut unbooked = BTreeMap::<String, i64>::new();
    for payment in org.records("s_c__Payment__c").unwrap() {
        if payment["s_c__Method__c"] == "account_credit" {
            unbooked.insert(
                payment["Id"].to_string(),
                hundredths(&payment["s_c__Amount__c"]),
            );
        }
    }
    for row in org.records("s_c__Account_Credit_Ledger__c").unwrap() {
        let amount = hundredths(&row["s_c__Amount__c"]).abs();
        let is_debit = row["s_c__Entry_Type__c"] == "Debit";
        *unbooked
            .entry(row["s_c__Payment_Id__c"].to_string())
            .or_default() += if is_debit { -amount } else { amount };
    }
    let wrong = unbooked.iter().filter(|(_, amount)| **amount != 0);
    let mut found: Vec<_> = wrong
        .map(|(payment, amount)| format!("the ledger is out by {amount} for payment {payment}"))
        .collect();
    for (customer, amounts) in &ledger.credit {
        let account = org.get("Contact", customer).unwrap()["AccountId"].take();
        let mut account = org.get("Account", account.as_str().unwrap()).unwrap();
        let mut seen: Vec<Value> = tills
            .iter()
            .map(|till| credit_at(till, &account, org))
            .collect();
        seen.push(account["s_c__Account_Credit_Balance__c"].take());
        let left: i64 = amounts.iter().sum();
        if seen
            .iter()
            .any(|seen| seen.is_null() || hundredths(seen) != left)
        {
            found.push(format!(
                "{customer} has {left} of credit, and tills and org say {seen:?}"
            ));
        }
    }
    found
}
