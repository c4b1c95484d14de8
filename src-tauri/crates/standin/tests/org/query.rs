use std::time::Duration;

use serde_json::{Value, json};
use tillwright_standin::org::Fault;

use crate::client::{KEY, Session, column, encode};

#[test]
fn filters_select_what_soql_says() {
    let org = Session::new();
    let cases = [
        ("LastName = 'o\\'malley'", "June"),
        ("LastName = 'IB\\u00c1ÑEZ'", "Mateo"),
        ("LastName LIKE '%a_' AND NOT FirstName = 'Linh'", "Priya"),
        ("LastName LIKE '\\%'", ""),
        ("Email = null", "Walk-in"),
        (
            "Email != 'ada@example.com' AND FirstName LIKE 'wal%'",
            "Walk-in,Walter",
        ),
        (
            "(FirstName = 'Ada' OR FirstName = 'Gus') AND Account.s_c__Pay_By_Account__c = false",
            "Ada",
        ),
        (
            "FirstName IN ('sam', 'Rosa') AND FirstName NOT IN ('Sam')",
            "Rosa",
        ),
        ("Account.s_c__Pricebook_Id__r.Name = 'Trade'", "Rosa"),
        (
            "AccountId IN (SELECT Id FROM Account WHERE s_c__Tax_Entity_Code__c != null)",
            "Sam",
        ),
        (
            "FirstName < 'b' AND SystemModstamp <= 2019-12-31T18:00:00-06:00",
            "Ada",
        ),
        ("CreatedDate = LAST_N_DAYS:90", ""),
        (
            "CreatedDate < TODAY AND Id > '000000000000000AAA' AND FirstName = 'Gus'",
            "Gus",
        ),
    ];
    for (filter, names) in cases {
        let reply = org.soql(&format!(
            "select firstname from CONTACT where {filter} order by FirstName"
        ));
        assert_eq!(column(&reply, "FirstName").join(","), names, "{filter}");
    }
}

#[test]
fn queries_sort_count_and_nest_parents() {
    let org = Session::new();
    let dearest = org.soql(
        "SELECT UnitPrice, Product2.Name, s_c__Tax_Zone_Id__r.Name FROM PricebookEntry \
        WHERE Pricebook2.Name = 'Retail' ORDER BY UnitPrice DESC LIMIT 1 OFFSET 1",
    );
    let entry = &dearest.body["records"][0];
    assert_eq!(entry["UnitPrice"].to_string(), "68.0");
    assert_eq!(entry["Product2"]["Name"], "Wool Picnic Blanket");
    assert_eq!(entry.get("s_c__Tax_Zone_Id__r"), Some(&Value::Null));
    let first = |order| {
        column(
            &org.soql(&format!(
                "SELECT Email FROM Contact ORDER BY {order} LIMIT 1"
            )),
            "Email",
        )
    };
    assert_eq!(first("Email"), ["null"]);
    assert_eq!(first("Email DESC NULLS LAST"), ["walter@example.com"]);
    let count = org.soql("SELECT COUNT() FROM s_c__Register__c").body;
    assert_eq!(count, json!({"totalSize": 3, "done": true, "records": []}));
    let ada = org
        .soql("SELECT MailingAddress FROM Contact WHERE FirstName = 'Ada'")
        .body;
    assert_eq!(ada["records"][0]["MailingAddress"]["postalCode"], "78676");
}

