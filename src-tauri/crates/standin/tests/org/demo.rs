//! The demo store's records hold together.

use std::collections::HashSet;

use serde_json::Value;

use crate::client::{KEY, Session};

#[test]
fn keys_are_distinct_and_every_reference_names_an_earlier_record() {
    let records: Vec<Value> =
        serde_json::from_str(include_str!("../../../../../demo/records.json")).unwrap();
    let mut keys = HashSet::new();
    for record in &records {
        for (name, value) in record.as_object().unwrap() {
            if name != KEY && (name.ends_with("Id") || name.ends_with("_Id__c")) {
                assert!(keys.contains(value.as_str().unwrap()), "{name} of {record}");
            }
        }
        let key = record[KEY].as_str().unwrap();
        assert!(key.len() <= 36 && keys.insert(key), "{key}");
    }
}

#[test]
fn everything_but_a_master_has_a_valid_barcode_and_a_price_in_each_book() {
    let org = Session::new();
    let masters = "SELECT s_c__Master_Product_Id__c FROM s_c__Product_Variant__c";
    let sellable = format!(
        "SELECT Id, s_c__Barcode__c FROM Product2 WHERE IsActive = true AND Id NOT IN ({masters})"
    );
    let sellable = org.query(&sellable).unwrap();
    assert_eq!(sellable.len(), 55);
    for product in &sellable {
        let barcode = product["s_c__Barcode__c"].as_str().unwrap();
        let digits = barcode
            .chars()
            .rev()
            .map(|digit| digit.to_digit(10).unwrap());
        let sum: u32 = digits
            .zip([1, 3].into_iter().cycle())
            .map(|(d, weight)| d * weight)
            .sum();
        assert!(
            sum.is_multiple_of(10) && [12, 13].contains(&barcode.len()),
            "{barcode}"
        );
    }
    let entries = org.query("SELECT Id FROM PricebookEntry WHERE Product2.IsActive = true");
    assert_eq!(entries.unwrap().len(), 55 * 3);
}

#[test]
fn the_org_adds_reserved_products_and_links_staff_who_have_no_key() {
    let org = Session::new();
    let reserved = "SELECT Id FROM PricebookEntry WHERE IsActive = true AND Product2.IsActive = false \
        AND Name = 'StoreConnect Cash Rounding'";
    assert_eq!(org.query(reserved).unwrap().len(), 3);
    let cashier = "SELECT s_c__User_Id__r.s_c__PIN__c FROM s_c__Outlet_User__c \
        WHERE s_c__Outlet_User_Type_Id__r.s_c__Maximum_Discount_Percentage__c = 10";
    assert_eq!(
        org.query(cashier).unwrap()[0]["s_c__User_Id__r"]["s_c__PIN__c"],
        "1357"
    );
    assert_eq!(
        org.soql("SELECT s_c__sC_Id__c FROM User").error(),
        (400, "INVALID_FIELD")
    );
    assert_eq!(
        org.soql("SELECT IsDeleted FROM User").error(),
        (400, "INVALID_FIELD")
    );
}

#[test]
fn the_rate_is_attached_to_every_product_on_sale_and_its_zone_holds_the_outlet() {
    let org = Session::with_products(3);
    let untaxed = "SELECT Id FROM Product2 WHERE IsActive = true \
        AND Id NOT IN (SELECT s_c__Product_Id__c FROM s_c__Product_Tax__c)";
    assert_eq!(org.query(untaxed).unwrap().len(), 0);
    let states = "SELECT s_c__State_Id__r.s_c__Code__c FROM s_c__Zone_State__c \
        WHERE s_c__Zone_Id__c IN (SELECT s_c__Zone_Id__c FROM s_c__Tax__c)";
    assert_eq!(
        org.query(states).unwrap()[0]["s_c__State_Id__r"]["s_c__Code__c"],
        org.records("s_c__Outlet__c").unwrap()[0]["s_c__State__c"]
    );
}
