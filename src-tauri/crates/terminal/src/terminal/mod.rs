//! An open till: its store, its session, and what runs beside it.

mod restoring;
mod syncing;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tillwright_background::importing::{self, Importer, write_csv};
use tillwright_background::org::Org;
use tillwright_background::queue::Spooler;
use tillwright_background::{Pictures, Services, backups, recovery};
use tillwright_drawing::Scene;
use tillwright_drawing::language::Language;
use tillwright_drawing::screens::paint::Shown;
use tillwright_refusal::{Refusal, refusal, refuse};
use tillwright_store::{Db, Store, Tx};
use tillwright_template::{Engine, Host};
use tillwright_trading::office::setup::StoreFile;
use tillwright_trading::shop::DEFAULT_LOCALE;
use tillwright_trading::{Ids, SalesQuery, SalesReport, Shop};

use crate::Result;
use crate::session::{Resuming, Session};

/// The platform's data folder for Tillwright.
pub fn default_folder() -> Result<PathBuf> {
    let unknown = || {
        refusal!(
            NotSetUp,
            "This system names no data folder. Pass --data DIR."
        )
    };
    Ok(dirs::data_local_dir()
        .ok_or_else(unknown)?
        .join("tillwright"))
}

/// Turns a panic in `work` into a refusal. Its transaction is undone on the way out.
pub fn contain_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    tillwright_refusal::contain_panic(|| Ok(work()))?
}

/// Makes the store's records, with its register named in its own language.
pub(crate) fn set_up(tx: &Tx, ids: &dyn Ids, file: &StoreFile) -> Result<(), Refusal> {
    let language = Language::of(tx, file.locale.as_deref().unwrap_or(DEFAULT_LOCALE));
    file.create(tx, ids, &language.say("Register 1"))
}

pub struct Terminal {
    pub(crate) spooler: Spooler,
    pub(crate) org: Org,
    pub(crate) store: Store,
    pub(crate) services: Services,
    pub(crate) engine: Arc<Engine>,
    pub(crate) session: Session,
    /// Until someone signs in.
    pub(crate) resuming: Option<Resuming>,
    pub(crate) shown: Shown,
    pub(crate) pictures: Pictures,
    backing_up: backups::Running,
    /// It outlives a restore, which opens the till anew.
    syncs_unasked: bool,
}

impl Terminal {
    /// Opens the till in `folder` as its only writer. An empty folder gives a till to set up.
    pub fn open(folder: &Path, services: Services) -> Result<Self> {
        Self::start(recovery::open_store(folder, &services)?, services, false)
    }

    /// Takes up a store that can be written to, and starts what runs beside the till.
    fn start(store: Store, services: Services, syncs_unasked: bool) -> Result<Self> {
        let mut terminal = Self::over(store, services)?;
        terminal.back_up_if_asked();
        if syncs_unasked {
            terminal.sync_in_background();
        }
        if let Err(error) = terminal.importer().finish_interrupted() {
            tracing::warn!(code = ?error.code, "an interrupted import is still unfinished");
        }
        terminal.spooler.resume();
        Ok(terminal)
    }

    /// Opens an existing till to look at, even while it is open elsewhere.
    pub fn open_read_only(folder: &Path, services: Services) -> Result<Self> {
        Self::over(Store::open_read_only(folder)?, services)
    }

    fn over(store: Store, services: Services) -> Result<Self> {
        let session = Session::signed_out(store.read(|db| db.identity())?.is_some());
        let org = Org::new(&store, &services)?;
        Ok(Self {
            spooler: Spooler::new(store.clone(), org.salesforce.clone(), services.clone()),
            pictures: Pictures::new(store.folder(), &services),
            org,
            store,
            services,
            engine: Arc::new(Engine::new()),
            session,
            resuming: Some(Resuming::default()),
            shown: Shown::default(),
            backing_up: backups::Running::default(),
            syncs_unasked: false,
        })
    }

    pub fn store(&self) -> &Store {
        &self.store
    }

    pub fn is_set_up(&self) -> Result<bool> {
        Ok(self.store.read(|db| db.identity())?.is_some())
    }

    /// Sets the till up from the text of a store file. It never overwrites a till.
    pub fn set_up(&mut self, store_file: &str) -> Result<()> {
        let file = StoreFile::parse(store_file)?;
        self.store.write(|tx| match tx.identity()? {
            Some(_) => refuse!(AlreadySetUp, "This till is already set up."),
            None => set_up(tx, &*self.services.ids, &file),
        })?;
        self.session = Session::signed_out(true);
        Ok(())
    }

    /// A handle for importing and exporting, which can work on another thread.
    pub fn importer(&self) -> Importer {
        Importer::new(self.store.clone(), self.services.clone())
    }

    /// Lends the till as it stands to a template: its drops, views and records, read-only.
    pub fn as_host<T>(&self, work: impl FnOnce(&dyn Host) -> T) -> Result<T> {
        Ok(self.read(|scene| Ok(work(scene)))?)
    }

    /// Writes a sales report as CSV in which a spreadsheet finds no formula.
    pub fn export_sales(&self, query: SalesQuery, out: impl Write) -> Result<()> {
        Ok(self.read(|scene| {
            let today = scene.shop.date_of(scene.now);
            write_csv(
                &SalesReport::of(scene.db, scene.shop, today, query)?,
                scene.shop,
                out,
            )
        })?)
    }

    pub(crate) fn back_up_if_asked(&mut self) {
        self.backing_up.start_if_asked(&self.store, &self.services);
    }

    /// Where a file that the user chose is kept.
    pub(crate) fn upload_path(&self, file_name: &str) -> PathBuf {
        importing::upload_path(self.store.folder(), file_name)
    }

    /// Runs `work` on the till as it stands.
    pub(crate) fn read<T>(
        &self,
        work: impl FnOnce(&Scene) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.store.read(|db: &Db| {
            let shop = Shop::load(db)?;
            work(&Scene::new(
                db,
                &shop,
                self.session.showing(),
                &self.engine,
                self.services.clock.now(),
            ))
        })
    }
}
