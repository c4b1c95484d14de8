//! A till that writes its records and outbox rows by hand.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde_json::{Value, json};
use tempfile::TempDir;
use tillwright_salesforce::{
    Error, MAPPING_FILE, ObjectStatus, Options, Parked, Salesforce, Status,
};
use tillwright_standin::org::{Config, Org};
use tillwright_store::{Change, Db, JournalEntry, Record, Select, Store, Tx, object};

pub const KEY: &str = "s_c__sC_Id__c";
pub const START: &str = "2026-03-02T15:00:00Z";
/// A product with 24 in stock, and its stock level.
pub const BEANS: &str = "product-cof111";
pub const BEANS_LEVEL: &str = "stock-shop-cof111";

pub fn config() -> Config {
    let query_log = std::env::var_os("TILLWRIGHT_QUERY_LOG").map(Into::into);
    Config {
        clock: START.parse().ok(),
        query_log,
        ..Config::demo()
    }
}

pub fn org() -> Org {
    Org::start(config()).unwrap()
}

pub fn number(value: &Value) -> Decimal {
    value.to_string().parse().unwrap()
}

pub fn total(org: &Org, object: &str, field: &str) -> Decimal {
    org.records(object)
        .unwrap()
        .iter()
        .map(|record| number(&record[field]))
        .sum()
}

pub fn count(org: &Org, object: &str) -> usize {
    org.records(object).unwrap().len()
}

pub fn order_total(org: &Org, id: &str) -> Decimal {
    number(&org.get("Order", id).unwrap()["TotalAmount"])
}

/// What is left to sell, which falls before an order ships.
pub fn beans_in(org: &Org) -> Decimal {
    number(&org.get("s_c__Stock_Level__c", BEANS_LEVEL).unwrap()["s_c__Available_To_Sell__c"])
}

pub fn add_product(org: &Org, key: &str, book: &str) {
    org.insert("Product2", json!({KEY: key, "Name": key}))
        .unwrap();
    let entry = json!({KEY: format!("{key}-price"), "Pricebook2Id": book, "Product2Id": key, "UnitPrice": 1, "IsActive": true});
    org.insert("PricebookEntry", entry).unwrap();
}

pub fn line(product: &str, quantity: Decimal, total: Decimal) -> Record {
    Record::new(object::ORDER_ITEM, "")
        .with("product2id", product)
        .with("description", product)
        .with("quantity", quantity)
        .with("unitprice", (total / quantity).round_dp(2))
        .with("totalprice", total)
}

pub fn beans(total: Decimal) -> Vec<Record> {
    vec![line(BEANS, Decimal::ONE, total)]
}

pub struct Till {
    pub salesforce: Salesforce,
    pub store: Store,
    pub seconds: Arc<AtomicI64>,
    pub folder: TempDir,
}

