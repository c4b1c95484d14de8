//! A till of a given size, driven as the window drives it.

use std::path::Path;

use serde_json::{Value, json};
use tillwright_terminal::{ImportOptions, Importer, Request, Services, Terminal};

use crate::{Result, catalogue};

pub struct Shop {
    pub terminal: Terminal,
    pub products: usize,
    /// What is scanned for the product of this number.
    pub code_of: fn(usize) -> String,
    seed: u64,
}

impl Shop {
    pub fn empty(folder: &Path) -> Result<Self> {
        let mut shop = Self::open(folder, 0)?;
        let store = json!({
            "name": "Bench Stores", "currency": "USD", "timezone": "America/Chicago",
            "tax": {"name": "Sales tax", "rate": "8.25"},
            "staff": [{"name": "Manager", "pin": "2468", "role": "manager"}],
        });
        shop.terminal.set_up(&store.to_string())?;
        Ok(shop)
    }

    /// With a tenth as many customers and past sales as products. It is kept for the next run.
    pub fn sized(root: &Path, products: usize) -> Result<Self> {
        let folder = root.join(format!("{products}-products"));
        if !folder.exists() {
            eprintln!(
                "Making a till of {products} products in {}",
                folder.display()
            );
            let draft = tempfile::tempdir_in(root)?;
            Self::empty(draft.path())?.fill(products)?;
            // Each closed shift left one, as large as the till.
            _ = std::fs::remove_dir_all(draft.path().join("backups"));
            std::fs::rename(draft.keep(), &folder)?;
        }
        let mut shop = Self::open(&folder, products)?;
        shop.sign_in()?;
        Ok(shop)
    }

    pub fn open(folder: &Path, products: usize) -> Result<Self> {
        let terminal = Terminal::open(folder, Services::system())?;
        Ok(Self {
            terminal,
            products,
            code_of: catalogue::barcode,
            seed: products as u64 + 1,
        })
    }

    fn fill(mut self, products: usize) -> Result {
        let (file, options) = (tempfile::NamedTempFile::new()?, ImportOptions::default());
        catalogue::write_products(file.path(), 0..products, 6, 0)?;
        self.importer().import(file.path(), &options, |_| {})?;
        catalogue::write_customers(file.path(), products / 10)?;
        self.importer().import(file.path(), &options, |_| {})?;
        (self.products, self.seed) = (products, 7);

        self.sign_in()?;
        self.run("shift:open", json!({"amount": 100}))?;
        for sale in 1..=products / 10 {
            let code = catalogue::barcode(self.any_product());
            self.run("cart:scan", json!({"code": code}))?;
            self.run("payment:add", json!({"method": "cash"}))?;
            if sale % 2000 == 0 {
                self.run("shift:close", json!({"counted_cash": 100}))?;
                self.sign_in()?;
                self.run("shift:open", json!({"amount": 100}))?;
            }
        }
        Ok(())
    }

    pub fn importer(&self) -> Importer {
        self.terminal.importer()
    }

    pub fn sign_in(&mut self) -> Result {
        self.tap("session:sign_in", json!({"user": "Manager", "pin": "2468"}))
    }

    /// Products come from all over the catalogue, in the same order on every run.
    pub fn any_product(&mut self) -> usize {
        self.seed = (self.seed.wrapping_mul(6_364_136_223_846_793_005)).wrapping_add(1);
        (self.seed >> 33) as usize % self.products
    }

    pub fn scan(&mut self) -> Result {
        let code = (self.code_of)(self.any_product());
        self.tap("cart:scan", json!({"code": code}))
    }

    /// An action with an id, its commit, its paint, and the JSON for the page.
    pub fn tap(&mut self, action: &str, params: Value) -> Result {
        let mut request = Request::action(action, params);
        request.id = uuid::Uuid::new_v4().to_string().into();
        let answer = serde_json::to_string(&self.terminal.respond(request)?)?;
        if answer.starts_with(r#"{"reply":{"ok":true"#) {
            Ok(())
        } else {
            Err(format!("{action}: {answer:.300}").into())
        }
    }

    fn run(&mut self, action: &str, params: Value) -> Result {
        let reply = self.terminal.handle(Request::action(action, params));
        Ok(reply.error.map_or(Ok(()), Err)?)
    }

    pub fn page_key(&mut self) -> Result<String> {
        let answer = json!(self.terminal.paint(true)?);
        let top = answer["paint"]["layers"]
            .as_array()
            .and_then(|layers| layers.last());
        let key = top.and_then(|top| top["key"].as_str());
        Ok(key.ok_or("no page is on show")?.into())
    }
}
