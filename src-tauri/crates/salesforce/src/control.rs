//! Pausing, resuming and reloading objects. Each is a note in the database, so it commits with the
//! action that asks for it and outlives a restart. None of them holds back a sale.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use tillwright_store::{Db, Tx, object};

use crate::mapping::Mapping;
use crate::{Error, Result};

const PAUSED_KEY: &str = "sync:paused";
const RELOAD_KEY: &str = "sync:reload";
/// The pulled objects, as pairs of local name and label.
pub(crate) const OBJECTS_KEY: &str = "sync:objects";

/// Some objects: those listed, or with `all` every one but those.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Chosen {
    all: bool,
    listed: BTreeSet<String>,
}

impl Chosen {
    pub fn paused(db: &Db) -> Result<Self> {
        Ok(db.meta(PAUSED_KEY)?.unwrap_or_default())
    }

    pub fn to_reload(db: &Db) -> Result<Option<Self>> {
        Ok(db.meta(RELOAD_KEY)?)
    }

    pub fn take_to_reload(tx: &Tx) -> Result<Self> {
        let chosen = Self::to_reload(tx)?;
        tx.remove_meta(RELOAD_KEY)?;
        Ok(chosen.unwrap_or_default())
    }

    pub fn has(&self, object: &str) -> bool {
        self.all != self.listed.contains(object)
    }
}

/// The local name of an object given by its API name, in any case, or by a legacy alias.
pub(crate) fn canonical_name(name: &str) -> String {
    let name = name.trim().to_ascii_lowercase();
    match name.as_str() {
        "orders" => object::ORDER.into(),
        "stores" => object::STORE.into(),
        "fulfillments" => object::SHIPMENT.into(),
        _ => name,
    }
}

pub(crate) fn pulled_objects(db: &Db) -> Result<Vec<(String, String)>> {
    Ok(db.meta(OBJECTS_KEY)?.unwrap_or_default())
}

/// An object of the built-in mapping counts even if it is never pulled, as carts are not.
fn is_known(db: &Db, name: &str) -> Result<bool> {
    let is_built_in = Mapping::built_in().is_ok_and(|mapping| mapping.object(name).is_some());
    Ok(is_built_in || pulled_objects(db)?.iter().any(|(local, _)| local == name))
}

fn choose(tx: &Tx, key: &str, object: Option<&str>, wanted: bool) -> Result<()> {
    let mut chosen: Chosen = tx.meta(key)?.unwrap_or_default();
    match object.map(canonical_name) {
        None => {
            chosen = Chosen {
                all: wanted,
                listed: BTreeSet::new(),
            }
        }
        Some(name) if !is_known(tx, &name)? => {
            let name: String = name.chars().take(80).collect();
            return Err(Error::Invalid(format!(
                "This till syncs no object called “{name}”."
            )));
        }
        Some(name) if chosen.all == wanted => drop(chosen.listed.remove(&name)),
        Some(name) => drop(chosen.listed.insert(name)),
    }
    Ok(tx.set_meta(key, &chosen)?)
}

/// Stops pulling one object, or all of them, after the page in hand.
pub fn pause(tx: &Tx, object: Option<&str>) -> Result<()> {
    choose(tx, PAUSED_KEY, object, true)
}

pub fn resume(tx: &Tx, object: Option<&str>) -> Result<()> {
    choose(tx, PAUSED_KEY, object, false)
}

/// Pulls one object, or all of them, from the start. The till keeps what it has meanwhile.
pub fn reload(tx: &Tx, object: Option<&str>) -> Result<()> {
    choose(tx, RELOAD_KEY, object, true)?;
    resume(tx, object)
}
