//! The mapping file, Custom Data Mappings and `check`.

use std::collections::BTreeMap;

use rust_decimal::dec;
use serde_json::json;
use tillwright_salesforce::{Connection, MAPPING_FILE, ObjectState, Parked};
use tillwright_standin::org::{Fault, Org, Permission};
use tillwright_store::Record;
use tillwright_store::object::{self, PRODUCT};

use crate::till::*;

fn map_data(org: &Org, object: &str, field: &str, access: &str) {
    let fields = json!({"s_c__Object_API_Name__c": object, "s_c__Field_API_Name__c": field, "s_c__Access_Level__c": access});
    org.insert("s_c__Custom_Data_Mapping__c", fields).unwrap();
}

#[test]
fn check_names_what_is_missing_and_what_will_not_work() {
    let org = org();
    let till = Till::connected(&org);
    assert_eq!(till.salesforce.check().unwrap(), []);

    org.permit("s_c__Shipping_Rate__c", Permission::Hidden)
        .unwrap();
    org.permit("User.s_c__PIN__c", Permission::Hidden).unwrap();
    org.permit("Product2.s_c__UPC__c", Permission::Hidden)
        .unwrap();
    org.permit("s_c__Payment__c", Permission::ReadOnly).unwrap();
    org.update("Contact", "contact-walk-in", json!({"AccountId": null}))
        .unwrap();
    till.map("[objects.asset]\nscope = \"Colour__c = 'red'\"");
    let findings: Vec<_> = till
        .salesforce
        .check()
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect();
    let expected = [
        ("error: s_c__shipping_rate__c is missing", "bears on money"),
        ("error: s_c__Payment__c cannot be created", "sending sales"),
        ("error: The outlet has no anonymous", "parked"),
        ("warning: User.s_c__pin__c is missing", "unconfirmed"),
        ("warning: Product2.s_c__upc__c is missing", "does without"),
        ("warning: Asset refuses its scope", "Colour__c"),
    ];
    assert_eq!(findings.len(), expected.len(), "{findings:#?}");
    for (finding, (start, middle)) in findings.iter().zip(expected) {
        assert!(
            finding.starts_with(start) && finding.contains(middle),
            "{finding}"
        );
    }
}

#[test]
fn fields_and_objects_that_go_missing_degrade_and_the_rest_syncs() {
    let org = org();
    org.permit("s_c__Shipping_Rate__c", Permission::Hidden)
        .unwrap();
    let till = Till::synced(&org);
    org.permit("Product2.s_c__UPC__c", Permission::Hidden)
        .unwrap();
    org.permit("s_c__Payment__c.s_c__Method__c", Permission::Hidden)
        .unwrap();
    org.update("Product2", BEANS, json!({"Name": "New"}))
        .unwrap();
    till.sell("s1", beans(dec!(3.00)));
    till.drain();
    assert_eq!(
        (till.get(PRODUCT, BEANS).name(), till.object(PRODUCT).state),
        ("New", ObjectState::Synced)
    );
    assert!(
        till.object(object::SHIPPING_RATE)
            .problem
            .unwrap()
            .contains("no object")
    );
}

#[test]
fn a_sale_waits_rather_than_arrive_without_its_payment() {
    let org = org();
    org.permit("s_c__Payment__c", Permission::Hidden).unwrap();
    let till = Till::synced(&org);
    till.sell("s1", beans(dec!(3.00)));
    till.sync();
    assert_eq!(count(&org, "Order"), 0);
    assert!(till.reasons()[0].contains("s_c__payment__c"));

    org.permit("s_c__Payment__c", Permission::Edit).unwrap();
    till.write(Parked::retry_all);
    till.drain();
    assert_eq!(count(&org, "s_c__Payment__c"), 1);
}

#[test]
fn an_admin_renames_objects_fields_and_values() {
    let org = org();
    org.add_object("Rate__c", &["Price__c: currency"]).unwrap();
    org.insert("Rate__c", json!({KEY: "rate", "Price__c": 4.5}))
        .unwrap();
    let till = Till::connected(&org);
    till.map(
        "\u{feff}[objects.s_c__shipping_rate__c]\r\nname = \"Rate__c\"\r\nrename.s_c__amount__c = \"Price__c\"\r\n\
         [objects.s_c__payment__c]\nvalues.s_c__method__c.cash = \"Bar\"",
    );
    till.sync();
    assert_eq!(
        till.get(object::SHIPPING_RATE, "rate")
            .amount("s_c__amount__c"),
        dec!(4.5)
    );
    till.sell("s1", beans(dec!(3.00)));
    till.drain();
    assert_eq!(
        org.get("s_c__Payment__c", "s1-cash").unwrap()["s_c__Method__c"],
        "Bar"
    );
}

