use rusqlite::Connection;
use tillwright_store::{DATABASE_FILE, Error, PinHash, Store, object};

use crate::{in_new_till, new_store, product};

#[test]
fn a_second_writer_is_refused_but_a_reader_is_not() {
    let (folder, store) = new_store();
    store.write(|tx| tx.put(&product("a", "Tea"))).unwrap();
    assert!(matches!(Store::open(folder.path()), Err(Error::InUse(_))));

    let reader = Store::open_read_only(folder.path()).unwrap();
    assert!(
        reader
            .read(|db| db.get(object::PRODUCT, "a"))
            .unwrap()
            .is_some()
    );
    assert!(matches!(
        reader.write(|tx| tx.next_number("n")),
        Err(Error::ReadOnly)
    ));

    drop(store);
    assert!(Store::open(folder.path()).is_ok());
}

#[test]
fn a_newer_file_is_refused_by_name_and_left_alone() {
    let (folder, store) = new_store();
    drop(store);
    let path = folder.path().join(DATABASE_FILE);
    Connection::open(&path)
        .unwrap()
        .pragma_update(None, "user_version", 999)
        .unwrap();
    let before = std::fs::read(&path).unwrap();

    let message = Store::open(folder.path()).err().unwrap().to_string();
    assert!(message.contains("till.db") && message.contains("newer Tillwright (format 999"));
    assert_eq!(std::fs::read(&path).unwrap(), before);
}

#[test]
fn a_file_that_is_no_database_is_reported_as_damaged() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(DATABASE_FILE), [7; 4096]).unwrap();
    assert!(matches!(Store::open(folder.path()), Err(Error::Damaged(_))));
}

#[test]
fn a_failed_transaction_leaves_no_record_and_no_gap() {
    let (_folder, store) = new_store();
    let failed = store.write(|tx| {
        tx.next_number("receipt")?;
        tx.put(&product("a", "Tea"))?;
        Err::<(), _>(Error::DiskFull)
    });
    assert!(failed.is_err());
    assert_eq!(store.read(|db| db.get_any("a")).unwrap(), None);
    assert_eq!(store.write(|tx| tx.next_number("receipt")).unwrap(), 1);
}

#[test]
fn a_failed_attempt_undoes_only_itself() {
    in_new_till(|tx| {
        tx.put(&product("kept", "Tea")).unwrap();
        let attempt = tx.attempt(|| {
            tx.put(&product("undone", "Coffee")).unwrap();
            Err::<(), _>("no")
        });
        assert_eq!(attempt.unwrap(), Err("no"));
        assert!(tx.get_any("kept").unwrap().is_some());
        assert!(tx.get_any("undone").unwrap().is_none());
    });
}

#[test]
fn a_pin_is_stored_as_an_argon2_hash() {
    let (folder, store) = new_store();
    let hash = PinHash::new("24681357").unwrap();
    store.write(|tx| tx.set_pin("u", Some(&hash))).unwrap();
    let stored = store.read(|db| db.pin("u")).unwrap().unwrap();
    assert!(stored.matches("24681357") && !stored.matches("24681358"));
    assert!(matches!(PinHash::new("12a4"), Err(Error::InvalidPin)));

    drop(store);
    let bytes = std::fs::read(folder.path().join(DATABASE_FILE)).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    assert!(text.contains("$argon2id$") && !text.contains("24681357"));
}
