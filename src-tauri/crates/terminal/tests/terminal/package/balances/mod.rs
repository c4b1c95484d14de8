//! Vouchers and account credit.

mod credit;
mod sister_stores;
mod sold_vouchers;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_standin::org::{BalanceHabits, Org};

use crate::org::org;
use crate::till::Till;

const VOUCHER: &str = "s_c__Voucher__c";
const CODE: &str = "s_c__Code__c";
const OPENING: &str = "s_c__Opening_Balance__c";

fn org_with(choose: impl FnOnce(&mut BalanceHabits)) -> Org {
    let org = org();
    org.configure(|settings| choose(&mut settings.balances));
    org
}

/// With two decimals, whether it came as text or as a number.
fn money(value: &Value) -> String {
    let amount: Decimal = value.to_string().trim_matches('"').parse().unwrap();
    format!("{amount:.2}")
}

impl Till {
    /// The second sync sends what the first one's pull gave rise to.
    #[track_caller]
    fn sync_fully(&mut self) {
        self.sync();
        self.sync();
        let status = self.sync_status();
        assert_eq!(status["unsent"], 0, "{}", status["parked_changes"]);
    }

    /// Such as `12.01 active`.
    #[track_caller]
    fn voucher_state(&mut self, code: &str) -> String {
        let reply = self.run("voucher:check", &format!("code={code}"));
        let context = &reply["context"];
        let status = context["status"].as_str().unwrap();
        format!("{} {status}", money(&context["balance"]))
    }

    #[track_caller]
    fn expect_payment_refused(&mut self, params: &str, words: &str) {
        let reply = self.send(json!({"action": "payment:add", "params": params}));
        let error = &reply["error"];
        assert_eq!(error["code"], "tender_refused", "{reply}");
        assert!(error["message"].to_string().contains(words), "{error}");
    }
}
