//! Sending one job, and recording what came of it.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use tillwright_printing as paper;
use tillwright_printing::{Address, Document, SendError, Timeouts, pdf, zpl};
use tillwright_refusal::{Refusal, Result};
use tillwright_store::{Job, JobState};

use super::email;
use super::jobs::{DRAWER, NO_PRINTER, new_job};
use super::spooler::Shared;
use crate::{Printer, PrinterKind, Setup};

/// After this the cashier has turned to something else, and an open drawer would be a surprise.
const KICK_EXPIRES: SignedDuration = SignedDuration::from_secs(10);
const INTERRUPTED: &str = "The till stopped while this was being sent.";
const COPY_HEADING: &str = r#"<p align="center"><b>*** COPY ***</b></p>"#;

/// How a lane tries again by itself.
struct Patience {
    every: Duration,
    /// Past this a person decides, so that a mended printer does not pour out a day's receipts.
    for_up_to: SignedDuration,
}

const PRINTING: Patience = Patience {
    every: Duration::from_secs(3),
    for_up_to: SignedDuration::from_mins(10),
};
const EMAILING: Patience = Patience {
    every: Duration::from_mins(1),
    for_up_to: SignedDuration::from_hours(7 * 24),
};

pub(super) enum Step {
    Next,
    Rest(Duration),
    Empty,
}

/// Why a job did not go out, in words for a cashier.
pub enum Failure {
    /// Nothing left, and the same may work later.
    NotNow(String),
    /// Nothing left, and a person must change something.
    Refused(String),
    /// Some or all of it may have arrived.
    Unsure(String),
}

impl From<SendError> for Failure {
    fn from(error: SendError) -> Self {
        let sentence = error.fault.sentence().into();
        if error.may_have_printed {
            Self::Unsure(sentence)
        } else {
            Self::NotNow(sentence)
        }
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal.to_string())
    }
}

/// A job that is ready to leave. All that can fail without sending anything is behind it.
pub type Departure = Box<dyn FnOnce() -> Result<(), Failure>>;

impl Shared {
    pub(super) fn hold_interrupted_jobs(&self) -> Result<()> {
        for job in self.read(|db| Ok(db.jobs(JobState::Sending)?))? {
            self.record(job, Err(Failure::Unsure(INTERRUPTED.into())))?;
        }
        Ok(())
    }

    pub(super) fn send_next(self: &Arc<Self>, lane: &str) -> Result<Step> {
        let Some(job) = self.read(|db| Ok(db.next_job(lane)?))? else {
            return Ok(Step::Empty);
        };
        let is_email = lane == email::LANE;
        let patience = if is_email { EMAILING } else { PRINTING };
        let age = self.services.clock.now().duration_since(job.queued_at);
        let departure = if age > patience.for_up_to {
            let problem = job
                .problem
                .as_deref()
                .unwrap_or("It waited too long to go by itself.");
            Err(Failure::Refused(problem.into()))
        } else if is_email {
            email::prepare(self, &job)
        } else {
            self.prepare(&job)
        };
        let (job, outcome) = match departure {
            Ok(depart) => match self.claim(&job)? {
                Some(claimed) => (claimed, depart()),
                None => return Ok(Step::Next),
            },
            Err(failure) => (job, Err(failure)),
        };
        let must_rest = matches!(outcome, Err(Failure::NotNow(_)));
        self.record(job, outcome)?;
        Ok(if must_rest {
            Step::Rest(patience.every)
        } else {
            Step::Next
        })
    }

    /// Marks the job as leaving, unless someone has discarded or moved it meanwhile.
    fn claim(&self, job: &Job) -> Result<Option<Job>> {
        self.write(|tx| {
            let Some(mut job) = tx.job(job.id)?.filter(|now| now == job) else {
                return Ok(None);
            };
            job.state = JobState::Sending;
            tx.save_job(&job)?;
            Ok(Some(job))
        })
    }

    fn record(&self, before: Job, outcome: Result<(), Failure>) -> Result<()> {
        let mut job = before.clone();
        job.maybe_sent |= matches!(outcome, Ok(()) | Err(Failure::Unsure(_)));
        (job.state, job.problem) = match outcome {
            Ok(()) => (JobState::Done, None),
            Err(Failure::NotNow(problem)) => (JobState::Waiting, Some(problem)),
            Err(Failure::Refused(problem) | Failure::Unsure(problem)) => {
                (JobState::Held, Some(problem))
            }
        };
        let is_news = self.write(|tx| {
            let is_changed = job != before && tx.job(job.id)?.as_ref() == Some(&before);
            if is_changed {
                tx.save_job(&job)?;
            }
            Ok(match (job.state, &job.problem) {
                (JobState::Waiting, Some(problem)) => {
                    tx.block_lane(&job.lane, problem)? || is_changed
                }
                _ => is_changed,
            })
        })?;
        if is_news {
            (self.services.repaint)();
        }
        Ok(())
    }

