use std::fs;

use jiff::{SignedDuration, Timestamp};
use rusqlite::Connection;
use tillwright_store::{Backups, DATABASE_FILE, Error, FORMAT, Occasion, Store};

use crate::{new_store, product};

fn times(backups: &Backups) -> Vec<String> {
    let time = |at: Timestamp| at.strftime("%m-%d %H").to_string();
    backups.list().iter().map(|kept| time(kept.at)).collect()
}

#[test]
fn backups_thin_to_days_weeks_and_months() {
    let folder = tempfile::tempdir().unwrap();
    let (file, kept) = (folder.path().join("file"), folder.path().join("kept"));
    fs::write(&file, "a backup").unwrap();
    let backups = Backups::in_folder(kept.clone());
    let add = |occasion, at| backups.add_copy(&file, occasion, at).unwrap();
    let start: Timestamp = "2026-01-01T08:00:00Z".parse().unwrap();
    add(Occasion::Upgrade, start);
    fs::write(kept.join("notes.db"), "not ours").unwrap();
    // Two shifts a day, to Wednesday 15 July: the year's 196th day.
    for shift in 1..196 * 2 {
        add(
            Occasion::Shift,
            start + SignedDuration::from_hours(12 * shift),
        );
    }
    let latest = ["07-15 20", "07-15 08", "07-14 20"];
    let days = ["07-13 20", "07-12 20", "07-11 20", "07-10 20", "07-09 20"];
    let sundays_and_month_ends = [
        "07-05 20", "06-30 20", "06-28 20", "05-31 20", "04-30 20", "03-31 20", "02-28 20",
    ];
    let expected = [&latest[..], &days, &sundays_and_month_ends, &["01-01 08"]].concat();
    assert_eq!(times(&backups), expected);
    assert!(kept.join("notes.db").exists());

    assert!(add(Occasion::Shift, Timestamp::UNIX_EPOCH).exists());
    assert_eq!(times(&backups)[..expected.len()], expected);
}

#[test]
fn a_backup_is_made_during_a_write_and_holds_only_what_is_committed() {
    let (_folder, store) = new_store();
    store.write(|tx| tx.put(&product("old", "Tea"))).unwrap();
    let elsewhere = tempfile::tempdir().unwrap();
    let file = elsewhere.path().join(DATABASE_FILE);
    let write = store.write(|tx| {
        tx.put(&product("new", "Coffee"))?;
        store.back_up_to(&file)
    });
    write.unwrap();
    assert_eq!(fs::read_dir(elsewhere.path()).unwrap().count(), 1);
    let copy = Store::open(elsewhere.path()).unwrap();
    let has = |id| copy.read(|db| db.get_any(id)).unwrap().is_some();
    assert!(has("old") && !has("new"));
}

#[test]
fn a_backup_overwrites_nothing_but_a_backup() {
    let (folder, store) = new_store();
    let at = |name| folder.path().join(name);
    fs::write(at("prices.csv"), "code,name,price\nTEA,Tea,1").unwrap();
    let other = Connection::open(at("recipes.db")).unwrap();
    other.execute_batch("CREATE TABLE recipes (name)").unwrap();
    let aside = "set-aside/2026-01-01-replaced-1/till.db";
    fs::create_dir_all(at(aside).parent().unwrap()).unwrap();
    store.back_up_to(&at(aside)).unwrap();
    let own = [DATABASE_FILE, "till.db-wal", "till.lock", "."];
    for name in own.into_iter().chain(["prices.csv", "recipes.db", aside]) {
        let refusal = store.back_up_to(&at(name));
        assert!(matches!(refusal, Err(Error::WouldOverwrite(_))), "{name}");
    }
    store.back_up_to(&at("copy.db")).unwrap();
    store.back_up_to(&at("copy.db")).unwrap();
}

#[test]
fn an_upgrade_backs_the_old_format_up_first() {
    let folder = tempfile::tempdir().unwrap();
    let format = |path: &_| {
        let read = |row: &rusqlite::Row| row.get::<_, u32>(0);
        let connection = Connection::open(path).unwrap();
        connection
            .query_row("PRAGMA user_version", [], read)
            .unwrap() as usize
    };
    let path = folder.path().join(DATABASE_FILE);
    let first = include_str!("../../../../../migrations/0001_records.sql");
    let old = Connection::open(&path).unwrap();
    old.execute_batch(&format!("{first} PRAGMA user_version = 1"))
        .unwrap();
    drop(old);

    for _ in 0..2 {
        Store::open(folder.path()).unwrap();
    }
    let [backup] = &Backups::of_till(folder.path()).list()[..] else {
        panic!("there should be one backup");
    };
    assert_eq!(backup.occasion, Occasion::Upgrade);
    assert_eq!((format(&backup.path), format(&path)), (1, FORMAT));
}
