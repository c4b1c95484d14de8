use jiff::Timestamp;
use rust_decimal::dec;
use serde_json::json;
use tempfile::TempDir;
use tillwright_store::{DATABASE_FILE, Error, JournalEntry, Record, Store, object};

use crate::new_store;

fn order(sc_id: &str) -> Record {
    Record::new(object::ORDER, sc_id).with("totalamount", dec!(18.40))
}

fn till_with_three_sales() -> (TempDir, Store) {
    let (folder, store) = new_store();
    for sc_id in ["one", "two", "three"] {
        let (at, kind) = (Timestamp::UNIX_EPOCH, "sale".into());
        let entry = JournalEntry {
            at,
            kind,
            user: None,
            approver: None,
            details: json!({}),
        };
        let sell = store.write(|tx| {
            tx.put(&order(sc_id))?;
            tx.append_journal(entry, &[order(sc_id)])
        });
        sell.unwrap();
    }
    (folder, store)
}

#[test]
fn a_sealed_record_changes_only_in_its_open_fields() {
    let (_folder, store) = till_with_three_sales();
    let cheaper = order("one").with("totalamount", dec!(1));
    assert!(matches!(
        store.write(|tx| tx.put(&cheaper)),
        Err(Error::Sealed(_))
    ));
    assert!(matches!(
        store.write(|tx| tx.delete(&cheaper)),
        Err(Error::Sealed(_))
    ));

    store
        .write(|tx| tx.put(&order("one").with("ordernumber", "00000107")))
        .unwrap();
    let found = store.read(|db| db.verify()).unwrap();
    assert_eq!(
        (found.entries, found.sealed_records, found.problems),
        (3, 3, vec![])
    );
}

#[test]
fn verify_finds_tampering() {
    let cases = [
        (
            "UPDATE records SET fields = replace(fields, '18.40', '8.40') WHERE sc_id = 'two'",
            "two was edited",
        ),
        ("DELETE FROM records WHERE sc_id = 'two'", "two was removed"),
        (
            "INSERT INTO records VALUES (9, 'order', 'new', NULL, NULL, '{}')",
            "new was inserted",
        ),
        (
            "INSERT INTO records VALUES (9, 'order', 'new', NULL, 2, '{}')",
            "inserted behind",
        ),
        (
            "UPDATE journal SET body = replace(body, 'sale', 'void') WHERE seq = 2",
            "breaks at entry 2",
        ),
        (
            "DELETE FROM journal WHERE seq = 3; DELETE FROM records WHERE sc_id = 'three'",
            "2 of its 3",
        ),
    ];
    for (tampering, expected) in cases {
        let (folder, store) = till_with_three_sales();
        let other = rusqlite::Connection::open(folder.path().join(DATABASE_FILE)).unwrap();
        other.execute_batch(tampering).unwrap();
        let problems = store.read(|db| db.verify()).unwrap().problems.join("\n");
        assert!(problems.contains(expected), "{tampering}: {problems}");
    }
}
