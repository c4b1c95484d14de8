//! Pairing printers, and their settings.

use std::io::{Read, Write};
use std::net::TcpListener;

use base64::Engine;
use serde_json::json;
use tillwright_standin::printer::{Event, Printed, VirtualPrinter};
use tillwright_terminal::{Request, Services, Terminal};

use crate::paper::{assert_lines, till_with_printer};
use crate::till::Till;

fn png() -> Vec<u8> {
    let one_dot = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
    base64::engine::general_purpose::STANDARD
        .decode(one_dot)
        .unwrap()
}

fn has_picture(printed: &Printed) -> bool {
    printed
        .events
        .iter()
        .any(|event| matches!(event, Event::Raster { .. }))
}

#[test]
fn a_printer_is_paired_tested_changed_and_removed() {
    let mut till = Till::with(&["TEA,Tea,4.50"]);
    let printer = VirtualPrinter::start().unwrap();
    assert_eq!(
        till.tap("printer:form", "")["modals"],
        json!(["printer_form"])
    );
    assert_eq!(
        till.tap("printer:add", &format!("address={}", printer.address()))["modals"],
        json!([])
    );
    till.run(
        "printer:update",
        "printer_id=<printer_id>;name=Counter;columns=32;drawer=5",
    );
    till.run("printer:test", "printer_id=Counter");
    assert_lines(
        &till.printed(&printer),
        &[
            "Columns 48",
            "é ü ñ ø ł £ €",
            "Printer Counter",
            "Columns 32",
        ],
    );
    till.run("printer:test_drawer", "printer_id=Counter");
    assert_eq!(
        till.printed(&printer).events.last(),
        Some(&Event::DrawerKick { pin: 5 })
    );

    printer.set_paper_out(true);
    till.sell_tea("card");
    till.stuck();
    till.run("printer:remove", "printer_id=<printer_id>");
    assert_eq!(
        till.refusal("printer:remove", "printer_id=<printer_id>"),
        "not_found"
    );
    till.until(|till| till.stuck()[0].state == "held");
    let spare = till.pair("");
    till.run("print:retry", "printer_id=<printer_id>");
    assert_lines(&till.printed(&spare), &["Tea $4.50"]);
}

#[test]
fn bad_settings_are_refused_and_pair_nothing() {
    let mut till = Till::with(&[]);
    for params in [
        "kind=fax",
        "columns=7",
        "columns=32.5",
        "drawer=3",
        "paper=a3",
    ] {
        assert_eq!(
            till.refusal(
                "printer:add",
                &format!("address=tcp://127.0.0.1:9;{params}")
            ),
            "invalid_param"
        );
    }
    assert_eq!(
        till.refusal("printer:add", "address=the one by the door"),
        "invalid_param"
    );
    assert_eq!(
        till.refusal("printer:settings", "template_reciept=x"),
        "invalid_param"
    );
    assert!(till.terminal().printers().list().unwrap().is_empty());
}

#[test]
fn a_role_moves_only_when_it_is_given() {
    let (mut till, first) = till_with_printer();
    let second = till.pair("drawer=none");
    till.sell_tea("card");
    till.run("printer:settings", "role_receipt=<printer_id>");
    till.sell_tea("cash");
    assert_eq!(
        till.refusal("printer:settings", "role_document=<printer_id>"),
        "invalid_param"
    );
    let (first, second) = (till.printed(&first), till.printed(&second));
    assert_eq!(
        (
            first.cuts(),
            first.drawer_kicks(),
            second.cuts(),
            second.drawer_kicks()
        ),
        (1, 1, 1, 0)
    );
    till.tap("screen:open", "name=printers");
    assert!(till.painted().contains("Receipt printer 2"));
}

#[test]
fn no_printer_can_be_a_file_that_matters() {
    let mut till = Till::with(&["TEA,Tea,4.50"]);
    let folder = till.folder.path().to_owned();
    let address = |name: &str| format!("address=file:{}", folder.join(name).display());
    std::fs::write(folder.join("notes.txt"), "Mine").unwrap();
    for name in [
        "notes.txt",
        "till/till.db",
        "till/till.lock",
        "till/../till/till.db-journal",
    ] {
        assert_eq!(
            till.refusal("printer:add", &address(name)),
            "forbidden",
            "{name}"
        );
    }
    assert_eq!(
        till.tap("printer:add", &address("new"))["error"]["code"],
        "forbidden"
    );

    till.run("printer:add", &address("new"));
    let moved = format!("printer_id=<printer_id>;{}", address("other"));
    assert_eq!(
        till.tap("printer:update", &moved)["error"]["code"],
        "forbidden"
    );
    till.sign_in_cashier();
    assert_eq!(
        till.refusal("printer:add", &address("other")),
        "approval_needed"
    );
    assert_eq!(
        till.refusal("printer:remove", "printer_id=<printer_id>"),
        "approval_needed"
    );
    till.sell_tea("card");
    assert!(till.stuck().is_empty());
    assert!(
        std::fs::read(folder.join("new"))
            .unwrap()
            .starts_with(b"\x1b@")
    );
    assert_eq!(std::fs::read(folder.join("notes.txt")).unwrap(), b"Mine");
}

#[test]
fn the_network_is_searched_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let mut services = Services::system();
    services.find_printers = |network| vec![(format!("Network {network}"), "usb:04b8:0202".into())];
    let mut terminal = Terminal::open(folder.path(), services).unwrap();
    let start = [
        ("setup:demo", ""),
        ("session:sign_in", "user=Manager;pin=2468"),
        ("printer:form", ""),
    ];
    for (action, params) in start {
        assert!(terminal.handle(Request::action(action, params)).ok);
    }
    for (params, expected) in [("", "Network false"), ("network=true", "Network true")] {
        assert!(
            terminal
                .interact(Request::action("printer:find", params))
                .ok
        );
        let mut window = || json!(terminal.paint(true).unwrap()).to_string();
        while window().contains("Looking…") {
            std::thread::yield_now();
        }
        assert!(window().contains(expected));
    }
}

#[test]
fn an_uploaded_logo_heads_the_receipt() {
    let (mut till, printer) = till_with_printer();
    let refused = till
        .terminal()
        .upload("printer:logo", "logo.png", b"text")
        .unwrap();
    assert_eq!(json!(refused)["reply"]["error"]["code"], "invalid_file");
    till.sell_tea("card");
    assert!(!has_picture(&till.printed(&printer)));
    till.terminal()
        .upload("printer:logo", "logo.png", &png())
        .unwrap();
    till.sell_tea("card");
    assert!(has_picture(&till.printed(&printer)));
}

#[test]
fn a_templates_logo_is_fetched_ahead_and_prints_offline() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let src = format!("http://{}/logo.png", server.local_addr().unwrap());
    let (mut till, printer) = till_with_printer();
    till.put_template(
        "own",
        "receipt",
        &format!("{{image src=\"{src}\" size=20}}\nThanks"),
    );
    till.run("printer:settings", "template_receipt=own");

    let (mut client, _) = server.accept().unwrap();
    assert!(client.read(&mut [0; 4096]).unwrap() > 0);
    write!(
        client,
        "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n",
        png().len()
    )
    .unwrap();
    client.write_all(&png()).unwrap();
    till.until(|till| {
        till.terminal()
            .store()
            .read(|db| db.has_image(&src))
            .unwrap()
    });
    drop((client, server));

    till.restart();
    till.sign_in_cashier();
    till.sell_tea("card");
    assert!(has_picture(&till.printed(&printer)));
}
