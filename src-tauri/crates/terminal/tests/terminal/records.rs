//! `record:save` and `record:delete`.

use serde_json::{Value, json};

use crate::till::Till;

const APPROVED: &str = "approver=Manager;approver_pin=2468";

fn unsent(till: &mut Till) -> u64 {
    let counts = till.terminal().store().read(|db| db.outbox_counts());
    counts.unwrap().unsent as u64
}

fn map(till: &mut Till, field: &str, kind: &str, access: &str) {
    let fields = json!({
        "s_c__Object_API_Name__c": "Repair__c", "s_c__Field_API_Name__c": field,
        "s_c__Data_Type__c": kind, "s_c__Access_Level__c": access,
    });
    till.put("s_c__Custom_Data_Mapping__c", field, fields);
}

#[test]
fn a_cashier_creates_changes_and_deletes_a_custom_record() {
    let mut till = Till::with(&[]);
    till.sign_in_cashier();
    let before = unsent(&mut till);
    let list = "{% query 'repair__c' as all, fault__c: '%' %}\
        {% for r in all %}{{ r.name }}: {{ r.fault__c }} {{ r.note__c }}.{% endfor %}";

    till.run(
        "record:save",
        "object_name=Repair__c;Name=Kettle;Fault__c=Leaks;data.note__c=Soon",
    );
    assert_eq!(till.render(list), "Kettle: Leaks Soon.");
    till.run(
        "record:save",
        "object_name=repair__c;s_c__sC_Id__c=<record_sc_id>;fault__c=Hums;note__c=",
    );
    assert_eq!(till.render(list), "Kettle: Hums .");
    till.run(
        "record:delete",
        "object_name=Repair__c;record_sc_id=<record_sc_id>",
    );
    assert_eq!(till.render(list), "");
    assert_eq!(unsent(&mut till), before + 3);
    assert_eq!(
        till.refusal(
            "record:delete",
            "object_name=repair__c;record_sc_id=<record_sc_id>"
        ),
        "not_found"
    );

    till.run(
        "record:save",
        "object_name=repair__c;record_sc_id=job-7;name=Lamp",
    );
    assert_eq!(till.records("repair__c")[0].sc_id, "job-7");
}

#[test]
fn a_chain_carries_the_new_record_on_and_a_button_acts_on_its_own_record() {
    let mut till = Till::with(&[]);
    let item = |action: &str, params: &str, next: &str| json!({"s_c__Action__c": action, "s_c__Params__c": params, "s_c__Next_Pos_Action_Item_Id__c": next});
    for (id, fields) in [
        (
            "job",
            item("record:save", "object_name=repair__c;name=Kettle", "part"),
        ),
        (
            "part",
            item(
                "record:save",
                "object_name=part__c;repair__c={{ record_sc_id }}",
                "",
            ),
        ),
        (
            "done",
            item("record:save", "state__c=Done: {{ record.name }}", ""),
        ),
        ("drop", item("record:delete", "", "")),
    ] {
        till.put("s_c__Pos_Action_Item__c", id, fields);
    }
    assert_eq!(till.send(json!({"action_item": "job"}))["ok"], true);
    let part = "{% query 'part__c' as parts %}{{ parts.first.repair__r.name }}";
    assert_eq!(till.render(part), "Kettle");

    let job = till.records("repair__c").remove(0).sc_id;
    till.send(json!({"action_item": "done", "record": job}));
    assert_eq!(
        till.records("repair__c")[0].text("state__c"),
        Some("Done: Kettle")
    );
    till.send(json!({"action_item": "drop", "record": job}));
    assert!(till.records("repair__c").is_empty());
}

#[test]
fn values_take_their_fields_types() {
    let mut till = Till::with(&[]);
    for (field, kind) in [
        ("cost__c", "currency"),
        ("paid__c", "boolean"),
        ("due__c", "date"),
        ("at__c", "datetime"),
        ("slot__c", "time"),
    ] {
        map(&mut till, field, kind, "read_write");
    }
    map(&mut till, "locked__c", "string", "read");
    till.run("record:save", "object_name=repair__c;cost__c=-1,250.5;paid__c=yes;due__c=2026-04-01;at__c=2026-04-01 09:00;slot__c=14:30;code__c=007");
    let mut fields = Value::from(till.records("repair__c").remove(0).fields);
    fields.as_object_mut().unwrap().remove("createddate");
    let expected = json!({
        "cost__c": -1250.5, "paid__c": true, "due__c": "2026-04-01",
        "at__c": "2026-04-01T14:00:00Z", "slot__c": "14:30:00.000Z", "code__c": "007",
    });
    assert_eq!(fields, expected);

    for bad in [
        "cost__c=lots",
        "paid__c=maybe",
        "due__c=2026-02-30",
        "at__c=noon",
        "slot__c=25:00",
        "a.b=1",
    ] {
        let params = format!("object_name=repair__c;{bad}");
        assert_eq!(
            till.refusal("record:save", &params),
            "invalid_param",
            "{bad}"
        );
    }
    assert_eq!(
        till.refusal("record:save", "object_name=repair__c;locked__c=x"),
        "forbidden"
    );
    for params in [
        "name=x",
        "object_name=a b;name=x",
        "object_name=Repiar;name=x",
    ] {
        assert_eq!(
            till.refusal("record:save", params),
            "invalid_param",
            "{params}"
        );
    }
    assert_eq!(till.records("repair__c").len(), 1);
}

