use std::time::Duration;

use serde_json::{Value, json};

use crate::client::{KEY, Session, line, order};

const INTEGRITY: (u16, &str) = (400, "FIELD_INTEGRITY_EXCEPTION");

fn with(mut body: Value, field: &str, value: Value) -> Value {
    body[field] = value;
    body
}

#[test]
fn a_record_is_created_updated_read_and_deleted() {
    let org = Session::new();
    let created = org.upsert(
        "Contact",
        "new%20one",
        json!({"firstname": " Zoë ", "LastName": "Park", "Phone": ""}),
    );
    assert_eq!(
        (created.status, &created.body["created"]),
        (201, &json!(true))
    );
    let updated = org.upsert(
        "Contact",
        "NEW%20ONE",
        json!({"Account": {KEY: "account-tran"}}),
    );
    assert_eq!(
        (updated.status, &updated.body["id"]),
        (200, &created.body["id"])
    );

    let path = format!(
        "/sobjects/Contact/{}",
        &created.body["id"].as_str().unwrap()[..15]
    );
    let read = org.fetch(&path).body;
    assert_eq!(
        [&read["Name"], &read["Phone"], &read[KEY]],
        [&json!("Zoë Park"), &Value::Null, &json!("new one")]
    );
    assert_eq!(read["AccountId"], org.id("Account", "account-tran"));
    assert_eq!(org.send("DELETE", &path, Value::Null).status, 204);
    assert_eq!(
        org.send("DELETE", &path, Value::Null).error(),
        (404, "ENTITY_IS_DELETED")
    );

    let again = json!({"LastName": "Park"});
    assert_eq!(
        org.upsert("Contact", "new%20one?updateOnly=true", again.clone())
            .status,
        404
    );
    org.configure(|settings| settings.upsert_ignores_bin = false);
    assert_eq!(
        org.upsert("Contact", "new%20one", again.clone()).error(),
        (400, "ENTITY_IS_DELETED")
    );
    org.configure(|settings| settings.upsert_ignores_bin = true);
    assert_eq!(org.upsert("Contact", "new%20one", again).status, 201);
}

#[test]
fn bad_fields_are_refused_with_their_code_and_nothing_is_saved() {
    let org = Session::new();
    let cases = [
        ("Nickname__c", json!("a"), "INVALID_FIELD"),
        (KEY, json!("k"), "INVALID_FIELD"),
        ("Account", json!({KEY: "nobody"}), "INVALID_FIELD"),
        ("Account", json!({"Name": "Linh Tran"}), "INVALID_FIELD"),
        ("Name", json!("a"), "INVALID_FIELD_FOR_INSERT_UPDATE"),
        ("LastName", json!("  "), "REQUIRED_FIELD_MISSING"),
        ("FirstName", json!("a".repeat(41)), "STRING_TOO_LONG"),
        ("Email", json!("a@b"), "INVALID_EMAIL_ADDRESS"),
        ("AccountId", json!("account-tran"), "MALFORMED_ID"),
        (
            "AccountId",
            json!("001000000000000"),
            "INVALID_CROSS_REFERENCE_KEY",
        ),
        (
            "AccountId",
            json!(org.id("Contact", "contact-ada")),
            "FIELD_INTEGRITY_EXCEPTION",
        ),
        (
            "s_c__Can_Use_Account_Credit__c",
            json!("yes"),
            "JSON_PARSER_ERROR",
        ),
    ];
    for (field, value, code) in cases {
        let reply = org.upsert(
            "Contact",
            "k",
            with(json!({"LastName": "Park"}), field, value),
        );
        assert_eq!(reply.error(), (400, code), "{field}");
    }
    assert_eq!(org.count("Contact"), 11);
    let twin = json!({"LastName": "Park", KEY: "Contact-Ada"});
    assert_eq!(
        org.send("POST", "/sobjects/Contact", twin).error(),
        (400, "DUPLICATE_VALUE")
    );
    assert_eq!(
        org.send("PATCH", "/sobjects/Contact/Email/a", json!({}))
            .error(),
        (404, "NOT_FOUND")
    );
}

