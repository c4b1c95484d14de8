//! The linter behind `tillctl check`.

use serde_json::{Value, json};
use tillwright_terminal::SourceFile;

use crate::till::Till;

fn record(object: &str, id: &str, fields: Value) -> Value {
    let mut record =
        json!({"attributes": {"type": format!("s_c__Pos_{object}__c")}, "s_c__sC_Id__c": id});
    for (stem, value) in fields.as_object().unwrap() {
        record[format!("s_c__{stem}__c")] = value.clone();
    }
    record
}

fn view(identifier: &str, source: &str) -> Value {
    record(
        "View",
        identifier,
        json!({"identifier": identifier, "html_template": source}),
    )
}

fn item(id: &str, action: &str, params: &str) -> Value {
    record(
        "Action_Item",
        id,
        json!({"action": action, "params": params}),
    )
}

fn check_files(till: &mut Till, files: &[(&str, &str)]) -> Vec<String> {
    let file = |(name, text): &(&str, &str)| SourceFile {
        name: (*name).into(),
        text: (*text).into(),
    };
    let files: Vec<_> = files.iter().map(file).collect();
    let findings = till.terminal().check(&files).unwrap();
    findings.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn expect(records: &[Value], findings: &str) {
    let found = check_files(
        &mut Till::empty(),
        &[("kit.json", &json!(records).to_string())],
    );
    let wanted: Vec<_> = findings
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    assert_eq!(found.join("\n"), wanted.join("\n"));
}

#[test]
fn the_demo_store_and_sound_records_pass() {
    assert_eq!(check_files(&mut Till::demo(), &[]), [""; 0]);
    expect(
        &[
            record(
                "Layout",
                "shelf",
                json!({"identifier": "shelf", "type": "Grid", "object_name": "Product2", "filter": "IsActive=true", "sort": "name:asc;created_date:DESC", "record_pos_action_item_id": "add"}),
            ),
            record(
                "Layout_Field",
                "price",
                json!({"pos_layout_id": "shelf", "field_name": "pricing.price", "type": "Visible:Indexed"}),
            ),
            record(
                "Layout_Field",
                "code",
                json!({"pos_layout_id": "shelf", "field_name": "s_c__Barcode__c"}),
            ),
            record(
                "Layout_Filter",
                "cost",
                json!({"pos_layout_id": "shelf", "field_name": "cost_price", "type": "number_range"}),
            ),
            item(
                "add",
                "cart:add_product",
                "product_id={{ record.id }};{% if record.rental? %}pending=true;{% endif %}quantity={% if a %}1{% else %}2{% endif %}",
            ),
            item("orders", "nav:layout", "layout=order_list"),
            item("show", "modal:open", "view_identifier=card;anything=1"),
            item("print", "print:receipt", ""),
            view(
                "card",
                "{{ current_cart.total | money }} {{ current_outlet.zip_code }} {{ current_contact.account.name }}\
            {% render 'parts/empty' %}<a onclick=\"scAction('cart:add_product', {product_code: 'a,b: c', quantity: 2})\">",
            ),
        ],
        "",
    );
}

#[test]
fn faults_in_liquid_have_a_name_and_a_line() {
    let faulty = "{{ 1 | mony }}\n{% render 'gone' %}\n{% query 'Product2' as p, colour: 1 order by 'size' %}\n\
        {% action 'cart:add_product', qty: 1 %}{% action 'modal:open:alert' %}\n\
        <a onclick=\"scAction('cart:ad')\">\n<script>scAction('cart:park', { 'name': x, nmae: 2 })</script>\n\
        {{ current_cart.totl }}{% query 'Prodcut' as p %}";
    expect(&[
        view("faulty", faulty),
        view("broken", "\n{% if a %}"),
        view("old-style", "{% render 'loop' %}"),
        view("loop", "{% render 'old_style' %}"),
        record("Print_Template", "slip", json!({"content": "{line}\n{{ order.total"})),
    ], "
        error: view faulty, line 1: There is no filter “mony”, so this prints nothing.
        error: view faulty, line 2: There is no view “gone” to render.
        error: view faulty, line 3: Invalid liquid query field: colour
        error: view faulty, line 3: Invalid liquid query field: size
        error: view faulty, line 4: cart:add_product has no parameter “qty”.
        error: view faulty, line 4: modal:open:alert needs “alert”.
        error: view faulty, line 5: There is no action “cart:ad”.
        error: view faulty, line 6: cart:park has no parameter “nmae”.
        error: view faulty, line 7: Invalid liquid query object: prodcut
        warning: view faulty, line 7: current_cart has no “totl”, so this is blank.
        error: view broken, line 2: Liquid syntax error: 'if' has no 'endif'
        warning: view old-style: Using deprecated identifier 'old-style'. Please use 'old_style' instead.
        warning: view old-style: It renders itself: old-style → loop → old-style.
        warning: view loop: It renders itself: loop → old-style → loop.
        error: print template slip, line 2: Liquid syntax error: '{{' has no closing '}}'
    ");
}

#[test]
fn faults_in_menus() {
    let opens = |id, parent, child| {
        record(
            "Action_Item",
            id,
            json!({"type": "group", "parent_pos_action_group_id": parent, "child_pos_action_group_id": child}),
        )
    };
    let chained = |id, next| {
        record(
            "Action_Item",
            id,
            json!({"action": "nav:home", "next_pos_action_item_id": next}),
        )
    };
    expect(&[
        record("Action_Group", "outer", json!({})),
        opens("inward", "outer", "outer"),
        opens("lost", "outer", "gone"),
        chained("first", "second"),
        chained("second", "first"),
        item("idle", "", ""),
        item("typo", "cart:ad", ""),
        item("add", "cart:add_product", "product_code=A;pending=perhaps;qty={{ n }}"),
        item("go", "nav:layout", "layout=gone"),
        item("forge", "record:save", "object_name=s_c__Voucher__c"),
    ], "
        error: action group outer: It holds itself: outer → outer.
        error: action item lost, child pos action group id: There is no action group “gone”.
        error: action item first: Its chain comes back to it, so nothing runs: first → second → first.
        error: action item second: Its chain comes back to it, so nothing runs: second → first → second.
        error: action item idle: It has no action, and no group to open.
        error: action item typo, action: There is no action “cart:ad”.
        error: action item add, params: cart:add_product has no parameter “qty”.
        error: action item add, params: Check “pending”. It is true or false, not “perhaps”.
        error: action item go, params: There is no layout “gone”.
        error: action item forge, params: Vouchers cannot be saved or deleted directly.
    ");
}

#[test]
fn faults_in_layouts() {
    let layout = |id, object, filter, sort| {
        record(
            "Layout",
            id,
            json!({"identifier": id, "type": "List", "object_name": object, "filter": filter, "sort": sort}),
        )
    };
    expect(&[
        layout("people", "Contact", "town=Leeds;vip", "name:up"),
        layout("things", "Prodcut2", "", ""),
        record("Layout", "copy", json!({"identifier": "People", "type": "List", "object_name": "Contact", "pos_view_id": "gone"})),
        record("Layout_Field", "a", json!({"pos_layout_id": "people", "field_name": "Emial", "type": "Shown"})),
        record("Layout_Field", "b", json!({"pos_layout_id": "people", "field_name": "data.Tier__c", "display_name": "{{ a"})),
        record("Layout_Filter", "c", json!({"pos_layout_id": "gone", "field_name": "email", "type": "slider"})),
    ], "
        error: layout people, filter: contact has no field “town”.
        error: layout people, filter: Write “vip” as field=value.
        error: layout people, sort: “up” is not one of: asc, desc.
        error: layout things: There is no object “prodcut2”.
        error: layout People: Record people has this identifier too, and is used instead.
        error: layout People, pos view id: There is no view “gone”.
        error: layout field people/Emial, type: “Shown” is not one of: visible, hidden, indexed, searchable, field.
        error: layout field people/Emial: contact has no field “emial”.
        error: layout field people/data.Tier__c, display name, line 1: Liquid syntax error: '{{' has no closing '}}'
        warning: layout field people/data.Tier__c: No contact record holds “data.tier__c”, and no mapping declares it.
        error: layout filter email, pos layout id: There is no layout “gone”.
        error: layout filter email, type: “slider” is not one of: select, multiselect, number_range, date_range, hidden.
    ");
}

#[test]
fn files_are_checked_with_the_till_and_never_kept() {
    let mut till = Till::with(&[]);
    till.import("own.json", &json!([view("own", "{% if %}")]).to_string());
    let records = json!([view("new", ""), {"Name": "No object"}]).to_string();
    let files = [
        (
            "kit/page.liquid",
            "{% render 'row' %}{% render 'own' %}{% render 'new' %}\n{% render 'ow' %}",
        ),
        ("kit/row.liquid", ""),
        ("kit/records.json", &records),
    ];
    assert_eq!(
        check_files(&mut till, &files),
        [
            "error: file kit/records.json: Record 2: A record names its object in “attributes.type”.",
            "error: view own, line 1: Liquid syntax error: expected a value",
            "error: file kit/page.liquid, line 2: There is no view “ow” to render.",
        ]
    );
    assert_eq!(till.records("s_c__pos_view__c").len(), 1);
}
