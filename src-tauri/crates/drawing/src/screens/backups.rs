//! The Backups screen, the offer of a restore at first run, and the status bar's warnings.

use serde_json::{Value, json};
use tillwright_background::backups::State;
use tillwright_background::recovery;
use tillwright_refusal::Result;
use tillwright_store::{Backup, Backups, Damage};
use tillwright_template::Variables;

use crate::{Page, Scene};

/// Room for tens of thousands of sales, so there is time to act.
const LOW_DISK_BYTES: u64 = 500 << 20;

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
        "is_suspect": recovery::is_suspect(scene.db),
        "backup_problem": State::load(scene.db).ok().and_then(|state| state.problem),
    })
}
