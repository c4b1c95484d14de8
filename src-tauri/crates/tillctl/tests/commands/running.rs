use std::io::{BufRead, BufReader, Write};
use std::process::Child;

use serde_json::json;

use crate::tillctl::{Tillctl, line, sign_in};

/// A run that has answered all of `input`, and waits for more.
fn waiting(tillctl: &Tillctl, input: &str) -> Child {
    let mut child = tillctl.command("run").spawn().unwrap();
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let replies = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    for reply in replies.take(input.lines().count()) {
        assert!(reply.unwrap().starts_with(r#"{"ok":true"#));
    }
    child
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_bad_line_gets_a_reply_and_the_run_goes_on() {
    let mut input = b"nonsense\n[1]\n{}\n\xff\xfe\n\r\n".to_vec();
    input.extend("x".repeat(3 << 20).bytes());
    input.extend(format!("\n{}{}", line("cart:fly", ""), sign_in()).bytes());
    let replies = Tillctl::demo().replies(input);
    let codes: Vec<_> = replies
        .iter()
        .map(|reply| reply["error"]["code"].as_str())
        .collect();
    assert_eq!(codes[..5], [Some("invalid_request"); 5]);
    assert_eq!(codes[5..], [Some("unknown_action"), None]);
}

#[test]
fn the_cart_and_a_part_payment_survive_a_kill_and_the_sign_in_does_not() {
    let tillctl = Tillctl::demo();
    let input = sign_in()
        + &line("shift:open", "amount=50")
        + &line("cart:add_product", "product_code=SKU123;quantity=2")
        + &line("payment:add", "method=cash;amount=1");
    kill(waiting(&tillctl, &input));

    let pay = line("payment:add", "method=cash");
    let report = line("shift:report", "");
    let replies = tillctl.replies(format!("{pay}{}{pay}{report}", sign_in()));
    assert_eq!(replies[0]["error"]["code"], "not_signed_in");
    let cents = |name: &str| -> i64 {
        let amount = replies[1]["cart"][name].as_str().unwrap();
        amount.replace('.', "").parse().unwrap()
    };
    assert_eq!(replies[1]["cart"]["items"][0]["quantity"], "2");
    assert_eq!(cents("total") - cents("due"), 100);
    assert_eq!(replies[3]["context"]["sales_count"], 1);
}

#[test]
fn a_repeated_id_gets_its_first_reply_in_a_later_run() {
    let tillctl = Tillctl::demo();
    let add = json!({"id": "once", "action": "cart:scan", "params": {"code": "SKU123"}});
    let first = tillctl.replies(format!(
        "{}{}{add}\n",
        sign_in(),
        line("shift:open", "amount=0")
    ));
    let again = tillctl.replies(format!("{add}\n{}", sign_in()));
    assert_eq!(again[0], first[2]);
    assert_eq!(again[1]["cart"]["items"][0]["quantity"], "1");
}

#[test]
fn a_second_writer_is_refused_and_a_reader_is_not() {
    let tillctl = Tillctl::demo();
    let first = waiting(&tillctl, &sign_in());
    assert!(tillctl.fails("run").contains("already open"));
    assert!(tillctl.ok("export products").contains("SKU123"));
    kill(first);
}
