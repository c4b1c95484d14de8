//! The records that an org starts with.

use std::collections::HashMap;
use std::sync::LazyLock;

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use super::db::{Db, Record};
use super::id::Id;
use super::notation::BUILT_IN;
use super::schema::{KEY, Object};
use super::triggers::label_entry;
use super::txn::Txn;
use crate::org::clock::Seconds;
use crate::org::error::{OrgError, Result};
use crate::org::settings::{Config, Settings};

/// 2020-01-01: before any time that a test would set.
const SEEDED_AT: Seconds = 1_577_836_800;
/// As in a bulk load, generated records share their stamps.
const GENERATED_PER_SECOND: usize = 200;
const STANDARD_BOOK: &str = "book-standard";
const DEMO_TAX: &str = "tax-sales";
const RESERVED_PRODUCTS: [(&str, &str); 5] = [
    ("StoreConnect", "Cash Rounding"),
    ("StoreConnect", "Shipping"),
    ("StoreConnect", "Promotion"),
    ("StoreConnect", "Tipping"),
    ("Tillwright", "Voucher"),
];

/// Loaded once and copied, since a simulation starts many orgs.
static DEMO: LazyLock<Result<Db>> = LazyLock::new(|| {
    // What is a checkbox on a lone till is a list in an org.
    let text = include_str!("../../../../../../demo/records.json").replace(
        r#"Price_Reductions__c":true"#,
        r#"Price_Reductions__c":"Discounts;Promotions;Manual""#,
    );
    let records =
        serde_json::from_str(&text).map_err(|error| OrgError::bad_json(error.to_string()))?;
    seed(bare()?, |txn| {
        txn.load_records(&records)?;
        txn.attach_demo_tax()?;
        txn.add_reserved_products()
    })
});

pub fn initial(config: &Config) -> Result<Db> {
    let db = if config.demo { DEMO.clone()? } else { bare()? };
    seed(db, |txn| txn.generate_products(config.generated_products))
}

fn bare() -> Result<Db> {
    let mut db = Db::default();
    db.fit(&BUILT_IN);
    let book = json!({KEY: STANDARD_BOOK, "Name": "Standard Price Book", "IsStandard": true, "IsActive": true});
    seed(db, |txn| {
        txn.insert(txn.object("Pricebook2")?, &book).map(drop)
    })
}

fn seed(mut db: Db, work: impl FnOnce(&mut Txn) -> Result<()>) -> Result<Db> {
    work(&mut Txn::new(
        &mut db,
        &BUILT_IN,
        &Settings::default(),
        SEEDED_AT,
    ))?;
    db.commit();
    Ok(db)
}

impl<'a> Txn<'a> {
    /// Creates a record for an admin. A custom price brings its standard price with it.
    pub fn insert(&mut self, object: &'a Object, fields: &Json) -> Result<Id> {
        let changes = self.changes(object, fields)?;
        self.atomically(|txn| {
            if object.name == "PricebookEntry" {
                let mut entry = txn.blank(object);
                changes
                    .iter()
                    .for_each(|(field, value)| entry.row[field.place] = value.clone());
                txn.ensure_standard_price(&entry)?;
            }
            txn.create(object, changes)
        })
    }

    /// Creates `[{"attributes": {"type": …}, …}]`, parents first, with keys for references.
    pub fn load_records(&mut self, records: &Json) -> Result<()> {
        let records = records
            .as_array()
            .ok_or_else(|| OrgError::bad_json("Expected an array"))?;
        // The file gives a key even to a record whose object has no such field.
        let mut keyless: HashMap<String, Id> = HashMap::new();
        for record in records {
            let object = self.object(record["attributes"]["type"].as_str().unwrap_or_default())?;
            let mut fields = record.as_object().cloned().unwrap_or_default();
            let key = object
                .field(KEY)
                .is_none()
                .then(|| fields.remove(KEY))
                .flatten();
            for (name, value) in &mut fields {
                let is_link = object
                    .field(name)
                    .is_some_and(|f| self.schema.target(f).is_some());
                if let Some(id) = value
                    .as_str()
                    .filter(|_| is_link)
                    .and_then(|k| keyless.get(k))
                {
                    *value = id.to_string().into();
                }
            }
            let id = self.insert(object, &Json::Object(fields))?;
            keyless.extend(
                key.as_ref()
                    .and_then(Json::as_str)
                    .map(|key| (key.to_owned(), id)),
            );
        }
        Ok(())
    }

