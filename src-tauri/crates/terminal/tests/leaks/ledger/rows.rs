//! The till's file, read with plain SQL.

use std::collections::BTreeSet;
use std::path::Path;

use rusqlite::{Connection, OpenFlags, Params};
use serde_json::Value;

use crate::money::cents;

pub const ORDER: &str = "order";
pub const LINE: &str = "orderitem";
pub const PAYMENT: &str = "s_c__payment__c";
pub const VOUCHER: &str = "s_c__voucher__c";
pub const VOUCHER_PAYMENT: &str = "s_c__voucher_payment__c";
pub const CREDIT: &str = "s_c__account_credit__c";
pub const SHIPMENT: &str = "s_c__shipment__c";
pub const SHIFT: &str = "s_c__register_shift__c";
pub const CASH_MOVEMENT: &str = "tw_cash_movement";
pub const STOCK_MOVEMENT: &str = "tw_stock_movement";
/// None of these is ever deleted, so a new one has a higher row id than all the others.
const LASTING: [&str; 10] = [
    ORDER,
    LINE,
    PAYMENT,
    VOUCHER,
    VOUCHER_PAYMENT,
    CREDIT,
    SHIPMENT,
    SHIFT,
    CASH_MOVEMENT,
    STOCK_MOVEMENT,
];

pub struct Row {
    object: String,
    pub id: String,
    pub fields: Value,
}

impl Row {
    pub fn text(&self, field: &str) -> &str {
        self.fields[field].as_str().unwrap_or_default()
    }

    pub fn cents(&self, field: &str) -> i64 {
        cents(&self.fields[field])
    }
}

/// The rows that one request added.
pub struct Batch(Vec<Row>);

impl Batch {
    pub fn of(&self, object: &'static str) -> impl Iterator<Item = &Row> {
        self.0.iter().filter(move |row| row.object == object)
    }
}

pub struct Rows {
    connection: Connection,
    last_record: i64,
    last_entry: i64,
}

impl Rows {
    pub fn open(file: &Path) -> Self {
        let connection =
            Connection::open_with_flags(file, OpenFlags::SQLITE_OPEN_READ_ONLY).unwrap();
        Self {
            connection,
            last_record: 0,
            last_entry: 0,
        }
    }

    fn select<T>(&self, sql: &str, params: impl Params) -> Vec<T>
    where
        T: for<'a> TryFrom<&'a rusqlite::Row<'a>, Error = rusqlite::Error>,
    {
        let mut statement = self.connection.prepare_cached(sql).unwrap();
        let rows = statement.query_map(params, |row| row.try_into()).unwrap();
        rows.map(Result::unwrap).collect()
    }

    pub fn added(&mut self) -> Batch {
        let sql = "SELECT id, object, sc_id, fields FROM records WHERE id > ?1 ORDER BY id";
        let mut batch = Vec::new();
        for (place, object, id, fields) in
            self.select::<(i64, String, String, String)>(sql, [self.last_record])
        {
            if LASTING.contains(&&*object) {
                self.last_record = place;
                batch.push(Row {
                    object,
                    id,
                    fields: serde_json::from_str(&fields).unwrap(),
                });
            }
        }
        Batch(batch)
    }

    /// The kinds of the journal's entries since the last look.
    pub fn journalled(&mut self) -> Vec<String> {
        let sql = "SELECT seq, body ->> '$.entry.kind' FROM journal WHERE seq > ?1 ORDER BY seq";
        let entries = self.select::<(i64, String)>(sql, [self.last_entry]);
        self.last_entry = entries.last().map_or(self.last_entry, |(seq, _)| *seq);
        entries.into_iter().map(|(_, kind)| kind).collect()
    }

    pub fn open_cart(&self) -> Option<String> {
        let sql = "SELECT sc_id FROM records WHERE object = 's_c__cart__c' AND fields ->> 'tw_state' = 'open'";
        self.select(sql, []).pop().map(|(id,)| id)
    }

    pub fn is_part_paid(&self) -> bool {
        let sql =
            "SELECT 1 FROM records WHERE object = 's_c__cart__c' AND fields ->> 'tw_state' = 'open'
            AND json_array_length(fields, '$.tw_cart.payments') > 0";
        !self.select::<(i64,)>(sql, []).is_empty()
    }

    /// Each line of goods in any cart, after the id of that cart.
    pub fn cart_lines(&self) -> BTreeSet<(String, String)> {
        let sql = "SELECT fields ->> 's_c__cart_id__c', sc_id FROM records
            WHERE object = 's_c__cart_item__c' AND fields ->> 's_c__product_id__c' IS NOT NULL";
        self.select(sql, []).into_iter().collect()
    }

    /// The shipments that have left, each with the serial numbers entered then, by line.
    pub fn shipped(&self) -> Vec<(String, Value)> {
        let sql = "SELECT sc_id, coalesce(fields ->> 'tw_serial_numbers', '{}') FROM records
            WHERE object = 's_c__shipment__c' AND fields ->> 's_c__state__c' = 'shipped'";
        let shipped = self.select::<(String, String)>(sql, []).into_iter();
        shipped
            .map(|(id, serials)| (id, serde_json::from_str(&serials).unwrap()))
            .collect()
    }
}
