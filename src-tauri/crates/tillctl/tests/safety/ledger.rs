//! Judges a till by its file alone, with plain SQL and none of the till's code.

use std::path::Path;

use rusqlite::types::FromSql;
use rusqlite::{Connection, OpenFlags};
use tillwright_standin::org::Org;

/// Read-only, so that recovering from a kill is still left to the till.
pub struct Ledger(Connection);

impl Ledger {
    /// Fails unless the file is sound.
    pub fn open(file: &Path) -> Self {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY;
        let ledger = Self(Connection::open_with_flags(file, flags).unwrap());
        assert_eq!(ledger.column::<String>("PRAGMA integrity_check"), ["ok"]);
        ledger
    }

    pub fn column<T: FromSql>(&self, sql: &str) -> Vec<T> {
        let mut statement = self.0.prepare(sql).unwrap();
        let rows = statement.query_map([], |row| row.get(0)).unwrap();
        rows.map(Result::unwrap).collect()
    }

    pub fn number(&self, sql: &str) -> i64 {
        self.column(sql)[0]
    }

    /// Oldest first.
    pub fn receipts(&self) -> Vec<String> {
        self.column(
            "SELECT fields ->> 'orderreferencenumber' FROM records WHERE object = 'order' ORDER BY id",
        )
    }

    /// Fails unless the sales are numbered from 1 in one series, and each has lines and payments
    /// that come to its total, and its journal entry. Returns the totals, in cents.
    pub fn whole_sales(&self) -> Vec<i64> {
        let receipts = self.receipts();
        for (count, receipt) in (1..).zip(&receipts) {
            assert_eq!(*receipt, format!("{}-{count:06}", &receipts[0][..6]));
        }
        let cents = |object: &str, amount: &str, order: &str| -> Vec<i64> {
            self.column(&format!(
                "SELECT CAST(round(100 * total(fields ->> '{amount}')) AS INTEGER) FROM records \
                 WHERE object = '{object}' GROUP BY {order} ORDER BY min(id)"
            ))
        };
        let totals = cents("order", "totalamount", "sc_id");
        assert_eq!(
            cents("orderitem", "totalprice", "fields ->> 'orderid'"),
            totals
        );
        let paid = cents(
            "s_c__payment__c",
            "s_c__amount__c",
            "fields ->> 's_c__order_id__c'",
        );
        assert_eq!(paid, totals);
        let journalled: Vec<String> = self.column(
            "SELECT body ->> '$.entry.details.receipt' FROM journal \
             WHERE body ->> '$.entry.kind' = 'sale' ORDER BY seq",
        );
        assert_eq!(journalled, receipts);
        totals
    }

    pub fn stock(&self) -> i64 {
        self.number(
            "SELECT CAST(fields ->> 's_c__count_on_hand__c' AS INTEGER) FROM records \
             WHERE sc_id = 'stock-shop-sku123'",
        )
    }
}

pub fn stock_in(org: &Org) -> f64 {
    let level = org.get("s_c__Stock_Level__c", "stock-shop-sku123").unwrap();
    level["s_c__Available_To_Sell__c"].as_f64().unwrap()
}

/// Fails unless the org has these sales of one SKU123 once each, whole, and no others.
#[track_caller]
pub fn expect_in_org(org: &Org, receipts: &[String], stock_before: f64) {
    let orders = org.records("Order").unwrap();
    let numbers = orders.iter().map(|order| &order["OrderReferenceNumber"]);
    let mut found: Vec<_> = numbers.map(|number| number.as_str().unwrap()).collect();
    let mut expected = receipts.to_vec();
    found.sort();
    expected.sort();
    expected.dedup();
    assert_eq!(found, expected);
    for object in ["OrderItem", "s_c__Payment__c"] {
        assert_eq!(
            org.records(object).unwrap().len(),
            receipts.len(),
            "{object}"
        );
    }
    assert_eq!(stock_before - stock_in(org), receipts.len() as f64);
}
