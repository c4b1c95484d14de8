//! Damage, and restoring a backup.

use std::path::Path;

use tillwright_background::recovery::{self, Restored};
use tillwright_refusal::Refusal;
use tillwright_store::{Damage, Restoration};

use super::Terminal;
use crate::Result;

impl Terminal {
    pub fn damage(&self) -> Result<Option<Damage>> {
        Ok(self.store.read(Damage::load)?)
    }

    /// Replaces the till with a backup, and signs out. A file that will not do changes nothing.
    pub fn restore(&mut self, backup: &Path) -> Result<Restored> {
        Ok(self.restore_from(Restoration::prepare(backup, self.store.folder())?)?)
    }

    pub(crate) fn restore_from(&mut self, restoration: Restoration) -> Result<Restored, Refusal> {
        let (store, services) = (self.store.clone(), self.services.clone());
        let (user, syncs_unasked) = (self.session.user.clone(), self.syncs_unasked);
        // Whatever runs beside the till ends here, or it would write its old news over the backup.
        *self = Self::open_read_only(store.folder(), services.clone())?;
        let restored = recovery::replace(&store, restoration, user, &services);
        *self = Self::start(store, services, syncs_unasked)?;
        restored
    }
}
