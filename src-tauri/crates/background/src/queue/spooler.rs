//! The threads that empty the queue: one for each lane with work, so that a dead printer holds up
//! no other.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::Duration;

use jiff::Timestamp;
use tillwright_refusal::{Result, contain_panic, refusal};
use tillwright_salesforce::Salesforce;
use tillwright_store::{Db, Store, Tx};

use super::deliver::Step;
use super::images::Downloads;
use crate::Services;

/// How long a closing till lets a job in hand finish.
const PARTING_WAIT: Duration = Duration::from_secs(2);

pub struct Spooler(pub(super) Arc<Shared>);

pub struct Shared {
    /// Taken away when the till closes, so that a stuck thread cannot keep the folder locked.
    store: RwLock<Option<Store>>,
    /// Sends email. It holds the store too, and so goes with it.
    org: Mutex<Option<Salesforce>>,
    pub services: Services,
    pub(super) downloads: Downloads,
    lanes: Mutex<Lanes>,
    changed: Condvar,
}

#[derive(Default)]
struct Lanes {
    running: HashMap<String, Lane>,
    is_closing: bool,
}

#[derive(Default)]
struct Lane {
    /// When each drawer kick was asked for.
    kicks: VecDeque<Timestamp>,
    has_news: bool,
    /// Waiting to try again after a failure.
    is_resting: bool,
}

impl Spooler {
    /// Starts no thread until it is woken.
    pub fn new(store: Store, org: Salesforce, services: Services) -> Self {
        Self(Arc::new(Shared {
            store: RwLock::new(Some(store)),
            org: Mutex::new(Some(org)),
            services,
            downloads: Downloads::default(),
            lanes: Mutex::default(),
            changed: Condvar::new(),
        }))
    }

    /// Picks up where the last run stopped.
    pub fn resume(&self) {
        log_failure(self.0.hold_interrupted_jobs());
        self.wake(&[]);
        self.refresh_images();
    }

    /// Opens these printers' drawers, and sends whatever is queued.
    pub fn wake(&self, kicks: &[String]) {
        let queued = self.0.read(|db| Ok(db.lanes_with_work()?));
        let queued = log_failure(queued).unwrap_or_default();
        let now = self.0.services.clock.now();
        let mut lanes = self.0.lanes();
        let kicks = kicks.iter().map(|lane| (lane, Some(now)));
        for (name, kick) in kicks.chain(queued.iter().map(|lane| (lane, None))) {
            if !lanes.running.contains_key(name) {
                let (shared, own) = (Arc::clone(&self.0), name.clone());
                let thread = std::thread::Builder::new().name("print-queue".into());
                if let Err(error) = thread.spawn(move || shared.work(&own)) {
                    tracing::error!(%error, "no thread for the print queue");
                    continue;
                }
            }
            let lane = lanes.running.entry(name.clone()).or_default();
            lane.kicks.extend(kick);
            (lane.has_news, lane.is_resting) = (true, false);
        }
        self.0.changed.notify_all();
    }

    /// Waits until every job has gone out or failed, but no longer than `limit`.
    pub fn settle(&self, limit: Duration) {
        let is_busy = |lanes: &mut Lanes| lanes.running.values().any(|lane| !lane.is_resting);
        drop(
            self.0
                .changed
                .wait_timeout_while(self.0.lanes(), limit, is_busy),
        );
    }
}

impl Drop for Spooler {
    fn drop(&mut self) {
        self.0.lanes().is_closing = true;
        self.0.changed.notify_all();
        self.settle(PARTING_WAIT);
        *self.0.org() = None;
        *self.0.store.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

impl Shared {
    fn lanes(&self) -> MutexGuard<'_, Lanes> {
        self.lanes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn org(&self) -> MutexGuard<'_, Option<Salesforce>> {
        self.org.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `work` must not wait for a network: a closing till waits for it.
    pub(crate) fn with_store<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        let store = self.store.read().unwrap_or_else(PoisonError::into_inner);
        let closed = || refusal!(NotAvailable, "The till has closed.");
        work(store.as_ref().ok_or_else(closed)?)
    }

    pub fn read<T>(&self, work: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        self.with_store(|store| store.read(work))
    }

    pub fn write<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        self.with_store(|store| store.write(work))
    }

    fn work(self: &Arc<Self>, name: &str) {
        loop {
            let mut lanes = self.lanes();
            let is_closing = lanes.is_closing;
            let lane = lanes.running.entry(name.into()).or_default();
            (lane.has_news, lane.is_resting) = (false, false);
            let kick = lane.kicks.pop_front();
            drop(lanes);

            let step = contain_panic(|| match kick {
                Some(asked_at) => self.kick(name, asked_at).map(|()| Step::Next),
                None if is_closing => Ok(Step::Empty),
                None => self.send_next(name),
            });
            // Whatever is queued stays there, and the next action wakes the lane again.
            let step = log_failure(step).unwrap_or(Step::Empty);

            let mut lanes = self.lanes();
            let lane = lanes.running.entry(name.into()).or_default();
            match step {
                _ if lane.has_news || !lane.kicks.is_empty() => {}
                Step::Next => {}
                Step::Empty => {
                    lanes.running.remove(name);
                    return self.changed.notify_all();
                }
                Step::Rest(time) => {
                    lane.is_resting = true;
                    self.changed.notify_all();
                    let rests = |lanes: &mut Lanes| {
                        !lanes.is_closing
                            && lanes.running.get(name).is_some_and(|lane| lane.is_resting)
                    };
                    drop(self.changed.wait_timeout_while(lanes, time, rests));
                }
            }
        }
    }
}

pub(super) fn log_failure<T>(outcome: Result<T>) -> Option<T> {
    outcome
        .inspect_err(|error| tracing::warn!(code = ?error.code, "the print queue could not work"))
        .ok()
}
