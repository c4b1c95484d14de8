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
        RECIPIENT_ID: Reference(CONTACT) = "s_c__recipient_id__c",
        /// The package issued it beside the till's own, and the till has cancelled it.
        IS_SECOND_COPY: Checkbox = "tw_is_second_copy",
        STORE_GROUP_ID: Reference(STORE_GROUP) = "s_c__store_group_id__c" in [STORE],
        PRODUCT_USAGE: Text = "s_c__voucher_usage__c" in [PRODUCT],
        + Reference "s_c__asset_id__c",
    }
    VoucherPayment in [VOUCHER_PAYMENT] {
        VOUCHER_ID: Reference(VOUCHER) = "s_c__voucher_id__c",
        PAYMENT_ID: Reference(PAYMENT) = "s_c__payment_id__c",
        /// These three are the payment's, for a till that does not hold it.
        AMOUNT: Number = "tw_amount",
        STATUS: Text = "tw_status",
        RECEIPT: Text = "tw_receipt" in [VOUCHER_PAYMENT, ACCOUNT_CREDIT_LEDGER],
    }
    AccountCredit in [ACCOUNT_CREDIT] {
        ACCOUNT_ID: Reference(ACCOUNT) = "s_c__account_id__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        OPENING_BALANCE: Number = "s_c__opening_balance__c",
        CURRENT_BALANCE: Number = "s_c__current_balance__c",
        EXPIRES_AT: DateTime = "s_c__expires_at__c",
        /// Of a till's own movement of credit.
        PAYMENT_ID: Reference(PAYMENT) = "tw_payment_id",
        CONTACT_ID: Reference(CONTACT) = "tw_contact_id",
    }
    CreditLedger in [ACCOUNT_CREDIT_LEDGER] {
        ENTRY_TYPE: Text = "s_c__entry_type__c",
        CREDIT_ID: Reference(ACCOUNT_CREDIT) = "s_c__account_credit_id__c",
        PAYMENT_ID: Reference(PAYMENT) = "s_c__payment_id__c",
        CONTACT_ID: Reference(CONTACT) = "s_c__contact_id__c",
        AMOUNT: Number = "s_c__amount__c",
    }
}
