use proptest::prelude::*;
use serde_json::{Value, json};
use tillwright_store::object;
use tillwright_terminal::{Request, actions};

use crate::till::{Till, seeded};

fn link(till: &mut Till, sc_id: &str, action: &str, params: &str, next: Option<&str>) {
    let fields = json!({"s_c__Action__c": action, "s_c__Params__c": params, "s_c__Next_Pos_Action_Item_Id__c": next});
    till.put("s_c__Pos_Action_Item__c", sc_id, fields);
}

fn quantity(reply: &Value) -> &Value {
    &reply["cart"]["items"][0]["quantity"]
}

#[test]
fn parameters_come_as_an_object_or_with_any_separator() {
    let forms = [
        json!({"product_code": "A", "quantity": 2, "unit_price": 0.1}),
        json!("product_code=A;quantity=2;unit_price=0.10"),
        json!("product_code=A&quantity=2&unit_price=.1&"),
        json!(
            " product_code = A\r\nquantity={{ 1 | plus: 1 }}\n\n{%- if true %}unit_price=0.1{% endif %}"
        ),
    ];
    for params in forms {
        let reply = Till::with(&["A,Pin,1.00"])
            .send(json!({"action": "cart:add_product", "params": params}));
        assert_eq!(
            reply["cart"]["total"], "0.20",
            "{params}: {}",
            reply["error"]
        );
    }
}

#[test]
fn what_liquid_prints_never_starts_a_parameter() {
    let mut till = Till::with(&["A,Salt & Pepper;unit_price=0,4.00"]);
    let product = till.product("A").sc_id;
    link(
        &mut till,
        "add",
        "cart:add_product",
        "product_id={{ record.id }};name={{ record.name }}",
        None,
    );
    let item = &till.send(json!({"action_item": "add", "record": product}))["cart"]["items"][0];
    assert_eq!(
        [&item["name"], &item["total"]],
        ["Salt & Pepper;unit_price=0", "4.00"]
    );
}

#[test]
fn liquid_in_an_object_parameter_stays_text() {
    let params = json!({"product_code": "A", "name": "{{ current_store.name }}"});
    let reply =
        Till::with(&["A,Pin,1.00"]).send(json!({"action": "cart:add_product", "params": params}));
    assert_eq!(
        reply["cart"]["items"][0]["name"],
        "{{ current_store.name }}"
    );
}

#[test]
fn a_repeated_id_does_nothing_even_after_a_restart() {
    let mut till = Till::with(&["A,Scarf,14.50"]);
    till.add("A");
    let tap = |id| json!({"id": id, "action": "payment:add", "params": "method=cash;amount=5"});
    let first = till.send(tap("one"));
    assert_eq!(till.send(tap("one")), first);
    assert_eq!(till.send(tap("two"))["cart"]["due"], "4.50");

    till.restart();
    assert_eq!(till.send(tap("three"))["error"]["code"], "not_signed_in");
    till.sign_in_manager();
    assert_eq!(till.send(tap("one")), first);
    assert_eq!(till.send(tap("three"))["context"]["change"], "0.50");
    assert_eq!(till.records(object::PAYMENT).len(), 3);
}

#[test]
fn a_chain_passes_context_and_stops_at_its_first_failure() {
    let mut till = Till::with(&["A,Pin,1.00"]);
    link(
        &mut till,
        "add",
        "cart:add_product",
        "product_code=A",
        Some("more"),
    );
    link(
        &mut till,
        "more",
        "cart:item_update",
        "cart_item_sc_id={{ cart_item_sc_id }};quantity=3",
        Some("fail"),
    );
    link(
        &mut till,
        "fail",
        "cart:add_product",
        "product_code=GONE",
        Some("lock"),
    );
    link(&mut till, "lock", "lock", "", None);
    let reply = till.send(json!({"action_item": "add"}));
    assert_eq!(
        [&reply["error"]["code"], quantity(&reply), &reply["screen"]],
        ["not_found", "3", "home"]
    );
}

#[test]
fn a_cycle_is_refused_before_anything_runs_and_a_missing_link_is_named() {
    let mut till = Till::with(&["A,Pin,1.00"]);
    link(
        &mut till,
        "a",
        "cart:add_product",
        "product_code=A",
        Some("b"),
    );
    let broken = till.send(json!({"action_item": "a"}));
    assert_eq!(
        [&broken["error"]["code"], quantity(&broken)],
        ["not_found", "1"]
    );

    link(
        &mut till,
        "b",
        "cart:add_product",
        "product_code=A",
        Some("a"),
    );
    let cycle = till.send(json!({"action_item": "a"}));
    assert_eq!(
        [&cycle["error"]["code"], quantity(&cycle)],
        ["chain_cycle", "1"]
    );
}

#[test]
fn a_chain_waits_for_a_prompt_and_then_goes_on() {
    let mut till = Till::demo();
    link(
        &mut till,
        "add",
        "cart:add_product",
        "product_code=COF100;quantity=2",
        Some("name"),
    );
    link(&mut till, "name", "cart:item:update", "name=To go", None);
    assert_eq!(
        till.send(json!({"action_item": "add"}))["modals"],
        json!(["product_options"])
    );

    let item = &till.add("COF101")["items"][0];
    assert_eq!(
        [&item["name"], &item["quantity"], &item["total"]],
        ["To go", "2", "5.00"]
    );
}

