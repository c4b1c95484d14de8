//! The one handle through which the rules read and write.

use jiff::Timestamp;
use serde_json::{Value, json};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Message, Refusal, Result, refusal};
use tillwright_store::fields::Common;
use tillwright_store::{Change, JournalEntry, Record, Tx};

use crate::concession::{Concession, Point, Question};
use crate::{Ids, Shop, Staff};

/// A transaction, with the time, the source of ids and whoever asks.
pub struct Clerk<'a> {
    pub tx: &'a Tx<'a>,
    pub shop: &'a Shop,
    pub now: Timestamp,
    pub ids: &'a dyn Ids,
    /// The sc_id of whoever asks.
    pub user_id: Option<String>,
    /// The manager who has given their PIN for this request.
    pub approver: Option<Staff>,
    /// What a prompt showed that manager, where the PIN was the answer to one.
    pub shown: Option<Vec<Concession>>,
    /// What a cart needed approved, once its rule has refused.
    pub question: Option<Question>,
    /// Whether anything was done that only a manager may do or see.
    pub is_privileged: bool,
    /// What a person would call the outbox row.
    pub label: Option<String>,
    approved: Vec<String>,
    conceded: Vec<Concession>,
    changes: Vec<Change>,
}

impl<'a> Clerk<'a> {
    pub fn new(
        tx: &'a Tx<'a>,
        shop: &'a Shop,
        now: Timestamp,
        ids: &'a dyn Ids,
        user_id: Option<String>,
    ) -> Self {
        Self {
            tx,
            shop,
            now,
            ids,
            user_id,
            approver: None,
            shown: None,
            question: None,
            is_privileged: false,
            label: None,
            approved: Vec::new(),
            conceded: Vec::new(),
            changes: Vec::new(),
        }
    }

    /// Journals what was approved, and puts what was saved in one outbox row, which is called `label`
    /// unless the work named it. Returns whether there is such a row.
    pub fn finish(self, action: &str, label: &str) -> Result<bool> {
        if !self.approved.is_empty() {
            let details =
                json!({"action": action, "for": self.approved, "concessions": self.conceded});
            self.journal("approval", details, &[])?;
        }
        if !self.changes.is_empty() {
            let label = self.label.as_deref().unwrap_or(label);
            self.tx.enqueue(label, &self.changes, self.now)?;
        }
        Ok(!self.changes.is_empty())
    }

    pub fn user(&self) -> Result<Staff> {
        Staff::signed_in(self.tx, self.shop, self.user_id.as_deref())?
            .ok_or_else(|| refusal!(NotSignedIn, "Sign in first."))
    }

    /// Passes for a manager, or with one's approval, which goes in the journal.
    pub fn require_approval(&mut self, what: impl Into<Message>) -> Result<()> {
        self.is_privileged = true;
        if self.user()?.is_manager {
            return Ok(());
        }
        let what = what.into();
        if self.approver.is_none() {
            return Err(approval_needed(what));
        }
        self.approved.push(what.to_string());
        Ok(())
    }

    /// Passes with a manager's approval, unless the cart has become worse than they were shown.
    pub(crate) fn require_approval_of(&mut self, question: Question) -> Result<()> {
        let is_unseen = |point: &&Point| {
            let shown = self.shown.as_ref();
            self.approver.is_none() || shown.is_some_and(|shown| !point.concession.is_among(shown))
        };
        if let Some(point) = question.points.iter().find(is_unseen) {
            let refusal = approval_needed(point.words.clone());
            self.question = Some(question);
            return Err(refusal);
        }
        for point in question.points {
            self.approved.push(point.words.to_string());
            self.conceded.push(point.concession);
        }
        Ok(())
    }

    /// The record of `object` with this id; `noun` names it in the refusal.
    pub fn find(&self, object: &str, id: &str, noun: &str) -> Result<Record> {
        let unknown = || {
            refusal!(
                NotFound,
                "This till has no %{label} “%{id}”.",
                label = noun,
                id = excerpt(id)
            )
        };
        self.tx.get(object, id)?.ok_or_else(unknown)
    }

    /// As [`Self::find`], where there may be no id.
    pub fn find_optional(
        &self,
        object: &str,
        id: Option<&str>,
        noun: &str,
    ) -> Result<Option<Record>> {
        id.map(|id| self.find(object, id, noun)).transpose()
    }

    /// The record with this id, or without an id a new one.
    pub fn find_or_new(&self, object: &str, id: Option<&str>, noun: &str) -> Result<Record> {
        id.map_or_else(
            || Ok(self.new_record(object)),
            |id| self.find(object, id, noun),
        )
    }

    pub fn new_id(&self) -> String {
        self.ids.next()
    }

    pub fn new_record(&self, object: &str) -> Record {
        Record::new(object, self.new_id()).having(Common::CREATED_DATE, self.now)
    }

    /// Saves a record, and tells the org in the outbox row. Save parents first.
    pub fn save(&mut self, record: &Record) -> Result<()> {
        self.changes.extend(self.tx.put(record)?);
        Ok(())
    }

    /// Deletes a record, and tells the org in the outbox row.
    pub fn delete(&mut self, record: &Record) -> Result<()> {
        self.changes.extend(self.tx.delete(record)?);
        Ok(())
    }

    /// Adds to the journal, which vouches from now on that `sealed` stay as they are.
    pub fn journal(&self, kind: &str, details: Value, sealed: &[Record]) -> Result<()> {
        let entry = JournalEntry {
            at: self.now,
            kind: kind.into(),
            user: self.user_id.clone(),
            approver: self
                .approver
                .as_ref()
                .map(|manager| manager.user.sc_id.clone()),
            details,
        };
        Ok(self.tx.append_journal(entry, sealed)?)
    }
}

fn approval_needed(label: Message) -> Refusal {
    refusal!(ApprovalNeeded, "%{label}: a manager needs to approve this.")
}
