//! Sees a batch of rows through: sent and settled, parked, or left for later.

use std::collections::HashMap;

use tillwright_store::{Change, ChangeKind, OutboxItem, object};

use super::failures::Failures;
use super::lookup::{self, Arrivals};
use super::nodes::{Key, is_movement, key_of};
use super::parcel::{Attempt, Job, POSITIVE_ONLY_KEY, Parcel};
use super::wire::{self, Outcome};
use super::{Pushed, items, rounding, sale, stock};
use crate::parked::is_money;
use crate::plan::Plan;
use crate::round::Round;
use crate::{Error, Refusal, Result, overwritten};

/// Rows that failed before cost calls of their own, so only so many fail again in one push.
const MOST_REPEATED_FAILURES: usize = 5;

/// What is now known of a row.
pub(super) enum Verdict {
    /// Saved, with these Ids, as far as this attempt went.
    Saved(Attempt, Vec<(Key, String)>),
    /// To be sent again now, less the changes to these records, which the org needs no more.
    Again(Vec<(Key, Option<String>)>),
    /// To be sent again now, with these changes to follow as a row of their own.
    Split(Vec<Change>),
    Later,
    /// As `Later`, though it may yet arrive.
    InDoubt,
    /// Refused, though fresher data from the org might free it.
    Parked(String),
    /// Parked for a cause that no data from the org will mend.
    GivenUp(String),
    /// As `GivenUp`, though its last try may yet arrive.
    GivenUpInDoubt(String),
}

impl Verdict {
    /// Why the row is parked, if it is.
    fn reason(&self) -> Option<&str> {
        match self {
            Self::Parked(reason) | Self::GivenUp(reason) | Self::GivenUpInDoubt(reason) => {
                Some(reason)
            }
            _ => None,
        }
    }
}

/// How a row goes that cannot share a call.
#[derive(Clone, Copy, PartialEq)]
enum Alone {
    AsGraph,
    AsComposite,
}

pub(super) struct Delivery<'d, 'a> {
    pub round: &'d mut Round<'a>,
    pub plan: &'d Plan,
    pub pushed: Pushed,
    pub failures: Failures,
    pub repeated_failures: usize,
    /// Whether this push has seen that the way for writes is open.
    pub takes_writes: bool,
    /// Set once it has seen that it is not.
    pub is_halted: bool,
    alone: HashMap<i64, Alone>,
    queue: Vec<Job>,
    unsent: Vec<OutboxItem>,
}

impl<'d, 'a> Delivery<'d, 'a> {
    pub fn new(round: &'d mut Round<'a>, plan: &'d Plan) -> Result<Self> {
        Ok(Self {
            failures: round.store.read(Failures::read)?,
            round,
            plan,
            pushed: Pushed::default(),
            repeated_failures: 0,
            takes_writes: false,
            is_halted: false,
            alone: HashMap::new(),
            queue: Vec::new(),
            unsent: Vec::new(),
        })
    }

