//! Prices, tax and delivery rates as an org gives them. The demo's mug costs 12.00.

mod delivery;
mod prices;
mod tax;
mod upgrade;

use serde_json::{Value, json};
use tillwright_standin::org::{Org, Permission};
use tillwright_trading::{Shop, doubts};

use crate::org::org;
use crate::till::Till;

const MUG: &str = "product-sku123";
const OUTLET: &str = "outlet-mill-street";

/// A record's fields, with `_X` short for `s_c__X__c`.
fn spelt_out(fields: Value) -> Value {
    let full = |(name, value): (&String, &Value)| match name.starts_with('_') {
        true => (format!("s_c_{name}__c"), value.clone()),
        false => (name.clone(), value.clone()),
    };
    Value::Object(fields.as_object().unwrap().iter().map(full).collect())
}

#[track_caller]
fn insert(org: &Org, stem: &str, key: &str, mut fields: Value) {
    fields["_sC_Id"] = key.into();
    if fields.get("Name").is_none() {
        fields["Name"] = key.into();
    }
    (org.insert(&format!("s_c__{stem}__c"), spelt_out(fields))).unwrap();
}

#[track_caller]
fn update(org: &Org, object: &str, key: &str, fields: Value) {
    org.update(object, key, spelt_out(fields)).unwrap();
}

/// Puts a place in a zone; `kind` is `Country`, `State`, `City` or `Postcode`.
fn enclose(org: &Org, zone: &str, kind: &str, place: &str) {
    let link = json!({"_Zone_Id": zone, format!("_{kind}_Id"): place});
    let key = format!("{zone}-{place}");
    insert(org, &format!("Zone_{kind}"), &key, link);
}

/// A zone, named `zone-PLACE`, of one new place in the United States.
fn zone_of(org: &Org, kind: &str, place: &str, mut fields: Value) -> String {
    fields["_Country_Id"] = "country-usa".into();
    insert(org, kind, place, fields);
    let zone = format!("zone-{place}");
    insert(org, "Zone", &zone, json!({}));
    enclose(org, &zone, kind, place);
    zone
}

fn add_rate(org: &Org, key: &str, percent: &str, zone: &str) {
    let rate = json!({"_Rate_Percentage": percent, "_Zone_Id": zone});
    insert(org, "Tax", key, rate);
}

fn attach(org: &Org, rate: &str, product: &str) {
    let link = json!({"_Product_Id": product, "_Tax_Id": rate});
    insert(org, "Product_Tax", &format!("{rate}-{product}"), link);
}

/// A till of the demo org, as `arrange` leaves that.
fn joined(arrange: impl FnOnce(&Org)) -> (Org, Till) {
    let org = org();
    arrange(&org);
    let till = Till::joined(&org, 1);
    (org, till)
}

fn hide(org: &Org, name: &str) {
    org.permit(name, Permission::Hidden).unwrap();
}

impl Till {
    /// The tax on one of a product, alone in the cart.
    #[track_caller]
    fn tax_on(&mut self, code: &str) -> String {
        let tax = self.add(code)["tax"].as_str().unwrap().into();
        self.run("cart:void", "");
        tax
    }

    #[track_caller]
    fn expect_refusal(&mut self, action: &str, params: &str, cause: &str) {
        let reply = self.send(json!({"action": action, "params": params}));
        let message = reply["error"]["message"].as_str().unwrap_or_default();
        let is_named = message.to_lowercase().contains(&cause.to_lowercase());
        assert!(is_named, "{cause}: {reply}");
    }

    /// The mug is refused for this cause, and the check fails for it.
    #[track_caller]
    fn expect_no_mug(&mut self, cause: &str) {
        self.expect_refusal("cart:add_product", "product_code=SKU123", cause);
        self.expect_doubt(true, cause);
    }

    fn doubts(&mut self) -> Vec<(bool, String)> {
        let now = "2026-03-10T14:00:00Z".parse().unwrap();
        let all = (self.terminal().store()).read(|db| doubts::all(db, &Shop::load(db)?, now));
        let worded = |it: doubts::Doubt| {
            let text = format!("{} {}. {}.", it.subject, it.problem, it.effect);
            (it.is_error, text.to_lowercase())
        };
        all.unwrap().into_iter().map(worded).collect()
    }

    #[track_caller]
    fn expect_doubt(&mut self, is_error: bool, words: &str) {
        let (doubts, words) = (self.doubts(), words.to_lowercase());
        let is_found = (doubts.iter()).any(|it| it.0 == is_error && it.1.contains(&words));
        assert!(is_found, "{words}: {doubts:?}");
    }

    /// Takes away a record, as a sharing rule would have.
    fn lose(&mut self, object: &str, key: &str) {
        let store = self.terminal().store();
        (store.write(|tx| tx.delete(&tx.get(object, key)?.unwrap()))).unwrap();
    }
}
