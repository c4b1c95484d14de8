//! Emailed receipts and payment links, against a mail server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::org::org;
use crate::till::Till;

const PASSWORD: &str = "kettle-and-spoon";

#[derive(Default)]
struct Inbox {
    commands: Vec<String>,
    messages: Vec<String>,
    /// The answer to the end of a message, in place of acceptance. An empty one hangs up.
    verdict: Option<&'static str>,
}

fn converse(mut client: TcpStream, inbox: &Mutex<Inbox>) -> std::io::Result<()> {
    let mut lines = BufReader::new(client.try_clone()?)
        .lines()
        .map_while(Result::ok);
    client.write_all(b"220 loopback\r\n")?;
    while let Some(command) = lines.next() {
        inbox.lock().unwrap().commands.push(command.clone());
        let answer = match command.get(..4) {
            Some("EHLO") => "250-loopback\r\n250 AUTH PLAIN",
            Some("AUTH") => "235 Welcome",
            Some("DATA") => {
                client.write_all(b"354 Go on\r\n")?;
                let message: Vec<_> = lines.by_ref().take_while(|line| line != ".").collect();
                let mut inbox = inbox.lock().unwrap();
                // Joins the lines that quoted-printable folds.
                inbox
                    .messages
                    .push(message.join("\n").replace("=\n", "").replace("=3D", "="));
                inbox.verdict.take().unwrap_or("250 Taken")
            }
            _ => "250 OK",
        };
        if answer.is_empty() {
            break;
        }
        write!(client, "{answer}\r\n")?;
    }
    Ok(())
}

fn settings(port: u16, more: &str) -> String {
    format!("host=127.0.0.1;port={port};security=none;user=shop;from=shop@example.com;{more}")
}

/// A till that has sold tea, and its mail server's inbox and port.
fn till_with_server() -> (Till, Arc<Mutex<Inbox>>, u16) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (port, inbox) = (
        listener.local_addr().unwrap().port(),
        Arc::<Mutex<Inbox>>::default(),
    );
    let served = Arc::clone(&inbox);
    std::thread::spawn(move || {
        listener
            .incoming()
            .flatten()
            .for_each(|client| drop(converse(client, &served)))
    });
    let mut till = Till::with(&["TEA,<i>Tea</i>,4.50"]);
    till.run(
        "email:settings",
        &settings(port, &format!("password={PASSWORD}")),
    );
    till.sell_tea("card");
    (till, inbox, port)
}

const TO_ANN: &str = "order_sc_id=<order_sc_id>;email=ann@example.com";

#[test]
fn a_receipt_is_emailed_as_text_and_as_a_page() {
    let (mut till, inbox, _) = till_with_server();
    assert_eq!(
        till.tap("print:email_receipt", "order_sc_id=<order_sc_id>")["modals"],
        json!(["email_receipt"])
    );
    assert_eq!(till.tap("print:email_receipt", TO_ANN)["modals"], json!([]));
    assert!(till.stuck().is_empty());

    let inbox = inbox.lock().unwrap();
    // "\0shop\0kettle-and-spoon", in Base64.
    assert!(
        inbox
            .commands
            .contains(&"AUTH PLAIN AHNob3AAa2V0dGxlLWFuZC1zcG9vbg==".into())
    );
    assert!(inbox.commands.contains(&"RCPT TO:<ann@example.com>".into()));
    let [message] = &inbox.messages[..] else {
        panic!("{:?}", inbox.messages)
    };
    for part in [
        "Subject: Your receipt from Harbour Stores",
        "text/plain",
        "<i>Tea</i>",
        "&lt;i&gt;Tea",
        "$4.50",
        "src=\"cid:",
        "image/png",
        r#"<script type="application/ld+json">{"@context":"https://schema.org","@type":"Order""#,
        r#""price":"4.50""#,
    ] {
        assert!(message.contains(part), "no {part} in {message}");
    }
}

#[test]
fn an_emailed_receipt_is_in_the_stores_language() {
    let (mut till, inbox, _) = till_with_server();
    till.run("store:save", "locale=es-MX");
    till.run("print:email_receipt", TO_ANN);
    till.stuck();
    let message = inbox.lock().unwrap().messages.concat();
    for part in [
        "Subject: Su ticket de Harbour Stores",
        r#"<html lang="es-MX">"#,
        "Fecha",
    ] {
        assert!(message.contains(part), "no {part} in {message}");
    }
}

