//! Signing in, tokens, and what may and may not reach an org.

use std::io::{Read, Write};
use std::net::TcpStream;

use rust_decimal::dec;
use tillwright_salesforce::{Connection, Email, Error};
use tillwright_standin::org::{Config, Org};
use tillwright_store::{Identity, Record, Store, object};

use crate::till::*;

const TOKEN_FILE: &str = "salesforce-sign-in.json";

/// Plays the browser on a loopback page, and returns the whole response.
fn visit(url: &str) -> String {
    let (host, path) = url
        .strip_prefix("http://")
        .unwrap()
        .split_once('/')
        .unwrap();
    let mut stream = TcpStream::connect(host).unwrap();
    write!(
        stream,
        "GET /{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"
    )
    .unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

fn through_browser(org: &Org) -> Till {
    let till = Till::empty();
    till.map("[settings]\ncallback_port = 0");
    let waiting = till
        .salesforce
        .sign_in_with_browser(org.url(), "demo")
        .unwrap();
    let approval = visit(waiting.url());
    let callback = approval
        .lines()
        .find_map(|line| line.strip_prefix("Location: "))
        .unwrap()
        .to_owned();
    let browser = std::thread::spawn(move || {
        [
            visit(&callback.replace("state=", "state=x")),
            visit(&callback),
        ]
    });
    let sign_in = waiting.wait(|| false).unwrap();
    let [stranger, user] = browser.join().unwrap();
    assert!(stranger.contains("404") && user.contains("200"));
    let names: Vec<_> = sign_in
        .registers()
        .iter()
        .map(|register| register.name())
        .collect();
    assert_eq!(names, ["Register 1", "Register 2", "Register 3"]);
    assert!(
        sign_in
            .register(None)
            .unwrap_err()
            .to_string()
            .contains("Mill Street / Register 3")
    );
    till.salesforce
        .connect(
            &sign_in,
            sign_in.register(Some("mill street/register 2")).unwrap(),
            false,
        )
        .unwrap();
    till
}

fn own_store(demo: bool) -> Till {
    let till = Till::empty();
    let identity = Identity {
        store: "store".into(),
        outlet: "o".into(),
        register: "r".into(),
        demo,
    };
    till.write(|tx| Ok(tx.set_identity(&identity)?));
    till.save(&[Record::new(object::PRODUCT, "own").with("name", "Own")]);
    till.sell("own-sale", beans(dec!(4.00)));
    till
}

#[test]
fn a_browser_sign_in_survives_rotation_and_restarts_and_stays_out_of_the_database() {
    let org = org();
    let mut till = through_browser(&org);
    for _ in 0..3 {
        org.expire_tokens();
        till.sync();
        till.restart();
    }
    assert_eq!(
        till.read(|db| Ok(db.identity()?)).unwrap().register,
        "register-2"
    );
    // How the stand-in's refresh tokens start.
    assert_eq!(files_holding(&till, "5Aep"), [TOKEN_FILE]);
    #[cfg(unix)]
    {
        let file = std::fs::metadata(till.folder.path().join(TOKEN_FILE)).unwrap();
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&file) & 0o777, 0o600);
    }
}

#[test]
fn callers_that_meet_an_expired_session_together_refresh_it_once() {
    let org = org();
    let till = through_browser(&org);
    org.expire_tokens();
    let email = Email {
        to: "ann@example.com",
        subject: "Your\r\nreceipt",
        body: "<p>Thanks</p>",
        is_html: true,
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| till.salesforce.send_email(&email).unwrap());
        }
    });
    let sent = org.emails();
    assert_eq!(
        (sent.len(), sent[0].subject.as_str(), sent[0].rich),
        (4, "Your  receipt", true)
    );
    assert!(
        till.salesforce
            .send_email(&Email {
                to: "a@example.com,b@example.com",
                ..email
            })
            .is_err()
    );
}

