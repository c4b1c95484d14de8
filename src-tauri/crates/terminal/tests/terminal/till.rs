//! A till in a temporary folder, with a clock that tests move by hand.

use std::sync::{Arc, Mutex};

use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};
use tempfile::TempDir;
use tillwright_store::{Record, Select};
use tillwright_terminal::{Clock, ImportOptions, ImportReport, Request, Services, Terminal};

pub struct TestClock(Mutex<Timestamp>);

impl Clock for TestClock {
    fn now(&self) -> Timestamp {
        *self.0.lock().unwrap()
    }
}

pub struct Till {
    terminal: Option<Terminal>,
    pub folder: TempDir,
    clock: Arc<TestClock>,
    /// Every context so far, so that parameters can say `<order_sc_id>`.
    pub context: Value,
}

impl Till {
    /// Not yet set up. It is 09:00 on 10 March 2026 in Chicago.
    pub fn empty() -> Self {
        let clock = Arc::new(TestClock(Mutex::new(
            "2026-03-10T14:00:00Z".parse().unwrap(),
        )));
        let mut till = Self {
            terminal: None,
            folder: TempDir::new().unwrap(),
            clock,
            context: json!({}),
        };
        till.restart();
        till
    }

    /// An untaxed dollar store with these `code,name,price,barcode,unit,stock` rows, the manager
    /// signed in, and a float of 100.
    pub fn with(products: &[&str]) -> Self {
        Self::of(json!({}), products)
    }

    /// As [`Self::with`], with keys of the store file overridden.
    pub fn of(overrides: Value, products: &[&str]) -> Self {
        let mut store = json!({
            "name": "Harbour Stores", "currency": "USD", "timezone": "America/Chicago",
            "staff": [
                {"name": "Manager", "pin": "2468", "role": "manager"},
                {"name": "Cashier", "pin": "1357", "role": "cashier", "max_discount_percent": "10"},
            ],
        });
        store
            .as_object_mut()
            .unwrap()
            .extend(overrides.as_object().unwrap().clone());
        let mut till = Self::empty();
        till.terminal().set_up(&store.to_string()).unwrap();
        if !products.is_empty() {
            let rows: Vec<_> = products
                .iter()
                .map(|row| format!("{row}{}", ",".repeat(5 - row.matches(',').count())))
                .collect();
            let report = till.import(
                "products.csv",
                &format!("code,name,price,barcode,unit,stock\n{}\n", rows.join("\n")),
            );
            assert_eq!(report.created, products.len(), "{report:?}");
        }
        till.opened()
    }

    /// The demo store, with the manager signed in and a float of 100.
    pub fn demo() -> Self {
        let mut till = Self::empty();
        till.run("setup:demo", "");
        till.opened()
    }

    fn opened(mut self) -> Self {
        self.sign_in_manager();
        self.run("shift:open", "amount=100");
        self
    }

    pub fn terminal(&mut self) -> &mut Terminal {
        self.terminal.as_mut().unwrap()
    }

    /// Closes the till and opens it again, signed out.
    pub fn restart(&mut self) {
        self.restart_with(|_| {});
    }

    pub fn restart_with(&mut self, adjust: impl FnOnce(&mut Services)) {
        self.terminal = None;
        let mut services = Services::system();
        services.clock = self.clock.clone();
        services.downloads = self.folder.path().join("downloads");
        services.open_url = Arc::new(|_| {});
        adjust(&mut services);
        self.terminal = Some(Terminal::open(&self.folder.path().join("till"), services).unwrap());
    }

    pub fn wait(&self, time: SignedDuration) {
        let mut now = self.clock.0.lock().unwrap();
        *now = now.checked_add(time).unwrap();
    }

    pub fn sign_in_manager(&mut self) {
        self.run("session:sign_in", "user=Manager;pin=2468");
    }

    pub fn sign_in_cashier(&mut self) {
        self.run("session:sign_in", "user=Cashier;pin=1357");
    }