#[test]
fn the_form_offers_the_customers_address() {
    let (mut till, inbox, _) = till_with_server();
    assert_eq!(
        till.refusal("print:email_receipt", "order_sc_id=<order_sc_id>"),
        "invalid_param"
    );
    till.put(
        "Contact",
        "bo",
        json!({"LastName": "Bo", "Email": "bo@example.com"}),
    );
    till.run("cart:add_contact", "contact_sc_id=bo");
    till.sell_tea("card");
    till.run("modal:open:email_receipt", "order_sc_id=<order_sc_id>");
    assert!(till.painted().contains(r#"value=\"bo@example.com\""#));
    till.run("print:email_receipt", "order_sc_id=<order_sc_id>");
    till.stuck();
    assert!(
        inbox
            .lock()
            .unwrap()
            .commands
            .contains(&"RCPT TO:<bo@example.com>".into())
    );
}

#[test]
fn a_payment_link_is_emailed_while_something_is_owed() {
    let (mut till, inbox, _) = till_with_server();
    till.set_variable(
        "pos.payment_options.pay_by_link.url",
        "https://pay.example.com/{{ amount }}",
    );
    assert_eq!(till.refusal("pay_by_link:email", TO_ANN), "not_available");
    till.sell_tea("pay_by_link");
    till.run("pay_by_link:email", TO_ANN);
    assert!(till.stuck().is_empty());
    let message = inbox.lock().unwrap().messages.remove(0);
    assert!(
        message.contains("$4.50 is left to pay")
            && message.contains("href=\"https://pay.example.com/4.50\""),
        "{message}"
    );
}

#[test]
fn nothing_typed_can_add_a_header() {
    let (mut till, inbox, port) = till_with_server();
    for address in [
        "a@example.com\r\nBcc: b@example.com",
        "a@example.com,b@example.com",
        "nobody",
    ] {
        let params = json!({"order_sc_id": till.context["order_sc_id"], "email": address});
        let reply = till.send(json!({"action": "print:email_receipt", "params": params}));
        assert_eq!(reply["error"]["code"], "invalid_param");
    }
    let store = till.records("s_c__store__c").remove(0).sc_id;
    till.put(
        "s_c__Store__c",
        &store,
        json!({"Name": "Shop\r\nBcc: b@example.com"}),
    );
    till.run("email:settings", &settings(port, "test_to=ann@example.com"));
    assert!(till.stuck().is_empty());
    let inbox = inbox.lock().unwrap();
    let (headers, _) = inbox.messages[0].split_once("\n\n").unwrap();
    assert!(
        headers.contains("Subject: A test from Shop Bcc:") && !headers.contains("\nBcc"),
        "{headers}"
    );
    assert_eq!(
        inbox
            .commands
            .iter()
            .filter(|command| command.starts_with("RCPT"))
            .count(),
        1
    );
}

#[test]
fn an_email_waits_for_a_busy_server_and_is_held_when_refused_or_in_doubt() {
    let (mut till, inbox, _) = till_with_server();
    let outcomes = [
        ("550 No such user", "held", false),
        ("", "held", true),
        ("451 Busy", "waiting", false),
    ];
    for (verdict, state, maybe_sent) in outcomes {
        till.run("print:discard", "");
        inbox.lock().unwrap().verdict = Some(verdict);
        till.run("print:email_receipt", TO_ANN);
        let job = till.stuck().remove(0);
        assert_eq!((job.state, job.maybe_sent), (state, maybe_sent), "{job:?}");
    }
    till.run("print:discard", "");
    assert!(till.painted().contains("1 unsent email"));
    till.restart();
    assert!(till.stuck().is_empty());
    assert_eq!(inbox.lock().unwrap().messages.len(), 4);
}

#[test]
fn the_password_stays_out_of_the_database_and_goes_to_one_server_only() {
    let (mut till, inbox, port) = till_with_server();
    let params = settings(port, &format!("password={PASSWORD}"));
    assert_eq!(
        till.send(json!({"id": "kept", "action": "email:settings", "params": params}))["ok"],
        true
    );
    till.tap("screen:open", "name=email_settings");
    let window = till.painted();
    assert!(window.contains("shop@example.com") && !window.contains(PASSWORD));
    for file in ["till.db", "till.db-wal"] {
        let bytes = std::fs::read(till.folder.path().join("till").join(file)).unwrap();
        assert!(!String::from_utf8_lossy(&bytes).contains(PASSWORD));
    }
    assert_eq!(
        till.refusal("email:settings", &settings(port - 1, "")),
        "invalid_param"
    );

    // This server offers no STARTTLS, so it must not be told the password.
    till.run(
        "email:settings",
        &settings(port, "").replace("=none", "=starttls"),
    );
    till.run("print:email_receipt", TO_ANN);
    assert_eq!(till.stuck().len(), 1);
    assert!(
        !inbox
            .lock()
            .unwrap()
            .commands
            .iter()
            .any(|command| command.starts_with("AUTH"))
    );

    till.run("email:settings", "host=");
    assert_eq!(
        till.refusal("print:email_receipt", TO_ANN),
        "not_configured"
    );
    assert!(!till.folder.path().join("till/email-sign-in.json").exists());
}

#[test]
fn with_an_org_a_receipt_goes_through_salesforce_once_it_can_be_reached() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    org.partition(true);
    till.run("print:email_receipt", TO_ANN);
    assert_eq!(till.stuck()[0].state, "waiting");

    org.partition(false);
    till.restart();
    assert!(till.stuck().is_empty());
    let sent = org.emails();
    assert_eq!(
        (sent.len(), &sent[0].to),
        (1, &vec!["ann@example.com".to_owned()])
    );
    assert!(sent[0].rich && sent[0].body.contains("Enamel Camp Mug"));
}
