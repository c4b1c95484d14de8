//! The till's org, for the shells.

use std::path::PathBuf;

use serde_json::Value;
use tillwright_background::org::{self, report};
use tillwright_salesforce::{Finding, Register, Salesforce, SignIn};
use tillwright_trading::office::{enrolment, staff};
use tillwright_trading::{Clerk, Edit, Shop};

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

    /// Blocks while an order is being looked for in the org, so that the next request can use it.
    pub fn wait_for_lookup(&mut self) {
        if org::lookup::Lookup::of(self.session.org_task.as_ref()).is_some() {
            self.org.wait_for_tasks();
        }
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

    /// What the org lacks, and what in its records leaves money in doubt. Errors come first.
    pub fn check_org(&self) -> Result<Vec<Finding>> {
        Ok(org::check::findings(
            self.salesforce(),
            self.services.clock.now(),
        )?)
    }

    /// The org's schema with `findings`, less all that names a record.
    pub fn org_report(&self, findings: &[Finding]) -> Result<Value> {
        Ok(org::check::report(self.salesforce(), findings)?)
    }

    /// Adds someone, or gives them a PIN, where the org's staff cannot be read. Whoever can open the
    /// till's folder holds its sign-in to the org, so nothing more is asked.
    pub fn enrol(&self, name: &str, pin: &str, role: Option<&str>) -> Result<()> {
        Ok(self.store.write(|tx| {
            if !org::is_in_charge(tx)? {
                return Err(tillwright_salesforce::Error::NotConnected.into());
            }
            org::require_first_sync(tx)?;
            let (shop, services) = (Shop::load(tx)?, &self.services);
            let clerk = Clerk::new(tx, &shop, services.clock.now(), &*services.ids, None);
            let usual = (!enrolment::has_manager(tx, &shop)?).then_some("manager");
            let form = staff::Form {
                user_id: Edit::Keep,
                name: Edit::Set(name.trim()),
                pin: Edit::Set(pin),
                role: role.or(usual).map_or(Edit::Keep, Edit::Set),
                max_discount_percent: Edit::Keep,
                active: None,
            };
            enrolment::enrol(&clerk, &form, "tillctl").map(drop)
        })?)
    }

    /// The connection, what is unsent or parked, and each object's state.
    pub fn sync_status(&self) -> Result<Value> {
        Ok(self.store.read(report::full)?)
    }
}
