//! Joining and leaving an org, against the stand-in.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value, json};
use tillwright_standin::org::{Config, Fault, Org, Permission};
use tillwright_store::object;

use crate::till::Till;

pub fn org() -> Org {
    Org::start(Config {
        clock: "2026-03-10T14:00:00Z".parse().ok(),
        query_log: std::env::var_os("TILLWRIGHT_QUERY_LOG").map(Into::into),
        ..Config::demo()
    })
    .unwrap()
}

impl Till {
    /// Register `number` of the org's demo store, with the manager signed in and a shift open.
    pub fn joined(org: &Org, number: u32) -> Self {
        let mut till = Self::empty();
        till.sign_in_to(org);
        till.finish("org:connect", &format!("register=Register {number}"));
        till.sign_in_manager();
        till.run("shift:open", "amount=100");
        till.sync();
        till
    }

    pub fn sign_in_to(&mut self, org: &Org) {
        self.finish(
            "org:sign_in",
            &format!("url={};client_id=demo;client_secret=demo", org.url()),
        );
    }

    /// Runs an action, and waits for the work that it starts.
    #[track_caller]
    pub fn finish(&mut self, action: &str, params: &str) {
        self.run(action, params);
        self.terminal().wait_for_sync();
    }

    pub fn sync(&mut self) {
        self.finish("sync", "");
    }

    pub fn sync_status(&mut self) -> Value {
        self.terminal().sync_status().unwrap()
    }

    #[track_caller]
    pub fn expect_shown(&mut self, text: &str) {
        let painted = self.painted();
        assert!(painted.contains(text), "{painted}");
    }

    pub fn sell_a_mug(&mut self) {
        self.add("SKU123");
        self.pay("cash");
    }
}

pub fn orders(org: &Org) -> usize {
    org.records("Order").unwrap().len()
}

pub fn set_variable(org: &Org, key: &str, value: &str) {
    let variable = json!({"s_c__Store_Id__c": "store", "s_c__Key__c": key, "s_c__Value__c": value});
    org.insert("s_c__Store_Variable__c", variable).unwrap();
}

/// Plays the browser on a loopback page, and returns where it is sent next.
fn visit(url: &str) -> Option<String> {
    let (host, path) = url
        .strip_prefix("http://")
        .unwrap()
        .split_once('/')
        .unwrap();
    let (mut stream, mut response) = (TcpStream::connect(host).unwrap(), String::new());
    write!(
        stream,
        "GET /{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"
    )
    .unwrap();
    stream.read_to_string(&mut response).unwrap();
    response
        .lines()
        .find_map(|line| line.strip_prefix("Location: "))
        .map(str::to_owned)
}

