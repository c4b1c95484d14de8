//! Names, types and picklist values come from the org's own description.

use serde_json::json;

use crate::org::org;
use crate::till::Till;

fn findings(till: &mut Till) -> Vec<String> {
    let findings = till.terminal().check_org().unwrap();
    findings.iter().map(ToString::to_string).collect()
}

#[test]
fn a_lookup_with_another_name_is_found_by_what_it_points_at() {
    let org = org();
    for (old, new) in [
        ("s_c__User_Id__c", "s_c__Staff_Member__c: lookup(User)"),
        ("s_c__Outlet_Id__c", "s_c__Shop__c: lookup(s_c__Outlet__c)"),
        (
            "s_c__Outlet_User_Type_Id__c",
            "s_c__Role__c: lookup(s_c__Outlet_User_Type__c)",
        ),
    ] {
        org.replace_field("s_c__Outlet_User__c", old, new).unwrap();
    }
    // An admin's own lookup is none of the package's.
    org.add_field("s_c__Outlet_User__c", "Mentor__c: lookup(User)")
        .unwrap();
    let mut till = Till::joined(&org, 1);
    till.run("office:open", "name=journal");
    let findings = findings(&mut till);
    assert_eq!(findings.len(), 3, "{findings:?}");
    let note = "warning: s_c__Outlet_User__c.s_c__Staff_Member__c is taken for s_c__user_id__c";
    assert!(
        findings.iter().any(|it| it.starts_with(note)),
        "{findings:?}"
    );
}

#[test]
fn of_two_lookups_that_would_do_neither_is_taken() {
    let org = org();
    let object = "s_c__Outlet_User__c";
    org.replace_field(object, "s_c__User_Id__c", "s_c__Staff__c: lookup(User)")
        .unwrap();
    org.add_field(object, "s_c__Approver__c: lookup(User)")
        .unwrap();
    let mut till = Till::empty();
    till.sign_in_to(&org);
    till.finish("org:connect", "register=Register 1");
    let missing = "s_c__Outlet_User__c.s_c__user_id__c is missing";
    assert!(findings(&mut till).iter().any(|it| it.contains(missing)));
    till.map_with("objects.s_c__outlet_user__c.rename.s_c__user_id__c = 's_c__Staff__c'");
    assert_eq!(findings(&mut till), [""; 0]);
    till.sign_in_manager();
}

#[test]
fn the_check_reports_a_difference_of_type_and_fails_where_it_bears_on_money() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    assert_eq!(findings(&mut till), [""; 0]);
    org.replace_field("Contact", "Phone", "Phone: number")
        .unwrap();
    org.replace_field(
        "OrderItem",
        "s_c__Tax_Amount__c",
        "s_c__Tax_Amount__c: text",
    )
    .unwrap();
    org.replace_field("Asset", "ContactId", "ContactId: lookup(User)")
        .unwrap();
    let findings = findings(&mut till);
    let starts = [
        "error: OrderItem.s_c__Tax_Amount__c is of the type string, not number.",
        "warning: Contact.Phone is of the type double, not text.",
        "warning: Asset.ContactId is of the type reference to User, not reference to contact.",
    ];
    assert_eq!(findings.len(), starts.len(), "{findings:?}");
    for (finding, start) in findings.iter().zip(starts) {
        assert!(finding.starts_with(start), "{finding}");
    }
}

#[test]
fn a_picklist_value_goes_and_comes_as_the_org_spells_it() {
    let org = org();
    let states = "s_c__State__c: picklist(Pending,Ready To Ship,Waiting For Pick Up,Shipped)";
    org.replace_field("s_c__Shipment__c", "s_c__State__c", states)
        .unwrap();
    let [mut one, mut two] = [1, 2].map(|number| Till::joined(&org, number));
    one.add("SKU123");
    one.run("cart:fulfillment:set", "type=pickup;recipient=Sam");
    one.pay("card");
    let id = one.records("s_c__shipment__c").remove(0).sc_id;
    one.run("fulfillment:ready", &format!("fulfillment_sc_id={id}"));
    one.sync();
    two.sync();
    let in_org = org.get("s_c__Shipment__c", &id).unwrap();
    assert_eq!(in_org["s_c__State__c"], json!("Waiting For Pick Up"));
    let held = two.records("s_c__shipment__c").remove(0);
    assert_eq!(held.text("s_c__state__c"), Some("waiting_for_pick_up"));
    let [finding] = &findings(&mut one)[..] else {
        panic!("one value is lacking")
    };
    assert!(
        finding.contains("s_c__State__c lacks the values cancelled (it has Pending, "),
        "{finding}"
    );
}

#[test]
fn the_check_fails_where_the_org_keeps_fewer_decimals_than_the_currency_has() {
    let org = org();
    (org.update("s_c__Store__c", "store", json!({"s_c__Currency__c": "KWD"}))).unwrap();
    let findings = findings(&mut Till::joined(&org, 1));
    let expected = "error: s_c__Payment__c.s_c__Amount__c keeps 2 decimals, and KWD has 3.";
    assert!(
        findings.iter().any(|it| it.starts_with(expected)),
        "{findings:?}"
    );
}

#[test]
fn the_check_warns_of_a_setting_that_may_take_stock_twice() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.map_with("settings.send_sale_stock = true");
    let findings = findings(&mut till);
    assert!(
        findings[0].starts_with("warning: send_sale_stock"),
        "{findings:?}"
    );
}
