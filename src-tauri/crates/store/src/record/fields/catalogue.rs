//! Products, their prices and their taxes.

use super::declaration::records;
use crate::object::*;

records! {
    Asset in [ASSET] {
        SERIAL_NUMBER: Text = "serialnumber",
        STATUS: Text = "status",
        PRODUCT_ID: Reference(PRODUCT) = "product2id",
        CONTACT_ID: Reference(CONTACT) = "contactid",
        STOCK_LOCATION_ID: Reference(STOCK_LOCATION) = "s_c__stock_location_id__c",
        DUE_BACK: Date = "tw_due_back",
        ORDER_ITEM_ID: Reference(ORDER_ITEM) = "tw_order_item_id",
        + Reference "accountid",
    }
    PriceBook in [PRICE_BOOK] {
        MINIMUM_DEPOSIT_AMOUNT: Number = "s_c__minimum_deposit_amount__c",
        MINIMUM_DEPOSIT_PERCENT: Number = "s_c__minimum_deposit_percent__c",
        IS_STANDARD: Checkbox = "isstandard",
        + Text "description",
        + Number "s_c__order_quantity_maximum__c",
    }
    PriceEntry in [PRICE_ENTRY] {
        VARIABLE_PRICING_OPTIONS: Text = "s_c__variable_pricing_options__c",
        PRICE_BOOK_ID: Reference(PRICE_BOOK) = "pricebook2id",
        PRODUCT_ID: Reference(PRODUCT) = "product2id",
        UNIT_PRICE: Number = "unitprice",
        SALE_PRICE: Number = "s_c__sale_price__c",
        ENABLE_VARIABLE_PRICING: Checkbox = "s_c__enable_variable_pricing__c",
        + Number "s_c__order_quantity_maximum__c",
        + Checkbox "s_c__disable_quantity_selection__c" "s_c__hide_price__c" "s_c__bundle_only__c",
    }
    Product in [PRODUCT] {
        PRODUCT_CODE: Text = "productcode",
        STOCK_KEEPING_UNIT: Text = "stockkeepingunit",
        DESCRIPTION: Text = "description",
        QUANTITY_UNIT_OF_MEASURE: Text = "quantityunitofmeasure",
        DISPLAY_URL: Text = "displayurl",
        BARCODE: Text = "s_c__barcode__c",
        UPC: Text = "s_c__upc__c",
        SLUG: Text = "s_c__slug__c",
        VARIANT_TITLE: Text = "s_c__variant_title__c",
        PURCHASE_TYPE: Text = "s_c__purchase_type__c",
        BRAND_ID: Reference(ACCOUNT) = "s_c__brand_id__c",
        COST_PRICE: Number = "s_c__cost_price__c",
        SUBSCRIPTION_MIN_TERMS: Number = "s_c__subscription_min_terms__c",
        SUBSCRIPTION_MAX_TERMS: Number = "s_c__subscription_max_terms__c",
        IS_MASTER: Checkbox = "s_c__is_master__c",
        TRACK_INVENTORY: Checkbox = "s_c__track_inventory__c",
        HAS_SERIAL_NUMBER: Checkbox = "s_c__has_serial_number__c",
        REQUIRE_DEPOSIT: Checkbox = "s_c__require_deposit__c",
        /// From an org it is a list of reductions, which a price entry may hold too.
        EXCLUDE_FROM_PRICE_REDUCTIONS: Checkbox = "s_c__exclude_from_price_reductions__c",
        IS_VOUCHER: Checkbox = "s_c__is_voucher__c",
        VOUCHER_USES_ASSETS: Checkbox = "s_c__voucher_uses_assets__c",
        EXCLUDED_CHANNELS: Text = "s_c__excluded_channels__c",
        SHIPPING_METHODS: Text = "s_c__shipping_methods__c",
        SHIPPING_WEIGHT: Number = "s_c__shipping_weight__c",
        SHIPPING_WEIGHT_UNIT: Text = "s_c__shipping_weight_unit__c",
        BRAND_NAME: Text = "tw_brand",
        + Text "family" "s_c__supplier_code__c" "s_c__tax_code__c" "s_c__tax_category_code__c",
        + Checkbox "s_c__virtual__c" "s_c__promotionable__c"
            "s_c__booking_require_attendee_details__c",
        + DateTime "s_c__available_on__c" "s_c__discontinue_on__c",
    }
    Availability in ["s_c__availability__c"] {
        + Date "s_c__start_date__c" "s_c__end_date__c",
        + Time "s_c__start_time__c" "s_c__end_time__c",
    }
    Media in [MEDIA] {
        URL: Text = "s_c__url__c",
        ALT_TEXT: Text = "s_c__alt_text__c",
        FILE_TYPE: Text = "s_c__file_type__c",
    }
    Category in [CATEGORY] {
        + Reference "s_c__taxonomy_id__c",
    }
    ProductMedia in [PRODUCT_MEDIA] {
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        MEDIA_ID: Reference(MEDIA) = "s_c__media_id__c",
    }
    ProductTax in [PRODUCT_TAX] {
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        TAX_ID: Reference(TAX) = "s_c__tax_id__c",
    }
    VariantLink in [VARIANT] {
        VARIANT_LABEL: Text = "s_c__variant_label__c",
        MASTER_PRODUCT_ID: Reference(PRODUCT) = "s_c__master_product_id__c",
        VARIANT_PRODUCT_ID: Reference(PRODUCT) = "s_c__variant_product_id__c",
    }
    CategoryLink in [CATEGORY_LINK] {
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        CATEGORY_ID: Reference(CATEGORY) = "s_c__category_id__c",
        PRIMARY: Checkbox = "s_c__primary__c",
    }
    Promotion in ["s_c__promotion__c"] {
        + Text "s_c__promotion_code__c",
        + Reference "s_c__store_id__c",
        + Number "s_c__usage_limit__c",
        + DateTime "s_c__starts_at__c" "s_c__expires_at__c",
    }
    ShippingRate in [SHIPPING_RATE] {
        /// The mapping fetches an org's cost into this.
        AMOUNT: Number = "s_c__amount__c",
        /// As an imported rate has it.
        COST: Number = "s_c__cost__c",
        UNIT_COST: Number = "s_c__unit_cost_amount__c",
        METHOD: Text = "s_c__method__c",
        RANGE_TYPE: Text = "s_c__order_total_range_type__c",
        RANGE_UNIT: Text = "s_c__order_total_range_unit__c",
        LEAST_PRICE: Number = "s_c__order_price_minimum__c",
        MOST_PRICE: Number = "s_c__order_price_maximum__c",
        LEAST_WEIGHT: Number = "s_c__order_weight_minimum__c",
        MOST_WEIGHT: Number = "s_c__order_weight_maximum__c",
        ZONE_ID: Reference(ZONE) = "s_c__zone_id__c",
        PROVIDER_ID: Reference(SHIPPING_PROVIDER) = "s_c__shipping_provider_id__c",
    }
    Provider in [SHIPPING_PROVIDER, TAX_PROVIDER] {
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        CHANNELS: Text = "s_c__channels__c" in [TAX_PROVIDER],
    }
    TaxGroupLink in [PRODUCT_TAX_GROUP, TAX_TAX_GROUP] {
        GROUP_ID: Reference(TAX_GROUP) = "s_c__tax_group_id__c",
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c" in [PRODUCT_TAX_GROUP],
        TAX_ID: Reference(TAX) = "s_c__tax_id__c" in [TAX_TAX_GROUP],
    }
    Zone in [ZONE] {
        MATCH: Text = "s_c__match__c",
    }
    ZoneLink in [ZONE_COUNTRY, ZONE_STATE, ZONE_CITY, ZONE_POSTCODE] {
        ZONE_ID: Reference(ZONE) = "s_c__zone_id__c",
        COUNTRY_ID: Reference(COUNTRY) = "s_c__country_id__c" in [ZONE_COUNTRY],
        STATE_ID: Reference(STATE) = "s_c__state_id__c" in [ZONE_STATE],
        CITY_ID: Reference(CITY) = "s_c__city_id__c" in [ZONE_CITY],
        POSTCODE_ID: Reference(POSTCODE) = "s_c__postcode_id__c" in [ZONE_POSTCODE],
    }
    Region in [COUNTRY, STATE, POSTCODE] {
        CODE: Text = "s_c__code__c",
        COUNTRY_ID: Reference(COUNTRY) = "s_c__country_id__c" in [STATE, CITY, POSTCODE],
        STATE_ID: Reference(STATE) = "s_c__state_id__c" in [CITY, POSTCODE],
    }
    TaxRecord in [TAX] {
        ZONE_ID: Reference = "s_c__zone_id__c",
        RATE_PERCENTAGE: Number = "s_c__rate_percentage__c",
        EFFECTIVE_FROM: Date = "s_c__effective_from__c",
        EFFECTIVE_TO: Date = "s_c__effective_to__c",
        /// On a rate made at the till: whether products without rates of their own take it.
        DEFAULT: Checkbox = "tw_default",
    }
}
