//! A kit as files: reading a folder, and writing one.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};
use tillwright_refusal::{Error, Refusal, Result, refusal, refuse};
use walkdir::{DirEntry, WalkDir};

use super::file_types;
use super::part::{self, INDEX, Part};

const MAX_FILES: usize = 2000;
const MAX_FILE_BYTES: u64 = 4 << 20;
const MAX_KIT_BYTES: u64 = 32 << 20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Kit {
    /// By path, with `/` between folders. Text has LF line ends, and anything else is in Base64.
    pub(super) files: BTreeMap<String, String>,
}

fn failed(path: &Path, cause: impl std::fmt::Display) -> Refusal {
    refusal!(InvalidFile, "%{path}: %{cause}", path = path.display())
}

/// The files of the kit in `folder`, by path. Whatever else the folder holds is not looked into.
fn list(folder: &Path) -> Result<BTreeMap<String, DirEntry>> {
    if !folder.is_dir() {
        refuse!(
            InvalidFile,
            "%{folder} is not a folder.",
            folder = folder.display()
        );
    }
    let resources = folder.join("resources");
    let belongs = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        match entry.depth() {
            1 => {
                name == INDEX || part::folders().any(|(known, _)| name.eq_ignore_ascii_case(known))
            }
            // What lies beside `dist` is a theme's sources and build tools.
            2 if entry.path().parent() == Some(&resources) => name == "dist",
            _ => !part::is_litter(&name),
        }
    };
    let mut files = BTreeMap::new();
    for entry in WalkDir::new(folder)
        .min_depth(1)
        .into_iter()
        .filter_entry(belongs)
    {
        let entry = entry.map_err(|cause| failed(folder, cause))?;
        if entry.file_type().is_dir() {
            continue;
        }
        if !entry.file_type().is_file() {
            return Err(failed(
                entry.path(),
                "a kit holds plain files, and no links.",
            ));
        }
        let inside = entry.path().strip_prefix(folder).unwrap_or(entry.path());
        let Some(names) = inside
            .iter()
            .map(|name| name.to_str())
            .collect::<Option<Vec<_>>>()
        else {
            return Err(failed(entry.path(), "its name is not Unicode."));
        };
        files.insert(names.join("/"), entry);
        if files.len() > MAX_FILES {
            refuse!(
                LimitReached,
                "A kit has at most %{most} files.",
                most = MAX_FILES
            );
        }
    }
    Ok(files)
}

impl Kit {
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let (mut kit, mut total) = (Self::default(), 0);
        for (path, entry) in list(folder)? {
            let file = entry.path();
            let bytes = entry.metadata().map_err(|cause| failed(file, cause))?.len();
            total += bytes;
            if bytes > MAX_FILE_BYTES {
                refuse!(
                    LimitReached,
                    "%{path} is larger than %{most} MiB.",
                    most = MAX_FILE_BYTES >> 20
                );
            }
            if total > MAX_KIT_BYTES {
                refuse!(
                    LimitReached,
                    "A kit has at most %{most} MiB.",
                    most = MAX_KIT_BYTES >> 20
                );
            }
            let content = if file_types::is_text(&path) {
                let text =
                    tillwright_import::read_text(file).map_err(|cause| failed(file, cause))?;
                text.replace("\r\n", "\n").replace('\r', "\n")
            } else {
                BASE64_STANDARD.encode(fs::read(file).map_err(|cause| failed(file, cause))?)
            };
            kit.files.insert(path, content);
        }
        if kit.files.keys().all(|path| path == INDEX) {
            let folders: Vec<_> = part::folders().map(|(name, _)| name).collect();
            let (folder, folders) = (folder.display(), folders.join(", "));
            refuse!(
                InvalidFile,
                "%{folder} holds no kit. A kit has files in any of: %{folders}."
            );
        }
        kit.check_paths()?;
        Ok(kit)
    }

    fn check_paths(&self) -> Result<()> {
        let mut seen = BTreeSet::new();
        for path in self.files.keys() {
            Part::at(path)?;
            if !seen.insert(path.to_lowercase()) {
                refuse!(
                    InvalidFile,
                    "%{path} differs from another file's name only in case."
                );
            }
        }
        Ok(())
    }

    /// Changes whenever a file of the kit in `folder` is saved, added or removed.
    pub fn stamp(folder: &Path) -> u64 {
        let mut stamp = DefaultHasher::new();
        for (path, entry) in list(folder).unwrap_or_default() {
            let about = entry.metadata().ok();
            (
                path,
                about.map(|about| (about.len(), about.modified().ok())),
            )
                .hash(&mut stamp);
        }
        stamp.finish()
    }

    /// By path. Text has LF line ends, and anything else is in Base64.
    pub fn files(&self) -> &BTreeMap<String, String> {
        &self.files
    }

    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    /// With `replace`, the files of a kit that is there already give way. Others are left alone.
    pub fn write(&self, folder: &Path, replace: bool) -> Result<(), Error> {
        self.check_paths()?;
        let decode = |(path, content): (&String, &String)| {
            let bytes = file_types::bytes_of(path, content);
            bytes.ok_or_else(|| failed(Path::new(path), "its record does not hold Base64."))
        };
        let contents = self.files.iter().map(decode).collect::<Result<Vec<_>>>()?;
        fs::create_dir_all(folder).map_err(|cause| failed(folder, cause))?;
        let old = list(folder)?;
        if !old.is_empty() && !replace {
            refuse!(
                InvalidFile,
                "%{folder} holds a kit already. Pass --force to replace it.",
                folder = folder.display()
            );
        }
        for (path, entry) in old {
            if !self.files.contains_key(&path) && Part::at(&path).is_ok() {
                fs::remove_file(entry.path()).map_err(|cause| failed(entry.path(), cause))?;
            }
        }
        for (path, bytes) in self.files.keys().zip(contents) {
            let file = folder.join(path);
            let made = file.parent().map_or(Ok(()), fs::create_dir_all);
            made.and_then(|()| fs::write(&file, bytes))
                .map_err(|cause| failed(&file, cause))?;
        }
        Ok(())
    }
}
