//! Indexes on record fields. They hold no data of their own, so they are made at opening
//! and are no part of the file's format.

use rusqlite::Connection;

use crate::object::*;
use crate::select::{checked_name, field_sql};
use crate::{Result, Tx};

const STANDARD: &[(&str, &[&str])] = &[
    (ACCOUNT, &["s_c__supplier__c"]),
    (ACCOUNT_CREDIT, &["s_c__account_id__c"]),
    (ASSET, &["product2id", "status"]),
    (CART, &["tw_state"]),
    (CART_ITEM, &["s_c__cart_id__c"]),
    (CASH_MOVEMENT, &["shift_id"]),
    (CATEGORY, &["name"]),
    (
        CATEGORY_LINK,
        &["s_c__product_id__c", "s_c__category_id__c"],
    ),
    (CONTACT, &["name", "email"]),
    (
        ORDER,
        &[
            "orderreferencenumber",
            "s_c__contact_id__c",
            "s_c__register_shift_id__c",
        ],
    ),
    (
        ORDER,
        &[
            "s_c__submitted_date__c",
            "accountid",
            "s_c__cart_reference__c",
        ],
    ),
    (
        ORDER_ITEM,
        &["orderid", "s_c__linked_order_item_id__c", "tw_shift_id"],
    ),
    (PAYMENT, &["s_c__order_id__c", "tw_shift_id"]),
    (PRICE_ENTRY, &["product2id"]),
    (PRODUCT, &["name"]),
    (PRODUCT_MEDIA, &["s_c__product_id__c"]),
    (PRODUCT_TAX, &["s_c__product_id__c", "s_c__tax_id__c"]),
    (RESOURCE, &["s_c__key__c"]),
    (SALES_TALLY, &["day", "business_day"]),
    (SHIFT, &["tw_z_number"]),
    (SHIFT_TOTAL, &["s_c__register_shift_id__c"]),
    (
        SHIPMENT,
        &[
            "s_c__order_id__c",
            "s_c__state__c",
            "s_c__state_changed_at__c",
        ],
    ),
    (STOCK_ADJUSTMENT, &["createddate", "s_c__supplier_id__c"]),
    (
        STOCK_ADJUSTMENT_ITEM,
        &["s_c__manual_stock_adjustment_id__c"],
    ),
    (STOCK_LEVEL, &["s_c__product_id__c"]),
    (STOCK_MOVEMENT, &["stock_level_id"]),
    (STOCK_TRANSFER_ITEM, &["s_c__stock_transfer_id__c"]),
    (SUPPLIER_REQUEST_ITEM, &["s_c__stock_transfer_id__c"]),
    (
        VARIANT,
        &["s_c__master_product_id__c", "s_c__variant_product_id__c"],
    ),
    (VOUCHER, &["s_c__code__c", "s_c__order_item_id__c"]),
    (
        VOUCHER_PAYMENT,
        &["s_c__voucher_id__c", "s_c__payment_id__c"],
    ),
];

fn create(connection: &Connection, object: &str, field: &str) -> Result<()> {
    let (object, value) = (checked_name(object)?, field_sql(field)?);
    Ok(connection.execute_batch(&format!(
        "CREATE INDEX IF NOT EXISTS \"{object}.{field}\" \
         ON records (object, ({value}) COLLATE NOCASE) WHERE object = '{object}'"
    ))?)
}

pub(crate) fn create_standard(connection: &mut Connection) -> Result<()> {
    let transaction = connection.transaction()?;
    for (object, fields) in STANDARD {
        fields
            .iter()
            .try_for_each(|field| create(&transaction, object, field))?;
    }
    Ok(transaction.commit()?)
}

impl Tx<'_> {
    /// Makes filtering and sorting `object` by `field` quick, from now on.
    pub fn index_field(&self, object: &str, field: &str) -> Result<()> {
        create(self.sql, object, field)
    }
}
