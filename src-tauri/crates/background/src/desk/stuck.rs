//! What people can do about a job that did not go out.

use tillwright_refusal::{Result, refuse};
use tillwright_store::{Job, JobState};

use super::Desk;
use crate::queue::email;
use crate::queue::jobs::{self, DRAWER, NO_PRINTER};

impl Desk<'_> {
    /// The job, if it can still be changed.
    fn idle_job(&self, id: i64) -> Result<Job> {
        match self.tx.job(id)? {
            Some(job) if matches!(job.state, JobState::Waiting | JobState::Held) => Ok(job),
            Some(job) if job.state == JobState::Sending => {
                refuse!(
                    NotAvailable,
                    "“%{label}” is being sent right now.",
                    label = job.title
                )
            }
            _ => refuse!(NotFound, "That job is no longer in the queue."),
        }
    }

    fn stuck_jobs(&self) -> Result<Vec<Job>> {
        let mut jobs = jobs::unfinished(self.tx)?;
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
                        "%{printer} cannot print “%{label}”.",
                        printer = printer.name,
                        label = job.title
                    )
                }
                Some(printer) => job.lane.clone_from(&printer.id),
                None if job.lane != email::LANE && self.setup.with_id(&job.lane).is_none() => {
                    refuse!(
                        NotConfigured,
                        "%{cause} Choose another.",
                        cause = NO_PRINTER
                    )
                }
                None => {}
            }
            (job.state, job.problem, job.queued_at) = (JobState::Waiting, None, self.now);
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
