//! The first reply to each request id, so that a repeat does nothing.

use jiff::Timestamp;
use rusqlite::params;

use crate::{Db, Result, Tx};

impl Db<'_> {
    pub fn reply_to(&self, request_id: &str) -> Result<Option<String>> {
        self.value(
            "SELECT reply FROM replies WHERE request_id = ?1",
            [request_id],
        )
    }
}

impl Tx<'_> {
    pub fn keep_reply(&self, request_id: &str, reply: &str, now: Timestamp) -> Result<()> {
        let sql = "INSERT INTO replies VALUES (?1, ?2, ?3)";
        self.run(sql, params![request_id, now.as_second(), reply])
            .map(drop)
    }

    /// Forgets replies from before `cutoff`, but never the newest `spared`: a clock can jump.
    pub fn forget_replies(&self, cutoff: Timestamp, spared: u32) -> Result<()> {
        let sql = "DELETE FROM replies \
                   WHERE second < ?1 AND rowid <= (SELECT max(rowid) FROM replies) - ?2";
        self.run(sql, params![cutoff.as_second(), spared]).map(drop)
    }
}
