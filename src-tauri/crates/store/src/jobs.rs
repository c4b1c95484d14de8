//! The queue of things to print or email. A job commits with the action that asks for it.

use jiff::Timestamp;
use rusqlite::{Row, params};

use crate::{Db, Error, Result, Tx};

/// Finished jobs are kept only so that a person can see what went out lately.
const FINISHED_KEPT: u32 = 50;
const COLUMNS: &str = "id, lane, state, title, format, original, queued_at, problem, maybe_sent";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Job {
    /// Given by [`Tx::add_job`].
    pub id: i64,
    pub lane: String,
    pub state: JobState,
    /// What a person would call it.
    pub title: String,
    /// What its body is written in.
    pub format: String,
    /// Names a document that has only one original, such as a sale's receipt.
    pub original: Option<String>,
    pub queued_at: Timestamp,
    /// Why it has not gone out.
    pub problem: Option<String>,
    /// Whether some or all of it may have gone out already.
    pub maybe_sent: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JobState {
    Waiting,
    /// On disk before the first byte leaves, so that a kill cannot hide an attempt.
    Sending,
    /// Goes nowhere until a person decides.
    Held,
    Done,
}

impl JobState {
    const ALL: [Self; 4] = [Self::Waiting, Self::Sending, Self::Held, Self::Done];

    pub fn name(self) -> &'static str {
        match self {
            Self::Waiting => "waiting",
            Self::Sending => "sending",
            Self::Held => "held",
            Self::Done => "done",
        }
    }
}

fn read(row: &Row) -> Result<Job> {
    let name: String = row.get(2)?;
    let state = JobState::ALL.into_iter().find(|state| state.name() == name);
    Ok(Job {
        id: row.get(0)?,
        lane: row.get(1)?,
        state: state.ok_or_else(|| Error::Damaged(format!("a job is “{name}”")))?,
        title: row.get(3)?,
        format: row.get(4)?,
        original: row.get(5)?,
        queued_at: Timestamp::from_second(row.get(6)?).unwrap_or_default(),
        problem: row.get(7)?,
        maybe_sent: row.get(8)?,
    })
}

impl Db<'_> {
    fn jobs_where(&self, clause: &str, values: impl rusqlite::Params) -> Result<Vec<Job>> {
        let sql = format!("SELECT {COLUMNS} FROM jobs WHERE {clause}");
        self.rows(&sql, values, read)
    }

    pub fn job(&self, id: i64) -> Result<Option<Job>> {
        Ok(self.jobs_where("id = ?1", [id])?.pop())
    }

    /// Oldest first.
    pub fn jobs(&self, state: JobState) -> Result<Vec<Job>> {
        self.jobs_where("state = ?1 ORDER BY id", [state.name()])
    }

    pub fn next_job(&self, lane: &str) -> Result<Option<Job>> {
        let clause = "state = 'waiting' AND lane = ?1 ORDER BY id LIMIT 1";
        Ok(self.jobs_where(clause, [lane])?.pop())
    }

    /// Empty once the job is done.
    pub fn job_body(&self, id: i64) -> Result<String> {
        let body = self.value("SELECT body FROM jobs WHERE id = ?1", [id])?;
        Ok(body.unwrap_or_default())
    }

    pub fn lanes_with_work(&self) -> Result<Vec<String>> {
        let sql = "SELECT DISTINCT lane FROM jobs WHERE state = 'waiting'";
        self.rows(sql, [], |row| Ok(row.get(0)?))
    }

    /// Each lane that has jobs with a problem, and how many.
    pub fn lanes_in_trouble(&self) -> Result<Vec<(String, u32)>> {
        let sql = "SELECT lane, count(*) FROM jobs WHERE problem IS NOT NULL GROUP BY lane";
        self.rows(sql, [], |row| Ok((row.get(0)?, row.get(1)?)))
    }

    pub fn is_original_out(&self, name: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM originals WHERE name = ?1";
        Ok(self.value::<u8>(sql, [name])?.is_some())
    }

    pub fn image(&self, src: &str) -> Result<Option<Vec<u8>>> {
        self.value("SELECT bytes FROM images WHERE src = ?1", [src])
    }

    pub fn has_image(&self, src: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM images WHERE src = ?1";
        Ok(self.value::<u8>(sql, [src])?.is_some())
    }
}

impl Tx<'_> {
    /// Returns the job's id.
    pub fn add_job(&self, job: &Job, body: &str) -> Result<i64> {
        self.run(
            "INSERT INTO jobs VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
            params![
                job.lane,
                job.state.name(),
                job.title,
                job.format,
                job.original,
                job.queued_at.as_second(),
                job.problem,
                job.maybe_sent,
                body
            ],
        )?;
        Ok(self.sql.last_insert_rowid())
    }

    /// Saves how a job stands. One that is done loses its body, and pushes out the oldest such.
    pub fn save_job(&self, job: &Job) -> Result<()> {
        self.run(
            "UPDATE jobs SET lane = ?2, state = ?3, queued_at = ?4, problem = ?5, maybe_sent = ?6, \
             body = iif(?3 = 'done', '', body) WHERE id = ?1",
            params![
                job.id,
                job.lane,
                job.state.name(),
                job.queued_at.as_second(),
                job.problem,
                job.maybe_sent
            ],
        )?;
        if let Some(name) = job.original.as_ref().filter(|_| job.maybe_sent) {
            self.mark_original_out(name)?;
        }
        if job.state == JobState::Done {
            let sql = "DELETE FROM jobs WHERE id IN \
                (SELECT id FROM jobs WHERE state = 'done' ORDER BY id DESC LIMIT -1 OFFSET ?1)";
            self.run(sql, [FINISHED_KEPT])?;
        }
        Ok(())
    }

    pub fn mark_original_out(&self, name: &str) -> Result<()> {
        let sql = "INSERT OR IGNORE INTO originals VALUES (?1)";
        self.run(sql, [name]).map(drop)
    }

    /// Gives every waiting job of the lane this problem. Returns whether that is news.
    pub fn block_lane(&self, lane: &str, problem: &str) -> Result<bool> {
        let sql = "UPDATE jobs SET problem = ?2 \
                   WHERE state = 'waiting' AND lane = ?1 AND problem IS NOT ?2";
        Ok(self.run(sql, [lane, problem])? > 0)
    }

    pub fn remove_job(&self, id: i64) -> Result<()> {
        self.run("DELETE FROM jobs WHERE id = ?1", [id]).map(drop)
    }

    pub fn remove_jobs_in(&self, format: &str) -> Result<()> {
        let sql = "DELETE FROM jobs WHERE format = ?1";
        self.run(sql, [format]).map(drop)
    }

    /// Keeps an image, or with `None` forgets it.
    pub fn set_image(&self, src: &str, bytes: Option<&[u8]>) -> Result<()> {
        self.run("DELETE FROM images WHERE src = ?1", [src])?;
        if let Some(bytes) = bytes {
            self.run("INSERT INTO images VALUES (?1, ?2)", params![src, bytes])?;
        }
        Ok(())
    }
}
