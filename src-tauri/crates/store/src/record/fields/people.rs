//! Customers, staff, and the rest of what Salesforce keeps about people.

use super::declaration::records;
use crate::object::*;

records! {
    Account in [ACCOUNT] {
        PHONE: Text = "phone",
        DESCRIPTION: Text = "description",
        BILLING_STREET: Text = "billingstreet",
        BILLING_CITY: Text = "billingcity",
        BILLING_STATE: Text = "billingstate",
        BILLING_POSTAL_CODE: Text = "billingpostalcode",
        BILLING_COUNTRY: Text = "billingcountry",
        TAX_ENTITY_CODE: Text = "s_c__tax_entity_code__c",
        MEMBERSHIP_ID: Reference(MEMBERSHIP) = "s_c__membership_id__c",
        PAY_BY_ACCOUNT: Checkbox = "s_c__pay_by_account__c",
        CREDIT_HOLD: Checkbox = "s_c__credit_hold__c",
        SUPPLIER: Checkbox = "s_c__supplier__c",
        BRAND: Checkbox = "s_c__brand__c",
        IS_BUSINESS: Checkbox = "s_c__is_business__c",
        ACCOUNT_CREDIT_BALANCE: Number = "s_c__account_credit_balance__c",
        ACCOUNT_POINTS_BALANCE: Number = "s_c__account_points_balance__c",
    }
    Campaign in ["campaign"] {
        TYPE: Text = "type",
        STATUS: Text = "status",
        DESCRIPTION: Text = "description",
        START_DATE: Date = "startdate",
        END_DATE: Date = "enddate",
    }
    CampaignMember in ["campaignmember"] {
        STATUS: Text = "status",
        CAMPAIGN_ID: Reference = "campaignid",
        CONTACT_ID: Reference(CONTACT) = "contactid",
        LEAD_ID: Reference = "leadid",
    }
    Case in ["case"] {
        SUBJECT: Text = "subject",
        DESCRIPTION: Text = "description",
        STATUS: Text = "status",
        PRIORITY: Text = "priority",
        ORIGIN: Text = "origin",
        TYPE: Text = "type",
        REASON: Text = "reason",
        ACCOUNT_ID: Reference(ACCOUNT) = "accountid",
        CONTACT_ID: Reference(CONTACT) = "contactid",
        ASSET_ID: Reference(ASSET) = "assetid",
    }
    Contact in [CONTACT] {
        FIRST_NAME: Text = "firstname",
        LAST_NAME: Text = "lastname",
        EMAIL: Text = "email",
        PHONE: Text = "phone",
        MOBILE_PHONE: Text = "mobilephone",
        DESCRIPTION: Text = "description",
        USERNAME: Text = "s_c__username__c",
        MAILING_STREET: Text = "mailingstreet",
        MAILING_CITY: Text = "mailingcity",
        MAILING_STATE: Text = "mailingstate",
        MAILING_POSTAL_CODE: Text = "mailingpostalcode",
        MAILING_COUNTRY: Text = "mailingcountry",
        MAILING_LATITUDE: Number = "mailinglatitude",
        MAILING_LONGITUDE: Number = "mailinglongitude",
        ACCOUNT_ID: Reference(ACCOUNT) = "accountid",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        CAN_PURCHASE_FOR_ACCOUNT: Checkbox = "s_c__can_purchase_for_account__c",
        CAN_USE_ACCOUNT_CREDIT: Checkbox = "s_c__can_use_account_credit__c",
        CAN_USE_ACCOUNT_POINTS: Checkbox = "s_c__can_use_account_points__c",
        CAN_USE_ACCOUNT_PRICING: Checkbox = "s_c__can_use_account_pricing__c",
        BIRTH_DATE: Date = "birthdate",
    }
    Event in ["event"] {
        SUBJECT: Text = "subject",
        DESCRIPTION: Text = "description",
        LOCATION: Text = "location",
        WHO_ID: Reference = "whoid",
        WHAT_ID: Reference = "whatid",
        START_DATE_TIME: DateTime = "startdatetime",
        END_DATE_TIME: DateTime = "enddatetime",
    }
    Lead in ["lead"] {
        FIRST_NAME: Text = "firstname",
        LAST_NAME: Text = "lastname",
        COMPANY: Text = "company",
        EMAIL: Text = "email",
        PHONE: Text = "phone",
        STATUS: Text = "status",
        DESCRIPTION: Text = "description",
    }
    Note in ["note"] {
        TITLE: Text = "title",
        BODY: Text = "body",
        PARENT_ID: Reference = "parentid",
    }
    Opportunity in ["opportunity"] {
        STAGE_NAME: Text = "stagename",
        DESCRIPTION: Text = "description",
        TYPE: Text = "type",
        LEAD_SOURCE: Text = "leadsource",
        ACCOUNT_ID: Reference(ACCOUNT) = "accountid",
        AMOUNT: Number = "amount",
        CLOSE_DATE: Date = "closedate",
    }
    Task in ["task"] {
        SUBJECT: Text = "subject",
        DESCRIPTION: Text = "description",
        STATUS: Text = "status",
        PRIORITY: Text = "priority",
        WHO_ID: Reference = "whoid",
        WHAT_ID: Reference = "whatid",
        ACTIVITY_DATE: Date = "activitydate",
    }
    User in [USER] {
        FIRST_NAME: Text = "firstname",
        LAST_NAME: Text = "lastname",
        EMAIL: Text = "email",
        USER_NAME: Text = "username",
        PIN: Text = "s_c__pin__c",
    }
    AccountCredit in [ACCOUNT_CREDIT] {
        ACCOUNT_ID: Reference(ACCOUNT) = "s_c__account_id__c",
        STORE_ID: Reference(STORE) = "s_c__store_id__c",
        OPENING_BALANCE: Number = "s_c__opening_balance__c",
        CURRENT_BALANCE: Number = "s_c__current_balance__c",
    }
    OutletUser in [OUTLET_USER] {
        OUTLET_ID: Reference(OUTLET) = "s_c__outlet_id__c",
        USER_ID: Reference(USER) = "s_c__user_id__c",
        OUTLET_USER_TYPE_ID: Reference(OUTLET_USER_TYPE) = "s_c__outlet_user_type_id__c",
    }
    OutletUserType in [OUTLET_USER_TYPE] {
        MAXIMUM_DISCOUNT_PERCENTAGE: Number = "s_c__maximum_discount_percentage__c",
    }
}
