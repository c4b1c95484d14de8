use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value, json};
use tillwright_standin::org::{Config, Email, Fault, Org, Permission};

use crate::client::{Session, column, http};

fn add_account(org: &Session) -> Option<u16> {
    org.try_send("POST", "/sobjects/Account", "", &json!({"Name": "A"}))
        .map(|reply| reply.status)
}

#[test]
fn each_fault_strikes_once_and_commits_or_not() {
    let cases = [
        (Fault::DroppedRequest, None, 0),
        (Fault::Unavailable, Some(503), 0),
        (Fault::HtmlPage, Some(200), 0),
        (Fault::RowLock, Some(400), 0),
        (Fault::Straggler, None, 0),
        (Fault::LostReply, None, 1),
        (Fault::GatewayTimeout, Some(504), 1),
    ];
    for (fault, status, saved) in cases {
        let org = Session::new();
        org.inject(fault);
        assert_eq!(
            (add_account(&org), org.count("Account") - 14),
            (status, saved),
            "{fault:?}"
        );
        assert_eq!(
            (add_account(&org), org.faults_fired()),
            (Some(201), vec![fault])
        );
    }
}

#[test]
fn a_straggler_commits_after_the_client_has_looked_for_it() {
    let org = Session::new();
    let found = || {
        org.soql("SELECT COUNT() FROM Account WHERE Name = 'A'")
            .body["totalSize"]
            .clone()
    };
    org.inject(Fault::Straggler);
    assert_eq!(found(), 0, "a read passes a fault of writes");
    assert_eq!(add_account(&org), None);
    assert_eq!([found(), found()], [0, 1]);
}

#[test]
fn a_late_commit_is_stamped_behind_the_clock() {
    let org = Session::new();
    org.inject(Fault::LateCommit(Duration::from_mins(10)));
    add_account(&org);
    org.commit_late(Duration::from_mins(5), || {
        org.insert("Account", json!({"Name": "A"}))
    })
    .unwrap();
    let reply = org.soql("SELECT SystemModstamp FROM Account WHERE Name = 'A' ORDER BY Id");
    assert_eq!(
        column(&reply, "SystemModstamp"),
        [
            "2026-03-01T09:20:00.000+0000",
            "2026-03-01T09:25:00.000+0000"
        ]
    );
    assert_eq!(reply.header("Date"), "Sun, 01 Mar 2026 09:30:00 GMT");
}

#[test]
fn a_seed_repeats_its_faults_and_healing_ends_them() {
    let run = |seed| {
        let org = Session::new();
        org.inject_randomly(
            seed,
            &[(Fault::LostReply, 0.25), (Fault::Unavailable, 0.25)],
        );
        let statuses: Vec<_> = (0..30).map(|_| add_account(&org)).collect();
        org.partition(true);
        assert!(org.try_send("GET", "/limits", "", &Value::Null).is_none());
        org.heal();
        assert!((0..10).all(|_| add_account(&org) == Some(201)));
        statuses
    };
    let statuses = run(1);
    assert!(
        [None, Some(503), Some(201)]
            .iter()
            .all(|status| statuses.contains(status))
    );
    assert_eq!(statuses, run(1));
    assert_ne!(statuses, run(2));
}

#[test]
fn the_allowance_rolls_over_24_hours() {
    let mut org = Session::new();
    org.configure(|settings| settings.allowance = 10);
    org.spend_allowance(9);
    assert_eq!(
        org.fetch("/limits").header("Sforce-Limit-Info"),
        "api-usage=10/10"
    );
    assert_eq!(
        org.fetch("/limits").error(),
        (403, "REQUEST_LIMIT_EXCEEDED")
    );
    org.advance_clock(Duration::from_hours(24));
    org.token = org.access_token();
    assert_eq!(
        org.fetch("/limits").body["DailyApiRequests"]["Remaining"],
        9
    );
    assert_eq!(org.call_log(), ["GET /services/data/v66.0/limits"; 2]);
}

#[test]
fn versions_are_listed_retired_or_unknown() {
    let org = Session::new();
    let versions = http(org.url(), "GET", "/services/data/", "", "")
        .unwrap()
        .body;
    assert_eq!(
        versions[35],
        json!({"label": "Spring '26", "url": "/services/data/v66.0", "version": "66.0"})
    );
    assert_eq!(org.fetch("/services/data/v30.0/limits").status, 410);
    assert_eq!(org.fetch("/services/data/v99.0/limits").status, 404);
}