#[test]
fn a_rotated_token_is_not_used_until_it_is_saved() {
    let org = org();
    let mut till = through_browser(&org);
    let obstacle = till.folder.path().join("salesforce-sign-in.new");
    std::fs::create_dir(&obstacle).unwrap();
    org.expire_tokens();
    let calls = org.api_calls();
    assert!(matches!(till.salesforce.sync(), Err(Error::Secrets(_))));
    assert_eq!(org.api_calls(), calls);

    std::fs::remove_dir(&obstacle).unwrap();
    till.sync();
    till.restart();
    org.expire_tokens();
    till.sync();
}

#[test]
fn sales_wait_through_a_revoked_sign_in_and_a_disconnection() {
    let org = org();
    let till = through_browser(&org);
    till.sync();
    org.revoke_tokens();
    till.sell("s1", beans(dec!(1.00)));
    assert!(matches!(till.salesforce.sync(), Err(Error::SignedOut(_))));
    assert_eq!(till.status().connection, Connection::SignedOut);

    till.salesforce.disconnect().unwrap();
    till.sell("s2", beans(dec!(2.00)));
    assert!(matches!(till.salesforce.sync(), Err(Error::NotConnected)));
    assert_eq!(
        (till.status().connection, till.status().unsent_sales),
        (Connection::Disconnected, 2)
    );
    assert!(!till.folder.path().join(TOKEN_FILE).exists());

    assert_eq!(till.connect(&org, false).unwrap(), None);
    till.drain();
    assert_eq!(total(&org, "Order", "TotalAmount"), dec!(3));
}

#[test]
fn a_demo_is_set_aside_and_so_is_an_own_store_once_that_is_agreed() {
    let org = org();
    for demo in [true, false] {
        let till = own_store(demo);
        if !demo {
            assert!(matches!(
                till.connect(&org, false),
                Err(Error::WouldReplace(_))
            ));
            assert!(till.find(object::ORDER, "own-sale").is_some());
        }
        let folder = till.connect(&org, !demo).unwrap().unwrap();
        till.drain();
        assert_eq!(
            (count(&org, "Order"), till.find(object::PRODUCT, "own")),
            (0, None)
        );
        assert_eq!(till.read(|db| Ok(db.verify()?)).problems, [""; 0]);
        let kept = Store::open(&folder)
            .unwrap()
            .read(|db| db.get(object::ORDER, "own-sale"));
        assert!(kept.unwrap().is_some());
    }
}

#[test]
fn unsent_sales_never_go_to_another_org() {
    let (first, second) = (
        org(),
        Org::start(Config {
            org_id: "00DTw0000000002MAA".into(),
            ..config()
        })
        .unwrap(),
    );
    let till = Till::synced(&first);
    till.sell("s1", beans(dec!(1.00)));
    assert!(
        till.connect(&second, false)
            .unwrap_err()
            .to_string()
            .contains("unsent sales for it: 1")
    );
    let folder = till.connect(&second, true).unwrap().unwrap();
    till.drain();
    assert_eq!(count(&second, "Order"), 0);
    assert_eq!(
        Store::open(&folder)
            .unwrap()
            .read(|db| db.outbox_counts())
            .unwrap()
            .sales,
        1
    );
}

#[test]
fn a_bad_address_or_secret_is_refused_with_its_cause() {
    let (org, till) = (org(), Till::empty());
    // Starting a browser sign-in calls nobody.
    for address in ["http://example.invalid", "ftp://localhost", "", "https://"] {
        let refusal = till
            .salesforce
            .sign_in_with_browser(address, "demo")
            .err()
            .unwrap();
        assert!(refusal.to_string().contains("HTTPS"), "{address}");
    }
    let refusal = till
        .salesforce
        .sign_in(org.url(), "demo", "wrong")
        .err()
        .unwrap();
    assert!(refusal.to_string().contains("invalid_client"));
    assert_eq!(till.status().connection, Connection::Standalone);
}
