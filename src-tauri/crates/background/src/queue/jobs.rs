//! The jobs in the queue, as people see them.

use serde::Serialize;
use tillwright_refusal::Result;
use tillwright_store::{Db, Job, JobState, Tx};

use crate::Setup;

/// The format of a row that only says why the drawer did not open.
pub(crate) const DRAWER: &str = "drawer";
pub(crate) const NO_PRINTER: &str = "Its printer was removed.";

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
pub fn reports(db: &Db) -> Result<Vec<JobReport>> {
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

pub(crate) fn unfinished(db: &Db) -> Result<Vec<Job>> {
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

pub fn new_job(lane: &str, format: &str, title: &str, now: jiff::Timestamp) -> Job {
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
