use serde_json::{Value, json};

use crate::client::{API, KEY, Session, line, node, order, sale};

fn accounts(names: &[(&str, &str)], all_or_none: bool) -> Value {
    let row = |(key, name): &(&str, &str)| json!({"attributes": {"type": "Account"}, KEY: key, "Name": name});
    json!({"allOrNone": all_or_none, "records": names.iter().map(row).collect::<Value>()})
}

fn row_codes(rows: &Value) -> Vec<&str> {
    let rows = rows.as_array().unwrap().iter();
    rows.map(|row| row["errors"][0]["statusCode"].as_str().unwrap_or("ok"))
        .collect()
}

fn codes(response: &Value) -> Vec<&str> {
    let parts = response["compositeResponse"].as_array().unwrap().iter();
    parts
        .map(|part| part["body"][0]["errorCode"].as_str().unwrap_or("ok"))
        .collect()
}

fn composite(org: &Session, all_or_none: bool, parts: Value) -> Value {
    let body =
        json!({"allOrNone": all_or_none, "collateSubrequests": false, "compositeRequest": parts});
    let reply = org.send("POST", "/composite", body);
    assert_eq!(reply.status, 200, "{reply:?}");
    reply.body
}

#[test]
fn a_collection_fails_by_the_row_or_all_together() {
    let org = Session::new();
    let upsert = |body| org.send("PATCH", &format!("/composite/sobjects/Account/{KEY}"), body);
    let rows = [("a", "A"), ("b", ""), ("c", "C"), ("C", "C")];
    let failures = [
        "REQUIRED_FIELD_MISSING",
        "DUPLICATE_VALUE",
        "DUPLICATE_VALUE",
    ];
    let undone = upsert(accounts(&rows, true)).body;
    assert_eq!(
        row_codes(&undone),
        [&["ALL_OR_NONE_OPERATION_ROLLED_BACK"], &failures[..]].concat()
    );
    assert_eq!(org.count("Account"), 14);
    assert_eq!(
        row_codes(&upsert(accounts(&rows, false)).body),
        [&["ok"], &failures[..]].concat()
    );
    assert_eq!(
        upsert(accounts(&[("a", "A"); 201], false)).error(),
        (400, "EXCEEDED_ID_LIMIT")
    );
    let mut unknown = accounts(&[("d", "D"), ("e", "E")], false);
    unknown["records"][1]["Nickname__c"] = json!("x");
    assert_eq!(upsert(unknown).error(), (400, "INVALID_FIELD"));
    assert_eq!(org.count("Account"), 15);
}

#[test]
fn a_failed_subrequest_halts_its_dependants_or_everything() {
    let org = Session::new();
    let contact = |key, account| {
        node(
            "Contact",
            key,
            json!({"LastName": "P", "AccountId": account}),
        )
    };
    let parts = json!([
        node("Account", "a", json!({"Name": "A"})),
        node("Account", "b", json!({})),
        contact("c", "@{a.id}"),
        contact("d", "@{b.id}"),
        contact("e", "@{a.Id}"),
    ]);
    let (halted, missing) = ("PROCESSING_HALTED", "REQUIRED_FIELD_MISSING");
    assert_eq!(
        codes(&composite(&org, true, parts.clone())),
        [halted, missing, halted, halted, halted]
    );
    assert_eq!(org.count("Account"), 14);
    assert_eq!(
        codes(&composite(&org, false, parts)),
        ["ok", missing, "ok", halted, halted]
    );
    assert_eq!(
        org.field("Contact", "c", "AccountId"),
        org.id("Account", "a")
    );
    assert_eq!(org.api_calls(), 2);
}

#[test]
fn a_rolled_back_collection_still_says_success_and_its_id_is_never_reused() {
    let org = Session::new();
    let body = accounts(&[("a", "A"), ("b", "")], false);
    let nested = json!({"method": "POST", "url": format!("{API}/composite/sobjects"), "referenceId": "rows", "body": body});
    let response = composite(&org, true, json!([node("Order", "o", order()), nested]));
    let rows = &response["compositeResponse"][1];
    assert_eq!(codes(&response)[0], "PROCESSING_HALTED");
    assert_eq!(
        (&rows["httpStatusCode"], &rows["body"][0]["success"]),
        (&json!(200), &json!(true))
    );
    assert_eq!((org.count("Order"), org.count("Account")), (0, 14));
    assert_ne!(
        org.upsert("Account", "a", json!({"Name": "A"})).body["id"],
        rows["body"][0]["id"]
    );
}

