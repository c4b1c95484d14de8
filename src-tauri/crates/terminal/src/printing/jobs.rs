//! The queue as people see it, and what they can do about a job that did not go out.

use serde::Serialize;
use tillwright_store::{Db, Job, JobState, Tx};
use tillwright_template::Data;

use super::{Desk, PrinterKind, Setup};
use crate::error::refuse;
use crate::{Result, email};

/// The format of a row that only says why the drawer did not open.
pub(super) const DRAWER: &str = "drawer";
pub(super) const NO_PRINTER: &str = "Its printer was removed.";

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct JobReport {
    pub id: i64,
    pub title: String,
    /// `waiting`, `sending`, `held` or `done`.
    pub state: &'static str,
    /// `rpml`, `zpl`, `html`, `email` or `drawer`.
    pub format: String,
    pub printer: Option<String>,
    pub queued_at: jiff::Timestamp,
    pub problem: Option<String>,
    pub maybe_sent: bool,
    /// The other printers that could take it, as pairs of id and name.
    pub elsewhere: Vec<(String, String)>,
}

/// The jobs that are not done, oldest first, and then those that are, latest first.
pub(crate) fn reports(db: &Db) -> Result<Vec<JobReport>> {
    let setup = Setup::load(db)?;
    let mut jobs = unfinished(db)?;
    jobs.extend(db.jobs(JobState::Done)?.into_iter().rev());
    let report = |job: Job| JobReport {
        id: job.id,
        state: job.state.name(),
        printer: setup.with_id(&job.lane).map(|printer| printer.name.clone()),
        elsewhere: (setup.printers.iter())
            .filter(|other| other.id != job.lane && other.kind.format().name() == job.format)
            .map(|other| (other.id.clone(), other.name.clone()))
            .collect(),
        queued_at: job.queued_at,
        maybe_sent: job.maybe_sent,
        title: job.title,
        format: job.format,
        problem: job.problem,
    };
    Ok(jobs.into_iter().map(report).collect())
}

fn unfinished(db: &Db) -> Result<Vec<Job>> {
    let mut jobs = Vec::new();
    for state in [JobState::Waiting, JobState::Sending, JobState::Held] {
        jobs.extend(db.jobs(state)?);
    }
    jobs.sort_by_key(|job| job.id);
    Ok(jobs)
}

/// What was in a backup's queue has most likely gone out since.
pub(crate) fn hold_restored_jobs(tx: &Tx) -> Result<()> {
    for mut job in unfinished(tx)? {
        (job.state, job.maybe_sent) = (JobState::Held, true);
        job.problem = Some("It came back with a backup.".into());
        tx.save_job(&job)?;
    }
    Ok(tx.remove_jobs_in(DRAWER)?)
}

/// The `printing` global: what can be printed here, and how much is stuck.
pub(crate) fn status(db: &Db) -> Result<Data> {
    let (setup, lanes) = (Setup::load(db)?, db.lanes_in_trouble()?);
    let stuck = |is_email: bool| {
        let lanes = lanes
            .iter()
            .filter(|(lane, _)| (lane == email::LANE) == is_email);
        Data::from(lanes.map(|(_, count)| i64::from(*count)).sum::<i64>())
    };
    let has = |role| Data::from(setup.printer_for(role).is_some());
    Ok(Data::map([
        ("stuck_prints", stuck(false)),
        ("stuck_emails", stuck(true)),
        ("receipts?", has(PrinterKind::Receipt)),
        ("labels?", has(PrinterKind::Label)),
        ("documents?", has(PrinterKind::Document)),
        ("email?", email::can_send(db)?.into()),
        ("drawer?", setup.drawer().is_some().into()),
        ("on_request?", setup.on_request.into()),
    ]))
}

impl Desk<'_> {
    /// The job, if it can still be changed.
    fn idle_job(&self, id: i64) -> Result<Job> {
        match self.tx.job(id)? {
            Some(job) if matches!(job.state, JobState::Waiting | JobState::Held) => Ok(job),
            Some(job) if job.state == JobState::Sending => {
                refuse!(NotAvailable, "“{}” is being sent right now.", job.title)
            }
            _ => refuse!(NotFound, "That job is no longer in the queue."),
        }
    }

    fn stuck_jobs(&self) -> Result<Vec<Job>> {
        let mut jobs = unfinished(self.tx)?;
        jobs.retain(|job| job.problem.is_some() && job.state != JobState::Sending);
        Ok(jobs)
    }

    /// Sends a job again, to `printer` if one is named. With no `id`, sends every stuck job that
    /// cannot have gone out and that can go there.
    pub fn retry(&mut self, id: Option<i64>, printer: Option<&str>) -> Result<()> {
        let target = printer
            .map(|printer| self.setup.find(printer))
            .transpose()?;
        let requeue = |mut job: Job| -> Result<Job> {
            if job.format == DRAWER {
                refuse!(
                    NotAvailable,
                    "A drawer is never opened late. Use Open drawer instead."
                );
            }
            match target {
                Some(printer) if printer.kind.format().name() != job.format => {
                    refuse!(
                        InvalidParam,
                        "{} cannot print “{}”.",
                        printer.name,
                        job.title
                    )
                }
                Some(printer) => job.lane.clone_from(&printer.id),
                None if job.lane != email::LANE && self.setup.with_id(&job.lane).is_none() => {
                    refuse!(NotConfigured, "{NO_PRINTER} Choose another.")
                }
                None => {}
            }
            (job.state, job.problem, job.queued_at) = (JobState::Waiting, None, self.scene.now);
            Ok(job)
        };
        let jobs = match id {
            Some(id) => vec![requeue(self.idle_job(id)?)?],
            None => (self.stuck_jobs()?.into_iter())
                .filter(|job| !job.maybe_sent)
                .filter_map(|job| requeue(job).ok())
                .collect(),
        };
        Ok(jobs.iter().try_for_each(|job| self.tx.save_job(job))?)
    }

    /// With no `id`, discards every stuck job but the emails that only wait for a network.
    pub fn discard(&mut self, id: Option<i64>) -> Result<()> {
        let jobs = match id {
            Some(id) => vec![self.idle_job(id)?],
            None => (self.stuck_jobs()?.into_iter())
                .filter(|job| job.lane != email::LANE || job.state == JobState::Held)
                .collect(),
        };
        Ok(jobs.iter().try_for_each(|job| self.tx.remove_job(job.id))?)
    }
}