#[test]
fn bad_queries_are_refused_with_their_code() {
    let org = Session::new();
    let nested = format!("{}Name = 'a'{}", "(".repeat(99), ")".repeat(99));
    let cases = [
        ("Name = 'a' AND Name = 'b' OR Name = 'c'", "MALFORMED_QUERY"),
        ("Name = 'O'Malley'", "MALFORMED_QUERY"),
        ("Name = 'a\\qb'", "MALFORMED_QUERY"),
        ("Name = 'a\\%'", "MALFORMED_QUERY"),
        ("Name IN ()", "MALFORMED_QUERY"),
        (
            "SystemModstamp > 2026-03-01T09:30:00 00:00",
            "MALFORMED_QUERY",
        ),
        (
            "Name = 'a' OR AccountId IN (SELECT Id FROM Account)",
            "MALFORMED_QUERY",
        ),
        ("Id IN (SELECT Id FROM Contact)", "MALFORMED_QUERY"),
        (
            "AccountId IN (SELECT Id FROM Account WHERE Id IN (SELECT AccountId FROM Order))",
            "MALFORMED_QUERY",
        ),
        ("SystemModstamp > '2026-03-01T09:30:00Z'", "INVALID_FIELD"),
        ("SystemModstamp > 2026-03-01", "INVALID_FIELD"),
        ("Description = 'a'", "INVALID_FIELD"),
        ("MailingAddress = null", "INVALID_FIELD"),
        ("Nickname__c = 'a'", "INVALID_FIELD"),
        ("Acount.Name = 'a'", "INVALID_FIELD"),
        (
            "AccountId = 'account-walk-in-x'",
            "INVALID_QUERY_FILTER_OPERATOR",
        ),
        ("Name = 'a' OFFSET 2001", "NUMBER_OUTSIDE_VALID_RANGE"),
        (&nested, "QUERY_TOO_COMPLICATED"),
    ];
    for (filter, code) in cases {
        let reply = org.soql(&format!("SELECT Id FROM Contact WHERE {filter}"));
        assert_eq!(reply.error(), (400, code), "{filter}");
    }
    assert_eq!(
        org.soql("SELECT Id, id FROM Contact").error(),
        (400, "MALFORMED_QUERY")
    );
    assert_eq!(
        org.soql("SELECT Id FROM Nothing__c").error(),
        (400, "INVALID_TYPE")
    );
    assert_eq!(org.soql(&"x".repeat(16_400)).status, 414);
}

#[test]
fn a_locator_pages_through_every_row_and_dies_with_its_session() {
    let mut org = Session::with_products(450);
    let query = encode(&[(
        "q",
        "SELECT ProductCode FROM Product2 WHERE ProductCode LIKE 'GEN%' ORDER BY Id",
    )]);
    let path = format!("/queryAll/?{query}");
    let mut page = org
        .try_send(
            "GET",
            &path,
            "Sforce-Query-Options: batchSize=1\r\n",
            &Value::Null,
        )
        .unwrap();
    let second = page.body["nextRecordsUrl"].as_str().unwrap().to_owned();
    let mut pages = vec![column(&page, "ProductCode")];
    org.inject(Fault::ShortPage);
    while page.body["done"] == false {
        page = org.fetch(page.body["nextRecordsUrl"].as_str().unwrap());
        pages.push(column(&page, "ProductCode"));
    }
    assert_eq!(
        pages.iter().map(Vec::len).collect::<Vec<_>>(),
        [200, 100, 150]
    );
    assert_eq!(
        pages.concat(),
        (1..=450).map(|n| format!("GEN{n:06}")).collect::<Vec<_>>()
    );
    org.token = org.access_token();
    assert_eq!(org.fetch(&second).error(), (400, "INVALID_QUERY_LOCATOR"));
}

#[test]
fn deletes_show_in_query_all_and_get_deleted_until_they_are_purged() {
    let mut org = Session::new();
    let [ada, gus] = ["contact-ada", "contact-gus"].map(|key| org.id("Contact", key));
    org.delete("Contact", &ada).unwrap();
    org.hard_delete("Contact", &gus).unwrap();
    org.advance_clock(Duration::from_secs(150));
    let changed = encode(&[(
        "q",
        "SELECT Id FROM Contact WHERE SystemModstamp >= 2026-03-01T09:30:00Z",
    )]);
    assert!(column(&org.fetch(&format!("/query?{changed}")), "Id").is_empty());
    assert_eq!(
        column(&org.fetch(&format!("/queryAll?{changed}")), "Id"),
        [ada.as_str()]
    );

    let window =
        |end| format!("/sobjects/Contact/deleted/?start=2026-03-01T09:30:10Z&end=2026-03-{end}Z");
    let deleted = org.fetch(&window("01T10:00:00")).body;
    let at = "2026-03-01T09:30:00.000+0000";
    assert_eq!(
        deleted["deletedRecords"],
        json!([{"id": ada, "deletedDate": at}, {"id": gus, "deletedDate": at}])
    );
    assert_eq!(deleted["latestDateCovered"], "2026-03-01T09:32:00.000+0000");
    assert_eq!(
        org.fetch(&window("01T09:30:59")).error(),
        (400, "INVALID_REPLICATION_DATE")
    );

    org.advance_clock(Duration::from_hours(16 * 24));
    org.token = org.access_token();
    assert!(column(&org.fetch(&format!("/queryAll?{changed}")), "Id").is_empty());
    let later = org.fetch(&window("17T09:00:00")).body;
    assert_eq!(later["deletedRecords"], json!([]));
    assert_eq!(
        later["earliestDateAvailable"],
        "2026-03-02T09:32:30.000+0000"
    );
}

