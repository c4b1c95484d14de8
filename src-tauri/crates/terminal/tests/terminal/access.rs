//! Every declared action, tried by everyone. A new action is covered as soon as it is declared;
//! one that is open to anyone, or that needs a manager, must also be listed here.

use std::collections::BTreeSet;

use rusqlite::Connection;
use serde_json::{Map, Value, json};
use tillwright_store::DATABASE_FILE;
use tillwright_terminal::{Access, Action, Kind, actions};

use crate::till::Till;

const BEFORE_SET_UP: &[&str] = &["setup:demo", "setup:restore", "setup:store"];

const SIGNED_OUT: &[&str] = &[
    "close",
    "lock",
    "modal:close",
    "modal:open:group",
    "nav:authentication",
    "nav:session_add_user",
    "nav:session_start_balance",
    "nav:session_start_user",
    "org:cancel",
    "session:sign_in",
];

/// Declared open, so that a till which nobody can sign in to can be mended. Any other refuses them.
const WHEN_LOCKED_OUT: &[&str] = &[
    "nav:register",
    "org:connect",
    "org:enrol",
    "org:sign_in",
    "sync",
];

/// These ask for a manager in their handlers.
const MANAGERS_TOO: &[&str] = &["org:connect", "org:sign_in"];

/// These must never be loosened. Others that declare `Access::Manager` are tried in the same way.
const MANAGERS: &[&str] = &[
    "backup:restore",
    "backup:set_folder",
    "cart:void",
    "cash_drawer:open",
    "email:settings",
    "fulfillment:cancel",
    "import:start",
    "order:return",
    "org:disconnect",
    "org:trial",
    "printer:add",
    "printer:find",
    "printer:logo",
    "printer:remove",
    "printer:settings",
    "printer:test_drawer",
    "printer:update",
    "product:archive",
    "product:save",
    "report:balances",
    "report:exceptions",
    "report:export",
    "report:sales",
    "report:stock",
    "shift:cash_out",
    "shipping_rate:delete",
    "shipping_rate:save",
    "staff:save",
    "stock:adjust",
    "stock:finish_count",
    "stock:receive",
    "store:save",
    "supplier:remove",
    "supplier:save",
    "sync:acknowledge",
    "sync:discard",
    "sync:mend",
    "tax:delete",
    "tax:save",
    "voucher:expire",
];

/// Values that pass the type check and name nothing: no record, file, printer or org.
fn request(action: &Action) -> Value {
    let required = action.params.iter().filter(|param| param.required);
    let params: Map<_, _> = required
        .map(|param| {
            let value = match param.kind {
                Kind::Amount | Kind::Number => "1",
                Kind::Flag => "false",
                _ => "nothing at all",
            };
            (param.name.to_owned(), value.into())
        })
        .collect();
    json!({"action": action.name, "params": params})
}

fn code(reply: &Value) -> &str {
    reply["error"]["code"].as_str().unwrap_or("ok")
}

/// All that an action could change and a stranger could want changed.
fn state(till: &mut Till) -> Value {
    let store = till.terminal().store().clone();
    let journal = store.read(|db| db.journal(1_000)).unwrap();
    let unsent = store.read(|db| db.outbox_counts()).unwrap().unsent;
    let cart = till.send(json!({"action": "no such action"}))["cart"].take();
    json!([journal.len(), unsent, cart])
}

fn till_with_a_cart() -> Till {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    till.add("TEA");
    till.pay("cash");
    till.add("TEA");
    till
}