#[test]
fn numbers_keep_to_their_field() {
    let org = Session::new();
    let stored = |amount: &str| {
        let reply = org.upsert("s_c__Payment__c", "p", json!({"s_c__Amount__c": amount}));
        match reply.error() {
            (400, code) => code.to_owned(),
            _ => org.fetch(reply.header("Location")).body["s_c__Amount__c"].to_string(),
        }
    };
    assert_eq!(stored("-1.005"), "-1.01");
    assert_eq!(
        stored("12345678.9").to_uppercase().replace('+', ""),
        "1.23456789E7"
    );
    assert_eq!(stored("1e16"), "NUMBER_OUTSIDE_VALID_RANGE");
    assert_eq!(stored("1e999"), "JSON_PARSER_ERROR");
    org.configure(|settings| settings.round_to_scale = false);
    assert_eq!(stored("-1.005"), "-1.005");
}

#[test]
fn an_update_can_depend_on_the_record_being_unchanged() {
    let org = Session::new();
    let path = format!("/sobjects/Contact/{}", org.id("Contact", "contact-ada"));
    let patch = |since: &str| {
        let header = format!("If-Unmodified-Since: {since}\r\n");
        org.try_send("PATCH", &path, &header, &json!({"Phone": "1"}))
            .unwrap()
            .status
    };
    assert_eq!(patch("Sun, 01 Mar 2026 09:29:59 GMT"), 204);
    assert_eq!(patch("Sun, 01 Mar 2026 09:29:59 GMT"), 412);
    assert_eq!(patch("Sun, 01 Mar 2026 09:30:00 GMT"), 204);
    assert_eq!(patch("yesterday"), 400);
}

#[test]
fn lines_roll_up_into_their_order() {
    let org = Session::new();
    org.upsert("Order", "o", order());
    org.advance_clock(Duration::from_secs(5));
    org.upsert("OrderItem", "a", line("o", "2.75", "3.49"));
    org.upsert("OrderItem", "b", line("o", "-1", "2.00"));
    // 2.75 x 3.49 = 9.5975
    assert_eq!(org.field("OrderItem", "a", "TotalPrice"), "9.6");
    assert_eq!(
        org.field("OrderItem", "a", "Product2Id"),
        org.id("Product2", "product-sku123")
    );
    assert_eq!(org.field("Order", "o", "TotalAmount"), "7.6");
    assert_eq!(org.field("Order", "o", "OrderNumber"), "00000100");
    assert_eq!(
        org.field("Order", "o", "SystemModstamp"),
        "2026-03-01T09:30:05.000+0000"
    );
    org.delete("OrderItem", "a").unwrap();
    assert_eq!(org.field("Order", "o", "TotalAmount"), "-2.0");
    org.delete("Order", "o").unwrap();
    assert_eq!(org.count("OrderItem"), 0);
}

#[test]
fn a_line_needs_an_active_entry_of_its_orders_book_and_is_not_safe_to_replay() {
    let org = Session::new();
    org.upsert("Order", "o", order());
    let add = |key, body| org.upsert("OrderItem", key, body);
    let trade = with(
        line("o", "1", "1"),
        "PricebookEntry",
        json!({KEY: "trade-sku123"}),
    );
    assert_eq!(add("a", trade).error(), INTEGRITY);
    assert_eq!(add("a", line("o", "0", "1")).error(), INTEGRITY);
    org.configure(|settings| settings.negative_quantities = false);
    assert_eq!(add("a", line("o", "-1", "1")).error(), INTEGRITY);
    assert_eq!(add("a", line("o", "1", "1")).status, 201);
    assert_eq!(
        add("a", line("o", "1", "1")).error(),
        (400, "INVALID_FIELD_FOR_INSERT_UPDATE")
    );
    org.configure(|settings| settings.refuse_unchanged_create_only = false);
    assert_eq!(add("a", line("o", "1", "1")).status, 200);
    org.update(
        "PricebookEntry",
        "retail-sku123",
        json!({"IsActive": false}),
    )
    .unwrap();
    assert_eq!(add("b", line("o", "1", "1")).error(), INTEGRITY);
}