/// A row of the property test: its Id, the second of its stamp, and its key's number.
type Known = (String, u32, usize);

/// A random condition, and for each known row whether it holds.
fn condition(rng: &mut fastrand::Rng, rows: &[Known], depth: u32) -> (String, Vec<bool>) {
    let (id, second, key) = &rows[rng.usize(..rows.len())];
    let each = |holds: &dyn Fn(&Known) -> bool| rows.iter().map(holds).collect();
    let stamp = format!("2026-03-01T09:30:{second:02}Z");
    match rng.u8(..if depth == 0 { 5 } else { 12 }) {
        0 => (
            format!("SystemModstamp > {stamp}"),
            each(&|row| row.1 > *second),
        ),
        1 => (
            format!("SystemModstamp >= {stamp}"),
            each(&|row| row.1 >= *second),
        ),
        2 => (
            format!("SystemModstamp = {stamp}"),
            each(&|row| row.1 == *second),
        ),
        3 => (format!("Id > '{id}'"), each(&|row| row.0 > *id)),
        4 => (
            format!("{KEY} IN ('K{key}', 'k0')"),
            each(&|row| row.2 == *key || row.2 == 0),
        ),
        5 => {
            let (text, holds) = condition(rng, rows, depth - 1);
            (
                format!("(NOT {text})"),
                holds.iter().map(|holds| !holds).collect(),
            )
        }
        choice => {
            let [(a, left), (b, right)] = [(); 2].map(|()| condition(rng, rows, depth - 1));
            let and = choice < 9;
            let holds = left
                .iter()
                .zip(right)
                .map(|(l, r)| if and { *l && r } else { *l || r });
            (
                format!("({a} {} {b})", if and { "AND" } else { "OR" }),
                holds.collect(),
            )
        }
    }
}

#[test]
fn indexes_never_change_what_a_query_returns() {
    let (org, mut rng) = (Session::new(), fastrand::Rng::with_seed(3));
    let mut rows: Vec<Known> = Vec::new();
    for key in 0..40 {
        let second = rng.u32(..6);
        org.set_clock(format!("2026-03-01T09:30:{second:02}Z").parse().unwrap());
        let id = org
            .insert("s_c__Media__c", json!({KEY: format!("k{key}")}))
            .unwrap();
        rows.push((id, second, key));
    }
    for round in 0..600 {
        let by_stamp = round % 3 != 0;
        rows.sort_by_key(|row| (if by_stamp { row.1 } else { 0 }, row.0.clone()));
        let (filter, holds) = condition(&mut rng, &rows, 3);
        let order = if by_stamp { "SystemModstamp, Id" } else { "Id" };
        let query =
            format!("SELECT Id FROM s_c__Media__c WHERE {filter} ORDER BY {order} LIMIT 15");
        let found: Vec<_> = org
            .query(&query)
            .unwrap()
            .iter()
            .map(|row| row["Id"].clone())
            .collect();
        let expected = rows
            .iter()
            .zip(holds)
            .filter(|(_, holds)| *holds)
            .map(|(row, _)| json!(row.0));
        assert_eq!(found, expected.take(15).collect::<Vec<_>>(), "{query}");
    }
}

#[test]
fn a_mangled_query_is_answered_or_refused_by_name() {
    let (org, mut rng) = (Session::new(), fastrand::Rng::with_seed(5));
    let query = "SELECT Id, Account.Name FROM Contact WHERE (Name LIKE 'é\\u00e9%' OR CreatedDate > \
        2026-03-01T09:30:00+01:00) AND AccountId IN (SELECT Id FROM Account) ORDER BY Id LIMIT 5";
    let chars: Vec<char> = query.chars().collect();
    for _ in 0..3000 {
        let mut mangled = chars.clone();
        let at = rng.usize(..chars.len() - 3);
        mangled.splice(at..at + rng.usize(..4), [chars[rng.usize(..chars.len())]]);
        if let Err(error) = org.query(&String::from_iter(mangled)) {
            assert!(
                error.code == "MALFORMED_QUERY" || error.code.starts_with("INVALID_"),
                "{error}"
            );
        }
    }
}
