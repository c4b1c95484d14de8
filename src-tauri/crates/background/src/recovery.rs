//! Opening a till that may be damaged or copied, and restoring a backup.

use std::path::{Path, PathBuf};

use serde_json::json;
use tillwright_refusal::{Code, Result};
use tillwright_salesforce::{Link, Rescued, pull_first, rescue_unsent};
use tillwright_store::{Damage, Db, JournalEntry, Restoration, Select, Store, object};
use tillwright_trading::sale::receipt_numbers;
use tillwright_trading::{Cart, Shop, Staff};

use super::backups;
use crate::queue::jobs;
use crate::{Services, receipt_series};

#[derive(Debug)]
#[non_exhaustive]
pub struct Restored {
    /// The folder that holds the till as it was.
    pub set_aside: Option<PathBuf>,
    /// How many more sales that till has than the backup.
    pub later_sales: u64,
    /// Whether what that till had not yet sent to the org will still be sent.
    pub kept_unsent: bool,
    /// How many of that till's changes will not be.
    pub left_unsent: u32,
}

impl Restored {
    /// What someone must be told, lest sales never reach their org.
    pub fn warning(&self) -> Option<String> {
        let folder = self.set_aside.as_ref().filter(|_| self.left_unsent > 0)?;
        Some(format!(
            "Changes that never reached Salesforce, and that this till will not send: {}. They are in {}.",
            self.left_unsent,
            folder.display()
        ))
    }
}

/// Opens the store to write. A damaged one is set aside, which leaves an empty one that says so.
pub fn open_store(folder: &Path, services: &Services) -> Result<Store> {
    let opened = Store::open(folder).and_then(|store| match store.read(read_essentials) {
        Err(error) if error.code == Code::Damaged => {
            store.suspect_damage();
            drop(store);
            Store::open(folder)
        }
        _ => Ok(store),
    });
    let store = match opened {
        Err(tillwright_store::Error::Damaged(cause)) => {
            let set_aside = Store::set_damaged_aside(folder, services.clock.now())?;
            tracing::error!("the database is damaged, and was set aside");
            let store = Store::open(folder)?;
            store.write(|tx| Damage { cause, set_aside }.save(tx))?;
            store
        }
        opened => opened?,
    };
    receipt_series::end_series_of_a_copy(&store)?;
    Ok(store)
}

/// Whether a refusal has given cause to look for damage at the next start.
pub fn is_suspect(db: &Db) -> bool {
    Store::is_suspect(db.folder())
}

/// What the first screen needs.
fn read_essentials(db: &Db) -> Result<()> {
    Staff::all(db, &Shop::load(db)?)?;
    Cart::current(db).map(drop)
}

fn sales(db: &Db) -> Result<u64> {
    Ok(db.count(&Select::from(object::ORDER))? as u64)
}

/// Puts a backup in the place of the till, whose unsent work is kept where it can be.
pub fn replace(
    store: &Store,
    mut restoration: Restoration,
    user: Option<String>,
    services: &Services,
) -> Result<Restored> {
    let now = services.clock.now();
    let damage = store.read(Damage::load)?;
    let later = (damage.as_ref()).map_or(store.folder(), |damage| &damage.set_aside);
    let is_linked =
        restoration.write(|tx| -> Result<_> { Ok(matches!(Link::read(tx), Ok(Some(_)))) })?;
    let took_outbox = is_linked && restoration.take_outbox_of(later).unwrap_or(false);
    // Where the two tills went separate ways, or damage reached the outbox, both outboxes count.
    let rescued = match took_outbox {
        true => Rescued::default(),
        false => restoration.write(|tx| rescue_unsent(tx, later))?,
    };
    let kept_unsent = took_outbox || rescued.kept > 0;
    let sales_now = store.read(sales).unwrap_or(0);
    let later_sales = restoration.write(|tx| -> Result<u64> {
        if took_outbox {
            pull_first(tx)?;
        }
        receipt_numbers::end_series(tx)?;
        jobs::hold_restored_jobs(tx)?;
        let mut backups = backups::State::load(tx)?;
        backups.settle();
        backups.save(tx)?;
        let later_sales = sales_now.saturating_sub(sales(tx)?);
        let entry = JournalEntry {
            at: now,
            kind: "restore".into(),
            user,
            approver: None,
            details: json!({"later_sales": later_sales}),
        };
        tx.append_journal(entry, &[])?;
        Ok(later_sales)
    })?;
    let replaced = store.restore(&restoration, now)?;
    receipt_series::end_series_of_a_copy(store)?;
    tracing::info!(later_sales, kept_unsent, "restored a backup");
    Ok(Restored {
        set_aside: replaced.or(damage.map(|damage| damage.set_aside)),
        later_sales,
        kept_unsent,
        left_unsent: rescued.left,
    })
}
