//! The two ways in: a snapshot to read, a transaction to write.

use std::ops::Deref;

use rusqlite::Connection;

use crate::{Error, Result};

/// A consistent view of the till.
pub struct Db<'a> {
    pub(crate) sql: &'a Connection,
}

/// A transaction. It reads as a [`Db`] that shows its own changes.
pub struct Tx<'a>(pub(crate) Db<'a>);

impl Tx<'_> {
    /// Runs `work` so that its failure undoes its own changes and leaves the rest standing.
    pub fn attempt<T, E>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<Result<T, E>> {
        self.run("SAVEPOINT attempt", [])?;
        let outcome = work();
        if outcome.is_err() {
            // When the disk fails, SQLite undoes everything, and nothing is left to commit.
            if self.sql.is_autocommit() {
                return Err(Error::DiskFailed);
            }
            self.run("ROLLBACK TO attempt", [])?;
        }
        self.run("RELEASE attempt", [])?;
        Ok(outcome)
    }

    pub(crate) fn run(&self, sql: &str, values: impl rusqlite::Params) -> Result<usize> {
        Ok(self.sql.prepare_cached(sql)?.execute(values)?)
    }
}

impl Db<'_> {
    /// The first column of the first row, if there is one.
    pub(crate) fn value<T: rusqlite::types::FromSql>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
    ) -> Result<Option<T>> {
        Ok(self
            .rows(sql, values, |row| Ok(row.get(0)?))?
            .into_iter()
            .next())
    }

    pub(crate) fn rows<T>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.sql
            .prepare_cached(sql)?
            .query_and_then(values, read)?
            .collect()
    }
}

impl<'a> Deref for Tx<'a> {
    type Target = Db<'a>;

    fn deref(&self) -> &Db<'a> {
        &self.0
    }
}
