//! Finding the few orders that are not paid in full, without reading each order's lines.

use crate::fields::{Order, Payment};
use crate::object::{ORDER, PAYMENT};
use crate::select::field_sql;
use crate::stored::{COLUMNS, from_row};
use crate::{Db, Record, Result};

impl Db<'_> {
    /// The orders whose total is missing or differs from their successful payments, oldest first.
    /// SQLite adds in floating point, so the caller works out what is really owed on each.
    pub fn unsettled_orders(&self) -> Result<Vec<Record>> {
        let (total, amount) = (field_sql(Order::TOTAL_AMOUNT)?, field_sql(Payment::AMOUNT)?);
        let (order, status) = (field_sql(Payment::ORDER_ID)?, field_sql(Payment::STATUS)?);
        let sql = format!(
            "SELECT {COLUMNS} FROM records WHERE object = '{ORDER}' AND (abs(({total}) - ( \
               SELECT total({amount}) FROM records AS payment WHERE object = '{PAYMENT}' \
               AND ({order}) COLLATE NOCASE IN (records.sc_id, records.sfid) \
               AND lower(coalesce({status}, 'success')) = 'success' \
             )) < 0.00005) IS NOT TRUE ORDER BY id"
        );
        self.rows(&sql, [], |row| Ok(from_row(row)?.record))
    }
}