#[test]
fn a_composite_keeps_its_limits_and_collates_unless_told_not_to() {
    let org = Session::new();
    let send = |parts: Value| org.send("POST", "/composite", json!({"compositeRequest": parts}));
    let gets = |count, path: &str| {
        let get = |n| json!({"method": "GET", "url": format!("{API}{path}"), "referenceId": format!("r{n}")});
        send((0..count).map(get).collect())
    };
    assert_eq!(
        codes(&gets(5, "/query?q=SELECT+Id+FROM+User").body),
        ["ok"; 5]
    );
    assert_eq!(
        gets(6, "/query?q=SELECT+Id+FROM+User").error(),
        (400, "LIMIT_EXCEEDED")
    );
    assert_eq!(codes(&gets(25, "/sobjects/User/describe").body), ["ok"; 25]);
    assert_eq!(gets(26, "/limits").error(), (400, "LIMIT_EXCEEDED"));
    assert_eq!(
        codes(&gets(1, "/actions/standard/emailSimple").body),
        ["OPERATION_NOT_ALLOWED"]
    );
    let mut hyphenated = node("Order", "o", order());
    hyphenated["referenceId"] = json!("a-b");
    assert_eq!(send(json!([hyphenated])).status, 400);
    let implicit = json!([
        node("Order", "o", order()),
        node("OrderItem", "a", line("o", "1", "1"))
    ]);
    assert_eq!(codes(&send(implicit).body), ["ok", "INVALID_FIELD"]);
}

#[test]
fn each_graph_arrives_whole_or_not_at_all() {
    let org = Session::new();
    let mut bad = sale("bad", 2);
    bad["compositeRequest"][2]["body"]["Quantity"] = Value::Null;
    let reply = org
        .send(
            "POST",
            "/composite/graph",
            json!({"graphs": [bad, sale("good", 496)]}),
        )
        .body;
    let [bad, good] = [0, 1].map(|n| &reply["graphs"][n]);
    assert_eq!(
        (&bad["isSuccessful"], &good["isSuccessful"]),
        (&json!(false), &json!(true))
    );
    assert_eq!(
        codes(&bad["graphResponse"]),
        [
            "PROCESSING_HALTED",
            "PROCESSING_HALTED",
            "REQUIRED_FIELD_MISSING"
        ]
    );
    assert_eq!((org.count("Order"), org.count("OrderItem")), (1, 496));
    // 496 x 12.99
    assert_eq!(org.field("Order", "good", "TotalAmount"), "6443.04");
}

#[test]
fn graphs_keep_their_limits() {
    let org = Session::new();
    let send = |graphs: Value| org.send("POST", "/composite/graph", json!({"graphs": graphs}));
    let graph = |nodes: Value| json!([{"graphId": "g", "compositeRequest": nodes}]);
    let too_many = (400, "LIMIT_EXCEEDED");
    assert_eq!(send(json!([sale("s", 500)])).error(), too_many);
    assert_eq!(
        send((0..76).map(|n| sale(&format!("s{n}"), 0)).collect()).error(),
        too_many
    );
    let link = |n: i32| {
        node(
            "Account",
            &format!("a{n}"),
            json!({"Name": format!("@{{a{}.id}}", n - 1)}),
        )
    };
    assert_eq!(send(graph((1..=16).map(link).collect())).error(), too_many);
    let kind = |n| node(&format!("Object{n}__c"), &format!("k{n}"), json!({}));
    assert_eq!(send(graph((0..16).map(kind).collect())).error(), too_many);
    let query = json!([{"method": "GET", "url": format!("{API}/query?q=x"), "referenceId": "q"}]);
    assert_eq!(send(graph(query)).error(), (400, "OPERATION_NOT_ALLOWED"));

    org.add_rule("Order", "closed", |order| order[KEY] != "s15")
        .unwrap();
    let halted = send((0..16).map(|n| sale(&format!("s{n}"), 0)).collect()).body;
    assert_eq!(
        codes(&halted["graphs"][15]["graphResponse"]),
        ["PROCESSING_HALTED"]
    );
    assert_eq!(org.count("Order"), 0);
}
