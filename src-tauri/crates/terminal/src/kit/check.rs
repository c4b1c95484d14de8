//! The checks of `tillctl check`, against the table of actions.

use tillwright_background::importing::records;
use tillwright_drawing::lint::{self, Finding, Severity, SourceFile, Subject};
use tillwright_refusal::Error;
use tillwright_store::Db;

use crate::terminal::Terminal;
use crate::{Result, actions};

/// Checks the records in `db`, which may be a transaction that has yet to commit, and `templates`.
pub fn check(db: &Db, templates: &[&SourceFile]) -> Result<Vec<Finding>> {
    Ok(lint::check(db, templates, actions::look_up)?)
}

/// Ends a trial import, so that it is undone.
enum Trial {
    Done(Vec<Finding>),
    Failed(Error),
}

impl From<tillwright_store::Error> for Trial {
    fn from(error: tillwright_store::Error) -> Self {
        Self::Failed(error.into())
    }
}

impl Terminal {
    /// Checks the till as it would be with these files. Nothing is kept, but files of records
    /// need a till that is open to write.
    pub fn check(&self, files: &[SourceFile]) -> Result<Vec<Finding>> {
        let (records, templates): (Vec<_>, Vec<_>) =
            files.iter().partition(|file| file.holds_records());
        if records.is_empty() {
            return self.store.read(|db| check(db, &templates));
        }
        let trial = self
            .store
            .write(|tx| -> Result<std::convert::Infallible, Trial> {
                let mut findings = Vec::new();
                for file in records {
                    let subject = Subject::of_file(&file.name);
                    let refusals = match records::import(tx, &self.services, &file.text) {
                        Ok(report) => (report.rejected.iter())
                            .map(|row| format!("Record {}: {}", row.row, row.reason))
                            .collect(),
                        Err(error) => vec![error.to_string()],
                    };
                    let refusals = refusals.into_iter();
                    findings
                        .extend(refusals.map(|message| subject.finding(Severity::Error, message)));
                }
                findings.extend(check(tx, &templates).map_err(Trial::Failed)?);
                Err(Trial::Done(findings))
            });
        match trial {
            Err(Trial::Done(findings)) => Ok(findings),
            Err(Trial::Failed(error)) => Err(error),
        }
    }
}
