//! Importing while the till sells.
//!
//! One long transaction would keep every scan waiting, so the rows go in by short turns. To stay
//! all or nothing, the file is first checked to its end and put on disk in the till's folder, and
//! each turn notes how far it came. An import that is cut short is finished at the next opening.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use serde::{Deserialize, Serialize};
use tillwright_import::{Progress, Sheet};
use tillwright_refusal::{Error, Refusal, Result, message, refusal};

use super::rows::Rows;
use super::{ImportOptions, ImportReport, Importer, is_json};

const TURN: Duration = Duration::from_millis(4);
const BATCH_ROWS: usize = 16;
const KEPT_FILE: &str = "importing";
const UNFINISHED: &str = "import:unfinished";

#[derive(Serialize, Deserialize)]
struct Unfinished {
    options: ImportOptions,
    done: usize,
}

impl Importer {
    /// As [`Self::import`], but never keeps an action waiting for more than a moment.
    pub fn import_while_selling(
        &self,
        path: &Path,
        options: &ImportOptions,
        progress: impl FnMut(Progress),
    ) -> Result<ImportReport, Error> {
        if options.dry_run || is_json(path) {
            return self.import(path, options, progress);
        }
        self.finish_interrupted()?;
        keep(path, &self.kept_file()).map_err(|error| {
            refusal!(
                Storage,
                "The file cannot be copied to the till: %{cause}.",
                cause = error
            )
        })?;
        let options = options.clone();
        Ok(self.take_turns(Unfinished { options, done: 0 }, progress)?)
    }

    /// Takes in the rest of an import that a crash or a full disk cut short.
    pub fn finish_interrupted(&self) -> Result<()> {
        match self.store.read(|db| db.meta(UNFINISHED))? {
            Some(unfinished) if self.kept_file().exists() => {
                self.take_turns(unfinished, |_| {}).map(drop)
            }
            // A backup that was made during an import does not hold the file.
            Some(_) => Ok(self.store.write(|tx| tx.remove_meta(UNFINISHED))?),
            None => Ok(()),
        }
    }

    fn take_turns(
        &self,
        mut state: Unfinished,
        mut progress: impl FnMut(Progress),
    ) -> Result<ImportReport> {
        let (shop, sheet) = (self.shop()?, self.open(&self.kept_file(), &state.options)?);
        let mut rows =
            (self.store).read(|db| Rows::of(&sheet, db, &shop, &self.services, state.done))?;
        loop {
            let has_begun = state.done > 0;
            match self.take_turn(&mut rows, &mut state) {
                Ok(true) => progress(sheet.progress()),
                Ok(false) => break,
                Err(error) if has_begun => return Err(cut_short(error, &sheet)),
                Err(error) => return Err(error),
            }
        }
        // A copy that is left behind is harmless, and the next import replaces it.
        _ = fs::remove_file(self.kept_file());
        self.store.read(|db| rows.finish(db))
    }

    /// Returns whether rows may be left.
    fn take_turn(&self, rows: &mut Rows, state: &mut Unfinished) -> Result<bool> {
        self.store.write(|tx| {
            let started = Instant::now();
            while rows.write_batch(tx, BATCH_ROWS)? {
                if started.elapsed() >= TURN {
                    state.done = rows.done;
                    tx.set_meta(UNFINISHED, state)?;
                    return Ok(true);
                }
            }
            tx.remove_meta(UNFINISHED)?;
            Ok(false)
        })
    }

    fn kept_file(&self) -> PathBuf {
        self.store.folder().join(KEPT_FILE)
    }
}

fn keep(file: &Path, copy: &Path) -> io::Result<()> {
    let mut copy = fs::File::create(copy)?;
    io::copy(&mut fs::File::open(file)?, &mut copy)?;
    copy.sync_all()
}

fn cut_short(error: Refusal, sheet: &Sheet) -> Refusal {
    let Progress { done, total } = sheet.progress();
    error.code.refusal(message!("%{cause} The import stopped near row %{done} of %{total}, and will be finished when the till is next opened.", cause = error.message))
}
