//! Backing up and restoring.

use std::path::{Path, PathBuf};

use serde_json::json;
use tillwright_background::backups::{self, State};
use tillwright_refusal::{Result, message, refuse};
use tillwright_store::{Occasion, Restoration};

use super::{Access, Action, Args, Ctx, Kind, Param};
use crate::terminal::Terminal;

const FILE: &[Param] = &[Param::required("file", Kind::Text, "The backup's path")];

pub(super) const ACTIONS: &[Action] = &[
    Action::new("backup:now", "Back the till up", |ctx, _| {
        ask(ctx, Occasion::Manual)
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

/// Has the till backed up once this action is on disk.
pub(super) fn ask(ctx: &mut Ctx, occasion: Occasion) -> Result<()> {
    ctx.after_commit(Terminal::back_up_if_asked);
    backups::ask(ctx.tx, occasion)
}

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
    ask(ctx, Occasion::Manual)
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
                Some(warning) => message!("The backup is restored. %{cause}", cause = warning),
                None => "The backup is restored. Sign in to carry on.".into(),
            },
            Err(error) => error.message,
        };
        terminal.session.notice = Some(notice);
    });
    Ok(())
}
