//! Amounts that Liquid, a script or a program worked out.

use serde_json::{Value, json};

use crate::till::Till;

fn berlin(currency: &str) -> Till {
    let store = json!({"currency": currency, "locale": "de-DE"});
    Till::of(store, &["A,Brot,2.49", "B,Sofa,2000"])
}

fn last_price(reply: &Value) -> &Value {
    &reply["cart"]["items"].as_array().unwrap().last().unwrap()["unit_price"]
}

#[test]
fn what_liquid_prints_is_rounded_and_its_point_never_groups_thousands() {
    let mut till = berlin("EUR");
    // 2.241 and 0.249.
    let cart =
        till.add("A;unit_price={{ 2.49 | times: 0.9 }};unit_discount={{ 2.49 | times: 0.1 }}");
    assert_eq!(
        [&cart["items"][0]["unit_price"], &cart["total"]],
        ["2.24", "1.99"]
    );
    let off = "discount_type=amount;discount_amount={{ 2.49 | times: 0.5 }}";
    assert_eq!(till.run("cart:discount", off)["cart"]["total"], "0.74");
    // A percentage keeps its places: 0.252% of 1.99 is a cent, and 0.25% is none.
    let off = "discount_type=percentage;discount_amount={{ 2.52 | times: 0.1 }}";
    assert_eq!(till.run("cart:discount", off)["cart"]["total"], "1.98");
}

#[test]
fn what_a_person_wrote_is_still_read_as_the_locale_does() {
    let mut till = berlin("EUR");
    assert_eq!(till.add("B;unit_price=1.250")["total"], "1250.00");
    let params = "product_code=B;unit_price={{ agreed }}";
    let item = json!({"Action": "cart:add_product", "Params": params});
    till.configure("Pos_Action_Item", "agree", item);
    let reply = till.send(json!({"action_item": "agree", "params": {"agreed": "1.750"}}));
    assert_eq!(last_price(&reply), "1750.00");
}

#[test]
fn a_views_amounts_are_rounded_but_a_programs_only_lose_their_float_noise() {
    let mut till = berlin("EUR");
    let mut add = |price: f64, from_script: bool| {
        let params = json!({"product_code": "A", "unit_price": price});
        till.send(
            json!({"action": "cart:add_product", "params": params, "from_script": from_script}),
        )
    };
    assert_eq!(last_price(&add(2.241, true)), "2.24");
    assert_eq!(add(2.241, false)["error"]["code"], "invalid_param");
    assert_eq!(last_price(&add(0.1 + 0.2, false)), "0.30");

    let tag = "{% assign price = 2.49 | times: 0.5 %}\
        {% action 'cart:add_product', product_code: 'A', unit_price: price %}";
    till.view("half", tag);
    assert_eq!(last_price(&till.run("nav:view", "view=half")), "1.25");
}

#[test]
fn a_programs_number_pays_in_a_currency_of_three_places() {
    let mut till = berlin("KWD");
    till.add("A");
    let params = json!({"method": "card", "amount": 1.125});
    let reply = till.send(json!({"action": "payment:add", "params": params}));
    assert_eq!(reply["cart"]["due"], "1.365");
}
