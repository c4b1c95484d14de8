//! Backups made beside the till. One that is asked for is noted in the database, so a kill only
//! puts it off until the next start.

use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Backups, Db, Occasion, Store, Tx};

use crate::Services;

const KEY: &str = "device:backups";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct State {
    asked: u64,
    answered: u64,
    by_hand: bool,
    pub second_folder: Option<PathBuf>,
    /// Why the last backup, or its second copy, failed.
    pub problem: Option<String>,
}

impl State {
    pub fn load(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        Ok(tx.set_meta(KEY, self)?)
    }

    pub fn is_running(&self) -> bool {
        self.asked > self.answered
    }

    /// A backup holds the request that led to it.
    pub(super) fn settle(&mut self) {
        self.answered = self.asked;
    }

    /// A folder of this register's own, so that tills which share a drive thin only their own.
    fn second(&self, db: &Db) -> Result<Option<Backups>> {
        let register = db.identity()?.map(|own| own.register).unwrap_or_default();
        let name = register.replace(|letter: char| !letter.is_ascii_alphanumeric(), "-");
        let folder = self.second_folder.as_ref();
        Ok(folder.map(|folder| Backups::in_folder(folder.join(format!("tillwright-{name}")))))
    }
}

/// Notes that a backup is wanted. [`Running::start_if_asked`] makes it.
pub fn ask(tx: &Tx, occasion: Occasion) -> Result<()> {
    let mut state = State::load(tx)?;
    state.asked += 1;
    state.by_hand = occasion == Occasion::Manual;
    state.save(tx)
}

/// The thread of the latest backup. Closing the till waits for it.
#[derive(Default)]
pub struct Running(Option<JoinHandle<()>>);

impl Drop for Running {
    fn drop(&mut self) {
        // A panic is in the log already.
        _ = self.0.take().map(JoinHandle::join);
    }
}

impl Running {
    pub fn start_if_asked(&mut self, store: &Store, services: &Services) {
        let state = store.read(State::load);
        if !state.is_ok_and(|state| state.is_running()) {
            return;
        }
        let (store, services) = (store.clone(), services.clone());
        let earlier = std::mem::take(self);
        self.0 = Some(thread::spawn(move || {
            drop(earlier);
            if let Err(error) = answer(&store, &services) {
                tracing::warn!(code = ?error.code, "a backup's outcome was not noted");
            }
            (services.repaint)();
        }));
    }
}

fn answer(store: &Store, services: &Services) -> Result<()> {
    let request = store.read(State::load)?;
    if !request.is_running() {
        return Ok(());
    }
    let outcome = back_up(store, &request, services.clock.now());
    match &outcome {
        Ok(()) => tracing::info!("backed up"),
        Err(error) => tracing::warn!(code = ?error.code, "a backup failed"),
    }
    store.write(|tx| {
        let mut state = State::load(tx)?;
        state.answered = request.asked;
        state.problem = outcome.err().map(|error| error.to_string());
        state.save(tx)
    })
}

fn back_up(store: &Store, request: &State, now: Timestamp) -> Result<()> {
    let occasion = if request.by_hand {
        Occasion::Manual
    } else {
        Occasion::Shift
    };
    let first = Backups::of_till(store.folder()).add(store, occasion, now);
    if let Some(second) = store.read(|db| request.second(db))? {
        request.second_folder.as_deref().map(require).transpose()?;
        match &first {
            Ok(file) => second.add_copy(file, occasion, now)?,
            // A till whose own disk is full needs the second folder all the more.
            Err(_) => second.add(store, occasion, now)?,
        };
    }
    Ok(first.map(drop)?)
}

/// It is never made: where a drive is unplugged, that would fill the till's own disk instead.
pub fn require(second_folder: &Path) -> Result<()> {
    if !second_folder.is_dir() {
        refuse!(
            NotFound,
            "The folder %{folder} is not there. Connect its drive, or choose another folder.",
            folder = second_folder.display()
        );
    }
    Ok(())
}