    fn prepare(self: &Arc<Self>, job: &Job) -> Result<Departure, Failure> {
        let (printer, body, is_copy) = self.read(|db| {
            let is_out = job.original.as_ref().map(|name| db.is_original_out(name));
            let is_copy = job.maybe_sent || is_out.transpose()?.unwrap_or(false);
            let printer = Setup::load(db)?.with_id(&job.lane).cloned();
            Ok((printer, db.job_body(job.id)?, is_copy))
        })?;
        let printer = printer.ok_or_else(|| Failure::Refused(NO_PRINTER.into()))?;
        if job.problem.is_some() {
            check_recovered(&printer)?;
        }
        let bytes = self.encode(&printer, &body, is_copy)?;
        let title = job.title.clone();
        Ok(Box::new(move || match &printer.address {
            Address::File(folder) if printer.kind == PrinterKind::Document && folder.is_dir() => {
                save_in(folder, &title, &bytes)
            }
            address => Ok(paper::send(address, &bytes, &Timeouts::default())?),
        }))
    }

    /// Laid out only now, so that a job which is sent elsewhere fits that printer.
    fn encode(self: &Arc<Self>, printer: &Printer, body: &str, is_copy: bool) -> Result<Vec<u8>> {
        Ok(match printer.kind {
            PrinterKind::Receipt => {
                let images = self.images(paper::image_sources(body))?;
                let mut document = Document::from_rpml(body, &printer.profile, &images)?;
                if is_copy {
                    document.mark_copy();
                }
                document.to_escpos()
            }
            PrinterKind::Label => zpl::finish(body),
            PrinterKind::Document => {
                let images = self.images(pdf::image_sources(body))?;
                let heading = if is_copy { COPY_HEADING } else { "" };
                pdf::from_html(&[heading, body].concat(), printer.paper, &images)?
            }
        })
    }

    /// Tries once. A failure leaves a row that says why, and that can only be dismissed.
    pub(super) fn kick(&self, lane: &str, asked_at: Timestamp) -> Result<()> {
        let Some(printer) = self.read(Setup::load)?.with_id(lane).cloned() else {
            return Ok(());
        };
        let problem = if self.services.clock.now().duration_since(asked_at) > KICK_EXPIRES {
            Some("The printer was busy for too long.")
        } else {
            let kicked =
                paper::open_drawer(&printer.address, &printer.profile, &Timeouts::default());
            kicked.err().map(|error| error.fault.sentence())
        };
        self.write(|tx| {
            tx.remove_jobs_in(DRAWER)?;
            if let Some(problem) = problem {
                let mut job = new_job(lane, DRAWER, "The cash drawer did not open", asked_at);
                (job.state, job.problem) = (JobState::Held, Some(problem.into()));
                tx.add_job(&job, "")?;
            }
            Ok(())
        })?;
        (self.services.repaint)();
        Ok(())
    }
}

/// Asks before a job is claimed, so that waiting for a dead printer writes nothing to the disk.
fn check_recovered(printer: &Printer) -> Result<(), Failure> {
    let status = match printer.kind {
        PrinterKind::Receipt => paper::status(&printer.address)?,
        PrinterKind::Label => paper::label_status(&printer.address)?,
        PrinterKind::Document => return Ok(()),
    };
    (status.fault()).map_or(Ok(()), |fault| {
        Err(Failure::NotNow(fault.sentence().into()))
    })
}

/// Saves a PDF under a name that is not taken.
fn save_in(folder: &Path, title: &str, bytes: &[u8]) -> Result<(), Failure> {
    let plain = |letter: char| {
        if letter.is_alphanumeric() {
            letter
        } else {
            '-'
        }
    };
    let stem: String = title.chars().take(50).map(plain).collect();
    let numbered = (2..10_000).map(|number| format!("{stem}-{number}.pdf"));
    let created = (std::iter::once(format!("{stem}.pdf")).chain(numbered))
        .map(|name| File::create_new(folder.join(name)))
        .find(|file| {
            !file
                .as_ref()
                .is_err_and(|error| error.kind() == ErrorKind::AlreadyExists)
        });
    let file = created.unwrap_or_else(|| Err(ErrorKind::AlreadyExists.into()));
    file.and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()))
        .map_err(|error| {
            Failure::Refused(format!(
                "It cannot be saved in {}: {error}.",
                folder.display()
            ))
        })
}
