//! `org`, `sync` and `status`, against the stand-in.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;
use tillwright_standin::org::{Config, Fault, Org, Permission};

const SALE: &str = r#"{"action": "session:sign_in", "params": "user=Cashier;pin=1357"}
{"action": "shift:open", "params": "amount=50"}
{"action": "cart:add_product", "params": "product_code=SKU123"}
{"action": "payment:add", "params": "method=cash"}
"#;

struct Shop {
    org: Org,
    folder: TempDir,
}

impl Shop {
    fn new() -> Self {
        let query_log = std::env::var_os("TILLWRIGHT_QUERY_LOG").map(Into::into);
        let org = Org::start(Config {
            query_log,
            ..Config::demo()
        })
        .unwrap();
        Self {
            org,
            folder: TempDir::new().unwrap(),
        }
    }

    fn synced() -> Self {
        let shop = Self::new();
        assert!(shop.connect(&["--register", "Register 1"]).status.success());
        shop.ok(&["sync"], "");
        shop
    }

    fn run(&self, args: &[&str], input: &str) -> Output {
        let mut child = Command::new(env!("CARGO_BIN_EXE_tillctl"))
            .args(args)
            .env("TILLWRIGHT_DATA", self.folder.path().join("till"))
            .env("TILLWRIGHT_CLIENT_SECRET", "demo")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        child.wait_with_output().unwrap()
    }

    #[track_caller]
    fn ok(&self, args: &[&str], input: &str) -> String {
        let output = self.run(args, input);
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(
            output.status.success() && !printed.contains(r#""ok":false"#),
            "{output:?}"
        );
        printed
    }

    fn connect(&self, more: &[&str]) -> Output {
        let args = [
            "org",
            "connect",
            "--url",
            self.org.url(),
            "--client-id",
            "demo",
        ];
        self.run(&[&args, more].concat(), "")
    }

    fn unsent_and_parked(&self) -> Value {
        let status: Value = serde_json::from_str(&self.ok(&["status", "--json"], "")).unwrap();
        json!([status["unsent"], status["parked"]])
    }

    fn orders(&self) -> usize {
        self.org.records("Order").unwrap().len()
    }
}

#[track_caller]
fn assert_fails(output: &Output, cause: &str) {
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        !output.status.success() && said.contains(cause),
        "{output:?}"
    );
}

#[test]
fn an_empty_folder_connects_and_a_sale_arrives_once_despite_a_lost_reply() {
    let shop = Shop::synced();
    assert!(shop.ok(&["org", "check"], "").contains("has everything"));
    shop.ok(&["run"], SALE);
    assert_eq!(shop.unsent_and_parked(), json!([2, 0]));
    shop.org.inject(Fault::LostReply);
    assert_fails(&shop.run(&["sync"], ""), "cannot be reached");
    shop.ok(&["sync"], "");
    assert_eq!(
        (shop.unsent_and_parked(), shop.orders()),
        (json!([0, 0]), 1)
    );
}

#[test]
fn run_waits_for_a_sync_that_it_was_asked_for() {
    let shop = Shop::synced();
    shop.ok(&["run"], &format!("{SALE}{}", json!({"action": "sync"})));
    assert_eq!(shop.orders(), 1);
}

#[test]
fn sync_fails_while_a_sale_is_parked_and_says_why() {
    let shop = Shop::synced();
    shop.org
        .add_rule("Order", "Closed for stocktake", |_| true)
        .unwrap();
    shop.ok(&["run"], SALE);
    assert_fails(&shop.run(&["sync"], ""), "Closed for stocktake");
    assert_eq!(shop.unsent_and_parked(), json!([1, 1]));
    assert!(shop.ok(&["status"], "").contains("Closed for stocktake"));
    shop.org.clear_rules();
    shop.ok(&["sync"], "");
    assert_eq!(shop.orders(), 1);
}

#[test]
fn check_fails_on_what_a_sale_needs_and_only_warns_of_the_rest() {
    let shop = Shop::synced();
    shop.org
        .permit("Contact.Phone", Permission::Hidden)
        .unwrap();
    assert!(
        shop.ok(&["org", "check"], "")
            .to_lowercase()
            .contains("warning: contact.phone")
    );
    shop.org
        .permit("s_c__Payment__c", Permission::Hidden)
        .unwrap();
    assert_fails(&shop.run(&["org", "check"], ""), "s_c__payment__c");
}

#[test]
fn connect_asks_which_register_and_leaves_demo_sales_behind() {
    let shop = Shop::new();
    shop.ok(&["init", "--demo"], "");
    shop.ok(&["run"], SALE);
    assert_fails(&shop.run(&["sync"], ""), "not connected");
    assert_fails(&shop.connect(&[]), "Mill Street / Register 2");
    assert!(shop.connect(&["--register", "register 2"]).status.success());
    shop.ok(&["sync"], "");
    assert_eq!(shop.orders(), 0);
}

#[test]
fn disconnecting_keeps_an_unsent_sale_for_the_next_connection() {
    let shop = Shop::synced();
    shop.ok(&["run"], SALE);
    shop.ok(&["org", "disconnect"], "");
    assert_fails(&shop.run(&["sync"], ""), "not connected");
    assert!(shop.connect(&["--register", "Register 1"]).status.success());
    shop.ok(&["sync"], "");
    assert_eq!(shop.orders(), 1);
}

#[test]
fn a_connected_till_imports_no_products_of_its_own() {
    let shop = Shop::synced();
    let file = shop.folder.path().join("products.csv");
    std::fs::write(&file, "code,name,price\nTEA,Tea,3.50\n").unwrap();
    let refusal = shop.run(&["import", file.to_str().unwrap()], "").stderr;
    assert!(String::from_utf8_lossy(&refusal).contains("connected to Salesforce"));
    assert!(!shop.ok(&["export", "products"], "").contains("TEA,"));
}

#[test]
fn staff_and_products_added_while_disconnected_hold_no_sale_back() {
    let shop = Shop::synced();
    shop.ok(&["org", "disconnect"], "");
    let day = r#"{"action": "session:sign_in", "params": "user=Manager;pin=2468"}
{"action": "staff:save", "params": "name=Temp;pin=9753;role=cashier"}
{"action": "product:save", "params": "name=Fig roll;code=FIG;price=2.00"}
{"action": "session:sign_in", "params": "user=Temp;pin=9753"}
{"action": "shift:open", "params": "amount=50"}
{"action": "cart:scan", "params": "code=FIG"}
{"action": "payment:add", "params": "method=cash"}
"#;
    let replies = shop.ok(&["run"], day);
    let paid: Value = replies.lines().last().unwrap().parse().unwrap();
    let product = json!({"s_c__sC_Id__c": "unlisted", "Name": "Tillwright Unlisted Item"});
    shop.org.insert("Product2", product).unwrap();
    let entry = json!({"Pricebook2Id": "book-retail", "Product2Id": "unlisted", "UnitPrice": 0, "IsActive": true});
    shop.org.insert("PricebookEntry", entry).unwrap();

    assert!(shop.connect(&["--register", "Register 1"]).status.success());
    shop.ok(&["sync"], "");
    let [line] = &shop.org.records("OrderItem").unwrap()[..] else {
        panic!("the sale has one line");
    };
    assert_eq!(line["Description"], "Fig roll");
    assert_eq!(
        paid["context"]["total"],
        format!("{:.2}", line["TotalPrice"].as_f64().unwrap())
    );
}
