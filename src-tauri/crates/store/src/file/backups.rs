//! A folder of backups, named by time and occasion, and thinned as they age.

use std::fs;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::Serialize;

use super::copy::{DRAFT_SUFFIX, Draft};
use crate::{Error, Result, Store, folder};

const STAMP: &str = "%Y-%m-%dT%H%M%SZ";
/// The newest backup is kept from each of so many seconds, days, weeks and months. Only periods
/// that have a backup count, so neither a holiday nor a clock that jumps empties the folder.
const KEPT: [(usize, &str); 4] = [(3, STAMP), (7, "%F"), (4, "%G-%V"), (6, "%Y-%m")];
const KEPT_UPGRADES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Occasion {
    Shift,
    Manual,
    Upgrade,
}

impl Occasion {
    fn ending(self) -> &'static str {
        match self {
            Self::Shift => "-shift.db",
            Self::Manual => "-manual.db",
            Self::Upgrade => "-upgrade.db",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backup {
    pub path: PathBuf,
    pub at: Timestamp,
    pub occasion: Occasion,
    pub bytes: u64,
}

impl Backup {
    fn read(path: PathBuf) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        let (stamp, occasion) = [Occasion::Shift, Occasion::Manual, Occasion::Upgrade]
            .into_iter()
            .find_map(|occasion| Some((name.strip_suffix(occasion.ending())?, occasion)))?;
        let time = DateTime::strptime(STAMP, stamp).ok()?;
        Some(Self {
            at: Offset::UTC.to_timestamp(time).ok()?,
            occasion,
            bytes: fs::metadata(&path).ok()?.len(),
            path,
        })
    }
}

/// Files that it did not name are never listed or removed.
pub struct Backups(PathBuf);

impl Backups {
    /// Those kept beside the till in `folder`.
    pub fn of_till(folder: &Path) -> Self {
        Self(folder.join("backups"))
    }

    pub fn in_folder(folder: PathBuf) -> Self {
        Self(folder)
    }

    /// Newest first.
    pub fn list(&self) -> Vec<Backup> {
        let mut backups: Vec<_> = self.files().filter_map(Backup::read).collect();
        backups.sort_by_key(|backup| std::cmp::Reverse(backup.at));
        backups
    }

    /// Backs the till up, thins the older backups, and returns the new file.
    pub fn add(&self, store: &Store, occasion: Occasion, now: Timestamp) -> Result<PathBuf> {
        self.add_with(occasion, now, |path| store.back_up_to(path))
    }

    /// As [`Self::add`], from a backup that was just made elsewhere.
    pub fn add_copy(&self, file: &Path, occasion: Occasion, now: Timestamp) -> Result<PathBuf> {
        self.add_with(occasion, now, |path| {
            let draft = Draft::new(path)?;
            fs::copy(file, draft.path()).map_err(Error::io(path))?;
            draft.keep_as(path)
        })
    }

    pub(crate) fn add_with(
        &self,
        occasion: Occasion,
        now: Timestamp,
        write: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        folder::create_private_folder(&self.0)?;
        self.remove_drafts();
        let name = format!("{}{}", now.strftime(STAMP), occasion.ending());
        let path = self.0.join(name);
        write(&path)?;
        // After the clock is set back, the new backup looks like the oldest.
        for old in surplus(self.list()).filter(|old| old.path != path) {
            _ = fs::remove_file(old.path);
        }
        Ok(path)
    }

    /// What a kill in the middle of a backup left.
    fn remove_drafts(&self) {
        let is_draft = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.contains(&format!(".db{DRAFT_SUFFIX}"))
        };
        self.files()
            .filter(is_draft)
            .for_each(|path| _ = fs::remove_file(path));
    }

    fn files(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten();
        entries.map(|entry| entry.path())
    }
}

fn surplus(newest_first: Vec<Backup>) -> impl Iterator<Item = Backup> {
    let (upgrades, mut others): (Vec<_>, Vec<_>) = newest_first
        .into_iter()
        .partition(|backup| backup.occasion == Occasion::Upgrade);
    let mut kept = Vec::new();
    for (count, period) in KEPT {
        let mut times: Vec<_> = others.iter().map(|backup| backup.at).collect();
        times.dedup_by_key(|at| at.strftime(period).to_string());
        kept.extend(times.into_iter().take(count));
    }
    others.retain(|backup| !kept.contains(&backup.at));
    upgrades.into_iter().skip(KEPT_UPGRADES).chain(others)
}
