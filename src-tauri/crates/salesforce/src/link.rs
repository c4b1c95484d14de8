//! Which org a till belongs to.

use serde::{Deserialize, Serialize};
use tillwright_store::{Db, Tx};

use crate::health::Health;
use crate::{Error, Result};

const KEY: &str = "sync:link";

/// It holds no secret. It outlives a disconnection, so that unsent sales go only to their own org.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Link {
    /// The address that was signed in at.
    pub url: String,
    pub client_id: String,
    pub org_id: String,
    pub is_connected: bool,
    pub(crate) instance_url: String,
}

impl Link {
    /// `None` for a till that has never had an org.
    pub fn read(db: &Db) -> Result<Option<Self>> {
        Ok(db.meta(KEY)?)
    }

    /// Stops all syncing at the next round. [`crate::Salesforce::disconnect`] also forgets the sign-in.
    pub fn sever(tx: &Tx) -> Result<Self> {
        let link = Self {
            is_connected: false,
            ..Self::read(tx)?.ok_or(Error::NotConnected)?
        };
        link.save(tx)?;
        Ok(link)
    }

    pub(crate) fn save(&self, tx: &Tx) -> Result<()> {
        Health::default().save(tx)?;
        Ok(tx.set_meta(KEY, self)?)
    }
}
