//! Indexes on record fields and the journal. They hold no data of their own, so they are made
//! at opening and are no part of the file's format.

use rusqlite::Connection;

use crate::fields::{
    Account, AccountCredit, Asset, CartItem, CartRecord, CashMovement, CategoryLink, Common,
    Contact, CreditLedger, Order, OrderItem, Payment, PriceEntry, ProductMedia, ProductTax,
    Resource, SalesTally, Shift, ShiftTotal, Shipment, StockAdjustment, StockAdjustmentItem,
    StockLevel, StockMovement, StockTransferItem, TaxGroupLink, VariantLink, Voucher,
    VoucherPayment, ZoneLink,
};
use crate::object::*;
use crate::select::{checked_name, field_sql};
use crate::{Result, Tx};

const TALLY_DAYS: &[&str] = &[SalesTally::DAY.name(), SalesTally::BUSINESS_DAY.name()];

/// An entry that is no longer JSON is left out, so that the till still opens and `verify` names it.
const JOURNAL_BY_KIND: &str = "CREATE INDEX IF NOT EXISTS journal_by_kind \
    ON journal (body ->> '$.entry.kind', body ->> '$.entry.at') WHERE json_valid(body)";

/// So that expiry need not pass over all the sales that this till ever made.
const OTHERS_ORDERS: &str = "CREATE INDEX IF NOT EXISTS others_orders \
    ON records (id) WHERE object = 'order' AND sealed_by IS NULL";

const STANDARD: &[(&str, &[&str])] = &[
    (ACCOUNT, &[Account::SUPPLIER.name()]),
    (ACCOUNT_CREDIT, &[AccountCredit::ACCOUNT_ID.name()]),
    (ACCOUNT_CREDIT_LEDGER, &[CreditLedger::CREDIT_ID.name()]),
    (ASSET, &[Asset::PRODUCT_ID.name(), Asset::STATUS.name()]),
    (CART, &[CartRecord::STATE.name()]),
    (CART_ITEM, &[CartItem::CART_ID.name()]),
    (CASH_MOVEMENT, &[CashMovement::SHIFT_ID.name()]),
    (CATEGORY, &[Common::NAME.name()]),
    (
        CATEGORY_LINK,
        &[
            CategoryLink::PRODUCT_ID.name(),
            CategoryLink::CATEGORY_ID.name(),
        ],
    ),
    (CONTACT, &[Common::NAME.name(), Contact::EMAIL.name()]),
    (
        ORDER,
        &[
            Order::ORDER_REFERENCE_NUMBER.name(),
            Order::CONTACT_ID.name(),
            Order::REGISTER_SHIFT_ID.name(),
        ],
    ),
    (
        ORDER,
        &[
            Order::SUBMITTED_DATE.name(),
            Order::ACCOUNT_ID.name(),
            Order::CART_REFERENCE.name(),
        ],
    ),
    (
        ORDER,
        &[
            Order::ORDER_NUMBER.name(),
            Order::FETCHED_AT.name(),
            Order::WANTED_AT.name(),
        ],
    ),
    (
        ORDER_ITEM,
        &[
            OrderItem::ORDER_ID.name(),
            OrderItem::LINKED_ORDER_ITEM_ID.name(),
            Common::SHIFT_ID.name(),
        ],
    ),
    (
        PAYMENT,
        &[Payment::ORDER_ID.name(), Common::SHIFT_ID.name()],
    ),
    (PRICE_ENTRY, &[PriceEntry::PRODUCT_ID.name()]),
    (PRODUCT, &[Common::NAME.name()]),
    (PRODUCT_MEDIA, &[ProductMedia::PRODUCT_ID.name()]),
    (
        PRODUCT_TAX,
        &[ProductTax::PRODUCT_ID.name(), ProductTax::TAX_ID.name()],
    ),
    (PRODUCT_TAX_GROUP, &[TaxGroupLink::PRODUCT_ID.name()]),
    (RESOURCE, &[Resource::KEY.name()]),
    (RESTATED_TALLY, TALLY_DAYS),
    (SALES_TALLY, TALLY_DAYS),
    (SHIFT, &[Shift::Z_NUMBER.name()]),
    (SHIFT_TOTAL, &[ShiftTotal::REGISTER_SHIFT_ID.name()]),
    (
        SHIPMENT,
        &[
            Shipment::ORDER_ID.name(),
            Shipment::STATE.name(),
            Shipment::STATE_CHANGED_AT.name(),
        ],
    ),
    (
        STOCK_ADJUSTMENT,
        &[
            Common::CREATED_DATE.name(),
            StockAdjustment::SUPPLIER_ID.name(),
        ],
    ),
    (
        STOCK_ADJUSTMENT_ITEM,
        &[StockAdjustmentItem::MANUAL_STOCK_ADJUSTMENT_ID.name()],
    ),
    (STOCK_LEVEL, &[StockLevel::PRODUCT_ID.name()]),
    (STOCK_MOVEMENT, &[StockMovement::STOCK_LEVEL_ID.name()]),
    (
        STOCK_TRANSFER_ITEM,
        &[StockTransferItem::STOCK_TRANSFER_ID.name()],
    ),
    (
        SUPPLIER_REQUEST_ITEM,
        &[StockTransferItem::STOCK_TRANSFER_ID.name()],
    ),
    (
        VARIANT,
        &[
            VariantLink::MASTER_PRODUCT_ID.name(),
            VariantLink::VARIANT_PRODUCT_ID.name(),
        ],
    ),
    (
        VOUCHER,
        &[Voucher::CODE.name(), Voucher::ORDER_ITEM_ID.name()],
    ),
    (
        VOUCHER_PAYMENT,
        &[
            VoucherPayment::VOUCHER_ID.name(),
            VoucherPayment::PAYMENT_ID.name(),
        ],
    ),
    (ZONE_CITY, &[ZoneLink::ZONE_ID.name()]),
    (ZONE_POSTCODE, &[ZoneLink::ZONE_ID.name()]),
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
    transaction.execute_batch(JOURNAL_BY_KIND)?;
    transaction.execute_batch(OTHERS_ORDERS)?;
    Ok(transaction.commit()?)
}

impl Tx<'_> {
    /// Makes filtering and sorting `object` by `field` quick, from now on.
    pub fn index_field(&self, object: &str, field: &str) -> Result<()> {
        create(self.sql, object, field)
    }
}
