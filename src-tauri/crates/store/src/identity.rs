//! Which register of which outlet this till is.

use serde::{Deserialize, Serialize};

use crate::{Db, Result, Tx};

const KEY: &str = "identity";

/// The three are ids of records. A till without an identity has not been set up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub store: String,
    pub outlet: String,
    pub register: String,
    /// Holds the sample store, whose sales must never reach an org.
    pub demo: bool,
}

impl Db<'_> {
    pub fn identity(&self) -> Result<Option<Identity>> {
        self.meta(KEY)
    }
}

impl Tx<'_> {
    pub fn set_identity(&self, identity: &Identity) -> Result<()> {
        self.set_meta(KEY, identity)
    }
}
