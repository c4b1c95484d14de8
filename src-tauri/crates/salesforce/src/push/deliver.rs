//! Sees a batch of rows through: sent and settled, parked, or left for later.

use tillwright_store::{Change, ChangeKind, OutboxItem};

use super::lookup::{self, Arrivals};
use super::nodes::{Key, is_movement, key_of};
use super::parcel::{Attempt, Job, POSITIVE_ONLY_KEY, Parcel};
use super::wire::{self, Outcome};
use super::{Pushed, sale};
use crate::parked::{MAY_HAVE_ARRIVED, is_money};
use crate::plan::Plan;
use crate::round::Round;
use crate::{Error, Refusal, Result, overwritten};

/// What is now known of a row.
enum Verdict {
    /// Saved, with these Ids, as far as this attempt went.
    Saved(Attempt, Vec<(Key, String)>),
    /// To be sent again now, less the changes to these records, which the org needs no more.
    Again(Vec<(Key, Option<String>)>),
    Later,
    Parked(String),
}

pub(super) struct Delivery<'d, 'a> {
    round: &'d mut Round<'a>,
    plan: &'d Plan,
    pub pushed: Pushed,
    queue: Vec<Job>,
    unsent: Vec<OutboxItem>,
}

impl<'d, 'a> Delivery<'d, 'a> {
    pub fn new(round: &'d mut Round<'a>, plan: &'d Plan) -> Self {
        Self {
            round,
            plan,
            pushed: Pushed::default(),
            queue: Vec::new(),
            unsent: Vec::new(),
        }
    }