#[test]
fn permissions_show_in_describe_and_bind_the_api_alone() {
    let org = Session::new();
    let described = |name: &str| {
        let fields = org.fetch("/sobjects/Contact/describe").body["fields"].take();
        fields
            .as_array()
            .unwrap()
            .iter()
            .find(|field| field["name"] == name)
            .cloned()
    };
    let write = |field: &str| org.upsert("Contact", "contact-ada", json!({field: "1"}));
    org.permit("Contact.Phone", Permission::Hidden).unwrap();
    org.permit("Contact.MobilePhone", Permission::ReadOnly)
        .unwrap();
    assert_eq!(described("Phone"), None);
    assert_eq!(described("MobilePhone").unwrap()["updateable"], false);
    assert_eq!(
        org.soql("SELECT Phone FROM Contact").error(),
        (400, "INVALID_FIELD")
    );
    assert_eq!(
        write("MobilePhone").error(),
        (400, "INVALID_FIELD_FOR_INSERT_UPDATE")
    );
    org.update(
        "Contact",
        "contact-ada",
        json!({"Phone": "1", "MobilePhone": "1"}),
    )
    .unwrap();
    org.permit("Contact", Permission::ReadOnly).unwrap();
    assert_eq!(
        write("FirstName").error(),
        (400, "INSUFFICIENT_ACCESS_OR_READONLY")
    );
    org.permit("Contact", Permission::Hidden).unwrap();
    assert_eq!(
        org.fetch("/sobjects/Contact/describe").error(),
        (404, "NOT_FOUND")
    );
    assert_eq!(
        Session::new().soql("SELECT Phone FROM Contact").status,
        200,
        "another org is untouched"
    );
}

#[test]
fn an_admin_adds_objects_and_fields() {
    let org = Session::new();
    org.add_field("Contact", "Card__c: text(8) external")
        .unwrap();
    org.add_object("Visit__c", &["Guest__c: master(Contact)"])
        .unwrap();
    assert_eq!(
        org.add_field("Contact", "Age__c: years").unwrap_err().code,
        "INVALID_DEFINITION"
    );
    org.update("Contact", "contact-ada", json!({"Card__c": "7"}))
        .unwrap();
    org.upsert("Visit__c", "v", json!({"Guest__r": {"Card__c": "7"}}));
    assert_eq!(
        org.query("SELECT Guest__r.Name FROM Visit__c").unwrap()[0]["Guest__r"]["Name"],
        "Ada Whitlock"
    );
    org.update("Contact", "contact-gus", json!({"Card__c": "7"}))
        .unwrap();
    let several = org.send("PATCH", "/sobjects/Contact/Card__c/7", json!({}));
    assert_eq!(
        (several.status, several.body.as_array().unwrap().len()),
        (300, 2)
    );
}

#[test]
fn rules_reject_until_they_are_lifted_or_waived() {
    let org = Session::new();
    org.add_rule("Account", "No initials", |account| account["Name"] == "A")
        .unwrap();
    let refused = org
        .send("POST", "/sobjects/Account", json!({"Name": "A"}))
        .body;
    assert_eq!(
        refused,
        json!([{"errorCode": "FIELD_CUSTOM_VALIDATION_EXCEPTION", "message": "No initials"}])
    );
    org.clear_rules();
    assert_eq!(add_account(&org), Some(201));

    org.configure(|settings| settings.duplicate_contact_rule = true);
    let twin = json!({"LastName": "W", "Email": "ADA@example.com"});
    let create = |header| {
        org.try_send("POST", "/sobjects/Contact", header, &twin)
            .unwrap()
    };
    assert_eq!(create("").error(), (400, "DUPLICATES_DETECTED"));
    assert_eq!(
        create("Sforce-Duplicate-Rule-Header: allowSave=true\r\n").status,
        201
    );
}

#[test]
fn emails_are_checked_and_listed() {
    let org = Session::new();
    let send = |to| {
        let input =
            json!({"recipientAddresses": [to], "emailSubject": "Receipt", "emailBody": "Hi"});
        org.send(
            "POST",
            "/actions/standard/emailSimple",
            json!({"inputs": [input]}),
        )
        .body
    };
    assert_eq!(
        send("nobody")[0]["errors"][0]["statusCode"],
        "INVALID_EMAIL_ADDRESS"
    );
    assert_eq!(send("ada@example.com")[0]["isSuccess"], true);
    let to = vec!["ada@example.com".into()];
    assert_eq!(
        org.emails(),
        [Email {
            to,
            subject: "Receipt".into(),
            body: "Hi".into(),
            rich: false
        }]
    );
}

#[test]
fn dropping_an_org_closes_its_connections() {
    let org = Org::start(Config::default()).unwrap();
    let mut idle = TcpStream::connect(org.url().trim_start_matches("http://")).unwrap();
    assert_eq!(
        http(org.url(), "GET", "/services/data", "", "")
            .unwrap()
            .status,
        200
    );
    drop(org);
    assert_eq!(std::io::Read::read(&mut idle, &mut [0]).unwrap_or(0), 0);
}
