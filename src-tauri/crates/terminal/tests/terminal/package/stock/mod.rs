//! Stock moves once, whether the till or the package moves it.

mod counts;
mod package;
mod sales;
mod transfers;
mod web_orders;

use serde_json::{Value, json};
use tillwright_standin::org::Org;
use tillwright_store::object;

use crate::org::org;
use crate::till::Till;

const KEY: &str = "s_c__sC_Id__c";
const LEVEL: &str = "s_c__Stock_Level__c";
const LINE: &str = "s_c__Stock_Transfer_Item__c";
/// 40 mugs, with 48 more at the barn, and 42 lb of peaches.
const MUGS: &str = "stock-shop-sku123";
const BARN_MUGS: &str = "stock-barn-sku123";
const PEACHES: &str = "stock-shop-frm400";

/// An org that would take a line with no level from the barn.
fn barn_first() -> Org {
    let org = org();
    for (priority, location) in [(1, "location-barn"), (2, "location-shop")] {
        let link = json!({"s_c__Store_Id__c": "store", "s_c__Stock_Location_Id__c": location, "s_c__Priority__c": priority});
        org.insert("s_c__Store_Stock_Location__c", link).unwrap();
    }
    org
}

/// Count On Hand and Available To Sell.
fn counts(org: &Org, level: &str) -> [f64; 2] {
    let level = org.get(LEVEL, level).unwrap();
    ["s_c__Count_On_Hand__c", "s_c__Available_To_Sell__c"].map(|it| level[it].as_f64().unwrap())
}

fn set_status(org: &Org, order: &str, status: &str) {
    (org.update("Order", order, json!({"Status": status}))).unwrap();
}

fn ship_all(org: &Org) {
    for order in org.records("Order").unwrap() {
        set_status(org, order["Id"].as_str().unwrap(), "Shipped");
    }
}

/// An order for mugs that the org itself took.
fn order_mugs(org: &Org, key: &str, step: &str, quantity: i32, level: Option<&str>) {
    let order = json!({
        KEY: key, "AccountId": "account-walk-in", "EffectiveDate": "2026-03-10", "Status": "Draft",
        "Pricebook2Id": "book-retail", "s_c__Store_Id__c": "store", "s_c__Checkout_Step__c": step,
    });
    org.insert("Order", order).unwrap();
    let line = json!({
        "OrderId": key, "PricebookEntryId": "retail-sku123", "Quantity": quantity, "UnitPrice": 12,
        "s_c__Stock_Level_Id__c": level,
    });
    org.insert("OrderItem", line).unwrap();
}

/// A transfer from the barn to the shop, with no lines yet.
fn start_transfer(org: &Org, key: &str) {
    let transfer = json!({
        KEY: key, "s_c__Origin_Id__c": "location-barn", "s_c__Destination_Id__c": "location-shop",
        "s_c__Status__c": "In Transit",
    });
    org.insert("s_c__Stock_Transfer__c", transfer).unwrap();
}

fn mugs_sent(transfer: &str, quantity: i32) -> Value {
    json!({"s_c__Stock_Transfer_Id__c": transfer, "s_c__Product_Id__c": "product-sku123", "s_c__Quantity_Sent__c": quantity})
}

fn map(till: &Till, changes: &str) {
    std::fs::write(till.folder.path().join("till/mapping.toml"), changes).unwrap();
}

#[track_caller]
fn drain(till: &mut Till) {
    till.sync();
    let status = till.sync_status();
    assert_eq!(status["unsent"], 0, "{status}");
}

/// What the till takes to be there.
fn shown(till: &mut Till, level: &str) -> String {
    let store = till.terminal().store();
    let level = store.read(|db| db.get(object::STOCK_LEVEL, level)).unwrap();
    let count = level.unwrap().amount("s_c__count_on_hand__c");
    count.normalize().to_string()
}

fn sell(till: &mut Till, product: &str) {
    till.add(product);
    till.pay("card");
}
