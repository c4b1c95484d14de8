use std::fs;
use std::path::PathBuf;

use jiff::SignedDuration;
use tillwright_store::{Backup, Backups, DATABASE_FILE, Occasion, object};

use crate::till::Till;

fn folder(till: &Till) -> PathBuf {
    till.folder.path().join("till")
}

fn sell(till: &mut Till) -> String {
    till.add("TEA");
    till.pay("cash")["receipt_number"].as_str().unwrap().into()
}

/// Closing the till waits for a backup that is under way.
fn finished_backups(till: &mut Till) -> Vec<Backup> {
    till.restart();
    till.sign_in_manager();
    Backups::of_till(&folder(till)).list()
}

#[test]
fn closing_a_shift_backs_up_to_both_folders() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    let drive = till.folder.path().join("drive");
    let choice = format!("folder={}", drive.display());
    assert_eq!(till.refusal("backup:set_folder", &choice), "not_found");
    assert_eq!(
        till.refusal("backup:set_folder", "folder=."),
        "invalid_param"
    );
    fs::create_dir(&drive).unwrap();
    till.run("backup:set_folder", &choice);
    assert_eq!(finished_backups(&mut till).len(), 1);

    sell(&mut till);
    till.wait(SignedDuration::from_hours(8));
    till.run("shift:close", "counted_cash=104");
    let own = finished_backups(&mut till);
    let second = fs::read_dir(&drive).unwrap().next().unwrap().unwrap();
    let second = Backups::in_folder(second.path()).list();
    for backups in [own, second] {
        let occasions: Vec<_> = backups.iter().map(|backup| backup.occasion).collect();
        assert_eq!(occasions, [Occasion::Shift, Occasion::Manual]);
        let mut other = Till::empty();
        other.terminal().restore(&backups[0].path).unwrap();
        assert_eq!(other.records(object::ORDER).len(), 1);
    }
}

#[test]
fn an_unplugged_drive_is_reported_until_it_is_back() {
    let mut till = Till::with(&[]);
    let drive = till.folder.path().join("drive");
    fs::create_dir(&drive).unwrap();
    till.run("backup:set_folder", &format!("folder={}", drive.display()));
    finished_backups(&mut till);
    fs::remove_dir_all(&drive).unwrap();

    till.wait(SignedDuration::from_hours(1));
    till.run("backup:now", "");
    assert_eq!(finished_backups(&mut till).len(), 2);
    till.run("screen:open", "name=backups");
    let page = till.painted();
    assert!(
        page.contains("Backup failed") && page.contains("Connect its drive"),
        "{page}"
    );

    fs::create_dir(&drive).unwrap();
    till.run("backup:now", "");
    finished_backups(&mut till);
    assert!(!till.painted().contains("Backup failed"));
}

#[test]
fn a_restore_starts_a_new_series_and_keeps_what_it_replaces() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    let first = sell(&mut till);
    till.run("backup:now", "");
    let file = format!("file={}", finished_backups(&mut till)[0].path.display());
    assert_eq!(sell(&mut till), first.replace("-000001", "-000002"));

    assert_eq!(till.refusal("backup:restore", &file), "not_available");
    let missing = till.tap("backup:restore", "file=/no/such/backup.db");
    assert_eq!(missing["error"]["code"], "invalid_file");
    assert_eq!(till.tap("backup:restore", &file)["ok"], true);
    assert!(till.painted().contains("The backup is restored"));
    assert_eq!(till.records(object::ORDER).len(), 1);
    till.sign_in_manager();
    assert_ne!(sell(&mut till)[..6], first[..6]);
    let found = till.terminal().store().read(|db| db.verify()).unwrap();
    assert_eq!(found.problems, [""; 0]);

    let replaced = folder(&till).join("set-aside/2026-03-10-replaced-1/till.db");
    till.terminal().restore(&replaced).unwrap();
    assert_eq!(till.records(object::ORDER).len(), 2);
}

#[test]
fn a_damaged_till_offers_its_backups() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    sell(&mut till);
    till.run("backup:now", "");
    let backup = finished_backups(&mut till).remove(0);

    let mut damaged = Till::empty();
    let copy = folder(&damaged).join("backups");
    fs::create_dir(&copy).unwrap();
    let copy = copy.join(backup.path.file_name().unwrap());
    fs::copy(&backup.path, &copy).unwrap();
    // Once the log is folded in and gone, the file is all that there is.
    damaged.restart();
    fs::write(folder(&damaged).join(DATABASE_FILE), [7; 8192]).unwrap();
    damaged.restart();

    let page = damaged.painted();
    assert!(
        page.contains("data is damaged") && page.contains("Mar 10, 2026"),
        "{page}"
    );
    let restore = damaged.tap("setup:restore", &format!("file={}", copy.display()));
    assert_eq!(restore["ok"], true);
    assert_eq!(damaged.records(object::ORDER).len(), 1);
    let aside = folder(&damaged).join("set-aside/2026-03-10-damaged-1/till.db");
    assert_eq!(fs::read(aside).unwrap(), [7; 8192]);
}
