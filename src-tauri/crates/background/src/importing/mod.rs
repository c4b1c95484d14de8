//! Files in and out. An import takes every accepted row, or none.

mod beside;
mod customers;
pub mod demo;
mod export;
mod products;
pub mod records;
mod rows;
mod upload;

use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};
use tillwright_import::{Field, Options, Progress, Rejected, Sheet};
use tillwright_refusal::{Error, Refusal, Result, refuse};
use tillwright_store::{Store, Tx};
use tillwright_trading::Shop;

pub use export::write_csv;
pub use upload::{Import, upload_path};

use self::rows::Rows;
use crate::{Services, org};

const BATCH_ROWS: usize = 512;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Report what would happen, and change nothing.
    pub dry_run: bool,
    /// A name such as `windows-1251`, in place of a guess.
    pub encoding: Option<String>,
    /// Headers with the field that each fills, or `None` to leave a column out.
    pub columns: Vec<(String, Option<Field>)>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ImportReport {
    pub created: usize,
    pub updated: usize,
    pub rejected: Vec<RejectedRow>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct RejectedRow {
    pub row: u32,
    pub reason: String,
}

impl ImportReport {
    fn count(&mut self, is_new: bool) {
        *(if is_new {
            &mut self.created
        } else {
            &mut self.updated
        }) += 1;
    }

    fn reject(&mut self, Rejected { row, reason }: Rejected) {
        self.rejected.push(RejectedRow { row, reason });
    }
}

#[derive(Clone)]
pub struct Importer {
    store: Store,
    services: Services,
}

/// Why an import's transaction does not commit.
enum Undone {
    DryRun(ImportReport),
    Failed(Refusal),
}

impl From<tillwright_store::Error> for Undone {
    fn from(error: tillwright_store::Error) -> Self {
        Self::Failed(error.into())
    }
}

impl Importer {
    pub fn new(store: Store, services: Services) -> Self {
        Self { store, services }
    }

    fn shop(&self) -> Result<Shop> {
        let shop = self.store.read(Shop::load)?;
        if !shop.is_set_up {
            refuse!(NotSetUp, "Set up the till first.");
        }
        Ok(shop)
    }

    /// Opens a product or customer file as this store reads it, for a preview.
    pub fn open(&self, path: &Path, options: &ImportOptions) -> Result<Sheet, Error> {
        let shop = self.shop()?;
        // The rows would stay on this till, and the org would refuse the sales that name them.
        if self.store.read(org::is_in_charge)? {
            refuse!(
                Forbidden,
                "This till is connected to Salesforce. Import products and customers there."
            );
        }
        let mut reading = Options::new(shop.locale, shop.currency);
        reading.encoding.clone_from(&options.encoding);
        reading.columns.clone_from(&options.columns);
        Ok(Sheet::open(path, &reading)?)
    }

    /// Imports products or customers from a sheet, or records of any object from a `.json` file,
    /// in one transaction.
    pub fn import(
        &self,
        path: &Path,
        options: &ImportOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<ImportReport, Error> {
        let shop = self.shop()?;
        if is_json(path) {
            let json = tillwright_import::read_text(path)?;
            return self.commit(options, |tx| records::import(tx, &self.services, &json));
        }
        let sheet = self.open(path, options)?;
        self.commit(options, |tx| {
            let mut rows = Rows::of(&sheet, tx, &shop, &self.services, 0)?;
            while rows.write_batch(tx, BATCH_ROWS)? {
                progress(sheet.progress());
            }
            rows.finish(tx)
        })
    }

    fn commit(
        &self,
        options: &ImportOptions,
        work: impl FnOnce(&Tx) -> Result<ImportReport>,
    ) -> Result<ImportReport, Error> {
        let outcome = self
            .store
            .write(|tx| match work(tx).map_err(Undone::Failed)? {
                report if options.dry_run => Err(Undone::DryRun(report)),
                report => Ok(report),
            });
        match outcome {
            Ok(report) | Err(Undone::DryRun(report)) => Ok(report),
            Err(Undone::Failed(error)) => Err(error.into()),
        }
    }

    /// Writes a row for each sellable product or variant, as CSV that imports again.
    pub fn export_products(&self, out: impl Write) -> Result<(), Error> {
        let (shop, now) = (self.shop()?, self.services.clock.now());
        Ok(self
            .store
            .read(|db| export::products(db, &shop, now, out))?)
    }
}

/// Whether a file holds records rather than rows.
pub(crate) fn is_json(file: impl AsRef<Path>) -> bool {
    let ending = file.as_ref().extension();
    ending.is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
}