fn start_browser_sign_in(till: &mut Till, org: &Org) -> String {
    std::fs::write(
        till.folder.path().join("till/mapping.toml"),
        "[settings]\ncallback_port = 0",
    )
    .unwrap();
    assert_eq!(till.tap("nav:register", "")["screen"], "connect_org");
    assert_eq!(
        till.tap("org:sign_in", &format!("url={};client_id=demo", org.url()))["ok"],
        true
    );
    loop {
        let painted = till.painted();
        if let Some((_, rest)) = painted.split_once(r#"readonly value=\""#) {
            return rest.split('\\').next().unwrap().replace("&amp;", "&");
        }
        assert!(painted.contains("Asking Salesforce"), "{painted}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_new_till_signs_in_by_browser_picks_a_register_and_sells() {
    let (org, mut till) = (org(), Till::empty());
    let page = start_browser_sign_in(&mut till, &org);
    visit(&visit(&page).unwrap());
    till.terminal().wait_for_sync();
    till.expect_shown("Register 3");
    assert_eq!(till.refusal("org:connect", ""), "invalid_param");
    till.finish("org:connect", "register=Register 2");
    till.expect_shown("This till is Register 2 at Mill Street.");

    till.sign_in_cashier();
    till.run("shift:open", "amount=0");
    till.sell_a_mug();
    till.expect_shown("1 sale to send");
    till.sync();
    // 12.00 and 8.25 % tax.
    assert_eq!(
        org.records("Order").unwrap()[0]["TotalAmount"].to_string(),
        "12.99"
    );
}

#[test]
fn a_browser_sign_in_can_be_abandoned() {
    let (org, mut till) = (org(), Till::empty());
    start_browser_sign_in(&mut till, &org);
    till.finish("org:cancel", "");
    till.expect_shown("Consumer key");
    assert_eq!(
        till.refusal("org:connect", "register=Register 1"),
        "not_found"
    );
}

#[test]
fn a_wrong_secret_is_explained_and_kept_nowhere() {
    let (org, mut till) = (org(), Till::empty());
    till.run("nav:register", "");
    let params = json!({"url": org.url(), "client_id": "demo", "client_secret": "hunter2-secret"});
    let reply = till.send(json!({"id": "kept", "action": "org:sign_in", "params": params}));
    till.terminal().wait_for_sync();
    till.expect_shown("invalid_client");
    till.expect_shown(org.url());
    assert!(!format!("{reply}{}", till.painted()).contains("hunter2"));
    till.restart();
    let database = std::fs::read(till.folder.path().join("till/till.db")).unwrap();
    assert!(!String::from_utf8_lossy(&database).contains("hunter2"));
}

#[test]
fn nobody_sells_from_half_a_first_sync() {
    let (org, mut till) = (org(), Till::empty());
    till.sign_in_to(&org);
    org.inject(Fault::Unavailable);
    till.finish("org:connect", "register=Register 1");
    till.restart();
    till.expect_shown("Fetching your store");
    assert_eq!(
        till.refusal("session:sign_in", "user=Manager;pin=2468"),
        "syncing"
    );
    till.sync();
    till.expect_shown("Choose your name");
    assert_eq!(till.refusal("sync", ""), "not_signed_in");
    assert_eq!(till.refusal("nav:register", ""), "not_signed_in");
}

#[test]
fn a_till_without_staff_says_why_and_can_be_mended() {
    let (org, mut till) = (org(), Till::empty());
    org.permit("User.s_c__Pin__c", Permission::Hidden).unwrap();
    till.sign_in_to(&org);
    till.finish("org:connect", "register=Register 1");
    till.run("lock", "");
    till.expect_shown("has no field s_c__pin__c");
    org.permit("User.s_c__Pin__c", Permission::Edit).unwrap();
    till.sync();
    till.sign_in_manager();
}

#[test]
fn only_a_manager_connects_and_demo_sales_stay_behind() {
    let (org, mut till) = (org(), Till::demo());
    till.sell_a_mug();
    till.sign_in_cashier();
    let params = format!("url={};client_id=demo;client_secret=demo", org.url());
    assert_eq!(till.refusal("org:sign_in", &params), "approval_needed");
    till.finish(
        "org:sign_in",
        &format!("{params};approver=Manager;approver_pin=2468"),
    );
    assert_eq!(
        till.refusal("org:connect", "register=Register 1"),
        "approval_needed"
    );
    till.finish(
        "org:connect",
        "register=Register 1;approver=Manager;approver_pin=2468",
    );
    assert_eq!(
        till.refusal("cart:add_product", "product_code=SKU123"),
        "not_signed_in"
    );
    assert_eq!(till.sync_status()["connection"], "online");
    assert_eq!((orders(&org), till.records(object::ORDER).len()), (0, 0));
}

#[test]
fn a_stores_own_records_are_set_aside_only_by_agreement() {
    let (org, mut till) = (org(), Till::with(&["TEA,Tea,4.00"]));
    till.sign_in_to(&org);
    assert_eq!(
        till.refusal("org:connect", "register=Register 1"),
        "already_set_up"
    );
    assert_eq!(till.records(object::PRODUCT).len(), 1);
    till.finish("org:connect", "register=Register 1;replace=true");
    assert_eq!(till.product("SKU123").name(), "Enamel Camp Mug");
    assert!(
        till.folder
            .path()
            .join("till/set-aside/2026-03-10-former-1/till.db")
            .exists()
    );
}

#[test]
fn a_disconnected_register_sells_and_sends_once_it_is_back() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    till.sell_a_mug();
    assert_eq!(
        till.run("nav:disconnect_register", "")["screen"],
        "disconnect_register"
    );
    till.expect_shown("1 change is not yet sent. It is kept");
    till.finish("org:disconnect", "");
    assert!(
        !till
            .folder
            .path()
            .join("till/salesforce-sign-in.json")
            .exists()
    );
    till.sell_a_mug();
    till.sync();
    assert_eq!(orders(&org), 0);

    till.sign_in_to(&org);
    assert_eq!(
        till.refusal("org:connect", "register=Register 2"),
        "shift_open"
    );
    till.finish("org:connect", "register=Register 1");
    assert_eq!(orders(&org), 2);
}

#[test]
fn the_check_names_a_hidden_field() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    org.permit("s_c__Payment__c.s_c__Amount__c", Permission::Hidden)
        .unwrap();
    till.finish("org:check", "");
    till.expect_shown("s_c__amount__c is missing");
}

#[test]
fn the_screen_and_scanner_settings_outlast_joining_an_org() {
    let (org, mut till) = (org(), Till::demo());
    till.run("settings:device", "theme=dark;scan_gap_ms=350");
    till.sign_in_to(&org);
    till.finish("org:connect", "register=Register 1");
    let device = till.paint()["device"].take();
    assert_eq!(device["theme"], "dark");
    assert_eq!(device["scan_gap_ms"], 350);
}
