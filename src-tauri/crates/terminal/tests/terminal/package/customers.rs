//! New customers in orgs with address picklists, duplicate rules and record types.

use serde_json::{Value, json};
use tillwright_standin::org::{Fault, Org, Permission};

use crate::org::org;
use crate::till::Till;

/// Adds Ann Lee with these fields, sells her a mug, and returns her contact once all has arrived.
fn sell_to_ann(org: &Org, till: &mut Till, fields: &str) -> Value {
    let fields = format!("firstname=Ann;lastname=Lee;{fields}");
    let id = till.run("customer:save", &fields)["context"]["contact_sc_id"].take();
    let id = id.as_str().unwrap();
    till.add("SKU123");
    till.run("cart:add_contact", &format!("contact_sc_id={id}"));
    let order = till.pay("cash")["order_sc_id"].take();
    till.sync();
    assert_eq!(till.sync_status()["parked_changes"], json!([]), "{fields}");
    let contact = org.get("Contact", id).unwrap();
    let order = org.get("Order", order.as_str().unwrap()).unwrap();
    assert_eq!(order["s_c__Contact_Id__c"], contact["Id"]);
    assert_eq!(order["AccountId"], contact["AccountId"]);
    contact
}

fn place(contact: &Value) -> [&str; 3] {
    ["MailingStreet", "MailingState", "MailingCountry"]
        .map(|part| contact[part].as_str().unwrap_or_default())
}

#[test]
fn a_state_or_country_goes_as_the_org_lists_it_and_any_other_stays_in_the_street() {
    let org = org();
    org.use_address_picklists().unwrap();
    let mut till = Till::joined(&org, 1);
    for (typed, expected) in [
        ("mailingstate=TX", ["", "Texas", "United States"]),
        (
            "mailingstate=texas;mailingcountry=USA",
            ["", "Texas", "United States"],
        ),
        (
            "mailingstate=N.Y.;mailingcountry=us",
            ["", "New York", "United States"],
        ),
        (
            "mailingstate=WA;mailingcountry=Australia",
            ["", "Western Australia", "Australia"],
        ),
        ("mailingstate=BC", ["", "British Columbia", "Canada"]),
        (
            "mailingstreet=1 High St;mailingstate=Kent;mailingcountry=UK",
            ["1 High St\nKent", "", "United Kingdom"],
        ),
        (
            "mailingstreet=2 Elm;mailingstate=Texs",
            ["2 Elm\nTexs", "", ""],
        ),
        (
            "mailingstate=TX;mailingcountry=Atlantis",
            ["TX\nAtlantis", "", ""],
        ),
    ] {
        assert_eq!(place(&sell_to_ann(&org, &mut till, typed)), expected);
    }

    let ann = sell_to_ann(&org, &mut till, "mailingstreet=3 Oak;mailingstate=TX");
    let id = ann["s_c__sC_Id__c"].as_str().unwrap();
    for (change, expected) in [
        ("mailingstate=ca", ["3 Oak", "California", "United States"]),
        (
            "mailingstate=QC;mailingcountry=Canada",
            ["3 Oak", "Quebec", "Canada"],
        ),
    ] {
        till.run("customer:save", &format!("contact_sc_id={id};{change}"));
        till.sync();
        assert_eq!(place(&org.get("Contact", id).unwrap()), expected);
    }
    assert_eq!(till.sync_status()["overwritten"], json!([]));
}

#[test]
fn a_duplicate_rule_that_only_alerts_holds_up_no_customer() {
    for inherits in [false, true] {
        let org = org();
        org.configure(|settings| {
            settings.duplicate_contact_rule = true;
            settings.subrequests_inherit_headers = inherits;
        });
        let mut till = Till::joined(&org, 1);
        let [first, second] =
            [(); 2].map(|()| sell_to_ann(&org, &mut till, "email=ann@example.com"));
        assert_ne!(first["Id"], second["Id"]);
    }
}

#[test]
fn a_customer_is_a_person_account_where_that_is_the_users_record_type() {
    let org = org();
    org.use_person_accounts("Person").unwrap();
    org.use_address_picklists().unwrap();
    let mut till = Till::joined(&org, 1);
    let before = org.records("Account").unwrap().len();
    org.inject(Fault::LostReply);
    let ann = sell_to_ann(
        &org,
        &mut till,
        "email=ann@example.com;phone=555 0100;mailingstate=TX",
    );
    assert_eq!(
        [&ann["Name"], &ann["Email"], &ann["Phone"]],
        ["Ann Lee", "ann@example.com", "555 0100"]
    );
    assert_eq!(place(&ann), ["", "Texas", "United States"]);
    let accounts = org.records("Account").unwrap();
    assert_eq!(accounts.len(), before + 1);
    assert_eq!(accounts[before]["IsPersonAccount"], true);
}

#[test]
fn the_mapping_can_choose_a_record_type() {
    let org = org();
    org.use_person_accounts("Business").unwrap();
    let counter = org.add_record_type("Order", "Counter", false).unwrap();
    let mut till = Till::joined(&org, 1);
    let is_person = |contact: Value| {
        let account = org.get("Account", contact["AccountId"].as_str().unwrap());
        account.unwrap()["IsPersonAccount"] == true
    };
    assert!(!is_person(sell_to_ann(&org, &mut till, "")));
    till.map_with("objects.account.record_type = 'Person'\nobjects.order.record_type = 'Counter'");
    assert!(is_person(sell_to_ann(&org, &mut till, "")));
    assert_eq!(org.records("Order").unwrap()[1]["RecordTypeId"], counter);
}

#[test]
fn an_unlisted_place_never_makes_a_street_too_long() {
    let org = org();
    org.use_address_picklists().unwrap();
    let street = "x".repeat(245);
    let fields = format!("mailingstreet={street};mailingstate=Narnia;mailingcountry=Nowhere");
    let contact = sell_to_ann(&org, &mut Till::joined(&org, 1), &fields);
    assert_eq!(place(&contact)[0], format!("{street}\nNarnia\nNo"));
}

#[test]
fn the_walk_in_contact_comes_whatever_an_admins_scope_says() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.map_with("objects.contact.scope = \"LastName = 'Nobody'\"");
    till.finish("sync:full", "");
    till.sell_a_mug();
    super::orders::drain(&mut till);
}

#[test]
fn a_hidden_credit_hold_is_not_taken_for_none() {
    let org = org();
    let contact = org.get("Contact", "contact-ada").unwrap();
    let allowed = json!({"s_c__Pay_By_Account__c": true});
    (org.update("Account", contact["AccountId"].as_str().unwrap(), allowed)).unwrap();
    (org.permit("Account.s_c__Credit_Hold__c", Permission::Hidden)).unwrap();
    let mut till = Till::joined(&org, 1);
    till.add("SKU123");
    till.run("cart:add_contact", "contact_sc_id=contact-ada");
    let reply = till.send(json!({"action": "payment:add", "params": "method=on_account"}));
    let message = reply["error"]["message"].to_string();
    assert!(message.contains("s_c__credit_hold__c"), "{reply}");
}