    fn ensure_standard_price(&mut self, entry: &Record<'a>) -> Result<()> {
        let prices = self.find_by("PricebookEntry", "Product2Id", entry.get("Product2Id"));
        if prices
            .iter()
            .chain([entry])
            .any(|price| self.is_standard_price(price))
        {
            return Ok(());
        }
        let book = json!({"Pricebook2Id": STANDARD_BOOK, "IsActive": true});
        let mut changes = self.changes(entry.object, &book)?;
        for name in ["Product2Id", "UnitPrice"] {
            changes.push((self.field(entry.object, name)?, entry.get(name).clone()));
        }
        self.create(entry.object, changes).map(drop)
    }

    /// A lone till charges the demo's rate on everything, but an org only where it is attached.
    fn attach_demo_tax(&mut self) -> Result<()> {
        for product in self.all(self.object("Product2")?) {
            let key = product.get(KEY).text();
            let link = json!({
                KEY: format!("tax-{key}"), "s_c__Product_Id__c": key, "s_c__Tax_Id__c": DEMO_TAX,
            });
            self.insert(self.object("s_c__Product_Tax__c")?, &link)?;
        }
        Ok(())
    }

    /// They are inactive, with an active entry in every price book.
    fn add_reserved_products(&mut self) -> Result<()> {
        let books = self.all(self.object("Pricebook2")?);
        for (maker, name) in RESERVED_PRODUCTS {
            let slug = name.to_lowercase().replace(' ', "-");
            let key = format!("reserved-{slug}");
            let product = json!({KEY: key, "Name": format!("{maker} {name}")});
            self.insert(self.object("Product2")?, &product)?;
            for book in books.iter().map(|book| book.get(KEY).text()) {
                let entry = json!({
                    KEY: format!("{book}-{slug}"), "Pricebook2Id": book, "Product2Id": key,
                    "UnitPrice": 0, "IsActive": true,
                });
                self.insert(self.object("PricebookEntry")?, &entry)?;
            }
        }
        Ok(())
    }

    /// Product `n`, from 1, has the code `GEN` + `n` in six digits and costs `100 + n % 9900` cents.
    fn generate_products(&mut self, count: usize) -> Result<()> {
        let (products, entries) = (self.object("Product2")?, self.object("PricebookEntry")?);
        let stores = self.all(self.object("s_c__Store__c")?);
        let standard = self.named(self.object("Pricebook2")?, STANDARD_BOOK);
        let retail = stores
            .first()
            .and_then(|store| store.get("s_c__Pricebook_Id__c").id());
        let links = self.object("s_c__Product_Tax__c")?;
        let tax = self.named(self.object("s_c__Tax__c")?, DEMO_TAX);
        for n in 1..=count {
            self.stamp += Seconds::from(n % GENERATED_PER_SECOND == 1);
            let mut product = self.blank(products);
            product.set(KEY, format!("generated-{n}").as_str());
            product.set("Name", format!("Generated product {n}").as_str());
            product.set("ProductCode", format!("GEN{n:06}").as_str());
            product.set("IsActive", true);
            product.set("s_c__Is_Master__c", true);
            for (label, book) in [("standard", standard), ("retail", retail)] {
                let Some(book) = book else { continue };
                let mut entry = self.blank(entries);
                label_entry(&mut entry, &product);
                entry.set(KEY, format!("generated-{label}-{n}").as_str());
                entry.set("Pricebook2Id", book);
                entry.set("Product2Id", product.id);
                entry.set(
                    "UnitPrice",
                    Decimal::from(100 + n % 9900) / Decimal::ONE_HUNDRED,
                );
                entry.set("IsActive", true);
                self.store(entry);
            }
            if let Some(tax) = tax {
                let mut link = self.blank(links);
                link.set(KEY, format!("generated-tax-{n}").as_str());
                link.set("s_c__Product_Id__c", product.id);
                link.set("s_c__Tax_Id__c", tax);
                self.store(link);
            }
            self.store(product);
            self.db.commit();
        }
        Ok(())
    }
}