#[test]
fn only_the_listed_actions_are_open_to_someone_signed_out() {
    let with = |access| -> BTreeSet<_> {
        let declared = actions().filter(|action| action.access == access);
        declared.map(|action| action.name).collect()
    };
    let set = |names: &[&'static str]| BTreeSet::from_iter(names.iter().copied());
    assert_eq!(
        with(Access::Anyone),
        &set(SIGNED_OUT) | &set(WHEN_LOCKED_OUT)
    );
    assert_eq!(with(Access::Setup), set(BEFORE_SET_UP));
    let loosened = &set(MANAGERS) - &with(Access::Manager);
    assert!(loosened.is_empty(), "{loosened:?} need a manager");
}

#[test]
fn signed_out_or_locked_nothing_changes() {
    let leave: [fn(&mut Till); 2] = [Till::restart, |till| drop(till.run("lock", ""))];
    for leave in leave {
        let mut till = till_with_a_cart();
        leave(&mut till);
        let before = state(&mut till);
        for action in actions() {
            for name in [&action.name].into_iter().chain(action.aliases) {
                let mut request = request(action);
                request["action"] = json!(name);
                if !SIGNED_OUT.contains(&action.name) {
                    // A manager's approval is no way round signing in.
                    request["params"]["approver"] = "Manager".into();
                    request["params"]["approver_pin"] = "2468".into();
                }
                let reply = till.send(request);
                if BEFORE_SET_UP.contains(&action.name) {
                    assert_eq!(code(&reply), "already_set_up", "{name}");
                } else if !SIGNED_OUT.contains(&action.name) {
                    assert_eq!(code(&reply), "not_signed_in", "{name}");
                }
                assert_eq!(reply["screen"], "sign_in", "{name}");
            }
        }
        assert_eq!(state(&mut till), before);
        let render = till.send(json!({"render": "{{ current_store.name }}"}));
        assert_eq!(code(&render), "not_signed_in");
        let in_params = "user={{ current_store.name }};pin=1";
        assert_eq!(till.refusal("session:sign_in", in_params), "not_signed_in");
    }
}

#[test]
fn a_cashier_needs_approval_for_what_is_a_managers() {
    let mut till = till_with_a_cart();
    till.sign_in_cashier();
    let before = state(&mut till);
    let is_managers =
        |action: &&Action| action.access == Access::Manager || MANAGERS_TOO.contains(&action.name);
    for action in actions().filter(is_managers) {
        let mut request = request(action);
        // A return is asked about in money, so it needs a sale.
        if action.name == "order:return" {
            request["params"]["order_sc_id"] = till.context["order_sc_id"].clone();
        }
        let alone = till.send(request.clone());
        assert_eq!(code(&alone), "approval_needed", "{}", action.name);
        request["params"]["approver"] = "Cashier".into();
        request["params"]["approver_pin"] = "1357".into();
        let by_self = till.send(request);
        assert_eq!(code(&by_self), "approval_needed", "{}", action.name);
    }
    assert_eq!(state(&mut till), before);
}

/// Each action runs, but a trigger refuses to keep its reply, which undoes it. So none gets as
/// far as its effects, such as a search for printers, and each meets the same till.
#[test]
fn staff_are_let_in_to_what_is_theirs() {
    let mut till = till_with_a_cart();
    let file = till.terminal().store().folder().join(DATABASE_FILE);
    let undo = "CREATE TRIGGER undo BEFORE INSERT ON replies BEGIN \
                SELECT raise(ABORT, 'undone: ' || coalesce(new.reply ->> '$.error.code', 'ok')); END";
    Connection::open(file).unwrap().execute_batch(undo).unwrap();

    for is_manager in [true, false] {
        for action in actions().filter(|action| action.name != "session:approve") {
            let mut request = request(action);
            request["id"] = action.name.into();
            let reply = till.send(request);
            let message = reply["error"]["message"].as_str().unwrap();
            let outcome = message.split_once("undone: ").map(|(_, code)| code);
            let name = action.name;
            match outcome {
                Some(code) => assert_eq!(action.access == Access::Setup, code == "already_set_up"),
                None if is_manager => panic!("{name}: {message}"),
                None => assert_eq!(code(&reply), "approval_needed", "{name}: {message}"),
            }
        }
        till.sign_in_cashier();
    }
}
