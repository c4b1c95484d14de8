//! After a call that failed: what arrived, and whether the org or one row is to blame.

use tillwright_store::{OutboxItem, object};

use super::deliver::{Delivery, Verdict};
use super::lookup::Arrivals;
use super::parcel::{Attempt, Job, Parcel};
use super::wire;
use crate::parked::MAY_HAVE_ARRIVED;
use crate::rest::soql;
use crate::{Error, Result, overwritten};

impl<'d> Delivery<'d, '_> {
    /// Asks by key what became of rows whose last reply was lost.
    pub(super) fn resolve_doubts(&mut self, items: Vec<OutboxItem>) -> Result<()> {
        let attempts: Vec<Attempt> = items
            .iter()
            .map(|item| Attempt::of(item).unwrap_or_default())
            .collect();
        let arrivals = Arrivals::ask(self.round, self.plan, attempts.iter())?;
        let found: Vec<_> = attempts.iter().flat_map(|it| arrivals.of(it)).collect();
        let mut verdicts = Vec::new();
        for (item, mut attempt) in items.into_iter().zip(attempts) {
            let verdict = self.verdict_in_doubt(&mut attempt, &arrivals)?;
            verdicts.push((
                Job::new(item),
                verdict.unwrap_or(Verdict::Again(Vec::new())),
            ));
        }
        self.settle(verdicts)?;
        // A pull may meanwhile have brought records that name these by their Ids.
        self.round.in_slices(found, |tx, ((object, key), _)| {
            if let Some(record) = tx.get(&object, &key)? {
                (self.round.options.on_arrival)(tx, &record)?;
            }
            Ok(())
        })
    }

    /// `None` where the row is still to be sent.
    fn verdict_in_doubt(
        &self,
        attempt: &mut Attempt,
        arrivals: &Arrivals,
    ) -> Result<Option<Verdict>> {
        if arrivals.prove(attempt) {
            let ids = arrivals.of(attempt);
            return Ok(Some(Verdict::Saved(std::mem::take(attempt), ids)));
        }
        if attempt.is_blind && attempt.creates.is_empty() {
            return Ok(Some(Verdict::GivenUp(MAY_HAVE_ARRIVED.into())));
        }
        // If the edit did arrive, this note is all that is left of the value it replaced.
        self.round
            .in_slices(&attempt.overwritten, overwritten::record)?;
        Ok(None)
    }

    /// Halves the call until the row that fails it is alone.
    pub(super) fn recover(&mut self, parcels: Vec<Parcel<'d>>, error: Error) -> Result<()> {
        let attempts = parcels.iter().map(|parcel| &parcel.attempt);
        let Ok(arrivals) = Arrivals::ask(self.round, self.plan, attempts) else {
            return Err(error);
        };
        let was_alone = parcels.len() == 1;
        let (mut verdicts, mut failed) = (Vec::new(), Vec::new());
        for mut parcel in parcels {
            match self.verdict_in_doubt(&mut parcel.attempt, &arrivals)? {
                Some(verdict) => verdicts.push((parcel.job, verdict)),
                None => failed.push(parcel),
            }
        }
        self.settle(verdicts)?;
        if failed.is_empty() {
            return Ok(());
        }
        if self.is_outage(&error)? {
            self.pushed.put_off = Some(error);
            self.is_halted = true;
        } else if let Some(Parcel { job, .. }) = failed.pop_if(|_| was_alone) {
            let reason = self.count_failure(&job.item, error);
            let verdict = reason.map_or(Verdict::InDoubt, Verdict::GivenUpInDoubt);
            return self.settle(vec![(job, verdict)]);
        }
        let second_half = failed.split_off(failed.len() / 2);
        self.send(failed)?;
        self.send(second_half)
    }

    pub(super) fn is_outage(&mut self, error: &Error) -> Result<bool> {
        if error.is_outage() {
            return Ok(true);
        }
        if !self.takes_writes {
            let own = self.round.store.read(|db| {
                let own = db.identity()?.map(|own| own.register);
                db.get_optional(object::REGISTER, own.as_deref())
            })?;
            let id = soql::encode(&own.and_then(|own| own.sfid).unwrap_or_default());
            let name = self.plan.entity(object::REGISTER).map_or("", |it| &it.name);
            self.takes_writes =
                wire::takes_graphs(self.round.api, &format!("/sobjects/{name}/{id}"));
        }
        Ok(!self.takes_writes)
    }

    /// Returns why the row is given up, if it has now failed often enough.
    pub(super) fn count_failure(&mut self, item: &OutboxItem, error: Error) -> Option<String> {
        self.repeated_failures += usize::from(self.failures.count(item) > 0);
        self.failures.add(item, &error);
        let reason = self.failures.reason(item);
        if reason.is_none() {
            self.pushed.put_off = Some(error);
        }
        reason
    }
}
