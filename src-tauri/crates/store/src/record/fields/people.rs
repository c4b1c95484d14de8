//! Customers, staff, and the rest of what Salesforce keeps about people.

use super::declaration::records;
use crate::object::*;

records! {
    Account in [ACCOUNT] {
        PHONE: Text = "phone",
        TAX_ENTITY_CODE: Text = "s_c__tax_entity_code__c",
        MEMBERSHIP_ID: Reference(MEMBERSHIP) = "s_c__membership_id__c",
        PAY_BY_ACCOUNT: Checkbox = "s_c__pay_by_account__c",
        CREDIT_HOLD: Checkbox = "s_c__credit_hold__c",
        SUPPLIER: Checkbox = "s_c__supplier__c",
        ACCOUNT_CREDIT_BALANCE: Number = "s_c__account_credit_balance__c",
        ACCOUNT_POINTS_BALANCE: Number = "s_c__account_points_balance__c",
        + Text "description" "billingstreet" "billingcity" "billingstate" "billingpostalcode"
            "billingcountry",
        + Checkbox "s_c__brand__c" "s_c__is_business__c",
    }
    Campaign in ["campaign"] {
        + Text "type" "status" "description",
        + Date "startdate" "enddate",
    }
    CampaignMember in ["campaignmember"] {
        + Text "status",
        + Reference "campaignid" "contactid" "leadid",
    }
    Case in ["case"] {
        + Text "subject" "description" "status" "priority" "origin" "type" "reason",
        + Reference "accountid" "contactid" "assetid",
    }
    Contact in [CONTACT] {
        FIRST_NAME: Text = "firstname",
        LAST_NAME: Text = "lastname",
        EMAIL: Text = "email",
        PHONE: Text = "phone",
        MOBILE_PHONE: Text = "mobilephone",
        DESCRIPTION: Text = "description",
        MAILING_STREET: Text = "mailingstreet",
        MAILING_CITY: Text = "mailingcity",
        MAILING_STATE: Text = "mailingstate",
        MAILING_POSTAL_CODE: Text = "mailingpostalcode",
        MAILING_COUNTRY: Text = "mailingcountry",
        MAILING_LATITUDE: Number = "mailinglatitude",
        MAILING_LONGITUDE: Number = "mailinglongitude",
        ACCOUNT_ID: Reference(ACCOUNT) = "accountid",
        CAN_USE_ACCOUNT_CREDIT: Checkbox = "s_c__can_use_account_credit__c",
        + Text "s_c__username__c",
        + Reference "s_c__store_id__c",
        + Checkbox "s_c__can_purchase_for_account__c"
            "s_c__can_use_account_points__c" "s_c__can_use_account_pricing__c",
        + Date "birthdate",
    }
    Event in ["event"] {
        + Text "subject" "description" "location",
        + Reference "whoid" "whatid",
        + DateTime "startdatetime" "enddatetime",
    }
    Lead in ["lead"] {
        + Text "firstname" "lastname" "company" "email" "phone" "status" "description",
    }
    Note in ["note"] {
        + Text "title" "body",
        + Reference "parentid",
    }
    Opportunity in ["opportunity"] {
        + Text "stagename" "description" "type" "leadsource",
        + Reference "accountid",
        + Number "amount",
        + Date "closedate",
    }
    Task in ["task"] {
        + Text "subject" "description" "status" "priority",
        + Reference "whoid" "whatid",
        + Date "activitydate",
    }
    User in [USER] {
        PIN: Text = "s_c__pin__c",
        + Text "firstname" "lastname" "email" "username",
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
