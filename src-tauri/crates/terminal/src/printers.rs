//! Printers for the command line, whose user owns the till's folder and needs no PIN.

use std::time::Duration;

use serde_json::json;
use tillwright_background::desk::{Asker, Desk, PrinterOptions};
use tillwright_background::queue::jobs::{self, JobReport};
use tillwright_background::{Printer, PrinterKind, Setup};
use tillwright_drawing::{Printout, Scene};
use tillwright_printing::Profile;
use tillwright_refusal::{Refusal, refusal};
use tillwright_store::object;
use tillwright_trading::{Clerk, Shop};

use crate::Result;
use crate::terminal::Terminal;

/// A till's printers and their queue. A printer is named by its id or its name.
pub struct Printers<'a>(&'a Terminal);

impl Terminal {
    pub fn printers(&self) -> Printers<'_> {
        Printers(self)
    }
}

impl Printers<'_> {
    fn at_desk<T>(&self, work: impl FnOnce(&mut Desk, &Scene) -> Result<T, Refusal>) -> Result<T> {
        let Terminal {
            store,
            session,
            engine,
            services,
            spooler,
            ..
        } = self.0;
        let (value, kicks) = store.write(|tx| {
            let (shop, now) = (Shop::load(tx)?, services.clock.now());
            let scene = Scene::new(tx, &shop, session.showing(), engine, now);
            let mut desk = Desk::new(&Clerk::new(
                tx,
                &shop,
                now,
                &*services.ids,
                session.user.clone(),
            ))?;
            work(&mut desk, &scene).map(|value| (value, desk.kicks))
        })?;
        spooler.wake(&kicks);
        Ok(value)
    }

    /// Each printer, with the roles that it has.
    pub fn list(&self) -> Result<Vec<(Printer, Vec<PrinterKind>)>> {
        let setup = self.0.store.read(Setup::load)?;
        let with_roles = |printer: &Printer| (printer.clone(), setup.roles_of(printer));
        Ok(setup.printers.iter().map(with_roles).collect())
    }

    /// Returns the printer's id.
    pub fn add(&self, options: &PrinterOptions) -> Result<String> {
        let id = self.0.services.ids.next();
        self.at_desk(|desk, scene| {
            desk.pair(id, options, Asker::Shell, |name| scene.language().say(name))
        })
    }

    pub fn set(
        &self,
        printer: &str,
        options: &PrinterOptions,
        roles: &[PrinterKind],
    ) -> Result<()> {
        self.at_desk(|desk, _| {
            roles
                .iter()
                .try_for_each(|role| desk.assign_role(*role, printer))?;
            desk.adjust(printer, options, Asker::Shell)
        })
    }

    /// With no template, the form goes back to the built-in one.
    pub fn set_template(&self, form: &str, template: Option<&str>) -> Result<()> {
        self.at_desk(|desk, scene| desk.assign_template(form, template, scene.engine))
    }

    pub fn remove(&self, printer: &str) -> Result<()> {
        self.at_desk(|desk, _| desk.unpair(printer))
    }

    /// Queues a test page, and returns the job's id.
    pub fn test(&self, printer: &str) -> Result<i64> {
        self.at_desk(|desk, scene| desk.queue(Printout::test_page(scene, &desk.setup, printer)?))
    }

    pub fn open_drawer(&self, printer: Option<&str>) -> Result<()> {
        self.at_desk(|desk, _| {
            desk.kick(printer)?;
            desk.journal("no_sale", json!({"reason": "Opened from the command line"}))
        })
    }

    pub fn jobs(&self) -> Result<Vec<JobReport>> {
        Ok(self.0.store.read(jobs::reports)?)
    }

    /// With no `job`, every stuck job that cannot have printed.
    pub fn retry(&self, job: Option<i64>, printer: Option<&str>) -> Result<()> {
        self.at_desk(|desk, _| desk.retry(job, printer))
    }

    /// With no `job`, every stuck job.
    pub fn discard(&self, job: Option<i64>) -> Result<()> {
        self.at_desk(|desk, _| desk.discard(job))
    }

    /// Waits until every job and drawer kick has gone out or failed, but no longer than `limit`.
    pub fn settle(&self, limit: Duration) {
        self.0.spooler.settle(limit);
    }

    /// An order's receipt as plain lines.
    pub fn receipt_text(&self, order: &str, columns: usize) -> Result<String> {
        Ok(self.0.read(|scene| {
            let unknown = || refusal!(NotFound, "This till has no such order.");
            let order = scene.db.get(object::ORDER, order)?.ok_or_else(unknown)?;
            let profile = Profile::for_columns(columns)?;
            let mut receipt = Printout::receipt(scene, &order)?;
            // Large letters take two columns on paper but one here, which would spoil the alignment.
            receipt.pages[0].0.insert("plain_text", true);
            Ok(receipt.preview(scene, &profile)?.to_text())
        })?)
    }
}
