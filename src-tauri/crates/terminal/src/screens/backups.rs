//! The Backups screen, the offer of a restore at first run, and the status bar's warnings.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tillwright_store::{Backup, Backups, Occasion, Restoration, Store};
use tillwright_template::Variables;

use crate::Result;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::refuse;
use crate::safety::Damage;
use crate::safety::backups::{self, State};
use crate::scene::Scene;
use crate::session::Page;

/// Room for tens of thousands of sales, so there is time to act.
const LOW_DISK_BYTES: u64 = 500 << 20;

const FILE: &[Param] = &[Param::required("file", Kind::Text, "The backup's path")];

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("backup:now", "Back the till up", |ctx, _| {
        backups::ask(ctx, Occasion::Manual)
    }),
    Action::new(
        "backup:set_folder",
        "Choose a second folder for backups",
        set_folder,
    )
    .access(Access::Manager)
    .params(&[Param::optional(
        "folder",
        Kind::Text,
        "The full path of a folder that exists; without it, none",
    )]),
    Action::new("backup:restore", "Restore a backup", restore)
        .access(Access::Manager)
        .params(FILE),
    Action::new("setup:restore", "Start from a backup", restore)
        .access(Access::Setup)
        .params(FILE),
];

fn set_folder(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut state = State::load(ctx.tx)?;
    state.second_folder = args.text("folder").map(PathBuf::from);
    if let Some(folder) = &state.second_folder {
        if !folder.is_absolute() {
            refuse!(InvalidParam, "Give the folder's full path.");
        }
        backups::require(folder)?;
    }
    state.save(ctx.tx)?;
    ctx.journal("backup_folder", json!({"folder": args.text("folder")}), &[])?;
    // Shows at once whether the folder takes a backup.
    backups::ask(ctx, Occasion::Manual)
}

fn restore(ctx: &mut Ctx, args: &Args) -> Result<()> {
    // The till is replaced after the reply is made, so a program could not be told of a failure.
    if !ctx.interactive {
        refuse!(NotAvailable, "Outside the window, use `tillctl restore`.");
    }
    let file = Path::new(args.require::<&str>("file")?);
    let restoration = Restoration::prepare(file, ctx.tx.folder())?;
    ctx.after_commit(|terminal| {
        let notice = match terminal.restore_from(restoration) {
            Ok(restored) => match restored.warning() {
                Some(warning) => format!("The backup is restored. {warning}"),
                None => "The backup is restored. Sign in to carry on.".into(),
            },
            Err(error) => error.message,
        };
        terminal.session.notice = Some(notice);
    });
    Ok(())
}

fn describe(backup: &Backup) -> Value {
    json!({
        "file": backup.path.to_string_lossy(),
        "at": backup.at,
        "occasion": backup.occasion,
        "megabytes": backup.bytes.div_ceil(1 << 20),
    })
}

pub(super) fn prepare(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let state = State::load(scene.db)?;
    let backups = Backups::of_till(scene.db.folder()).list();
    let listed: Vec<_> = backups.iter().map(describe).collect();
    variables.insert("backups", Value::from(listed));
    variables.insert("damage", json!(Damage::load(scene.db)?));
    variables.insert("second_folder", json!(state.second_folder));
    variables.insert("backing_up", state.is_running());
    variables.insert("storage", storage(scene));
    Ok(())
}

/// What is wrong with the disk, the database or the backups.
pub(super) fn storage(scene: &Scene) -> Value {
    let free = scene.db.free_bytes();
    json!({
        "is_low": free.is_some_and(|free| free < LOW_DISK_BYTES),
        "free_megabytes": free.map(|free| free >> 20),
        "is_suspect": Store::is_suspect(scene.db.folder()),
        "backup_problem": State::load(scene.db).ok().and_then(|state| state.problem),
    })
}
