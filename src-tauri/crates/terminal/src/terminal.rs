//! An open till: its store, its session, and the way requests come in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tillwright_store::{Db, Fields, Store};
use tillwright_template::{Engine, Host};

use crate::error::refuse;
use crate::kit::pictures::Pictures;
use crate::org::Org;
use crate::printing::Spooler;
use crate::safety::{backups, contain_panic, recovery};
use crate::scene::Scene;
use crate::screens::Shown;
use crate::session::Session;
use crate::shop::Shop;
use crate::shop::setup::StoreFile;
use crate::{Code, Error, Importer, Reply, Request, Result, Services};

/// The platform's data folder for Tillwright.
pub fn default_folder() -> Result<PathBuf> {
    let unknown = || Code::NotSetUp.because("This system names no data folder. Pass --data DIR.");
    Ok(dirs::data_local_dir()
        .ok_or_else(unknown)?
        .join("tillwright"))
}

pub struct Terminal {
    pub(crate) spooler: Spooler,
    pub(crate) org: Org,
    pub(crate) store: Store,
    pub(crate) services: Services,
    pub(crate) engine: Arc<Engine>,
    pub(crate) session: Session,
    pub(crate) shown: Shown,
    pub(crate) pictures: Pictures,
    pub(crate) backing_up: backups::Running,
}

impl Terminal {
    /// Opens the till in `folder` as its only writer. An empty folder gives a till to set up.
    pub fn open(folder: &Path, services: Services) -> Result<Self> {
        Self::start(recovery::open_store(folder, &services)?, services)
    }

    /// Takes up a store that can be written to, and starts what runs beside the till.
    pub(crate) fn start(store: Store, services: Services) -> Result<Self> {
        let mut terminal = Self::over(store, services)?;
        terminal.back_up_if_asked();
        if terminal.services.syncs_unasked {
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
            shown: Shown::default(),
            backing_up: backups::Running::default(),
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
            None => file.create(tx, &self.services),
        })?;
        self.session = Session::signed_out(true);
        Ok(())
    }

    /// A handle for importing and exporting, which can work on another thread.
    pub fn importer(&self) -> Importer {
        Importer {
            store: self.store.clone(),
            services: self.services.clone(),
        }
    }

    /// Lends the till as it stands to a template: its drops, views and records, read-only.
    pub fn as_host<T>(&self, work: impl FnOnce(&dyn Host) -> T) -> Result<T> {
        self.read(|scene| Ok(work(scene)))
    }

    /// Answers a program. Whatever the reply confirms is on disk.
    pub fn handle(&mut self, request: Request) -> Reply {
        self.answer(&request, false)
    }

    /// Answers a person: as [`Self::handle`], but asks for what is missing, such as an approval.
    pub fn interact(&mut self, request: Request) -> Reply {
        self.answer(&request, true)
    }

    fn answer(&mut self, request: &Request, interactive: bool) -> Reply {
        let reply = contain_panic(|| match &request.render {
            Some(source) => self.render(source, request),
            None => self.dispatch(request, interactive),
        });
        let reply = reply.unwrap_or_else(|error| self.refusal(error));
        self.note_outcome(request, &reply);
        reply
    }

    /// The reply to something that never became a request.
    pub fn refusal(&self, error: Error) -> Reply {
        let reply =
            contain_panic(|| self.read(|scene| scene.reply(Fields::new(), Some(error.clone()))));
        reply.unwrap_or_else(|_| Reply {
            error: Some(error),
            ..Reply::default()
        })
    }

    fn render(&self, source: &str, request: &Request) -> Result<Reply> {
        if self.session.user.is_none() {
            refuse!(NotSignedIn, "Sign in first.");
        }
        self.read(|scene| {
            let variables = scene.variables(&Fields::new(), request.record.as_deref())?;
            let output = scene
                .render("render", source, &variables, request.markup.into())?
                .output;
            Ok(Reply {
                output: Some(output),
                ..scene.reply(Fields::new(), None)?
            })
        })
    }

    /// Runs `work` on the till as it stands.
    pub(crate) fn read<T>(&self, work: impl FnOnce(&Scene) -> Result<T>) -> Result<T> {
        self.store.read(|db: &Db| {
            let shop = Shop::load(db)?;
            work(&Scene::new(
                db,
                &shop,
                &self.session,
                &self.engine,
                self.services.clock.now(),
            ))
        })
    }
}
