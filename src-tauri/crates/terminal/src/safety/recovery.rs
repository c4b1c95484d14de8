//! Opening a till that may be damaged or copied, and restoring a backup.

use std::path::{Path, PathBuf};

use serde_json::json;
use tillwright_salesforce::{Link, Rescued, pull_first, rescue_unsent};
use tillwright_store::{Damage, Db, JournalEntry, Restoration, Select, Store, object};

use super::{backups, receipts};
use crate::cart::Cart;
use crate::shop::Shop;
use crate::staff::Staff;
use crate::{Code, Result, Services, Terminal};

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
pub(crate) fn open_store(folder: &Path, services: &Services) -> Result<Store> {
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
    receipts::end_series_of_a_copy(&store)?;
    Ok(store)
}

/// What the first screen needs.
fn read_essentials(db: &Db) -> Result<()> {
    Staff::all(db, &Shop::load(db)?)?;
    Cart::current(db).map(drop)
}

fn sales(db: &Db) -> Result<u64> {
    Ok(db.count(&Select::from(object::ORDER))? as u64)
}

impl Terminal {
    pub fn damage(&self) -> Result<Option<Damage>> {
        Ok(self.store.read(Damage::load)?)
    }

    /// Replaces the till with a backup, and signs out. A file that will not do changes nothing.
    pub fn restore(&mut self, backup: &Path) -> Result<Restored> {
        self.restore_from(Restoration::prepare(backup, self.store.folder())?)
    }

    pub(crate) fn restore_from(&mut self, restoration: Restoration) -> Result<Restored> {
        let (store, services) = (self.store.clone(), self.services.clone());
        let user = self.session.user.clone();
        // Whatever runs beside the till ends here, or it would write its old news over the backup.
        *self = Self::open_read_only(store.folder(), services.clone())?;
        let restored = replace(&store, restoration, user, &services);
        *self = Self::start(store, services)?;
        restored
    }
}

fn replace(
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
        receipts::end_series(tx)?;
        crate::printing::hold_restored_jobs(tx)?;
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
    receipts::end_series_of_a_copy(store)?;
    tracing::info!(later_sales, kept_unsent, "restored a backup");
    Ok(Restored {
        set_aside: replaced.or(damage.map(|damage| damage.set_aside)),
        later_sales,
        kept_unsent,
        left_unsent: rescued.left,
    })
}
