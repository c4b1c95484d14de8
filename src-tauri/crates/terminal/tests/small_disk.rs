//! A till on a disk of 20 MB. The standard harness cannot skip a test at run time.
#![allow(clippy::unwrap_used)]

#[allow(dead_code)]
#[path = "terminal/till.rs"]
mod till;
#[allow(dead_code)]
#[path = "terminal/window.rs"]
mod window;

use std::env;
use std::ffi::OsStr;
use std::io;
use std::process::{Command, ExitCode, Output};

use libtest_mimic::{Arguments, Trial};
use tillwright_store::Backups;

use crate::till::Till;

const INSIDE: &str = "TILLWRIGHT_SMALL_DISK";

fn main() -> ExitCode {
    let is_inside = env::var_os(INSIDE).is_some();
    // Most containers let no process mount a disk of its own.
    let can_run = is_inside || on_a_small_disk("true").is_ok_and(|trial| trial.status.success());
    let name = "a_nearly_full_disk_is_shown_and_no_backup_fills_it";
    let trial = Trial::test(name, move || {
        if is_inside {
            a_nearly_full_disk_is_shown_and_no_backup_fills_it();
        } else {
            let report = String::from_utf8(on_a_small_disk(env::current_exe()?)?.stdout)?;
            assert!(report.contains("ok. 1 passed"), "{report}");
        }
        Ok(())
    });
    let trials = vec![trial.with_ignored_flag(!can_run)];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Runs a program with a temporary folder of 20 MB that only that process sees.
fn on_a_small_disk(program: impl AsRef<OsStr>) -> io::Result<Output> {
    let disk = tempfile::tempdir()?;
    let mount = r#"mount -t tmpfs -o size=20m small "$TMPDIR" && exec "$0""#;
    let mut command = Command::new("unshare");
    command.args(["--map-root-user", "--mount", "sh", "-c", mount]);
    command.arg(program).env("TMPDIR", disk.path());
    command.env(INSIDE, "1").output()
}

fn a_nearly_full_disk_is_shown_and_no_backup_fills_it() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    assert!(till.painted().contains("Disk nearly full"));
    till.run("backup:now", "");
    // Closing the till waits for a backup that is under way.
    till.restart();
    till.sign_in_manager();
    let backups = Backups::of_till(&till.folder.path().join("till"));
    assert_eq!(backups.list(), []);
    till.add("TEA");
    assert!(till.pay("cash")["receipt_number"].is_string());
    till.run("screen:open", "name=backups");
    assert!(till.painted().contains("MB free in"));
}