impl Till {
    pub fn empty() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path()).unwrap();
        let seconds = Arc::new(AtomicI64::new(
            START.parse::<Timestamp>().unwrap().as_second(),
        ));
        Self {
            salesforce: Salesforce::new(store.clone(), options(&seconds)),
            store,
            seconds,
            folder,
        }
    }

    pub fn connect(
        &self,
        org: &Org,
        may_replace: bool,
    ) -> Result<Option<std::path::PathBuf>, Error> {
        let sign_in = self.salesforce.sign_in(org.url(), "demo", "demo")?;
        self.salesforce
            .connect(&sign_in, sign_in.register(Some("Register 1"))?, may_replace)
    }

    pub fn connected(org: &Org) -> Self {
        let till = Self::empty();
        till.connect(org, false).unwrap();
        till
    }

    pub fn synced(org: &Org) -> Self {
        let till = Self::connected(org);
        till.sync();
        till
    }

    /// Forgets all that is not on disk.
    pub fn restart(&mut self) {
        self.salesforce = Salesforce::new(self.store.clone(), options(&self.seconds));
    }

    pub fn wait(&self, seconds: i64) {
        self.seconds.fetch_add(seconds, Ordering::Relaxed);
    }

    pub fn map(&self, changes: &str) {
        std::fs::write(self.folder.path().join(MAPPING_FILE), changes).unwrap();
    }

    #[track_caller]
    pub fn sync(&self) {
        self.salesforce.sync().unwrap();
    }

    /// Syncs, and expects nothing to be left.
    #[track_caller]
    pub fn drain(&self) {
        self.sync();
        assert_eq!((self.reasons(), self.status().unsent), (vec![], 0));
    }

    pub fn read<T>(&self, work: impl FnOnce(&Db) -> Result<T, Error>) -> T {
        self.store.read(work).unwrap()
    }

    #[track_caller]
    pub fn write<T>(&self, work: impl FnOnce(&Tx) -> Result<T, Error>) -> T {
        self.store.write(work).unwrap()
    }

    pub fn find(&self, object: &str, id: &str) -> Option<Record> {
        self.read(|db| Ok(db.get(object, id)?))
    }

    #[track_caller]
    pub fn get(&self, object: &str, id: &str) -> Record {
        self.find(object, id).unwrap()
    }

    pub fn all(&self, object: &str) -> Vec<Record> {
        self.read(|db| Ok(db.all(&Select::from(object))?))
    }

    pub fn status(&self) -> Status {
        self.read(Status::read)
    }

    pub fn object(&self, name: &str) -> ObjectStatus {
        self.read(ObjectStatus::all)
            .into_iter()
            .find(|object| object.name == name)
            .unwrap()
    }

    pub fn reasons(&self) -> Vec<String> {
        self.read(|db| Ok(db.parked(0, 100)?))
            .into_iter()
            .filter_map(|item| item.parked)
            .collect()
    }

    pub fn first_parked(&self) -> Parked {
        self.read(|db| Parked::get(db, db.parked(0, 1)?[0].id))
    }

    pub fn beans(&self) -> Decimal {
        self.get(object::STOCK_LEVEL, BEANS_LEVEL)
            .amount("s_c__count_on_hand__c")
    }

    /// Saves records as one action would.
    pub fn save(&self, records: &[Record]) {
        self.write(|tx| {
            let changes = records.iter().filter_map(|record| tx.put(record).unwrap());
            Ok(tx.enqueue(
                "Action",
                &changes.collect::<Vec<_>>(),
                START.parse().unwrap(),
            )?)
        });
    }

    pub fn edit(&self, object: &str, id: &str, field: &str, value: &str) {
        self.save(&[self.get(object, id).with(field, value)]);
    }

    pub fn delete(&self, object: &str, id: &str) {
        let record = self.get(object, id);
        self.write(|tx| {
            Ok(tx.enqueue(
                "Delete",
                &Vec::from_iter(tx.delete(&record)?),
                START.parse().unwrap(),
            )?)
        });
    }

    pub fn add_customer(&self, id: &str, name: &str) {
        let account = Record::new(object::ACCOUNT, format!("{id}-account")).with("name", name);
        let contact = Record::new(object::CONTACT, id)
            .with("lastname", name)
            .with("name", name)
            .with("accountid", &account);
        self.save(&[account, contact]);
    }

    pub fn sell(&self, id: &str, lines: Vec<Record>) {
        self.sell_to(id, None, lines);
    }

    /// A sealed sale with one cash payment, which moves the stock of products that have any.
    pub fn sell_to(&self, id: &str, customer: Option<&str>, lines: Vec<Record>) {
        let total: Decimal = lines.iter().map(|line| line.amount("totalprice")).sum();
        let customer = customer.map(|id| self.get(object::CONTACT, id));
        let order = Record::new(object::ORDER, id)
            .with("orderreferencenumber", id)
            .with(
                "accountid",
                customer
                    .as_ref()
                    .and_then(|contact| contact.text("accountid")),
            )
            .with("s_c__contact_id__c", customer.as_ref())
            .with("effectivedate", "2026-03-02")
            .with("status", "Draft")
            .with("pricebook2id", "book-retail")
            .with("totalamount", total)
            .with("s_c__store_id__c", "store")
            .with("s_c__checkout_step__c", "pos-complete");
        let mut records = vec![order];
        for (place, mut line) in lines.into_iter().enumerate() {
            line.sc_id = format!("{id}-{place}");
            records.push(line.with("orderid", id));
        }
        let payment = Record::new(object::PAYMENT, format!("{id}-cash"));
        records.push(
            payment
                .with("s_c__order_id__c", id)
                .with("s_c__amount__c", total)
                .with("s_c__method__c", "cash"),
        );
        self.write(|tx| {
            let at = START.parse().unwrap();
            let mut changes: Vec<_> = records
                .iter()
                .filter_map(|record| tx.put(record).unwrap())
                .collect();
            changes.extend(records.iter().filter_map(|line| take_stock(tx, line)));
            let entry = JournalEntry {
                at,
                kind: "sale".into(),
                user: None,
                approver: None,
                details: Value::Null,
            };
            tx.append_journal(entry, &records)?;
            Ok(tx.enqueue(&format!("Sale {id}"), &changes, at)?)
        });
    }
}

fn take_stock(tx: &Tx, line: &Record) -> Option<Change> {
    let product = tx.parent(line, "product2id", object::PRODUCT).unwrap()?;
    let level = tx
        .children(&product, object::STOCK_LEVEL, "s_c__product_id__c")
        .unwrap()
        .into_iter()
        .next()?;
    let movement = Record::new(object::STOCK_MOVEMENT, format!("{}-stock", line.sc_id))
        .with("stock_level_id", &level)
        .with("quantity", -line.amount("quantity"))
        .with("order_id", line.text("orderid"));
    let count = level.amount("s_c__count_on_hand__c") - line.amount("quantity");
    tx.put(&level.with("s_c__count_on_hand__c", count)).unwrap();
    tx.put(&movement).unwrap()
}

pub fn options(seconds: &Arc<AtomicI64>) -> Options {
    let seconds = Arc::clone(seconds);
    Options {
        clock: Arc::new(move || Timestamp::from_second(seconds.load(Ordering::Relaxed)).unwrap()),
        jitter: Arc::new(|| 0),
        on_change: Arc::new(|| {}),
        on_arrival: |_, _| Ok(()),
    }
}

/// Every file in the till's folder that holds `text`.
pub fn files_holding(till: &Till, text: &str) -> Vec<String> {
    let files = std::fs::read_dir(till.folder.path())
        .unwrap()
        .map(|entry| entry.unwrap());
    // Closing any handle on the shared-memory file would drop SQLite's locks on it.
    let files = files.filter(|file| !file.file_name().to_string_lossy().ends_with("-shm"));
    let holds = |file: &std::fs::DirEntry| {
        String::from_utf8_lossy(&std::fs::read(file.path()).unwrap()).contains(text)
    };
    files
        .filter(holds)
        .map(|file| file.file_name().into_string().unwrap())
        .collect()
}
