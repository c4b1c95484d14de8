//! Backing up and restoring.

use std::path::{Path, PathBuf};

use serde_json::json;
use tillwright_store::{Occasion, Restoration};

use crate::Result;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::refuse;
use crate::safety::backups::{self, State};

const FILE: &[Param] = &[Param::required("file", Kind::Text, "The backup's path")];

pub(super) const ACTIONS: &[Action] = &[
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
