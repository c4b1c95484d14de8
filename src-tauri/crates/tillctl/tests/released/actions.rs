//! Actions, and the requests and replies that carry them.

use serde_json::{Value, json};
use tillwright_terminal::{Code, Request};

use crate::offer::Offer;
use crate::shop::Shop;
use crate::tillctl::Tillctl;

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn actions_stay() {
    let mut offer = Offer::against("actions.txt");
    let actions: Value = Tillctl::new().ok("actions --json").parse().unwrap();
    for action in items(&actions) {
        let mut add = |what: &str, names: Vec<&str>| {
            offer.add(&format!("{} {what}", text(&action["name"])), names);
        };
        let params = || items(&action["params"]);
        let typed = |param: &Value| format!("{}:{}", text(&param["name"]), text(&param["type"]));
        let mut taken: Vec<_> = params().map(typed).collect();
        taken.extend(action["extra_params"].is_string().then(|| "*".into()));
        let needed = params().filter(|param| param["required"] == true);

        add("access", vec![text(&action["access"])]);
        add("aliases", items(&action["aliases"]).map(text).collect());
        add("takes", taken.iter().map(String::as_str).collect());
        add("needs", needed.map(|param| text(&param["name"])).collect());
        add("passes", items(&action["context"]).map(text).collect());
    }
    offer.add_those("every action takes", |name| {
        tillwright_terminal::actions().all(|action| action.param(name).is_some())
    });
    offer.assert_nothing_went();
}

#[test]
fn requests_and_replies_stay() {
    let mut offer = Offer::against("replies.txt");
    offer.add_those("error codes", |name| {
        serde_json::from_value::<Code>(json!(name)).is_ok_and(|code| json!(code) == name)
    });
    // An unknown field is ignored. A known one is kept, or refused for its type.
    let read = |request: Value| format!("{:?}", Request::from_json(&request.to_string()));
    offer.add_those("request", |name| read(json!({name: 1})) != read(json!({})));

    let mut shop = Shop::open();
    shop.trade(|_| {});
    shop.send(json!({"render": "text"}));
    shop.send(json!({"action": "no:such:action"}));
    for (request, reply) in &shop.exchanges {
        add_fields(&mut offer, "reply", reply);
        let Some(action) = request["action"].as_str().filter(|_| reply["ok"] == true) else {
            continue;
        };
        // The context starts as the request's own parameters.
        let keys = reply["context"].as_object().unwrap().keys();
        let added = keys.filter(|key| request["params"].get(key).is_none());
        offer.add(&format!("context after {action}"), added);
    }
    offer.assert_nothing_went();
}

fn add_fields(offer: &mut Offer, path: &str, value: &Value) {
    for item in value.as_array().into_iter().flatten() {
        add_fields(offer, path, item);
    }
    for (name, field) in value.as_object().into_iter().flatten() {
        let kind = match field {
            Value::Null => continue,
            Value::Bool(_) => "flag",
            Value::Number(_) => "number",
            Value::String(_) => "text",
            Value::Array(_) => "list",
            Value::Object(_) => "object",
        };
        offer.add(path, [format!("{name}:{kind}")]);
        if name != "context" {
            add_fields(offer, &format!("{path}.{name}"), field);
        }
    }
}
