//! The labels that someone has picked on the labels screen and not yet printed.

use serde::{Deserialize, Serialize};
use tillwright_refusal::Result;
use tillwright_store::{Db, Tx};

const KEY: &str = "label_sheet";

/// Pairs of product id and count, latest first. It is stored, as a delivery takes a while to scan.
#[derive(Default, Serialize, Deserialize)]
pub struct LabelSheet(pub Vec<(String, usize)>);

impl LabelSheet {
    pub fn load(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        Ok(tx.set_meta(KEY, self)?)
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|(_, count)| count).sum()
    }

    /// A count of zero takes the product off.
    pub fn change(&mut self, product: &str, change: impl FnOnce(usize) -> usize) {
        match self.0.iter_mut().find(|(id, _)| id == product) {
            Some((_, count)) => *count = change(*count),
            None => self.0.insert(0, (product.into(), change(0))),
        }
        self.0.retain(|(_, count)| *count > 0);
    }
}
