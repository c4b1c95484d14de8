#![allow(clippy::unwrap_used)]

mod backups;
mod fields;
mod file;
mod journal;
mod records;

use tempfile::TempDir;
use tillwright_store::{Error, Record, Store, Tx, object};

fn new_store() -> (TempDir, Store) {
    let folder = TempDir::new().unwrap();
    let store = Store::open(folder.path()).unwrap();
    (folder, store)
}

/// Runs `work` in a transaction of a new till.
fn in_new_till(work: impl FnOnce(&Tx)) {
    let (_folder, store) = new_store();
    let done = store.write(|tx| {
        work(tx);
        Ok::<_, Error>(())
    });
    done.unwrap();
}

fn product(sc_id: &str, name: &str) -> Record {
    Record::new(object::PRODUCT, sc_id).with("name", name)
}

fn ids(records: Vec<Record>) -> Vec<String> {
    records.into_iter().map(|record| record.sc_id).collect()
}
