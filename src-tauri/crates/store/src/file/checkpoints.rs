//! Folding the log into the database between writes.
//!
//! Left alone, SQLite does it inside the commit that fills the log, and one scan in fifty takes
//! several times as long. It still does when writes come without a pause.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use parking_lot::FairMutex;
use rusqlite::Connection;

const PAUSE: Duration = Duration::from_millis(3);
/// Half of what makes SQLite step in.
const LOG_PAGES: i64 = 500;

/// Without its thread, which a system may refuse, SQLite's own checkpoints are all there is.
pub(crate) struct Checkpoints(Option<(SyncSender<()>, JoinHandle<()>)>);

impl Checkpoints {
    pub fn start(writer: Arc<FairMutex<Connection>>) -> Self {
        let (sender, commits) = mpsc::sync_channel(1);
        let thread = thread::Builder::new().name("checkpoints".into());
        let thread = thread.spawn(move || follow(&commits, &writer));
        Self(thread.ok().map(|thread| (sender, thread)))
    }

    pub fn note_commit(&self) {
        if let Some((commits, _)) = &self.0 {
            _ = commits.try_send(());
        }
    }
}

/// Waits for the thread, so that the file is closed when the store is gone.
impl Drop for Checkpoints {
    fn drop(&mut self) {
        if let Some((commits, thread)) = self.0.take() {
            drop(commits);
            _ = thread.join();
        }
    }
}

fn follow(commits: &Receiver<()>, writer: &FairMutex<Connection>) {
    while commits.recv().is_ok() {
        while commits.recv_timeout(PAUSE).is_ok() {}
        if let Some(connection) = writer.try_lock() {
            // After a failure the log still holds everything.
            _ = fold_in_if_long(&connection);
        }
    }
}

fn fold_in_if_long(connection: &Connection) -> rusqlite::Result<()> {
    let pages_left = |mode: &str| {
        let sql = format!("PRAGMA wal_checkpoint({mode})");
        connection.query_row(&sql, [], |row| {
            Ok(row.get::<_, i64>("log")? - row.get::<_, i64>("checkpointed")?)
        })
    };
    if pages_left("NOOP")? >= LOG_PAGES {
        pages_left("PASSIVE")?;
    }
    Ok(())
}