    /// Sends a request as a program does, and returns the reply as JSON.
    pub fn send(&mut self, request: Value) -> Value {
        let reply = self
            .terminal()
            .handle(Request::from_json(&request.to_string()).unwrap());
        self.remember(json!(reply))
    }

    /// Sends an action as the window does, so that prompts open.
    pub fn tap(&mut self, action: &str, params: &str) -> Value {
        let request = Request::action(action, self.fill(params));
        let reply = self.terminal().interact(request);
        self.remember(json!(reply))
    }

    fn remember(&mut self, reply: Value) -> Value {
        self.context
            .as_object_mut()
            .unwrap()
            .extend(reply["context"].as_object().unwrap().clone());
        reply
    }

    fn fill(&self, params: &str) -> String {
        let texts = self
            .context
            .as_object()
            .unwrap()
            .iter()
            .filter_map(|(name, value)| Some((name, value.as_str()?)));
        texts.fold(params.into(), |params, (name, value)| {
            params.replace(&format!("<{name}>"), value)
        })
    }

    /// Runs an action that must succeed.
    #[track_caller]
    pub fn run(&mut self, action: &str, params: &str) -> Value {
        let reply = self.send(json!({"action": action, "params": self.fill(params)}));
        assert_eq!(reply["ok"], true, "{action} {params}: {}", reply["error"]);
        reply
    }

    /// Runs an action that must fail, and returns the error's code.
    #[track_caller]
    pub fn refusal(&mut self, action: &str, params: &str) -> String {
        let reply = self.send(json!({"action": action, "params": self.fill(params)}));
        assert_eq!(reply["ok"], false, "{action} {params} went through");
        reply["error"]["code"].as_str().unwrap().into()
    }

    /// Adds a product: `add("TEA")` or `add("TEA;quantity=2")`. Returns the cart.
    #[track_caller]
    pub fn add(&mut self, code_and_params: &str) -> Value {
        self.run(
            "cart:add_product",
            &format!("product_code={code_and_params}"),
        )["cart"]
            .take()
    }

    /// Pays: `pay("cash")` or `pay("cash;amount=20")`. Returns the context.
    #[track_caller]
    pub fn pay(&mut self, method_and_params: &str) -> Value {
        self.run("payment:add", &format!("method={method_and_params}"))["context"].take()
    }

    #[track_caller]
    pub fn render(&mut self, liquid: &str) -> String {
        let reply = self.send(json!({"render": liquid}));
        reply["output"]
            .as_str()
            .unwrap_or_else(|| panic!("{}", reply["error"]))
            .into()
    }

    pub fn import(&mut self, file_name: &str, text: &str) -> ImportReport {
        let path = self.folder.path().join(file_name);
        std::fs::write(&path, text).unwrap();
        self.terminal()
            .importer()
            .import(&path, &ImportOptions::default(), |_| {})
            .unwrap()
    }

    /// Creates or updates one record, as an import in Salesforce's shape.
    #[track_caller]
    pub fn put(&mut self, object: &str, sc_id: &str, mut fields: Value) {
        fields["attributes"] = json!({"type": object});
        fields["s_c__sC_Id__c"] = sc_id.into();
        let report = self.import("records.json", &json!([fields]).to_string());
        assert!(report.rejected.is_empty(), "{report:?}");
    }

    pub fn set_variable(&mut self, key: &str, value: &str) {
        self.put(
            "s_c__Store_Variable__c",
            key,
            json!({"s_c__Key__c": key, "s_c__Value__c": value}),
        );
    }

    pub fn records(&mut self, object: &str) -> Vec<Record> {
        self.terminal()
            .store()
            .read(|db| db.all(&Select::from(object)))
            .unwrap()
    }

    pub fn product(&mut self, code: &str) -> Record {
        self.terminal()
            .store()
            .read(|db| db.products_by_code(code))
            .unwrap()
            .remove(0)
    }
}

/// A property test that plays the same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(0x7111);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