    /// Takes rows that do not need each other, and returns those that remain in the outbox.
    pub fn deliver(&mut self, items: Vec<OutboxItem>) -> Result<Vec<OutboxItem>> {
        let (doubtful, fresh): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| item.attempt.is_some());
        self.queue.extend(fresh.into_iter().map(Job::new));
        self.resolve_doubts(doubtful)?;
        while !self.queue.is_empty() {
            let mut parcels = self.pack()?;
            parcels.sort_by_key(|parcel| self.failures.count(&parcel.job.item));
            lookup::note_overwritten(self.round, &mut parcels)?;
            while !parcels.is_empty() {
                let call = parcels.drain(..self.call_length(&parcels)).collect();
                self.send(call)?;
                (self.round.options.on_change)();
            }
        }
        Ok(std::mem::take(&mut self.unsent))
    }

    fn pack(&mut self) -> Result<Vec<Parcel<'d>>> {
        let (mut parcels, mut verdicts) = (Vec::new(), Vec::new());
        for mut job in std::mem::take(&mut self.queue) {
            let prepared = stock::prepare(self.round, self.plan, &mut job.item);
            match prepared.and_then(|()| self.round.store.read(|db| job.pack(db, self.plan))) {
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
                Err(error @ Error::Busy(_)) => {
                    let verdict = self.put_off(&job.item, error)?;
                    verdicts.push((job, verdict));
                }
                Err(error) => return Err(error),
            }
        }
        self.settle(verdicts)?;
        Ok(parcels)
    }

    /// How many of `parcels` go in the next call.
    fn call_length(&self, parcels: &[Parcel]) -> usize {
        let can_share = |Parcel { job, .. }: &&Parcel| {
            self.failures.count(&job.item) == 0 && !self.alone.contains_key(&job.item.id)
        };
        let most = parcels
            .iter()
            .take(wire::MOST_GRAPHS)
            .take_while(can_share)
            .count();
        let fit = |count: &usize| {
            wire::fits_graph(parcels[..*count].iter().flat_map(|parcel| &parcel.nodes))
        };
        let counts: Vec<_> = (1..=most).collect();
        counts.partition_point(fit).max(1)
    }

    pub fn send(&mut self, parcels: Vec<Parcel<'d>>) -> Result<()> {
        let Some(first) = parcels.first() else {
            return Ok(());
        };
        let is_worn_out = self.repeated_failures >= MOST_REPEATED_FAILURES
            && self.failures.count(&first.job.item) > 0;
        if self.is_halted || is_worn_out {
            let untried = parcels.into_iter().map(|Parcel { job, .. }| {
                let reason = self.failures.reason(&job.item).filter(|_| is_worn_out);
                (job, reason.map_or(Verdict::InDoubt, Verdict::GivenUp))
            });
            let untried = untried.collect();
            return self.settle(untried);
        }
        // Such a row is parked once it is in doubt, which a plain outage must not cause.
        if parcels.iter().any(|parcel| parcel.attempt.is_blind) {
            self.round.api.ping()?;
        }
        self.round.in_slices(&parcels, |tx, parcel| {
            let attempt = serde_json::json!(parcel.attempt).to_string();
            Ok(tx.set_attempt(parcel.job.item.id, Some(&attempt))?)
        })?;
        let is_composite = self.alone.get(&first.job.item.id) == Some(&Alone::AsComposite);
        let sent = if is_composite || !wire::fits_graph(&first.nodes) {
            wire::send_composite(self.round.api, &first.nodes).map(|outcome| vec![outcome])
        } else {
            wire::send_graphs(self.round.api, &parcels)
        };
        let outcomes = match sent {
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
            Err(error @ (Error::Offline(_) | Error::Busy(_) | Error::Refused(_))) => {
                return self.recover(parcels, error);
            }
            Err(error) => return Err(error),
        };
        self.take_outcomes(parcels, outcomes)
    }

    fn take_outcomes(&mut self, parcels: Vec<Parcel>, outcomes: Vec<Outcome>) -> Result<()> {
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
        if outcomes.iter().any(|it| matches!(it, Outcome::Saved(_))) {
            self.takes_writes = true;
            self.failures.note_saved_row();
        }
        let (had_company, mut verdicts) = (parcels.len() > 1, Vec::new());
        for (mut parcel, outcome) in parcels.into_iter().zip(outcomes) {
            let verdict = match outcome {
                Outcome::Saved(ids) => Verdict::Saved(parcel.attempt, ids),
                Outcome::Skipped if all_skipped => {
                    Verdict::Parked("Salesforce undid this and gave no reason.".into())
                }
                Outcome::Skipped => Verdict::Again(Vec::new()),
                Outcome::Refused(refusal, _) if refusal.will_pass() => {
                    self.put_off(&parcel.job.item, refusal.into())?
                }
                // A limit may be one that the whole call has reached.
                Outcome::Refused(_, None) if had_company => {
                    self.alone.insert(parcel.job.item.id, Alone::AsGraph);
                    Verdict::Again(Vec::new())
                }
                Outcome::Refused(refusal, place) => {
                    self.judge(&mut parcel, refusal, place, &arrivals)?
                }
            };
            verdicts.push((parcel.job, verdict));
        }
        self.settle(verdicts)
    }

    fn put_off(&mut self, item: &OutboxItem, error: Error) -> Result<Verdict> {
        if self.is_halted || self.is_outage(&error)? {
            (self.pushed.put_off, self.is_halted) = (Some(error), true);
            return Ok(Verdict::Later);
        }
        Ok((self.count_failure(item, error)).map_or(Verdict::Later, Verdict::GivenUp))
    }

    fn judge(
        &mut self,
        parcel: &mut Parcel,
        refusal: Refusal,
        place: Option<usize>,
        arrivals: &Arrivals,
    ) -> Result<Verdict> {
        let mut found = arrivals.of(&parcel.attempt);
        if arrivals.prove(&parcel.attempt) {
            return Ok(Verdict::Saved(std::mem::take(&mut parcel.attempt), found));
        }
        let Parcel { job, nodes, .. } = parcel;
        let culprit = place.and_then(|place| nodes.get(place));
        let changes = &mut job.item.changes;
        // Another till made the same record first.
        found.retain(|(key, _)| {
            !is_money(&key.0) && changes.iter().any(|change| key_of(change) == *key)
        });
        if !found.is_empty() {
            let found = found.into_iter().map(|(key, id)| (key, Some(id)));
            return Ok(Verdict::Again(found.collect()));
        }
        let Some(culprit) = culprit else {
            return Ok(Verdict::Parked(refusal.to_string()));
        };
        if culprit.change.kind == ChangeKind::Delete && refusal.is_gone() {
            return Ok(Verdict::Again(vec![(key_of(&culprit.change), None)]));
        }
        if items::is_item(&culprit.change) && !changes.iter().any(items::is_item) {
            return Ok(Verdict::Split(items::set_apart(changes, nodes)));
        }
        let is_line = culprit.change.object == object::ORDER_ITEM;
        let first_time = |is_taken: &mut bool| !std::mem::replace(is_taken, true);
        let has_way_round = if refusal.code == "DUPLICATES_DETECTED" {
            // A graph's nodes cannot say that a mere alert is to be passed over.
            wire::fits_composite(nodes)
                && self.alone.insert(job.item.id, Alone::AsComposite) != Some(Alone::AsComposite)
        } else if culprit.moves_stock() {
            !changes.iter().all(is_movement) && first_time(&mut job.stock_apart)
        } else if is_line && (self.round.store).read(|db| rounding::set_apart(db, changes))? {
            true
        } else {
            // Which code an org without negative quantities gives is not known.
            is_line && sale::has_refund_line(changes) && first_time(&mut job.positive_quantities)
        };
        if has_way_round {
            return Ok(Verdict::Again(Vec::new()));
        }
        self.pushed.doubts_schema |= refusal.doubts_schema();
        Ok(Verdict::Parked(format!(
            "{}: {refusal}",
            culprit.entity.label
        )))
    }

    pub fn settle(&mut self, verdicts: Vec<(Job, Verdict)>) -> Result<()> {
        let Self {
            round,
            pushed,
            queue,
            unsent,
            failures,
            ..
        } = self;
        round.in_slices(verdicts, |tx, (mut job, verdict)| {
            let row = job.item.id;
            if matches!(verdict, Verdict::Saved(..) | Verdict::Parked(_)) {
                failures.forget(&job.item);
            }
            failures.save(tx)?;
            job.item.parked = verdict.reason().map(str::to_owned);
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
                Verdict::Split(apart) => {
                    tx.enqueue(&job.item.label, &apart, round.now())?;
                }
                Verdict::InDoubt => {
                    unsent.push(job.item);
                    return Ok(());
                }
                Verdict::GivenUp(reason) => {
                    unsent.push(job.item);
                    return Ok(tx.set_parked(row, Some(&reason))?);
                }
                Verdict::GivenUpInDoubt(reason) => {
                    unsent.push(job.item);
                    return Ok(tx.park_in_doubt(row, &reason)?);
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
