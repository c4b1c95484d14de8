//! `org`, `sync` and `status`, against the stand-in.

use std::process::Output;

use serde_json::{Value, json};
use tillwright_standin::org::{Config, Fault, Org, Permission};

use crate::tillctl::Tillctl;

const SALE: &str = r#"{"action": "session:sign_in", "params": "user=Cashier;pin=1357"}
{"action": "shift:open", "params": "amount=50"}
{"action": "cart:add_product", "params": "product_code=SKU123"}
{"action": "payment:add", "params": "method=cash"}
"#;

struct Shop {
    org: Org,
    till: Tillctl,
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
            till: Tillctl::new(),
        }
    }

    fn synced() -> Self {
        let shop = Self::new();
        shop.join("Register 1");
        shop
    }

    fn connect(&self, more: &[&str]) -> Output {
        let args = format!("org connect --url {} --client-id demo", self.org.url());
        let mut command = self.till.command(&args);
        command.args(more).env("TILLWRIGHT_CLIENT_SECRET", "demo");
        command.output().unwrap()
    }

    #[track_caller]
    fn join(&self, register: &str) {
        let output = self.connect(&["--register", register]);
        assert!(output.status.success(), "{output:?}");
        self.till.ok("sync");
    }

    /// Runs requests that must all succeed, and returns the last reply.
    #[track_caller]
    fn run(&self, requests: &str) -> Value {
        let mut replies = self.till.replies(requests);
        assert!(
            replies.iter().all(|reply| reply["ok"] == true),
            "{replies:?}"
        );
        replies.pop().unwrap()
    }

    fn unsent_and_parked(&self) -> Value {
        let status: Value = self.till.ok("status --json").parse().unwrap();
        json!([status["unsent"], status["parked"]])
    }

    fn orders(&self) -> usize {
        self.org.records("Order").unwrap().len()
    }
}

#[test]
fn an_empty_folder_connects_and_a_sale_arrives_once_despite_a_lost_reply() {
    let shop = Shop::synced();
    assert!(shop.till.ok("org check").contains("has everything"));
    shop.run(SALE);
    assert_eq!(shop.unsent_and_parked(), json!([2, 0]));
    shop.org.inject_and_hang_up(Fault::LostReply);
    assert!(shop.till.fails("sync").contains("cannot be reached"));
    shop.till.ok("sync");
    assert_eq!(
        (shop.unsent_and_parked(), shop.orders()),
        (json!([0, 0]), 1)
    );
}

#[test]
fn run_waits_for_a_sync_that_it_was_asked_for() {
    let shop = Shop::synced();
    shop.run(&format!("{SALE}{}", json!({"action": "sync"})));
    assert_eq!(shop.orders(), 1);
}

#[test]
fn sync_fails_while_a_sale_is_parked_and_says_why() {
    let shop = Shop::synced();
    shop.org
        .add_rule("Order", "Closed for stocktake", |_| true)
        .unwrap();
    shop.run(SALE);
    assert!(shop.till.fails("sync").contains("Closed for stocktake"));
    assert_eq!(shop.unsent_and_parked(), json!([1, 1]));
    assert!(shop.till.ok("status").contains("Closed for stocktake"));
    shop.org.clear_rules();
    shop.till.ok("sync");
    assert_eq!(shop.orders(), 1);
}

#[test]
fn check_fails_on_what_a_sale_needs_and_only_warns_of_the_rest() {
    let shop = Shop::synced();
    shop.org
        .permit("Contact.Phone", Permission::Hidden)
        .unwrap();
    assert!(
        shop.till
            .ok("org check")
            .to_lowercase()
            .contains("warning: contact.phone")
    );
    shop.org
        .permit("s_c__Payment__c", Permission::Hidden)
        .unwrap();
    assert!(shop.till.fails("org check").contains("s_c__payment__c"));
}

#[test]
fn connect_asks_which_register_and_leaves_demo_sales_behind() {
    let shop = Shop::new();
    shop.till.ok("init --demo");
    shop.run(SALE);
    assert!(shop.till.fails("sync").contains("not connected"));
    let unnamed = shop.connect(&[]);
    assert!(!unnamed.status.success());
    assert!(String::from_utf8_lossy(&unnamed.stderr).contains("Mill Street / Register 2"));
    shop.join("register 2");
    assert_eq!(shop.orders(), 0);
}

