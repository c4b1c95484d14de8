//! The thread that syncs beside the cashier.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::Salesforce;

/// How often it looks whether something is due, which costs no call.
const LOOK_INTERVAL: Duration = Duration::from_secs(2);

enum Signal {
    FollowSchedule,
    Wake,
    SyncNow,
    /// Dropped once all that was asked before it is done.
    Report(Sender<()>),
    Stop,
}

/// Dropping it stops the thread, and abandons a call in flight: the next start finds out by key.
pub struct Worker {
    salesforce: Salesforce,
    remote: Remote,
    thread: Option<JoinHandle<()>>,
}

/// Tells a [`Worker`] what to do, from any thread.
#[derive(Clone)]
pub struct Remote(Sender<Signal>);

impl Worker {
    /// It syncs only when asked, until it is told to [`Remote::follow_schedule`].
    pub fn start(salesforce: &Salesforce) -> std::io::Result<Self> {
        let (signals, inbox) = mpsc::channel();
        let own = salesforce.clone();
        let thread = thread::Builder::new().name("salesforce-sync".into());
        Ok(Self {
            thread: Some(thread.spawn(move || work(&own, &inbox))?),
            salesforce: salesforce.clone(),
            remote: Remote(signals),
        })
    }

    pub fn remote(&self) -> &Remote {
        &self.remote
    }
}

fn work(salesforce: &Salesforce, inbox: &Receiver<Signal>) {
    let mut is_scheduled = false;
    loop {
        let first = match inbox.recv_timeout(LOOK_INTERVAL) {
            Err(RecvTimeoutError::Disconnected) => return,
            first => first.ok(),
        };
        let (mut is_asked, mut reports) = (false, Vec::new());
        for signal in first.into_iter().chain(inbox.try_iter()) {
            match signal {
                Signal::FollowSchedule => is_scheduled = true,
                Signal::Wake => {}
                Signal::SyncNow => is_asked = true,
                Signal::Report(report) => reports.push(report),
                Signal::Stop => return,
            }
        }
        let outcome = match (is_asked, is_scheduled) {
            (true, _) => Some(salesforce.sync()),
            (_, true) => salesforce.sync_if_due(),
            _ => None,
        };
        if let Some(Err(error)) = outcome {
            // The text can quote a customer's details, so it goes only to the status.
            tracing::info!(transient = error.is_transient(), "a sync round failed");
        }
    }
}

impl Remote {
    /// From now on it sends what is new and polls the org by itself.
    pub fn follow_schedule(&self) {
        self.send(Signal::FollowSchedule);
    }

    /// Says that the outbox may have grown.
    pub fn wake(&self) {
        self.send(Signal::Wake);
    }

    /// Asks for a whole round, whatever the schedule says. Requests that wait together share one.
    pub fn sync_now(&self) {
        self.send(Signal::SyncNow);
    }

    /// Blocks until all that was asked so far is done.
    pub fn wait(&self) {
        let (report, done) = mpsc::channel();
        self.send(Signal::Report(report));
        let _ = done.recv();
    }

    fn send(&self, signal: Signal) {
        // It fails only once the worker has stopped, when nothing is left to ask of it.
        let _ = self.0.send(signal);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.remote.send(Signal::Stop);
        // It stays stopped, so that no clone goes on calling for a till that has closed.
        self.salesforce.set_stopped(true);
        if self
            .thread
            .take()
            .is_some_and(|thread| thread.join().is_err())
        {
            tracing::error!("the sync thread panicked");
        }
    }
}
