//! Work on the printers and their queue, within the transaction of whoever asks.

mod labels;
mod pairing;
mod stuck;

use jiff::Timestamp;
use serde_json::Value;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Job, JournalEntry, Tx};
use tillwright_trading::{Clerk, Shop};

pub use labels::LabelSheet;
pub use pairing::{Asker, PrinterOptions};

use crate::Setup;

pub struct Desk<'a> {
    pub tx: &'a Tx<'a>,
    shop: &'a Shop,
    now: Timestamp,
    user_id: Option<String>,
    pub setup: Setup,

    /// The printers whose drawers open after the commit. A kick is never stored, so never replayed.
    pub kicks: Vec<String>,
}

impl<'a> Desk<'a> {
    pub fn new(clerk: &Clerk<'a>) -> Result<Self> {
        Ok(Self {
            tx: clerk.tx,
            shop: clerk.shop,
            now: clerk.now,
            user_id: clerk.user_id.clone(),
            setup: Setup::load(clerk.tx)?,
            kicks: Vec::new(),
        })
    }

    /// Queues a job with its body, and returns the job's id.
    pub fn queue(&self, (job, body): (Job, String)) -> Result<i64> {
        Ok(self.tx.add_job(&job, &body)?)
    }

    /// Opens the drawer of `printer`, or else the usual one, with no sale to account for it.
    pub fn kick(&mut self, printer: Option<&str>) -> Result<()> {
        let named = printer
            .map(|printer| self.setup.find(printer))
            .transpose()?;
        match named.or(self.setup.drawer()) {
            Some(printer) if printer.has_drawer => self.kicks.push(printer.id.clone()),
            _ => refuse!(
                NotConfigured,
                "No cash drawer is set up. A manager can add one in Settings, under Printers."
            ),
        }
        Ok(())
    }

    pub fn journal(&self, kind: &str, details: Value) -> Result<()> {
        let entry = JournalEntry {
            at: self.now,
            kind: kind.into(),
            user: self.user_id.clone(),
            approver: None,
            details,
        };
        Ok(self.tx.append_journal(entry, &[])?)
    }
}
