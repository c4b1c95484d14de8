//! Stock: its levels, adjustments and transfers.

use super::declaration::records;
use crate::object::*;

records! {
    StockAdjustment in [STOCK_ADJUSTMENT] {
        STATUS: Text = "s_c__status__c",
        REFERENCE: Text = "s_c__reference__c",
        NOTES: Text = "s_c__notes__c",
        STOCK_LOCATION_ID: Reference(STOCK_LOCATION) = "s_c__stock_location_id__c",
        SUPPLIER_ID: Reference(ACCOUNT) = "s_c__supplier_id__c",
        CREATED_BY_ID: Reference(USER) = "s_c__created_by_id__c",
        COMMITTED_BY_ID: Reference(USER) = "s_c__committed_by_id__c",
        TOTAL_VARIANCE_VALUE: Number = "s_c__total_variance_value__c",
        EFFECTIVE_DATE: Date = "s_c__effective_date__c",
        REASON: Text = "tw_reason",
        LINE_COUNT: Number = "tw_line_count",
    }
    StockAdjustmentItem in [STOCK_ADJUSTMENT_ITEM] {
        NOTES: Text = "s_c__notes__c",
        MANUAL_STOCK_ADJUSTMENT_ID: Reference(STOCK_ADJUSTMENT) = "s_c__manual_stock_adjustment_id__c",
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        ENTERED_BY_ID: Reference(USER) = "s_c__entered_by_id__c",
        QUANTITY: Number = "s_c__quantity__c",
        STOCK_ON_HAND: Number = "s_c__stock_on_hand__c",
        UNIT_VARIANCE: Number = "s_c__unit_variance__c",
        UNIT_COST: Number = "s_c__unit_cost__c",
        VALUE_VARIANCE: Number = "s_c__value_variance__c",
        + Number "s_c__value_on_hand__c",
    }
    OutletStockLocation in [OUTLET_STOCK_LOCATION] {
        OUTLET_ID: Reference(OUTLET) = "s_c__outlet_id__c",
        STOCK_LOCATION_ID: Reference(STOCK_LOCATION) = "s_c__stock_location_id__c",
    }
    StockLevel in [STOCK_LEVEL] {
        /// Only ever sent: the org moves the counts by it.
        CHANGE_QUANTITY: Number = "s_c__change_quantity__c" unlisted,
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        STOCK_LOCATION_ID: Reference(STOCK_LOCATION) = "s_c__stock_location_id__c",
        COUNT_ON_HAND: Number = "s_c__count_on_hand__c",
        AVAILABLE_TO_SELL: Number = "s_c__available_to_sell__c",
        MINIMUM_STOCK_REORDER_LEVEL: Number = "s_c__minimum_stock_reorder_level__c",
        + Number "s_c__out_of_stock_level__c",
        + Checkbox "s_c__backorderable__c",
    }
    StockLocation in [STOCK_LOCATION] {
        + Text "s_c__address1__c" "s_c__address2__c" "s_c__city__c",
    }
    StockTransfer in [STOCK_TRANSFER, SUPPLIER_REQUEST] {
        STATUS: Text = "s_c__status__c",
        REFERENCE: Text = "s_c__reference__c",
        DESCRIPTION: Text = "s_c__description__c",
        ORIGIN_ID: Reference = "s_c__origin_id__c",
        DESTINATION_ID: Reference(STOCK_LOCATION) = "s_c__destination_id__c",
        RECEIVED_DATE: Date = "s_c__received_date__c",
        /// The Ids of the lines that the org had received when the till took in the rest.
        LINES_RECEIVED_EARLIER: Text = "tw_lines_received_earlier" unlisted,
        + Date "s_c__arrival_date__c",
    }
    StockTransferItem in [STOCK_TRANSFER_ITEM, SUPPLIER_REQUEST_ITEM] {
        STOCK_TRANSFER_ID: Reference(STOCK_TRANSFER) = "s_c__stock_transfer_id__c" in [STOCK_TRANSFER_ITEM],
        SUPPLIER_REQUEST_ID: Reference(SUPPLIER_REQUEST) = "s_c__stock_transfer_id__c" in [SUPPLIER_REQUEST_ITEM],
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        /// What was asked for; on a line that the org has, what was sent.
        QUANTITY: Number = "s_c__quantity__c",
        QUANTITY_RECEIVED: Number = "s_c__quantity_received__c",
    }
    StockMovement in [STOCK_MOVEMENT] {
        STOCK_LEVEL_ID: Reference(STOCK_LEVEL) = "stock_level_id",
        PRODUCT_ID: Reference(PRODUCT) = "product_id",
        ORDER_ID: Reference(ORDER) = "order_id",
        QUANTITY: Number = "quantity",
        REASON: Text = "reason",
    }
    StockSheetLine in [STOCK_SHEET_LINE] {
        SHEET: Text = "sheet",
        PRODUCT_ID: Reference(PRODUCT) = "product_id",
        QUANTITY: Number = "quantity",
        /// In a stocktake: what the till held to be in stock when the product was counted.
        EXPECTED: Number = "expected",
        PLACE: Number = "place",
    }
}