#[test]
fn an_order_is_activated_alone_with_lines_and_then_locked() {
    let org = Session::new();
    let activate = || json!({"Status": "Activated"});
    let refused = |body| {
        assert_eq!(
            org.upsert("Order", "o", body).error(),
            (400, "FAILED_ACTIVATION")
        )
    };
    refused(with(order(), "Status", json!("Activated")));
    org.upsert("Order", "o", order());
    refused(activate());
    org.upsert("OrderItem", "a", line("o", "1", "1"));
    refused(with(activate(), "PoNumber", json!("7")));
    assert_eq!(org.upsert("Order", "o", activate()).status, 200);
    assert_eq!(
        org.upsert("OrderItem", "b", line("o", "1", "1")).error(),
        (400, "ENTITY_IS_LOCKED")
    );
    assert_eq!(
        org.delete("Order", "o").unwrap_err().code,
        "ENTITY_IS_LOCKED"
    );
}

#[test]
fn a_price_needs_a_standard_price_and_follows_its_products_name_unstamped() {
    let org = Session::new();
    org.upsert("Product2", "p", json!({"Name": "Kettle"}));
    let price = |key, book| {
        let entry = json!({"Product2": {KEY: "p"}, "Pricebook2": {KEY: book}, "UnitPrice": 5});
        org.upsert("PricebookEntry", key, entry)
    };
    assert_eq!(
        price("a", "book-retail").error(),
        (400, "STANDARD_PRICE_NOT_DEFINED")
    );
    assert_eq!(price("a", "book-standard").status, 201);
    assert_eq!(price("b", "book-retail").status, 201);
    assert_eq!(price("c", "book-retail").error(), INTEGRITY);
    org.advance_clock(Duration::from_secs(5));
    org.upsert("Product2", "p", json!({"Name": "Pot"}));
    assert_eq!(org.field("PricebookEntry", "b", "Name"), "Pot");
    assert_eq!(
        org.field("PricebookEntry", "b", "SystemModstamp"),
        "2026-03-01T09:30:00.000+0000"
    );
}

#[test]
fn a_stock_delta_counts_each_time_it_is_sent() {
    let org = Session::new();
    let (level, key) = ("s_c__Stock_Level__c", "stock-shop-sku123");
    // The field has no decimals, so the last moves nothing.
    for delta in ["-1", "-1", "-0.4"] {
        org.upsert(level, key, json!({"s_c__Change_Quantity__c": delta}));
    }
    let fields = [
        "s_c__Count_On_Hand__c",
        "s_c__Available_To_Sell__c",
        "s_c__Change_Quantity__c",
    ];
    assert_eq!(
        fields.map(|field| org.field(level, key, field)),
        ["38.0", "38.0", "null"]
    );
    assert_eq!(org.count("s_c__Stock_Adjustment__c"), 2);
    let direct = org.upsert(level, key, json!({"s_c__Count_On_Hand__c": 1}));
    assert_eq!(direct.error(), (400, "INVALID_FIELD_FOR_INSERT_UPDATE"));
}

#[test]
fn deleting_a_parent_clears_lookups_unless_one_holds_it() {
    let org = Session::new();
    org.upsert("Order", "o", order());
    assert_eq!(
        org.delete("Account", "account-walk-in").unwrap_err().code,
        "DELETE_FAILED"
    );
    assert_ne!(org.field("Contact", "contact-walk-in", "AccountId"), "null");
    let id = org.id("Account", "account-tran");
    org.delete("Account", &id).unwrap();
    assert_eq!(org.field("Contact", "contact-linh", "AccountId"), "null");
    assert_eq!(
        org.field("Contact", "contact-linh", "SystemModstamp"),
        "2020-01-01T00:00:00.000+0000"
    );
    org.undelete("Account", &id).unwrap();
    assert_eq!(org.id("Account", "account-tran"), id);
}
