//! Printers for the command line, whose user owns the till's folder and needs no PIN.

use std::time::Duration;

use serde_json::json;
use tillwright_printing::Profile;
use tillwright_store::object;

use super::{Asker, Desk, JobReport, Printer, PrinterKind, PrinterOptions, Printout, Setup};
use crate::scene::Scene;
use crate::shop::Shop;
use crate::{Code, Result, Terminal};

/// A till's printers and their queue. A printer is named by its id or its name.
pub struct Printers<'a>(&'a Terminal);

impl Terminal {
    pub fn printers(&self) -> Printers<'_> {
        Printers(self)
    }
}

impl Printers<'_> {
    fn at_desk<T>(&self, work: impl FnOnce(&mut Desk) -> Result<T>) -> Result<T> {
        let Terminal {
            store,
            session,
            engine,
            services,
            spooler,
            ..
        } = self.0;
        let (value, kicks) = store.write(|tx| {
            let shop = Shop::load(tx)?;
            let scene = Scene::new(tx, &shop, session, engine, services.clock.now());
            let mut desk = Desk::new(tx, scene)?;
            work(&mut desk).map(|value| (value, desk.kicks))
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
        self.at_desk(|desk| desk.pair(self.0.services.ids.next(), options, Asker::Shell))
    }

    pub fn set(
        &self,
        printer: &str,
        options: &PrinterOptions,
        roles: &[PrinterKind],
    ) -> Result<()> {
        self.at_desk(|desk| {
            roles
                .iter()
                .try_for_each(|role| desk.assign_role(*role, printer))?;
            desk.adjust(printer, options, Asker::Shell)
        })
    }

    /// With no template, the form goes back to the built-in one.
    pub fn set_template(&self, form: &str, template: Option<&str>) -> Result<()> {
        self.at_desk(|desk| desk.assign_template(form, template))
    }

    pub fn remove(&self, printer: &str) -> Result<()> {
        self.at_desk(|desk| desk.unpair(printer))
    }

    /// Queues a test page, and returns the job's id.
    pub fn test(&self, printer: &str) -> Result<i64> {
        self.at_desk(|desk| desk.print_test_page(printer))
    }

    pub fn open_drawer(&self, printer: Option<&str>) -> Result<()> {
        self.at_desk(|desk| {
            desk.kick(printer)?;
            desk.journal("no_sale", json!({"reason": "Opened from the command line"}))
        })
    }

    pub fn jobs(&self) -> Result<Vec<JobReport>> {
        self.0.store.read(super::reports)
    }

    /// With no `job`, every stuck job that cannot have printed.
    pub fn retry(&self, job: Option<i64>, printer: Option<&str>) -> Result<()> {
        self.at_desk(|desk| desk.retry(job, printer))
    }

    /// With no `job`, every stuck job.
    pub fn discard(&self, job: Option<i64>) -> Result<()> {
        self.at_desk(|desk| desk.discard(job))
    }

    /// Waits until every job and drawer kick has gone out or failed, but no longer than `limit`.
    pub fn settle(&self, limit: Duration) {
        self.0.spooler.settle(limit);
    }

    /// An order's receipt as plain lines.
    pub fn receipt_text(&self, order: &str, columns: usize) -> Result<String> {
        self.0.read(|scene| {
            let unknown = || Code::NotFound.because("This till has no such order.");
            let order = scene.db.get(object::ORDER, order)?.ok_or_else(unknown)?;
            let profile = Profile::for_columns(columns)?;
            let mut receipt = Printout::receipt(scene, &order)?;
            // Large letters take two columns on paper but one here, which would spoil the alignment.
            receipt.pages[0].0.insert("plain_text", true);
            Ok(receipt.preview(scene, &profile)?.to_text())
        })
    }
}
