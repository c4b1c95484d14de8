//! Vouchers and account credit.

use super::declaration::records;
use crate::object::*;

records! {
    Voucher in [VOUCHER] {
        ACTIVATION_CODE: Text = "s_c__activation_code__c",
        CODE: Text = "s_c__code__c",
        USAGE: Text = "s_c__usage__c",
        STATUS: Text = "s_c__status__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        PRODUCT_ID: Reference(PRODUCT) = "s_c__product_id__c",
        ORDER_ITEM_ID: Reference(ORDER_ITEM) = "s_c__order_item_id__c",
        OPENING_BALANCE: Number = "s_c__opening_balance__c",
        EXPIRES_AT: DateTime = "s_c__expires_at__c",
        ACTIVATED_AT: DateTime = "s_c__activated_at__c",
        + Reference "s_c__asset_id__c" "s_c__recipient_id__c",
    }
    VoucherPayment in [VOUCHER_PAYMENT] {
        VOUCHER_ID: Reference(VOUCHER) = "s_c__voucher_id__c",
        PAYMENT_ID: Reference(PAYMENT) = "s_c__payment_id__c",
    }
    AccountCredit in [ACCOUNT_CREDIT] {
        ACCOUNT_ID: Reference(ACCOUNT) = "s_c__account_id__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        OPENING_BALANCE: Number = "s_c__opening_balance__c",
        CURRENT_BALANCE: Number = "s_c__current_balance__c",
    }
}
