//! Rows that release 6a3b1cc queued arrive in the shape that the org takes.

use rust_decimal::{Decimal, dec};
use serde_json::Value;
use tillwright_standin::org::Org;
use tillwright_store::{Change, object};

use super::orders::{amounts, drain, number};
use crate::org::org;
use crate::till::Till;

/// Its outbox after six offline sales in the demo org, with keys in place of Salesforce Ids.
const UNSENT: &str = include_str!("../../fixtures/unsent-6a3b1cc.jsonl");

fn upgraded(org: &Org) -> Till {
    let mut till = Till::joined(org, 1);
    for line in UNSENT.lines() {
        let mut row: Value = line.parse().unwrap();
        let changes: Vec<Change> = serde_json::from_value(row["changes"].take()).unwrap();
        let queued = till.terminal().store().write(|tx| {
            for change in changes.iter().filter(|it| it.creates(&it.object)) {
                tx.put(&change.to_record())?;
            }
            tx.enqueue(row["label"].as_str().unwrap(), &changes, org.now())
        });
        queued.unwrap();
    }
    till
}

fn available(org: &Org, code: &str) -> Decimal {
    let level = org.get(object::STOCK_LEVEL, &format!("stock-shop-{code}"));
    number(&level.unwrap()["s_c__Available_To_Sell__c"])
}

#[test]
fn its_voucher_credit_stock_and_delivery_each_arrive_once() {
    // The second is an admin's file of that time, for an org whose package takes no stock.
    let files = [
        "",
        "settings.send_sale_stock = true\nobjects.order.optional = ['s_c__contact_id__c', 's_c__checkout_email__c']",
    ];
    for file in files {
        let org = org();
        org.use_address_picklists().unwrap();
        org.configure(|settings| settings.stock.pos_orders_move_stock = file.is_empty());
        let mut till = upgraded(&org);
        till.map_with(file);
        drain(&mut till);
        for order in org.records("Order").unwrap() {
            let activated = serde_json::json!({"Status": "Activated"});
            org.update("Order", order["Id"].as_str().unwrap(), activated)
                .unwrap();
        }

        let mut totals = amounts(&org, "Order", "TotalAmount");
        totals.sort();
        // Two mugs back, 1.4 lb at 3.49, one, two and three mugs at 12.99, and a voucher.
        let expected = [-2598, 489, 1299, 2598, 3897, 5000].map(|cents| Decimal::new(cents, 2));
        assert_eq!(totals, expected);
        // Of 40, six were sold and two came back. Of 42, the 0.4 is carried.
        let counts = ["sku123", "frm400"].map(|code| available(&org, code));
        assert_eq!(counts, [dec!(36), dec!(41)]);
        let vouchers = org.records("s_c__Voucher__c").unwrap();
        let codes: Vec<_> = vouchers.iter().map(|it| &it["s_c__Code__c"]).collect();
        assert_eq!(codes, ["WELCOME25", "M80Z1HC1WXW9"]);
        let credit = amounts(&org, "s_c__Account_Credit__c", "s_c__Current_Balance__c");
        assert_eq!(credit, [dec!(12.99)]);
        let shipment = org.records("s_c__Shipment__c").unwrap().remove(0);
        assert_eq!(shipment["s_c__Shipping_Street__c"], "1 Elm St");
        assert_eq!(org.records("EmailMessage").unwrap(), [""; 0]);
    }
}
