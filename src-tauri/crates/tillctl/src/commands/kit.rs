use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, ensure};
use tillwright_terminal::{Code, Error, Kit};

use super::check::counted;
use crate::till::Till;

const POLL: Duration = Duration::from_millis(200);

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the till's layouts, menus, views, templates and resources as files
    Export {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Replace a kit that is in the folder already
        #[arg(long)]
        force: bool,
    },
    /// Check a kit and load all of it, or none. An open window shows it at once
    Import {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Go on, and load it again whenever a file is saved
        #[arg(long)]
        watch: bool,
    },
}

pub fn run(till: &Till, command: Command) -> Result<()> {
    match command {
        Command::Export { folder, force } => export(till, &folder, force),
        Command::Import {
            folder,
            watch: true,
        } => watch(till, &folder),
        Command::Import { folder, .. } => import(till, &folder),
    }
}

fn export(till: &Till, folder: &Path, force: bool) -> Result<()> {
    let kit = till.open_read_only()?.export_kit()?;
    ensure!(
        kit.file_count() > 0,
        "This till has no layouts, views or resources of its own to export."
    );
    kit.write(folder, force)?;
    let files = counted(kit.file_count(), "file");
    Ok(writeln!(
        std::io::stdout(),
        "Wrote {files} to {}.",
        folder.display()
    )?)
}

fn import(till: &Till, folder: &Path) -> Result<()> {
    let kit = Kit::read(folder)?;
    let is_in_use = |error: &Error| error.code == Code::InUse;
    let report = match till.open() {
        Err(error) if error.downcast_ref().is_some_and(is_in_use) => {
            kit.hand_over(&till.folder()?)?
        }
        opened => opened?.import_kit(&kit)?,
    };
    let mut out = std::io::stdout().lock();
    for warning in &report.warnings {
        writeln!(out, "{warning}")?;
    }
    let (records, removed) = (counted(report.records, "record"), report.removed);
    Ok(writeln!(out, "Loaded {records}, and removed {removed}.")?)
}

/// The till is held only during an import, so its window can be opened and closed meanwhile.
fn watch(till: &Till, folder: &Path) -> Result<()> {
    till.require()?;
    ensure!(folder.is_dir(), "{} is not a folder.", folder.display());
    eprintln!("Watching {}. Press Ctrl+C to stop.", folder.display());
    let (mut loaded, mut seen) = (None, Kit::stamp(folder));
    loop {
        std::thread::sleep(POLL);
        let stamp = Kit::stamp(folder);
        // An editor saves in steps, so the folder has to stand still for a moment.
        if std::mem::replace(&mut seen, stamp) == stamp
            && loaded.replace(stamp) != Some(stamp)
            && let Err(error) = import(till, folder)
        {
            eprintln!("tillctl: {error:#}");
        }
    }
}
