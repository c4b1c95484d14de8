//! Where print jobs are made, within the transaction of whoever asks.

use serde_json::Value;
use tillwright_store::{Job, JobState, JournalEntry, Tx};
use tillwright_template::Variables;

use super::{Form, Printer, Printout, Setup, Template};
use crate::Result;
use crate::error::refuse;
use crate::scene::Scene;

pub(crate) struct Desk<'a> {
    pub tx: &'a Tx<'a>,
    pub scene: Scene<'a>,
    pub setup: Setup,
    /// Something that went wrong but did not stop the printing.
    pub notice: Option<String>,
    /// The printers whose drawers open after the commit. A kick is never stored, so never replayed.
    pub kicks: Vec<String>,
}

impl<'a> Desk<'a> {
    pub fn new(tx: &'a Tx<'a>, scene: Scene<'a>) -> Result<Self> {
        Ok(Self {
            tx,
            scene,
            setup: Setup::load(tx)?,
            notice: None,
            kicks: Vec::new(),
        })
    }

    /// Queues a printout with `template`, or else the usual one, and returns the job's id.
    pub fn print(&mut self, printout: &Printout, template: Option<&Template>) -> Result<i64> {
        let (role, mut notice) = (printout.form.role, None);
        let queue = |template: &Template| {
            let printer = self.setup.printer_reading(template.format, role)?;
            self.queue(printout, template, printer)
        };
        if let Some(template) = template {
            return queue(template);
        }
        let format = self.setup.require(role)?.kind.format();
        let id = printout.with_usual_template(&self.scene, &self.setup, format, &mut notice, queue);
        self.notice = notice;
        id
    }

    pub fn print_test_page(&mut self, printer: &str) -> Result<i64> {
        let printer = self.setup.find(printer)?;
        let mut variables = Variables::new();
        variables.insert("printer", serde_json::to_value(printer)?);
        let template = Template::built_in(Form::TEST_PAGE.name, printer.kind.format())?;
        self.queue(
            &Printout::new(Form::TEST_PAGE, variables),
            &template,
            printer,
        )
    }

    fn queue(&self, printout: &Printout, template: &Template, printer: &Printer) -> Result<i64> {
        let body = printout.render(&self.scene, &self.setup, template, &printer.profile)?;
        let job = Job {
            original: printout.original.clone(),
            ..new_job(
                &printer.id,
                template.format.name(),
                &printout.title,
                self.scene.now,
            )
        };
        Ok(self.tx.add_job(&job, &body)?)
    }

    /// Opens the drawer of `printer`, or else the usual one, with no sale to account for it.
    pub fn kick(&mut self, printer: Option<&str>) -> Result<()> {
        let named = printer
            .map(|printer| self.setup.find(printer))
            .transpose()?;
        match named.or(self.setup.drawer()) {
            Some(printer) if printer.has_drawer => self.kicks.push(printer.id.clone()),
            _ => refuse!(
                NotConfigured,
                "No cash drawer is set up. A manager can add one in Settings, under Printers."
            ),
        }
        Ok(())
    }

    pub(super) fn journal(&self, kind: &str, details: Value) -> Result<()> {
        let entry = JournalEntry {
            at: self.scene.now,
            kind: kind.into(),
            user: self.scene.session.user.clone(),
            approver: None,
            details,
        };
        Ok(self.tx.append_journal(entry, &[])?)
    }
}

pub(crate) fn new_job(lane: &str, format: &str, title: &str, now: jiff::Timestamp) -> Job {
    Job {
        id: 0,
        lane: lane.into(),
        state: JobState::Waiting,
        title: title.into(),
        format: format.into(),
        original: None,
        queued_at: now,
        problem: None,
        maybe_sent: false,
    }
}
