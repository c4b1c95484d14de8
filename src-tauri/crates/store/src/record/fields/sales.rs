//! Carts, orders, payments and shifts.

use super::declaration::records;
use crate::object::*;

records! {
    Order in [ORDER] {
        ORDER_NUMBER: Text = "ordernumber",
        ORDER_REFERENCE_NUMBER: Text = "orderreferencenumber",
        STATUS: Text = "status",
        POS_ORDER_TYPE: Text = "s_c__pos_order_type__c",
        CHECKOUT_STEP: Text = "s_c__checkout_step__c",
        CHECKOUT_EMAIL: Text = "s_c__checkout_email__c",
        CART_REFERENCE: Text = "s_c__cart_reference__c",
        CUSTOMER_NOTES: Text = "s_c__customer_notes__c",
        PAYMENT_LINK: Text = "s_c__payment_link__c",
        ACCOUNT_ID: Reference(ACCOUNT) = "accountid",
        PRICE_BOOK_ID: Reference(PRICE_BOOK) = "pricebook2id",
        CONTACT_ID: Reference(CONTACT) = "s_c__contact_id__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        REGISTER_SHIFT_ID: Reference(SHIFT) = "s_c__register_shift_id__c",
        ASSISTED_BY_USER_ID: Reference(USER) = "s_c__assisted_by_user_id__c",
        TOTAL_AMOUNT: Number = "totalamount",
        TOTAL_TAX_AMOUNT: Number = "s_c__total_tax_amount__c",
        SEND_POS_EMAIL: Checkbox = "s_c__send_pos_email__c",
        SEND_CONFIRMATION: Checkbox = "s_c__send_confirmation__c",
        TEST_ORDER: Checkbox = "s_c__test_order__c",
        EFFECTIVE_DATE: Date = "effectivedate",
        SUBMITTED_DATE: DateTime = "s_c__submitted_date__c",
        WHOLE_FROM: DateTime = "tw_whole_from",
        /// When it was last fetched whole, on an order whose refunds and payments no poll brings.
        FETCHED_AT: DateTime = "tw_fetched_at",
        /// When someone last asked the org for it.
        WANTED_AT: DateTime = "tw_wanted_at",
        CUSTOMER_NAME: Text = "tw_customer_name",
        CURRENCY: Text = "tw_currency",
        TAX_ROUNDING: Json = "tw_tax_rounding",
        SHIPPING_STREET: Text = "shippingstreet" unlisted,
        SHIPPING_CITY: Text = "shippingcity" unlisted,
        SHIPPING_STATE: Text = "shippingstate" unlisted,
        SHIPPING_POSTAL_CODE: Text = "shippingpostalcode" unlisted,
        SHIPPING_COUNTRY: Text = "shippingcountry" unlisted,
        + Text "description" "ponumber" "s_c__checkout_phone__c" "s_c__shipping_method__c"
            "s_c__shipping_notes__c",
        + Reference "s_c__collection_point_id__c",
        + Number "s_c__shipping_cost__c",
        + Checkbox "s_c__abandoned__c",
        + DateTime "s_c__collection_time__c",
    }
    OrderItem in [ORDER_ITEM] {
        DESCRIPTION: Text = "description",
        ORDER_ID: Reference(ORDER) = "orderid",
        PRODUCT_ID: Reference(PRODUCT) = "product2id",
        PRICE_BOOK_ENTRY_ID: Reference(PRICE_ENTRY) = "pricebookentryid",
        LINKED_ORDER_ITEM_ID: Reference(ORDER_ITEM) = "s_c__linked_order_item_id__c",
        SHIPMENT_ID: Reference(SHIPMENT) = "s_c__shipment_id__c",
        STOCK_LEVEL_ID: Reference(STOCK_LEVEL) = "s_c__stock_level_id__c",
        QUANTITY: Number = "quantity",
        UNIT_PRICE: Number = "unitprice",
        LIST_PRICE: Number = "listprice",
        TOTAL_PRICE: Number = "totalprice",
        TAX_AMOUNT: Number = "s_c__tax_amount__c",
        TOTAL_OF_DISCOUNTS: Number = "s_c__total_of_discounts__c",
        SUBSCRIPTION_TERM_COUNT: Number = "s_c__subscription_term_count__c",
        /// What kind of line this is, where it is not goods.
        ADJUSTMENT: Text = "tw_adjustment",
        CODE: Text = "tw_code",
        UNIT: Text = "tw_unit",
        /// Those of the sale. Any that are entered at hand-over are on the shipment.
        SERIAL_NUMBERS: Text = "tw_serial_numbers",
        PACK_WEIGHT: Number = "tw_pack_weight",
        /// Before discounts, and with tax only where prices include it.
        CART_UNIT_PRICE: Number = "tw_unit_price",
        TAX_INCLUSIVE: Checkbox = "tw_tax_inclusive",
        CHARGED: Json = "tw_charged",
        /// What the whole line cost the shop that day, where known. Negative if it went back in stock.
        COST: Number = "tw_cost",
        IS_VOUCHER: Checkbox = "tw_is_voucher",
        /// From the org, for a product that the till may not hold.
        PRODUCT_IS_VOUCHER: Checkbox = "tw_product_is_voucher",
        /// What a typed price, a label or a waived charge took off the line, apart from its discount.
        PRICE_CUT: Number = "tw_price_cut",
        + Text "s_c__linked_order_item_link_type__c" "s_c__linked_order_item_reason__c",
        + Reference "s_c__subscription_id__c",
        + Number "s_c__unit_discount__c" "s_c__transaction_discount__c"
            "s_c__unit_price_adjustment__c",
        + Checkbox "s_c__price_manually_updated__c",
    }
    CartRecord in [CART] {
        CONTACT_ID: Reference(CONTACT) = "s_c__contact_id__c",
        ASSISTED_BY_USER_ID: Reference(USER) = "s_c__assisted_by_user_id__c",
        STATE: Text = "tw_state",
        CART: Json = "tw_cart",
        PARKED_AT: DateTime = "tw_parked_at",
        TOTAL: Number = "tw_total",
        + Reference "s_c__account_id__c",
        + Checkbox "s_c__abandoned__c",
    }
    CartItem in [CART_ITEM] {
        CART_ID: Reference(CART) = "s_c__cart_id__c",
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        QUANTITY: Number = "s_c__quantity__c",
        LIST_PRICE: Number = "s_c__list_price__c",
        UNIT_DISCOUNT: Number = "s_c__unit_discount__c",
        OVERRIDE_PRICE: Checkbox = "s_c__override_price__c",
        LINE: Json = "tw_line",
        HELD_UNTIL: DateTime = "tw_held_until",
        UNIT_PRICE: Number = "s_c__unit_price__c" unlisted,
        + Text "s_c__pending_status__c",
    }
    Payment in [PAYMENT] {
        METHOD: Text = "s_c__method__c",
        STATUS: Text = "s_c__status__c",
        TRANSACTION_NUMBER: Text = "s_c__transaction_number__c",
        RESPONSE: Text = "s_c__response__c",
        ORDER_ID: Reference(ORDER) = "s_c__order_id__c",
        AMOUNT: Number = "s_c__amount__c",
        AMOUNT_TENDERED: Number = "s_c__amount_tendered__c",
        CHANGE_GIVEN: Number = "s_c__change_given__c",
        PAID_AT: DateTime = "s_c__paid_at__c",
        /// In the outbox: the items of its sale have become a row of their own.
        ITEMS_APART: Checkbox = "tw_items_apart" in [ORDER_ITEM, PAYMENT],
        ISSUED_VOUCHER_ID: Reference(VOUCHER) = "tw_issued_voucher_id",
        + Text "s_c__origin__c" "s_c__invoice_reference__c",
        + Number "s_c__surcharge_amount__c",
    }
    Shift in [SHIFT] {
        NOTES: Text = "s_c__notes__c",
        BANK_DEPOSIT_REFERENCE: Text = "s_c__bank_deposit_reference__c",
        REGISTER_ID: Reference(REGISTER) = "s_c__register_id__c",
        USER_ID: Reference(USER) = "s_c__user_id__c",
        START_BALANCE: Number = "s_c__start_balance__c",
        END_BALANCE: Number = "s_c__end_balance__c",
        STARTED_AT: DateTime = "s_c__started_at__c",
        ENDED_AT: DateTime = "s_c__ended_at__c",
        /// The notes and coins that were counted at its close.
        PIECES: Json = "tw_pieces",
        BUSINESS_DAY: Date = "tw_business_day",
        Z_NUMBER: Number = "tw_z_number",
        CLOSED_BY_ID: Reference(USER) = "tw_closed_by_id",
        /// Its Z report's figures. Without them they are worked out from its records.
        REPORT: Json = "tw_report",
    }
    ShiftTotal in [SHIFT_TOTAL] {
        METHOD: Text = "s_c__method__c",
        REGISTER_SHIFT_ID: Reference(SHIFT) = "s_c__register_shift_id__c",
        AMOUNT: Number = "s_c__amount__c",
        EXPECTED: Number = "s_c__expected__c",
    }
    Shipment in [SHIPMENT] {
        FULFILLMENT_TYPE: Text = "s_c__fulfillment_type__c",
        STATE: Text = "s_c__state__c",
        REFERENCE: Text = "s_c__reference__c",
        NOTES: Text = "s_c__notes__c",
        TRACKING_CODE: Text = "s_c__tracking_code__c",
        ORDER_ID: Reference(ORDER) = "s_c__order_id__c",
        STOCK_LOCATION_ID: Reference(STOCK_LOCATION) = "s_c__stock_location_id__c",
        CHARGE: Number = "s_c__charge__c",
        STATE_CHANGED_AT: DateTime = "s_c__state_changed_at__c",
        /// Those entered at hand-over, by the id of their order line, which is sealed by then.
        SERIAL_NUMBERS: Json = "tw_serial_numbers",
        RECIPIENT: Text = "tw_recipient",
        SHIPPING_STREET: Text = "s_c__shipping_street__c" unlisted,
        SHIPPING_CITY: Text = "s_c__shipping_city__c" unlisted,
        SHIPPING_STATE: Text = "s_c__shipping_state__c" unlisted,
        SHIPPING_POSTAL_CODE: Text = "s_c__shipping_postal_code__c" unlisted,
        SHIPPING_COUNTRY: Text = "s_c__shipping_country__c" unlisted,
        + Reference "s_c__source_outlet_id__c" "s_c__destination_outlet_id__c",
        + Number "s_c__cost__c",
    }
    FulfillmentItem in [FULFILLMENT_ITEM] {
        SHIPMENT_ID: Reference(SHIPMENT) = "s_c__shipment_id__c" unlisted,
        ORDER_ITEM_ID: Reference(ORDER_ITEM) = "s_c__order_item_id__c" unlisted,
        QUANTITY: Number = "s_c__quantity__c" unlisted,
    }
    PaymentItem in [PAYMENT_ITEM] {
        PAYMENT_ID: Reference(PAYMENT) = "s_c__payment_id__c" unlisted,
        ORDER_ITEM_ID: Reference(ORDER_ITEM) = "s_c__order_item_id__c" unlisted,
        AMOUNT: Number = "s_c__amount__c" unlisted,
    }
    CashMovement in [CASH_MOVEMENT] {
        SHIFT_ID: Reference(SHIFT) = "shift_id",
        USER_ID: Reference(USER) = "user_id",
        AMOUNT: Number = "amount",
        REASON: Text = "reason",
    }
    SalesTally in [SALES_TALLY, RESTATED_TALLY] {
        /// Absent from a tally that counts vouchers as sales, and so has to be restated.
        SHIFT_ID: Reference(SHIFT) = "shift_id",
        DAY: Date = "day",
        BUSINESS_DAY: Date = "business_day",
        GROUPED_BY: Text = "grouped_by",
        ROWS: Text = "rows",
    }
}
