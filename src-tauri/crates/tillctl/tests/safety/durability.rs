//! A kill spares what the system has cached; a power cut does not. So the order of calls is checked.

use std::collections::HashMap;

use tillwright_standin::printer::VirtualPrinter;

use crate::till::{Till, action, add_one, pay_cash, receipt};

/// Where in the trace a call began and ended, and its text.
struct Call<'a> {
    began: usize,
    ended: usize,
    text: &'a str,
}

fn calls(trace: &str) -> Vec<Call<'_>> {
    let (mut calls, mut unfinished) = (Vec::new(), HashMap::new());
    for (place, line) in trace.lines().enumerate() {
        let (thread, text) = line.split_once(' ').unwrap();
        let text = text.trim_start();
        if text.ends_with("<unfinished ...>") {
            unfinished.insert(thread, (place, text));
        } else {
            let (began, text) = unfinished.remove(thread).unwrap_or((place, text));
            calls.push(Call {
                began,
                ended: place,
                text,
            });
        }
    }
    calls
}

#[test]
fn a_sale_is_synced_to_disk_before_its_reply_and_its_receipt() {
    let (till, printer) = (Till::demo(), VirtualPrinter::start().unwrap());
    till.run(&[
        action("printer:add", &format!("address={}", printer.address())),
        action("printer:settings", "automatic=true"),
    ]);
    let script = till.script(&[add_one(), pay_cash(), add_one(), pay_cash()]);
    let file = till.path("trace");
    let traced = "trace=write,pwrite64,sendto,fsync,fdatasync";
    let strace = [
        "strace", "-f", "-yy", "-s", "65536", "-e", traced, "-o", &file,
    ];
    let output = till.command_through(&strace, &["run", &script]).output();
    let output = String::from_utf8(output.expect("strace is installed").stdout).unwrap();
    let numbers = output
        .lines()
        .filter_map(|line| receipt(&line.parse().unwrap()));
    let numbers: Vec<_> = numbers.collect();
    assert_eq!(numbers.len(), 2);

    let trace = std::fs::read_to_string(file).unwrap();
    let calls = calls(&trace);
    let target = |call: &Call| call.text.split([',', ')']).next().unwrap().to_owned();
    for number in numbers {
        let first = |to: &str| {
            let is_meant = |call: &&Call| target(call).contains(to) && call.text.contains(&number);
            calls
                .iter()
                .find(is_meant)
                .unwrap_or_else(|| panic!("{number} never went to {to}"))
        };
        let saved = first("till.db-wal");
        let is_sync = |call: &&Call| {
            call.began > saved.ended
                && target(call).contains("sync(")
                && target(call).contains("till.db-wal")
        };
        let synced = calls.iter().find(is_sync).expect("the log is synced");
        assert!(
            synced.ended < first("write(1<").began,
            "the reply came first"
        );
        assert!(synced.ended < first("TCP").began, "the receipt came first");
    }
}