#[test]
fn a_faulty_mapping_file_is_named_with_its_fault() {
    let org = org();
    let till = Till::connected(&org);
    for (text, fault) in [
        ("[objects.order]\ndirektion = \"off\"", "direktion"),
        ("[objects.order]\nname = \"Order WHERE\"", "not an API name"),
        ("[objects.Order]\noften = true", "lower-case"),
        ("[settings]\npoll_seconds = 0", "10 seconds"),
        ("[settings", "line 1"),
    ] {
        till.map(text);
        let message = till.salesforce.sync().unwrap_err().to_string();
        assert!(
            message.contains("mapping.toml") && message.contains(fault),
            "{message}"
        );
    }
    assert_eq!(till.status().connection, Connection::Failing);
}

#[test]
fn a_mapping_file_is_read_as_windows_saves_it() {
    let org = org();
    let text = "\u{feff}# Café\r\n[objects.contact]\r\nscope = \"LastName = 'Delgado'\"\r\n";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes().to_vec(), utf16] {
        let till = Till::connected(&org);
        std::fs::write(till.folder.path().join(MAPPING_FILE), bytes).unwrap();
        till.sync();
        assert_eq!(till.all(object::CONTACT).len(), 2, "with the walk-in");
    }
}

#[test]
fn layouts_and_data_mappings_bring_fields_to_old_records_and_say_which_may_be_saved() {
    let org = org();
    for field in [
        "Shelf__c: text(40)",
        "Aisle__c: text(40)",
        "Note__c: text(40)",
    ] {
        org.add_field("Product2", field).unwrap();
    }
    org.update(
        "Product2",
        BEANS,
        json!({"Shelf__c": "A", "Aisle__c": "7", "Note__c": "n", "Family": "Food"}),
    )
    .unwrap();
    org.advance_clock(std::time::Duration::from_hours(1));
    let till = Till::synced(&org);
    map_data(&org, "Product2", "Shelf__c", "read_write");
    let layout =
        json!({KEY: "layout", "s_c__Object_Name__c": "Product2", "s_c__Sort__c": "family:desc"});
    org.insert("s_c__Pos_Layout__c", layout).unwrap();
    org.insert(
        "s_c__Pos_Layout_Field__c",
        json!({"s_c__Pos_Layout_Id__c": "layout", "s_c__Field_Name__c": "data.Aisle__c"}),
    )
    .unwrap();
    till.sync();
    let beans = till.get(PRODUCT, BEANS);
    assert_eq!(
        ["shelf__c", "aisle__c", "family", "note__c"].map(|field| beans.text(field)),
        [Some("A"), Some("7"), Some("Food"), None]
    );
    let types: BTreeMap<String, String> = till.read(|db| Ok(db.meta("schema:product2")?)).unwrap();
    assert_eq!(
        [&types["shelf__c"], &types["isactive"]],
        ["string", "boolean"]
    );

    till.save(&[beans.with("shelf__c", "B").with("aisle__c", "8")]);
    till.drain();
    let saved = org.get("Product2", BEANS).unwrap();
    assert_eq!([&saved["Shelf__c"], &saved["Aisle__c"]], ["B", "7"]);
}

#[test]
fn a_custom_object_without_a_key_syncs_and_is_never_sent_twice_unasked() {
    let org = org();
    org.add_object("Visit__c keyless", &["Guest__c: lookup(Contact)"])
        .unwrap();
    map_data(&org, "Visit__c", "Guest__c", "read_write");
    let till = Till::synced(&org);
    let visit = |id: &str| Record::new("visit__c", id).with("guest__c", "contact-walk-in");
    till.save(&[visit("v1")]);
    org.partition(true);
    for _ in 0..2 {
        till.salesforce.sync().unwrap_err();
    }
    org.partition(false);
    till.drain();
    assert_eq!(
        (count(&org, "Visit__c"), till.all("visit__c").len()),
        (1, 1)
    );

    till.save(&[visit("v2")]);
    org.inject_and_hang_up(Fault::LostReply);
    till.salesforce.sync().unwrap_err();
    till.sync();
    assert!(till.reasons()[0].contains("reply was lost"));
    assert_eq!(count(&org, "Visit__c"), 2);
}
