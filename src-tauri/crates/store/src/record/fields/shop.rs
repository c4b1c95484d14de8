//! A store, its tills, and what it has made for their screens.

use super::declaration::records;
use crate::object::*;

records! {
    CollectionPoint in ["s_c__collection_point__c"] {
        + Number "s_c__geolocation__latitude__s" "s_c__geolocation__longitude__s",
    }
    DataMapping in [DATA_MAPPING] {
        OBJECT_API_NAME: Text = "s_c__object_api_name__c",
        FIELD_API_NAME: Text = "s_c__field_api_name__c",
        ACCESS_LEVEL: Text = "s_c__access_level__c",
        DATA_TYPE: Text = "s_c__data_type__c",
        + Checkbox "s_c__indexed__c",
    }
    Outlet in [OUTLET] {
        ADDRESS1: Text = "s_c__address1__c",
        ADDRESS2: Text = "s_c__address2__c",
        CITY: Text = "s_c__city__c",
        STATE: Text = "s_c__state__c",
        ZIP_CODE: Text = "s_c__zip_code__c",
        PHONE: Text = "s_c__phone__c",
        TAX_NUMBER: Text = "s_c__tax_number__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        ANONYMOUS_CHECKOUT_CONTACT_ID: Reference(CONTACT) = "s_c__anonymous_checkout_contact_id__c",
        COUNTRY_ID: Reference(COUNTRY) = "s_c__country_id__c",
        COUNTRY: Text = "s_c__country__c" unlisted,
        + Reference "s_c__quicklist_product_category_id__c",
    }
    ActionGroup in [ACTION_GROUP] {
        PRODUCT_CATEGORY_ID: Reference(CATEGORY) = "s_c__product_category_id__c",
        COLUMNS: Number = "s_c__columns__c",
        ROWS: Number = "s_c__rows__c",
    }
    ActionItem in [ACTION_ITEM] {
        ACTION: Text = "s_c__action__c",
        PARAMS: Text = "s_c__params__c",
        ICON: Text = "s_c__icon__c",
        COLOR: Text = "s_c__color__c",
        PARENT_POS_ACTION_GROUP_ID: Reference(ACTION_GROUP) = "s_c__parent_pos_action_group_id__c",
        CHILD_POS_ACTION_GROUP_ID: Reference(ACTION_GROUP) = "s_c__child_pos_action_group_id__c",
        NEXT_POS_ACTION_ITEM_ID: Reference(ACTION_ITEM) = "s_c__next_pos_action_item_id__c",
        IMAGE_ID: Reference(MEDIA) = "s_c__image_id__c",
        ROW: Number = "s_c__row__c",
        COLUMN: Number = "s_c__column__c",
        PAGE: Number = "s_c__page__c",
        CONDITION: Text = "tw_if",
        KEY: Text = "tw_key",
        HINT: Text = "tw_hint",
        SCREENS: Text = "tw_screens",
        LABEL: Text = "s_c__label__c" unlisted,
        NEXT_ACTION_ITEM_ID: Reference(ACTION_ITEM) = "s_c__next_action_item_id__c" unlisted,
        PARENT_ACTION_GROUP_ID: Reference(ACTION_GROUP) = "s_c__parent_action_group_id__c" unlisted,
        CHILD_ACTION_GROUP_ID: Reference(ACTION_GROUP) = "s_c__child_action_group_id__c" unlisted,
    }
    PosLayout in [LAYOUT] {
        OBJECT_NAME: Text = "s_c__object_name__c",
        FILTER: Text = "s_c__filter__c",
        SORT: Text = "s_c__sort__c",
        PRIMARY_POS_ACTION_ITEM_ID: Reference(ACTION_ITEM) = "s_c__primary_pos_action_item_id__c",
        SECONDARY_POS_ACTION_ITEM_ID: Reference(ACTION_ITEM) = "s_c__secondary_pos_action_item_id__c",
        RECORD_POS_ACTION_ITEM_ID: Reference(ACTION_ITEM) = "s_c__record_pos_action_item_id__c",
        ICON: Text = "tw_icon",
        SEARCH: Text = "tw_search",
        EMPTY_TITLE: Text = "tw_empty_title",
        EMPTY_TEXT: Text = "tw_empty_text",
        SCAN: Text = "tw_scan",
        + Text "s_c__description__c",
    }
    LayoutField in [LAYOUT_FIELD] {
        NUMBER: Checkbox = "tw_number",
    }
    LayoutFilter in [LAYOUT_FILTER] {
        LABEL: Text = "s_c__label__c",
        OPTIONS: Text = "s_c__options__c",
        INITIAL_VALUES: Text = "s_c__initial_values__c",
        HIDDEN: Checkbox = "s_c__hidden__c",
    }
    PrintTemplate in [PRINT_TEMPLATE] {
        PRINTER_TYPE: Text = "s_c__printer_type__c",
        + Text "s_c__context__c",
    }
    PosView in [VIEW] {
        HTML_TEMPLATE: Text = "s_c__html_template__c",
    }
    Register in [REGISTER] {
        OUTLET_ID: Reference(OUTLET) = "s_c__outlet_id__c",
        REGISTER_CODE: Text = "s_c__register_code__c",
    }
    StoreRecord in [STORE] {
        CURRENCY: Text = "s_c__currency__c",
        LOCALE: Text = "s_c__locale__c",
        DEFAULT_TIMEZONE: Text = "s_c__default_timezone__c",
        DOMAIN: Text = "s_c__domain__c",
        CASH_ROUNDING_RULE: Text = "s_c__cash_rounding_rule__c",
        DELIVER_VOUCHERS_AT_ORDER_STATUS: Text = "s_c__deliver_vouchers_at_order_status__c",
        VOUCHER_EXPIRY_UNIT: Text = "s_c__voucher_expiry_unit__c",
        ZONE_ID: Reference = "s_c__zone_id__c",
        TAX_PROVIDER_ID: Reference(TAX_PROVIDER) = "s_c__tax_provider_id__c",
        LOGO_ID: Reference(MEDIA) = "s_c__logo_id__c",
        CASH_ROUNDING_UNIT: Number = "s_c__cash_rounding_unit__c",
        VOUCHER_EXPIRY_LENGTH: Number = "s_c__voucher_expiry_length__c",
        TAX_INCLUSIVE: Checkbox = "s_c__tax_inclusive__c",
        SHIPPING_ENABLED: Checkbox = "s_c__shipping_enabled__c",
        PAY_BY_ACCOUNT_ENABLED: Checkbox = "s_c__pay_by_account_enabled__c",
        + Text "s_c__code__c" "s_c__path__c" "s_c__pos_order_types__c",
        + Checkbox "s_c__test_mode__c",
    }
    StoreVariable in [STORE_VARIABLE] {
        KEY: Text = "s_c__key__c",
        VALUE: Text = "s_c__value__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        AVAILABLE_IN_LIQUID: Checkbox = "s_c__available_in_liquid__c",
    }
    StyleBlock in [STYLE_BLOCK] {
        CHANNELS: Text = "s_c__channels__c",
        GLOBAL: Checkbox = "s_c__global__c",
    }
    Resource in [RESOURCE] {
        KEY: Text = "s_c__key__c",
    }
}
