//! The till's org, for the shells.

use std::path::PathBuf;

use serde_json::Value;
use tillwright_background::org::{self, report};
use tillwright_salesforce::{Register, Salesforce, SignIn};

use super::Terminal;
use crate::Result;

impl Terminal {
    /// For what needs the network. Every call blocks.
    pub fn salesforce(&self) -> &Salesforce {
        &self.org.salesforce
    }

    /// From now on sales are sent and the org is polled unasked. Until then only actions start a sync.
    pub fn sync_in_background(&mut self) {
        self.syncs_unasked = true;
        self.org.worker().follow_schedule();
    }

    /// Blocks until the syncs and sign-ins that actions have started are over.
    pub fn wait_for_sync(&mut self) {
        self.org.wait();
    }

    /// Makes this till `register`, and returns the folder that any former records were set aside in.
    pub fn connect(
        &self,
        sign_in: &SignIn,
        register: &Register,
        may_replace: bool,
    ) -> Result<Option<PathBuf>> {
        self.store
            .read(|db| org::check_joining(db, sign_in, register, may_replace))?;
        Ok(self.salesforce().connect(sign_in, register, may_replace)?)
    }

    /// The connection, what is unsent or parked, and each object's state.
    pub fn sync_status(&self) -> Result<Value> {
        Ok(self.store.read(report::full)?)
    }
}
