use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::ledger::Ledger;
use crate::till::{Conversation, Till, add_one, pay_cash, receipt, sign_in};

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

#[test]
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
/// `None` where the system allows no such disk, as in most containers.
fn on_a_small_disk(till: &Till, options: &str) -> Option<Command> {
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
    let trial = till.command_through(&through, &["--version"]).output();
    if !trial.is_ok_and(|trial| trial.status.success()) {
        eprintln!("Not tried: this system lets no process mount a disk of its own.");
        return None;
    }
    Some(till.command_through(&through, &["run"]))
}

#[test]
fn a_full_disk_keeps_the_cart() {
    let till = Till::demo();
    let Some(command) = on_a_small_disk(&till, "rw") else {
        return;
    };
    let error = refused_then_sold(command, |pid, is_full| {
        let filler = format!("/proc/{pid}/root{}/filler", till.path("disk"));
        let written = fs::write(filler, vec![0; if is_full { 8 << 20 } else { 0 }]);
        assert_eq!(written.is_err(), is_full);
    });
    assert_eq!(error["code"], "disk_full");
}

#[test]
fn a_read_only_disk_is_named_as_the_cause() {
    let till = Till::demo();
    let Some(mut command) = on_a_small_disk(&till, "ro") else {
        return;
    };
    let output = command.output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(
        !output.status.success() && errors.contains("Read-only file system"),
        "{errors}"
    );
}