#[test]
fn not_even_a_manager_forges_money_stock_or_rights() {
    let mut till = Till::with(&["TEA,Tea,3.00,,,5"]);
    till.add("TEA");
    till.pay("cash");
    let objects = "Order OrderItem s_c__Cart__c s_c__Cart_Item__c s_c__Shipment__c s_c__Payment__c \
        s_c__Payment_Installment__c s_c__Account_Credit__c s_c__Voucher__c s_c__Voucher_Payment__c \
        s_c__Register_Shift__c s_c__Register_Shift_Total__c s_c__Stock_Level__c s_c__Stock_Adjustment__c \
        s_c__Manual_Stock_Adjustment_Item__c s_c__Stock_Transfer__c User s_c__Outlet_User__c \
        s_c__Outlet_User_Type__c tw_cash_movement tw_stock_movement tw_x__c journal pins Payment Shift Staff";
    for object in objects.split_whitespace() {
        let params = format!("object_name={object};record_sc_id=x");
        assert_eq!(
            till.refusal("record:save", &params),
            "forbidden",
            "{object}"
        );
        assert_eq!(
            till.refusal("record:delete", &params),
            "forbidden",
            "{object}"
        );
    }
    let order = till.context["order_sc_id"].clone();
    for action in ["record:save", "record:delete"] {
        let reply = till.send(json!({"action": action, "record": order}));
        assert_eq!(reply["error"]["code"], "forbidden");
    }
    for fields in [
        "account;s_c__account_credit_balance__c=9",
        "s_c__outlet__c;s_c__register_code__c=9",
        "asset;tw_due_back=9",
    ] {
        assert_eq!(
            till.refusal("record:save", &format!("object_name={fields}")),
            "forbidden"
        );
    }
    till.set_variable("embed.secret", "hush");
    let unmask = "object_name=s_c__store_variable__c;id=embed.secret;s_c__key__c=open";
    assert_eq!(till.refusal("record:save", unmask), "forbidden");
    let disguise = "object_name=repair__c;record_sc_id=<order_sc_id>";
    assert_eq!(till.refusal("record:save", disguise), "invalid_param");
    assert_eq!(till.refusal("record:delete", disguise), "not_found");
    let own = "object_name=s_c__outlet__c;record_sc_id={{ current_outlet.id }}";
    assert_eq!(till.refusal("record:delete", own), "forbidden");
}

#[test]
fn prices_settings_and_a_customers_terms_take_a_manager() {
    let mut till = Till::with(&["TEA,Tea,3.00"]);
    let entry = till.records("pricebookentry").remove(0).sc_id;
    till.put("Account", "trade", json!({"Name": "Trade"}));
    till.sign_in_cashier();
    till.run(
        "record:save",
        "object_name=Contact;firstname=Ada;lastname=Byron;size__c=M",
    );
    let shown = "{% query 'Contact' as all, lastname: 'byron' %}{{ all.first.name }}/{{ all.first.account.name }}";
    assert_eq!(till.render(shown), "Ada Byron/Ada Byron");

    let reprice = format!("object_name=PricebookEntry;id={entry};UnitPrice=2.5");
    for params in [
        &reprice,
        "object_name=Product2;name=Jam",
        "object_name=s_c__Tax__c;name=None",
        "object_name=s_c__Store_Variable__c;s_c__key__c=a",
        "object_name=s_c__Pos_View__c;s_c__identifier__c=home",
        "object_name=Account;id=trade;s_c__tax_entity_code__c=exempt",
        "object_name=Contact;id=<record_sc_id>;accountid=trade",
    ] {
        assert_eq!(
            till.refusal("record:save", params),
            "approval_needed",
            "{params}"
        );
    }
    let removal = "object_name=Contact;record_sc_id=<record_sc_id>";
    assert_eq!(till.refusal("record:delete", removal), "approval_needed");
    till.run("record:delete", &format!("{removal};{APPROVED}"));

    till.run("record:save", &format!("{reprice};{APPROVED}"));
    assert_eq!(till.add("TEA")["total"], "2.50");
    assert!(
        !till.records("pricebookentry")[0]
            .fields
            .contains_key("approver_pin")
    );
    till.run("lock", "");
    assert_eq!(
        till.refusal("record:save", "object_name=repair__c"),
        "not_signed_in"
    );
}

#[test]
fn salesforces_everyday_objects_are_saved_without_an_org() {
    let mut till = Till::with(&[]);
    till.sign_in_cashier();
    for (object, field) in [
        ("Case", "subject"),
        ("Task", "subject"),
        ("Event", "subject"),
        ("Note", "title"),
        ("Opportunity", "stagename"),
        ("CampaignMember", "status"),
    ] {
        till.run(
            "record:save",
            &format!("object_name={object};{field}=Call back"),
        );
        let found = format!("{{% query {object} as all, {field}: 'call%' %}}{{{{ all.size }}}}");
        assert_eq!(till.render(&found), "1", "{object}");
    }
}