    /// Takes rows that do not need each other, and returns those that remain in the outbox.
    pub fn deliver(&mut self, items: Vec<OutboxItem>) -> Result<Vec<OutboxItem>> {
        let (doubtful, fresh): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| item.attempt.is_some());
        self.queue.extend(fresh.into_iter().map(Job::new));
        self.resolve_doubts(doubtful)?;
        while !self.queue.is_empty() {
            let mut parcels = self.pack()?;
            lookup::note_overwritten(self.round, &mut parcels)?;
            while !parcels.is_empty() {
                let call = parcels.drain(..self.call_length(&parcels)).collect();
                self.send(call)?;
                (self.round.options.on_change)();
            }
        }
        Ok(std::mem::take(&mut self.unsent))
    }

    /// Asks by key what became of rows whose last reply was lost.
    fn resolve_doubts(&mut self, items: Vec<OutboxItem>) -> Result<()> {
        let read = |item: &OutboxItem| serde_json::from_str(item.attempt.as_deref()?).ok();
        let attempts: Vec<Attempt> = items
            .iter()
            .map(|item| read(item).unwrap_or_default())
            .collect();
        let arrivals = Arrivals::ask(self.round, self.plan, attempts.iter())?;
        let mut verdicts = Vec::new();
        for (item, attempt) in items.into_iter().zip(attempts) {
            let verdict = if arrivals.prove(&attempt) {
                let ids = arrivals.of(&attempt);
                Verdict::Saved(attempt, ids)
            } else if attempt.is_blind && attempt.creates.is_empty() {
                Verdict::Parked(MAY_HAVE_ARRIVED.into())
            } else {
                // If the edit did arrive, this note is all that is left of the value it replaced.
                self.round
                    .in_slices(&attempt.overwritten, overwritten::record)?;
                Verdict::Again(Vec::new())
            };
            verdicts.push((Job::new(item), verdict));
        }
        let parked = self.pushed.parked.len();
        self.settle(verdicts)?;
        // Only a person can tell whether those may be sent again.
        self.pushed.parked.truncate(parked);
        Ok(())
    }

    fn pack(&mut self) -> Result<Vec<Parcel<'d>>> {
        let (mut parcels, mut verdicts) = (Vec::new(), Vec::new());
        for job in std::mem::take(&mut self.queue) {
            match self.round.store.read(|db| job.pack(db, self.plan)) {
                Ok((nodes, attempt)) if nodes.is_empty() => {
                    verdicts.push((job, Verdict::Saved(attempt, Vec::new())))
                }
                Ok((nodes, attempt)) => parcels.push(Parcel {
                    job,
                    nodes,
                    attempt,
                }),
                Err(Error::Invalid(reason)) => {
                    // The org may have gained what the row needs since it was last described.
                    self.pushed.doubts_schema = true;
                    verdicts.push((job, Verdict::Parked(reason)));
                }
                Err(error) => return Err(error),
            }
        }
        self.settle(verdicts)?;
        Ok(parcels)
    }

    /// How many of `parcels` go in the next call. After failures fewer, in case size was the cause.
    fn call_length(&self, parcels: &[Parcel]) -> usize {
        let most = wire::MOST_GRAPHS
            .checked_shr(self.round.memory.failed_calls)
            .unwrap_or(0);
        let fit = |count: &usize| {
            wire::fits_graph(parcels[..*count].iter().flat_map(|parcel| &parcel.nodes))
        };
        let counts: Vec<_> = (1..=most.min(parcels.len())).collect();
        counts.partition_point(fit).max(1)
    }

    fn send(&mut self, parcels: Vec<Parcel>) -> Result<()> {
        // Such a row is parked once it is in doubt, which a plain outage must not cause.
        if parcels.iter().any(|parcel| parcel.attempt.is_blind) {
            self.round.api.ping()?;
        }
        self.round.in_slices(&parcels, |tx, parcel| {
            let attempt = serde_json::json!(parcel.attempt).to_string();
            Ok(tx.set_attempt(parcel.job.item.id, Some(&attempt))?)
        })?;
        let outcomes = match wire::send(self.round.api, &parcels) {
            Ok(outcomes) => outcomes,
            // One row spoiled the whole request: find it by sending each alone.
            Err(Error::Refused(refusal)) if refusal.blames_request() => match parcels.len() {
                1 => vec![Outcome::Refused(refusal, None)],
                _ => {
                    return parcels
                        .into_iter()
                        .try_for_each(|parcel| self.send(vec![parcel]));
                }
            },
            Err(error) => {
                let failed = &mut self.round.memory.failed_calls;
                *failed = failed.saturating_add(1);
                return Err(error);
            }
        };
        self.round.memory.failed_calls = 0;

        // A refusal may only mean that an earlier try got through.
        let refused = parcels.iter().zip(&outcomes);
        let refused = refused.filter(
            |(_, outcome)| matches!(outcome, Outcome::Refused(refusal, _) if !refusal.will_pass()),
        );
        let arrivals = Arrivals::ask(
            self.round,
            self.plan,
            refused.map(|(parcel, _)| &parcel.attempt),
        )?;
        let all_skipped = outcomes
            .iter()
            .all(|outcome| matches!(outcome, Outcome::Skipped));
        let verdicts = parcels
            .into_iter()
            .zip(outcomes)
            .map(|(mut parcel, outcome)| {
                let verdict = match outcome {
                    Outcome::Saved(ids) => Verdict::Saved(parcel.attempt, ids),
                    Outcome::Skipped if all_skipped => {
                        Verdict::Parked("Salesforce undid this and gave no reason.".into())
                    }
                    Outcome::Skipped => Verdict::Again(Vec::new()),
                    Outcome::Refused(refusal, place) => {
                        self.judge(&mut parcel, refusal, place, &arrivals)
                    }
                };
                (parcel.job, verdict)
            });
        let verdicts = verdicts.collect();
        self.settle(verdicts)
    }

    fn judge(
        &mut self,
        parcel: &mut Parcel,
        refusal: Refusal,
        place: Option<usize>,
        arrivals: &Arrivals,
    ) -> Verdict {
        if refusal.will_pass() {
            self.pushed.put_off = Some(refusal);
            return Verdict::Later;
        }
        let mut found = arrivals.of(&parcel.attempt);
        if arrivals.prove(&parcel.attempt) {
            return Verdict::Saved(std::mem::take(&mut parcel.attempt), found);
        }
        let (job, culprit) = (
            &mut parcel.job,
            place.and_then(|place| parcel.nodes.get(place)),
        );
        let changes = &job.item.changes;
        // Another till made the same record first.
        found.retain(|(key, _)| {
            !is_money(&key.0) && changes.iter().any(|change| key_of(change) == *key)
        });
        if !found.is_empty() {
            return Verdict::Again(found.into_iter().map(|(key, id)| (key, Some(id))).collect());
        }
        let deleted =
            culprit.filter(|node| node.change.kind == ChangeKind::Delete && refusal.is_gone());
        if let Some(node) = deleted {
            return Verdict::Again(vec![(key_of(&node.change), None)]);
        }
        let way_round = if culprit.is_some_and(|node| node.moves_stock()) {
            (!changes.iter().all(is_movement)).then_some(&mut job.stock_apart)
        } else {
            // Which code an org without negative quantities gives is not known.
            sale::has_refund_line(changes).then_some(&mut job.positive_quantities)
        };
        if way_round.is_some_and(|is_taken| !std::mem::replace(is_taken, true)) {
            return Verdict::Again(Vec::new());
        }
        self.pushed.doubts_schema |= refusal.doubts_schema();
        let subject = culprit.map_or(String::new(), |node| format!("{}: ", node.entity.label));
        Verdict::Parked(format!("{subject}{refusal}"))
    }

    fn settle(&mut self, verdicts: Vec<(Job, Verdict)>) -> Result<()> {
        let Self {
            round,
            pushed,
            queue,
            unsent,
            ..
        } = self;
        round.in_slices(verdicts, |tx, (mut job, verdict)| {
            let row = job.item.id;
            match verdict {
                Verdict::Saved(attempt, ids) => {
                    ids.iter()
                        .try_for_each(|((object, key), id)| tx.set_sfid(object, key, id))?;
                    attempt
                        .overwritten
                        .iter()
                        .try_for_each(|note| overwritten::record(tx, note))?;
                    if job.positive_quantities {
                        tx.set_meta(POSITIVE_ONLY_KEY, &true)?;
                    }
                    job.item.changes = attempt.rest;
                }
                Verdict::Again(done) => {
                    for (key, id) in done {
                        id.iter()
                            .try_for_each(|id| tx.set_sfid(&key.0, &key.1, id))?;
                        job.item
                            .changes
                            .retain(|change: &Change| key_of(change) != key);
                    }
                }
                Verdict::Later => {
                    unsent.push(job.item);
                    return Ok(tx.set_attempt(row, None)?);
                }
                Verdict::Parked(reason) => {
                    pushed.parked.push(row);
                    unsent.push(job.item);
                    return Ok(tx.set_parked(row, Some(&reason))?);
                }
            }
            tx.rewrite_outbox(row, &job.item.changes)?;
            if job.item.changes.is_empty() {
                pushed.sent += 1;
            } else {
                queue.push(job);
            }
            Ok(())
        })
    }
}