#[test]
fn disconnecting_keeps_an_unsent_sale_for_the_next_connection() {
    let shop = Shop::synced();
    shop.run(SALE);
    shop.till.ok("org disconnect");
    assert!(shop.till.fails("sync").contains("not connected"));
    shop.join("Register 1");
    assert_eq!(shop.orders(), 1);
}

#[test]
fn a_connected_till_imports_no_products_of_its_own() {
    let shop = Shop::synced();
    shop.till
        .write("products.csv", "code,name,price\nTEA,Tea,3.50\n");
    assert!(
        shop.till
            .fails("import products.csv")
            .contains("connected to Salesforce")
    );
    assert!(!shop.till.ok("export products").contains("TEA,"));
}

#[test]
fn staff_and_products_added_while_disconnected_hold_no_sale_back() {
    let shop = Shop::synced();
    shop.till.ok("org disconnect");
    let day = r#"{"action": "session:sign_in", "params": "user=Manager;pin=2468"}
{"action": "staff:save", "params": "name=Temp;pin=9753;role=cashier"}
{"action": "product:save", "params": "name=Fig roll;code=FIG;price=2.00"}
{"action": "session:sign_in", "params": "user=Temp;pin=9753"}
{"action": "shift:open", "params": "amount=50"}
{"action": "cart:scan", "params": "code=FIG"}
{"action": "payment:add", "params": "method=cash"}
"#;
    let paid = shop.run(day);
    let product = json!({"s_c__sC_Id__c": "unlisted", "Name": "Tillwright Unlisted Item"});
    shop.org.insert("Product2", product).unwrap();
    let entry = json!({"Pricebook2Id": "book-retail", "Product2Id": "unlisted", "UnitPrice": 0, "IsActive": true});
    shop.org.insert("PricebookEntry", entry).unwrap();

    shop.join("Register 1");
    let [line] = &shop.org.records("OrderItem").unwrap()[..] else {
        panic!("the sale has one line");
    };
    assert_eq!(line["Description"], "Fig roll");
    assert_eq!(
        paid["context"]["total"],
        format!("{:.2}", line["TotalPrice"].as_f64().unwrap())
    );
}

#[test]
fn staff_are_enrolled_from_the_shell_where_pins_cannot_be_read() {
    let shop = Shop::new();
    shop.org
        .permit("User.s_c__PIN__c", Permission::Hidden)
        .unwrap();
    shop.join("Register 1");
    assert!(shop.till.fails("org check").contains("The outlet"));
    assert!(
        shop.till
            .fails("org enrol Manager")
            .contains("4 to 12 digits")
    );
    shop.till.ok_with("org enrol Manager", b"2468\n");
    shop.till.ok_with("org enrol Cashier", b"1357\n");
    shop.till.ok("org check");
    shop.run(SALE);
    shop.till.ok("sync");
    let order = shop.org.records("Order").unwrap().remove(0);
    let cashier = shop.org.get(
        "User",
        order["s_c__Assisted_By_User_Id__c"].as_str().unwrap(),
    );
    assert_eq!(cashier.unwrap()["Name"], "Cashier");
}

#[test]
fn the_report_has_the_schema_and_the_findings_but_no_record_or_secret() {
    let shop = Shop::synced();
    shop.org
        .permit("Order.AccountId", Permission::Hidden)
        .unwrap();
    let unattached = json!({"Name": "Whisky duty", "s_c__Rate_Percentage__c": 14, "s_c__Zone_Id__c": shop.org.records("s_c__Zone__c").unwrap()[0]["Id"]});
    shop.org.insert("s_c__Tax__c", unattached).unwrap();
    shop.till.fails("org check --report org.json");
    let text = std::fs::read_to_string(shop.till.path("org.json")).unwrap();
    let report: Value = text.parse().unwrap();
    let tendered = &report["objects"]["s_c__Payment__c"]["fields"]["s_c__amount_tendered__c"];
    assert_eq!([&tendered["precision"], &tendered["scale"]], [10, 5]);
    let findings = report["findings"].as_array().unwrap();
    assert!(
        findings
            .iter()
            .any(|finding| finding["subject"] == "Order.accountid")
    );

    let outlet = shop.org.records("s_c__Outlet__c").unwrap().remove(0);
    let of_outlet = ["Id", "Name"].map(|field| outlet[field].as_str().unwrap());
    for private in ["Whisky", "Juniper", "2468", "demo", shop.org.url()]
        .iter()
        .chain(&of_outlet)
    {
        assert!(!text.contains(private), "{private}");
    }
    assert!(
        shop.till
            .fails("org check --report no/such/folder")
            .contains("cannot be written")
    );
}