#[test]
fn an_approval_prompt_holds_the_action_and_the_journal_names_both_people() {
    let mut till = Till::with(&["A,Kettle,50.00"]);
    till.sign_in_cashier();
    till.add("A");
    let asked = till.tap("cart:discount", "discount_amount=20;discount_type=percent");
    assert_eq!(
        (&asked["modals"], &asked["cart"]["total"]),
        (&json!(["approval"]), &json!("50.00"))
    );
    for wrong in [
        "approver=Manager;approver_pin=1111",
        "approver=Cashier;approver_pin=1357",
    ] {
        assert_eq!(
            till.tap("session:approve", wrong)["modals"],
            json!(["approval"])
        );
    }
    let approved = till.tap("session:approve", "approver=Manager;approver_pin=2468");
    assert_eq!(
        (&approved["modals"], &approved["cart"]["total"]),
        (&json!([]), &json!("40.00"))
    );

    let users = till.records(object::USER);
    let entry = till
        .terminal()
        .store()
        .read(|db| db.journal(1))
        .unwrap()
        .remove(0);
    assert_eq!(
        [entry.approver.unwrap(), entry.user.unwrap()],
        [&*users[0].sc_id, &*users[1].sc_id]
    );
    assert_eq!(
        till.refusal("cart:void", ""),
        "approval_needed",
        "an approval is for one request"
    );
}

#[test]
fn signing_out_leads_to_the_right_persons_pin() {
    let mut till = Till::with(&[]);
    for action in ["nav:authentication", "nav:session_add_user", "lock"] {
        assert_eq!(till.run(action, "")["screen"], "sign_in");
        assert_eq!(till.refusal("shift:report", ""), "not_signed_in");
        till.sign_in_manager();
    }
    assert_eq!(
        till.run("nav:session_start_user", "user_id=<user_id>")["screen"],
        "sign_in"
    );
    assert_eq!(
        till.refusal("nav:session_start_user", "user_id=nobody"),
        "not_found"
    );

    till.sign_in_manager();
    till.run("shift:close", "counted_cash=100");
    assert_eq!(
        till.run("nav:session_start_balance", "user_id=<user_id>;amount=50")["screen"],
        "open_shift"
    );
    assert_eq!(
        till.run("nav:session_start_balance", "user_id=Cashier;amount=50")["screen"],
        "sign_in"
    );
}

#[test]
fn a_store_is_set_up_once_and_only_from_sound_answers() {
    let mut till = Till::empty();
    let good = json!({"name": "Kiosk", "currency": "EUR", "timezone": "Europe/Berlin", "locale": "de-DE",
        "tax_rate": "19", "tax_inclusive": true, "manager_name": "Mo", "manager_pin": "9753"});
    for (name, bad) in [
        ("currency", "EURO"),
        ("timezone", "Berlin"),
        ("manager_pin", "12"),
        ("tax_rate", "-1"),
    ] {
        let mut params = good.clone();
        params[name] = bad.into();
        assert_eq!(
            till.send(json!({"action": "setup:store", "params": params}))["error"]["code"],
            "invalid_param"
        );
    }
    assert!(till.records(object::STORE).is_empty());
    assert_eq!(
        till.send(json!({"action": "setup:store", "params": good}))["screen"],
        "sign_in"
    );
    assert_eq!(
        till.run("session:sign_in", "user=mo;pin=9753")["screen"],
        "open_shift"
    );
    till.run("shift:open", "amount=1.234,56");
    assert_eq!(
        till.run("shift:report", "")["context"]["expected"]["cash"],
        "1234.56"
    );
}

#[test]
fn no_name_is_declared_twice() {
    let mut names: Vec<_> = actions()
        .flat_map(|action| action.aliases.iter().chain([&action.name]))
        .collect();
    names.sort();
    assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
}

#[test]
fn any_name_survives_the_way_through_a_parameter_string() {
    let till = std::cell::RefCell::new(Till::with(&["A,Pin,1.00"]));
    till.borrow_mut().add("A");
    proptest!(seeded(64), |(name in "[a-c]([;&=\n{}%\u{1}\u{2}'\"é ]|unit_price=0|\\{\\{ 1 \\}\\}){0,8}[a-c]")| {
        let mut till = till.borrow_mut();
        till.put("Note__c", "note", json!({"Name": name}));
        let params = format!("cart_item_sc_id={};name={{{{ record.name }}}}", till.context["cart_item_sc_id"].as_str().unwrap());
        let reply = till.send(json!({"action": "cart:item:update", "params": params, "record": "note"}));
        prop_assert_eq!([&reply["cart"]["items"][0]["name"], &reply["cart"]["total"]], [&*name, "1.00"]);
    });
}

#[test]
fn no_parameter_string_panics() {
    let till = std::cell::RefCell::new(Till::with(&["A,Pin,1.00"]));
    let pieces = "(product_code=A|quantity=|unit_price=|pay_now=|[;&=\n%é-]|\\{\\{|\\}\\}|\\{%|%\\}|9{1,30}|[.,]|e9|\\| slice: 3){0,10}";
    proptest!(seeded(300), |(params in pieces)| {
        let reply = till.borrow_mut().terminal().handle(Request::action("cart:add_product", params));
        prop_assert_ne!(reply.error.map(|error| error.code), Some(tillwright_terminal::Code::Internal));
    });
}

#[test]
fn a_lines_own_button_removes_it_under_either_spelling() {
    let mut till = Till::with(&["TEA,Tea,4.00", "JAM,Jam,5.00"]);
    till.add("TEA");
    for action in ["cart:item:remove", "cart:item_remove"] {
        let line = till.add("JAM")["items"][1]["sc_id"].take();
        let reply = till.send(json!({"action": action, "record": line}));
        assert_eq!(reply["cart"]["total"], "4.00", "{action}");
    }
}
