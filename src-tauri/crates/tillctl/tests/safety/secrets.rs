use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use serde_json::{Value, json};
use tillwright_standin::org::{Config, Fault, Org};

use crate::till::{Conversation, Till, action, add_one, files_in};

fn holders(folder: &Path, secret: &str) -> Vec<String> {
    let holds =
        |file: &&_| String::from_utf8_lossy(&fs::read(file).unwrap_or_default()).contains(secret);
    let files = files_in(folder);
    files
        .iter()
        .filter(holds)
        .map(|file| file.display().to_string())
        .collect()
}

#[test]
fn no_file_holds_a_pin_however_it_was_mistyped() {
    const PIN: &str = "739182645501";
    let till = Till::empty();
    let staff = [json!({"name": "Ada", "pin": PIN, "role": "manager"})];
    let store = json!({"name": "Shop", "currency": "USD", "timezone": "UTC", "staff": staff});
    till.ok(&[
        "init",
        "--store",
        &till.file("store.json", store.to_string()),
    ]);

    let mut open = Conversation::start(till.command(&["run"]));
    let tries = [
        ("session:sign_in", "user=Ada;pin=PIN"),
        ("session:sign_in", "user=PIN;pin=PIN"),
        ("session:sign_in", "PIN"),
        ("session:sign_in", "user=Ada;PIN=1"),
        ("session:sign_in", "user=Ada;pin={{ PIN | nonsense }}"),
        ("shift:open", "amount=5;approver_pin PIN"),
        ("shift:open", "amount=5;approver=Ada;approver_pin=PIN"),
        (
            "shift:cash_out",
            "amount=1;reason=Milk;approver=Ada;approver_pin=PIN",
        ),
        (
            "shift:close",
            "counted_cash=4;approver=Ada;approver_pin=PIN",
        ),
    ];
    for (id, (name, params)) in tries.iter().enumerate() {
        let mut request = action(name, &params.replace("PIN", PIN));
        request["id"] = id.into();
        let reply = open.ask(&request);
        assert_eq!(reply["ok"], [0, 6, 7, 8].contains(&id), "{params}: {reply}");
    }
    // Another process reads the files, so the log of the open database is searched too.
    assert!(!holders(&till.data(), "Ada").is_empty());
    assert_eq!(holders(&till.data(), PIN), [""; 0]);
}

#[test]
fn the_log_names_refusals_but_no_customer_or_token() {
    let org = Org::start(Config::demo()).unwrap();
    let till = Till::connected(&org);
    let refused = till.replies(&[
        action("cart:add_contact", "contact_sc_id=rosa.delgado@example.com"),
        action("Rosa Delgado", ""),
    ]);
    assert!(refused.iter().all(|reply| reply["ok"] == false));
    till.sell(1);
    org.inject(Fault::HtmlPage);
    till.command(&["sync"]).output().unwrap();

    let log = fs::read_to_string(till.data().join("logs/till.log")).unwrap();
    assert!(
        log.contains("cart:add_contact") && log.contains("UnknownAction"),
        "{log}"
    );
    assert!(!log.to_lowercase().contains("delgado"), "{log}");
    let vault = till.data().join("salesforce-sign-in.json");
    let secrets: Value = fs::read_to_string(&vault).unwrap().parse().unwrap();
    let token = secrets["access_token"].as_str().unwrap();
    assert_eq!(holders(&till.data(), token), [vault.display().to_string()]);
}

#[test]
fn the_log_rotates_and_keeps_five_files() {
    let till = Till::demo();
    let logs = till.data().join("logs");
    fs::create_dir_all(&logs).unwrap();
    for _ in 0..6 {
        fs::write(logs.join("till.log"), vec![b'.'; 1 << 20]).unwrap();
        till.replies(&[action("no such action", "")]);
    }
    assert_eq!(files_in(&logs).len(), 5);
    assert!(fs::metadata(logs.join("till.log")).unwrap().len() < 1_000);
}

#[test]
fn the_folder_and_a_backup_are_their_owners_alone() {
    let till = Till::empty();
    fs::create_dir(till.data()).unwrap();
    fs::set_permissions(till.data(), Permissions::from_mode(0o755)).unwrap();
    till.ok(&["init", "--demo"]);
    till.replies(&[add_one(), action("backup:now", ""), action("unknown", "")]);
    till.ok(&["backup", &till.path("backup.db")]);
    let files = files_in(&till.data()).into_iter();
    for path in files.chain([till.data(), till.path("backup.db").into()]) {
        let mode = fs::metadata(&path).unwrap().permissions().mode();
        assert_eq!(mode & 0o077, 0, "{}", path.display());
    }
}
