use serde_json::{Value, json};

use super::plain_shop;
use crate::till::Till;

fn repeat(till: &mut Till, id: &str, action: &str) -> Value {
    till.send(json!({"id": id, "action": action}))
}

#[test]
fn a_managers_reply_is_shown_again_to_no_one_else() {
    let mut till = plain_shop();
    till.sign_in_manager();
    let first = repeat(&mut till, "x", "shift:report");
    assert_eq!(repeat(&mut till, "x", "shift:report"), first);
    let leave = [
        (Till::sign_in_cashier as fn(&mut Till), "forbidden"),
        (|till| drop(till.run("lock", "")), "not_signed_in"),
        (Till::restart, "not_signed_in"),
    ];
    for (leave, code) in leave {
        leave(&mut till);
        for action in ["shift:report", "nav:home"] {
            let reply = repeat(&mut till, "x", action);
            assert_eq!(
                [&reply["error"]["code"], &reply["context"]],
                [&json!(code), &json!({})]
            );
        }
    }
    till.sign_in_manager();
    assert_eq!(repeat(&mut till, "x", "nav:home"), first);
}

#[test]
fn a_locked_till_repeats_nothing_and_a_new_run_no_vouchers_code() {
    let mut till = plain_shop();
    let add = json!({"id": "add", "action": "voucher:sell", "params": "amount=50"});
    let pay = json!({"id": "pay", "action": "payment:add", "params": "method=cash"});
    let first = [till.send(add.clone()), till.send(pay.clone())];
    till.run("lock", "");
    assert_eq!(till.send(add.clone())["error"]["code"], "not_signed_in");
    till.restart();
    assert_eq!(till.send(add), first[0]);
    assert_eq!(
        repeat(&mut till, "add", "nav:home")["error"]["code"],
        "not_signed_in"
    );
    assert_eq!(till.send(pay.clone())["error"]["code"], "not_signed_in");
    till.sign_in_cashier();
    assert_eq!(till.send(pay), first[1]);
}

#[test]
fn a_script_that_is_run_twice_gets_the_same_replies_if_it_knows_the_pin() {
    let mut till = plain_shop();
    let script = |pin: &str| {
        [
            json!({"id": 1, "action": "session:sign_in", "params": {"user": "Manager", "pin": pin}}),
            json!({"id": 2, "action": "shift:report"}),
        ]
    };
    let first = script("2468").map(|request| till.send(request));
    till.restart();
    let guessed = script("0000").map(|request| till.send(request)["error"]["code"].take());
    assert_eq!(guessed, [Value::Null, json!("not_signed_in")]);
    assert_eq!(script("2468").map(|request| till.send(request)), first);
    // It may read as the manager, but a repeat signs nobody in.
    assert_eq!(till.refusal("shift:report", ""), "not_signed_in");
}

#[test]
fn a_report_that_was_kept_without_its_asker_is_a_managers_too() {
    let mut till = plain_shop();
    let mut old = till.run("nav:home", "");
    old["context"] = json!({"sales_total": "12.00", "expected": {"cash": "112.00"}});
    let store = till.terminal().store().clone();
    store
        .write(|tx| tx.keep_reply("old", &old.to_string(), jiff::Timestamp::UNIX_EPOCH))
        .unwrap();
    assert_eq!(
        repeat(&mut till, "old", "nav:home")["error"]["code"],
        "forbidden"
    );
    till.sign_in_manager();
    assert_eq!(repeat(&mut till, "old", "nav:home"), old);
}

#[test]
fn a_repeated_id_is_no_way_to_guess_a_pin_freely() {
    let mut till = plain_shop();
    let sign_in = |id, pin| json!({"id": id, "action": "session:sign_in", "params": {"user": "Manager", "pin": pin}});
    till.send(sign_in("in", "2468"));
    repeat(&mut till, "x", "shift:report");
    till.restart();
    // Under another request's id, the right PIN is as good as a wrong one.
    assert_eq!(
        till.send(sign_in("x", "2468"))["error"]["code"],
        "not_signed_in"
    );
    for _ in 0..5 {
        till.send(sign_in("in", "0000"));
    }
    assert_eq!(
        till.refusal("session:sign_in", "user=Manager;pin=2468"),
        "too_many_tries"
    );
}
