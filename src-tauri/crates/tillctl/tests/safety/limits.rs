//! Past each limit comes a refusal that names it, within a cap on memory and on processor time.

use std::fs::File;
use std::process::Output;

use serde_json::{Value, json};

use crate::till::{Till, action, add_one, sign_in};

/// 256 MB of memory. The seconds count only the process's own work, so a busy machine passes.
const CAPPED: [&str; 3] = ["prlimit", "--data=268435456", "--cpu=30"];

fn capped(till: &Till, args: &[&str]) -> Output {
    till.command_through(&CAPPED, args).output().unwrap()
}

#[track_caller]
fn expect_refusal(till: &Till, args: &[&str], cause: &str) {
    let output = capped(till, args);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && errors.contains(cause),
        "{args:?}: {errors}"
    );
}

#[test]
fn an_oversized_request_is_refused_and_the_run_goes_on() {
    let till = Till::demo();
    let link = |number: usize| {
        json!({"attributes": {"type": "s_c__POS_Action_Item__c"}, "s_c__sC_Id__c": format!("link{number}"),
               "s_c__Action__c": "close", "s_c__Next_POS_Action_Item_Id__c": format!("link{}", number + 1)})
    };
    let chain = Value::from_iter((0..102).map(link)).to_string();
    till.ok(&["import", &till.file("chain.json", chain)]);

    let add = |params: &str| {
        action("cart:add_product", &format!("product_code=SKU123;{params}")).to_string()
    };
    let render = |liquid: &str| json!({"render": liquid}).to_string();
    let cases = [
        ("x".repeat(300 << 20), "longer than 1 MiB"),
        (
            format!("{{\"params\": {}", "[".repeat(100_000)),
            "recursion limit",
        ),
        (
            json!({"id": "x".repeat(201), "action": "close"}).to_string(),
            "at most 200",
        ),
        (add(&";".repeat(1_000_000)), "256 KiB"),
        (
            action("cart:scan", &format!("code={}", "1".repeat(4_001))).to_string(),
            "4000 bytes",
        ),
        (add("quantity=100000"), "99999"),
        (add("quantity=1e999999999"), "quantity"),
        (
            action("shift:cash_in", "reason=x;amount=1000000000000").to_string(),
            "999999999999",
        ),
        (
            json!({"action_item": "link0"}).to_string(),
            "at most 100 actions",
        ),
        (render(&"{% if true %}".repeat(50_000)), "64 deep"),
        (
            render(&format!("{{{{ a{} }}}}", "[a".repeat(100_000))),
            "64 deep",
        ),
        (
            render(
                "{% assign a = 'xx' %}{% for i in (1..60) %}{% assign a = a | append: a %}{% endfor %}",
            ),
            "larger than",
        ),
        (
            render(&format!(
                "{{% for i in (1..99999) %}}{}{{% endfor %}}",
                "x".repeat(10_000)
            )),
            "output",
        ),
    ];
    let lines: Vec<_> = cases.iter().map(|(line, _)| line.as_str()).collect();
    let script = format!("{}\n{}\n{}\n", sign_in(), lines.join("\n"), add_one());
    let output = capped(&till, &["run", &till.file("script.jsonl", script)]);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let replies = String::from_utf8(output.stdout).unwrap();
    let replies: Vec<Value> = replies.lines().map(|line| line.parse().unwrap()).collect();
    for ((_, cause), reply) in cases.iter().zip(&replies[1..]) {
        let message = reply["error"]["message"].as_str().unwrap_or_default();
        assert!(
            message.contains(cause) && message.len() < 500,
            "{cause}: {message:.500}"
        );
    }
    assert_eq!(replies[cases.len() + 1]["cart"]["total"], "12.99");
}

#[test]
fn an_oversized_file_is_refused_unread() {
    let till = Till::demo();
    let sparse = |name| {
        File::create(till.path(name))
            .unwrap()
            .set_len(4 << 30)
            .unwrap();
        till.path(name)
    };
    expect_refusal(&till, &["import", &sparse("huge.csv")], "512 MB");
    expect_refusal(&till, &["import", &sparse("huge.json")], "64 MB");
    expect_refusal(&till, &["render", &sparse("huge.liquid")], "64 MB");
    let row = format!("code,name,price\nA,{},1\n", "x".repeat(20 << 20));
    expect_refusal(&till, &["import", &till.file("row.csv", row)], "1 MB");
    let nested = till.file("nested.json", "[".repeat(1_000_000));
    expect_refusal(&till, &["import", &nested], "recursion limit");
}

#[test]
fn an_oversized_receipt_or_image_is_refused() {
    let till = Till::empty();
    let print = |rpml: String, cause| {
        let file = till.file("receipt.rpml", rpml);
        let output = capped(
            &till,
            &["print", &file, "--columns", "48", "--format", "png"],
        );
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code().is_some() && errors.contains(cause),
            "{cause}: {errors}"
        );
    };
    print("x".repeat(5 << 20), "4 MB");
    print("{line x}\n".repeat(200_000), "too large");
    // A PNG whose header claims 60,000 by 60,000 pixels.
    print("{image src=\"data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAA6mAAAOpgCAAAAACluSqeAAAAC0lEQVR4nGNggAEAAAoAAX+AdF4AAAAASUVORK5CYII=\"}".into(), "pixels");
}
