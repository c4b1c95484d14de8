//! The real `tillctl` on disks that refuse. The standard harness cannot skip a test at run time.
#![allow(clippy::unwrap_used)]

#[allow(dead_code)]
#[path = "safety/ledger.rs"]
mod ledger;
#[allow(dead_code)]
#[path = "safety/till.rs"]
mod till;

use std::fs;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Trial};
use serde_json::{Value, json};

use crate::ledger::Ledger;
use crate::till::{Conversation, Till, add_one, pay_cash, receipt, sign_in};

fn main() -> ExitCode {
    macro_rules! trial {
        ($test:ident if $can_run:expr) => {
            Trial::test(stringify!($test), || {
                $test();
                Ok(())
            })
            .with_ignored_flag(!$can_run)
        };
    }
    let can_mount = can_mount();
    let trials = vec![
        trial!(a_disk_that_takes_no_writes_keeps_the_cart if cfg!(target_os = "linux")),
        trial!(a_full_disk_keeps_the_cart if can_mount),
        trial!(a_read_only_disk_is_named_as_the_cause if can_mount),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Whether a process may mount a disk of its own, which most containers forbid.
fn can_mount() -> bool {
    let disk = tempfile::tempdir().unwrap();
    let mut mount = Command::new("unshare");
    mount.args("--map-root-user --mount mount -t tmpfs small".split(' '));
    (mount.arg(disk.path()).output()).is_ok_and(|output| output.status.success())
}

/// Pays while the disk refuses, and again once `set_refusing(pid, false)` has mended it.
fn refused_then_sold(command: Command, set_refusing: impl Fn(u32, bool)) -> Value {
    let mut till = Conversation::start(command);
    till.ask(&sign_in());
    till.ask(&add_one());
    let mut pay = pay_cash();
    pay["id"] = json!("the one payment");

    set_refusing(till.child.id(), true);
    let refused = till.ask(&pay);
    assert_eq!(
        (&refused["ok"], &refused["cart"]["due"]),
        (&json!(false), &json!("12.99"))
    );
    set_refusing(till.child.id(), false);
    let sold = till.ask(&pay);
    assert!(
        receipt(&sold).is_some_and(|number| number.ends_with("-000001")),
        "{sold}"
    );
    refused["error"].clone()
}

fn a_disk_that_takes_no_writes_keeps_the_cart() {
    let till = Till::demo();
    let command = till.command_through(&["env", "--ignore-signal=XFSZ"], &["run"]);
    let error = refused_then_sold(command, |pid, is_refusing| {
        let size = if is_refusing { "0" } else { "unlimited" };
        let limit = [format!("--pid={pid}"), format!("--fsize={size}:")];
        assert!(
            Command::new("prlimit")
                .args(limit)
                .status()
                .unwrap()
                .success()
        );
    });
    assert!(
        error["message"]
            .as_str()
            .unwrap()
            .contains("The disk would not take this")
    );
    assert_eq!(Ledger::open(&till.database()).whole_sales(), [1299]);
}

/// `tillctl run` with the till copied to a disk of 8 MB that only that process sees.
fn on_a_small_disk(till: &Till, options: &str) -> Command {
    let disk = till.path("disk");
    fs::create_dir(&disk).unwrap();
    let script = format!(
        "mount -t tmpfs -o size=8m small '{disk}' && cp -a \"$TILLWRIGHT_DATA\" '{disk}/till' && \
         mount -o remount,{options} '{disk}' && TILLWRIGHT_DATA='{disk}/till' exec \"$@\""
    );
    let through = [
        "unshare",
        "--map-root-user",
        "--mount",
        "sh",
        "-c",
        &script,
        "sh",
    ];
    till.command_through(&through, &["run"])
}

fn a_full_disk_keeps_the_cart() {
    let till = Till::demo();
    let command = on_a_small_disk(&till, "rw");
    let error = refused_then_sold(command, |pid, is_full| {
        let filler = format!("/proc/{pid}/root{}/filler", till.path("disk"));
        let written = fs::write(filler, vec![0; if is_full { 8 << 20 } else { 0 }]);
        assert_eq!(written.is_err(), is_full);
    });
    assert_eq!(error["code"], "disk_full");
}

fn a_read_only_disk_is_named_as_the_cause() {
    let till = Till::demo();
    let output = on_a_small_disk(&till, "ro").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(
        !output.status.success() && errors.contains("Read-only file system"),
        "{errors}"
    );
}
