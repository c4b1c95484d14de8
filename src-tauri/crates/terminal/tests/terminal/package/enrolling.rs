//! No guess about the org's staff locks a shop out.

use std::time::Duration;

use serde_json::json;
use tillwright_standin::org::{Org, Permission};

use crate::org::{orders, org};
use crate::till::Till;

fn connected(org: &Org) -> Till {
    let mut till = Till::empty();
    till.run("nav:register", "");
    till.sign_in_to(org);
    till.finish("org:connect", "register=Register 1");
    till
}

fn user_id(org: &Org, name: &str) -> String {
    let query = format!("SELECT Id FROM User WHERE Name = '{name}'");
    org.query(&query).unwrap()[0]["Id"].as_str().unwrap().into()
}

fn set_pin(org: &Org, name: &str, pin: Option<&str>) {
    org.advance_clock(Duration::from_mins(1));
    org.update("User", &user_id(org, name), json!({"s_c__PIN__c": pin}))
        .unwrap();
}

#[test]
fn whoever_connected_the_till_enrols_a_manager_who_enrols_the_rest() {
    for hidden in [
        "User.s_c__PIN__c",
        "User",
        "s_c__Outlet_User__c",
        "s_c__Outlet_User_Type__c",
    ] {
        let org = org();
        org.permit(hidden, Permission::Hidden).unwrap();
        let mut till = connected(&org);
        till.expect_shown("Enrol a manager");
        till.run("org:enrol", "name=Pat;pin=9753");
        till.run("session:sign_in", "user=Pat;pin=9753");
        till.run("shift:open", "amount=100");
        till.run("staff:save", "name=Lou;pin=8642");
        till.run("office:open", "name=journal");
        till.expect_shown("Enrolled Pat on this till");
        till.expect_shown("Enrolled Lou on this till");

        till.finish("sync:full", "");
        till.run("session:sign_in", "user=Lou;pin=8642");
        till.sell_a_mug();
        till.sync();
        assert_eq!(
            (orders(&org), till.sync_status()["unsent"].take()),
            (1, json!(0)),
            "{hidden}"
        );
    }
}

#[test]
fn someone_who_finds_the_till_unattended_must_sign_in_to_its_own_org_first() {
    let org = org();
    org.permit("User.s_c__PIN__c", Permission::Hidden).unwrap();
    let mut till = connected(&org);
    till.restart();
    assert_eq!(till.refusal("org:enrol", "name=Eve;pin=1111"), "forbidden");

    let another = Org::start(tillwright_standin::org::Config {
        org_id: "00DTw0000000002MAA".into(),
        ..tillwright_standin::org::Config::demo()
    });
    let with_the_same_id = crate::org::org();
    for other in [another.unwrap(), with_the_same_id] {
        till.sign_in_to(&other);
        assert_eq!(till.refusal("org:enrol", "name=Eve;pin=1111"), "forbidden");
    }

    till.sign_in_to(&org);
    till.run("org:enrol", "name=Pat;pin=9753");
    assert_eq!(
        till.refusal("org:enrol", "name=Eve;pin=1111"),
        "not_signed_in"
    );
}

#[test]
fn nobody_is_enrolled_while_the_org_gives_a_manager() {
    let org = org();
    let mut till = connected(&org);
    till.sign_in_manager();
    assert_eq!(till.refusal("org:enrol", "name=Eve;pin=1111"), "forbidden");
    assert_eq!(till.refusal("staff:save", "name=Eve;pin=1111"), "forbidden");
}

#[test]
fn an_enrolled_pin_holds_until_the_org_has_one_and_enrolled_staff_can_then_be_retired() {
    let org = org();
    set_pin(&org, "Manager", None);
    let mut till = connected(&org);
    assert_eq!(
        till.refusal("org:enrol", "name=Cashier;pin=9753"),
        "forbidden"
    );
    till.run("org:enrol", "name=Manager;pin=9753");
    till.run("session:sign_in", "user=Manager;pin=9753");
    let lou = till.run("staff:save", "name=Lou;pin=8642")["context"]["user_id"].take();
    let lou = lou.as_str().unwrap();
    set_pin(&org, "Manager", Some("****"));
    till.sync();
    till.run("session:sign_in", "user=Manager;pin=9753");

    set_pin(&org, "Manager", Some("2468"));
    till.sync();
    assert_eq!(
        till.refusal("session:sign_in", "user=Manager;pin=9753"),
        "wrong_pin"
    );
    till.sign_in_manager();
    assert_eq!(
        till.refusal("staff:save", &format!("user_id={lou};role=manager")),
        "forbidden"
    );
    till.run("staff:save", &format!("user_id={lou};active=false"));
    assert_eq!(
        till.refusal("session:sign_in", "user=Lou;pin=8642"),
        "not_found"
    );
}

#[test]
fn a_staff_list_that_always_times_out_locks_nobody_out() {
    let org = org();
    org.configure(|settings| settings.slow_object = Some("s_c__Outlet_User__c".into()));
    let mut till = connected(&org);
    till.run("org:enrol", "name=Pat;pin=9753");
    till.run("session:sign_in", "user=Pat;pin=9753");
}
