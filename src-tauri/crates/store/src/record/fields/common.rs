//! The fields that mean the same on several objects, or on all.

use super::declaration::{EVERY_OBJECT, records};
use crate::object::*;

records! {
    Common in [EVERY_OBJECT] {
        NAME: Text = "name",
        SC_ID: Reference = "s_c__sc_id__c",
        CREATED_DATE: DateTime = "createddate",
        LAST_MODIFIED_DATE: DateTime = "lastmodifieddate",
        SYSTEM_MODSTAMP: DateTime = "systemmodstamp",
        DISPLAY_NAME: Text = "s_c__display_name__c" in [
            PRODUCT, CART_ITEM, ACTION_ITEM, LAYOUT, LAYOUT_FIELD, CATEGORY, TAX, SHIPPING_RATE
        ],
        IDENTIFIER: Text = "s_c__identifier__c" in [ACTION_GROUP, LAYOUT, VIEW],
        POSITION: Number = "s_c__position__c" in [
            ACTION_ITEM, LAYOUT_FIELD, LAYOUT_FILTER, PRODUCT_MEDIA, VARIANT, CATEGORY_LINK
        ],
        TYPE: Text = "s_c__type__c" in [
            ACTION_GROUP, ACTION_ITEM, LAYOUT, LAYOUT_FIELD, LAYOUT_FILTER
        ],
        FIELD_NAME: Text = "s_c__field_name__c" in [LAYOUT_FIELD, LAYOUT_FILTER],
        POS_LAYOUT_ID: Reference(LAYOUT) = "s_c__pos_layout_id__c" in [LAYOUT_FIELD, LAYOUT_FILTER],
        POS_VIEW_ID: Reference(VIEW) = "s_c__pos_view_id__c" in [ACTION_ITEM, LAYOUT, LAYOUT_FIELD],
        CONTENT: Text = "s_c__content__c" in [PRINT_TEMPLATE, STYLE_BLOCK, RESOURCE],
        IS_ACTIVE: Checkbox = "isactive" in [
            "campaign", PRICE_BOOK, PRICE_ENTRY, PRODUCT, USER
        ],
        ACTIVE: Checkbox = "s_c__active__c" in [
            OUTLET_USER, CATEGORY_LINK, "s_c__promotion__c", REGISTER, SHIPPING_RATE,
            STOCK_LOCATION, STYLE_BLOCK, SHIPPING_PROVIDER, TAX_PROVIDER
        ],
        PRICEBOOK_ID: Reference(PRICE_BOOK) = "s_c__pricebook_id__c" in [
            ACCOUNT, MEMBERSHIP, OUTLET, STORE
        ],
        TAX_METHOD: Text = "s_c__tax_method__c" in [PRICE_BOOK, PRICE_ENTRY],
        TAX_ZONE_ID: Reference = "s_c__tax_zone_id__c" in [PRICE_BOOK, PRICE_ENTRY],
        MINIMUM_SELL_PRICE: Number = "s_c__minimum_sell_price__c" in [PRICE_ENTRY, PRODUCT],
        DEPOSIT_AMOUNT: Number = "s_c__deposit_amount__c" in [
            ORDER_ITEM, PRICE_ENTRY, CART_ITEM, STORE
        ],
        /// The shift in which the money of a payment or a rounding line moved.
        SHIFT_ID: Reference(SHIFT) = "tw_shift_id" in [ORDER_ITEM, PAYMENT],
        ASSET_ID: Reference(ASSET) = "tw_asset_id" in [ORDER_ITEM, CART_ITEM],
        + Reference "sfid",
    }
}
