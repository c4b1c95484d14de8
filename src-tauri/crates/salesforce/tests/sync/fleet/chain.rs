//! An org with many outlets, whose other tills are played by its admin.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};
use tillwright_standin::org::Org;

use crate::till::*;

pub const HOUR: i64 = 60 * 60;
pub const DAY: i64 = 24 * HOUR;
/// The shift of another till at this outlet, and of one at the next.
pub const HERE: &str = "shift-0";
pub const THERE: &str = "shift-1";

pub fn record(object: &str, key: &str, mut fields: Value) -> Value {
    fields["attributes"] = json!({"type": object});
    fields[KEY] = key.into();
    fields
}

/// The demo store with this many outlets of four registers, each outlet with its own stock.
pub fn chain(outlets: usize) -> Org {
    let org = org();
    org.set_clock(org.now() - SignedDuration::from_hours(24 * 500));
    let mut records = Vec::new();
    for number in 0..outlets {
        let (mut outlet, mut registers) = ("outlet-mill-street".to_owned(), 3..4);
        if number > 0 {
            (outlet, registers) = (format!("outlet-{number}"), 0..4);
            let location = format!("location-{number}");
            records.extend([
                record("s_c__Outlet__c", &outlet, json!({"Name": outlet, "s_c__Store_Id__c": "store", "s_c__Anonymous_Checkout_Contact_Id__c": "contact-walk-in"})),
                record("s_c__Stock_Location__c", &location, json!({"Name": location})),
                record("s_c__Outlet_Stock_Location__c", &format!("at-{number}"), json!({"s_c__Outlet_Id__c": outlet, "s_c__Stock_Location_Id__c": location})),
                record("s_c__Stock_Level__c", &format!("level-{number}"), json!({"s_c__Product_Id__c": BEANS, "s_c__Stock_Location_Id__c": location})),
            ]);
        }
        records.extend(registers.map(|place| {
            let key = format!("till-{number}-{place}");
            let fields = json!({"Name": key, "s_c__Outlet_Id__c": outlet, "s_c__Active__c": true});
            record("s_c__Register__c", &key, fields)
        }));
        let shift = json!({"s_c__Register_Id__c": format!("till-{number}-3")});
        records.push(record(
            "s_c__Register_Shift__c",
            &format!("shift-{number}"),
            shift,
        ));
    }
    org.load(&records.into()).unwrap();
    org.set_clock(START.parse().unwrap());
    org
}

/// An order of three lines at 10.00, numbered as its key, with `paid` paid.
pub fn sale(key: &str, shift: Option<&str>, at: Timestamp, paid: u32) -> Vec<Value> {
    let step = if shift.is_some() {
        "pos-complete"
    } else {
        "complete"
    };
    let order = json!({
        "OrderReferenceNumber": key, "AccountId": "account-walk-in", "Status": "Draft",
        "EffectiveDate": at.strftime("%F").to_string(), "Pricebook2Id": "book-retail",
        "s_c__Store_Id__c": "store", "s_c__Checkout_Step__c": step, "s_c__Register_Shift_Id__c": shift,
    });
    let line = json!({"OrderId": key, "PricebookEntryId": "retail-cof111", "Quantity": 1, "UnitPrice": 10});
    let lines = (0..3).map(|place| record("OrderItem", &format!("{key}-{place}"), line.clone()));
    let mut records = vec![record("Order", key, order)];
    records.extend(lines);
    records.push(payment(&format!("{key}-paid"), key, paid));
    records
}

pub fn payment(key: &str, order: &str, amount: u32) -> Value {
    let fields =
        json!({"s_c__Order_Id__c": order, "s_c__Amount__c": amount, "s_c__Status__c": "success"});
    record("s_c__Payment__c", key, fields)
}

/// Runs `work` with the org's clock this many days back.
pub fn days_ago(org: &Org, days: i64, work: impl FnOnce(Timestamp) -> Vec<Value>) {
    let now = org.now();
    org.set_clock(now - SignedDuration::from_secs(days * DAY));
    org.load(&work(org.now()).into()).unwrap();
    org.set_clock(now);
}

pub fn pass(org: &Org, till: &Till, seconds: i64) {
    org.advance_clock(Duration::from_secs(seconds.unsigned_abs()));
    till.wait(seconds);
}
