//! What a cashier can give away alone, and what a manager's approval covers.

mod discounts;
mod prompt;
mod refunds;
mod repeats;
mod resuming;
mod serials;
mod traces;
mod unpaid;

use serde_json::{Value, json};

use crate::till::Till;

const APPROVED: &str = "approver=Manager;approver_pin=2468";
const LINE: &str = "cart_item_sc_id=<cart_item_sc_id>";
const ORDER: &str = "order_sc_id=<order_sc_id>";

/// With a cashier whose limit is 10%.
fn shop(overrides: Value) -> Till {
    let products = [
        "BAG,Bag,0.10",
        "LAMP,Lamp,40.00",
        "COAT,Coat,200.00",
        "TV,Television,1000.00",
        "SOAP,Soap,15.28",
    ];
    let mut till = Till::of(overrides, &products);
    till.set_variable(
        "pos.payment_options.pay_by_link.url",
        "https://pay.example/order",
    );
    for name in ["builder", "plumber"] {
        let account = format!("{name}s");
        till.put(
            "Account",
            &account,
            json!({"Name": account, "s_c__Pay_By_Account__c": true}),
        );
        till.put(
            "Contact",
            name,
            json!({"LastName": name, "AccountId": account}),
        );
    }
    till.sign_in_cashier();
    till
}

fn plain_shop() -> Till {
    shop(json!({}))
}

fn rounding_to(unit: &str) -> Till {
    shop(json!({"cash_rounding": {"unit": unit, "rule": "nearest_up"}}))
}

impl Till {
    fn list(&mut self, code: &str, price: u32, mut fields: Value) {
        (fields["Name"], fields["ProductCode"], fields["IsActive"]) =
            (code.into(), code.into(), true.into());
        self.put("Product2", code, fields);
        let entry = json!({"Product2Id": code, "UnitPrice": price, "IsActive": true});
        self.put("PricebookEntry", &format!("{code}-price"), entry);
    }

    #[track_caller]
    fn approve(&mut self, action: &str, params: &str) -> Value {
        self.run(action, &format!("{params};{APPROVED}"))
    }

    /// Runs an action that must need a manager, and returns what is new to them as `kind amount`.
    #[track_caller]
    fn asks(&mut self, action: &str, params: &str) -> Vec<String> {
        assert_eq!(
            self.refusal(action, params),
            "approval_needed",
            "{action} {params}"
        );
        let shown = self.context["approval"].take();
        let row = |row: &Value| {
            format!(
                "{} {}",
                row["kind"].as_str().unwrap(),
                row["amount"].as_str().unwrap()
            )
        };
        let new = shown
            .as_array()
            .unwrap()
            .iter()
            .filter(|row| row["is_new"] == true);
        new.map(row).collect()
    }

    #[track_caller]
    fn sell_voucher(&mut self, amount: u32, method: &str) -> String {
        self.run("voucher:sell", &format!("amount={amount}"));
        self.pay(method)["voucher_codes"][0]
            .as_str()
            .unwrap()
            .into()
    }
}
